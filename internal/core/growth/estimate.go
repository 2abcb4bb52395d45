package growth

import (
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Normal95 is the number of standard errors from a normal estimate to its 95% limits.
const Normal95 = 1.959963984540054

// Estimate is a curve with its uncertainty and the scatter of animals around it.
type Estimate struct {
	Curve Curve `json:"curve"`
	// Covariance is that of Curve.Free. It is nil for a curve that was typed in.
	Covariance [][]float64 `json:"covariance,omitempty"`
	// Reach is the number of standard errors to the 95% limits. Zero means Normal95.
	Reach float64 `json:"reach,omitempty"`
	// Margin stands in for a missing covariance: the half-width of the 95% band
	// as a share of the increment.
	Margin float64 `json:"margin,omitempty"`
	Spread Spread  `json:"spread,omitzero"`
}

// Spread is the SD of increments around a curve. It is SD[0] at Sizes[0] and
// SD[1] at Sizes[1], changes geometrically between them and is level outside.
type Spread struct {
	Sizes [2]float64 `json:"sizes"`
	SD    [2]float64 `json:"sd"`
}

// ConstantSpread has the same SD at every size.
func ConstantSpread(sd float64) Spread { return Spread{SD: [2]float64{sd, sd}} }

// At is the SD of the increment from a size.
func (s Spread) At(size float64) float64 {
	switch {
	case s.SD[0] == s.SD[1] || size <= s.Sizes[0]:
		return s.SD[0]
	case size >= s.Sizes[1]:
		return s.SD[1]
	}
	return s.SD[0] * math.Pow(s.SD[1]/s.SD[0], (size-s.Sizes[0])/(s.Sizes[1]-s.Sizes[0]))
}

// Text writes the SD or, if it changes, those of the smallest and largest animals.
func (s Spread) Text() string {
	if s.SD[0] == s.SD[1] {
		return numfmt.Number(s.SD[0])
	}
	return numfmt.Number(s.SD[0]) + " to " + numfmt.Number(s.SD[1])
}

// Validate reports what is wrong with an estimate that was typed in or stored.
func (e Estimate) Validate() error {
	if err := e.Curve.Validate(); err != nil {
		return err
	}
	n, sd := len(e.Curve.Kind.Names()), e.Spread.SD
	switch {
	case !(e.Margin >= 0 && e.Margin <= 1):
		return fault.New("95% limits of the increment", "Enter from 0 to 100%", "they are ±%g%%", 100*e.Margin)
	case sd != [2]float64{} && !(min(sd[0], sd[1]) > 0 && stats.Finite(sd[:]...)):
		return fault.New("SD of the increments", "Enter a number above zero", "it is %g", min(sd[0], sd[1]))
	case e.Covariance != nil && (len(e.Covariance) != n || slices.ContainsFunc(e.Covariance, func(row []float64) bool { return len(row) != n })):
		return fault.New("covariance of the curve", "Fit the curve again", "it is not %d by %d", n, n)
	}
	return nil
}

// HasBand reports whether anything is known of the curve's uncertainty.
func (e Estimate) HasBand() bool { return e.Covariance != nil || e.Margin > 0 }

// Band returns the half-width of the 95% confidence band of the annual
// increment, as a function of size.
func (e Estimate) Band() func(size float64) float64 {
	if e.Covariance == nil {
		return func(size float64) float64 { return e.Margin * math.Abs(e.Curve.Increment(size, 1)) }
	}
	reach, sides := e.Reach, e.sides()
	if reach == 0 {
		reach = Normal95
	}
	return func(size float64) float64 {
		return reach * standardError(sides, func(c Curve) float64 { return c.Increment(size, 1) })
	}
}

// StandardErrors returns the standard error of each parameter, by name.
func (e Estimate) StandardErrors() map[string]float64 {
	errs, sides := map[string]float64{}, e.sides()
	for i, name := range e.Curve.Kind.Names() {
		errs[name] = standardError(sides, func(c Curve) float64 { return c.P[i] })
	}
	return errs
}

// sideStep is the distance of each side from the estimate, in standard errors.
const sideStep = 1e-5

// sides returns a pair of curves astride the estimate along each of the
// independent directions in which it is uncertain.
func (e Estimate) sides() [][2]Curve {
	root, _ := infer.Cholesky(e.Covariance)
	centre := e.Curve.Free()
	pairs := make([][2]Curve, len(root))
	for j := range root {
		for side, sign := range []float64{-1, 1} {
			x := slices.Clone(centre)
			for i := range x {
				x[i] += sign * sideStep * root[i][j]
			}
			pairs[j][side] = FromFree(e.Curve.Kind, x)
		}
	}
	return pairs
}

// standardError applies the delta method to a function of the curve.
func standardError(sides [][2]Curve, f func(Curve) float64) float64 {
	var variance float64
	for _, pair := range sides {
		slope := (f(pair[1]) - f(pair[0])) / (2 * sideStep)
		variance += slope * slope
	}
	return math.Sqrt(variance)
}

// Draw returns a curve at random from the estimate's uncertainty.
func (e Estimate) Draw(r *rand.Rand) Curve {
	if e.Covariance == nil {
		return e.Curve
	}
	root, _ := infer.Cholesky(e.Covariance)
	return FromFree(e.Curve.Kind, infer.DrawNormal(r, e.Curve.Free(), root, 1))
}
