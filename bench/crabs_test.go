package bench_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"echino/internal/browsertest"
	"echino/internal/core/fit"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// BenchmarkCrabModes times the mode and Hessian of each official assessment, from its control
// file's starting values, in a program that has just started.
func BenchmarkCrabModes(b *testing.B) {
	for _, name := range stocks.Officials {
		b.Run(name, func(b *testing.B) {
			s := stocks.Official(b, name)
			source := fmt.Appendf(nil, "package main\n\nconst stockJSON = %q\n", testkit.Must(json.Marshal(s.General)))
			files := map[string][]byte{"bench/crabs/stock.go": source}
			var native, chromium struct {
				Seconds, Again, Objective, OFL, Gradients float64
				Definite                                  bool
			}
			lastLine(b, exec.CommandContext(b.Context(), "go", "run", "-overlay", overlay(b, files), "./crabs"), &native)
			runInChromium(b, "./crabs", files, true, &chromium)
			if !native.Definite || !chromium.Definite {
				b.Error("the Hessian is not positive definite")
			}
			b.Logf("natively %+v; in Chromium %+v", native, chromium)
			peer := gmacs(b, name).hessian
			b.ReportMetric(native.Seconds, "native-s")
			b.ReportMetric(peer/native.Seconds, "native-times-GMACS")
			b.ReportMetric(chromium.Seconds, "chromium-s")
			b.ReportMetric(chromium.Again, "chromium-again-s")
			b.ReportMetric(peer/chromium.Seconds, "chromium-times-GMACS")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkCrabPosteriors times the default fit of each on two cores, mode included: as the
// command line runs it, and in Chromium from the press of Run until the result is shown.
func BenchmarkCrabPosteriors(b *testing.B) {
	for _, name := range stocks.Officials {
		report := func(b *testing.B, r run, converged bool) {
			b.Logf("converged: %t", converged)
			b.ReportMetric(r.seconds, "s")
			b.ReportMetric(gmacs(b, name).errors, "GMACS-s")
			b.ReportMetric(r.ess, "min-bulk-ESS")
			b.ReportMetric(r.gradients, "gradients")
			b.ReportMetric(0, "ns/op")
		}
		b.Run(name+"/native", func(b *testing.B) {
			s, start := stocks.Official(b, name), time.Now()
			d := testkit.Must(fit.Run(b.Context(), job.Local(2), s, fit.Settings{}, nil)).Diagnostics
			report(b, run{seconds: time.Since(start).Seconds(), ess: d.MinBulkESS, gradients: float64(d.Gradients)}, d.Converged)
		})
		b.Run(name+"/Chromium", func(b *testing.B) {
			page := openCrab(b, name)
			r := page.pressAndPoll()
			b.ReportMetric(r.megabytes, "worker-MB")
			report(b, r, page.Attr("run-status", "data-converged") == "true")
		})
	}
}

// BenchmarkCrabMemory gives the largest worker's after each of 20 short fits of snow crab.
func BenchmarkCrabMemory(b *testing.B) {
	page := openCrab(b, "snow")
	page.Click("settings")
	page.Type("chains", "2")
	page.Type("draws", "30")
	page.Type("max-draws", "30")
	var all runs
	for seed := range seeds {
		page.Type("seed", strconv.Itoa(seed+1))
		all = append(all, page.pressAndPoll())
	}
	b.Logf("MB after each run: %.0f", all.each(func(r run) float64 { return r.megabytes }))
	b.ReportMetric(slices.MaxFunc(all, byMemory).megabytes, "worker-MB")
	b.ReportMetric(0, "ns/op")
}

// openCrab imports an assessment's files in a fresh profile, and goes on to the Fit page.
func openCrab(b *testing.B, name string) fitPage {
	paths := testkit.Must(filepath.Glob(filepath.Join(officialFolder(b, name), "*")))
	base := browsertest.Serve(b, weighed(browsertest.Site(b)))
	page := fitPage{withCores(base, 2, true).Open(b, "#/stock"), "advice-link"}
	page.Upload("stock-file", paths...)
	page.Click("import-accept")
	page.Click("next-step")
	page.WaitFor("run-assessment")
	return page
}

// pressAndPoll is for a fit that may outlast any one wait of a Tab.
func (p fitPage) pressAndPoll() run {
	start := time.Now()
	p.Click("run-assessment")
	p.Wait(`probe.find("run-status").dataset.state === "running"`)
	for p.Attr("run-status", "data-state") == "running" {
		time.Sleep(200 * time.Millisecond)
	}
	return p.outcome(run{seconds: time.Since(start).Seconds()})
}
