package stockpage

import (
	"cmp"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"echino/internal/core/general"
	"echino/internal/core/growth"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/words"
	"echino/web/internal/chart"
)

func (p *Page) generalCharts(s *stock.Stock) g.Node {
	figure := func(has bool, id string, build func(*stock.Stock) chart.Figure) g.Node {
		return g.Iff(has, func() g.Node { return p.figureOf(s, id, build) })
	}
	return g.Group{
		figure(true, "catches-chart", catchPanels),
		figure(len(s.General.Points) > 0, "indices-chart", indexPanels),
		figure(len(s.General.Sizes) > 0, "sizes-chart", sizePanels),
	}
}

// grouped sorts items by a key, in the order that the keys first appear.
func grouped[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	places := map[K]int{}
	for _, item := range items {
		k := key(item)
		_, seen := places[k]
		if !seen {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], item)
	}
	return groups
}

// legend names a layer, such as "Female, discarded".
func legend(of general.Group, part general.Part) string {
	return words.Capital(cmp.Or(strings.Trim(of.String()+", "+string(part), ", "), "all animals"))
}

// palette gives each name one look in all the panels, which share a legend.
type palette []string

func (p *palette) colour(name string) chart.Colour {
	if !slices.Contains(*p, name) {
		*p = append(*p, name)
	}
	return chart.Colour(1 + slices.Index(*p, name))
}

func (p *palette) line(name string, x, y []float64) chart.Line {
	colour := p.colour(name)
	return chart.Line{Name: name, X: x, Y: y, Colour: colour, Dash: chart.Dash(colour)}
}

func unitOf(s *stock.Stock, unit general.Unit) string {
	if unit == general.Numbers {
		return "numbers, as in the data"
	}
	return s.WeightUnit
}

// catchPanels has a panel for each fleet and unit, and in it a line for each sex and part.
func catchPanels(s *stock.Stock) chart.Figure {
	m := s.General
	figure := chart.Panels{
		Title: "Catches by fleet", ShareX: true,
		Caption: "Each panel has its own scale. Discards count every animal put back, " +
			"whether or not it dies; a total includes them.",
	}
	var observed []general.Catch
	for _, series := range m.Catches {
		observed = append(observed, series.Rows...)
	}
	observed = slices.DeleteFunc(observed, func(c general.Catch) bool { return c.Value == 0 && c.Effort > 0 })
	years := chart.Years(m.FirstYear, m.LastYear-m.FirstYear+1)
	var colours palette
	for _, fleet := range grouped(observed, func(c general.Catch) [2]string { return [2]string{c.Fleet, string(c.Unit)} }) {
		panel := chart.Chart{
			Title: words.Clip(fleet[0].Fleet), X: chart.YearAxis,
			Y: chart.Axis{Label: "Catch", Unit: unitOf(s, fleet[0].Unit), Zero: true},
		}
		name := func(c general.Catch) string { return legend(general.Group{Sex: c.Sex}, c.Part) }
		for _, rows := range grouped(fleet, name) {
			values := slices.Repeat([]float64{math.NaN()}, len(years))
			for _, year := range grouped(rows, func(c general.Catch) int { return c.Year }) {
				total := 0.0
				for _, season := range grouped(year, func(c general.Catch) int { return c.Season }) {
					total += season[0].Value // any others are further observations of the same catch
				}
				values[year[0].Year-m.FirstYear] = total
			}
			line := colours.line(name(rows[0]), years, values)
			line.Dots = true
			panel.Layers = append(panel.Layers, line)
		}
		figure.Charts = append(figure.Charts, panel)
	}
	return figure
}

// indexPanels has a panel for each index and unit.
func indexPanels(s *stock.Stock) chart.Figure {
	figure := chart.Panels{Title: "Indices of abundance", ShareX: true,
		Caption: "Bars are 95% intervals from each point's own CV."}
	var colours palette
	for _, index := range grouped(s.General.Points,
		func(p general.Point) [2]string { return [2]string{p.Index, string(p.Unit)} }) {
		panel := chart.Chart{Title: words.Clip(index[0].Index), X: chart.YearAxis,
			Y: chart.Axis{Label: "Index of " + string(index[0].Unit), Zero: true}}
		name := func(p general.Point) string { return legend(general.Group{Sex: p.Sex, Maturity: p.Maturity}, "") }
		for _, points := range grouped(index, name) {
			layer := chart.Points{Name: name(points[0]), Colour: colours.colour(name(points[0]))}
			for _, p := range points {
				reach := math.Exp(growth.Normal95 * stats.LogSD(p.CV))
				layer.X, layer.Y = append(layer.X, float64(p.Year)), append(layer.Y, p.Value)
				layer.Low, layer.High = append(layer.Low, p.Value/reach), append(layer.High, p.Value*reach)
			}
			panel.Layers = append(panel.Layers, layer)
		}
		figure.Charts = append(figure.Charts, panel)
	}
	return figure
}

// sizePanels has a panel for each series, with the mean of its years' shares.
func sizePanels(s *stock.Stock) chart.Figure {
	figure := chart.Panels{
		Title: "Sizes", ShareX: true,
		Caption: "Each line is the share of those animals in each class, averaged over the years sampled. " +
			"Its last class takes all larger animals.",
	}
	var colours palette
	for _, series := range s.General.Sizes {
		panel := chart.Chart{Title: words.Clip(series.Name), X: sizeAxis(s, "Size"),
			Y: chart.Axis{Label: "Share", Zero: true}}
		for _, t := range series.Tables {
			samples := slices.DeleteFunc(slices.Clone(t.Samples), func(x general.Sample) bool {
				return stats.Sum(x.Counts) == 0
			})
			shares := make([]float64, len(t.Samples[0].Counts))
			for _, sample := range samples {
				total := stats.Sum(sample.Counts) * float64(len(samples))
				for k, count := range sample.Counts {
					shares[k] += count / total
				}
			}
			panel.Layers = append(panel.Layers,
				colours.line(legend(t.Samples[0].Group, ""), s.General.Mids()[:len(shares)], shares))
		}
		figure.Charts = append(figure.Charts, panel)
	}
	return figure
}
