package simulate

import (
	"strings"

	"echino/internal/core/stats"
)

// Pattern is a course of recruitment over the years.
type Pattern string

// The patterns.
const (
	Fluctuating Pattern = "fluctuating" // a rise, then a sharp fall
	Decreasing  Pattern = "decreasing"
	Increasing  Pattern = "increasing"
	Constant    Pattern = "constant"
	Drawn       Pattern = "drawn"  // Case.Shape
	Fitted      Pattern = "fitted" // that of a general stock's mode
)

// Patterns lists the four of the Maine report, which gives their shapes in words only.
var Patterns = []Pattern{Fluctuating, Decreasing, Increasing, Constant}

var shapes = map[Pattern][]float64{
	Fluctuating: {0.7, 1, 1.4, 1.8, 1.4, 0.6, 0.5, 0.5},
	Decreasing:  {1.5, 0.5},
	Increasing:  {0.5, 1.5},
	Constant:    {1},
}

// Published holds the estimates in the report's Table 2.
var Published = map[Pattern]struct{ LnQ, M float64 }{
	Fluctuating: {-10.3096, 0.1470},
	Decreasing:  {-10.2251, 0.1504},
	Increasing:  {-10.2640, 0.1477},
	Constant:    {-10.3279, 0.1497},
}

// Label names the pattern in a table or a menu.
func (p Pattern) Label() string {
	if p == "" {
		return ""
	}
	return strings.ToUpper(string(p[:1])) + string(p[1:])
}

func (p Pattern) inWords() string {
	if p == Drawn || p == Fitted {
		return "as " + string(p)
	}
	return string(p)
}

// Recruitment returns each year's recruitment as a multiple of the mean. The pattern must not be Fitted.
func (c Case) Recruitment(years int) []float64 {
	knots := c.Shape
	if c.Pattern != Drawn {
		knots = shapes[c.Pattern]
	}
	shares := Stretch(knots, years)
	mean := stats.Mean(shares)
	for t := range shares {
		shares[t] /= mean
	}
	return shares
}

// Stretch joins evenly spaced knots by straight lines, and reads off n values.
func Stretch(knots []float64, n int) []float64 {
	values := make([]float64, n)
	for t := range values {
		x := float64(t*(len(knots)-1)) / float64(max(1, n-1))
		i := int(x)
		values[t] = knots[i] + (x-float64(i))*(knots[min(i+1, len(knots)-1)]-knots[i])
	}
	return values
}
