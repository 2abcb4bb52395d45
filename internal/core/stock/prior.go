package stock

import "echino/internal/core/adaptive"

// Parameter names a quantity that has a prior.
type Parameter string

// The parameters. Those after Eps exist only under the option that needs them.
const (
	LnR0        Parameter = "lnR0"        // log of mean recruitment, in animals
	M           Parameter = "M"           // natural mortality, a year
	L50         Parameter = "L50"         // size at half selection by the fishery
	Slope       Parameter = "slope"       // slope of fishery selectivity, per unit of size
	Rho         Parameter = "rho"         // squared lag-one correlation of recruitment
	Eps         Parameter = "eps"         // each year's recruitment innovation
	SurveyL50   Parameter = "surveyL50"   // Options.SurveySelectivity
	SurveySlope Parameter = "surveySlope" // Options.SurveySelectivity
	Power       Parameter = "power"       // Options.CPUEPower
	Theta       Parameter = "theta"       // the Dirichlet-multinomial's precision per sample
	U0          Parameter = "U0"          // Options.FishedStart: the exploitation rate before the first year
)

// Parameters lists every Parameter that Stock.Priors may hold.
var Parameters = []Parameter{
	LnR0, M, L50, Slope, Rho, Eps, SurveyL50, SurveySlope, Power, Theta, U0, SigmaR, Steepness, SigmaM, SigmaQ, ExtraSD,
}

const (
	// Q begins the name of each index's Catchability, whose prior is in the Index.
	Q Parameter = "q"
	// NextEps is the innovation of the year after the landings, in a stock that is
	// SurveyedAhead or whose recruitment is carried on. It has the prior of Eps.
	NextEps Parameter = "nextEps"
)

// Uses reports whether the options give the model one of the Parameters.
func (o Options) Uses(name Parameter) bool {
	switch name {
	case SurveyL50, SurveySlope:
		return o.SurveySelectivity
	case Power:
		return o.CPUEPower || o.Has(adaptive.Hyperstability)
	case Theta:
		return o.WithDefaults().SizeLikelihood == DirichletMultinomial
	case SigmaR:
		return o.CarriesRecruitment()
	case Steepness:
		return o.Has(adaptive.StockRecruit)
	case SigmaM:
		return o.Has(adaptive.MortalityDrift)
	case SigmaQ:
		return o.Has(adaptive.CatchabilityDrift)
	case ExtraSD:
		return o.Has(adaptive.IndexError)
	case U0:
		return o.FishedStart
	}
	return true
}

// Catchabilities lists those that are fixed or have a prior.
func (s *Stock) Catchabilities() (names []Parameter) {
	for i, index := range s.Indices {
		if index.Absolute() {
			names = append(names, Catchability(i))
		}
	}
	return names
}

// Distribution is the family of a prior.
type Distribution string

// The families. All are cut at the prior's bounds.
const (
	Uniform   Distribution = "uniform"
	Normal    Distribution = "normal"    // mean Centre, SD Spread
	Lognormal Distribution = "lognormal" // median Centre, SD of the log Spread
	Cauchy    Distribution = "cauchy"    // median Centre, scale 0.675·Spread·Centre
	Fixed     Distribution = "fixed"     // not estimated: held at Prior.Value
)

// Distributions lists every Distribution.
var Distributions = []Distribution{Uniform, Normal, Lognormal, Cauchy, Fixed}

// Prior is what is believed about one parameter before the data are seen.
type Prior struct {
	Lower        float64      `json:"lower"`
	Upper        float64      `json:"upper"`
	Distribution Distribution `json:"distribution"`
	Centre       float64      `json:"centre,omitempty"`
	Spread       float64      `json:"spread,omitempty"`
	// Start is where the search for the mode begins. It may be nil. What it
	// points to is never changed, so copies of a Prior may share it.
	Start *float64 `json:"start,omitempty"`
}

// Value is the start if there is one, else the centre, else the middle of the bounds.
func (p Prior) Value() float64 {
	switch {
	case p.Start != nil:
		return *p.Start
	case p.Distribution == Uniform:
		return (p.Lower + p.Upper) / 2
	}
	return p.Centre
}

// Prior returns the prior on a parameter, and whether the user gave it. The
// defaults for selectivity scale with the size range, so that a change of size
// unit changes no result.
func (s *Stock) Prior(name Parameter) (prior Prior, given bool) {
	if i, ok := name.Index(); ok {
		return s.Indices[i].Catchability, s.Indices[i].Absolute()
	}
	if name == NextEps {
		name = Eps
	}
	if p, ok := s.Priors[name]; ok {
		return p, true
	}
	if p, ok := s.adaptivePrior(name); ok {
		return p, false
	}
	low, span := s.Classes.Edge(0), s.Classes.Width*float64(s.Classes.Count)
	switch name {
	case LnR0:
		prior = Prior{Lower: 5, Upper: 50, Distribution: Uniform}
	case M:
		prior = Prior{Lower: 0.01, Upper: 1.5, Distribution: Lognormal, Centre: 0.15, Spread: 0.3}
	case L50, SurveyL50:
		prior = Prior{Lower: low, Upper: low + span, Distribution: Uniform}
	case Slope, SurveySlope:
		prior = Prior{Lower: 0.1 / span, Upper: 300 / span, Distribution: Lognormal, Centre: 15 / span, Spread: 0.7}
	case Rho:
		prior = Prior{Lower: 1e-5, Upper: 0.99, Distribution: Uniform}
	case Eps:
		prior = Prior{Lower: -2.3, Upper: 2.3, Distribution: Normal, Spread: 0.4}
	case Power:
		prior = Prior{Lower: 0.01, Upper: 3, Distribution: Lognormal, Centre: 1, Spread: 0.5}
	case Theta:
		prior = Prior{Lower: 1e-3, Upper: 1e4, Distribution: Lognormal, Centre: 1, Spread: 1.8}
	case U0:
		prior = Prior{Lower: 0, Upper: 0.7, Distribution: Uniform}
	}
	return prior, false
}

// SetPrior gives a parameter its prior.
func (s *Stock) SetPrior(name Parameter, p Prior) {
	if i, ok := name.Index(); ok {
		s.Indices[i].Catchability = p
		return
	}
	if s.Priors == nil {
		s.Priors = map[Parameter]Prior{}
	}
	s.Priors[name] = p
}
