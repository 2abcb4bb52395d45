// Package adaptive holds what the adaptive model adds to a stock of either kind: the
// choice of its parts, their priors, and their equations. docs/adaptive.md explains them.
//
// The JSON keys and the words here are part of the project and link formats. Add to
// them; never rename or remove one.
package adaptive

import (
	"cmp"
	"slices"

	"echino/internal/fault"
)

// Model is a set of parts with a name.
type Model string

// The classic model has none of the parts, and the adaptive one has all.
const (
	Classic  Model = "classic"
	Adaptive Model = "adaptive"
)

// Models lists every Model, the default first.
var Models = []Model{Classic, Adaptive}

// Part is one way in which the adaptive model differs from the classic.
type Part string

// The parts.
const (
	MortalityDrift    Part = "m-drift"
	CatchabilityDrift Part = "q-drift"
	RecruitmentSpread Part = "recruitment-spread"
	StockRecruit      Part = "stock-recruit"
	IndexError        Part = "index-error"
	SizeWeight        Part = "size-weight"
	Hyperstability    Part = "hyperstability"
)

// Parts lists every Part.
var Parts = []Part{
	MortalityDrift, CatchabilityDrift, RecruitmentSpread, StockRecruit, IndexError, SizeWeight, Hyperstability,
}

// Label says what a part does.
func (p Part) Label() string {
	switch p {
	case MortalityDrift:
		return "Natural mortality drifts"
	case CatchabilityDrift:
		return "Catchability drifts"
	case RecruitmentSpread:
		return "Recruitment’s spread and persistence are estimated, and carried on"
	case StockRecruit:
		return "Recruitment falls when spawners are scarce"
	case IndexError:
		return "The error of each index is estimated"
	case SizeWeight:
		return "The weight of the sizes is estimated"
	case Hyperstability:
		return "CPUE may stay high as the stock falls"
	}
	return string(p)
}

// Choice is a model, and the parts that are switched on or off against it. The zero value
// names no model, and is the classic one. What the lists hold is never changed, so copies
// may share them.
type Choice struct {
	Model   Model  `json:"model,omitempty"`
	With    []Part `json:"with,omitempty"`
	Without []Part `json:"without,omitempty"`
}

// Name is the model in force.
func (c Choice) Name() Model { return cmp.Or(c.Model, Classic) }

// Has reports whether a part is on.
func (c Choice) Has(part Part) bool {
	return (c.Model == Adaptive || slices.Contains(c.With, part)) && !slices.Contains(c.Without, part)
}

// Any reports whether any part is on.
func (c Choice) Any() bool { return slices.ContainsFunc(Parts, c.Has) }

// CarriesRecruitment reports whether the fit has a law of recruitment that projections can go on with.
func (c Choice) CarriesRecruitment() bool { return c.Has(RecruitmentSpread) || c.Has(StockRecruit) }

// Loosens reports whether a part lets the indices move with no help from fishing, so that
// they say much less of the size of the stock.
func (c Choice) Loosens() bool {
	return c.Has(MortalityDrift) || c.Has(CatchabilityDrift) || c.Has(Hyperstability)
}

// FiltersIndices reports whether the indices' errors are estimated, or their catchability drifts.
func (c Choice) FiltersIndices() bool { return c.Has(IndexError) || c.Has(CatchabilityDrift) }

// Switch returns the choice with one part on or off.
func (c Choice) Switch(part Part, on bool) Choice {
	next := Choice{Model: c.Model}
	for _, p := range Parts {
		wanted := c.Has(p)
		if p == part {
			wanted = on
		}
		switch {
		case wanted && c.Model != Adaptive:
			next.With = append(next.With, p)
		case !wanted && c.Model == Adaptive:
			next.Without = append(next.Without, p)
		}
	}
	return next
}

// Validate returns what is wrong with the choice, or nil.
func (c Choice) Validate() *fault.Error {
	const parts = "Use m-drift, q-drift, recruitment-spread, stock-recruit, index-error, size-weight or hyperstability"
	if !slices.Contains(Models, c.Name()) {
		return fault.New("settings, model", "Use classic or adaptive", "%.40q is not a model", c.Model)
	}
	for _, part := range c.With {
		switch {
		case !slices.Contains(Parts, part):
			return fault.New("settings, with", parts, "%.40q is not a part of the model", part)
		case slices.Contains(c.Without, part):
			return fault.New("settings, with", "Leave it out of one list", "%s is switched both on and off", part)
		}
	}
	for _, part := range c.Without {
		if !slices.Contains(Parts, part) {
			return fault.New("settings, without", parts, "%.40q is not a part of the model", part)
		}
	}
	return nil
}
