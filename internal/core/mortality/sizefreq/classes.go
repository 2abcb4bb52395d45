package sizefreq

import (
	"math"

	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Limits on the data and their classes.
const (
	FewestSizes   = 30
	FewestTags    = 10
	fewestClasses = 6
	mostClasses   = 400 // counted from size zero
	mostAnimals   = 1e9
)

// Classes is a size distribution in equal classes. Animals below the first
// class were not sampled, and the last class is open above.
type Classes struct {
	First  float64   `json:"firstEdge"`
	Width  float64   `json:"width"`
	Counts []float64 `json:"counts"`
	// Joined holds the first and last class of each run that the data do not tell apart. Such a
	// run is fitted as one class, and its numbers are shared evenly among its parts.
	Joined [][2]int `json:"joined,omitempty"`
}

// Edge is the lower edge of a class.
func (c Classes) Edge(class int) float64 { return c.First + float64(class)*c.Width }

// Midpoint is the middle of a class.
func (c Classes) Midpoint(class int) float64 { return c.Edge(class) + c.Width/2 }

// Bin counts a sample in classes from the edge first up. The last class is
// empty unless it holds outliers, since its emptiness is evidence too.
func Bin(s mortality.Sample, first, width float64) Classes {
	top := min(s.Sizes[len(s.Sizes)-1], outlying(s))
	c := Classes{First: first, Width: width, Counts: make([]float64, int((top-first)/width)+2)}
	for i, size := range s.Sizes {
		if size >= first {
			c.Counts[int(min((size-first)/width, float64(len(c.Counts)-1)))] += s.Counts[i]
		}
	}
	c.join(s.Spans)
	return c
}

// outlying is the size above which a record is more likely a slip than an animal.
func outlying(s mortality.Sample) float64 { return 2 * s.Quantile(0.97) }

// classify puts a sample into classes whose edges fall between recorded sizes.
// A width of 0 asks for about 30 classes.
func (r *report) classify(s mortality.Sample, width float64) (Classes, error) {
	if n := s.N(); n < FewestSizes {
		return Classes{}, fault.New(r.site, "Loosen the filter, or pool sites or dates", "%s animals are too few to fit; the method needs at least %d and does well from 200", numfmt.Short(n, 3), FewestSizes)
	} else if n > mostAnimals {
		return Classes{}, fault.New(r.site, "Give the numbers measured, not numbers raised to the catch", "the counts add up to %s animals", numfmt.Number(n))
	}
	if len(s.Sizes) < fewestClasses {
		return Classes{}, fault.New(r.site, "Check that the right column holds the sizes", "there are only %d different sizes, and a distribution needs at least %d", len(s.Sizes), fewestClasses)
	}
	step := s.Resolution()
	first, top := s.Sizes[0]-step/2, min(s.Sizes[len(s.Sizes)-1], outlying(s))
	if outliers := s.From(math.Nextafter(top, math.Inf(1))); len(outliers.Sizes) > 0 {
		r.warn("%s of the sizes, up to %s, lie far above the rest. Check them for slips, because they pull the estimates.", numfmt.Short(outliers.N(), 3), numfmt.Short(s.Sizes[len(s.Sizes)-1], 4))
	}
	if step > top/50 {
		r.note("Sizes are recorded in steps of %s, and each is taken as the middle of its step.", numfmt.Short(step, 4))
	}
	switch {
	case width == 0:
		width = roundWidth(max((s.Quantile(0.995)-first)/36, 2*top/mostClasses), step)
		if width == step && heaped(Bin(s, first, width).Counts) {
			width *= 2
			r.note("Sizes heap on every second value, so the classes are %s wide to even that out.", numfmt.Short(width, 4))
		}
		width = widthAmong(s.Spans, first, top, step, width)
	case step > 0 && math.Abs(math.Remainder(width, step)) > 1e-6*width:
		return Classes{}, fault.New("class width", "Choose a multiple of "+numfmt.Short(step, 4), "sizes are recorded in steps of %s, so classes %s wide would hold unequal numbers of steps", numfmt.Short(step, 4), numfmt.Short(width, 4))
	case top/width > mostClasses:
		return Classes{}, fault.New("class width", "Choose at least "+numfmt.Short(roundWidth(top/mostClasses, step), 4), "classes %s wide are too narrow for sizes up to %s", numfmt.Short(width, 4), numfmt.Short(top, 4))
	}
	c := Bin(s, first, width)
	apart := len(c.merged(c.Counts))
	if apart <= fewestClasses {
		return Classes{}, fault.New(r.site, "Choose narrower classes, or check that the right column holds the sizes",
			"the sizes fill only %d classes %s wide, and the fit needs %d", apart-1, numfmt.Short(width, 4), fewestClasses)
	}
	return c, nil
}

// roundWidth is the least width from least up that is 1, 2 or 5 times a power of ten times step.
func roundWidth(least, step float64) float64 {
	if step == 0 {
		step = math.Pow(10, math.Floor(math.Log10(least)))
	}
	for ; ; step *= 10 {
		for _, times := range []float64{1, 2, 5} {
			if times*step >= least {
				return numfmt.Round(times*step, 8)
			}
		}
	}
}

// heaped reports whether alternate classes are fuller than those between them,
// as when people prefer whole numbers to halves.
func heaped(counts []float64) bool {
	zigzag, sign := 0.0, 1.0
	for i := 1; i+1 < len(counts); i++ {
		zigzag += sign * (2*counts[i] - counts[i-1] - counts[i+1]) / 4
		sign = -sign
	}
	return math.Abs(zigzag) > 4*math.Sqrt(stats.Sum(counts))
}
