package advice

import (
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/rng"
)

// foreseeGeneral forecasts each of the stock's Strands, in their order. Those of one index share
// its catchability, and each has the error that its own points had on average.
func (p *Posterior) foreseeGeneral(m *dynamics.Model, sc Scenario) []IndexForecast {
	s, seasons, watch := m.Stock, sc.Seasons(p.Stock), m.Watch()
	if watch.Strands == nil {
		return nil
	}
	forecasts := make([]IndexForecast, len(watch.Strands))
	for j, strand := range watch.Strands {
		forecasts[j] = IndexForecast{strand.Name, p.table(seasons)}
	}
	f := newGeneralFuture(m, sc, seasons, watch)
	p.each(sc, f, func(draw int) {
		for j, strand := range watch.Strands {
			i := slices.Index(s.Indices, strand.Index)
			lnQ := watch.Indices[i].Onward(rng.New(p.seed, "index", i, draw), s.LastYear+1, seasons)
			r, sd := rng.New(p.seed, "strand", j, draw), usualError(errorsOf(s, strand, watch.Indices[i]))
			for t := range seasons {
				forecasts[j].Logs[t][draw] = lnQ[t] + f.followed[j][t] + sd*r.NormFloat64()
			}
		}
	})
	return forecasts
}

// errorsOf returns those of a strand's points.
func errorsOf(s *general.Stock, strand general.Strand, index dynamics.IndexState) (sds []float64) {
	for i, point := range s.PointsOf(strand.Index.Name) {
		if strand.Takes(point) {
			sds = append(sds, index.PointSD[i])
		}
	}
	return sds
}
