package diagnose

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// Source names a yearly series of data: an index, or a statistic of the size samples.
type Source struct {
	Name string `json:"name"`
	// Unit is empty for an index.
	Unit string `json:"unit,omitempty"`
}

func indexName(index stock.Index) string {
	if name := cmp.Or(index.Name, string(index.Kind)); name != string(stock.CPUE) {
		return name
	}
	return "CPUE"
}

// sampled is the size data from the catch or from the survey, with its fit.
type sampled struct {
	stock.Sizes
	from string // "catch" or "survey"
	fit  model.SizesFit
}

// sampledOf returns a stock's two kinds of size data. Their fit's N allows for
// the extra scatter of the Dirichlet-multinomial, which divides it by
// (N + θN)/(1 + θN).
func sampledOf(s *stock.Stock, r *model.Report) []sampled {
	all := []sampled{{s.CatchSizes, "catch", r.CatchSizes}, {s.SurveySizes, "survey", r.SurveySizes}}
	if s.Options.SizeLikelihood == stock.DirichletMultinomial {
		theta := r.Theta
		for i := range all {
			n := slices.Clone(all[i].fit.N)
			for j := range n {
				n[j] = (1 + theta*n[j]) / (1 + theta)
			}
			all[i].fit.N = n
		}
	}
	return all
}

func (z sampled) meanSize(s *stock.Stock) Source {
	return Source{"mean size in the " + z.from, s.SizeUnit}
}

// moments returns the mean and SD of a score for each bin, under the bins' shares.
func moments(scores, shares []float64) (mean, sd float64) {
	for i, score := range scores {
		mean += score * shares[i]
	}
	for i, score := range scores {
		sd += (score - mean) * (score - mean) * shares[i]
	}
	return mean, math.Sqrt(sd)
}

// hasData reports whether a stock has anything to fit besides its landings.
func hasData(s *stock.Stock) bool {
	return len(s.CatchSizes.Samples)+len(s.SurveySizes.Samples) > 0 || hasIndex(s)
}

func hasIndex(s *stock.Stock) bool { return slices.ContainsFunc(s.Indices, informative) }

// informative reports whether an index says anything. Unless its catchability is
// given, the first point only sets that.
func informative(index stock.Index) bool {
	return len(index.Points) > 1 || len(index.Points) == 1 && index.Absolute()
}
