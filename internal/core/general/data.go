package general

import (
	"cmp"
	"slices"
)

// Part is which of the animals caught are counted.
type Part string

// The parts. Discards are animals caught and put back, whether or not they die.
const (
	Total     Part = "total"
	Retained  Part = "retained"
	Discarded Part = "discarded"
)

// Unit is how animals are counted.
type Unit string

// The units.
const (
	Biomass Unit = "weight"
	Numbers Unit = "numbers"
)

// CatchSeries is a run of catches that share a weight, and a catchability for effort.
type CatchSeries struct {
	Name string `json:"name"`
	// Weight multiplies its term of the objective, here and in the other series. With
	// 0 the series is predicted but not fitted.
	Weight float64 `json:"weight"`
	Rows   []Catch `json:"rows"`
}

// Catch is one observation of catch. If its Value is 0, its Effort stands in. With
// neither, it says that there was no fishing.
type Catch struct {
	Time
	Fleet  string  `json:"fleet"`
	Sex    Sex     `json:"sex,omitempty"`
	Part   Part    `json:"part"`
	Unit   Unit    `json:"unit"`
	Value  float64 `json:"value"`
	CV     float64 `json:"cv"`
	Effort float64 `json:"effort,omitempty"`
	// Handling is the share of discards that die. A fleet has one value in a year.
	Handling float64 `json:"handling,omitempty"`
}

// Index is a series of abundance, with its own Catchability and ExtraCV.
type Index struct {
	Name string `json:"name"`
	// Retained says that it counts only the animals that its fleet would keep.
	Retained bool    `json:"retained,omitempty"`
	Weight   float64 `json:"weight"`
	// Precision divides the variance that each point's CV gives.
	Precision float64 `json:"precision"`
}

// Point is one observation of an Index.
type Point struct {
	Index string `json:"index"`
	Time
	Fleet    string   `json:"fleet"`
	Sex      Sex      `json:"sex,omitempty"`
	Maturity Maturity `json:"maturity,omitempty"`
	Unit     Unit     `json:"unit"`
	Value    float64  `json:"value"`
	CV       float64  `json:"cv"`
	// Timing is how far through the season's deaths it is made, from 0 at the start.
	Timing float64 `json:"timing,omitempty"`
	// ExtraCVOf names the index whose ExtraCV it has, if that is not its own.
	ExtraCVOf string `json:"extraCvOf,omitempty"`
}

// ErrorOf names the index whose ExtraCV and ExtraSD the point has.
func (p Point) ErrorOf() string { return cmp.Or(p.ExtraCVOf, p.Index) }

// PointsOf returns those of one index.
func (s *Stock) PointsOf(index string) (points []Point) {
	for _, p := range s.Points {
		if p.Index == index {
			points = append(points, p)
		}
	}
	return points
}

// SizeSeries is a run of size compositions. Its Tables have the same years, and are
// joined end to end, so that a fit to both sexes is also a fit to their ratio.
type SizeSeries struct {
	Name string `json:"name"`
	// Number is its aggregate number in GMACS's files, or 0.
	Number     int            `json:"number,omitempty"`
	Likelihood SizeLikelihood `json:"likelihood"`
	Weight     float64        `json:"weight"`
	// Precision multiplies every sample size.
	Precision float64     `json:"precision"`
	Tables    []SizeTable `json:"tables"`
}

// SizeLikelihood is the distribution of a size composition.
type SizeLikelihood string

// The size likelihoods.
const (
	Multinomial SizeLikelihood = "multinomial"
	Robust      SizeLikelihood = "robust"
)

// SizeTable holds samples with the same number of bins. The bins are the first
// classes, and the last takes every larger class.
type SizeTable struct {
	// OfCatch says that they are drawn from a season's catch, and not from the
	// animals at its start.
	OfCatch bool `json:"ofCatch,omitempty"`
	// CatchabilityOf names an index whose Catchability scales it beside the tables
	// that it is joined to.
	CatchabilityOf string   `json:"catchabilityOf,omitempty"`
	Samples        []Sample `json:"samples"`
}

// Sample is one size composition.
type Sample struct {
	Time
	Fleet string `json:"fleet"`
	Group
	Part Part `json:"part"`
	// N is the effective sample size.
	N      float64   `json:"n"`
	Counts []float64 `json:"counts"`
}

// EmptySample reports whether a row of some joined tables holds no animals.
func EmptySample(tables []SizeTable, row int) bool {
	return !slices.ContainsFunc(tables, func(t SizeTable) bool {
		return t.Samples[row].N > 0 && slices.ContainsFunc(t.Samples[row].Counts, func(n float64) bool { return n > 0 })
	})
}

// Tag counts the animals that were released in one class and recaptured in another.
type Tag struct {
	Sex        Sex `json:"sex,omitempty"`
	Released   int `json:"released"`
	Recaptured int `json:"recaptured"`
	// Liberty is the number of years between the two.
	Liberty int `json:"liberty"`
	// The fleet that recaptured them, and when.
	Fleet string  `json:"fleet"`
	Year  int     `json:"year"`
	Count float64 `json:"count"`
}

// Increment is the growth of one animal at one moult.
type Increment struct {
	Sex Sex `json:"sex,omitempty"`
	// Size is that before the moult.
	Size   float64 `json:"size"`
	Growth float64 `json:"growth"`
	// CV is taken as the SD of the log.
	CV float64 `json:"cv"`
}
