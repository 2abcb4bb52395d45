package assess

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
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

// Descend finds the nearest mode downhill from start. The parameters at the
// places in held stay as they are in start, as for a profile.
func (m *Model) Descend(start []float64, held ...int) Mode {
	b := m.newBox(start, held...)
	mode := Mode{Parameters: b.p, Objective: math.Inf(1)}
	// A parameter pressed against a bound has no slope to bring it back, so the
	// search starts a little inside, and again if it ends on one.
	for range 3 {
		found := infer.Minimize(b, b.coordinates(mode.Parameters, 1e-3), infer.Search{Tolerance: 1e-4, MaxIterations: 1000 + 20*len(b.free)})
		mode.Gradients += found.Evaluations
		gain := mode.Objective - found.Value
		if gain > 0 {
			mode.Parameters, mode.Objective, mode.Converged = slices.Clone(b.parameters(found.X)), found.Value, found.Converged
		}
		if !(gain > 1e-6) || found.Converged && len(m.AtBounds(mode.Parameters)) == 0 {
			break
		}
	}
	return mode
}

// AtBounds returns the places of the estimated parameters that lie on a bound.
func (m *Model) AtBounds(p []float64) (places []int) {
	for i, q := range m.Parameters {
		scale := q.Prior.Upper - q.Prior.Lower
		if q.Prior.Distribution == stock.Lognormal || q.Prior.Distribution == stock.Cauchy { // their bounds may be many factors apart
			scale = min(scale, math.Abs(p[i]))
		}
		if q.Prior.Distribution != stock.Fixed && min(p[i]-q.Prior.Lower, q.Prior.Upper-p[i]) < 1e-3*scale {
			places = append(places, i)
		}
	}
	return places
}

// FindMode searches from the user's starting values, and from others that the
// priors and the data suggest, and returns the best mode. The robust likelihoods
// have false modes, and the objective goes flat as R0 grows, so one start is not enough.
func (m *Model) FindMode() (Mode, error) {
	best, gradients := Mode{Objective: math.Inf(1)}, 0
	for _, start := range m.starts() {
		mode := m.Descend(start)
		gradients += mode.Gradients
		if mode.Objective < best.Objective-1e-6 {
			best = mode
		}
	}
	if best.Parameters == nil {
		return best, fault.New("", "Check that growth carries animals to the legal and measured sizes, and that all sizes share one unit",
			"the model has no animals to catch or to measure under any starting values")
	}
	best.Gradients = gradients
	return best, nil
}

func (m *Model) starts() [][]float64 {
	own, central := make([]float64, len(m.Parameters)), make([]float64, len(m.Parameters))
	for i, p := range m.Parameters {
		own[i], central[i] = p.Prior.Value(), p.Prior.Value()
		if p.Prior.Distribution == stock.Fixed {
			continue
		}
		p.Prior.Start = nil
		central[i] = p.Prior.Value()
		b := boundsOf(p.Prior)
		margin := 1e-3
		if p.Prior.Distribution == stock.Uniform {
			margin = 0.05
		}
		own[i], _ = b.value(b.coordinate(own[i], margin))
		central[i], _ = b.value(b.coordinate(central[i], margin))
	}
	starts := [][]float64{m.Rescale(own, 0.5)}
	for _, guess := range [][2]float64{{0.1, 0.5}, {0.4, 0.25}} {
		start := slices.Clone(central)
		for i, p := range m.Parameters {
			sizes := m.Stock.CatchSizes
			if p.Kind == stock.SurveyL50 {
				sizes = m.Stock.SurveySizes
			}
			if (p.Kind == stock.L50 || p.Kind == stock.SurveyL50) && p.Prior.Distribution == stock.Uniform {
				start[i] = min(max(m.sizeQuantile(sizes, guess[0]), p.Prior.Lower), p.Prior.Upper)
			}
		}
		starts = append(starts, m.Rescale(start, guess[1]))
	}
	return starts
}

// sizeQuantile returns the size below which a share of the measured animals lie
// or, with none, that share of the way up the classes.
func (m *Model) sizeQuantile(z stock.Sizes, share float64) float64 {
	below := 0.0
	for i, class := range z.Bins {
		for _, s := range z.Samples {
			below += s.Counts[i] / stats.Sum(s.Counts) / float64(len(z.Samples))
		}
		if below >= share {
			return m.mids[class]
		}
	}
	return m.mids[int(share*float64(m.classes))]
}

// Rescale returns p with the ln R0, within its bounds, at which the highest
// exploitation rate is a share of its limit. That is a safe place to start a
// search: off the plateau, and clear of the penalty.
func (m *Model) Rescale(p []float64, share float64) []float64 {
	p, prior := slices.Clone(p), m.Parameters[LnR0].Prior
	if prior.Distribution == stock.Fixed {
		return p
	}
	lo, hi := prior.Lower, prior.Upper
	for hi-lo > 0.01 {
		p[LnR0] = (lo + hi) / 2
		if slices.Max(m.Run(p).Exploitation) > share*m.options.MaxExploitation {
			lo = p[LnR0]
		} else {
			hi = p[LnR0]
		}
	}
	p[LnR0] = hi
	return p
}

// Fit returns a stock's model and its mode. Under Options.Francis it reweights
// the size data until the weights settle, and the model's Stock is then a copy
// with those weights and the option off.
func Fit(s *stock.Stock) (*Model, Mode, error) {
	m, err := New(s)
	if err != nil {
		return nil, Mode{}, err
	}
	mode, err := m.FindMode()
	if err != nil || !s.Options.Francis {
		return m, mode, err
	}
	for range 10 {
		r, change := m.Report(mode.Parameters), 0.0
		s = s.Clone()
		s.Options.Francis = false
		for z, fit := range map[*stock.Sizes]SizesFit{&s.CatchSizes: r.CatchSizes, &s.SurveySizes: r.SurveySizes} {
			old := cmp.Or(z.Weight, 1)
			z.Weight = min(max(old*fit.FrancisFactor(), 1e-3), 100)
			change = max(change, math.Abs(math.Log(z.Weight/old)))
		}
		if m, err = New(s); err != nil {
			return nil, Mode{}, err
		}
		spent := mode.Gradients
		mode = m.Descend(mode.Parameters)
		if mode.Gradients += spent; change < 0.01 {
			break
		}
	}
	return m, mode, nil
}

// Plateau returns the best fit with some 3,000 times the recruitment of a mode,
// where fishing leaves no mark. If it is nearly as good, the data put no upper
// bound on biomass. Its objective is +Inf if the prior rules such a stock out.
func (m *Model) Plateau(mode []float64) Mode {
	const further = 8
	far, prior := slices.Clone(mode), m.Parameters[LnR0].Prior
	if prior.Distribution == stock.Fixed {
		return Mode{Objective: math.Inf(1)}
	}
	// The mode may be on the plateau already, so measure from the smallest stock.
	if far[LnR0] = m.Rescale(mode, 0.5)[LnR0] + further; far[LnR0] > prior.Upper {
		return Mode{Objective: math.Inf(1)}
	}
	far[LnR0] = min(max(far[LnR0], mode[LnR0]+further), prior.Upper)
	return m.Descend(far, LnR0)
}
