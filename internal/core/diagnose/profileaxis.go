package diagnose

import (
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// axis is a parameter to be profiled.
type axis struct {
	// Profile has no steps yet.
	Profile Profile
	// The parameter is at Place in Mode, a parameter vector of Stock.
	Stock *stock.Stock
	Mode  []float64
	Place int
	// Rate says that it moves by multiples. Otherwise it is a logarithm.
	Rate         bool
	Lower, Upper float64
}

func classicAxes(f *fit.Result) []axis {
	of := func(name string, place int) axis {
		q, mode := f.Quantities[place], f.Mode.Parameters
		p := Profile{Name: name, Label: q.Label, Unit: q.Unit, Estimate: mode[place], Fixed: q.Prior.Distribution == stock.Fixed}
		return axis{p, f.Stock, mode, place, place == model.M, q.Prior.Lower, q.Prior.Upper}
	}
	return []axis{of("ln R0", model.LnR0), of("M", model.M)}
}

// lnR names a general stock's profile over its median recruitment.
const lnR = "ln R"

func generalAxes(f *fit.Result) []axis {
	of := func(name, unit string, key general.Key) axis {
		s, given := f.Stock.Clone(), parameter(f.Stock.General, key)
		if !given.Estimated() { // only an estimated one has a place in a parameter vector
			s.General.SetParameter(general.Parameter{Key: key, Value: given.Value, Lower: given.Value - 100,
				Upper: given.Value + 100, Phase: 1})
		}
		m := dynamics.Unchecked(s.General)
		mode := carried(f.Mode.General, m)
		place := slices.IndexFunc(m.Parameters, func(p general.Parameter) bool { return p.Key == key })
		p := Profile{Name: name, Label: key.Label(), Unit: unit, Estimate: mode[place], Fixed: !given.Estimated()}
		return axis{p, s, mode, place, key.Kind == general.M, given.Lower, given.Upper}
	}
	return []axis{of(lnR, "", general.Key{Kind: general.LnRecruits}), of("M", "a year", firstMortality(f.Stock.General))}
}
