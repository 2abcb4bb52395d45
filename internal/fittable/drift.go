package fittable

import (
	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/tabular"
)

// Drifts tabulates M and each catchability by year, where they drift. It has no rows if none does.
func Drifts(r *fit.Result) tabular.Table {
	t := tabular.Table{
		Title: "Drift by year", Header: []string{"Year"},
		Caption: "Medians with their 5% and 95% points.",
	}
	if r.Series.Catchability != nil {
		t.Caption += " Catchability, q, is a multiple of its own geometric mean."
	}
	type column struct {
		first int
		fans  []stats.Fan
	}
	var columns []column
	add := func(name, unit string, first int, fans []stats.Fan) {
		if len(fans) > 0 {
			t.Header = append(t.Header, name+unit, name+", 5%", name+", 95%")
			columns = append(columns, column{first, fans})
		}
	}
	add("M", " (a year)", r.Stock.FirstYear, r.Series.Mortality)
	for _, q := range r.Series.Catchability {
		add("q of "+q.Index, "", q.FirstYear, q.Relative)
	}
	for year := r.Stock.FirstYear; year <= r.Stock.LastYear()+1; year++ {
		row, filled := []tabular.Cell{tabular.Year(year)}, false
		for _, c := range columns {
			cells := make([]tabular.Cell, 3)
			if year >= c.first && year < c.first+len(c.fans) {
				cells, filled = Interval(c.fans[year-c.first].Interval), true
			}
			row = append(row, cells...)
		}
		if filled {
			t.Add(row...)
		}
	}
	return t
}
