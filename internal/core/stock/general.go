package stock

import (
	"reflect"
	"slices"

	"echino/internal/core/general"
)

// NewGeneral returns the stock that holds a general one.
func NewGeneral(name, sizeUnit, weightUnit string, g *general.Stock) *Stock {
	return &Stock{Name: name, SizeUnit: sizeUnit, WeightUnit: weightUnit, FirstYear: g.FirstYear, General: g}
}

// GeneralWeightUnits are those that a general stock may be in.
var GeneralWeightUnits = []string{"t", "kg", "lb", "thousand t", "thousand lb", "million lb"}

func (s *Stock) validateGeneral() error {
	var c checker
	s.checkSizeUnit(&c)
	c.need(slices.Contains(GeneralWeightUnits, s.WeightUnit), "settings, weight_unit",
		"Use t, kg, lb, thousand t, thousand lb or million lb", "%q is not a unit of weight", s.WeightUnit)
	c.need(s.FirstYear == s.General.FirstYear, "settings, first_year", "Load the stock again", "the stock has two first years")
	c.need(reflect.ValueOf(s.Options).IsZero() && len(s.Priors) == 0, "settings",
		"Leave them out: its own tables say how it is fitted", "a single-fleet stock's options do not apply to a stock with fleets")
	s.checkOutlook(&c)
	if c.first != nil {
		return c.first
	}
	return s.General.Validate()
}
