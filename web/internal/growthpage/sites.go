package growthpage

import (
	"maps"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/columns"
	"echino/internal/core/growth/sites"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/tableinput"
)

func (p *Page) sitesTable() *tableinput.State { return opened(&p.tables().Sites, exampleSites) }

func (p *Page) siteChoices() sites.Choices {
	switch {
	case p.choices().Sites != nil:
		return *p.choices().Sites
	case isExample(p.sitesTable()):
		return sites.Choices{Linf: 100, LinfCV: 0.15} // as in the paper
	}
	return sites.Choices{}
}

func (p *Page) chooseForSites(change func(*sites.Choices)) {
	c := p.siteChoices()
	change(&c)
	set(p, &p.choices().Sites)(&c)
}

func (p *Page) readSites() ([]sites.Site, columns.Reading, error) {
	t, err := tableOf(p.sitesTable(), "sites")
	if err != nil {
		return nil, columns.Reading{}, err
	}
	return sites.Read(t, p.sitesTable().Columns)
}

func (p *Page) analyseSites() (sites.Result, error) {
	t, err := tableOf(p.sitesTable(), "sites")
	if err != nil {
		return sites.Result{}, err
	}
	return p.sites.get(reading{t, keyOf(p.sitesTable().Columns, p.siteChoices())}, func() (sites.Result, error) {
		list, _, err := p.readSites()
		if err != nil {
			return sites.Result{}, err
		}
		return sites.Analyse(list, p.siteChoices())
	})
}

// stepOfSitesError is where the failure of analyseSites can be mended.
func (p *Page) stepOfSitesError() int {
	list, _, err := p.readSites()
	if err == nil {
		err = sites.CheckCount(len(list))
	}
	if err != nil {
		return dataStep
	}
	return curveStep
}

func (p *Page) sitesView() (view g.Node, ready bool) {
	state := p.sitesTable()
	name := nameOf(state)
	input := p.input(tableinput.Input{
		ID: "sites", Label: "Sites", Filter: true, Guess: sites.Guess,
		Hint:    "One row for each site, and at least three: its von Bertalanffy L∞ and K, each with a CV or a standard error.",
		Example: "site,linf,k,cv_linf,cv_k\nNorth kelp,88.5,0.126,0.22,0.54",
		Fields:  inputFields(sites.Fields, func(key string) bool { return key != "linf" && key != "k" }),
	}, state, func() {
		if nameOf(state) != name && (exampleNotes[name] != "" || isExample(state)) {
			p.choices().Sites = nil // choices for the example do not suit other sites
		}
	}, ui.Option[string]{Value: exampleSites, Label: "Show the example"})
	if _, unread := tableOf(state, ""); unread != nil {
		return ui.Card("Published curves", input), false
	}
	if _, err := p.analyseSites(); err != nil && p.stepOfSitesError() == dataStep {
		return ui.Card("Published curves", input, p.blocked(err, dataStep)), false
	}
	_, read, _ := p.readSites() // any error was shown above
	return ui.Card("Published curves", input, tableinput.Readings("sites-columns-read", read),
		g.If(!isExample(state), ui.Fields(p.unitMenu()))), true
}

// regressionsView is the curve step for published sites.
func (p *Page) regressionsView(s source, waiting g.Node) g.Node {
	if waiting != nil && p.stepOfSitesError() == dataStep {
		return ui.Card("", waiting)
	}
	c, unit := p.siteChoices(), p.unit(isExample(p.sitesTable()), "")
	var correlation []float64
	if c.Correlation != nil {
		correlation = []float64{*c.Correlation}
	}
	fields := ui.Fields(
		p.number(ui.Field{ID: "chosen-linf", Label: "L∞ for the stock", Unit: unit, Positive: true, Optional: true, Placeholder: "mean of the sites"},
			c.Linf, func(v float64) { p.chooseForSites(func(c *sites.Choices) { c.Linf = v }) }),
		p.number(ui.Field{ID: "chosen-cv", Label: "CV of that L∞", Max: 5, Optional: true, Placeholder: "mean of the sites"},
			c.LinfCV, func(v float64) { p.chooseForSites(func(c *sites.Choices) { c.LinfCV = v }) }),
		p.form.List(ui.Field{ID: "chosen-correlation", Label: "Correlation of L∞ and K", Placeholder: "as over the sites"}, correlation, func(v []float64) {
			p.chooseForSites(func(c *sites.Choices) {
				if c.Correlation = nil; len(v) > 0 {
					c.Correlation = &v[0]
				}
			})
		}))
	var restore g.Node
	if len(c.Use) > 0 {
		restore = ui.Button("Go back to the test’s choice of sites", func() { p.chooseForSites(func(c *sites.Choices) { c.Use = nil }) }, ui.Quiet)
	}
	const title = "One curve for the stock"
	r, _ := p.analyseSites() // waiting holds any error
	if waiting != nil {
		return g.Group{ui.Card(title, fields, waiting, restore)}
	}
	v, key := r.Curve, keyOf(r, unit)
	return g.Group{
		ui.Card(title, fields, s.note(),
			ui.Stats(
				ui.Stat("L∞", numfmt.Number(v.Linf)+" "+unit, "standard error "+numfmt.Number(v.LinfSE)),
				ui.Stat("K", numfmt.Sig(v.K, 4)+" a year", "standard error "+numfmt.Number(v.KSE)),
				ui.Stat("Correlation", numfmt.Fixed(v.Correlation, 4), "")),
			ui.Grid(p.curveChart(s), p.figure("increment-variance", s.key, func() chart.Chart { return varianceChart(s) }))),
		ui.Card("Sites and outliers",
			h.P(g.Text("Least median of squares flags the outliers. A site with an outlying K is left out of both regressions, and one with only an odd CV is kept. Tick or clear a site to overrule this.")),
			p.sitesChecklist(r, unit), restore,
			ui.Grid(p.figure("k-regression", key, func() chart.Chart { return kChart(r, unit) }), p.figure("cv-regression", key, func() chart.Chart { return cvChart(r) })),
			chart.TableView(p.host, "regressions", regressionsTable(r))),
		p.agesView(s),
	}
}

