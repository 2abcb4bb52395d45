package bench_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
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

	row("\nMeasure\tValue\tTarget")
	target := func(name string, value float64, format, goal string, met bool) {
		row("%s\t"+format+"\t%s\t%s", name, value, goal, map[bool]string{true: "met", false: "MISSED"}[met])
	}
	atLeast := func(name string, value, goal float64) {
		target(name, value, "%.2f×", fmt.Sprintf("%g× or more", goal), value >= goal)
	}
	if haveStan {
		atLeast("ESS a second, Chromium against Stan", one.median(speed)*stan.Seconds/stan.MinBulkEss, 150)
		row("  from fewer gradients an effective draw\t%.1f×", stan.Gradients/stan.MinBulkEss/one.median(effort))
		row("  from cheaper gradients, all overheads included\t%.1f×", stan.Seconds/stan.Gradients*one.median(speed)*one.median(effort))
		for i, time := range []float64{two[0].seconds, two[1:].median(seconds)} {
			name := fmt.Sprintf("Run to charts on two cores, %s (%.2f s)", []string{"first press", "later presses"}[i], time)
			target(name, 100*time/stan.Seconds, "%.2f%%", "under 1% of Stan's run", time < stan.Seconds/100)
		}
	}
	if haveTMB {
		atLeast("One gradient, Chromium against TMB", tmb.GradientMicroseconds/simd[0].Microseconds, 6)
	}
	atLeast("Two workers against one, the fit", one.median(inWorkers)/two.median(inWorkers), 1.7)
	atLeast("  with the charts, which one thread draws", one.median(seconds)/two.median(seconds), 1.7)
	atLeast("SIMD against none, whole fit", onePlain.median(seconds)/one.median(seconds), 1.5)
	for _, big := range simd[2:] {
		cost, work, memory := big.Microseconds/simd[1].Microseconds, big.Work/simd[1].Work, big.Bytes/simd[1].Bytes
		target("Ten times the "+big.Name+": gradient", cost, "%.1f×", fmt.Sprintf("at most %.1f×, the non-zero work", work), cost <= work)
		target("Ten times the "+big.Name+": memory", memory, "%.1f×", "about 10×, and at most the work", memory <= work)
	}
	early, late := slices.MaxFunc(two[:10], byMemory).megabytes, slices.MaxFunc(two, byMemory).megabytes
	target("Largest worker after 20 runs", late, "%.1f MB", "under 64 MB", late < 64)
	target("  growth over the last ten", late-early, "%.1f MB", "none", late == early)
	row("  after each run\t%.0f", two.each(func(r run) float64 { return r.megabytes }))
	_ = w.Flush()
}
