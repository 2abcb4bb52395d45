package survey

import (
	"math"

	"echino/internal/tabular"
)

// The names of the estimates that belong to no one area.
const (
	OverallName = "Overall"
	NewAreaName = "An area not surveyed"
)

// Table gives M in each area and, if there are several, over them all.
func (r Result) Table() tabular.Table {
	t := tabular.Table{
		Title: "Natural mortality, a year",
		Caption: "M is the posterior mean. " +
			"Ebert’s Z comes from the mean size alone, and assumes steady recruitment and that no size is missed.",
		Header: []string{"Area", "M", "SD", "Lower 95%", "Upper 95%", "Ebert’s Z", "R-hat", "Effective draws", "Growth"},
	}
	add := func(name string, p Posterior, ebert tabular.Cell, curve string) {
		t.Add(
			tabular.Text(name),
			tabular.Fixed(p.Mean, 3),
			tabular.Fixed(p.SD, 3),
			tabular.Fixed(p.Lower, 3),
			tabular.Fixed(p.Upper, 3),
			ebert,
			tabular.Fixed(p.Rhat, 3),
			tabular.Fixed(min(p.BulkESS, p.TailESS), 0),
			tabular.Text(curve),
		)
	}
	for _, a := range r.Areas {
		ebert := tabular.Value(math.NaN(), a.EbertText())
		if a.Ebert != nil {
			ebert = tabular.Value(*a.Ebert, a.EbertText())
		}
		add(a.Name, a.M, ebert, a.Growth.Kind.Title())
	}
	if r.Spread != nil && r.NewArea != nil {
		add(OverallName, r.Overall, tabular.Cell{}, "")
		add("SD among areas", *r.Spread, tabular.Cell{}, "")
		add(NewAreaName, *r.NewArea, tabular.Cell{}, "")
	}
	return t
}
