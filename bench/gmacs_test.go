package bench_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// gmacsTimes are its seconds to the end of the Hessian, and to the end of all standard errors.
type gmacsTimes struct{ hessian, errors float64 }

// statedGMACS is the baseline; docs/performance.md says how it was taken.
var statedGMACS = map[string]gmacsTimes{
	"smbkc": {19, 26}, "nsrkc": {55, 68}, "eag": {72, 189}, "wag": {57, 193}, "bbrkc": {303, 1072}, "snow": {133, 677},
}

// timedGMACS holds the live runs, so that each stock has only one.
var timedGMACS = map[string]gmacsTimes{}

// gmacs runs the program that $ECHINO_GMACS names, or else gives the baseline and says so.
func gmacs(b *testing.B, name string) gmacsTimes {
	program := os.Getenv("ECHINO_GMACS")
	if program == "" {
		b.Log("GMACS's times are a stated baseline, from a machine of the kind in docs/performance.md and with " +
			"ADMB's bounds-checked library. To time it here, name the program in ECHINO_GMACS.")
		return statedGMACS[name]
	}
	if _, done := timedGMACS[name]; !done {
		timedGMACS[name] = runGMACS(b, program, officialFolder(b, name))
	}
	b.Logf("GMACS, timed here: %+v", timedGMACS[name])
	return timedGMACS[name]
}

// officialFolder returns a new one that has only an assessment's inputs.
func officialFolder(b *testing.B, name string) string {
	files := map[string][]byte{}
	for _, file := range stocks.OfficialFiles(b, name) {
		files[file.Name] = file.Data
	}
	return writeFiles(b, files)
}

// runGMACS takes the Hessian to be done when ADMB opens its .dep file, in which it then
// writes the slopes of the derived quantities.
func runGMACS(b *testing.B, program, dir string) (took gmacsTimes) {
	cmd := exec.CommandContext(b.Context(), program)
	cmd.Dir = dir
	start, ended := time.Now(), make(chan error)
	go func() { ended <- cmd.Run() }()
	for {
		select {
		case err := <-ended:
			if err == nil && took.hessian == 0 {
				err = fmt.Errorf("it wrote no .dep file in %s, so it gave no standard errors", dir)
			}
			if err != nil {
				b.Fatalf("ECHINO_GMACS must be the full path of a GMACS that reads format 2.20.34: %v", err)
			}
			took.errors = time.Since(start).Seconds()
			return took
		case <-time.After(20 * time.Millisecond):
			if took.hessian == 0 && testkit.Must(filepath.Glob(filepath.Join(dir, "*.dep"))) != nil {
				took.hessian = time.Since(start).Seconds()
			}
		}
	}
}
