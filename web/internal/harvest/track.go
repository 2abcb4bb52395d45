package harvest

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// fewOutcomes is the count below which even a poor model often has a clean record.
const fewOutcomes = 10

// trackFailed reports whether more past outcomes fell outside their range than chance allows.
func (q question) trackFailed() bool { return q.brief.Trust.Of(trust.Backtest) == trust.Fail }

// trackWarning stands beside the chances of a model whose track record failed.
func (q question) trackWarning() g.Node {
	if !q.trackFailed() {
		return nil
	}
	count := ""
	if t := q.brief.Trust.Track; t != nil {
		count = fmt.Sprintf(" (%d of %d)", t.Forecasts-t.Inside, t.Forecasts)
	}
	return h.P(h.Class("track-warning"), ui.TestID("track-warning"),
		g.Textf("Past forecasts missed too often%s, so the true risk may be higher.", count))
}

// trackRecord says how the model's past forecasts for the stock turned out.
func (p *Page) trackRecord() g.Node {
	record := p.brief.Trust
	return ui.Card("How did past forecasts turn out?", h.ID("track-record"), ui.TestID("track-record"),
		h.Data("verdict", string(record.Of(trust.Backtest))),
		h.P(trackBadge(record), g.Text(" "+record.TrackRecord())),
		p.trackDetails(record.Track))
}

// trackBadge is green only for a record with nothing to add.
func trackBadge(record trust.Record) g.Node {
	const nearlyAll = 0.85
	switch t := record.Track; {
	case record.Of(trust.Backtest) == trust.Fail:
		return ui.Badge(ui.Bad, "Failed")
	case t == nil:
		return ui.Badge(ui.Warning, "Not tested")
	case float64(t.Inside) < nearlyAll*float64(t.Forecasts) || endsBelow(t):
		return ui.Badge(ui.Warning, "Some misses")
	case !t.Beat() || t.Forecasts < fewOutcomes:
		return ui.Badge(ui.Info, "Range held")
	}
	return ui.Badge(ui.Good, "Range held")
}

// endsBelow reports whether the latest outcome was worse than its range allowed.
func endsBelow(t *trust.Track) bool {
	n := len(t.Points)
	return n > 0 && t.Points[n-1].Observed < t.Points[n-1].Low
}

func (p *Page) trackDetails(t *trust.Track) g.Node {
	if t == nil {
		return ui.Hint("So nothing shows yet that its ranges can be relied on.")
	}
	var figure g.Node
	if len(t.Points) > 0 {
		figure = p.charts.Cached(p.host, "track-chart", fmt.Sprint(*t), func() chart.Figure { return trackChart(t) })
	}
	var doubts []string
	if endsBelow(t) {
		doubts = append(doubts, "The latest outcome was below the range, so the model may be too hopeful now.")
	}
	if t.Forecasts < fewOutcomes {
		doubts = append(doubts, "So few tests prove little.")
	}
	if endsWithMaine(p.brief) {
		doubts = append(doubts, "The tests end with the data, before the dive survey fell.")
	}
	return g.Group{
		h.Data("forecasts", strconv.Itoa(t.Forecasts)), h.Data("inside", strconv.Itoa(t.Inside)),
		h.Data("beat-naive", strconv.FormatBool(t.Beat())), h.Data("crps-ratio", exact(float64(t.Ratio)/100)),
		g.If(len(doubts) > 0, h.P(h.Class("screen-only"), g.Text(strings.Join(doubts, " ")))),
		figure,
		ui.Hint("Each test hid the later years from the model, and told it only what was landed. " +
			"About 9 in 10 outcomes should fall inside the range. A wide range is easy to hit, so look at its width too."),
	}
}

// tracked is a chart whose numbers have a row for each forecast, since a year may have several.
type tracked struct {
	chart.Chart
	rows tabular.Table
}

// Numbers implements chart.Figure.
func (f tracked) Numbers() tabular.Table { return f.rows }

func trackChart(t *trust.Track) chart.Figure {
	const wide = 30 // times, beyond which an even axis would hide the small values
	c := chart.Chart{Title: "Past forecasts, and what happened", X: chart.YearAxis, Y: chart.Axis{Label: indexLabel(t.Index)}}
	rows := tabular.Table{
		Title:  c.Title + ": " + c.Y.Label,
		Header: []string{"Year", "From data to", "Low", "Middle", "High", "What happened", "In the range"},
	}
	least, most := t.Points[0].Low, t.Points[0].High
	missed, outcomes := map[int]bool{}, map[int]float64{}
	var band chart.Band
	var middle chart.Line
	for i, p := range t.Points {
		least, most = min(least, p.Low, p.Observed), max(most, p.High, p.Observed)
		missed[p.Year], outcomes[p.Year] = missed[p.Year] || !p.Inside(), p.Observed
		rows.Rows = append(rows.Rows, trackRow(p))
		band.X = append(band.X, float64(p.Year))
		band.Low, band.High = append(band.Low, tidy(p.Low, 3)), append(band.High, tidy(p.High, 3))
		middle.Y = append(middle.Y, tidy(p.Median, 3))
		if i == len(t.Points)-1 || t.Points[i+1].Cut != p.Cut {
			band.Name, band.Colour = "Forecast range", 1
			middle.Name, middle.X, middle.Colour, middle.Dash = "Middle", band.X, 1, chart.Solid
			c.Layers = append(c.Layers, band, middle)
			band, middle = chart.Band{}, chart.Line{}
		}
	}
	hits := chart.Points{Name: "Happened: inside", Colour: chart.Ink}
	misses := chart.Points{Name: "Happened: outside", Colour: 2}
	for _, year := range slices.Sorted(maps.Keys(outcomes)) {
		to := &hits
		if missed[year] {
			to = &misses
		}
		to.X, to.Y = append(to.X, float64(year)), append(to.Y, tidy(outcomes[year], 3))
	}
	c.Layers = append(c.Layers, hits, misses)
	c.Y.Log = most > wide*least
	c.Y.Zero = !c.Y.Log
	c.Caption = trackCaption(t, len(outcomes) < len(t.Points) && misses.X != nil, c.Y.Log)
	return tracked{c, rows}
}

func trackRow(p trust.Point) []tabular.Cell {
	row := []tabular.Cell{tabular.Year(p.Year), tabular.Year(p.Cut)}
	for _, x := range []float64{p.Low, p.Median, p.High, p.Observed} {
		row = append(row, tabular.Num(tidy(x, 3)))
	}
	if p.Inside() {
		return append(row, tabular.Text("Yes"))
	}
	return append(row, tabular.Text("No"))
}

// trackCaption says why the chart's marks may not add up to the sentence's count.
func trackCaption(t *trust.Track, twice, log bool) string {
	sentences := []string{"Each band is one test."}
	if len(t.Points) < t.Forecasts {
		sentences = append(sentences, fmt.Sprintf("These are %d of the %d forecasts.", len(t.Points), t.Forecasts))
	}
	if twice {
		sentences = append(sentences, "Where bands overlap, a square missed at least one.")
	}
	if log {
		sentences = append(sentences, "Each step up the scale multiplies.")
	}
	return strings.Join(sentences, " ")
}

func indexLabel(name string) string {
	switch stock.IndexKind(name) {
	case stock.CPUE:
		return "Catch rate"
	case stock.Survey:
		return "Survey"
	}
	return words.Capital(strings.ReplaceAll(name, "_", " "))
}
