package fitview

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/fittable"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// Comparison is two runs, called A and B, with their advice if they have any.
type Comparison struct {
	A, B             *Fit
	AdviceA, AdviceB *Advice
}

// Comparable returns why the runs of two stocks cannot share an axis, or nil.
func Comparable(a, b *stock.Stock) error {
	if (a.General == nil) != (b.General == nil) {
		return fault.New("", "Choose two runs of the same kind",
			"only one of the runs is of a stock with fleets, so they judge different biomasses against different targets")
	}
	if a.General != nil && a.General.Rule.Spawners != b.General.Rule.Spawners {
		return fault.New("", "Give both control rules the same spawners, and run them again",
			"one run counts %s and the other %s", a.General.Rule.Spawning(), b.General.Rule.Spawning())
	}
	if a.WeightUnit != b.WeightUnit {
		return fault.New("", "Give both stocks the same unit, and run them again", "one run's weights are in %s and the other's in %s", a.WeightUnit, b.WeightUnit)
	}
	return nil
}

func (c Comparison) caution() (text string) {
	switch a, b := c.A.unconverged(), c.B.unconverged(); {
	case a && b:
		text = "Runs A and B did not converge, so do not rely on their numbers."
	case a:
		text = "Run A did not converge, so do not rely on its numbers."
	case b:
		text = "Run B did not converge, so do not rely on its numbers."
	}
	for i, f := range []*Fit{c.A, c.B} {
		if f.GrossMiss() != nil {
			text = withSpace(text, fmt.Sprintf("Run %c misses an index grossly, so do not rely on its numbers.", 'A'+i))
		}
		if f.Unbounded {
			text = withSpace(text, fmt.Sprintf("In run %c the data put no upper bound on biomass.", 'A'+i))
		}
	}
	return text
}

// Differences lists the data and settings in which the runs differ.
func (c Comparison) Differences() Section {
	t := tabular.Table{Title: "What differs between the runs", Header: []string{"Setting", "Run A", "Run B"}}
	a, b := c.A.settings(), c.B.settings()
	value := func(in []setting, name string) string {
		if i := slices.IndexFunc(in, func(s setting) bool { return s.name == name }); i >= 0 {
			return in[i].value
		}
		return ""
	}
	for i, s := range slices.Concat(a, b) {
		if inA, inB := value(a, s.name), value(b, s.name); inA != inB && (i < len(a) || inA == "") {
			t.Add(tabular.Text(s.name), tabular.Text(cmp.Or(inA, "none")), tabular.Text(cmp.Or(inB, "none")))
		}
	}
	if t.Rows == nil {
		t.Caption = "Nothing: the data, the settings and the seed are the same."
	}
	return Section{Tables: []tabular.Table{t.Named("compare-settings-table")}}
}

// Results sets the runs' series, summaries and risks side by side.
func (c Comparison) Results() Section {
	var s Section
	if c.A.General() {
		s.Tables = append(s.Tables, c.modes().Named("compare-mode-summary-table"))
	}
	if !c.A.ModeOnly() && !c.B.ModeOnly() {
		s.Tables = append(s.Tables, c.summary().Named("compare-summary-table"))
	}
	if c.A.Unbounded || c.B.Unbounded {
		return s
	}
	others := c.B.trends()
	for i, t := range c.A.trends() {
		s.Figures = append(s.Figures, Figure{ID: "compare-" + t.id, Build: func() chart.Figure { return c.overlay(t, others[i]) }})
	}
	if c.AdviceA != nil && c.AdviceB != nil && reflect.DeepEqual(c.AdviceA.Scenarios, c.AdviceB.Scenarios) {
		s.Tables = append(s.Tables, c.risks().Named("compare-risk-table"))
	}
	return s
}

// change says how far b is from a.
func change(a, b float64) tabular.Cell {
	text := numfmt.Percent(b/a-1, 0)
	if b/a-1 >= 0.005 && text != numfmt.Missing {
		text = "+" + text
	}
	return tabular.Value(100*(b/a-1), text)
}

