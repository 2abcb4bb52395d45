package bench_test

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/testkit"
)

// animalsWorker runs animals.wasm with the arguments that it is sent, and posts what it prints.
const animalsWorker = `
onmessage = async ({ data }) => {
  console.log = (line) => postMessage(line);
  const go = new Go();
  go.argv = ["animals", ...data];
  go.run((await WebAssembly.instantiateStreaming(fetch("animals.wasm"), go.importObject)).instance);
};`

// BenchmarkAnimals times the simulator on one worker. Its time is linear if
// animal-years/s is the same at every size.
func BenchmarkAnimals(b *testing.B) {
	browsertest.NeedBrowser(b)
	dir := b.TempDir()
	build := exec.CommandContext(b.Context(), "go", "build", "-o", filepath.Join(dir, "animals.wasm"), "./animals")
	build.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	root := strings.TrimSpace(string(testkit.Must(exec.CommandContext(b.Context(), "go", "env", "GOROOT").Output())))
	glue := string(testkit.Read(b, filepath.Join(root, "lib", "wasm", "wasm_exec.js")))
	for name, text := range map[string]string{"worker.js": glue + animalsWorker, "index.html": `<!doctype html><link rel="icon" href="data:,"><main></main>`} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	base := browsertest.Serve(b, http.FileServer(http.Dir(dir))) + "/"

	for _, growth := range []string{"matrix", "own"} {
		for _, millions := range []int{1, 3, 10} {
			b.Run(fmt.Sprintf("%s/%dM", growth, millions), func(b *testing.B) {
				tab, sums := browsertest.Options{Base: base, Early: true}.Open(b, ""), map[string]float64{}
				args := []string{fmt.Sprint("-animals=", millions*1_000_000), fmt.Sprint("-own=", growth == "own")}
				for b.Loop() {
					for unit, value := range browsertest.Eval[map[string]float64](tab, `new Promise((resolve, reject) => {
						const worker = new Worker("worker.js");
						worker.onerror = (event) => reject(new Error(event.message));
						worker.onmessage = ({ data }) => { worker.terminate(); resolve(data); };
						worker.postMessage(%s);
					}).then(JSON.parse)`, args) {
						sums[unit] += value
					}
				}
				for unit, sum := range sums {
					b.ReportMetric(sum/float64(b.N), unit)
				}
			})
		}
	}
}
