package advice

import (
	"errors"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/model"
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
	// Limits are those of a general stock, at its mode.
	Limits *CatchLimits
	// Calm has the processes that the fit carries on go as expected, with no luck.
	Calm bool
}

// MaxDraws is the most draws that are projected; more are thinned.
const MaxDraws = 8000

// Posterior projects a Sample. It holds working memory, so each goroutine needs its own.
type Posterior struct {
	Stock  *stock.Stock
	limits *CatchLimits
	// newFuture prepares to project a scenario.
	newFuture func(Scenario) *future
	// foresee is Foresee, given the scenario and each season's size limits.
	foresee func(Scenario, []stock.Limits) []IndexForecast
	seed    uint64
	starts  []start
	noise   noise
	// calm has every future go as expected, with no luck of either kind.
	calm bool
}

// start is one draw at the start of the first year after the data.
type start struct {
	numbers, selectivity, surveySelectivity, survival []float64
	spawning                                          []float64 // the years whose recruits are still to come
	curve                                             Curve
	// Total biomass: now, at the start of the trend, and with no fishing.
	biomass, earlier, unfished float64
	// The total biomass to aim for, and that to stay above.
	target, limit float64
	// Recruitment: R0, the recent mean, and that of years T and T+1.
	average, recent, last, present float64
	// Under the adaptive model: where its processes stand, the unfished spawning biomass,
	// and as shares of that, the spawners whose recruits are still to come.
	carried          adaptive.Last
	unfishedSpawning float64
	parents          []float64

	general *generalStart
}

// meanRecruits is that of any outlook but Ricker. The Fitted one's is before its curve.
func (d *start) meanRecruits(outlook Recruitment) float64 {
	switch outlook {
	case Average, Fitted:
		return d.average
	case Poor:
		return d.recent / 2
	}
	return d.recent
}

// NewPosterior runs the model to the end of the data under each draw.
func NewPosterior(sample Sample) (*Posterior, error) {
	p := &Posterior{Stock: sample.Stock, limits: sample.Limits, seed: sample.Seed, calm: sample.Calm}
	if sample.Stock.General != nil {
		return p, p.startGeneral(stats.Thin(sample.Draws, MaxGeneralDraws))
	}
	return p, p.startClassic(stats.Thin(sample.Draws, MaxDraws), stats.Thin(sample.Targets, MaxDraws))
}

var errOtherDraws = errors.New("the draws do not belong to this stock")

// belong reports whether there are draws, each with a number of parameters.
func belong(draws [][]float64, parameters int) bool {
	return len(draws) > 0 && !slices.ContainsFunc(draws, func(p []float64) bool { return len(p) != parameters })
}

func (p *Posterior) startClassic(draws [][]float64, targets []float64) error {
	m, err := model.New(p.Stock)
	if err != nil {
		return err
	}
	if !belong(draws, len(m.Parameters)) {
		return errOtherDraws
	}
	p.starts = make([]start, len(draws))
	p.newFuture = func(sc Scenario) *future { return newFuture(m, sc, &p.starts[0], nil) }
	p.foresee = func(sc Scenario, limits []stock.Limits) []IndexForecast {
		return p.foreseeClassic(m, draws, sc, limits)
	}
	reference := m.Stock.Reference
	yields, point := NewYieldCurve(m, AsFished), Point{}
	memory := store{draws: len(draws)}
	for i, draw := range draws {
		state := m.Run(draw)
		d := newStart(m.Stock, state, &memory)
		switch {
		case reference.Target > 0:
			d.target = reference.Target * d.unfished
		case len(targets) == len(draws):
			d.target = targets[i]
		default:
			point = yields.F01(state, point.F)
			d.target = point.Biomass
		}
		d.limit = reference.LimitShare() * d.unfished
		d.target = max(d.target, d.limit)
		p.starts[i] = d
	}
	return nil
}

func newStart(s *stock.Stock, state *model.State, memory *store) start {
	now := len(s.Seasons)
	d := start{
		numbers:     memory.keep(state.Numbers[now]),
		selectivity: memory.keep(state.Selectivity),
		survival:    memory.keep(state.Survival),
		biomass:     state.TotalBiomass[now],
		earlier:     state.TotalBiomass[now-trendYears(s)],
		unfished:    state.UnfishedBiomass,
		average:     state.R0,
		recent:      stats.Mean(state.Recruits[max(0, now-5):now]),
		last:        state.Recruits[now-1],
		present:     state.Recruits[now],
		carried:     state.Last,
	}
	if s.Options.SurveySelectivity {
		d.surveySelectivity = memory.keep(state.SurveySelectivity)
	}
	if s.Options.CarriesRecruitment() {
		d.unfishedSpawning = state.UnfishedSpawning
		d.parents = memory.keep(state.Parents[now+1:])
	}
	if HasCurve(s) {
		d.curve = FitCurve(s, state.SpawningBiomass, state.Recruits)
		d.spawning = memory.keep(state.SpawningBiomass[now+1-s.Lag():])
	}
	return d
}

// store keeps the draws' vectors in a few large blocks. As thousands of small ones
// they double a browser worker's peak memory.
type store struct {
	draws int
	free  []float64
}

func (s *store) keep(values []float64) []float64 {
	n := len(values)
	if len(s.free) < n {
		s.free = make([]float64, n*s.draws)
	}
	kept := s.free[:n:n]
	s.free = s.free[n:]
	copy(kept, values)
	return kept
}
