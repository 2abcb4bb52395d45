// Package general describes a stock with several fleets, sexes or seasons: its
// biology, its data, its parameters and its control rule. It is plain data. Package
// dynamics holds the equations, and docs/general.md explains both.
//
// Seasons and size classes count from 1. The JSON keys and the words in this package
// are part of the project and link formats. Add to them; never rename or remove one.
package general

import (
	"cmp"
	"slices"

	"echino/internal/core/adaptive"
)

// Stock is a general stock. A stock.Stock holds it, with its name and units.
type Stock struct {
	// The years with fishing. The model runs to the start of the next, whose first
	// season may have indices and sizes.
	FirstYear int `json:"firstYear"`
	LastYear  int `json:"lastYear"`
	// Edges are the bounds of the size classes, and so one more than they.
	Edges []float64 `json:"edges"`

	// Sexes has one entry, or the males and then the females. With one, every Sex
	// in the stock is blank, except that Rule.Spawners may say what the animals are.
	Sexes []Biology `json:"sexes"`
	// Shells keeps animals that have just moulted apart from those that have not.
	Shells bool `json:"shells,omitempty"`
	// TerminalMoult keeps mature animals apart, and they never moult again.
	TerminalMoult bool `json:"terminalMoult,omitempty"`
	// Schedules are the parts of the biology that are given, not estimated.
	Schedules []Schedule `json:"schedules"`
	// Mortality links the natural mortality of some animals to that of others.
	Mortality []Mortality `json:"mortality,omitempty"`

	Calendar    Calendar    `json:"calendar"`
	Recruitment Recruitment `json:"recruitment,omitzero"`
	Start       Start       `json:"start"`
	// SpinUp is the number of years run to reach an equilibrium. Zero is 200.
	SpinUp int `json:"spinUp,omitempty"`

	// Fleets are the fisheries and the surveys.
	Fleets []Fleet `json:"fleets"`

	Catches    []CatchSeries `json:"catches"`
	Indices    []Index       `json:"indices,omitempty"`
	Points     []Point       `json:"points,omitempty"`
	Sizes      []SizeSeries  `json:"sizes,omitempty"`
	Tags       []Tag         `json:"tags,omitempty"`
	TagWeight  float64       `json:"tagWeight,omitempty"`
	Increments []Increment   `json:"increments,omitempty"`

	// Parameters are those that the user gave. Stock.AllParameters supplies the rest.
	Parameters []Parameter `json:"parameters"`
	Rule       Rule        `json:"rule"`

	// Choice says which parts of the adaptive model are on.
	adaptive.Choice

	// Conventions and Penalties are how GMACS departs from the plain model.
	Conventions []Convention `json:"conventions,omitempty"`
	Penalties   Penalties    `json:"penalties,omitzero"`
}

// Years is a range of years, with both ends. The zero value is the default for
// its place, which is usually every year.
type Years struct {
	First int `json:"first"`
	Last  int `json:"last"`
}

// Year is the range of one year.
func Year(year int) Years { return Years{year, year} }

// Hold reports whether a year is in the range. The zero range holds every year.
func (y Years) Hold(year int) bool { return y == Years{} || y.First <= year && year <= y.Last }

// Each lists the years.
func (y Years) Each() (years []int) {
	for year := y.First; year <= y.Last; year++ {
		years = append(years, year)
	}
	return years
}

// Years are those with fishing.
func (s *Stock) Years() Years { return Years{s.FirstYear, s.LastYear} }

// End is the last time that the model reaches: the start of the year after the last.
func (s *Stock) End() Time { return Time{Year: s.LastYear + 1, Season: 1} }

// SpinUpYears is the SpinUp in force.
func (s *Stock) SpinUpYears() int { return cmp.Or(s.SpinUp, 200) }

// Classes is the number of size classes.
func (s *Stock) Classes() int { return len(s.Edges) - 1 }

// Mids returns the classes' midpoints.
func (s *Stock) Mids() []float64 {
	mids := make([]float64, s.Classes())
	for k := range mids {
		mids[k] = (s.Edges[k] + s.Edges[k+1]) / 2
	}
	return mids
}

// Calendar divides a year into seasons. In each, animals first die, then moult if
// it is the season for that, and then recruit.
type Calendar struct {
	Seasons []Season `json:"seasons"`
	// Shares says how much of a year's natural mortality falls in each season. A
	// later entry overrides an earlier one in its years.
	Shares []Shares `json:"shares"`
	// The seasons at whose end animals moult and recruit, and the one at whose start
	// the mature biomass is counted.
	Growth      int `json:"growth"`
	Recruitment int `json:"recruitment"`
	Mating      int `json:"mating"`
}

// Season says how fishing and natural deaths meet.
type Season string

// The kinds of season.
const (
	// Continuous has both act together, so an animal that was put back may be caught again.
	Continuous Season = "continuous"
	// Instant catches an animal once at most. If it is fished, it has no natural deaths.
	Instant Season = "instant"
	// Pulse is Instant, but its F is the share that is caught, and not a rate.
	Pulse Season = "pulse"
)

// Shares has one for each season, and they sum to 1.
type Shares struct {
	Years    Years     `json:"years,omitzero"`
	BySeason []float64 `json:"bySeason"`
}

// SharesIn returns the seasons' shares of natural mortality in a year, or nil.
func (c Calendar) SharesIn(year int) []float64 {
	for _, shares := range slices.Backward(c.Shares) {
		if shares.Years.Hold(year) {
			return shares.BySeason
		}
	}
	return nil
}

// Recruitment says when recruitment departs from its mean.
type Recruitment struct {
	// Years are those that have a deviation and a sex ratio. Zero is all.
	Years Years `json:"years,omitzero"`
	// Ramp holds the years in which the correction for bias starts to rise, is whole,
	// starts to fall and is gone. Zeros are no correction.
	Ramp [4]int `json:"ramp,omitzero"`
	// Lag is the years from mating to recruitment, for the stock–recruit curve. Zero is DefaultLag.
	Lag int `json:"lag,omitempty"`
}

// Start is how the numbers at the start of the first year are found.
type Start string

// The starts.
const (
	Unfished Start = "unfished" // the equilibrium with no fishing
	Fished   Start = "fished"   // the equilibrium with each directed fleet at its StartF
	Free     Start = "free"     // e^LnStart in each group and class
	Scaled   Start = "scaled"   // e^LnStartTotal, shared in proportion to e^LnStart
)
