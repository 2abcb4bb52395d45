package growthpage

import (
	"context"
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/growth"
	"echino/internal/core/growth/transition"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/chart"
)

var methods = map[transition.Method]struct{ name, about string }{
	transition.Spread:        {"Curve with spread", "Animals follow the curve, and scatter around it by its SD. A fitted SD includes the error of measuring."},
	transition.SemiEmpirical: {"Semi-empirical", "Animals are spread evenly over each class and all follow the curve exactly."},
	transition.Counting:      {"Counting", "Each row holds the shares of the tagged animals of that class, with no curve."},
	transition.Delta:         {"Delta method", "Increments are normal, with the variance that the errors of L∞ and K imply."},
	transition.MonteCarlo:    {"Monte Carlo", "Each class is grown with 100,000 random pairs of L∞ and K. If the two are negatively correlated, mean growth falls below the curve."},
}

// method is the one that the user chose, if the source allows it.
func (p *Page) method(s source) transition.Method {
	allowed := s.growth.Methods()
	return allowed[max(slices.Index(allowed, p.choices().Method), 0)]
}

func (p *Page) methodMenu(s source) g.Node {
	var options []ui.Option[transition.Method]
	for _, m := range s.growth.Methods() {
		options = append(options, ui.Option[transition.Method]{Value: m, Label: methods[m].name})
	}
	return g.Group{
		ui.Fields(ui.Select(ui.Field{ID: "matrix-method", Label: "Method"}, options, p.method(s), set(p, &p.choices().Method))),
		ui.Hint(methods[p.method(s)].about),
	}
}

func (p *Page) matrixView(s source) (view g.Node, ready bool) {
	settings := ui.Card("Classes and method", s.note(), p.classFields(s), p.methodMenu(s))
	classes, err := p.classes(s)
	if err != nil {
		return g.Group{settings, p.blocked(err, matrixStep)}, false
	}
	key, seed := keyOf(s.key, classes, p.seed()), p.seed()
	if waiting := p.building.need(p, work[[]transition.Matrix]{
		id: "matrix", key: key, label: "Building the matrices", into: &p.matrices,
		run: func(ctx context.Context, progress job.Progress) ([]transition.Matrix, error) {
			return s.growth.All(ctx, p.host.Runner(), classes, seed, progress)
		},
	}); waiting != nil {
		return g.Group{settings, ui.Card("", waiting)}, false
	}
	all := p.matrices.Value
	m := all[slices.Index(s.growth.Methods(), p.method(s))]
	heat := func(id string, m transition.Matrix) g.Node {
		return p.figure(id, key+string(m.Method), func() chart.Chart { return growthHeat(m, s.Unit) })
	}
	var others g.Group
	for _, other := range slices.Backward(all) {
		if other.Method != m.Method {
			others = append(others, heat("matrix-"+string(other.Method), other))
		}
	}
	return g.Group{
		settings,
		ui.Card("The growth matrix", ui.Warnings("", m.Warnings),
			ui.Grid(heat("growth-matrix", m), p.figure("mean-increments", key, func() chart.Chart { return incrementsChart(s, all) })),
			p.elementsView(m, s.Unit),
			ui.Button("Save the matrix as CSV", func() {
				p.host.Download("growth.csv", table.CSV(growth.Labelled("from", classes.Midpoints(), m.Values, table.Format)))
			}, ui.TestID("save-matrix"))),
		g.If(others != nil, ui.Card("By the other methods", ui.Grid(others))),
	}, true
}

// fewClasses is the most for which a matrix is shown as a table, and its axes name each class.
const fewClasses = 12

// axis places the rows or columns of a matrix.
type axis struct {
	chart.Axis
	at []float64
}

func namedAxis(names []string) axis {
	return axis{chart.Axis{Label: "class", Categories: names}, chart.Steps(0, 1, len(names))}
}

// classAxis is an axis of size, unless classes are unequal and must be named.
func classAxis(c growth.Classes, unit string) axis {
	a := namedAxis(c.Labels())
	a.Unit = unit
	for k := range c.Count() {
		if math.Abs(c.Width(k)/c.Width(0)-1) > 1e-6 {
			return a
		}
	}
	return axis{chart.Axis{Label: "size", Unit: unit}, chart.Steps(c.Mid(0), c.Width(0), c.Count())}
}

