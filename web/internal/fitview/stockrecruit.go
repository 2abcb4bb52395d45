package fitview

import (
	"fmt"
	"slices"
	"strconv"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/engine"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/words"
	"echino/web/internal/chart"
)

func (f *Fit) stockRecruitment() chart.Figure {
	s, lag := f.Stock, f.Stock.Lag()
	pairs := chart.Points{Name: "Year of recruitment", Colour: 2}
	for t := 0; t+lag < len(s.Seasons); t++ {
		r := f.Series.Recruits[t+lag]
		pairs.X, pairs.Y = append(pairs.X, f.Series.SpawningBiomass[t].Median), append(pairs.Y, r.Median)
		pairs.Low, pairs.High = append(pairs.Low, r.Q05), append(pairs.High, r.Q95)
		pairs.Labels = append(pairs.Labels, strconv.Itoa(s.FirstYear+t+lag))
	}
	c := chart.Chart{
		Title: "Stock and recruitment", Caption: "There are too few years to fit a curve.", Warning: f.Caution(),
		X: f.weightAxis(fmt.Sprintf("Spawning biomass %s earlier", words.Count(lag, "year"))),
		Y: chart.Axis{Label: "Recruitment", Unit: "animals", Zero: true},
	}
	if m, err := model.New(s); err == nil && (advice.HasCurve(s) || s.Options.CarriesRecruitment() && pairs.X != nil) {
		x := chart.Steps(0, slices.Max(pairs.X)/30, 33)
		curves := f.curves(m, x)
		name, caption := f.aboutCurve()
		c.Layers = []chart.Layer{band("5–95%", x, curves, 1), chart.Line{Name: name, X: x, Y: medians(curves), Colour: 1}}
		c.Caption = fmt.Sprintf("%s It rests on %s.", caption, words.Count(len(pairs.X), "year"))
		if now := f.Series.SpawningBiomass[len(s.Seasons)-1].Median; now < slices.Min(pairs.X) {
			c.Caption += " Spawning biomass is now below any of them."
		}
	}
	c.Layers = append(c.Layers, pairs)
	return c
}

// aboutCurve names the curve that the stock's usual outlook follows, and says what it is.
func (f *Fit) aboutCurve() (name, caption string) {
	switch {
	case f.Stock.Options.Has(adaptive.StockRecruit):
		h := f.Quantity(string(stock.Steepness))
		return "Beverton–Holt curve", fmt.Sprintf("Projections carry on with the fit’s own curve of mean recruitment, "+
			"whose steepness is %.2f (5–95%%: %.2f to %.2f).", h.Median, h.Q05, h.Q95)
	case f.Stock.Options.CarriesRecruitment():
		return "Mean recruitment", "In this fit and its projections, mean recruitment does not fall when spawners are scarce."
	}
	return "Ricker curve", "The Ricker outlook follows this curve, which is fitted afresh in each draw."
}

// meanRecruits returns one draw's at each spawning biomass.
func (f *Fit) meanRecruits(state *model.State, spawning []float64) []float64 {
	switch {
	case f.Stock.Options.Has(adaptive.StockRecruit):
		shares := engine.Of(spawning...).Scale(1 / state.UnfishedSpawning)
		steepness := min(state.Last.Steepness, 1-1e-9) // at 1, no spawners give 0/0
		return adaptive.BevertonHolt(shares, engine.Of(steepness)).Scale(state.R0).Values()
	case f.Stock.Options.CarriesRecruitment():
		return slices.Repeat([]float64{state.R0}, len(spawning))
	}
	return advice.FitCurve(f.Stock, state.SpawningBiomass, state.Recruits).At(spawning...)
}

// curves summarises the draws' stock–recruitment curves at each spawning
// biomass. A large stock uses fewer draws, so that the page stays quick.
func (f *Fit) curves(m *model.Model, spawning []float64) []stats.Fan {
	columns := make([][]float64, len(spawning))
	for _, p := range f.Draws(min(120, max(20, 120_000/(len(f.Stock.Seasons)*f.Stock.Classes.Count)))) {
		for i, recruits := range f.meanRecruits(m.Run(p), spawning) {
			columns[i] = append(columns[i], recruits)
		}
	}
	return stats.Fans(columns)
}
