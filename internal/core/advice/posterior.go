package advice

import (
	"errors"
	"slices"

	"echino/internal/core/assess"
	"echino/internal/core/kernel"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Sample is what projections need from a fit. It is plain data.
type Sample struct {
	Stock *stock.Stock
	// Seed fixes future recruitment, which is the same in every scenario.
	Seed uint64
	// Draws holds a parameter vector for each draw.
	Draws [][]float64
	// Targets holds each draw's biomass at F0.1, as fished, which is the target
	// of a stock that sets none. If nil, it is worked out.
	Targets []float64
}

// MaxDraws is the most draws that are projected; more are thinned.
const MaxDraws = 8000

// Posterior projects a Sample. It holds working memory, so each goroutine needs its own.
type Posterior struct {
	Stock *stock.Stock
	*assess.Biology
	seed   uint64
	starts []start
	// luck holds each season's multiplier of recruitment, by draw, under sigma.
	luck  [][]float64
	sigma float64
}

// start is one draw at the start of the first year after the data.
type start struct {
	numbers, selected []float64
	spawning          []float64 // the years whose recruits are still to come
	curve             Curve
	survival          float64
	// Total biomass: now, at the start of the trend, and with no fishing.
	biomass, earlier, unfished float64
	// The total biomass to aim for, and that to stay above.
	target, limit float64
	// Recruitment: R0, the recent mean, and that of years T and T+1.
	average, recent, last, present float64
}

// NewPosterior runs the model to the end of the data under each draw.
func NewPosterior(sample Sample) (*Posterior, error) {
	m, err := assess.New(sample.Stock)
	if err != nil {
		return nil, err
	}
	draws, targets := stats.Thin(sample.Draws, MaxDraws), stats.Thin(sample.Targets, MaxDraws)
	if len(draws) == 0 || slices.ContainsFunc(draws, func(p []float64) bool { return len(p) != len(m.Parameters) }) {
		return nil, errors.New("the draws do not belong to this stock")
	}
	s, years := m.Stock, len(m.Stock.Seasons)
	p := &Posterior{Stock: s, Biology: m.Biology, seed: sample.Seed, starts: make([]start, len(draws))}
	vectors, equilibrium, point := kernel.Vectors(2*len(draws), s.Classes.Count), NewEquilibrium(m.Biology), Point{}
	for i, draw := range draws {
		state := m.Run(draw)
		d := start{
			numbers: vectors[2*i], selected: vectors[2*i+1], survival: state.Survival, average: state.R0,
			recent: stats.Mean(state.Recruits[max(0, years-5):years]), last: state.Recruits[years-1], present: state.Recruits[years],
		}
		copy(d.numbers, state.Numbers[years])
		copy(d.selected, state.Selected)
		if HasCurve(s) {
			d.curve, d.spawning = FitCurve(s, state.SpawningBiomass, state.Recruits), slices.Clone(state.SpawningBiomass[years+1-Lag(s):])
		}
		d.biomass, d.earlier, d.unfished = state.TotalBiomass[years], state.TotalBiomass[years-trendYears(s)], m.Unfished()
		switch {
		case s.Reference.Target > 0:
			d.target = s.Reference.Target * d.unfished
		case len(targets) == len(draws):
			d.target = targets[i]
		default:
			point = equilibrium.AsFished(state, point.F)
			d.target = point.Biomass
		}
		d.limit = s.Reference.LimitShare() * d.unfished
		d.target = max(d.target, d.limit)
		p.starts[i] = d
	}
	return p, nil
}

// drawLuck makes sure of exp(σz − σ²/2) for a number of seasons. Each season
// has its own stream, so a longer horizon leaves the earlier years as they were.
func (p *Posterior) drawLuck(seasons int, sigma float64) {
	if sigma != p.sigma {
		p.luck, p.sigma = nil, sigma
	}
	for len(p.luck) < seasons {
		r, row := rng.New(p.seed, "recruitment", len(p.luck)), kernel.Vector(len(p.starts))
		for i := range row {
			row[i] = sigma * r.NormFloat64()
		}
		kernel.Exp(row, row, -sigma*sigma/2)
		p.luck = append(p.luck, row)
	}
}
