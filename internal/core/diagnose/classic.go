package diagnose

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
)

// classicSurface is the surface of a classic stock.
type classicSurface struct{ m *model.Model }

func (c classicSurface) objective(p []float64) float64 { return c.m.Evaluate(p, nil) }

func (c classicSurface) compare(p []float64) comparison {
	return compareClassic(c.m.Stock, c.m.Report(p))
}

func (c classicSurface) descend(start []float64, held ...int) posterior.Mode {
	return posterior.Descend(c.m, start, held...)
}

func (c classicSurface) scatter(mode []float64, r *rand.Rand) []float64 {
	start, spreads := slices.Clone(mode), posterior.Spreads(c.m)
	for i, p := range c.m.Parameters {
		switch {
		case p.Fixed() || slices.Contains(spreads, i): // a search leaves these where they start
		case c.m.Standard(p.Kind): // its bounds are far beyond any likely value
			start[i] += jitterSD * r.NormFloat64()
		default:
			start[i] = nudge(start[i], p.Prior.Lower, p.Prior.Upper, jitterSD*r.NormFloat64())
		}
	}
	return posterior.Rescale(c.m, start, 0.1+0.9*r.Float64())
}

func (c classicSurface) summarise(p []float64) End {
	return End{M: p[model.M], TotalBiomass: ifFinite(c.m.Run(p).TotalBiomass[len(c.m.Stock.Seasons)])}
}

func indexName(index stock.Index) string {
	name := index.Label()
	if name != string(stock.CPUE) {
		return name
	}
	return "CPUE"
}

func indexKey(place int) string { return fmt.Sprint("index ", place) }

func compareClassic(s *stock.Stock, r *model.Report) (c comparison) {
	for i, index := range s.Indices {
		if !index.Informative() {
			continue
		}
		f := r.Indices[i]
		series := measured{
			Source:     Source{Name: indexName(index)},
			key:        indexKey(i),
			predicted:  f.Predicted,
			sd:         f.SD,
			residuals:  f.Residuals,
			rescaled:   !index.Absolute(),
			likelihood: s.Options.WithDefaults().IndexLikelihood,
			filtered:   s.Options.Has(adaptive.CatchabilityDrift),
		}
		for _, p := range index.Points {
			series.years = append(series.years, p.Year)
			series.observed = append(series.observed, p.Value)
		}
		c.series = append(c.series, series)
		c.data = append(c.data, term{series.Name, f.Value})
	}
	c.addSizes(s, "catch", s.CatchSizes, r.CatchSizes, r.Theta)
	c.addSizes(s, "survey", s.SurveySizes, r.SurveySizes, r.Theta)
	c.assumed = []term{{recruitmentPrior, r.RecruitmentPrior}}
	if s.Options.Has(adaptive.MortalityDrift) {
		c.assumed = append(c.assumed, term{mortalityPrior, r.MortalityPrior})
	}
	others := r.Priors - r.RecruitmentPrior - r.MortalityPrior
	c.assumed = append(c.assumed, term{"other priors", others}, term{"exploitation limit", r.Penalty})
	return c
}

// addSizes adds a classic stock's samples from one source. Their N allows for the extra
// scatter of the Dirichlet-multinomial, which divides it by (N + θN)/(1 + θN).
func (c *comparison) addSizes(s *stock.Stock, from string, sizes stock.Sizes, f model.SizesFit, theta float64) {
	if len(sizes.Samples) == 0 {
		return
	}
	if s.Options.Uses(stock.Theta) {
		f.N = slices.Clone(f.N)
		for j, n := range f.N {
			f.N[j] = (1 + theta*n) / (1 + theta)
		}
	}
	z := sampled{name: from + " sizes", from: "the " + from, unit: s.SizeUnit, key: from, fit: f, joined: f}
	for _, sample := range sizes.Samples {
		z.years = append(z.years, sample.Year)
	}
	for _, class := range sizes.Bins {
		z.edges = append(z.edges, s.Classes.Edge(class))
	}
	c.sizes = append(c.sizes, z)
	c.data = append(c.data, term{z.name, f.Value})
}
