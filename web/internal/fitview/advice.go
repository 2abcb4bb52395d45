package fitview

import (
	"context"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/fittable"
	"echino/internal/job"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Advice is a fit projected under scenarios that differ only in what is landed.
type Advice struct {
	*Fit
	Scenarios []advice.Scenario
	Outcomes  []advice.Outcome
	// atMode holds the same from the mode alone, with recruitment always at its mean.
	atMode []advice.Outcome
}

// CanProject reports whether the fit has draws, an upper bound, and years that suit the scenarios.
func (f *Fit) CanProject(scenarios []advice.Scenario) bool {
	return !f.ModeOnly() && !f.Unbounded && scenarios[0].Validate(f.Stock) == nil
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
	steady := slices.Clone(scenarios)
	for i := range steady {
		steady[i].Sigma = 0
	}
	mode := advice.Sample{Stock: f.Stock, Draws: [][]float64{f.Mode.Parameters}, Calm: true}
	atMode, err := advice.ProjectAll(ctx, r, mode, steady, nil)
	if err != nil {
		return nil, err
	}
	return &Advice{f, scenarios, outcomes, atMode}, nil
}

// Caution is the fit's, and any that concerns advice alone.
func (a *Advice) Caution() string {
	caution := withSpace(a.Fit.Caution(), a.hopeful())
	if a.Stock.Excludes(a.Scenarios[0].Limits) {
		return withSpace(caution, "These size limits leave no animal legal. Check their unit.")
	}
	return caution
}

// Assumptions says what the scenarios have in common.
func (a *Advice) Assumptions() string { return a.Scenarios[0].Assumptions(a.Stock) }

// label names the i-th scenario in a legend or a sentence.
func (a *Advice) label(i int) string {
	sc := a.Scenarios[i]
	if len(sc.Landings) == 0 {
		return sc.AskedCell().Text
	}
	return sc.AskedCell().Text + " " + a.Stock.WeightUnit
}

// Risks is the risk table.
func (a *Advice) Risks() Section {
	t := advice.RiskTable(a.Stock, a.Scenarios, a.Outcomes)
	t.Warning = a.Caution()
	return Section{Tables: []tabular.Table{t.Named("risk-table")}}
}

// PublishedRisks sets the risks beside the Maine report's, where the scenarios are the same.
func (a *Advice) PublishedRisks() Section { return Section{Tables: a.publishedRisks()} }

func (a *Advice) seasonTable() tabular.Table {
	unit, biomass := a.Stock.WeightUnit, a.projected()[0].title
	t := tabular.Table{
		Title:   "Season by season",
		Warning: a.Caution(),
		Caption: "Medians with their 5% and 95% points. Biomass and its risk are at the start of the next year.",
		Header: []string{
			advice.AskedHeading(a.Stock), "Season",
			words.WithUnit("Landings achieved", unit), "Achieved, 5%", "Achieved, 95%", "Exploitation rate",
			words.WithUnit(biomass, unit), "Biomass, 5%", "Biomass, 95%", biomass + " lower (in 100)",
		},
	}
	if a.General() {
		t.Caption = "Medians with their 5% and 95% points. The exploitation rate is the share of legal biomass landed. " +
			"Biomass and its risk are as last counted before the next season."
	}
	for i, o := range a.Outcomes {
		for season, got := range o.Achieved {
			row := []tabular.Cell{
				a.Scenarios[i].AskedCell(), tabular.Year(a.now() + season),
				tabular.Short(got.Median, 3), tabular.Short(got.Q05, 3), tabular.Short(got.Q95, 3),
				tabular.Num(o.Exploitation[season].Median),
			}
			row = append(row, fittable.Interval(o.TotalBiomass[season+1].Interval)...)
			t.Add(append(row, tabular.Chance(o.ByYear[season].TotalBiomassLower))...)
		}
	}
	return t
}