func (p *Page) sitesChecklist(r sites.Result, unit string) g.Node {
	var rows g.Group
	for i, site := range r.Sites {
		var verdict g.Node
		if r.K.Flagged[i] {
			verdict = ui.Badge(ui.Warning, "outlier in K")
		} else if r.CV.Flagged[i] {
			verdict = ui.Badge(ui.Info, "odd CV only")
		}
		use := ui.Checkbox(ui.Field{ID: "use-site-" + numfmt.Int(i+1), Label: site.Name}, r.K.Used[i], func(use bool) {
			p.chooseForSites(func(c *sites.Choices) {
				before := c.Use
				c.Use = map[string]bool{}
				maps.Copy(c.Use, before)
				c.Use[site.Name] = use
			})
		})
		rows = append(rows, h.Tr(h.Th(h.Scope("row"), use), h.Td(verdict), g.Map([]float64{site.Linf, site.K, site.LinfCV, site.KCV}, func(v float64) g.Node {
			return h.Td(g.Text(numfmt.Short(v, 4)))
		})))
	}
	return ui.TableOf("Sites in use", []string{"Site", "Test", "L∞ (" + unit + ")", "K (a year)", "CV of L∞", "CV of K"}, rows, ui.TestID("sites-in-use"))
}

// siteLayers draws the sites, used and not, with a line through them.
func siteLayers(r sites.Result, point func(sites.Site) (x, y float64), line func(float64) float64, chosen float64) []chart.Layer {
	used, dropped := chart.Points{Name: "Used"}, chart.Points{Name: "Left out"}
	for i, site := range r.Sites {
		layer := &used
		if !r.K.Used[i] {
			layer, dropped.Labels = &dropped, append(dropped.Labels, site.Name)
		}
		x, y := point(site)
		layer.X, layer.Y = append(layer.X, x), append(layer.Y, y)
	}
	all := slices.Concat(used.X, dropped.X, []float64{chosen})
	x := across(slices.Min(all), slices.Max(all))
	layers := []chart.Layer{chart.Line{Name: "Regression", X: x, Y: column(x, line), Colour: chart.Muted}, used}
	if dropped.X != nil {
		layers = append(layers, dropped)
	}
	return append(layers, chart.Marker{X: chosen, Y: line(chosen), Label: "Chosen"})
}

func kChart(r sites.Result, unit string) chart.Chart {
	return chart.Chart{
		Title: "K against L∞", Caption: r.K.Equation("ln K", "ln L∞") + ".", X: sizeAxis("L∞", unit), Y: chart.Axis{Label: "K", Unit: "a year", Zero: true},
		Layers: siteLayers(r, func(s sites.Site) (x, y float64) { return s.Linf, s.K },
			func(linf float64) float64 { return math.Exp(r.K.At(math.Log(linf))) }, r.Curve.Linf),
	}
}

func cvChart(r sites.Result) chart.Chart {
	return chart.Chart{
		Title: "The error of K against that of L∞", Caption: r.CV.Equation("CV(K)", "CV(L∞)") + ".", X: chart.Axis{Label: "CV of L∞"}, Y: chart.Axis{Label: "CV of K", Zero: true},
		Layers: siteLayers(r, func(s sites.Site) (x, y float64) { return s.LinfCV, s.KCV }, r.CV.At, r.Curve.LinfSE/r.Curve.Linf),
	}
}

func varianceChart(s source) chart.Chart {
	sizes := across(s.growth.Range())
	variances := column(sizes, func(size float64) float64 {
		_, variance := s.growth.Published.Increment(size)
		return variance
	})
	return chart.Chart{
		Title: "Variance of a year’s growth", X: sizeAxis("Size at the start", s.Unit), Y: chart.Axis{Label: "Variance", Unit: s.Unit + "²", Zero: true},
		Caption: "It is least at " + numfmt.Sig(sizes[max(slices.Index(variances, slices.Min(variances)), 0)], 2) + " " + s.Unit + ". The delta method takes it for the variation between animals.",
		Layers:  []chart.Layer{chart.Line{Name: "Variance", X: sizes, Y: variances}},
	}
}

func regressionsTable(r sites.Result) tabular.Table {
	row := func(name string, line sites.Regression) []tabular.Cell {
		return []tabular.Cell{tabular.Text(name), tabular.Fixed(line.Intercept, 3), tabular.Fixed(line.InterceptSE, 3),
			tabular.Fixed(line.Slope, 4), tabular.Fixed(line.SlopeSE, 4), tabular.Fixed(line.AdjustedR2, 2)}
	}
	return tabular.Table{
		Title: "Reweighted regressions", Header: []string{"Regression", "Intercept", "Its standard error", "Slope", "Its standard error", "Adjusted r²"},
		Rows: [][]tabular.Cell{row("ln K on ln L∞", r.K), row("CV(K) on CV(L∞)", r.CV)},
	}
}