func (a axis) titled(prefix string) chart.Axis {
	a.Label = words.Capital(prefix + a.Label)
	return a.Axis
}

// heatMap draws a matrix as it would be printed. Rows and columns are "from " or "to ".
func heatMap(title, caption, name string, values [][]float64, a axis, rows, columns string) chart.Chart {
	c := chart.Chart{
		Title: title, Caption: caption, X: a.titled(columns), Y: a.titled(rows), Tall: true,
		Layers: []chart.Layer{chart.Heat{Name: name, X: a.at, Y: a.at, Values: values}},
	}
	c.Y.Reverse = true
	return c
}

func growthHeat(m transition.Matrix, unit string) chart.Chart {
	c := heatMap(methods[m.Method].name, "Each row is a starting class. Read across it for the shares in each class a year later.",
		"Share", m.Values, classAxis(m.Classes, unit), "from ", "to ")
	if m.Method == transition.Counting && m.Warnings != nil {
		c.Warning = m.Warnings[len(m.Warnings)-1]
	}
	return c
}

func incrementsChart(s source, all []transition.Matrix) chart.Chart {
	classes := all[0].Classes
	mids := make([]float64, classes.Count())
	for k := range mids {
		mids[k] = classes.Mid(k)
	}
	c := chart.Chart{
		Title: "Mean growth in each matrix", X: sizeAxis("Size at the start", s.Unit), Y: yearlyAxis(s.Unit), Tall: true,
		Caption: "A sound matrix follows the curve, except near the last class, from which animals can grow no further.",
		Layers:  []chart.Layer{chart.Line{Name: "The curve", X: mids, Y: yearly(s.Estimate.Curve, mids), Colour: chart.Ink}},
	}
	for _, m := range all {
		means := make([]float64, len(mids))
		for k, row := range m.Values {
			for j, share := range row {
				means[k] += share * (mids[j] - mids[k])
			}
			means[k] /= stats.Sum(row) // an empty row leaves a gap
		}
		c.Layers = append(c.Layers, chart.Line{Name: methods[m.Method].name, X: mids, Y: means, Dots: len(mids) <= 30})
	}
	return c
}

func share(v float64) tabular.Cell {
	if v < leastListed {
		return tabular.Value(v, "0")
	}
	return tabular.Fixed(v, 3)
}

func (p *Page) elementsView(m transition.Matrix, unit string) (view g.Group) {
	labels := m.Classes.Labels()
	if len(labels) <= fewClasses {
		title := "Shares from each class (rows) to each class (columns), in " + unit
		t := tabular.Matrix(title, `From \ to`, labels, m.Values, share)
		for k, n := range m.Animals {
			t.Rows[k] = append(t.Rows[k], tabular.Fixed(float64(n), 0))
		}
		if m.Animals != nil {
			t.Header = append(t.Header, "Animals")
		}
		view = append(view, chart.TableView(p.host, "matrix-shares", t))
	}
	if m.Lower == nil {
		return view
	}
	return append(view, p.fold("matrix-limits-fold", "Limits on each element", func() g.Node {
		t := tabular.Table{
			Title: "Each element with its limits", Header: []string{fmt.Sprintf("From (%s)", unit), fmt.Sprintf("To (%s)", unit), "Share", "Lower", "Upper"},
			Caption: "The least and the greatest share as the curve moves across its 95% band. Elements that stay below " + numfmt.Exact(leastListed) + " are not listed.",
		}
		for k, row := range m.Values {
			for j, v := range row {
				if m.Upper[k][j] >= leastListed {
					t.Add(tabular.Text(labels[k]), tabular.Text(labels[j]), share(v), share(m.Lower[k][j]),
						share(m.Upper[k][j]))
				}
			}
		}
		return chart.TableView(p.host, "matrix-limits", t)
	}))
}

// leastListed is the least share that shows in three decimals.
const leastListed = 0.0005
