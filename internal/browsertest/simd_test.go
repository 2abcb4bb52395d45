package browsertest_test

import (
	"testing"

	"echino/internal/browsertest"
)

// Every draw depends on every bit of the draws before it, so any difference
// between the two paths would show in all of the numbers.
func TestAFitIsTheSameWithSIMDAndWithout(t *testing.T) {
	t.Parallel()
	var results []string
	// The last browser takes the loops, and gets one of them slightly wrong.
	for _, browser := range []string{"sound", "without SIMD", "faulty"} {
		script := `{ const { validate, instantiate } = WebAssembly, browser = "` + browser + `";
			WebAssembly.validate = (bytes) => browser !== "without SIMD" && validate(bytes);
			WebAssembly.instantiate = async (module, imports) => {
				const instance = await instantiate(module, imports), { exports } = instance;
				if (browser !== "faulty" || !imports?.kernel?.memory) return instance;
				return { exports: { ...exports, dot: (...args) => exports.dot(...args) + 1e-9 } };
			} }`
		tab := browsertest.Options{Script: script}.Open(t, "#/assess?stock=zone2a")
		tab.Click("settings")
		tab.Type("draws", "50")
		tab.Type("max-draws", "50")
		tab.Click("run-assessment")
		tab.WaitDone("run-status")
		tab.WaitFor("risk-table")
		if used := browsertest.Eval[bool](tab, `compileOnce("science").then((program) => Boolean(program.loops))`); used != (browser == "sound") {
			t.Fatalf("in the %s browser, SIMD in use: %v", browser, used)
		}
		results = append(results, tab.Attr("run-status", "data-min-ess")+" "+tab.Attr("run-status", "data-gradients")+" "+tab.Text("risk-table"))
	}
	if results[0] != results[1] || results[0] != results[2] {
		t.Errorf("with SIMD: %s\nwithout: %s", results[0], results[1:])
	}
}
