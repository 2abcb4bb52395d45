package fitview

import (
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/model"
	"echino/internal/core/simulate"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/web/internal/chart"
)

// atMode lists the sections of a general stock that need no draws.
func atMode(f *Fit) []Section {
	both := Comparison{A: f, B: f}
	all := []Section{f.Trends(), f.Yearly(), f.Summary(), f.Objective(), f.Biology(), f.Settings(), both.Results()}
	for _, m := range append(f.Data(), f.Gear(), f.Parameters()) {
		all = append(all, m.Sections()...)
	}
	return all
}

func TestEveryGeneralStockIsDrawnAndItsTermsAddUp(t *testing.T) {
	all := map[string]func(*testing.T) *stock.Stock{
		"crab":    func(*testing.T) *stock.Stock { return stocks.Crab() },
		"example": func(*testing.T) *stock.Stock { return simulate.Example() },
	}
	for _, name := range []string{"nsrkc", "bbrkc", "snow"} { // with shells, with effort, and with a terminal moult
		all[name] = func(t *testing.T) *stock.Stock { return stocks.Official(t, name) }
	}
	for name, read := range all {
		t.Run(name, func(t *testing.T) {
			f := New(fit.AtValues(read(t)))
			files := render(t, atMode(f))
			for id, text := range files {
				if strings.Contains(text, "nothing to plot") || strings.Contains(text, "did not converge") {
					t.Errorf("%s is empty, or speaks of chains", id)
				}
			}
			terms := column(t, []byte(files["objective-table"]), "Weighted")
			testkit.Close(t, "the sum of the terms", stats.Sum(terms[:len(terms)-1]), f.Mode.General.Objective, 1e-9)
			ofl := column(t, []byte(files["ofl-table"]), "OFL")
			testkit.Close(t, "the fleets' OFL", stats.Sum(ofl[:len(ofl)-2]), f.Mode.General.Limits.OFL, 1e-9)
		})
	}
}

func TestACatchIsPlottedBesideItsOwnPrediction(t *testing.T) {
	f := New(fit.AtValues(stocks.Crab()))
	numbers := f.catches().Parts[0].Figures[0].Build().Numbers().CSV()
	observed := each(f.Stock.General.Catches[0].Rows, func(c general.Catch) float64 { return c.Value })
	if !slices.Equal(column(t, numbers, "Observed"), observed) ||
		!slices.Equal(column(t, numbers, "Predicted"), f.Mode.General.Catches[0].Predicted) {
		t.Errorf("the chart holds %q", testkit.Must(table.Cells(numbers)))
	}
}

func TestSeasonsAreDrawnApartOnlyWhereTheyShareAYear(t *testing.T) {
	in := func(year, season int) datum { return datum{kind: kind{fleet: "Pots", season: season}, year: year} }
	if lines := byKind([]datum{in(2002, 2), in(2001, 1)}); len(lines) != 1 || lines[0][0].year != 2001 {
		t.Errorf("a season that moves gives %v", lines)
	}
	if lines := byKind([]datum{in(2001, 1), in(2001, 2), in(2002, 1)}); len(lines) != 2 || len(lines[0]) != 2 {
		t.Errorf("two seasons give %v", lines)
	}
}

func TestBlocksAreNamedByTheirYears(t *testing.T) {
	all := blocks([][]float64{{1}, {1}, {2}, {1}, {2}, {2}})
	if a, b := all[0].spans(2000), all[1].spans(2000); len(all) != 2 || a != "2000–2001, 2003" || b != "2002, 2004–2005" {
		t.Errorf("%d blocks: %s and %s", len(all), a, b)
	}
}

func TestAJoinedTableHasItsOwnMeanButTheWholeSamplesResiduals(t *testing.T) {
	z := sizes{f: New(fit.AtValues(stocks.Crab())), years: []int{2001}, fit: model.SizesFit{
		Sizes: []float64{10, 20}, N: []float64{100}, Observed: [][]float64{{0.1, 0.3}}, Predicted: [][]float64{{0.2, 0.2}},
	}}
	observed, predicted, se := z.alone().fit.MeanSize(0)
	testkit.Close(t, "observed", observed, 17.5, 1e-12)
	testkit.Close(t, "predicted", predicted, 15, 1e-12)
	testkit.Close(t, "the error of 40 animals", se, 5/math.Sqrt(40), 1e-12)
	heat := z.residuals().(chart.Chart).Layers[0].(chart.Heat)
	testkit.Close(t, "a residual", heat.Values[1][0], 2.5, 1e-12)
}
