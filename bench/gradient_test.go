package bench_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/simd"
	"echino/internal/testkit"
	"echino/static"
)

// cost is one entry of what probe/ prints: Zone 1A, and then each "short" stock followed
// by that stock with ten times as much of something.
type cost struct {
	Name                      string
	Microseconds, Work, Bytes float64
}

func probeNatively(b *testing.B) (costs []cost) {
	lastLine(b, exec.CommandContext(b.Context(), "go", "run", "./probe"), &costs)
	return costs
}

// probePage starts the probe as the site starts its own programs.
const probePage = `<!doctype html><link rel="icon" href="data:,"><main></main><script src="start.js"></script><script>
if (!%t) WebAssembly.validate = () => false;
window.printed = new Promise((done) => console.log = done);
compileGo("probe", (file) => fetch(file).then((response) => response.arrayBuffer())).then((program) => runGo(program, {}));
</script>`

func probeInChromium(b *testing.B, allowSIMD bool) (costs []cost) {
	runInChromium(b, "./probe", map[string][]byte{}, allowSIMD, &costs)
	return costs
}

// writeFiles puts them in a new folder, and returns it.
func writeFiles(b *testing.B, files map[string][]byte) string {
	dir := b.TempDir()
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return dir
}

// overlay returns the file that has Go build with some of the module's files replaced.
func overlay(b *testing.B, files map[string][]byte) string {
	replace := map[string]string{}
	for path, data := range files {
		replace[filepath.Join(testkit.Root(b), path)] = filepath.Join(writeFiles(b, map[string][]byte{"new.go": data}), "new.go")
	}
	list := testkit.Must(json.Marshal(map[string]any{"Replace": replace}))
	return filepath.Join(writeFiles(b, map[string][]byte{"overlay.json": list}), "overlay.json")
}

// runInChromium builds a program with some files replaced, and decodes the JSON that it prints.
func runInChromium(b *testing.B, program string, replaced map[string][]byte, allowSIMD bool, into any) {
	kernel := testkit.Must(simd.Translate(os.DirFS(testkit.Root(b))))
	goRoot := bytes.TrimSpace(testkit.Must(exec.CommandContext(b.Context(), "go", "env", "GOROOT").Output()))
	dir := writeFiles(b, map[string][]byte{
		"index.html": fmt.Appendf(nil, probePage, allowSIMD),
		"start.js":   static.Join(testkit.Read(b, filepath.Join(string(goRoot), "lib/wasm/wasm_exec.js")), "engine/start-go.js"),
		"link.wasm":  kernel.Link,
		"simd.wasm":  kernel.Loops,
	})
	replaced = maps.Clone(replaced)
	replaced[simd.GluePath] = kernel.Glue
	cmd := exec.CommandContext(b.Context(), "go", "build", "-overlay", overlay(b, replaced), "-o", filepath.Join(dir, "probe.wasm"), program)
	cmd.Env = append(cmd.Environ(), "GOOS=js", "GOARCH=wasm")
	if out, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	tab := browsertest.Options{Base: browsertest.Serve(b, http.FileServer(http.Dir(dir))) + "/", Early: true}.Open(b, "")
	tab.Wait("'printed' in window")
	if err := json.Unmarshal([]byte(browsertest.Eval[string](tab, "printed")), into); err != nil {
		b.Fatal(err)
	}
}

// BenchmarkGradient times one gradient, natively and in Chromium.
func BenchmarkGradient(b *testing.B) {
	b.ReportMetric(probeNatively(b)[0].Microseconds, "native-µs")
	b.ReportMetric(probeInChromium(b, true)[0].Microseconds, "simd-µs")
	b.ReportMetric(probeInChromium(b, false)[0].Microseconds, "no-simd-µs")
	b.ReportMetric(0, "ns/op")
}
