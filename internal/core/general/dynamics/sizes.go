package dynamics

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/stats"
)

// sizesTerm compares a series of size compositions with the model.
type sizesTerm struct {
	value Vector
	// bins counts those of all its tables.
	bins int
	// The shares have a row for each sample, and n a number.
	observed, predicted, n Vector
}

func (m *Model) compareSizes(series general.SizeSeries, h *history) sizesTerm {
	var expected []Vector
	var observed, n []float64
	for row := range series.Tables[0].Samples {
		size := 0.0
		for _, table := range series.Tables {
			sample := table.Samples[row]
			expected = append(expected, m.sampled(table, sample, h))
			weight := sample.N / m.gmacs.sampleTotal(stats.Sum(sample.Counts))
			for _, count := range sample.Counts {
				observed = append(observed, count*weight)
			}
			size += sample.N
		}
		n = append(n, size*series.Precision)
	}
	term := sizesTerm{bins: len(observed) / len(n), n: engine.Of(n...)}
	term.observed = term.shares(engine.Of(observed...))
	term.predicted = term.shares(engine.Join(expected...))
	switch {
	case m.Stock.Has(adaptive.SizeWeight) && series.Weight > 0:
		theta := m.values.base(general.Key{Kind: general.Theta, Of: series.Name})
		term.value = adaptive.DirichletMultinomial(term.observed, term.predicted, term.n, theta)
		term.value = term.value.Scale(adaptive.SizeDiscount(len(n)))
		term.n = adaptive.EffectiveN(term.n, theta)
	case series.Likelihood == general.Robust:
		term.value = term.robust()
	default:
		term.value = term.multinomial()
	}
	return term
}

// sampled returns the numbers in each bin that a sample is drawn from: N·S·K, and for a
// catch that times φ·A(Z*).
func (m *Model) sampled(table general.SizeTable, s general.Sample, h *history) Vector {
	t, j, f := m.place(s.Year), s.Season-1, m.Stock.FleetIndex(s.Fleet)
	numbers := m.sumOver(s.Group, func(g int) Vector {
		sex, numbers := m.groups[g].Sex.Index(), h.starts[t][j][g]
		if table.OfCatch {
			numbers = numbers.Times(m.deathsSeen(h.deaths[t][j], g).exposed())
			one, fished := haulOf(h.hauls[t][j], f)
			if fished {
				numbers = numbers.Times(m.gmacs.sampledF(one.f[sex]))
			}
		}
		return numbers.Times(h.gears[f][sex][t].sampled(s.Part))
	})
	if table.CatchabilityOf != "" {
		numbers = numbers.Times(m.catchability(table.CatchabilityOf))
	}
	bins := make([]int, numbers.Len())
	for k := range bins {
		bins[k] = min(k, len(s.Counts)-1)
	}
	return numbers.Pool(bins, len(s.Counts))
}

// shares scales each row of a table to sum to 1.
func (t sizesTerm) shares(table Vector) Vector {
	totals := table.Dots(engine.Repeat(1, t.bins)).Shift(seed)
	return table.Times(t.byBin(engine.Of(1).Over(totals)))
}

// byBin repeats each sample's number for each of its bins.
func (t sizesTerm) byBin(bySample Vector) Vector { return bySample.Outer(engine.Repeat(1, t.bins)) }

// shareFloor is added to shares, so that an animal where none is expected is not impossible.
const shareFloor = 1e-8

// multinomial is −ln Γ(n) + Σ ln Γ(n·o) − Σ n·o·ln p, over the bins that have animals.
func (t sizesTerm) multinomial() Vector {
	counts := t.byBin(t.n).Times(t.observed)
	seen := adaptive.Seen(counts)
	counts = counts.Pick(seen)
	arrangements := counts.LnGamma().Sum().Minus(t.n.Pick(adaptive.Seen(t.n)).LnGamma().Sum())
	return arrangements.Minus(counts.Dot(t.predicted.Pick(seen).Shift(shareFloor).Log()))
}

// robust is the likelihood of Fournier et al. (1990). With v = o·(1 − o) + 0.1/K, it is
//
//	Σ ½·ln(v/n) − ln(exp(−n·(p − o)²/(2v)) + 0.01)
func (t sizesTerm) robust() Vector {
	floored := func(shares Vector) Vector {
		return shares.Shift(shareFloor).Scale(1 / (1 + shareFloor*float64(t.bins)))
	}
	observed := floored(t.observed)
	precision := t.byBin(t.n).Over(observed.Times(observed.Complement()).Shift(0.1 / float64(t.bins)))
	bell := floored(t.predicted).Minus(observed).Square().Times(precision.Scale(-0.5)).Exp()
	return precision.Pick(adaptive.Seen(precision)).Log().Sum().Scale(-0.5).Minus(bell.Shift(0.01).Log().Sum())
}
