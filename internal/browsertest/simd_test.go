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
	for _, allowed := range []string{"true", "false"} {
		script := `{ const validate = WebAssembly.validate;
			WebAssembly.validate = (bytes) => window.simd = ` + allowed + ` && validate(bytes); }`
		tab := browsertest.Options{Script: script}.Open(t, "#/assess?stock=zone2a")
		tab.Click("settings")
		tab.Type("draws", "50")
		tab.Type("max-draws", "50")
		tab.Click("run-assessment")
		tab.WaitDone("run-status")
		tab.WaitFor("risk-table")
		if got := browsertest.Eval[string](tab, "String(window.simd)"); got != allowed {
			t.Fatalf("SIMD in use: %s, want %s", got, allowed)
		}
		results = append(results, tab.Attr("run-status", "data-min-ess")+" "+tab.Attr("run-status", "data-gradients")+" "+tab.Text("risk-table"))
	}
	if results[0] != results[1] {
		t.Errorf("with SIMD: %s\nwithout: %s", results[0], results[1])
	}
}
