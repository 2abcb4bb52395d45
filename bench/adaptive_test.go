package bench_test

import (
	"os"
	"path/filepath"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/adaptive"
	"echino/internal/testkit"
)

// tablesUnder copies a public stock's tables, and names a model in its settings.
func tablesUnder(b *testing.B, stock string, model adaptive.Model) (paths []string) {
	folder := b.TempDir()
	for _, from := range testkit.Must(filepath.Glob(filepath.Join(testkit.Shared(b, "data/public/stocks/"+stock), "*.csv"))) {
		data := testkit.Read(b, from)
		if filepath.Base(from) == "settings.csv" {
			data = append(data, "model,"+model+"\n"...)
		}
		paths = append(paths, filepath.Join(folder, filepath.Base(from)))
		if err := os.WriteFile(paths[len(paths)-1], data, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return paths
}

// loadTables opens a stock's tables in a fresh profile with two cores, and goes on to the Fit page.
func loadTables(b *testing.B, paths []string) *browsertest.Tab {
	tab := withCores(browsertest.Serve(b, browsertest.Site(b).Handler()), 2, true).Open(b, "#/stock")
	tab.Upload("stock-file", paths...)
	tab.Click("import-accept")
	tab.Click("next-step")
	tab.WaitFor("run-assessment")
	return tab
}

// BenchmarkAdaptive times a converged fit under each model in Chromium on two cores, from
// the press of the button to the charts. Of five seeds it reports the median time, and
// the most draws that diverged.
func BenchmarkAdaptive(b *testing.B) {
	opens := map[string]func(*testing.B, adaptive.Model) *browsertest.Tab{
		"zone1a": func(b *testing.B, model adaptive.Model) *browsertest.Tab {
			base := browsertest.Serve(b, browsertest.Site(b).Handler())
			return withCores(base, 2, true).Open(b, "#/assess?stock=zone1a&model="+string(model))
		},
		"abalone": func(b *testing.B, model adaptive.Model) *browsertest.Tab {
			return loadTables(b, tablesUnder(b, "abalone-block12", model))
		},
	}
	for name, open := range opens {
		b.Run(name, func(b *testing.B) {
			medians := map[adaptive.Model]float64{}
			for _, model := range adaptive.Models {
				page := fitPage{open(b, model), "advice-link"}
				page.Click("settings")
				var all runs
				mostDivergent := 0.0
				for seed := range 5 {
					all = append(all, page.press(seed+1))
					mostDivergent = max(mostDivergent, page.number("data-divergences")/page.number("data-draws"))
				}
				medians[model] = all.median(seconds)
				b.Logf("%s: %.1f s, smallest ESS %.0f", model, all.each(seconds), all.each(ess))
				b.ReportMetric(medians[model], string(model)+"-s")
				b.ReportMetric(100*mostDivergent, string(model)+"-%divergent")
			}
			b.ReportMetric(medians[adaptive.Adaptive]/medians[adaptive.Classic], "ratio")
		})
	}
}

// BenchmarkBacktest times the five usual cuts of Fladen under the adaptive model, in Chromium on two cores.
func BenchmarkBacktest(b *testing.B) {
	for b.Loop() {
		b.StopTimer()
		tab := loadTables(b, tablesUnder(b, "nephrops-fladen", adaptive.Adaptive))
		browsertest.Eval[string](tab, `location.hash = "#/checks"`)
		tab.WaitFor("run-backtest")
		b.StartTimer()

		tab.Click("run-backtest")
		tab.WaitDone("checks-status")
		tab.WaitFor("show-backtest")
	}
}
