package sheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
)

var (
	sizeUnits   = []string{"mm", "cm", "in"}
	weightUnits = []string{"t", "kg", "lb"}
)

// stockUnit returns a stock's name for a unit such as "tonnes", or "".
func stockUnit(text string) string {
	for _, unit := range slices.Concat(sizeUnits, weightUnits) {
		if factor, _ := table.Convert(text, unit); math.Abs(factor-1) < 1e-9 {
			return unit
		}
	}
	return ""
}

// percent is 0.01 for a cell that its heading, and not its own sign, makes a percentage.
func percent(unit, cell string) float64 {
	if (strings.Contains(unit, "%") || columns.Mentions(unit, "percent", "pct")) && !strings.HasSuffix(cell, "%") {
		return 0.01
	}
	return 1
}

// factor converts from the unit in a heading to one of the stock's. Words in
// brackets that are no unit are noted. place is where the heading is.
func (r *reader) factor(kind Kind, from, to string, place *fault.Error) (float64, error) {
	if factor, ok := table.Convert(from, to); ok || from == "" {
		return cmp.Or(factor, 1), nil
	}
	other := slices.ContainsFunc([]string{"mm", "t", "years"}, func(base string) bool { _, ok := table.Convert(from, base); return ok })
	if other || columns.Mentions(from, "m", "metres", "meters", "n", "number", "numbers", "individuals", "animals", "pieces", "thousands", "millions") || strings.ContainsAny(from, "$€£%") || strings.Contains(from, "000") {
		place.Cause, place.Fix = fmt.Sprintf("%.30q cannot be converted to %s", from, to), "Give the values in "+to
		return 0, place
	}
	r.note(kind, "%.30q is not a unit that Echino knows, so those values were taken to be in %s.", from, to)
	return 1, nil
}

// headingUnits returns the units, like base, that the tables' headings and names declare.
func (r *reader) headingUnits(base string) (units []string) {
	add := func(text string) {
		if _, ok := table.Convert(text, base); ok {
			units = append(units, text)
		}
	}
	for _, s := range r.sources {
		if s.kind == Fishery || base == "mm" && (s.kind == Sizes || s.kind == SurveySizes) {
			for _, c := range slices.Concat(s.landings, s.table.Columns()) {
				if base == "mm" || columns.Named(landingsField, c) || slices.Contains(s.landings, c) {
					add(c.Unit)
				}
			}
			add(s.stemUnit(base))
			if base == "mm" && units == nil && s.unitColumn().Found() {
				_, _, unit := s.glance()
				add(unit)
			}
		}
	}
	return units
}

// stemUnit returns the unit, like base, that ends a file's name, as in sizes_cm.csv, or "".
func (s *source) stemUnit(base string) string {
	_, unit := table.SplitUnit(s.Stem())
	if _, ok := table.Convert(unit, base); !ok {
		return ""
	}
	return unit
}

// weightUnitOf returns the unit of weight that a heading holds anywhere, or else what it has in brackets.
func weightUnitOf(c table.Column) string {
	if _, known := table.Convert(c.Unit, "t"); known || columns.Measures(c) != columns.Unstated {
		return c.Unit
	}
	return cmp.Or(weightUnitIn(c.Header), c.Unit)
}

// weightUnitIn returns the longest run of a name's words that is a unit of weight, as in
// "thousand pounds landed", or "". A lone letter counts only at the end.
func weightUnitIn(name string) string {
	words := columns.Words(columns.Spaced(name))
	for n := 3; n > 0; n-- {
		for i := 0; i+n <= len(words); i++ {
			unit := strings.Join(words[i:i+n], " ")
			if _, known := table.Convert(unit, "t"); known && (len(unit) > 1 || i+n == len(words)) {
				return unit
			}
		}
	}
	return ""
}

// settleUnits gives the stock its units, and converts the settings to them.
// Units that nothing declares are those under which the animals' weight is credible.
func (r *reader) settleUnits() error {
	s := r.Stock
	if !r.Whole {
		s.SizeUnit, s.WeightUnit = cmp.Or(s.SizeUnit, r.base.SizeUnit), cmp.Or(s.WeightUnit, r.base.WeightUnit)
		if s.SizeUnit != r.base.SizeUnit || s.WeightUnit != r.base.WeightUnit {
			return r.source(Settings).table.Fault(-1, "Import the fishery table and the others with it, as a new stock",
				"the settings are in %s and %s, but the open stock's data are in %s and %s", s.SizeUnit, s.WeightUnit, r.base.SizeUnit, r.base.WeightUnit)
		}
	}
	for _, key := range []string{"first_size", "class_width", "linf"} {
		if unit := stockUnit(r.settings[key].unitText); slices.Contains(sizeUnits, unit) {
			s.SizeUnit = cmp.Or(s.SizeUnit, unit)
		}
	}
	if fishery := r.source(Fishery); fishery != nil { // whose rows may name the unit of the landings
		if err := r.prepareFishery(fishery); err != nil {
			return err
		}
	}
	if units := r.headingUnits("t"); len(units) > 0 {
		s.WeightUnit = cmp.Or(s.WeightUnit, stockUnit(units[0]), "t")
	}
	r.weightGuessed = s.WeightUnit == ""
	s.WeightUnit = cmp.Or(s.WeightUnit, "t")
	sizeGuessed := s.SizeUnit == ""
	s.SizeUnit = cmp.Or(s.SizeUnit, "mm")
	if !slices.Contains(sizeUnits, s.SizeUnit) || !slices.Contains(weightUnits, s.WeightUnit) {
		return r.validate()
	}
	if err := r.convertSettings(weight, s.WeightUnit); err != nil {
		return err
	}
	if r.settings["weight_a"].unitText != "" {
		r.weightGuessed = false
	}
	if sizeGuessed {
		r.guessSizeUnit()
	}
	if err := r.convertSettings(length, s.SizeUnit); err != nil {
		return err
	}
	return r.matchGrowthLabels()
}

func (r *reader) convertSettings(d dimension, unit string) error {
	for _, known := range settingList {
		if e, ok := r.given(known.key); ok && known.unit == d {
			factor, err := r.factor(Settings, e.unitText, unit, e.fault("", ""))
			if err != nil {
				return err
			}
			value, _ := known.at(r.Stock).(*float64)
			*value = scaled(*value, factor)
		}
	}
	return nil
}

// guessSizeUnit leaves the unit as mm, unless only another makes an animal of credible weight.
func (r *reader) guessSizeUnit() {
	s := r.Stock
	if credible(s) {
		return
	}
	sizes, weights := sizeUnits[1:], []string{s.WeightUnit}
	if declared := r.headingUnits("mm"); len(declared) > 0 {
		sizes = []string{cmp.Or(stockUnit(declared[0]), "mm")}
	}
	if r.weightGuessed {
		weights = append(weights, "kg")
	}
	for _, weightUnit := range weights {
		for _, sizeUnit := range sizes {
			trial := stock.Stock{Classes: s.Classes, WeightA: s.WeightA, WeightB: s.WeightB, SizeUnit: sizeUnit, WeightUnit: weightUnit}
			if _, grams := typical(&trial); sizeUnit != "mm" && credible(&trial) && grams < 20_000 {
				s.SizeUnit = sizeUnit
				r.note(Settings, "no size_unit was given. Sizes were taken to be in %s, going by the animals' weight.", sizeUnit)
				return
			}
		}
	}
}
