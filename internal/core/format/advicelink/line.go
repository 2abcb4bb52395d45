package advicelink

import (
	"math"
	"slices"

	"echino/internal/core/brief"
)

// scale turns one kind of value into a whole number from 0 to most, and back.
type scale struct {
	most  int
	code  func(value float64) int
	value func(code int) float64
	// tolerance is how far a line may stray from a value, given the largest in its series.
	tolerance func(value, largest float64) float64
}

// chances are kept in steps of 1 in 250, and followed to 0.6 in 100.
var chances = scale{
	most:      250,
	code:      func(p float64) int { return int(math.Round(250 * p)) },
	value:     func(code int) float64 { return float64(code) / 250 },
	tolerance: func(_, _ float64) float64 { return 0.006 },
}

// weights are kept in steps of 1% from e⁻²⁰, and followed to 1%. Code 0 is no weight at all.
var weights = scale{
	most: 8000,
	code: func(x float64) int { return int(min(max(0, math.Round(100*(math.Log(x)+20))), 8000)) },
	value: func(code int) float64 {
		if code == 0 {
			return 0
		}
		return math.Exp(float64(code)/100 - 20)
	},
	tolerance: func(x, largest float64) float64 { return 0.01 * max(x, largest/5) },
}

func scaleOf(column brief.Column) scale {
	s := weights
	switch column {
	case brief.Median, brief.Landed:
	case brief.Q05, brief.Q95: // the edges of a band
		s.tolerance = func(x, largest float64) float64 { return 3 * weights.tolerance(x, largest) }
	default:
		s = chances
	}
	return s
}

// line is a series reduced to a few knots, each at a whole number of units of
// catch. The first is at no catch, and it is level beyond the last.
type line struct {
	scale
	unit   float64
	levels []float64
	values []float64
}

func (l *line) at(level float64) float64 {
	return brief.Interpolate(l.levels, func(i int) float64 { return l.values[i] }, level)
}

// follow chooses knots that keep the line within tolerance of a series at all
// the levels. It reports false if the unit is too coarse for that.
func (l *line) follow(series func(level float64) float64, levels []float64) bool {
	wanted := make([]float64, len(levels))
	for i, level := range levels {
		wanted[i] = series(level)
	}
	largest := max(slices.Max(wanted), 1e-6)
	// worst returns where the line strays most, and by how many times the tolerance.
	worst := func() (where, times float64) {
		for i, level := range levels {
			if off := math.Abs(l.at(level)-wanted[i]) / l.tolerance(wanted[i], largest); off > times {
				where, times = level, off
			}
		}
		return where, times
	}
	add := func(units float64) bool {
		level := units * l.unit
		i, found := slices.BinarySearch(l.levels, level)
		if found || units < 0 || units > maxWhole {
			return false
		}
		l.levels = slices.Insert(l.levels, i, level)
		l.values = slices.Insert(l.values, i, l.value(l.code(series(level))))
		return true
	}
	add(0)
	for where, times := worst(); times > 1; where, times = worst() {
		near := math.Round(where / l.unit)
		if len(l.levels) == maxKnots || !add(near) && !add(near-1) && !add(near+1) {
			return false
		}
	}
	// Knots that came early may not be needed now.
	for i := len(l.levels) - 1; i > 0; i-- {
		with := *l
		l.levels = slices.Delete(slices.Clone(l.levels), i, i+1)
		l.values = slices.Delete(slices.Clone(l.values), i, i+1)
		if _, times := worst(); times > 1 {
			*l = with
		}
	}
	return true
}

const maxKnots = 60

func (w *writer) line(l line) {
	w.whole(len(l.levels))
	before := 0
	for i, level := range l.levels {
		if i > 0 {
			w.whole(int(math.Round((level - l.levels[i-1]) / l.unit)))
		}
		w.change(&before, l.code(l.values[i]))
	}
}

func (r *reader) line(s scale, unit float64) line {
	l := line{scale: s, unit: unit}
	units, before := 0.0, 0
	for i := range r.whole(1, maxKnots) {
		if i > 0 {
			units += float64(r.whole(1, maxWhole))
		}
		l.levels = append(l.levels, units*unit)
		l.values = append(l.values, s.value(r.change(&before, s.most)))
	}
	return l
}
