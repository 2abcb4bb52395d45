package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Gear is how a year's fishery meets each class.
type Gear struct {
	Retention   Vector // P
	Selectivity Vector // S
}

// Gear returns that of a selectivity under some size limits.
func (m *Model) Gear(selectivity Vector, limits stock.Limits) Gear {
	return Gear{Retention: engine.Of(m.Stock.Retention(limits)...), Selectivity: selectivity}
}

// Exposure is a population at the start of a year, as a gear finds it.
type Exposure struct {
	// Catchable is P∘S∘N, which the sizes in the catch follow.
	Catchable Vector
	// Vulnerable is V∘N, of which fishing takes the share u.
	Vulnerable Vector
	// Available are the numbers whose weight is Exploitable.
	Available Vector
	// Total and Exploitable are the biomasses TB and EB. Base is the one of which
	// the landings are the share U.
	Total, Exploitable, Base Vector
}

// Expose applies the stock's exploitation rule.
func (m *Model) Expose(numbers Vector, gear Gear) Exposure {
	e := Exposure{
		Catchable: numbers.Times(gear.Retention.Times(gear.Selectivity)),
		Total:     numbers.Dot(m.weight),
	}
	switch m.options.Exploitation {
	case stock.Balanced:
		e.Vulnerable = e.Catchable
		e.Available = e.Catchable
	case stock.Legal:
		e.Vulnerable = e.Catchable
		e.Available = numbers.Times(gear.Retention)
	case stock.Total:
		e.Vulnerable = numbers.Times(gear.Retention)
		e.Available = e.Vulnerable
	}
	e.Exploitable = e.Available.Dot(m.weight)
	e.Base = e.Exploitable
	if m.options.Exploitation == stock.Total {
		e.Base = e.Total
	}
	return e
}

// Vulnerability is V: the share of each class that a rate of 1 would take.
func (m *Model) Vulnerability(gear Gear) Vector { return m.Expose(m.everyClass(), gear).Vulnerable }

// escape returns the numbers that fishing leaves: N − u·V∘N.
func escape(numbers, vulnerable, rate Vector) Vector {
	return numbers.Minus(vulnerable.Times(rate))
}

// softLimit returns the rate u at which a stock is fished. It is U up to 0.9, and
// above that bends towards 1, so that numbers stay positive:
//
//	u = 0.9 + 0.1·tanh((U − 0.9)/0.1)
func softLimit(exploitation Vector) Vector { return exploitation.SoftCap(0.9) }

// penalty keeps exploitation below its limit: weight·Σ max(0, U − limit)².
func (m *Model) penalty(exploitation Vector) Vector {
	excess := exploitation.Shift(-m.options.MaxExploitation).AtLeast(engine.Of(0))
	return excess.Dot(excess).Scale(m.options.PenaltyWeight)
}
