package bench_test

import (
	"path/filepath"
	"strconv"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/testkit"
)

// BenchmarkAbaloneConverges times a 58-year stock of 71 classes, uploaded as
// tables, from the press of the button to the result, with default settings.
func BenchmarkAbaloneConverges(b *testing.B) {
	tables, err := filepath.Glob(filepath.Join(testkit.Shared(b, "data/public/abalone-block12"), "*.csv"))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		b.StopTimer()
		tab := browsertest.Open(b, "#/stock")
		tab.Upload("stock-file", tables...)
		tab.Click("import-accept")
		tab.Click("next-step")
		tab.WaitFor("run-assessment")
		b.StartTimer()

		tab.Click("run-assessment")
		tab.WaitDone("run-status")
		if tab.Attr("run-status", "data-converged") != "true" {
			b.Errorf("the chains did not converge: %s", tab.Text("run-status"))
		}
		for attribute, unit := range map[string]string{"data-min-ess": "min-ESS", "data-gradients": "gradients"} {
			figure, err := strconv.ParseFloat(tab.Attr("run-status", attribute), 64)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(figure, unit)
		}
	}
}
