package fit

import (
	"fmt"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// classicSubject is the classic model.
type classicSubject struct{ m *model.Model }

func newClassicSubject(s *stock.Stock) (subject, error) {
	m, err := model.New(s)
	return &classicSubject{m}, err
}

func (c *classicSubject) quantities() []Quantity { return quantities(c.m) }

func (c *classicSubject) search(progress job.Progress) (*stock.Stock, peak, int, error) {
	m, mode, err := posterior.Fit(c.m.Stock)
	if err != nil {
		return nil, peak{}, 0, err
	}
	c.m = m
	progress(0.8)
	if m.AssumesScale() {
		headroom, gradients := headroomOfData(m.Unscaled(), mode.Parameters)
		return m.Stock, peak{mode.Parameters, mode.Converged, headroom}, mode.Gradients + gradients, nil
	}
	far := posterior.Plateau(m, mode.Parameters)
	gradients := mode.Gradients + far.Gradients
	if far.Objective < mode.Objective {
		mode = far
	}
	return m.Stock, peak{mode.Parameters, mode.Converged, min(far.Objective-mode.Objective, farWorse)}, gradients, nil
}

// headroomOfData is the Headroom that is left without the prior on the size of the stock.
func headroomOfData(unscaled *model.Model, mode []float64) (headroom float64, gradients int) {
	best := posterior.Descend(unscaled, mode)
	far := posterior.Plateau(unscaled, best.Parameters)
	return min(max(far.Objective-best.Objective, 0), farWorse), best.Gradients + far.Gradients
}

// At evaluates the classic model at the parameters p.
func At(m *model.Model, p []float64) Estimate {
	d := newDeriver(m)
	values := d.values(p)
	return Estimate{Report: m.Report(p), AsFished: d.last.asFished, AllSizes: d.last.allSizes, Values: byName(quantities(m), values)}
}

func (c *classicSubject) describe(p []float64) description {
	d := description{Estimate: At(c.m, p), Quantities: c.quantities(), AtBounds: posterior.AtBounds(c.m, p)}
	d.AssumesScale = c.m.AssumesScale()
	doubt := func(format string, args ...any) { d.Doubts = append(d.Doubts, fmt.Sprintf(format, args...)) }
	s, rates := c.m.Stock, d.Estimate.Exploitation
	growth := s.GrowthDoubt()
	if growth != "" {
		doubt("%s", growth)
	}
	limit := s.Options.WithDefaults().MaxExploitation
	most := slices.Max(rates)
	if most > limit*0.999 {
		doubt("The best fit presses against the exploitation limit of %g in %d, so that limit helps to set the size of the stock.",
			limit, s.FirstYear+slices.Index(rates, most))
	}
	eps, _ := s.Prior(stock.Eps)
	if s.Options.CarriesRecruitment() && (eps.Distribution != stock.Normal || eps.Centre != 0) {
		doubt("The prior on eps is not used, since this model’s recruitment is normal about its curve. " +
			"Give one for sigmaR instead.")
	}
	if !advice.HasCurve(s) && !s.Options.CarriesRecruitment() {
		doubt("There are too few years to fit a stock–recruitment curve, so the ricker outlook uses average recruitment.")
	}
	for _, kind := range c.m.Assumed() {
		prior, _ := s.Prior(kind)
		doubt("No prior was given for %s, so one was assumed: %s.", kind, describe(prior))
	}
	return d
}

func describe(p stock.Prior) string {
	if p.Distribution == stock.Uniform {
		return fmt.Sprintf("uniform from %.4g to %.4g", p.Lower, p.Upper)
	}
	return fmt.Sprintf("%s with centre %.3g and spread %.3g", p.Distribution, p.Centre, p.Spread)
}

func (c *classicSubject) deriver(mode []float64) func(p []float64) []float64 {
	return newDeriver(c.m).around(mode).values
}

func (c *classicSubject) standardErrors(mode []float64) map[string]float64 {
	d := newDeriver(c.m).around(mode)
	d.asFished.Tolerance = 1e-11 // their differences must be smooth
	d.allSizes.Tolerance = 1e-11
	return byName(c.quantities(), posterior.StandardErrors(c.m, mode, d.values))
}

func (c *classicSubject) frame(mode []float64, _ job.Progress) *posterior.Frame {
	return posterior.NewFrame(c.m, mode)
}

func (c *classicSubject) space(_ []float64, f *posterior.Frame) space {
	return posterior.NewSpace(c.m, f)
}

func (c *classicSubject) series(draws [][]float64) Series {
	var all seriesDraws
	choice := c.m.Stock.Model()
	for draw, p := range draws {
		state := c.m.Run(p)
		if choice.Has(adaptive.MortalityDrift) {
			all.mortality.add(state.Mortality)
		}
		if choice.Has(adaptive.CatchabilityDrift) {
			for i, index := range c.m.Indices(p) {
				all.addCatchability(i, c.m.Stock.Indices[i].Name, index.Catchability, draw)
			}
		}
		all.total.add(state.TotalBiomass)
		all.exploitable.add(state.ExploitableBiomass)
		all.spawning.add(state.SpawningBiomass)
		all.recruits.add(state.Recruits)
		all.exploitation.add(state.Exploitation)
	}
	return all.fans(c.m.Stock.FirstYear)
}
