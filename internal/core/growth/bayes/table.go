package bayes

import "echino/internal/tabular"

// RankingTable compares fits by DIC, and says whether each converged.
func RankingTable(fits []Fit) tabular.Table {
	t := tabular.Table{
		Title:   "Fit and convergence",
		Caption: "A lower DIC is better. R-hat should be below 1.01.",
		Header:  []string{"Curve", "Converged", "DIC", "Effective parameters", "R-hat", "Effective draws"},
	}
	for _, f := range fits {
		d := f.Diagnostics
		verdict := "no"
		if d.Converged() {
			verdict = "yes"
		}
		t.Add(
			tabular.Text(f.Estimate.Curve.Kind.Heading()),
			tabular.Text(verdict),
			tabular.Fixed(f.DIC, 1),
			tabular.Fixed(f.PD, 1),
			tabular.Fixed(d.Rhat, 3),
			tabular.Fixed(min(d.BulkESS, d.TailESS), 0),
		)
	}
	return t
}

// ParameterTable gives the posterior of each fit's parameters.
func ParameterTable(fits []Fit) tabular.Table {
	t := tabular.Table{Title: "Posterior", Header: []string{"Curve", "Parameter", "Mean", "SD", "2.5%", "97.5%", "R-hat"}}
	for _, f := range fits {
		kind := f.Estimate.Curve.Kind
		add := func(name string, s Summary) {
			t.Add(
				tabular.Text(kind.Heading()),
				tabular.Text(name),
				tabular.Sig(s.Mean, 4),
				tabular.Sig(s.SD, 2),
				tabular.Sig(s.Lower, 4),
				tabular.Sig(s.Upper, 4),
				tabular.Fixed(s.Rhat, 3),
			)
		}
		for i, name := range kind.Names() {
			add(kind.Symbols()[i], f.Parameters[name])
		}
		add("error of measuring", f.Error)
	}
	return t
}
