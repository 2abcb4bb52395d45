package columns

import (
	"math"
	"slices"

	"echino/internal/table"
)

// sizeRows holds the size in each row of a table, which shows whether the rows are
// animals or classes. A missing size is NaN.
type sizeRows struct {
	sizes []float64
	rows  map[float64]int // of each size
	known int             // rows with a size
	step  float64         // the least between two sizes, or 0
	// coarse means that the sizes fill half of an even grid, as classes do.
	coarse bool
}

func newSizeRows(c table.Column) sizeRows {
	s := sizeRows{sizes: make([]float64, c.Len()), rows: map[float64]int{}}
	var distinct []float64
	for row := range s.sizes {
		l, ok, err := LabelAt(c, row)
		if !ok || err != nil {
			s.sizes[row] = math.NaN()
			continue
		}
		if s.rows[l.Low] == 0 {
			distinct = append(distinct, l.Low)
		}
		s.sizes[row] = l.Low
		s.rows[l.Low]++
		s.known++
	}
	if n := len(distinct); n > 1 {
		slices.Sort(distinct)
		s.step = leastStep(distinct)
		s.coarse = (distinct[n-1]-distinct[0])/s.step <= 2*float64(n)
	}
	return s
}

// oneEach reports whether the sizes are classes, with a row each.
func (s sizeRows) oneEach() bool { return s.coarse && len(s.rows) == s.known }

// listed reports whether the rows go through a list of sizes, and not through animals: they
// rise step by step, or every size has as many rows as the next.
func (s sizeRows) listed() bool {
	var rises, steps int
	for i := 1; i < len(s.sizes); i++ {
		rise := s.sizes[i] - s.sizes[i-1]
		if rise > 0 {
			rises++
		}
		if rise > 0 && rise < 1.01*s.step {
			steps++
		}
	}
	level := len(s.rows) >= 5
	for _, n := range s.rows {
		level = level && n*len(s.rows) == s.known
	}
	return s.coarse && (level || 4*rises >= 3*(s.known-1) && 2*steps >= s.known-1)
}

// onceEach reports whether a size seldom has two rows in one sample, where among animals it
// often would. The keys tell the samples apart.
func (s sizeRows) onceEach(keys []table.Column) bool {
	type cell struct {
		sample string
		size   float64
	}
	alike := 0.0 // the chance that two rows have one size
	for _, n := range s.rows {
		alike += float64(n*n) / float64(s.known*s.known)
	}
	samples, seen := map[string]int{}, map[cell]bool{}
	var repeats, expected float64
	for row, size := range s.sizes {
		if math.IsNaN(size) {
			continue
		}
		at := cell{sample(keys, row), size}
		if seen[at] {
			repeats++
		}
		expected += 1 - math.Pow(1-alike, float64(samples[at.sample]))
		samples[at.sample]++
		seen[at] = true
	}
	// Sizes that were not rounded never repeat, whatever the rows are.
	rounded := s.coarse || 4*len(s.rows) <= 3*s.known
	return rounded && expected >= 8 && repeats <= expected/8
}

// varies reports whether a column changes from one size to the next, as a sample's name does not.
func (s sizeRows) varies(c table.Column) bool {
	var rises, changes int
	for row := 1; row < len(s.sizes); row++ {
		if s.sizes[row] > s.sizes[row-1] {
			rises++
			if c.Text(row) != c.Text(row-1) {
				changes++
			}
		}
	}
	return 3*changes > rises
}

// risesWith reports whether a column goes up whenever the size does.
func (s sizeRows) risesWith(c table.Column) bool {
	for row := 1; row < len(s.sizes); row++ {
		before, _ := c.Number(row - 1)
		now, _ := c.Number(row)
		if s.sizes[row] > s.sizes[row-1] && now <= before {
			return false
		}
	}
	return true
}

// tallies reports whether some values are like the counts of a thin sample: whole, with 1 much
// the commonest but for 0, and a tail.
func tallies(values []float64) bool {
	ones := timesIn(values, 1)
	return 3*ones >= len(values)-timesIn(values, 0) && 2*ones >= 3*timesIn(values, 2) &&
		Whole(values) && len(timesOf(values)) >= 4
}

// identifies reports whether some values number the animals, through a whole table or within
// samples, in any order: hardly any repeats, or 1 to 8 are all as common and none is commoner.
func identifies(values []float64) bool {
	if len(values) < 20 || !Whole(values) {
		return false
	}
	// Most columns can be ruled out without counting every value.
	ones, twos := timesIn(values, 1), timesIn(values, 2)
	crowded := slices.Max(values)-slices.Min(values)+1 < 0.9*float64(len(values))
	if crowded && (ones == 0 || twos > 0 && twos != ones) {
		return false
	}
	times := timesOf(values)
	even := times[1] > 0
	for x, n := range times {
		even = even && n <= times[1] && (x > 8 || n == times[1])
	}
	return 20*len(times) >= 19*len(values) || even && len(times) >= 8
}

func timesIn(values []float64, wanted float64) (n int) {
	for _, x := range values {
		if x == wanted {
			n++
		}
	}
	return n
}

func timesOf(values []float64) map[float64]int {
	times := map[float64]int{}
	for _, x := range values {
		times[x]++
	}
	return times
}

// sizesSamples reports whether each value, such as 250, stands in a run of just that many rows.
func sizesSamples(values []float64) bool {
	for start := 0; start < len(values); {
		n := values[start]
		if n < 5 || n > float64(len(values)-start) || n != math.Trunc(n) {
			return false
		}
		end := start + int(n)
		if slices.Min(values[start:end]) != slices.Max(values[start:end]) {
			return false
		}
		start = end
	}
	return len(values) > 0
}
