package stock

import (
	"cmp"

	"echino/internal/core/adaptive"
)

// Options choose between forms of the model. The zero value is the default model.
type Options struct {
	// Choice says which parts of the adaptive model are on. Stock.Model serves a stock of either kind.
	adaptive.Choice

	Exploitation    Exploitation    `json:"exploitation,omitempty"`
	IndexLikelihood IndexLikelihood `json:"indexLikelihood,omitempty"`
	SizeLikelihood  SizeLikelihood  `json:"sizeLikelihood,omitempty"`

	// Each year adds PenaltyWeight·max(0, U − MaxExploitation)² to the
	// objective. The defaults are 1000 and 0.7.
	MaxExploitation float64 `json:"maxExploitation,omitempty"`
	PenaltyWeight   float64 `json:"penaltyWeight,omitempty"`

	// SelectivityBlocks lists the years in which a new fishery selectivity starts.
	SelectivityBlocks []int `json:"selectivityBlocks,omitempty"`
	// SurveySelectivity estimates a logistic selectivity shared by the surveys.
	SurveySelectivity bool `json:"surveySelectivity,omitempty"`
	// CPUEPower makes CPUE proportional to an estimated power of biomass.
	CPUEPower bool `json:"cpuePower,omitempty"`
	// Francis reweights the size data by method TA1.8 of Francis (2011).
	Francis bool `json:"francis,omitempty"`
	// FishedStart starts the stock at its equilibrium under the exploitation rate U0.
	FishedStart bool `json:"fishedStart,omitempty"`
}

// Exploitation is the rule by which landings leave the stock.
type Exploitation string

// The exploitation rules; docs/model.md defines them.
const (
	Balanced Exploitation = "balanced"
	Legal    Exploitation = "legal"
	Total    Exploitation = "total"
)

// IndexLikelihood is the distribution of an index's log residuals.
type IndexLikelihood string

// The index likelihoods.
const (
	FatTail     IndexLikelihood = "fat-tail"
	NormalIndex IndexLikelihood = "normal"
	StudentT    IndexLikelihood = "t"
)

// SizeLikelihood is the distribution of a size composition.
type SizeLikelihood string

// The size likelihoods.
const (
	Robust               SizeLikelihood = "robust"
	Multinomial          SizeLikelihood = "multinomial"
	DirichletMultinomial SizeLikelihood = "dirichlet-multinomial"
)

// The values of each option, the default first.
var (
	Exploitations    = []Exploitation{Balanced, Legal, Total}
	IndexLikelihoods = []IndexLikelihood{FatTail, NormalIndex, StudentT}
	SizeLikelihoods  = []SizeLikelihood{Robust, Multinomial, DirichletMultinomial}
)

// WithDefaults returns o with every zero value spelled out.
func (o Options) WithDefaults() Options {
	o.Exploitation = cmp.Or(o.Exploitation, Balanced)
	if o.FiltersIndices() {
		o.IndexLikelihood = cmp.Or(o.IndexLikelihood, NormalIndex)
	}
	if o.Has(adaptive.SizeWeight) {
		o.SizeLikelihood = cmp.Or(o.SizeLikelihood, DirichletMultinomial)
	}
	o.IndexLikelihood = cmp.Or(o.IndexLikelihood, FatTail)
	o.SizeLikelihood = cmp.Or(o.SizeLikelihood, Robust)
	o.MaxExploitation = cmp.Or(o.MaxExploitation, 0.7)
	o.PenaltyWeight = cmp.Or(o.PenaltyWeight, 1000)
	return o
}

// WithReportPreset returns a copy of s with the settings that come closest to
// the Maine report's tables: the legal rule, and the prior on M centred on 0.15.
func (s *Stock) WithReportPreset() *Stock {
	c := s.Clone()
	c.Options.Exploitation = Legal
	m, _ := c.Prior(M)
	m.Centre = 0.15
	c.SetPrior(M, m)
	return c
}
