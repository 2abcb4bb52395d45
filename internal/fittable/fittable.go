// Package fittable tabulates a fit's estimates, for the command line and the pages.
package fittable

import (
	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Interval is a median and its 5% and 95% points.
func Interval(x stats.Interval) []tabular.Cell {
	return []tabular.Cell{tabular.Num(x.Median), tabular.Num(x.Q05), tabular.Num(x.Q95)}
}

// Estimates tabulates the named quantities to significant digits: the posterior
// of each, if the fit has draws, and its value and standard error at the mode.
func Estimates(r *fit.Result, names []string, digits int) tabular.Table {
	t := tabular.Table{Title: "Estimates at the mode", Header: []string{"Quantity", "Mode", "Standard error"}}
	if !r.ModeOnly() {
		t.Title = "Summary of the posterior"
		t.Header = []string{"Quantity", "Median", "5%", "95%", "Mode", "Standard error"}
	}
	t.Caption = "Biomass is at the start of the year. " +
		"“As fished” uses the last year's selectivity and size limits, and sets the stock's status. " +
		"“All sizes” takes every animal to be fished, and gives only proxies for MSY and Bmsy."
	if r.Mode.General != nil {
		t.Caption = "Total and legal biomass are at the start of the year, and mature biomass at mating. " +
			"The OFL and ABC count all that fishing kills, of both sexes."
	}
	if r.Unbounded {
		t.Caption = fit.NoUpperBound + ", so whatever depends on the size of the stock is not known."
	}
	t.Caption += " " + ErrorsCaption(r)
	for _, name := range names {
		t.Add(Row(r, r.Quantity(name), digits)...)
	}
	return t
}

// Row is a quantity's row of Estimates.
func Row(r *fit.Result, q *fit.Quantity, digits int) []tabular.Cell {
	var values []float64
	if !r.ModeOnly() {
		values = []float64{q.Median, q.Q05, q.Q95}
	}
	values = append(values, r.Mode.Values[q.Name])
	row := make([]tabular.Cell, 2+len(values))
	row[0] = tabular.Text(words.WithUnit(q.Label, q.Unit))
	if !r.Known(q) {
		row[1] = tabular.Text("not known")
		return row
	}
	for i, x := range values {
		row[1+i] = tabular.Sig(x, digits)
	}
	se, has := r.StandardErrors[q.Name]
	if has {
		row[len(row)-1] = tabular.Sig(se, digits-1)
	}
	return row
}

// ErrorsCaption explains the standard errors of a Row.
func ErrorsCaption(r *fit.Result) string {
	if r.StandardErrors == nil {
		return "Standard errors were not worked out."
	}
	if len(r.StandardErrors) == 0 {
		return "There are no standard errors, because the objective does not curve upwards in every direction from the mode."
	}
	return "A standard error comes from the curvature at the mode alone, with any parameter on a bound held there, " +
		"so it can be far smaller than the spread of the posterior."
}
