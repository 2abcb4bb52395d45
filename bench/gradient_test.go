package bench_test

import (
	"bytes"
	"encoding/json"
	"fmt"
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

// cost is one entry of what probe/ prints: Zone 1A, a small stock, and that
// stock with ten times the years and ten times the classes.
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
	root, dir := testkit.Root(b), b.TempDir()
	kernel := testkit.Must(simd.Translate(os.DirFS(root)))
	goRoot := bytes.TrimSpace(testkit.Must(exec.CommandContext(b.Context(), "go", "env", "GOROOT").Output()))
	for name, data := range map[string][]byte{
		"index.html":   fmt.Appendf(nil, probePage, allowSIMD),
		"start.js":     static.Join(testkit.Read(b, filepath.Join(string(goRoot), "lib/wasm/wasm_exec.js")), "engine/start-go.js"),
		"link.wasm":    kernel.Link,
		"simd.wasm":    kernel.Loops,
		"glue.go":      kernel.Glue,
		"overlay.json": testkit.Must(json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(root, simd.GluePath): filepath.Join(dir, "glue.go")}})),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	cmd := exec.CommandContext(b.Context(), "go", "build", "-overlay", filepath.Join(dir, "overlay.json"), "-o", filepath.Join(dir, "probe.wasm"), "./probe")
	cmd.Env = append(cmd.Environ(), "GOOS=js", "GOARCH=wasm")
	if out, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	tab := browsertest.Options{Base: browsertest.Serve(b, http.FileServer(http.Dir(dir))) + "/", Early: true}.Open(b, "")
	tab.Wait("'printed' in window")
	if err := json.Unmarshal([]byte(browsertest.Eval[string](tab, "printed")), &costs); err != nil {
		b.Fatal(err)
	}
	return costs
}

// BenchmarkGradient times one gradient, natively and in Chromium.
func BenchmarkGradient(b *testing.B) {
	b.ReportMetric(probeNatively(b)[0].Microseconds, "native-µs")
	b.ReportMetric(probeInChromium(b, true)[0].Microseconds, "simd-µs")
	b.ReportMetric(probeInChromium(b, false)[0].Microseconds, "no-simd-µs")
	b.ReportMetric(0, "ns/op")
}
