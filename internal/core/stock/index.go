package stock

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// IndexKind says which biomass an index follows.
type IndexKind string

// A CPUE series follows exploitable biomass, and a survey total biomass (or,
// with Options.SurveySelectivity, the part of it that the survey sees).
const (
	CPUE   IndexKind = "cpue"
	Survey IndexKind = "survey"
)

// Index is one series of abundance, with its own catchability. A survey may run
// to the year after the last landings.
type Index struct {
	Name   string       `json:"name"`
	Kind   IndexKind    `json:"kind"`
	SD     float64      `json:"sd"`     // of the log, for points without a CV
	Points []IndexPoint `json:"points"` // in order of year
	// Numbers is set for an index that follows the number of animals, and not their weight.
	Numbers Count `json:"numbers,omitempty"`
	// Catchability is the prior on q. Without one, q is whatever fits the index best.
	Catchability Prior `json:"catchability,omitzero"`
}

// IndexPoint is one positive observation.
type IndexPoint struct {
	Year  int     `json:"year"`
	Value float64 `json:"value"`
	CV    float64 `json:"cv,omitempty"` // if set, the SD of the log is √ln(1 + CV²)
}

// Count is the unit of an index in numbers.
type Count string

// The units of an index in numbers.
const (
	Animals   Count = "animals"
	Thousands Count = "thousands"
	Millions  Count = "millions"
	Billions  Count = "billions"
)

// Counts lists every Count. Each is a thousand times the one before.
var Counts = []Count{Animals, Thousands, Millions, Billions}

// Size is the number of animals in one unit.
func (c Count) Size() float64 {
	size := 1.0
	for range slices.Index(Counts, c) {
		size *= 1000
	}
	return size
}

// Label names the unit in full, as in "millions of animals".
func (c Count) Label() string {
	if c == Animals {
		return string(c)
	}
	return string(c) + " of animals"
}

// UnitOf returns the unit of the abundance that an index follows, and so that of
// the index if its catchability is 1.
func (s *Stock) UnitOf(index Index) string {
	if index.Numbers != "" {
		return index.Numbers.Label()
	}
	return s.WeightUnit
}

// Label is the index's name or, if it has none, its kind.
func (x Index) Label() string { return cmp.Or(x.Name, string(x.Kind)) }

// Absolute reports whether the index's catchability is fixed or has a prior, so
// that its level says how large the stock is.
func (x Index) Absolute() bool { return x.Catchability.Distribution != "" }

// Catchability names the catchability of a stock's index i, counted from 0.
func Catchability(i int) Parameter { return Q + Parameter(strconv.Itoa(i+1)) }

// Index inverts Catchability. It is false for any other parameter.
func (p Parameter) Index() (i int, ok bool) {
	digits, isQ := strings.CutPrefix(string(p), string(Q))
	n, err := strconv.Atoi(digits)
	return n - 1, isQ && err == nil
}

// NameOf returns a parameter's name in tables and results, such as "M" or "q[survey]".
func (s *Stock) NameOf(p Parameter) string {
	if i, ok := p.Index(); ok {
		return string(Q) + "[" + s.Indices[i].Name + "]"
	}
	return string(p)
}

// CatchabilityBounds are the bounds of a prior on catchability that has none of its own.
func CatchabilityBounds(centre float64) (lower, upper float64) { return centre / 100, centre * 100 }

// Reaches reports whether the index has a point in a year or after it.
func (x Index) Reaches(year int) bool {
	return len(x.Points) > 0 && x.Points[len(x.Points)-1].Year >= year
}

// Reaches reports whether there is a sample in a year or after it.
func (z Sizes) Reaches(year int) bool {
	return len(z.Samples) > 0 && z.Samples[len(z.Samples)-1].Year >= year
}

// SurveyedAhead reports whether a survey was made in the year after the last landings.
func (s *Stock) SurveyedAhead() bool {
	next := s.LastYear() + 1
	return s.SurveySizes.Reaches(next) || slices.ContainsFunc(s.Indices, func(x Index) bool { return x.Reaches(next) })
}

// Informative reports whether an index says anything. Unless its catchability is
// given, the first point only sets that.
func (x Index) Informative() bool { return len(x.Points) > 1 || len(x.Points) == 1 && x.Absolute() }

// Observed reports whether a classic stock has sizes, or an index that is Informative.
func (s *Stock) Observed() bool {
	return len(s.CatchSizes.Samples)+len(s.SurveySizes.Samples) > 0 || slices.ContainsFunc(s.Indices, Index.Informative)
}
