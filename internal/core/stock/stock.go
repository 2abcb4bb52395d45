// Package stock holds everything that defines an assessment: a stock's
// biology, its data, the priors and the choice of model.
//
// The JSON keys are part of the project and link formats. Add to them; never
// rename or remove one.
package stock

import (
	"maps"
	"slices"

	"echino/internal/core/general"
)

// Stock is one population and its fishery. Sizes are in SizeUnit, and weights
// and landings in WeightUnit.
type Stock struct {
	Name       string  `json:"name"`
	SizeUnit   string  `json:"sizeUnit"`   // "mm", "cm" or "in"
	WeightUnit string  `json:"weightUnit"` // "t", "kg" or "lb"
	Classes    Classes `json:"classes"`

	// One animal of size L weighs WeightA·L^WeightB.
	WeightA float64 `json:"weightA"`
	WeightB float64 `json:"weightB"`
	// The sizes at which 50% and 95% are mature. Both zero: all are mature.
	Maturity50 float64 `json:"maturity50,omitempty"`
	Maturity95 float64 `json:"maturity95,omitempty"`
	// RecruitLag is the number of years from spawning to recruitment.
	RecruitLag int    `json:"recruitLag"`
	Growth     Growth `json:"growth"`

	FirstYear   int      `json:"firstYear"`
	Seasons     []Season `json:"seasons"` // one a year from FirstYear, with no gaps
	Indices     []Index  `json:"indices,omitempty"`
	CatchSizes  Sizes    `json:"catchSizes,omitzero"`
	SurveySizes Sizes    `json:"surveySizes,omitzero"`

	// Priors holds the priors that the user gave. Stock.Prior supplies the rest.
	Priors  map[Parameter]Prior `json:"priors,omitempty"`
	Options Options             `json:"options,omitzero"`
	Outlook Outlook             `json:"outlook,omitzero"`
	// Reference is what the stock's size is judged against.
	Reference Reference `json:"reference,omitzero"`

	// General is set for a stock with several fleets, sexes or seasons. Beside it
	// stand only the name, the units, FirstYear, the Outlook and the Notes.
	General *general.Stock `json:"general,omitempty"`

	// Notes are what the reader assumed or changed. They are shown with every fit.
	Notes []string `json:"notes,omitempty"`
}

// Classes are equal size classes. The last is a plus group.
type Classes struct {
	First float64 `json:"first"` // the first midpoint
	Width float64 `json:"width"`
	Count int     `json:"count"`
}

// Mid is the midpoint of class k, counted from 0.
func (c Classes) Mid(k int) float64 { return c.First + float64(k)*c.Width }

// Edge is the lower edge of class k.
func (c Classes) Edge(k int) float64 { return c.Mid(k) - c.Width/2 }

// Growth is a transition matrix (row = from) or, when Matrix is nil, the von
// Bertalanffy parameters and errors from which one is built.
type Growth struct {
	Matrix      [][]float64 `json:"matrix,omitempty"`
	Linf        float64     `json:"linf,omitempty"`
	LinfSE      float64     `json:"linfSe,omitempty"`
	K           float64     `json:"k,omitempty"`
	KSE         float64     `json:"kSe,omitempty"`
	Correlation float64     `json:"correlation,omitempty"`
	// CV is the spread of L∞ or K between animals, for whichever has no standard error.
	CV float64 `json:"cv,omitempty"`
}

// Season is one year of the fishery. Zero landings are a closed year.
type Season struct {
	Landings float64 `json:"landings"`
	Limits
}

// Limits are the size limits in force. A size of zero is no limit.
type Limits struct {
	MinSize float64 `json:"minSize,omitempty"`
	MaxSize float64 `json:"maxSize,omitempty"`
	// Tolerance is the share of animals outside the limits that is kept.
	Tolerance float64 `json:"tolerance,omitempty"`
}

// Sizes are yearly size compositions on common bins.
type Sizes struct {
	// Bins holds the first model class of each bin, in rising order. A bin runs
	// up to the next one, and the last takes every larger class. Classes below
	// the first bin are outside the data.
	Bins []int `json:"bins"`
	// Weight multiplies every effective sample size. Zero means 1.
	Weight  float64      `json:"weight,omitempty"`
	Samples []SizeSample `json:"samples"` // in order of year
}

// SizeSample is one year's counts, one for each bin.
type SizeSample struct {
	Year       int       `json:"year"`
	EffectiveN float64   `json:"effectiveN"`
	Counts     []float64 `json:"counts"`
}

// Outlook is the scenario that projections start from. Zero values take the
// defaults of advice.DefaultScenario.
type Outlook struct {
	Landings float64 `json:"landings,omitempty"`
	MinSize  float64 `json:"minSize,omitempty"`
	MaxSize  float64 `json:"maxSize,omitempty"`
	Horizon  int     `json:"horizon,omitempty"`
	Sigma    float64 `json:"sigma,omitempty"` // SD of future log recruitment
}

// LastYear is the last year with landings.
func (s *Stock) LastYear() int {
	if s.General != nil {
		return s.General.LastYear
	}
	return s.FirstYear + len(s.Seasons) - 1
}

// ClassCount is the number of size classes, in a stock of either kind.
func (s *Stock) ClassCount() int {
	if s.General != nil {
		return s.General.Classes()
	}
	return s.Classes.Count
}

// Version is the oldest version of a stock's JSON that holds this one. An earlier release
// would pass over the later keys and fit another model, so a file or link that holds the
// stock needs a version that such a release refuses.
func (s *Stock) Version() int {
	switch {
	case s.Model().Any(), slices.ContainsFunc(slices.Collect(maps.Keys(s.Priors)), Parameter.Adaptive):
		return 3
	case s.General != nil, s.Options.FishedStart, s.Growth.CV != 0, s.SurveyedAhead(),
		slices.ContainsFunc(s.Indices, func(x Index) bool { return x.Numbers != "" || x.Absolute() }):
		return 2
	}
	return 1
}

// LastSeason is that of the last year. A general stock has none until it is fitted.
func (s *Stock) LastSeason() Season {
	if len(s.Seasons) == 0 {
		return Season{}
	}
	return s.Seasons[len(s.Seasons)-1]
}

// Clone returns a copy that shares no memory with s.
func (s *Stock) Clone() *Stock {
	c := *s
	c.Growth.Matrix = slices.Clone(s.Growth.Matrix)
	for i, row := range c.Growth.Matrix {
		c.Growth.Matrix[i] = slices.Clone(row)
	}
	c.Seasons = slices.Clone(s.Seasons)
	c.Indices = slices.Clone(s.Indices)
	for i := range c.Indices {
		c.Indices[i].Points = slices.Clone(c.Indices[i].Points)
	}
	c.CatchSizes, c.SurveySizes = s.CatchSizes.clone(), s.SurveySizes.clone()
	c.Priors = maps.Clone(s.Priors)
	c.Options.SelectivityBlocks = slices.Clone(s.Options.SelectivityBlocks)
	c.General = s.General.Clone()
	c.Notes = slices.Clone(s.Notes)
	return &c
}

func (z Sizes) clone() Sizes {
	z.Bins = slices.Clone(z.Bins)
	z.Samples = slices.Clone(z.Samples)
	for i := range z.Samples {
		z.Samples[i].Counts = slices.Clone(z.Samples[i].Counts)
	}
	return z
}
