package tags

import (
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/table"
)

// Jaws is the relation diameter = A·jaw^B at recapture, fitted by least squares.
type Jaws struct {
	A  float64 `json:"a"`
	B  float64 `json:"b"`
	R2 float64 `json:"r2"`
	// The measurements to which it was fitted.
	Lengths   []float64 `json:"-"`
	Diameters []float64 `json:"-"`
}

// readJaws back-calculates each diameter at release as Zhang et al. (2008) do:
// an animal keeps its proportions, so D₁ = D₂·(J₁/J₂)^b.
func (d *Data) readJaws(found map[string]table.Column, years []float64) (sizes, increments []float64, err error) {
	diameters, err := lengths(found[Recapture], d.setUnit(found[Recapture]), true)
	if err != nil {
		return nil, nil, err
	}
	after, err := lengths(found[Jaw], found[Jaw].Unit, true)
	if err != nil {
		return nil, nil, err
	}
	before, err := d.jawsAtRelease(found, after, years)
	if err != nil {
		return nil, nil, err
	}
	j := &Jaws{}
	for row := range after {
		if stats.Finite(after[row], diameters[row]) {
			j.Lengths, j.Diameters = append(j.Lengths, after[row]), append(j.Diameters, diameters[row])
		}
	}
	if len(j.Lengths) < 3 || slices.Min(j.Lengths) == slices.Max(j.Lengths) {
		return nil, nil, found[Jaw].Fault(-1, "Add animals of several sizes", "there are too few different jaw lengths to relate them to diameter")
	}
	if j.fit(); j.B < 0.2 || j.B > 4 {
		return nil, nil, found[Jaw].Fault(-1, "Check which columns hold the jaw length and the diameter", "diameter does not grow in step with jaw length (the exponent is %.2f)", j.B)
	}
	d.Jaws = j
	d.note("Sizes at release were back-calculated from the jaws: diameter = %.4g × jaw^%.4g (r² = %.3f).", j.A, j.B, j.R2)
	sizes, increments = make([]float64, len(after)), make([]float64, len(after))
	for row := range after {
		sizes[row] = diameters[row] * math.Pow(before[row]/after[row], j.B)
		increments[row] = diameters[row] - sizes[row]
	}
	return sizes, increments, nil
}

func (d *Data) jawsAtRelease(found map[string]table.Column, after, years []float64) ([]float64, error) {
	unit := found[Jaw].Unit
	if found[JawRelease].Found() {
		return lengths(found[JawRelease], unit, true)
	}
	growth := found[JawGrowth]
	growth.Unit = lengthIn(growth.Unit)
	values, err := lengths(growth, unit, false)
	if err == nil {
		err = d.accumulate(found[JawGrowth], values, years)
	}
	for row, grown := range values {
		if grown >= after[row] {
			return nil, found[JawGrowth].Fault(row, "Check that both are in the same unit", "the jaw grew by %g, but is only %g long", grown, after[row])
		}
		values[row] = after[row] - grown
	}
	return values, err
}

// fit searches for the exponent by golden section. Given it, A has a closed form.
func (j *Jaws) fit() {
	squares := func(b float64) float64 {
		var xy, xx, yy float64
		for i, y := range j.Diameters {
			x := math.Pow(j.Lengths[i], b)
			xy, xx, yy = xy+x*y, xx+x*x, yy+y*y
		}
		j.A, j.B = xy/xx, b
		return yy - xy*xy/xx
	}
	low, high := 0.0, 5.0
	for high-low > 1e-7 {
		if cut := (high - low) / math.Phi; squares(high-cut) < squares(low+cut) {
			high = low + cut
		} else {
			low = high - cut
		}
	}
	j.R2 = 1 - squares(low)/(stats.Variance(j.Diameters)*float64(len(j.Diameters)-1))
}
