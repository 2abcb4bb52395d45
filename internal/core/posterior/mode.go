// Package posterior explores a model's posterior: it finds the mode, the standard
// errors there, and the coordinates in which samplers mix best.
package posterior

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Mode is the lowest point of the objective that a search found.
type Mode struct {
	Parameters []float64
	Objective  float64
	Converged  bool
	// Gradients counts the evaluations that it took.
	Gradients int
}

// Fit returns a stock's model and its mode. Under Options.Francis it reweights
// the size data until the weights settle, and the model's Stock is then a copy
// with those weights and the option off.
func Fit(s *stock.Stock) (*model.Model, Mode, error) {
	m, err := model.New(s)
	if err != nil {
		return nil, Mode{}, err
	}
	mode, err := FindMode(m)
	if err != nil || !s.Options.Francis {
		return m, mode, err
	}
	for range 10 {
		report := m.Report(mode.Parameters)
		s = s.Clone()
		s.Options.Francis = false
		change := max(reweight(&s.CatchSizes, report.CatchSizes), reweight(&s.SurveySizes, report.SurveySizes))
		m, err = model.New(s)
		if err != nil {
			return nil, Mode{}, err
		}
		spent := mode.Gradients
		mode = Descend(m, mode.Parameters)
		mode.Gradients += spent
		if change < 0.01 {
			break
		}
	}
	return m, mode, nil
}

// reweight applies Francis's factor, and returns the size of the change in logs.
func reweight(sizes *stock.Sizes, fit model.SizesFit) float64 {
	old := cmp.Or(sizes.Weight, 1)
	sizes.Weight = min(max(old*fit.FrancisFactor(), 1e-3), 100)
	return math.Abs(math.Log(sizes.Weight / old))
}

// FindMode searches from the user's starting values, and from others that the
// priors and the data suggest, and returns the best mode. The robust likelihoods
// have false modes, and the objective goes flat as R0 grows, so one start is not enough.
func FindMode(m *model.Model) (Mode, error) {
	best, gradients := Mode{Objective: math.Inf(1)}, 0
	for _, start := range starts(m) {
		mode := Descend(m, start)
		gradients += mode.Gradients
		if mode.Objective < best.Objective-1e-6 {
			best = mode
		}
	}
	if best.Parameters == nil {
		const fix = "Check that growth carries animals to the legal and measured sizes, and that all sizes share one unit"
		return best, fault.New("", fix, "the model has no animals to catch or to measure under any starting values")
	}
	best.Gradients = gradients
	return settleSpreads(m, best), nil
}

// Descend finds the nearest mode downhill from start. The parameters at the
// places in held stay as they are in start, as for a profile, and so do the Spreads.
func Descend(m *model.Model, start []float64, held ...int) Mode {
	b := newBox(m, start, append(Spreads(m), held...)...)
	search := infer.Search{Tolerance: 1e-4, MaxIterations: 1000 + 20*len(b.free)}
	mode := Mode{Parameters: b.p, Objective: math.Inf(1)}
	// A parameter pressed against a bound has no slope to bring it back, so the
	// search starts a little inside, and again if it ends on one.
	for range 3 {
		found := infer.Minimize(b, b.coordinates(mode.Parameters, 1e-3), search)
		mode.Gradients += found.Evaluations
		gain := mode.Objective - found.Value
		if gain > 0 {
			mode.Parameters = slices.Clone(b.parameters(found.X))
			mode.Objective = found.Value
			mode.Converged = found.Converged
		}
		if !(gain > 1e-6) || found.Converged && len(AtBounds(m, mode.Parameters)) == 0 {
			break
		}
	}
	return mode
}

// AtBounds returns the places of the estimated parameters that lie on a bound.
func AtBounds(m *model.Model, p []float64) (places []int) {
	for i, q := range m.Parameters {
		prior := q.Prior
		scale := prior.Upper - prior.Lower
		if prior.Distribution == stock.Lognormal || prior.Distribution == stock.Cauchy {
			scale = min(scale, math.Abs(p[i])) // their bounds may be many factors apart
		}
		if !q.Fixed() && min(p[i]-prior.Lower, prior.Upper-p[i]) < 1e-3*scale {
			places = append(places, i)
		}
	}
	return places
}

// Plateau returns the best fit with some 3,000 times the recruitment of a mode,
// where fishing leaves no mark. If it is nearly as good, the data put no upper
// bound on biomass. Its objective is +Inf if the prior rules such a stock out.
func Plateau(m *model.Model, mode []float64) Mode {
	const further = 8
	lnR0 := m.Parameters[model.LnR0]
	// The mode may be on the plateau already, so measure from the smallest stock.
	least := Rescale(m, mode, 0.5)[model.LnR0] + further
	if lnR0.Fixed() || least > lnR0.Prior.Upper {
		return Mode{Objective: math.Inf(1)}
	}
	far := slices.Clone(mode)
	far[model.LnR0] = min(max(least, mode[model.LnR0]+further), lnR0.Prior.Upper)
	return Descend(m, far, model.LnR0)
}
