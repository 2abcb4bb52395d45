package growthpage

import (
	"context"
	"fmt"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// change is the assessment's mode under the old growth and the new.
type change struct {
	Before outcome `json:"before"`
	After  outcome `json:"after"`
	// Rows names the values of each outcome.
	Rows []string `json:"rows"`
}

// outcome has either a Problem or its numbers.
type outcome struct {
	Problem  string    `json:"problem,omitempty"`
	Values   []float64 `json:"values,omitempty"`
	Biomass  []float64 `json:"biomass,omitempty"`
	Misfit   float64   `json:"objective,omitempty"`
	Warnings []string  `json:"warnings,omitempty"`
}

// farWorse is a rise in the objective that no one would put down to chance.
const farWorse = 10

var compared = []string{"totalBiomass", "exploitableBiomass", "depletion", "lastExploitation", "M", "L50", "yieldF01"}

func compare(ctx context.Context, runner job.Runner, st *stock.Stock, old stock.Growth, progress job.Progress) (c change, err error) {
	before := st.Clone()
	before.Growth = old
	for i, o := range []*outcome{&c.Before, &c.After} {
		result, err := fit.Mode(ctx, runner, []*stock.Stock{before, st}[i])
		progress(float64(i+1) / 2)
		switch {
		case fault.Is(err):
			o.Problem = err.Error()
		case err != nil:
			return c, err
		case result.Unbounded:
			o.Problem = fit.NoUpperBound + "."
		default:
			c.Rows = o.take(result)
		}
	}
	return c, nil
}

// take keeps a result's numbers, and returns their names.
func (o *outcome) take(result *fit.Result) (rows []string) {
	o.Biomass, o.Misfit = result.Mode.TotalBiomass, result.Mode.Objective()
	o.Warnings = slices.DeleteFunc(result.Warnings, func(w string) bool { return slices.Contains(result.Stock.Notes, w) })
	for _, name := range compared {
		if q := result.Quantity(name); q != nil {
			label := q.Label
			if q.Unit != "" {
				label += " (" + q.Unit + ")"
			}
			rows, o.Values = append(rows, label), append(o.Values, result.Mode.Values[name])
		}
	}
	return rows
}

func (p *Page) changeView(last *sent) g.Node {
	if err := p.ws.Problem(); err != nil {
		return ui.Error(err, ui.LinkButton("Mend the stock’s data", "#/stock"))
	}
	st, kept, key := p.ws.Stock(), &p.results().Change, keyOf(last.Was, last.Fingerprint)
	if waiting := p.comparing.need(p, work[change]{
		id: "change", key: key, label: "Fitting the stock with the old growth and the new", into: kept, saved: true,
		run: func(ctx context.Context, progress job.Progress) (change, error) {
			return compare(ctx, p.host.Runner(), st, last.Before, progress)
		},
	}); waiting != nil {
		return waiting
	}
	c := kept.Value
	var problems []string
	if c.Before.Problem != "" {
		problems = append(problems, "With the old growth: "+c.Before.Problem)
	}
	if c.After.Problem != "" {
		problems = append(problems, "With the new growth: "+c.After.Problem)
	}
	warnings := slices.Concat(problems, c.After.Warnings)
	if problems == nil && c.After.Misfit > c.Before.Misfit+farWorse {
		warnings = slices.Insert(warnings, 0, "The stock’s own data fit far worse with the new growth. Check that it suits this stock before you give advice.")
	}
	return g.Group{
		ui.Warnings("", warnings),
		g.Iff(len(problems) < 2, func() g.Node {
			return ui.Grid(
				p.figure("biomass-change", key, func() chart.Chart { return c.chart(st) }),
				chart.TableView(p.host, "assessment-change", c.table()))
		}),
	}
}

func (c change) chart(st *stock.Stock) chart.Chart {
	out := chart.Chart{
		Title: "Total biomass", X: chart.YearAxis, Y: chart.Axis{Label: "Biomass", Unit: st.WeightUnit, Zero: true},
		Caption: "Only one of the two fits gives a biomass.",
	}
	before, after := c.Before.Biomass, c.After.Biomass
	if before != nil {
		out.Layers = append(out.Layers, chart.Line{Name: "Old growth", X: chart.Years(st.FirstYear, len(before)), Y: before, Colour: chart.Muted, Dash: chart.Dashed})
	}
	if after != nil {
		out.Layers = append(out.Layers, chart.Line{Name: "New growth", X: chart.Years(st.FirstYear, len(after)), Y: after, Dash: chart.Solid})
	}
	if len(before) > 0 && len(after) > 0 {
		out.Caption = fmt.Sprintf("The new growth takes the biomass in %d from %s to %s %s.",
			st.LastYear()+1, numfmt.Number(before[len(before)-1]), numfmt.Number(after[len(after)-1]), st.WeightUnit)
	}
	return out
}

func (c change) table() tabular.Table {
	t := tabular.Table{
		Title: "How the assessment changes", Header: []string{"At the best fit", "Old growth", "New growth", "Change"},
		Caption: "A lower objective is a better fit to the stock’s data. The full assessment adds the uncertainty.",
	}
	none := tabular.Text(numfmt.Missing)
	for i, label := range c.Rows {
		row := []tabular.Cell{tabular.Text(label), none, none, none}
		for j, values := range [][]float64{c.Before.Values, c.After.Values} {
			if i < len(values) {
				row[j+1] = tabular.Num(values[i])
			}
		}
		if i < min(len(c.Before.Values), len(c.After.Values)) {
			rise := c.After.Values[i]/c.Before.Values[i] - 1
			row[3] = tabular.Value(rise, signed(rise, numfmt.Percent(rise, 0)))
		}
		t.Rows = append(t.Rows, row)
	}
	if rise := c.After.Misfit - c.Before.Misfit; c.Before.Problem+c.After.Problem == "" {
		t.Add(tabular.Text("Objective"), tabular.Fixed(c.Before.Misfit, 1), tabular.Fixed(c.After.Misfit, 1),
			tabular.Value(rise, signed(rise, numfmt.Fixed(rise, 1))))
	}
	return t
}

func signed(v float64, text string) string {
	if v > 0 && text != "0%" && text != "0.0" {
		return "+" + text
	}
	return text
}
