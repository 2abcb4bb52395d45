package diagnose

import (
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/general/estimate"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// generalSurface is the surface of a general stock.
type generalSurface struct {
	s *stock.Stock
	m *dynamics.Model
}

func (g generalSurface) objective(p []float64) float64 { return g.m.Evaluate(p, nil) }

func (g generalSurface) compare(p []float64) comparison { return compareGeneral(g.s, g.m.Report(p)) }

func (g generalSurface) descend(start []float64, held ...int) posterior.Mode {
	return estimate.Descend(g.m, start, held...)
}

// scatter moves each parameter as for a classic stock, but bounds here are often far wider than
// any likely value. So a logarithm has an SD of at most jitterSD, and any other parameter
// one of at most 10%. A start that gives no finite objective is drawn again, nearer the mode.
func (g generalSurface) scatter(mode []float64, r *rand.Rand) []float64 {
	start, spreads := slices.Clone(mode), estimate.Spreads(g.m)
	for sd := jitterSD; sd > jitterSD/100; sd /= 2 {
		for i, p := range g.m.Parameters {
			if slices.Contains(spreads, i) { // a descent would not bring it back
				continue
			}
			step := sd * r.NormFloat64()
			most := math.Abs(step)
			if !p.Kind.Logarithm() {
				most *= 0.1 / jitterSD * max(math.Abs(mode[i]), (p.Upper-p.Lower)/1e4)
			}
			start[i] = min(max(nudge(mode[i], p.Lower, p.Upper, step), mode[i]-most), mode[i]+most)
		}
		if stats.Finite(g.objective(start)) {
			break
		}
	}
	return start
}

func (g generalSurface) summarise(p []float64) End {
	state := g.m.Run(p)
	return End{
		M:            state.End.M,
		TotalBiomass: ifFinite(state.Total[len(state.Total)-1]),
		Outcome:      outcomeOf(state, g.m.Future(state.End).Official()),
	}
}

func outcomeOf(state *dynamics.State, rule dynamics.Reference) Outcome {
	return Outcome{ifFinite(state.Mature[len(state.Mature)-1]), ifFinite(rule.OFL.Total)}
}

// carried returns a model's parameter vector with the values of a fit to a kindred stock.
// What that fit did not estimate is at its starting value.
func carried(from *fit.GeneralEstimate, to *dynamics.Model) []float64 {
	p := to.Start()
	for i, parameter := range to.Parameters {
		j := slices.Index(from.Keys, parameter.Key)
		if j >= 0 {
			p[i] = from.Parameters[j]
		}
	}
	return p
}

// parameter returns one that a valid stock has.
func parameter(s *general.Stock, key general.Key) general.Parameter {
	all := s.AllParameters()
	return all[slices.IndexFunc(all, func(p general.Parameter) bool { return p.Key == key })]
}

// assumed reports whether a parameter is fixed, or has a prior that is more than its bounds.
func assumed(p general.Parameter) bool { return !p.Estimated() || p.HasPrior() }