func (c Comparison) overlay(a, b trend) chart.Figure {
	xa, xb := c.A.years(len(a.fans)), c.B.years(len(b.fans))
	caption := "The runs have no year in common."
	if last := min(xa[len(xa)-1], xb[len(xb)-1]); last >= max(xa[0], xb[0]) {
		if apart := change(a.fans[int(last-xa[0])].Median, b.fans[int(last-xb[0])].Median).Text; apart != numfmt.Missing {
			caption = fmt.Sprintf("In %.0f, B's %s differs from A's %s by %s.", last, c.B.centreName(), c.A.centreName(), apart)
		} else {
			caption = fmt.Sprintf("In %.0f, A's %s is zero.", last, c.A.centreName())
		}
	}
	return chart.Chart{
		Title: a.title + ", A and B", Caption: caption, Warning: c.caution(), X: chart.YearAxis, Y: a.axis(),
		Layers: slices.Concat(
			bands("A, "+c.A.bandName(), xa, a.fans, 1), bands("B, "+c.B.bandName(), xb, b.fans, 2),
			[]chart.Layer{
				chart.Line{Name: "A, " + c.A.centreName(), X: xa, Y: medians(a.fans), Colour: 1},
				chart.Line{Name: "B, " + c.B.centreName(), X: xb, Y: medians(b.fans), Colour: 2},
			}),
	}
}

func (c Comparison) summary() tabular.Table {
	t := tabular.Table{
		Title: "Summaries side by side", Warning: c.caution(),
		Header: []string{"Quantity", "A, median", "A, 5%", "A, 95%", "B, median", "B, 5%", "B, 95%", "B against A (%)"},
	}
	c.sideBySide(&t, (*Fit).estimateCells, func(_ *Fit, q *fit.Quantity) float64 { return q.Median })
	return t
}

// modes sets two general stocks' official numbers side by side.
func (c Comparison) modes() tabular.Table {
	t := tabular.Table{
		Title: "Modes side by side", Warning: c.caution(),
		Caption: "Objectives can be compared only if the data and their weights are the same.",
		Header:  []string{"Quantity", "A", "A, standard error", "B", "B, standard error", "B against A (%)"},
	}
	objective := func(f *Fit) tabular.Cell { return tabular.Fixed(f.Mode.General.Objective, 3) }
	t.Add(tabular.Text("Objective"), objective(c.A), tabular.Cell{}, objective(c.B), tabular.Cell{}, tabular.Cell{})
	cells := func(f *Fit, q *fit.Quantity) []tabular.Cell {
		row := fittable.Row(f.Result, q, officialDigits)
		return row[len(row)-2:]
	}
	c.sideBySide(&t, cells, func(f *Fit, q *fit.Quantity) float64 { return f.Mode.Values[q.Name] })
	return t
}

// sideBySide adds a row for each key result that both runs have: its cells in each, and how far its values differ.
func (c Comparison) sideBySide(t *tabular.Table, cells func(*Fit, *fit.Quantity) []tabular.Cell,
	value func(*Fit, *fit.Quantity) float64) {
	names := summarised
	if c.A.General() {
		names = c.A.derivedNames()
	}
	for _, name := range names {
		a, b := c.A.Quantity(name), c.B.Quantity(name)
		if b == nil {
			continue
		}
		label, apart := words.WithUnit(a.Label, a.Unit), tabular.Cell{}
		if a.Label != b.Label {
			label += "; for B, " + b.Label
		}
		if c.A.Known(a) && c.B.Known(b) {
			apart = change(value(c.A, a), value(c.B, b))
		}
		t.Add(slices.Concat([]tabular.Cell{tabular.Text(label)}, cells(c.A, a), cells(c.B, b), []tabular.Cell{apart})...)
	}
}

func (c Comparison) risks() tabular.Table {
	a, b := c.AdviceA, c.AdviceB
	t := tabular.Table{
		Title:   fmt.Sprintf("Risks side by side: chances in 100 at the start of %d", a.Scenarios[0].Horizon),
		Warning: withSpace(c.caution(), cmp.Or(a.hopeful(), b.hopeful())), Caption: a.Assumptions(),
		Header: []string{
			advice.AskedHeading(a.Stock),
			"A, " + a.judged() + " lower", "B, " + b.judged() + " lower",
			"A, below " + advice.TargetName(a.Stock), "B, below " + advice.TargetName(b.Stock),
			"A, cut short", "B, cut short",
		},
	}
	if a.General() {
		t.Title = "Risks side by side: chances in 100 " + a.end()
	}
	if a.now() != b.now() {
		t.Caption = fmt.Sprintf("A is projected from %d and B from %d. For A: %s", a.now(), b.now(), t.Caption)
	}
	for i, x := range a.Outcomes {
		y := b.Outcomes[i]
		t.Add(
			a.Scenarios[i].AskedCell(),
			tabular.Chance(x.TotalBiomassLower), tabular.Chance(y.TotalBiomassLower),
			tabular.Chance(x.BelowTarget), tabular.Chance(y.BelowTarget),
			tabular.Chance(x.Shortfall), tabular.Chance(y.Shortfall),
		)
	}
	return t
}
