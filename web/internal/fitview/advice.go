package fitview

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/web/internal/chart"
)

// Advice is a fit projected under scenarios that differ only in what is landed.
type Advice struct {
	*Fit
	Scenarios []advice.Scenario
	Outcomes  []advice.Outcome
}

// CanProject reports whether the fit has an upper bound, and years that suit the scenarios.
func (f *Fit) CanProject(scenarios []advice.Scenario) bool {
	return !f.Unbounded && scenarios[0].Validate(f.Stock) == nil
}

// Project projects the fit under one scenario or more.
func (f *Fit) Project(ctx context.Context, r job.Runner, scenarios []advice.Scenario, progress job.Progress) (*Advice, error) {
	sample, err := f.Sample()
	if err != nil {
		return nil, err
	}
	outcomes, err := advice.ProjectAll(ctx, r, sample, scenarios, progress)
	if err != nil {
		return nil, err
	}
	return &Advice{f, scenarios, outcomes}, nil
}

// Caution is the fit's, and any that concerns advice alone.
func (a *Advice) Caution() string { return withSpace(a.Fit.Caution(), a.hopeful()) }

// Outlooks says each outlook for recruitment in words.
var Outlooks = map[advice.Recruitment]string{
	advice.Ricker:  "follows spawning biomass (Ricker)",
	advice.Recent:  "as in the last five years",
	advice.Average: "at the long-term average",
	advice.Poor:    "poor: half the last five years'",
}

// Assumptions says what the scenarios have in common.
func (a *Advice) Assumptions() string {
	sc, unit := a.Scenarios[0], a.Stock.SizeUnit
	if sc.Recruitment == advice.Ricker && !advice.HasCurve(a.Stock) {
		sc.Recruitment = advice.Average
	}
	limits := "no size limits"
	switch low, high := numfmt.Short(sc.MinSize, 6), numfmt.Short(sc.MaxSize, 6); {
	case sc.MinSize > 0 && sc.MaxSize > 0:
		limits = "legal sizes " + low + " to " + high + " " + unit
	case sc.MinSize > 0:
		limits = "legal sizes from " + low + " " + unit
	case sc.MaxSize > 0:
		limits = "legal sizes up to " + high + " " + unit
	}
	if sc.Tolerance > 0 && sc.MinSize+sc.MaxSize > 0 {
		limits += ", with " + numfmt.Short(100*sc.Tolerance, 3) + "% of others kept"
	}
	text := fmt.Sprintf("%s of fishing; %s; recruitment %s, with σ = %g", count(sc.Seasons(a.Stock), "season"), limits, Outlooks[sc.Recruitment], sc.Sigma)
	if sc.ExtraM > 0 {
		text += fmt.Sprintf("; natural mortality raised by %g a year", sc.ExtraM)
	}
	return text + "."
}

// asked is what a scenario lands, without a unit.
func asked(sc advice.Scenario) chart.Cell {
	if len(sc.Landings) == 0 {
		return chart.Text("rate " + numfmt.Short(sc.Rate, 6))
	}
	var seasons []string
	for _, landings := range sc.Landings {
		seasons = append(seasons, numfmt.Short(landings, 6))
	}
	if len(slices.Compact(slices.Clone(seasons))) > 1 {
		return chart.Text(strings.Join(seasons, ", then "))
	}
	return chart.Value(sc.Landings[0], seasons[0])
}

// label names the i-th scenario in a legend or a sentence.
func (a *Advice) label(i int) string {
	if sc := a.Scenarios[i]; len(sc.Landings) > 0 {
		return asked(sc).String() + " " + a.Stock.WeightUnit
	}
	return asked(a.Scenarios[i]).String()
}

func (a *Advice) askedHeading() string {
	return chart.WithUnit("Landings asked", a.Stock.WeightUnit+" a year")
}

func landed(x float64) chart.Cell { return chart.Value(x, numfmt.Short(x, 3)) }

func ofUnfished(share float64) string { return numfmt.Short(100*share, 3) + "% of unfished" }

// targetName says what the stock's target is.
func (f *Fit) targetName() string {
	if target := f.Stock.Reference.Target; target > 0 {
		return "the target, " + ofUnfished(target)
	}
	return "biomass at F0.1"
}

// Risks is the risk table.
func (a *Advice) Risks() Section {
	t := chart.Table{
		Title: fmt.Sprintf("Risk of each catch level: chances in 100 at the start of %d", a.Scenarios[0].Horizon), Warning: a.Caution(),
		Caption: fmt.Sprintf("%s Biomass is set against its own level in %d, and recruitment against %d. Landings achieved are the mean of the seasons' medians; "+
			"they are cut short where they would take more than %s of the fishable stock.",
			a.Assumptions(), a.now(), a.now()-1, numfmt.Percent(a.Stock.Options.WithDefaults().MaxExploitation, 0)),
		Header: []string{
			a.askedHeading(), chart.WithUnit("Landings achieved", a.Stock.WeightUnit+" a year"),
			"Total biomass lower", "Exploitable biomass lower", "Recruitment lower", "Below " + a.targetName(), "Landings cut short",
			"Below the limit, " + ofUnfished(a.Stock.Reference.LimitShare()),
		},
	}
	for i, o := range a.Outcomes {
		t.Rows = append(t.Rows, []chart.Cell{
			asked(a.Scenarios[i]), landed(stats.Mean(medians(o.Achieved))),
			chance(o.TotalBiomassLower), chance(o.ExploitableBiomassLower), chance(o.RecruitsLower), chance(o.BelowTarget), chance(o.Shortfall),
			chance(o.BelowLimit),
		})
	}
	return Section{Tables: []Table{{"risk-table", t}}}
}

// PublishedRisks sets the risks beside the Maine report's, where the scenarios are the same.
func (a *Advice) PublishedRisks() Section { return Section{Tables: a.publishedRisks()} }

func (a *Advice) seasonTable() chart.Table {
	unit := a.Stock.WeightUnit
	t := chart.Table{
		Title: "Season by season", Warning: a.Caution(), Caption: "Medians with their 5% and 95% points. Biomass and its risk are at the start of the next year.",
		Header: []string{
			a.askedHeading(), "Season", chart.WithUnit("Landings achieved", unit), "Achieved, 5%", "Achieved, 95%", "Exploitation rate",
			chart.WithUnit("Total biomass", unit), "Biomass, 5%", "Biomass, 95%", "Total biomass lower (in 100)",
		},
	}
	for i, o := range a.Outcomes {
		for season, got := range o.Achieved {
			t.Rows = append(t.Rows, slices.Concat(
				[]chart.Cell{asked(a.Scenarios[i]), year(a.now() + season), landed(got.Median), landed(got.Q05), landed(got.Q95), chart.Num(o.Exploitation[season].Median)},
				intervalCells(o.TotalBiomass[season+1].Interval), []chart.Cell{chance(o.ByYear[season].TotalBiomassLower)}))
		}
	}
	return t
}
