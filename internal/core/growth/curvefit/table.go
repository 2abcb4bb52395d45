package curvefit

import (
	"echino/internal/tabular"
	"echino/internal/words"
)

// RankingTable compares fits, which are in the order that All gives. The unit of size may be "".
func RankingTable(fits []Fit, unit string) tabular.Table {
	t := tabular.Table{
		Title:   "Curves ranked by AIC",
		Caption: "The best comes first. Curves within about 2 of it fit the data equally well.",
		Header: []string{
			"Curve", "AIC above best", "Weight", "AIC", "Negative log likelihood", words.WithUnit("SD", unit),
		},
	}
	for i, weight := range Weights(fits) {
		f := fits[i]
		spread := f.Estimate.Spread
		sd := tabular.Num(spread.SD[0])
		if spread.SD[0] != spread.SD[1] {
			sd = tabular.Text(spread.Text())
		}
		t.Add(
			tabular.Text(f.Estimate.Curve.Kind.Heading()),
			tabular.Fixed(f.AIC-fits[0].AIC, 1),
			tabular.Fixed(weight, 2),
			tabular.Fixed(f.AIC, 2),
			tabular.Fixed(f.NLL, 3),
			sd,
		)
	}
	return t
}

// ParameterTable gives each fit's parameters with their standard errors.
func ParameterTable(fits []Fit) tabular.Table {
	t := tabular.Table{
		Title:  "Parameters at the maximum likelihood",
		Header: []string{"Curve", "Parameter", "Estimate", "Standard error"},
	}
	for _, f := range fits {
		curve := f.Estimate.Curve
		errs := f.Estimate.StandardErrors()
		for i, name := range curve.Kind.Names() {
			value := tabular.Sig(curve.P[i], 4)
			if f.NoAsymptote {
				value = []tabular.Cell{tabular.Text("no finite L∞"), tabular.Int(0)}[i]
			}
			se := tabular.Sig(errs[name], 2)
			if f.Warning() != "" {
				se = tabular.Text("not determined")
			}
			t.Add(tabular.Text(curve.Kind.Heading()), tabular.Text(curve.Kind.Symbols()[i]), value, se)
		}
	}
	return t
}
