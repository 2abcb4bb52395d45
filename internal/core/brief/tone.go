package brief

import (
	"echino/internal/core/advice"
	"echino/internal/core/trust"
)

// Tone is how an answer should be taken.
type Tone string

// The tones.
const (
	Safe    Tone = "safe"
	Caution Tone = "caution"
	Danger  Tone = "danger"
)

// A thing is probable from a chance of Probable, and a risk is low up to Low.
const (
	Probable = 0.5
	Low      = 0.1
)

// Concern is the gravest thing that is wrong with an answer.
type Concern int

// The concerns, the gravest first.
const (
	Closed Concern = iota
	AboveOFL
	IsBelowLimit
	CannotBeLanded
	EndsBelowLimit
	FallsBelowTarget

	AboveABC
	MayEndBelowLimit
	MayNotBeLanded
	MayBeBelowLimit
	EndsBelowTarget
	Falls
	MayFall
	FitFailed
	FitUnchecked

	NoConcern
)

// Tone is that of an answer with this concern.
func (c Concern) Tone() Tone {
	switch {
	case c <= FallsBelowTarget:
		return Danger
	case c < NoConcern:
		return Caution
	}
	return Safe
}

// Breach sets the coming season's landings against the stock's control rule, if it
// has one. It is Closed, AboveOFL, AboveABC or NoConcern.
func (b *Brief) Breach(coming float64) Concern {
	switch limits := b.Standing.Limits; {
	case limits == nil:
	case limits.Closed:
		return Closed
	case coming > limits.LandedAtOFL:
		return AboveOFL
	case coming > limits.LandedAtABC:
		return AboveABC
	}
	return NoConcern
}

// Judge weighs the risks at a horizon together with the coming season's landings.
func (b *Brief) Judge(r advice.Risk, coming float64) Concern {
	return min(b.Breach(coming), b.weigh(r))
}

// weigh takes the risks together with the state of the stock and the checks of its fit.
// The chance of a fall is never enough alone: a collapsed stock has little room to
// fall, and no more can be taken than is there.
func (b *Brief) weigh(r advice.Risk) Concern {
	fall := r.TotalBiomassLower
	switch verdict := b.Trust.Verdict(); {
	case b.Standing.BelowLimit >= Probable:
		return IsBelowLimit
	case r.Shortfall >= Probable:
		return CannotBeLanded
	case r.BelowLimit >= Probable:
		return EndsBelowLimit
	case fall >= Probable && r.BelowTarget >= Probable:
		return FallsBelowTarget
	case r.BelowLimit > Low:
		return MayEndBelowLimit
	case r.Shortfall > Low:
		return MayNotBeLanded
	case b.Standing.BelowLimit > Low:
		return MayBeBelowLimit
	case r.BelowTarget >= Probable:
		return EndsBelowTarget
	case fall >= Probable:
		return Falls
	case fall > Low && r.BelowTarget > Low:
		return MayFall
	case verdict == trust.Fail:
		return FitFailed
	case verdict == trust.Unchecked:
		return FitUnchecked
	}
	return NoConcern
}

// Most returns the highest level of fishing that keeps three chances to what is
// accepted, and the one that stops it there. They are of ending below the limit,
// of the catch falling short, and of a decline, which is Smaller or BelowTarget.
// Where it is the ABC that stops it, the bound is Landed.
//
// The level is negative if even no fishing will not do, if the stock is
// probably below its limit already, or if its rule closes the fishery.
func (b *Brief) Most(c *Curve, decline Column, accepted float64) (level float64, bound Column) {
	if b.Standing.BelowLimit >= Probable || b.Breach(0) == Closed {
		return -1, BelowLimit
	}
	level, bound = c.Largest(BelowLimit, accepted), BelowLimit
	for _, column := range []Column{decline, Shortfall} {
		if largest := c.Largest(column, accepted); largest < level {
			level, bound = largest, column
		}
	}
	allowed := func(level float64) bool { return b.Breach(c.Coming(level)) == NoConcern }
	if level > 0 && !allowed(level) {
		return c.highest(allowed), Landed
	}
	return level, bound
}
