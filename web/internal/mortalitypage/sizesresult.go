package mortalitypage

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/mortality/sizefreq"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

func (b *sizesBench) results() g.Node {
	r := b.current().Result
	if r == nil {
		return nil
	}
	var second, fits g.Group
	if r.Sizes != nil {
		fits = append(fits, b.sizeCharts("", "Sizes", r, r.Sizes)...)
	}
	if f := r.Increments; f != nil {
		fits = append(fits,
			b.figure("increments", "", func() chart.Figure { return incrementsChart(f, r.Unit) }),
			b.figure("increment-residuals", "", func() chart.Figure { return residualsChart("Increments", f.Size, f.Residual, r.Unit) }))
	}
	if f := r.Fished; f != nil {
		fits = append(fits, b.sizeCharts("fished-", "Sizes at the fished site", r, &f.Sizes)...)
		second = g.Group{b.table("fished-estimates", r.FishedTable(sizefreq.Name.Symbol))}
	}
	return g.Group{
		ui.Card("Estimates", ui.TestID("sizes-result"), h.Data("analysis", string(r.Analysis)),
			b.staleNotice(), headline(r), ui.Warnings("Take care", r.Warnings), notes(r.Notes),
			b.table("estimates", r.Table(sizefreq.Name.Symbol)),
			second),
		ui.Card("How well it fits", b.table("tests", testsTable(r)), ui.Grid(fits)),
		b.prior(r),
	}
}

func (b *sizesBench) prior(r *sizesResult) g.Node {
	o := offer{id: b.id, simulated: b.simulated(), stale: b.stale(), warned: len(r.Warnings) > 0}
	var ok bool
	o.value, o.sd, ok = r.Mortality()
	switch _, relative := r.Estimates[sizefreq.MuKOverZ]; {
	case r.Analysis == sizefreq.IncrementsAlone:
		o.none = "Tag returns alone give no estimate of mortality. Add sizes."
	case relative:
		o.none = "Sizes alone give only μK/Z, which is no estimate of mortality. Add tag returns, or fix μK."
	case !ok:
		o.none = "Natural mortality was fixed, or the data do not identify it."
	}
	if r.Sizes != nil && r.Sizes.Test.Poor() {
		o.remarks = append(o.remarks, "The model fits the sizes poorly, so the standard error is widened by the square root of χ² per degree of freedom.")
	}
	if r.Estimates[sizefreq.MuK].Status == sizefreq.Fixed {
		o.remarks = append(o.remarks, "The fit takes μK as exact. Any error in it goes into M in proportion, so widen the prior on the Data page.")
	}
	if r.Estimates[sizefreq.F].Absent() {
		o.remarks = append(o.remarks, "The fit takes the site to be unfished. If it is fished, this estimate includes the fishing.")
	}
	return b.page.priorCard(o)
}

func headline(r *sizesResult) g.Node {
	var tiles g.Group
	add := func(estimates map[sizefreq.Name]sizefreq.Estimate, names ...sizefreq.Name) {
		for _, n := range names {
			e, ok := estimates[n]
			if !ok || e.Absent() {
				continue
			}
			value, _, interval := e.Texts()
			note := "95%: " + interval
			if e.Status != sizefreq.Estimated {
				note = e.Status.Words()
			}
			label := n.Describe(sizefreq.Name.Symbol, r.Unit)
			if n == sizefreq.M {
				label = "M: natural mortality at size " + numfmt.Short(r.ReferenceSize, 3) + ", a year"
			}
			tiles = append(tiles, ui.Stat(label, value, note))
		}
	}
	if _, bySize := r.Estimates[sizefreq.M]; bySize {
		add(r.Estimates, sizefreq.M)
	} else {
		add(r.Estimates, sizefreq.Z, sizefreq.MuKOverZ)
	}
	add(r.Estimates, sizefreq.F, sizefreq.FOverZ)
	if r.Fished != nil {
		add(r.Fished.Estimates, sizefreq.F, sizefreq.FOverZ)
	}
	add(r.Estimates, sizefreq.MuK, sizefreq.MuL)
	return ui.Stats(ui.TestID("sizes-headline"), tiles)
}

func notes(list []string) g.Node {
	return g.If(len(list) > 0, ui.Notice(ui.Info, "", h.Ul(g.Map(list, func(text string) g.Node { return h.Li(g.Text(text)) }))))
}

func testsTable(r *sizesResult) tabular.Table {
	t := tabular.Table{
		Title: "Monte Carlo chi-square tests", Header: []string{"Data", "Fit", "p", "χ²", "Classes", "Animals"},
		Caption: "p is the share of samples from the fitted model that fit it no better than the data do. Below 0.01 the fit is poor.",
	}
	add := func(name string, n float64, test sizefreq.Test) {
		verdict := "not rejected"
		if test.Poor() {
			verdict = "poor"
		}
		t.Add(
			tabular.Text(name), tabular.Text(verdict), tabular.Fixed(test.P, 3), tabular.Fixed(test.ChiSquare, 1),
			tabular.Int(test.Classes), tabular.Fixed(n, 0),
		)
	}
	if r.Sizes != nil {
		add("Sizes", r.Sizes.N, r.Sizes.Test)
	}
	if r.Increments != nil {
		add("Increments", float64(r.Increments.N), r.Increments.Test)
	}
	if r.Fished != nil {
		add("Fished sizes", r.Fished.Sizes.N, r.Fished.Sizes.Test)
	}
	return t
}

// rounded is an estimate cut to the digits that belong in a field.
func rounded(x float64) float64 { return numfmt.Round(x, 3) }
