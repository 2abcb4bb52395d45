package general

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The largest general stock that Echino takes.
const (
	MaxYears   = 200
	MaxClasses = 100
	MaxSeasons = 12
	MaxFleets  = 30
	// MaxSeries bounds the series of catches, the indices and the tables of sizes, each.
	MaxSeries = 100
	// MaxRows bounds the rows of each kind of data, and MaxBins the bins of all the size samples.
	MaxRows      = 20000
	MaxBins      = 500000
	MaxSchedules = 5000
	// MaxCells bounds years × seasons × groups × classes, counting the years of SpinUp.
	MaxCells = 1000000
	// MaxParameters counts every deviation, and MaxEstimated those that are not fixed.
	MaxParameters = 10000
	MaxEstimated  = 2000
	MaxSpinUp     = 1000
	MaxLiberty    = 30
	MaxPhase      = 100
	// MaxName is the length of a name, in bytes.
	MaxName    = 160
	LatestYear = 9999
)

// GoodName reports whether a fleet or a series may have a name.
func GoodName(name string) bool {
	return name != "" && name == strings.TrimSpace(name) && len(name) <= MaxName &&
		utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}

// SumsToOne returns the sum of some shares, and whether it is 1 but for their rounding.
func SumsToOne(shares []float64) (sum float64, ok bool) {
	for _, share := range shares {
		sum += share
	}
	return sum, math.Abs(sum-1) <= 0.02
}

// EmptySample reports whether a row of some joined tables holds no animals.
func EmptySample(tables []SizeTable, row int) bool {
	return !slices.ContainsFunc(tables, func(t SizeTable) bool {
		return t.Samples[row].N > 0 && slices.ContainsFunc(t.Samples[row].Counts, func(n float64) bool { return n > 0 })
	})
}

// End is the last time that the model reaches: the start of the year after the last.
func (s *Stock) End() Time { return Time{Year: s.LastYear + 1, Season: 1} }

// Fitted reports whether a curve of the form has parameters of its own.
func (f Form) Fitted() bool {
	return f == Logistic || f == Logistic95 || f == Falling || f == Rising || f == ByClass || f == SizeLimits
}
