package fitview

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/numfmt"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// Data shows a general stock's data beside what the model predicts at the mode. A kind
// of data that the stock lacks has no menu.
func (f *Fit) Data() []Menu {
	all := []Menu{f.catches(), f.indices(), f.compositions()}
	return slices.DeleteFunc(all, func(m Menu) bool { return m.Parts == nil })
}

// kind is what the rows of a series must share to be drawn as one line.
type kind struct {
	fleet string
	group general.Group
	part  general.Part
	unit  general.Unit
	// season is 0 unless it is needed to tell the rows of a year apart.
	season int
}

// String leaves out the fleet.
func (k kind) String() string {
	text := withSpace(string(k.part), animals(k.group)) + " by " + string(k.unit)
	if k.season > 0 {
		text += fmt.Sprint(", season ", k.season)
	}
	return text
}

// datum is a row of a catch series or a point of an index, with its fit.
type datum struct {
	kind
	year                 int
	value, predicted, sd float64
	// fromEffort says that the value is what the row's effort would take.
	fromEffort bool
}

// byKind sorts data into lines, each in order of year.
func byKind(data []datum) (lines [][]datum) {
	times := map[datum]bool{}
	for _, d := range data {
		d.season = 0
		times[datum{kind: d.kind, year: d.year}] = true
	}
	for _, d := range data {
		if len(times) == len(data) {
			d.season = 0
		}
		i := slices.IndexFunc(lines, func(line []datum) bool { return line[0].kind == d.kind })
		if i < 0 {
			i = len(lines)
			lines = append(lines, nil)
		}
		lines[i] = append(lines[i], d)
	}
	for _, line := range lines {
		slices.SortStableFunc(line, func(a, b datum) int { return cmp.Compare(a.year, b.year) })
	}
	return lines
}

func (f *Fit) catches() Menu {
	m := Menu{ID: "catch", Title: "Catches", Label: "Fleet"}
	for i, series := range f.Stock.General.Catches {
		f.addSeries(&m, i, series.Name, series.Weight, catchData(series, f.Mode.General.Catches[i]))
	}
	return m
}

func catchData(series general.CatchSeries, fit dynamics.SeriesFit) (data []datum) {
	for j, c := range series.Rows {
		d := datum{
			kind: kind{c.Fleet, general.Group{Sex: c.Sex}, c.Part, c.Unit, c.Season},
			year: c.Year, value: c.Value, predicted: fit.Predicted[j], sd: fit.SD[j], fromEffort: c.Value == 0,
		}
		if d.fromEffort {
			d.value = d.predicted * math.Exp(fit.Residuals[j]*d.sd)
		}
		if c.Value+c.Effort > 0 {
			data = append(data, d)
		}
	}
	return data
}

func (f *Fit) indices() Menu {
	m := Menu{ID: "index", Title: "Indices", Label: "Fleet or survey"}
	for i, index := range f.Stock.General.Indices {
		fit := f.Mode.General.Indices[i]
		var data []datum
		for j, p := range f.Stock.General.PointsOf(index.Name) {
			data = append(data, datum{
				kind: kind{fleet: p.Fleet, group: general.Group{Sex: p.Sex, Maturity: p.Maturity}, unit: p.Unit, season: p.Season},
				year: p.Year, value: p.Value, predicted: fit.Predicted[j], sd: fit.SD[j],
			})
		}
		f.addSeries(&m, i, index.Name, index.Weight, data)
	}
	return m
}

// addSeries puts a chart under its fleet for each line of a menu's i-th series.
func (f *Fit) addSeries(m *Menu, i int, name string, weight float64, data []datum) {
	lines, label := byKind(data), words.Capital(m.ID)
	for j, line := range lines {
		id, title := fmt.Sprintf("%s-%d", m.ID, i+1), name
		if len(lines) > 1 {
			id += fmt.Sprint("-", j+1)
			if !strings.Contains(name, line[0].fleet) {
				title += ", " + line[0].fleet
			}
			title += ": " + line[0].String()
		}
		m.add(line[0].fleet, Figure{ID: id, Build: func() chart.Figure { return f.seriesChart(title, label, weight, line) }})
	}
}

func (f *Fit) seriesChart(title, label string, weight float64, line []datum) chart.Figure {
	var o observations
	effort := chart.Points{Name: "What the effort would take", Colour: 3}
	for i, d := range line {
		if i > 0 && d.part != "" && d.year > line[i-1].year+1 { // a line would show catches in years that have none
			o.skip(d.year - 1)
		}
		spread := math.Exp(z90 * d.sd)
		o.add(d.year, d.value, d.value/spread, d.value*spread, d.predicted)
		last := len(o.Y) - 1
		if d.fromEffort {
			effort.X, effort.Y = append(effort.X, o.X[last]), append(effort.Y, d.value)
			o.Y[last], o.Low[last], o.High[last] = math.NaN(), math.NaN(), math.NaN()
		}
	}
	unit, against := f.Stock.WeightUnit, f.against
	switch {
	case line[0].part == "": // an index, whose catchability sets its scale
		unit, against = string(line[0].unit)+", as recorded", f.indexAgainst
	case line[0].unit == general.Numbers:
		unit = counted
	}
	c := against(title, chart.Axis{Label: label, Unit: unit, Zero: true}, o)
	if effort.X != nil {
		c.Layers = append(c.Layers, effort)
	}
	c.Caption = withSpace(c.Caption, weightNote(weight))
	return c
}

// weightNote says what a series' weight does, unless that is 1.
func weightNote(weight float64) string {
	switch weight {
	case 0:
		return "The series has a weight of 0, so it is predicted but not fitted."
	case 1:
		return ""
	}
	return "The series has a weight of " + numfmt.Short(weight, 4) + ", which the errors shown leave out."
}
