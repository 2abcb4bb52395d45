package plan

import (
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// Report is an outcome with the case that it came from.
type Report struct {
	Case
	Outcome
}

const howToRead = "Bias and SE are in per cent of the truth. " +
	"SE is the scatter of the estimates, and the reported SE is what each fit claims. " +
	"Covered is the share of 95% intervals that hold the truth."

var performanceHeader = []string{
	"Truth", "Bias %", "SE %", "Reported SE %", "Covered", "Paper’s bias (SE)", "90% of estimates",
}

// Table says how well each parameter was estimated.
func (r Report) Table(spell sizefreq.Spelling) tabular.Table {
	t := tabular.Table{
		Title:   "Every parameter",
		Caption: howToRead,
		Header:  append([]string{"Parameter"}, performanceHeader...),
	}
	for _, n := range sizefreq.InOrder(r.Estimates) {
		t.Add(r.row(n, tabular.Text(n.Describe(spell, "")))...)
	}
	return t
}

// Comparison is the Tables of several reports in one.
func Comparison(reports []Report) tabular.Table {
	t := tabular.Table{
		Title:   "Design by design",
		Caption: howToRead,
		Header:  append([]string{"Design", "Parameter"}, performanceHeader...),
	}
	for _, r := range reports {
		for _, n := range sizefreq.InOrder(r.Estimates) {
			t.Add(r.row(n, tabular.Text(r.Title), tabular.Text(n.Symbol()))...)
		}
	}
	return t
}

func (r Report) row(n sizefreq.Name, headings ...tabular.Cell) []tabular.Cell {
	p := r.Estimates[n]
	reported := tabular.Fixed(p.Reported, 1)
	if p.Unidentified == r.Replicates {
		reported = tabular.Missing()
	}
	return append(headings,
		tabular.Short(p.Truth, 3),
		tabular.Fixed(p.Bias, 1),
		tabular.Fixed(p.Spread, 1),
		reported,
		tabular.Percent(p.Coverage, 0),
		tabular.Text(r.PaperText(n)),
		tabular.Text(numfmt.Interval(p.Q05, p.Q95)),
	)
}
