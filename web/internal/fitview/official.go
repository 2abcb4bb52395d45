package fitview

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/fittable"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/internal/words"
)

// officialDigits is enough to set a number beside that of an official assessment.
const officialDigits = 5

// ruleHeadline gives what a general stock's control rule makes of the mode.
func (f *Fit) ruleHeadline() g.Node {
	if f.Unbounded {
		return Unbounded("the OFL and the status of the stock")
	}
	s, mode := f.Stock.General, f.Mode.General
	tile := func(label, name string) g.Node {
		q, note := f.Quantity(name), ""
		if q == nil {
			return nil
		}
		se, has := f.StandardErrors[name]
		if has {
			note = "SE " + amount(se, "")
		}
		return ui.Stat(words.WithUnit(label, q.Unit), numfmt.Sig(f.Mode.Values[name], 4), note)
	}
	facts := fmt.Sprintf("These are at the mode, where the objective is %s, with %s estimated.",
		numfmt.Fixed(mode.Objective, 3), words.Count(len(mode.Parameters), "parameter"))
	return g.Group{
		ui.Stats(ui.TestID("headline"), h.Data("ofl", numfmt.Exact(mode.Limits.OFL)),
			h.Data("abc", numfmt.Exact(mode.Limits.ABC)), h.Data("objective", numfmt.Exact(mode.Objective)),
			tile(fmt.Sprint("OFL, ", f.now()), "OFL"),
			tile("Consistent OFL", "consistentOFL"),
			tile(fmt.Sprint("ABC, ", f.now()), "ABC"),
			tile(fmt.Sprint(f.spawners(), ", ", s.LastYear), "matureBiomass"),
			tile(fmt.Sprint("B_MSY, tier ", s.Rule.Tier), "Bmsy"),
			tile(fmt.Sprintf("B/B_MSY, %d, at F_OFL", f.now()), "status"),
			tile("F_MSY", "Fmsy"),
			tile("F_OFL", "Fofl")),
		h.P(ui.TestID("limits"), g.Text(fittable.LimitsText(f.Result))),
		ui.Hint(facts),
	}
}

// Unbounded says that something cannot be estimated, since the data put no upper bound on biomass.
func Unbounded(what string) g.Node {
	return ui.Notice(ui.Warning, fit.NoUpperBound, ui.TestID("unbounded"), h.P(g.Text("So "+what+" cannot be estimated.")))
}

// spawners heads what the rule counts, such as "Mature males".
func (f *Fit) spawners() string { return words.Capital(f.Stock.General.Rule.Spawning()) }

// limitTable shares the OFL among the fleets.
func (f *Fit) limitTable() tabular.Table {
	s, rule, unit := f.Stock.General, f.Mode.General.Rule, f.Stock.WeightUnit
	t := tabular.Table{
		Title: fmt.Sprintf("OFL by fleet, %d", f.now()), Warning: f.Caution(),
		Caption: "At the mode. The rule sets the F of the directed fleets, and the others go on at their average. " +
			"Weights count all that a fleet kills, discards included.",
		Header: []string{"Fleet", words.WithUnit("OFL", unit), words.WithUnit("Consistent OFL", unit), "F_OFL", "F_MSY"},
	}
	add := func(name string, ofl, consistent float64, fofl, fmsy tabular.Cell) {
		t.Add(tabular.Text(name), tabular.Sig(ofl, officialDigits), tabular.Sig(consistent, officialDigits), fofl, fmsy)
	}
	for i, fleet := range s.Fleets {
		name := fleet.Name
		if fleet.Directed {
			name += " (directed)"
		}
		if s.Fishes(fleet.Name) {
			add(name, rule.OFL.ByFleet[i], rule.Consistent.ByFleet[i], tabular.Num(rule.Fofl[i]), tabular.Num(rule.Fmsy[i]))
		}
	}
	add("All fleets", rule.OFL.Total, rule.Consistent.Total, tabular.Cell{}, tabular.Cell{})
	add("Of which retained", rule.OFL.Retained, rule.Consistent.Retained, tabular.Cell{}, tabular.Cell{})
	if !s.Follows(general.SwappedOFL) { // the two OFLs are the same
		t.Header = slices.Delete(t.Header, 2, 3)
		for i, row := range t.Rows {
			t.Rows[i] = slices.Delete(row, 2, 3)
		}
	}
	return t
}

// animals names a group in the plural, such as "mature males, old shell".
func animals(group general.Group) string {
	name := general.Group{Sex: group.Sex, Maturity: group.Maturity}.Plural()
	if group.Shell != "" {
		name += ", " + string(group.Shell) + " shell"
	}
	return name
}

// derivedNames lists the quantities that are not parameters.
func (f *Fit) derivedNames() (names []string) {
	for _, q := range f.Quantities[len(f.Mode.Parameters):] {
		names = append(names, q.Name)
	}
	return names
}
