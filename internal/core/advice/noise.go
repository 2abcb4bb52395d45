package advice

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/rng"
)

// noise holds the luck of each future, by season and draw. It is the same in every
// scenario, and each season has its own stream, so a longer horizon leaves the earlier
// years as they were.
type noise struct {
	// independent multiplies recruitment, by exp(σz − σ²/2) with this sigma.
	independent [][]float64
	sigma       float64
	// fitted multiplies it under the Fitted outlook, and mortality multiplies M.
	fitted, mortality [][]float64
}

// normals returns one for each draw.
func (p *Posterior) normals(process string, season int) engine.Vector {
	z := make([]float64, len(p.starts))
	r := rng.New(p.seed, process, season)
	for i := range z {
		if !p.calm {
			z[i] = r.NormFloat64()
		}
	}
	return engine.Of(z...)
}

// drawNoise makes sure of a scenario's, and returns the multipliers of recruitment and of M.
func (p *Posterior) drawNoise(sc Scenario) (recruitment, mortality [][]float64) {
	n, seasons := &p.noise, sc.Seasons(p.Stock)
	if len(n.mortality) < seasons {
		p.carryOn(seasons)
	}
	if sc.Recruitment == Fitted {
		return n.fitted, n.mortality
	}
	if sc.Sigma != n.sigma {
		n.independent = nil
		n.sigma = sc.Sigma
	}
	for t := len(n.independent); t < seasons; t++ {
		logs := p.normals("recruitment", t).Scale(sc.Sigma).Shift(-sc.Sigma * sc.Sigma / 2)
		n.independent = append(n.independent, logs.Exp().Values())
	}
	return n.independent, n.mortality
}

// carryOn continues each draw's own processes from their last states.
func (p *Posterior) carryOn(seasons int) {
	byDraw := func(field func(adaptive.Last) float64) engine.Vector {
		values := make([]float64, len(p.starts))
		for i := range values {
			values[i] = field(p.starts[i].carried)
		}
		return engine.Of(values...)
	}
	lnM := byDraw(func(l adaptive.Last) float64 { return l.Mortality })
	sigmaM := byDraw(func(l adaptive.Last) float64 { return l.MortalitySD })
	lnR := byDraw(func(l adaptive.Last) float64 { return l.Recruitment })
	sigmaR := byDraw(func(l adaptive.Last) float64 { return l.RecruitmentSD })
	correlation := byDraw(func(l adaptive.Last) float64 { return l.Correlation })
	bias := sigmaR.Square().Scale(0.5)
	if p.calm {
		bias = engine.Of(0)
	}
	p.noise.fitted, p.noise.mortality = nil, nil
	for t := range seasons {
		if p.Stock.Model().Has(adaptive.MortalityDrift) {
			lnM = adaptive.Step(lnM, p.normals("mortality", t), sigmaM, engine.Of(adaptive.MortalityCorrelation))
		}
		p.noise.mortality = append(p.noise.mortality, lnM.Exp().Values())
		if p.Stock.Model().CarriesRecruitment() {
			lnR = adaptive.Step(lnR, p.normals("recruitment", t), sigmaR, correlation)
			p.noise.fitted = append(p.noise.fitted, lnR.Minus(bias).Exp().Values())
		}
	}
}

// each runs a future for every draw, and calls done after each.
func (p *Posterior) each(sc Scenario, f *future, done func(draw int)) {
	recruitment, mortality := p.drawNoise(sc)
	for i := range p.starts {
		for t := range f.multipliers {
			f.multipliers[t] = recruitment[t][i]
		}
		for t := range f.mortality {
			f.mortality[t] = mortality[t][i]
		}
		f.run(&p.starts[i])
		done(i)
	}
}
