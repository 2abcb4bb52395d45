package lefkovitch

import (
	"fmt"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
	"echino/internal/fault"
)

// Vitals are the yearly rates that turn a growth matrix into a Lefkovitch
// matrix. Each list holds one value for all classes, or one for each.
type Vitals struct {
	Survival []float64 `json:"survival"`
	// Fecundity is the number of females that a female adds to the first class
	// by the next year.
	Fecundity []float64 `json:"fecundity"`
	// MatureSize is the size below which a single fecundity does not apply.
	MatureSize float64 `json:"matureSize,omitempty"`
}

func (v Vitals) validate(classes int) error {
	for _, rate := range []struct {
		name, fix string
		values    []float64
		most      float64
	}{
		{"survival", "Enter a share from 0 to 1", v.Survival, 1},
		{"fecundity", "Enter zero or more", v.Fecundity, 1e15},
	} {
		if n := len(rate.values); n != 1 && n != classes {
			return fault.New(rate.name, "Give one value for all classes, or one for each", "there are %d values for %d classes", n, classes)
		}
		for i, value := range rate.values {
			if !(value >= 0 && value <= rate.most) {
				return fault.New(fmt.Sprintf("%s, value %d", rate.name, i+1), rate.fix, "it is %g", value)
			}
		}
	}
	if !(v.MatureSize >= 0) {
		return fault.New("size at maturity", "Enter zero or more", "it is %g", v.MatureSize)
	}
	return nil
}

// on returns the rates, given on one set of classes, for each class of another
// over the same sizes: the mean over the sizes in that class.
func (v Vitals) on(given, wanted growth.Classes) (survival, fecundity []float64) {
	average := func(values []float64, from float64) []float64 {
		means := make([]float64, wanted.Count())
		for k := range means {
			for j := range given.Count() {
				overlap := min(wanted.Edges[k+1], given.Edges[j+1]) - max(wanted.Edges[k], given.Edges[j], from)
				means[k] += values[min(j, len(values)-1)] * max(overlap, 0) / wanted.Width(k)
			}
		}
		return means
	}
	first, mature := given.Edges[0], given.Edges[0]
	if len(v.Fecundity) == 1 && v.MatureSize > 0 {
		mature = v.MatureSize
	}
	return average(v.Survival, first), average(v.Fecundity, mature)
}

// assemble turns a growth matrix (row = from) round, multiplies each column by
// its survival and adds fecundity to the top row.
func assemble(transitions [][]float64, survival, fecundity []float64) [][]float64 {
	a := infer.Square(len(transitions))
	for from, row := range transitions {
		for to, p := range row {
			a[to][from] = p * survival[from]
		}
		a[0][from] += fecundity[from]
	}
	return a
}
