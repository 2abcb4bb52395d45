package estimate

import (
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stats"
)

// Headroom is how much worse a stock 150 times as large fits, where fishing leaves no mark,
// once a model that AssumesScale is without that prior. It is +Inf if the bounds rule one out.
func Headroom(m *dynamics.Model, mode []float64) (headroom float64, gradients int) {
	const further = 5
	recruits := placesOf(m, general.LnRecruits)[0]
	if mode[recruits]+further > m.Parameters[recruits].Upper {
		return math.Inf(1), 0
	}
	unscaled := m.Unscaled()
	best, far := Descend(unscaled, mode), Descend(unscaled, enlarged(m, mode, further), recruits)
	headroom = max(far.Objective-best.Objective, 0)
	if !stats.Finite(headroom) {
		headroom = math.Inf(1)
	}
	return headroom, best.Gradients + far.Gradients
}

// enlarged returns the parameters of a stock e^by times as large, with much the same catches and indices.
func enlarged(m *dynamics.Model, mode []float64, by float64) []float64 {
	p := slices.Clone(mode)
	for i, q := range m.Parameters {
		meanF := general.Key{Kind: general.LnF, Of: q.Of}
		hasMean := slices.ContainsFunc(m.Parameters, func(other general.Parameter) bool { return other.Key == meanF })
		switch {
		case q.Kind == general.LnRecruits, q.Kind == general.LnStartTotal,
			q.Kind == general.LnStart && m.Stock.Start == general.Free:
			p[i] += by
		case q.Kind == general.LnF, q.Kind == general.FDeviation && !hasMean:
			p[i] -= by
		case q.Kind == general.Catchability, q.Kind == general.StartF:
			p[i] *= math.Exp2(-by * math.Log2E)
		}
	}
	return p
}
