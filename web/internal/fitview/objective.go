package fitview

import (
	"fmt"

	"echino/internal/core/general"
	"echino/internal/tabular"
)

// Objective tabulates the terms of a general stock's objective at the mode.
func (f *Fit) Objective() Section {
	s, mode := f.Stock.General, f.Mode.General
	t := tabular.Table{
		Title: "Terms of the objective", Header: []string{"Term", "Value", "Weight", "Weighted"},
		Caption: "Minus the log posterior at the mode. Most terms include constants, so compare one between runs " +
			"of the same data, and not with another term. Terms of zero are left out.",
	}
	add := func(name string, value, weight float64) {
		if value != 0 {
			t.Add(tabular.Text(name), tabular.Fixed(value, 3), tabular.Short(weight, 4), tabular.Fixed(weight*value, 3))
		}
	}
	for i, series := range s.Catches {
		add("Catch: "+series.Name, mode.Catches[i].Value, series.Weight)
	}
	for i, index := range s.Indices {
		add("Index: "+index.Name, mode.Indices[i].Value, index.Weight)
	}
	for i, series := range s.Sizes {
		add("Sizes: "+series.Name, mode.Sizes[i].Value, series.Weight)
	}
	for i, sex := range s.SexNames() {
		add("Tags: "+animals(general.Group{Sex: sex}), mode.Tags[i], s.TagWeight)
		add("Growth increments: "+animals(general.Group{Sex: sex}), mode.Increments[i], 1)
	}
	add("Recruitment deviations", mode.RecruitTerm, 1)
	add("Sex ratio of recruits", mode.SexRatioTerm, 1)
	add("Priors", mode.Priors, 1)
	for _, p := range penalties(s.Penalties) {
		if p.weight != 0 {
			add(fmt.Sprintf("Penalty %d: %s", p.number, p.name), mode.Penalties[p.number-1], p.weight)
		}
	}
	add("Penalty on the first numbers", mode.StartPenalty, 1)
	t.Add(tabular.Text("Objective"), tabular.Cell{}, tabular.Cell{}, tabular.Fixed(mode.Objective, 3))
	return Section{Tables: []tabular.Table{t.Named("objective-table")}}
}

// penalty has its number in GMACS.
type penalty struct {
	number int
	name   string
	weight float64
}

func penalties(w general.Penalties) []penalty {
	return []penalty{
		{1, "mean F deviation", w.MeanDeviation},
		{2, "mean F", w.MeanF},
		{6, "steps in recruitment", w.RecruitSteps},
		{7, "balance of the sexes", w.SexBalance},
		{9, "steps in free curves", w.CurveSteps},
		{10, "steps in the first numbers", w.StartSteps},
		{11, "F deviations", w.Deviations},
		{12, "female F deviations", w.FemaleDeviations},
	}
}
