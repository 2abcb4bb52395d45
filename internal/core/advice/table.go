package advice

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// RiskTable gives the risks of scenarios that differ only in what is landed, one to a row.
func RiskTable(s *stock.Stock, scenarios []Scenario, outcomes []Outcome) tabular.Table {
	now := s.LastYear() + 1
	limit := numfmt.Percent(s.Options.WithDefaults().MaxExploitation, 0)
	t := tabular.Table{
		Title: fmt.Sprintf("Risk of each catch level: chances in 100 at the start of %d", scenarios[0].Horizon),
		Caption: fmt.Sprintf("%s Biomass is set against its own level in %d, and recruitment against %d. "+
			"Landings achieved are the mean of the seasons' medians; "+
			"they are cut short where they would take more than %s of the fishable stock.",
			scenarios[0].Assumptions(s), now, now-1, limit),
		Header: []string{
			AskedHeading(s),
			words.WithUnit("Landings achieved", s.WeightUnit+" a year"),
			"Total biomass lower",
			"Exploitable biomass lower",
			"Recruitment lower",
			"Below " + TargetName(s),
			"Landings cut short",
			"Below the limit, " + ofUnfished(s.Reference.LimitShare()),
		},
	}
	if s.General != nil {
		generalHeadings(&t, s, scenarios[0])
	}
	for i, o := range outcomes {
		var achieved float64
		for _, season := range o.Achieved {
			achieved += season.Median
		}
		t.Add(
			scenarios[i].AskedCell(),
			tabular.Short(achieved/float64(len(o.Achieved)), 3),
			tabular.Chance(o.TotalBiomassLower),
			tabular.Chance(o.ExploitableBiomassLower),
			tabular.Chance(o.RecruitsLower),
			tabular.Chance(o.BelowTarget),
			tabular.Chance(o.Shortfall),
			tabular.Chance(o.BelowLimit),
		)
	}
	return t
}

// generalHeadings says a RiskTable in the words of a control rule.
func generalHeadings(t *tabular.Table, s *stock.Stock, sc Scenario) {
	mature := s.General.Rule.Spawning()
	t.Title = fmt.Sprintf("Risk of each catch level: chances in 100 after the %d season", sc.Horizon-1)
	t.Caption = fmt.Sprintf("%s Landings are what the directed fleets keep. "+
		"Their discards and the other fleets' bycatch come on top. "+
		"The %s are set against their biomass after the %d season. Landings achieved are the mean of the seasons' medians; "+
		"they are cut short where they would need an F above both %.1f and twice F_MSY.",
		sc.Assumptions(s), mature, s.LastYear(), leastCap)
	t.Header = append(t.Header[:2], "Less weight of "+mature, "Legal biomass lower", "Recruitment lower",
		"Below "+TargetName(s), "Landings cut short", "Below half of B_MSY")
}

// AskedHeading heads a column of AskedCells.
func AskedHeading(s *stock.Stock) string {
	return words.WithUnit("Landings asked", s.WeightUnit+" a year")
}

// AskedCell is what a scenario lands, without a unit: "750", "500, then 750" or "rate 0.1".
func (sc Scenario) AskedCell() tabular.Cell {
	if sc.OFL > 0 {
		return tabular.Text(numfmt.Short(sc.OFL, 6) + " × F_OFL")
	}
	if len(sc.Landings) == 0 {
		return tabular.Text("rate " + numfmt.Short(sc.Rate, 6))
	}
	var seasons []string
	for _, landings := range sc.Landings {
		seasons = append(seasons, numfmt.Short(landings, 6))
	}
	if len(slices.Compact(slices.Clone(seasons))) > 1 {
		return tabular.Text(strings.Join(seasons, ", then "))
	}
	return tabular.Value(sc.Landings[0], seasons[0])
}

// TargetName says what a stock's target is.
func TargetName(s *stock.Stock) string {
	if s.General != nil {
		return "B_MSY"
	}
	if s.Reference.Target > 0 {
		return "the target, " + ofUnfished(s.Reference.Target)
	}
	return "biomass at F0.1"
}

func ofUnfished(share float64) string { return numfmt.Short(100*share, 3) + "% of unfished" }

// Words says how recruitment goes under the outlook.
func (r Recruitment) Words() string {
	switch r {
	case Ricker:
		return "follows spawning biomass (Ricker)"
	case Recent:
		return "as in the last five years"
	case Average:
		return "at the long-term average"
	case Poor:
		return "poor: half the last five years'"
	case Fitted:
		return "carried on from the fit"
	}
	return string(r)
}

// Assumptions says in a sentence all of a scenario but what it lands.
func (sc Scenario) Assumptions(s *stock.Stock) string {
	gear := sc.sizeLimitsText(s.SizeUnit)
	if s.General != nil {
		gear = "gear, growth and natural mortality as the control rule assumes"
	}
	spread := fmt.Sprintf("σ = %g", sc.Sigma)
	if sc.Recruitment == Fitted {
		spread = "each draw’s own spread and persistence"
	}
	text := fmt.Sprintf("%s of fishing; %s; recruitment %s, with %s",
		words.Count(sc.Seasons(s), "season"), gear, sc.Recruitment.on(s).Words(), spread)
	if s.Model().Has(adaptive.MortalityDrift) {
		text += "; natural mortality drifting on from its last level"
	}
	if sc.ExtraM > 0 {
		text += fmt.Sprintf("; natural mortality raised by %g a year", sc.ExtraM)
	}
	return text + "."
}

func (sc Scenario) sizeLimitsText(unit string) string {
	low, high := numfmt.Short(sc.MinSize, 6), numfmt.Short(sc.MaxSize, 6)
	var text string
	switch {
	case sc.MinSize > 0 && sc.MaxSize > 0:
		text = "legal sizes " + low + " to " + high + " " + unit
	case sc.MinSize > 0:
		text = "legal sizes from " + low + " " + unit
	case sc.MaxSize > 0:
		text = "legal sizes up to " + high + " " + unit
	default:
		return "no size limits"
	}
	if sc.Tolerance > 0 {
		text += ", with " + numfmt.Short(100*sc.Tolerance, 3) + "% of others kept"
	}
	return text
}
