package assess

import (
	"math"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

// Report is everything that the model says under one parameter vector. It owns
// its memory and has no padding. Yearly slices run as in State.
type Report struct {
	Parameters []float64
	Parts
	TotalBiomass, ExploitableBiomass []float64
	Recruits, SpawningBiomass        []float64
	Exploitation                     []float64
	// RecruitWeight is the mean weight of one recruit.
	RecruitWeight float64
	// Selectivity has a curve for each block.
	Selectivity       [][]float64
	SurveySelectivity []float64

	Indices                 []IndexFit // in the order of the stock's
	CatchSizes, SurveySizes SizesFit
}

// IndexFit compares one index with the model.
type IndexFit struct {
	// Value is the series' term of the objective.
	Value float64
	// The index is predicted to be Q·biomass^Power.
	Q, Power float64
	// One for each point. A residual is ln(observed/predicted)/SD.
	Predicted, SD, Residuals []float64
}

// SizesFit compares the size samples from one source with the model.
type SizesFit struct {
	// Value is the source's term of the objective.
	Value float64
	// Sizes holds each bin's midpoint; the last is that of its first class.
	Sizes []float64
	// Shares by sample and bin.
	Observed, Predicted [][]float64
	// N is each sample's effective size, times the data weight.
	N []float64
}

// Report evaluates the model at p.
func (m *Model) Report(p []float64) *Report {
	parts, s := m.Evaluate(p, nil), &m.state
	r := &Report{
		Parameters: slices.Clone(p), Parts: parts,
		TotalBiomass: slices.Clone(s.TotalBiomass), ExploitableBiomass: slices.Clone(s.ExploitableBiomass),
		Recruits: slices.Clone(s.Recruits), SpawningBiomass: slices.Clone(s.SpawningBiomass), Exploitation: slices.Clone(s.Exploitation),
		RecruitWeight:     kernel.Dot(m.Entry, m.Weight),
		SurveySelectivity: slices.Clone(m.survey.values[:m.classes]),
		CatchSizes:        m.reportSizes(&m.catchSizes, m.Stock.CatchSizes.Bins),
		SurveySizes:       m.reportSizes(&m.surveySizes, m.Stock.SurveySizes.Bins),
	}
	for _, c := range m.blocks {
		r.Selectivity = append(r.Selectivity, slices.Clone(c.values[:m.classes]))
	}
	for _, index := range m.indices {
		fit := IndexFit{Value: index.value, Q: math.Exp(index.lnQ), Power: 1}
		if index.cpue && m.power > 0 {
			fit.Power = p[m.power]
		}
		for _, o := range index.points {
			fit.Predicted = append(fit.Predicted, math.Exp(index.lnQ+fit.Power*o.lnB))
			fit.SD, fit.Residuals = append(fit.SD, o.sd), append(fit.Residuals, o.z)
		}
		r.Indices = append(r.Indices, fit)
	}
	return r
}

func (m *Model) reportSizes(c *compositions, bins []int) SizesFit {
	fit := SizesFit{Value: c.value}
	for i, first := range bins[:c.bins] {
		last := first
		if i+1 < len(bins) {
			last = bins[i+1] - 1
		}
		fit.Sizes = append(fit.Sizes, (m.mids[first]+m.mids[last])/2)
	}
	for i := range c.samples {
		s := &c.samples[i]
		shares := slices.Clone(c.binned(s)[:c.bins])
		total := stats.Sum(shares)
		for j := range shares {
			shares[j] /= total
		}
		fit.Observed, fit.Predicted = append(fit.Observed, slices.Clone(s.shares[:c.bins])), append(fit.Predicted, shares)
		fit.N = append(fit.N, s.n)
	}
	return fit
}

// MeanSize returns a sample's observed and predicted mean size, and the
// standard error that its effective size implies.
func (f SizesFit) MeanSize(sample int) (observed, predicted, se float64) {
	variance := 0.0
	for i, size := range f.Sizes {
		observed += size * f.Observed[sample][i]
		predicted += size * f.Predicted[sample][i]
	}
	for i, size := range f.Sizes {
		variance += (size - predicted) * (size - predicted) * f.Predicted[sample][i]
	}
	return observed, predicted, math.Sqrt(variance / f.N[sample])
}

// FrancisFactor is the number by which the effective sizes should be multiplied
// for the residuals of mean size to have variance 1 (Francis 2011, method
// TA1.8). It is 1 when there are too few samples to tell.
func (f SizesFit) FrancisFactor() float64 {
	var residuals []float64
	for i := range f.N {
		observed, predicted, se := f.MeanSize(i)
		residuals = append(residuals, (observed-predicted)/se)
	}
	if factor := 1 / stats.Variance(residuals); len(residuals) >= 3 && stats.Finite(factor) {
		return factor
	}
	return 1
}
