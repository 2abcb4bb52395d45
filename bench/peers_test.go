package bench_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"text/tabwriter"

	"echino/internal/browsertest"
)

// peer is what a script in peers/ prints.
type peer struct {
	Seconds, MinBulkEss, Gradients, Divergences float64
	GradientMicroseconds                        float64
}

// runPeer returns false, and says why, if R lacks a package.
func runPeer(b *testing.B, script string, packages ...string) (p peer, ok bool) {
	for _, name := range packages {
		if exec.CommandContext(b.Context(), "Rscript", "-e", "library("+name+")").Run() != nil {
			fmt.Printf("MISSING PEER: %s needs R with %s. On Debian: apt-get install r-base-dev r-cran-%s\n",
				script, strings.Join(packages, ", "), strings.ToLower(strings.Join(packages, " r-cran-")))
			return p, false
		}
	}
	fmt.Printf("Running %s; the first time, it compiles for some minutes.\n", script)
	lastLine(b, exec.CommandContext(b.Context(), "Rscript", "peers/"+script, "../internal/core/maine/data/zone1a.dat"), &p)
	return p, true
}

// lastLine runs a command, and decodes the JSON that ends its output.
func lastLine(b *testing.B, cmd *exec.Cmd, into any) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err == nil {
		out = bytes.TrimSpace(out)
		err = json.Unmarshal(out[bytes.LastIndexByte(out, '\n')+1:], into)
	}
	if err != nil {
		b.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
}

// BenchmarkPeers measures Echino, Stan and TMB on Zone 1A, one after another.
func BenchmarkPeers(b *testing.B) {
	browsertest.Site(b)
	stan, haveStan := runPeer(b, "stan.R", "rstan", "BH", "posterior")
	tmb, haveTMB := runPeer(b, "tmb.R", "TMB", "RcppEigen")
	native, simd, plain := probeNatively(b), probeInChromium(b, true), probeInChromium(b, false)
	nativeFit := fitNatively(b)
	one, onePlain, two := fitInChromium(b, 1, true), fitInChromium(b, 1, false), fitInChromium(b, 2, true)

	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	row := func(format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }
	row("\nZone 1A, %d cores\tGradient, µs\tFit, s\tSmallest bulk ESS\tESS/s\tGradients/ESS", runtime.NumCPU())
	describe := func(name string, gradient float64, r runs) {
		row("%s\t%.1f\t%.2f\t%.0f\t%.0f\t%.1f", name, gradient, r.median(seconds), r.median(ess), r.median(speed), r.median(effort))
	}
	describe("Chromium, one worker", simd[0].Microseconds, one)
	describe("Chromium, one worker, no SIMD", plain[0].Microseconds, onePlain)
	describe("Chromium, two workers", simd[0].Microseconds, two)
	describe("Native, one core", native[0].Microseconds, nativeFit)
	if haveStan {
		row("Stan, %.0f divergent\t%.0f\t%.1f\t%.0f\t%.2f\t%.0f", stan.Divergences,
			1e6*stan.Seconds/stan.Gradients, stan.Seconds, stan.MinBulkEss, stan.MinBulkEss/stan.Seconds, stan.Gradients/stan.MinBulkEss)
	}
	if haveTMB {
		row("TMB\t%.0f", tmb.GradientMicroseconds)
	}

	row("\nMeasure\tValue")
	times := func(name string, value float64) { row("%s\t%.2f×", name, value) }
	if haveStan {
		times("ESS a second, Chromium against Stan", one.median(speed)*stan.Seconds/stan.MinBulkEss)
		times("  from the parameterisation: fewer gradients an effective draw", stan.Gradients/stan.MinBulkEss/one.median(effort))
		times("  from cheaper gradients, all overheads included", stan.Seconds/stan.Gradients*one.median(speed)*one.median(effort))
	}
	if haveTMB {
		times("One gradient, Chromium against TMB", tmb.GradientMicroseconds/simd[0].Microseconds)
	}
	row("Run to charts on two cores: first press; later presses\t%.2f s; %.2f s", two[0].seconds, two[1:].median(seconds))
	times("Two workers against one, the fit", one.median(inWorkers)/two.median(inWorkers))
	times("  with the charts, which one thread draws", one.median(seconds)/two.median(seconds))
	times("SIMD against none, whole fit", onePlain.median(seconds)/one.median(seconds))
	var short cost
	for _, big := range simd[1:] {
		if big.Name == "short" {
			short = big
			continue
		}
		row("Ten times the %s: non-zero work; gradient; memory\t%.1f×; %.1f×; %.1f×",
			big.Name, big.Work/short.Work, big.Microseconds/short.Microseconds, big.Bytes/short.Bytes)
	}
	row("Largest worker after each run, MB\t%.0f", two.each(func(r run) float64 { return r.megabytes }))
	_ = w.Flush()
}
