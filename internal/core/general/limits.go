package general

import (
	"math"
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
	MaxLag        = 30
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
