package bench_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/growth"
	"echino/internal/core/growth/example"
	"echino/internal/core/rng"
	"echino/internal/table"
	"echino/internal/testkit"
)

// BenchmarkBayesianGrowth times each fit of Table 2 in Zhang et al. (2008), from
// the click to the result, on returns simulated at the paper's sample size. It
// reports the furthest that a parameter lies from the truth, in posterior SDs.
func BenchmarkBayesianGrowth(b *testing.B) {
	for i, study := range example.RedUrchins() {
		b.Run(string(study.Curve.Kind)+"/"+study.Area, func(b *testing.B) {
			text, path := "size,increment\n", filepath.Join(b.TempDir(), "tags.csv")
			for _, r := range study.Simulate(rng.New(1, "recovery", i)) {
				text += fmt.Sprintf("%.3f,%.3f\n", r.Size, r.Increment)
			}
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				b.Fatal(err)
			}
			tab := browsertest.Open(b, "#/growth")
			tab.Click("tags-own")
			tab.Upload("tags-file", path)
			tab.Click("growth-next")
			tab.WaitFor("run-bayes")
			tab.Choose("growth-curve", map[growth.Kind]string{growth.Tanaka: "Tanaka", growth.DoseResponse: "Dose"}[study.Curve.Kind])
			for b.Loop() {
				tab.Click("run-bayes")
				tab.WaitDone("bayes-status")
			}
			if !strings.Contains(tab.Text("bayes-ranking"), "yes") {
				b.Errorf("no convergence: %s", tab.Text("bayes-ranking"))
			}
			rows := testkit.Must(table.Cells(testkit.Read(b, tab.Download("bayes-parameters-csv"))))
			var furthest float64
			for j, truth := range append(study.Curve.P[:], study.Sigma) {
				mean, sd := testkit.Must(strconv.ParseFloat(rows[j+1][2], 64)), testkit.Must(strconv.ParseFloat(rows[j+1][3], 64))
				furthest = max(furthest, math.Abs(mean-truth)/sd)
			}
			if b.ReportMetric(furthest, "SDs"); furthest > 3 {
				b.Errorf("the truth was not recovered: %v", rows)
			}
		})
	}
}
