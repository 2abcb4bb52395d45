// Package transition builds a growth matrix by any of five methods, with its
// limits, for the command line and the page alike.
package transition

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
	"echino/internal/core/rng"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Method is a way to get from a curve, or from tag returns, to a matrix.
type Method string

// The methods.
const (
	SemiEmpirical Method = "semi-empirical"
	Spread        Method = "spread"
	Counting      Method = "counting"
	Delta         Method = "delta"
	MonteCarlo    Method = "monte-carlo"
)

// Source is what is known about growth.
type Source struct {
	Estimate growth.Estimate
	// Returns are the animals behind the estimate, if it was fitted to tags.
	Returns []growth.Return
	// Published is set if the estimate is a von Bertalanffy curve whose errors
	// stand for the variation between animals.
	Published *growth.VonBertalanffy
}

// FromPublished is the source for a von Bertalanffy curve with errors.
func FromPublished(v growth.VonBertalanffy) Source {
	return Source{Estimate: v.Estimate(), Published: &v}
}

// Methods lists the methods that the source allows. The first is the default:
// one that lets animals of the same size grow by different amounts, if any does.
func (s Source) Methods() (methods []Method) {
	if s.Published != nil {
		methods = append(methods, Delta, MonteCarlo)
	}
	if s.Estimate.Spread.SD[0] > 0 {
		methods = append(methods, Spread)
	}
	methods = append(methods, SemiEmpirical)
	if s.Returns != nil {
		methods = append(methods, Counting)
	}
	return methods
}

// Range suggests round sizes for classes to run between: those that were tagged,
// or else from zero to where growth has all but stopped.
func (s Source) Range() (from, to float64) {
	e := s.Estimate
	from, to = e.Spread.Sizes[0], e.Spread.Sizes[1]
	if to <= from {
		from, to = 0, e.Curve.SizeAt(0, 60)
		if e.Curve.Kind == growth.Gaussian { // the smallest animals may hardly grow
			to = max(to, e.Curve.SizeAt(max(e.Curve.P[1], 0), 50))
		}
	}
	step := math.Pow(10, math.Floor(math.Log10((to-from)/3)))
	return math.Floor(from/step) * step, math.Ceil(to/step) * step
}

// Matrix is a yearly transition matrix and its limits. In all of them the row
// is the starting class.
type Matrix struct {
	Method  Method
	Classes growth.Classes
	Values  [][]float64
	// Lower and Upper bound each element over the curve's 95% band. Slow and Fast
	// are the whole matrices at the band's two limits. All are nil if there is no
	// band, or the method has already spent it on the spread.
	Lower, Upper, Slow, Fast [][]float64
	// Animals is the number counted in each row, for the counting method.
	Animals  []int
	Warnings []string
}

// monteCarloDraws gives each element a standard error below 0.002.
const monteCarloDraws = 100_000

// Build makes the matrix by a method that the source allows.
func (s Source) Build(method Method, classes growth.Classes, seed uint64) (Matrix, error) {
	if err := s.check(method, classes); err != nil {
		return Matrix{}, err
	}
	m, e := Matrix{Method: method, Classes: classes}, s.Estimate
	switch method {
	case SemiEmpirical:
		m.Values = e.SemiEmpirical(classes, 0)
		if e.HasBand() {
			m.Slow, m.Fast = e.SemiEmpirical(classes, -1), e.SemiEmpirical(classes, 1)
			m.Lower, m.Upper = e.Limits(classes)
		}
	case Spread:
		m.Values = e.WithSpread(classes, 0)
		if e.HasBand() {
			m.Slow, m.Fast = e.WithSpread(classes, -1), e.WithSpread(classes, 1)
			m.Lower, m.Upper = envelope(m.Values, m.Slow, m.Fast, e.WithSpread(classes, -0.5), e.WithSpread(classes, 0.5))
		}
	case Counting:
		m.Values, m.Animals = growth.Counted(s.Returns, classes)
	case Delta:
		m.Values = s.Published.Delta(classes)
	case MonteCarlo:
		m.Values = s.Published.MonteCarlo(classes, monteCarloDraws, rng.New(seed, "growth matrix"))
	}
	m.Warnings = s.warnings(m)
	return m, nil
}

func (s Source) check(method Method, classes growth.Classes) error {
	if methods := s.Methods(); !slices.Contains(methods, method) {
		names := make([]string, len(methods))
		for i, m := range methods {
			names[i] = string(m)
		}
		needs := map[Method]string{
			Spread: "needs the SD of the increments", Counting: "needs tag returns",
			Delta: "needs a von Bertalanffy curve with standard errors", MonteCarlo: "needs a von Bertalanffy curve with standard errors",
		}[method]
		if needs == "" {
			needs = "does not exist"
		}
		return fault.New("", "Choose one of "+strings.Join(names, ", "), "the method %q %s", method, needs)
	}
	if err := s.Estimate.Validate(); err != nil {
		return err
	}
	return classes.Validate()
}

// Validate reports a curve that has no meaning, or on which nothing grows.
func (s Source) Validate() error {
	if err := s.Estimate.Validate(); err != nil {
		return err
	}
	if from, to := s.Range(); !(to > from && to < 1e9) {
		return fault.New("the "+s.Estimate.Curve.Kind.Title()+" curve", "Check its parameters", "animals do not grow to any usable size on it")
	}
	return nil
}

func envelope(first [][]float64, others ...[][]float64) (lower, upper [][]float64) {
	lower, upper = infer.Square(len(first)), infer.Square(len(first))
	for i, row := range first {
		for j, p := range row {
			lower[i][j], upper[i][j] = p, p
			for _, other := range others {
				lower[i][j], upper[i][j] = min(lower[i][j], other[i][j]), max(upper[i][j], other[i][j])
			}
		}
	}
	return lower, upper
}

// EmptyRows is the number of classes in which the counting method found no animal.
func (m Matrix) EmptyRows() (empty int) {
	for _, n := range m.Animals {
		if n == 0 {
			empty++
		}
	}
	return empty
}

func (s Source) warnings(m Matrix) (warnings []string) {
	if m.Method == Delta || m.Method == MonteCarlo {
		if doubt := s.Published.Doubt(m.Classes, m.Values); doubt != "" {
			return []string{doubt}
		}
	}
	if s.Returns == nil {
		return nil
	}
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	unlikeAYear := 0
	for _, r := range s.Returns {
		if r.Years < growth.MinCountedYears || r.Years > growth.MaxCountedYears {
			unlikeAYear++
		}
	}
	if m.Method == Counting {
		if unlikeAYear > 0 {
			warn("The count leaves out %d of the %d animals, at liberty for under six months or over two years.", unlikeAYear, len(s.Returns))
		}
		if empty := m.EmptyRows(); empty > 0 {
			warn("No animal was counted in %d of the %d classes, so their rows are empty.", empty, len(m.Values))
		}
		return warnings
	}
	if m.Method == Spread && 2*unlikeAYear > len(s.Returns) {
		warn("Most animals were at liberty for under six months or over two years, so the fitted spread may not be that of one year's growth.")
	}
	smallest, largest := growth.SizeRange(s.Returns)
	first, last, slack := m.Classes.Mid(0), m.Classes.Mid(m.Classes.Count()-1), (largest-smallest)/4
	if first < smallest-slack || last > largest+slack {
		warn("The classes reach well beyond the sizes that were tagged (%s), so the curve is extrapolated there.", numfmt.Interval(smallest, largest))
	}
	return warnings
}
