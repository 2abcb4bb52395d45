package stockpage

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// charted is the stock that the charts show, and a number that changes with it.
type charted struct {
	stock   *stock.Stock
	version int
}

// figure draws a chart of the current stock. It waits while a cell is being
// typed in, so that no keystroke pays for a chart.
func (p *Page) figure(id string, build func(*stock.Stock) chart.Figure) g.Node {
	s := p.charted.stock
	if s == nil || !p.isTyping() {
		s = p.ws.Stock()
	}
	return p.figureOf(s, id, build)
}

func (p *Page) figureOf(s *stock.Stock, id string, build func(*stock.Stock) chart.Figure) g.Node {
	if s != p.charted.stock {
		p.charted = charted{s, p.charted.version + 1}
	}
	return p.charts.Cached(p.host, id, strconv.Itoa(p.charted.version), func() chart.Figure { return build(s) })
}

func sizeAxis(s *stock.Stock, label string) chart.Axis {
	return chart.Axis{Label: label, Unit: s.SizeUnit}
}

func landingsChart(s *stock.Stock) chart.Figure {
	landings := make([]float64, len(s.Seasons))
	for t, season := range s.Seasons {
		landings[t] = season.Landings
	}
	peak := slices.Index(landings, slices.Max(landings))
	amount := func(t int) string {
		return fmt.Sprintf("%s %s in %d", numfmt.Short(landings[t], 3), s.WeightUnit, s.FirstYear+t)
	}
	caption := "They were highest, at " + amount(peak)
	if last := len(landings) - 1; peak != last {
		caption += ", and were " + amount(last)
	}
	return chart.Chart{
		Title: "Landings", Caption: caption + ".",
		X: chart.YearAxis, Y: chart.Axis{Label: "Landings", Unit: s.WeightUnit, Zero: true},
		Layers: []chart.Layer{chart.Bars{X: chart.Years(s.FirstYear, len(landings)), Y: landings}},
	}
}

// indexChart shows one index in its own unit, and several each against its mean.
func indexChart(s *stock.Stock) chart.Figure {
	c := chart.Chart{
		Title: "Indices of abundance", Caption: "Only the rise and fall of an index matters to the fit, not its unit.",
		X: chart.YearAxis, Y: chart.Axis{Label: "Index", Zero: true},
	}
	if s.Catchabilities() != nil {
		c.Caption = "The level of an index matters to the fit only where its catchability is fixed or has a prior."
	}
	years := len(s.Seasons)
	if s.SurveyedAhead() {
		years++
	}
	for _, index := range s.Indices {
		values, sum := slices.Repeat([]float64{math.NaN()}, years), 0.0
		for _, point := range index.Points {
			sum += point.Value
		}
		scale := 1.0
		if len(s.Indices) > 1 {
			scale, c.Y.Label = float64(len(index.Points))/sum, "Index ÷ its mean"
		}
		for _, point := range index.Points {
			if t := point.Year - s.FirstYear; t >= 0 && t < len(values) {
				values[t] = point.Value * scale
			}
		}
		c.Layers = append(c.Layers, chart.Line{Name: words.Clip(index.Label()), X: chart.Years(s.FirstYear, len(values)), Y: values, Dots: true})
	}
	return c
}

// chart shades each year's share of animals in each class. A bin of several
// classes is spread evenly over them.
func (source sizeSource) chart(s *stock.Stock) chart.Figure {
	z := source.of(s)
	c := chart.Chart{Title: source.title, X: chart.YearAxis, Y: sizeAxis(s, "Size")}
	if len(z.Samples) == 0 || len(z.Bins) == 0 {
		return c
	}
	low, first := slices.Min(z.Bins), z.Samples[0].Year
	years := min(stock.MaxYears, max(1, z.Samples[len(z.Samples)-1].Year-first+1))
	heat := chart.Heat{Name: "Share of the year's animals", X: chart.Years(first, years), Y: s.Classes.Mids()[low : slices.Max(z.Bins)+1]}
	for range heat.Y {
		heat.Values = append(heat.Values, slices.Repeat([]float64{math.NaN()}, years)) // until a year is sampled
	}
	var means []float64
	for _, y := range z.Samples {
		total, mean := stats.Sum(y.Counts), 0.0
		if total <= 0 || y.Year < first || y.Year >= first+years {
			continue
		}
		for b, count := range y.Counts {
			from, to := binSpan(z, b)
			for k := from; k <= to; k++ {
				part := count / total / float64(to-from+1)
				heat.Values[k-low][y.Year-first] = part
				mean += part * s.Classes.Mid(k)
			}
		}
		means = append(means, mean)
	}
	if len(means) > 0 {
		c.Caption = fmt.Sprintf("The yearly mean size runs from %s %s.", numfmt.Interval(slices.Min(means), slices.Max(means)), s.SizeUnit)
	}
	c.Layers = []chart.Layer{heat}
	return c
}

func growthChart(s *stock.Stock) chart.Figure {
	c := chart.Chart{Title: "Growth in a year", X: sizeAxis(s, "To size"), Y: sizeAxis(s, "From size")}
	c.Y.Reverse = true
	m := usableGrowth(s)
	if m == nil {
		return c
	}
	mids, gain := s.Classes.Mids(), 0.0
	for k, share := range m[0] {
		gain += share * (mids[k] - mids[0])
	}
	c.Caption = fmt.Sprintf("An animal of %s %s grows %s %[2]s on average. Animals that grow lie to the right of the diagonal.",
		plain(mids[0]), s.SizeUnit, numfmt.Number(gain))
	c.Layers = []chart.Layer{chart.Heat{Name: "Share", X: mids, Y: mids, Values: m}}
	return c
}

func weightChart(s *stock.Stock) chart.Figure {
	mids := s.Classes.Mids()
	weights := make([]float64, len(mids))
	for k, size := range mids {
		weights[k] = grams(s, size)
	}
	layers := []chart.Layer{chart.Line{X: mids, Y: weights}}
	if s.Maturity50 > 0 {
		layers = append(layers, chart.VLine{X: s.Maturity50, Label: "Half are mature"})
	}
	return chart.Chart{
		Title: "Weight at size", Caption: weightCheck(s) + " If that is far out, check the units.",
		X: sizeAxis(s, "Size"), Y: chart.Axis{Label: "Weight", Unit: "g", Zero: true}, Layers: layers,
	}
}
