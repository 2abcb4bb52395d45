package diagnose

import (
	"math"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// Source names a yearly series of data: an index, a catch, or a statistic of the size samples.
type Source struct {
	Name string `json:"name"`
	// Unit is empty for an index.
	Unit string `json:"unit,omitempty"`
	// Catch says that it is a general stock's series of catches.
	Catch bool `json:"catch,omitempty"`
}

// comparison sets a stock's data beside what the model predicts under one parameter
// vector. It is all that the checks need to know of either, for both kinds of stock.
type comparison struct {
	series []measured
	sizes  []sampled
	// data are the objective's terms by source, and assumed are the rest.
	data, assumed []term
}

// term is a part of the objective.
type term struct {
	name  string
	value float64
}

// The names of the terms of the yearly deviations.
const (
	recruitmentPrior = "recruitment prior"
	mortalityPrior   = "drift of M"
)

func comparisonOf(f *fit.Result) comparison {
	if f.Mode.General != nil {
		return compareGeneral(f.Stock, f.Mode.General.Report)
	}
	return compareClassic(f.Stock, f.Mode.Report)
}

// measured is an index or a series of catches, in order of year, with its fit.
type measured struct {
	Source
	// key is the same in a peel, where the name may be shorter.
	key   string
	years []int
	// A residual is ln(observed/predicted)/sd.
	observed, predicted, sd, residuals []float64
	// rescaled says that the model fits its catchability to these very points.
	rescaled bool
	// filtered says that its catchability drifts, so each point is predicted from those before it.
	filtered   bool
	likelihood stock.IndexLikelihood
}

// sampled is the size data from one source, in order of year, with its fit.
type sampled struct {
	// name is such as "catch sizes", and from such as "the catch". The key is as a measured's.
	name, from, unit, key string
	years                 []int
	// edges holds the lower edge of each bin.
	edges []float64
	fit   model.SizesFit
	// joined is the fit as part of the tables that it is joined to, whose shares sum to 1
	// only together. For one that stands alone it is the same.
	joined model.SizesFit
}

func (z sampled) meanSize() Source { return Source{Name: "mean size in " + z.from, Unit: z.unit} }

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

// hasData reports whether a stock has anything to fit besides its catches.
func hasData(s *stock.Stock) bool {
	if s.General != nil {
		return len(fittedIndices(s.General)) > 0 || hasSizes(s.General)
	}
	return s.Observed()
}

func hasIndex(s *stock.Stock) bool { return slices.ContainsFunc(s.Indices, stock.Index.Informative) }
