package simulate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// Numbered is the label of the i-th case, after the number that stands for it in a chart.
func (r *Results) Numbered(i int) string { return fmt.Sprintf("%d. %s", i+1, r.Summary[i].Label) }

// EstimateTable gives each case's M and catchability. For patterns of recruitment it is
// the Maine report's Table 2, with the report's own estimates when the truth is the same.
func (r *Results) EstimateTable() tabular.Table {
	t := tabular.Table{
		Title: fmt.Sprintf("Estimates of natural mortality (truly %g a year) and catchability (ln q truly %d)",
			r.Design.M, LnQ),
		Caption: "The error in total biomass is the median over the years. " +
			"The final year's rests on recruits that the catch has hardly shown yet.",
		Header: []string{"Case", "M", "ln q", "Error in total biomass", "In the final year"},
	}
	byPattern := slices.ContainsFunc(r.Summary, func(s Summary) bool {
		_, ok := Published[Pattern(s.Case)]
		return ok
	})
	if byPattern {
		t.Header[0] = "Recruitment"
	}
	asReport := byPattern && r.Design.M == ReportM
	if asReport {
		t.Header = append(t.Header, "Maine report's M", "Its ln q")
	}
	for _, s := range r.Summary {
		if s.Fits == 0 {
			continue
		}
		row := []tabular.Cell{
			tabular.Text(s.Label),
			tabular.Fixed(s.M, 4),
			tabular.Fixed(s.Catchability(), 3),
			tabular.Percent(s.Scores["totalBiomass"].Error, 1),
			signedCell(s.Scores["finalBiomass"].Bias),
		}
		published, ok := Published[Pattern(s.Case)]
		switch {
		case asReport && ok:
			row = append(row, tabular.Fixed(published.M, 4), tabular.Fixed(published.LnQ, 3))
		case asReport:
			row = append(row, tabular.Missing(), tabular.Missing())
		}
		t.Add(row...)
	}
	return t
}

// ParameterTable sets the estimates of a general stock's parameters in one fit beside their truth.
func (r *Results) ParameterTable(rep Replicate) tabular.Table {
	t := tabular.Table{Title: "Parameters", Header: []string{"Parameter", "Truth", "Estimate"}}
	if rep.Low != nil {
		t.Header = append(t.Header, "90% interval")
	}
	for i, p := range r.General.Parameters {
		row := []tabular.Cell{tabular.Text(p.Label), tabular.Num(rep.Truth.Parameters[i]), tabular.Num(rep.Estimate.Parameters[i])}
		if rep.Low != nil {
			row = append(row, tabular.Text(numfmt.Interval(rep.Low.Parameters[i], rep.High.Parameters[i])))
		}
		t.Add(row...)
	}
	return t
}

// ScoreTable says how well each case estimated one measure or more.
func (r *Results) ScoreTable(measures ...Measure) tabular.Table {
	t := tabular.Table{Title: measures[0].Label, Caption: r.Legend(), Header: []string{"Case"}}
	several := len(measures) > 1
	if several {
		t.Title = "Each estimate against the truth"
		t.Header = append(t.Header, "Quantity")
	}
	t.Header = append(t.Header, "Bias", "Error", "Coverage", "Width", "5% point", "95% point")
	for i, s := range r.Summary {
		label := r.Numbered(i)
		for _, m := range measures {
			score, ok := s.Scores[m.Name]
			if !ok {
				continue
			}
			row := []tabular.Cell{tabular.Text(label)}
			label = "" // it heads the case's first row alone
			if several {
				row = append(row, tabular.Text(m.Label))
			}
			t.Add(append(row, score.cells()...)...)
		}
	}
	return t
}

func (s Score) cells() []tabular.Cell {
	coverage, width := math.NaN(), tabular.Missing()
	if s.Coverage != nil {
		coverage, width = *s.Coverage, tabular.Percent(*s.Width, 0)
	}
	return []tabular.Cell{
		signedCell(s.Bias),
		tabular.Percent(s.Error, 1),
		tabular.Value(coverage, s.CoverageText()),
		width,
		signedCell(s.Low),
		signedCell(s.High),
	}
}

func signedCell(x float64) tabular.Cell { return tabular.Value(x, Signed(x)) }

// CalibrationTable sets the stated chances of a fall against what happened, for all the cases and then for each.
func (r *Results) CalibrationTable() tabular.Table {
	t := tabular.Table{
		Title: r.FallTitle(),
		Caption: fmt.Sprintf("Each fit states its chance at up to five catches, one in each fifth of the scale. "+
			"Its true stock is then run on %d times under each. Chances are in 100, and the gap is observed less stated, "+
			"± its standard error. Above zero, the fit understates the risk.", TrueFutures) + r.FallCaveats(),
		Header: []string{"Case", "Fifth", "Stated", "Observed", "Gap", "Forecasts", "Falls"},
	}
	add := func(label string, all []Fifth) {
		for _, f := range all {
			t.Add(
				tabular.Text(label),
				tabular.Text(fmt.Sprintf("%.0f–%.0f", 100*f.From, 100*f.To)),
				tabular.Fixed(100*f.Stated, 0),
				tabular.Fixed(100*f.Observed, 0),
				tabular.Value(100*f.Gap(), f.gapText()),
				tabular.Fixed(float64(f.Forecasts), 0),
				tabular.Text(numfmt.Int(f.Falls)+" of "+numfmt.Int(f.Forecasts*TrueFutures)),
			)
			label = "" // it heads the case's first row alone
		}
	}
	if len(r.Summary) > 1 {
		add("All cases", r.Calibration)
	}
	for i, s := range r.Summary {
		add(r.Numbered(i), s.Calibration)
	}
	return t
}

// GainTable sets the error with each robust method beside the error without it.
func GainTable(gains []Gain) tabular.Table {
	t := tabular.Table{
		Title: "Error without and with each method",
		Caption: "The robust likelihoods are set against the normal and the multinomial, " +
			"and Cauchy priors against lognormal ones. Where the error rises, the method costs more than it gains.",
		Header: []string{"Method, data and quantity", "Without", "With"},
	}
	for _, gain := range gains {
		label := gain.Label + ": " + strings.ToLower(gain.Measure)
		t.Add(tabular.Text(label), tabular.Percent(gain.Without, 1), tabular.Percent(gain.With, 1))
	}
	return t
}

// RuleTable compares the harvest rules of a trial.
func (r *Results) RuleTable() tabular.Table {
	t := tabular.Table{
		Title:   fmt.Sprintf("The rules over %d seasons", r.Design.Trial.Years),
		Caption: r.Legend(),
		Header: []string{
			"Rule", "Yield (" + r.WeightUnit + " a year)", "Variability",
			"Risk (in 100)", "Ever depleted (in 100)", "Shortfall (in 100)", "Yield, 5% to 95%",
		},
	}
	for _, p := range r.Rules {
		t.Add(
			tabular.Text(p.Label(r.WeightUnit)),
			tabular.Num(p.Yield.Median),
			tabular.Percent(p.Variability.Median, 0),
			tabular.Chance(p.Risk),
			tabular.Chance(p.EverDepleted),
			tabular.Chance(p.Shortfall),
			tabular.Text(numfmt.Interval(p.Yield.Q05, p.Yield.Q95)),
		)
	}
	return t
}
