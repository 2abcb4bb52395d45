package chart

import (
	"math"
	"strconv"
	"unicode/utf8"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Axis describes one direction of a Chart. By default it fits the data.
type Axis struct {
	Label, Unit string
	Zero        bool    // include zero
	Min, Max    float64 // when Min < Max, the range; data beyond it are cut off
	Log         bool
	Reverse     bool // run right to left, or top to bottom as the rows of a matrix do
	Whole       bool // ticks only at whole numbers
	Years       bool // Whole, and written without a thousands separator
	// Categories name the values 0, 1, 2…, in place of numbers.
	Categories []string
	// Format, if set, writes ticks and values.
	Format func(float64) string
}

// YearAxis is the usual X axis of a time series.
var YearAxis = Axis{Label: "Year", Years: true}

func (a Axis) title() string {
	switch {
	case a.Unit != "" && a.Log:
		return a.Label + " (" + a.Unit + ", log scale)"
	case a.Log:
		return a.Label + " (log scale)"
	}
	return words.WithUnit(a.Label, a.Unit)
}

// write gives a value as text, by the plain format unless the axis has its own.
func (a Axis) write(v float64, plain func(float64) string) string {
	switch {
	case !stats.Finite(v):
		return numfmt.Missing
	case a.Format != nil:
		return a.Format(v)
	case v > -0.5 && v < float64(len(a.Categories))-0.5:
		return a.Categories[int(math.Round(v))]
	case a.Years && v == math.Trunc(v):
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return plain(v)
}

func (a Axis) value(v float64) string {
	return a.write(v, func(v float64) string { return numfmt.Short(v, 4) })
}

func (a Axis) cell(v float64) tabular.Cell {
	if a.Categories != nil {
		return tabular.Text(a.value(v))
	}
	return tabular.Value(v, a.value(v))
}

// scale maps values to places along an axis. low and high are logs on a log axis.
type scale struct {
	Axis
	low, high float64
	empty     bool // no data were seen
	tight     bool // end exactly at the data
	ticks     []float64
	labels    []string
}

func newScale(a Axis) scale {
	return scale{Axis: a, low: math.Inf(1), high: math.Inf(-1), empty: true}
}

// largest keeps every difference of two values finite.
const largest = 1e300

func (s *scale) holds(v float64) bool { return math.Abs(v) < largest && (!s.Log || v > 0) }

func (s *scale) fixed() bool { return s.Min < s.Max && s.holds(s.Min) && s.holds(s.Max) }

func (s *scale) transform(v float64) float64 {
	if s.Log {
		return math.Log10(v)
	}
	return v
}

func (s *scale) cover(values ...float64) {
	for _, v := range values {
		if s.holds(v) {
			s.empty = false
			s.reach(v)
		}
	}
}

// reach widens the range to v without counting it as data.
func (s *scale) reach(v float64) {
	if !s.holds(v) {
		return
	}
	v = s.transform(v)
	if v < s.low {
		s.low = v
	}
	if v > s.high {
		s.high = v
	}
}

// at is the place of v, from 0 to 1 inside the range.
func (s *scale) at(v float64) float64 {
	place := (s.transform(v) - s.low) / (s.high - s.low)
	if s.Reverse {
		return 1 - place
	}
	return place
}

func (s *scale) shows(v float64) bool {
	return s.holds(v) && math.Abs(s.at(v)-0.5) <= 0.5+1e-9
}

// finish settles the range and chooses about count ticks. With round, the range
// ends on ticks.
func (s *scale) finish(count int, round bool) {
	if s.Zero {
		s.reach(0)
	}
	if s.Categories != nil {
		s.reach(-0.5)
		s.reach(float64(len(s.Categories)) - 0.5)
		s.tight, count = true, 12
	}
	if s.fixed() {
		s.low, s.high, s.tight = s.transform(s.Min), s.transform(s.Max), true
	}
	s.widenPoint()
	step := s.step(count)
	switch margin := (s.high - s.low) * 0.02; {
	case s.tight:
	case round && !s.Log:
		s.low, s.high = math.Floor((s.low+1e-7*margin)/step)*step, math.Ceil((s.high-1e-7*margin)/step)*step
	case s.low == 0 && !s.Log:
		s.high += margin
	default:
		s.low, s.high = s.low-margin, s.high+margin
	}
	s.ticks, s.labels = s.chooseTicks(step, count), nil
	for _, v := range s.ticks {
		s.labels = append(s.labels, s.write(v, numfmt.Compact))
	}
}

// widenPoint gives some extent to a range that has none.
func (s *scale) widenPoint() {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high || size < 1e-290:
		s.low, s.high = 0, 1
	case s.high-s.low > 1e-5*size:
	case (s.Years || s.Whole || s.Log) && size < 1e4:
		s.low, s.high = s.low-1, s.high+1
	default:
		s.low, s.high = s.low-0.1*size, s.high+0.1*size
	}
}

// step is the gap between ticks: 1, 2 or 5 times a power of ten.
func (s *scale) step(count int) float64 {
	step := roundStep((s.high - s.low) / float64(count))
	if s.Whole || s.Years || s.Categories != nil {
		return max(step, 1)
	}
	return step
}

func roundStep(rough float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5} {
		if rough <= 1.2*factor*power {
			return factor * power
		}
	}
	return 10 * power
}

func multiples(low, high, step float64) []float64 {
	var values []float64
	slack := 1e-9 * (high - low)
	first := math.Ceil((low - slack) / step)
	for i := 0.0; i < 30 && (first+i)*step <= high+slack; i++ {
		values = append(values, (first+i)*step)
	}
	return values
}

func (s *scale) chooseTicks(step float64, count int) []float64 {
	if !s.Log {
		return multiples(s.low, s.high, step)
	}
	decades := s.high - s.low
	if decades < 1 {
		low, high := math.Pow(10, s.low), math.Pow(10, s.high)
		return multiples(low, high, roundStep((high-low)/float64(min(count, 5))))
	}
	factors := []float64{1}
	if 3*decades <= float64(count)+2 {
		factors = []float64{1, 2, 5}
	} else if decades < 2 {
		factors = []float64{1, 3}
	}
	var ticks []float64
	for _, power := range multiples(math.Floor(s.low), s.high, max(step, 1)) {
		for _, factor := range factors {
			if v := factor * math.Pow(10, power); s.shows(v) {
				ticks = append(ticks, v)
			}
		}
	}
	return ticks
}

// letter is the width of a character of tick text, in pixels.
const letter = 6.8

func textWidth(text string) float64 { return letter * float64(utf8.RuneCountInString(text)) }

func (s *scale) labelWidth() float64 {
	var width float64
	for _, label := range s.labels {
		width = max(width, textWidth(label))
	}
	return width
}

// gutters are the margins, in pixels, that chart.css has for the labels of a Y axis.
var gutters = [...]float64{38, 56, 84, 130}

func (s *scale) gutter() int {
	i := 0
	for i < len(gutters)-1 && s.labelWidth()+8 > gutters[i] {
		i++
	}
	return i
}
