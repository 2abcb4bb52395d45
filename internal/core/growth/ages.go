package growth

import (
	"math"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// SettlementSize is the size in mm at age 0 that Zhang et al. (2008) assume.
const SettlementSize = 0.5

// Ages is size at age, and the age at a legal size, with 95% intervals.
type Ages struct {
	Start float64     `json:"startSize"` // at age 0
	Sizes []SizeAtAge `json:"sizeAtAge"`
	Legal *LegalAge   `json:"ageAtLegalSize,omitempty"`
}

// SizeAtAge is the size at a whole number of years.
type SizeAtAge struct {
	Age   int     `json:"age"`
	Size  float64 `json:"size"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

// LegalAge is the age at which a size is reached. An age is nil if the size is
// not reached within MaxAge years.
type LegalAge struct {
	Size  float64  `json:"size"`
	Age   *float64 `json:"age"`
	Lower *float64 `json:"lower"`
	Upper *float64 `json:"upper"`
}

// Draws returns curves from the estimate's uncertainty, enough for 95% intervals.
func (e Estimate) Draws(seed uint64) []Curve {
	if e.Covariance == nil {
		scaled := func(by float64) Curve {
			x := e.Curve.Free()
			x[0] += math.Log(by)
			if e.Curve.Kind == Bertalanffy {
				x[1] += math.Log(by)
			}
			return FromFree(e.Curve.Kind, x)
		}
		slow, fast := scaled(max(1-e.Margin, 1e-6)), scaled(1+e.Margin)
		return []Curve{slow, slow, fast, fast} // twice, so that the quantiles are these curves
	}
	r, draws := rng.New(seed, "growth curves"), make([]Curve, 1000)
	for i := range draws {
		draws[i] = e.Draw(r)
	}
	return draws
}

// NewAges follows the best curve and the draws from the start size, until growth
// has nearly stopped or for 60 years. A legal size of zero is none.
func NewAges(best Curve, draws []Curve, start, legal float64) (Ages, error) {
	if !stats.Finite(start) || start < 0 {
		return Ages{}, fault.New("size at age 0", "Enter zero or more", "it is %g", start)
	}
	if !stats.Finite(legal) || legal != 0 && legal <= start {
		return Ages{}, fault.New("legal size", "Enter a size above the size at age 0", "it is %g", legal)
	}
	ages := Ages{Start: start, Sizes: []SizeAtAge{{0, start, start, start}}}
	sizes := make([]float64, len(draws))
	for i := range sizes {
		sizes[i] = start
	}
	year := func(c Curve, size float64) float64 {
		if step := c.Increment(size, 1); stats.Finite(step) {
			return size + step
		}
		return size // a wild draw from a loose fit
	}
	for age, size, fastest := 1, start, 0.0; age <= 60; age++ {
		step := year(best, size) - size
		size, fastest = size+step, max(fastest, step)
		for i, c := range draws {
			sizes[i] = year(c, sizes[i])
		}
		q := stats.Quantiles(sizes, 0.025, 0.975)
		ages.Sizes = append(ages.Sizes, SizeAtAge{age, size, q[0], q[1]})
		if age >= 10 && age%5 == 0 && step < fastest/25 && size >= legal {
			break
		}
	}
	if legal > 0 {
		ages.Legal = legalAge(best, draws, start, legal)
	}
	return ages, nil
}

// DoubtAges returns a caution if ages counted from the start size lean on a part
// of the curve that no tagged animal was in. Otherwise it is empty.
func DoubtAges(returns []Return, start float64) string {
	if len(returns) == 0 {
		return ""
	}
	smallest, largest := SizeRange(returns)
	if smallest-start < largest/4 {
		return ""
	}
	return "No animal under " + numfmt.Number(smallest) + " was tagged, so growth up to that size is a guess from the curve's shape. " +
		"The ages may be far out, by more than their intervals show. Make that the size at age 0 to count the years from there."
}

func legalAge(best Curve, draws []Curve, start, legal float64) *LegalAge {
	reached := func(age float64) *float64 {
		if age > MaxAge {
			return nil
		}
		return &age
	}
	ages := make([]float64, len(draws))
	for i, c := range draws {
		ages[i] = min(c.AgeAt(start, legal), 1e12) // finite, for the quantiles
	}
	q := stats.Quantiles(ages, 0.025, 0.975)
	return &LegalAge{legal, reached(best.AgeAt(start, legal)), reached(q[0]), reached(q[1])}
}

// Text writes the age and its interval for a reader.
func (a LegalAge) Text() (age, interval string) {
	if a.Age == nil {
		age = "never reached"
	} else {
		age = numfmt.Fixed(*a.Age, 1) + " years"
	}
	switch {
	case a.Lower == nil:
		return age, "never reached"
	case a.Upper == nil:
		return age, numfmt.Fixed(*a.Lower, 1) + " years to never"
	}
	return age, numfmt.Fixed(*a.Lower, 1) + " to " + numfmt.Fixed(*a.Upper, 1) + " years"
}
