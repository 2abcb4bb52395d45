package advice

import (
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// IndexForecast is what one index will show, observation error included.
type IndexForecast struct {
	Index string
	// Logs holds the log of the index, by year from the first after the data, and by
	// draw. The years of a draw are one future.
	Logs [][]float64
}

// Foresee forecasts every index that has a point, for each of the later seasons, under
// their landings and size limits. All else is the DefaultScenario, and the futures are
// those that Project counts its risks from.
func (p *Posterior) Foresee(later []stock.Season) ([]IndexForecast, error) {
	sc := DefaultScenario(p.Stock)
	sc.Horizon = p.Stock.LastYear() + 1 + len(later)
	sc.Landings, sc.Limits = nil, stock.Limits{}
	var limits []stock.Limits
	for _, season := range later {
		sc.Landings = append(sc.Landings, season.Landings)
		limits = append(limits, season.Limits)
	}
	if err := sc.Validate(p.Stock); err != nil {
		return nil, err
	}
	return p.foresee(sc, limits), nil
}

// foreseeClassic gives each later point the error that the index's points had on average.
func (p *Posterior) foreseeClassic(m *model.Model, draws [][]float64, sc Scenario, limits []stock.Limits) []IndexForecast {
	s, seasons := p.Stock, len(limits)
	forecasts := make([]IndexForecast, len(s.Indices))
	for i, index := range s.Indices {
		forecasts[i] = IndexForecast{index.Name, p.table(seasons)}
	}
	f := newFuture(m, sc, &p.starts[0], limits)
	p.each(sc, f, func(draw int) {
		for i, index := range m.Indices(draws[draw]) {
			if len(index.Years) == 0 {
				forecasts[i].Logs = nil
				continue
			}
			r := rng.New(p.seed, "index", i, draw)
			lnQ := index.Onward(r, s.LastYear()+1, seasons)
			sd := usualError(index.ErrorSD)
			for t := range seasons {
				forecasts[i].Logs[t][draw] = lnQ[t] + index.Power*f.followed[i][t] + sd*indexError(r, s)
			}
		}
	})
	return slices.DeleteFunc(forecasts, func(f IndexForecast) bool { return f.Logs == nil })
}

// indexError draws one in units of its SD. The fat tail has no distribution of its own,
// so it takes the normal.
func indexError(r *rand.Rand, s *stock.Stock) float64 {
	z := r.NormFloat64()
	if s.Options.IndexLikelihood != stock.StudentT {
		return z
	}
	chiSquare := 2 * (r.ExpFloat64() + r.ExpFloat64()) // with the t's 4 degrees of freedom
	return z / math.Sqrt(chiSquare/4)
}

// usualError is the root mean square of some points' errors.
func usualError(sds []float64) float64 {
	return math.Sqrt(stats.Mean(engine.Of(sds...).Square().Values()))
}
