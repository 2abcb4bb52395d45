package sizefreq

import (
	"math"
	"strings"

	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// Spelling writes a parameter's name: Name.Symbol on a page, and Name.Typed where
// the reader may have to type it.
type Spelling func(Name) string

// Typed is the name in plain letters, as ParseName reads it.
func (n Name) Typed() string { return string(n) }

// Describe names a quantity with its meaning and, unless that is "", the unit of size.
func (n Name) Describe(spell Spelling, unit string) string {
	text := spell(n) + ": " + n.Meaning()
	switch {
	case unit == "":
	case n.IsSize():
		text += ", " + unit
	case n == B:
		text += ", per " + unit
	}
	return text
}

// Absent reports whether a parameter was left out of the model.
func (e Estimate) Absent() bool { return e.Status == Fixed && e.Value == 0 }

// Table gives the estimates, or those of the first step if there are two.
func (r Result) Table(spell Spelling) tabular.Table {
	caption := "Negative log likelihood " + numfmt.Fixed(r.NLL, 2) + ", AIC " + numfmt.Fixed(r.AIC, 2) + "."
	return r.tabulate("Parameters", caption, r.Estimates, spell)
}

// FishedTable gives the estimates of the second step, which there must be.
func (r Result) FishedTable(spell Spelling) tabular.Table {
	caption := "Growth and natural mortality are held at the first step’s estimates, " +
		"and their uncertainty is in these standard errors."
	if r.Fished.ConditionalSE != nil {
		caption += " Without it, that for fishing would be " + numfmt.Sig(*r.Fished.ConditionalSE, 2) + "."
	}
	return r.tabulate("Second step: the fished site", caption, r.Fished.Estimates, spell)
}

func (r Result) tabulate(title, caption string, estimates map[Name]Estimate, spell Spelling) tabular.Table {
	t := tabular.Table{
		Title:   title,
		Caption: caption,
		Header:  []string{"Parameter", "Value", "SE", "Lower 95%", "Upper 95%", "Status"},
	}
	var absent []string
	for _, n := range InOrder(estimates) {
		e := estimates[n]
		if e.Absent() {
			absent = append(absent, spell(n))
			continue
		}
		valueText, seText, _ := e.Texts()
		se := tabular.Missing()
		if e.SE != nil && e.Status != Fixed {
			se = tabular.Value(*e.SE, seText)
		}
		low, high, ok := e.Interval()
		if !ok {
			low, high = math.NaN(), math.NaN()
		}
		t.Add(
			tabular.Text(n.Describe(spell, r.Unit)),
			tabular.Value(e.Value, valueText),
			se,
			tabular.Num(low),
			tabular.Num(high),
			tabular.Text(e.Status.Words()),
		)
	}
	if len(absent) > 0 {
		t.Caption += " Held at 0: " + strings.Join(absent, ", ") + "."
	}
	return t
}
