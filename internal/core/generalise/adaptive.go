package generalise

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// leastCV stands in for none, where the whole of an index's error is estimated.
const leastCV = 0.01

// adaptive keeps the choice of model, and carries over the parameters of its parts.
func (w *writer) adaptive() {
	w.g.Choice = w.Stock.Model()
	if w.g.Has(adaptive.StockRecruit) {
		// A general stock counts recruits in the year before a classic one does.
		w.g.Recruitment.Lag = min(max(1, w.Stock.Lag()-1), general.MaxLag)
	}
	for _, p := range w.g.AllParameters() {
		name := p.Name()
		switch p.Kind {
		case general.SigmaR, general.Persistence, general.Steepness, general.SigmaM, general.MDrift, general.SigmaQ:
		case general.ExtraSD:
			if slices.ContainsFunc(w.g.PointsOf(p.Of), func(point general.Point) bool { return point.CV == leastCV }) {
				p.Kind = general.ExtraCV // which is estimated under either model
			}
		case general.Power, general.Theta:
			name = string(p.Kind)
		default:
			continue
		}
		if w.Quantity(name) != nil {
			w.carry(p.Key, name, false)
		}
	}
}

// givenCV is that of a point which has none of its own.
func (w *writer) givenCV(index stock.Index) float64 {
	if w.Stock.Model().Has(adaptive.IndexError) {
		return leastCV
	}
	return stats.LognormalCV(index.SD)
}

// meanCatchability is q·B^(power − 1) for index i, at the abundance B that gives its geometric mean.
func (w *writer) meanCatchability(i int) float64 {
	fit := w.Mode.Indices[i]
	if fit.Power == 1 {
		return fit.Q
	}
	var logs []float64
	for _, p := range w.Stock.Indices[i].Points {
		logs = append(logs, math.Log(p.Value/fit.Q))
	}
	return fit.Q * math.Exp(stats.Mean(logs)*(1-1/fit.Power))
}
