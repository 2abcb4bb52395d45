package simulatepage

import (
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/simulate"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// studies is the view of many replicates with flawed data.
func (p *page) studies() g.Node {
	st := p.settings()
	var studies []ui.Option[string]
	for _, s := range simulate.Studies {
		studies = append(studies, ui.Option[string]{Value: s.Name, Label: s.Label})
	}
	studies = append(studies,
		ui.Option[string]{Value: simulate.EveryStudy, Label: "All of the above"},
		ui.Option[string]{Value: simulate.Forecasts.Name, Label: simulate.Forecasts.Label})
	falls := ui.Field{ID: "studies-falls", Label: "Test the chances of a fall", Hint: "Runs each true stock on past its data."}
	asked := p.order()
	return g.Group{
		ui.Card("",
			h.P(g.Text("Many fisheries are sampled with flaws that real data have. Every case is fitted to the same fisheries, so that they can be compared.")),
			ui.Fields(
				ui.Select(ui.Field{ID: "study", Label: "Study", Hint: fmt.Sprintf("%d cases, %s fits in all.", len(asked.Design.Cases), numfmt.Int(len(asked.Design.Cases)*asked.Count))},
					studies, st.Study, saved(p, &st.Study)),
				p.replicates(), p.intervals(),
				g.If(st.Study != simulate.Forecasts.Name, p.check(falls, &st.Views[studyView].Falls))),
			h.Details(h.Summary(ui.TestID("flaws"), g.Text("The size of each flaw")), p.flaws()),
			p.runner("Run the study", "Simulating and fitting", p.opener())),
		g.Iff(p.runs[studyView].results != nil, p.studyResults),
	}
}

func (p *page) studyResults() g.Node {
	r := p.runs[studyView].results
	if p.measure >= len(r.Measures()) {
		p.measure = 0
	}
	m := r.Measures()[p.measure]
	var measures []ui.Option[int]
	for i, m := range r.Measures() {
		measures = append(measures, ui.Option[int]{Value: i, Label: m.Label})
	}
	gains := r.Gains()
	return g.Group{
		ui.Card("Bias, error and coverage",
			p.heading(),
			ui.Row(ui.Select(ui.Field{ID: "measure", Label: "Quantity"}, measures, p.measure, ui.Set(&p.measure))),
			chart.TableView(p.host, "scores", r.ScoreTable(m)),
			p.figure("score-chart", m.Name, func() chart.Figure { return scoreChart(r, m) }),
			p.figure("yearly-errors", "", func() chart.Figure { return yearlyErrors(r) }),
			ui.Row(p.download())),
		g.Iff(r.Calibration != nil, func() g.Node {
			return ui.Card("Stated chances against what happened",
				p.figure("calibration-chart", "", func() chart.Figure { return calibrationChart(r) }),
				chart.TableView(p.host, "calibration", r.CalibrationTable()))
		}),
		g.Iff(len(gains) > 0, func() g.Node {
			return ui.Card("What robust methods gain", chart.TableView(p.host, "gains", simulate.GainTable(gains)))
		}),
	}
}

// scoreChart sets each case's bias against its coverage or, without intervals, its error.
func scoreChart(r *simulate.Results, m simulate.Measure) chart.Figure {
	points, name, sampled := chart.Points{Name: "Case, by its number in the table"}, m.Label, r.Design.Draws > 0
	if r.General == nil { // a general stock's labels hold names and symbols
		name = strings.ToLower(name)
	}
	var worst simulate.Summary
	covered := 0
	for i, s := range r.Summary {
		score, ok := s.Scores[m.Name]
		if !ok || sampled && score.Coverage == nil {
			continue
		}
		y := score.Error
		if sampled {
			y = *score.Coverage
		}
		if y >= 0.85 {
			covered++
		}
		if score.Error >= worst.Scores[m.Name].Error {
			worst = s
		}
		points.X, points.Y, points.Labels = append(points.X, 100*score.Bias), append(points.Y, 100*y), append(points.Labels, fmt.Sprint(i+1))
	}
	c := chart.Chart{
		Title: "Bias and error: " + name, X: chart.Axis{Label: "Bias", Unit: "%", Zero: true}, Y: chart.Axis{Label: "Error", Unit: "%", Zero: true},
		Caption: fmt.Sprintf("The largest error is %s, under “%s”.", numfmt.Percent(worst.Scores[m.Name].Error, 1), worst.Label),
		Layers:  []chart.Layer{chart.VLine{X: 0, Label: "No bias"}, points},
	}
	if sampled {
		c.Title, c.Y = "Bias and coverage: "+name, chart.Axis{Label: "Coverage", Unit: "%", Min: 0, Max: 105}
		c.Caption = fmt.Sprintf("In %d of %d cases the 90%% intervals hold the truth at least 85 times in 100.", covered, len(points.X))
		c.Layers = append(c.Layers, chart.HLine{Y: 90, Label: "As promised"})
	}
	return c
}

// calibrationChart sets what happened against what was stated, in each fifth of the scale.
func calibrationChart(r *simulate.Results) chart.Figure {
	scale := []float64{0, 100}
	panels := chart.Panels{
		Title: r.FallTitle(), ShareX: true, ShareY: true,
		Caption: "Above the line, the stock fell more often than the fit said it would. " +
			"Bars span two standard errors each way." + r.FallCaveats(),
	}
	add := func(title string, fifths []simulate.Fifth) {
		points := chart.Points{Name: "A fifth of the scale"}
		for _, f := range fifths {
			reach := 1.0 // one replicate says nothing
			if f.SE != nil {
				reach = 2 * *f.SE
			}
			points.X, points.Y = append(points.X, 100*f.Stated), append(points.Y, 100*f.Observed)
			points.Low = append(points.Low, 100*max(0, f.Observed-reach))
			points.High = append(points.High, 100*min(1, f.Observed+reach))
		}
		panels.Charts = append(panels.Charts, chart.Chart{
			Title:  title,
			X:      chart.Axis{Label: "Stated", Unit: "in 100", Max: 100},
			Y:      chart.Axis{Label: "Observed", Unit: "in 100", Max: 100},
			Layers: []chart.Layer{chart.Line{Name: "As stated", X: scale, Y: scale, Colour: chart.Ink, Thin: true}, points},
		})
	}
	if len(r.Summary) > 1 {
		add("All cases", r.Calibration)
	}
	for i, s := range r.Summary {
		add(r.Numbered(i), s.Calibration)
	}
	return panels
}

func yearlyErrors(r *simulate.Results) chart.Figure {
	title := "Error in total biomass, year by year"
	if r.General != nil {
		title = "Error in the biomass of " + r.General.Spawning + ", year by year"
	}
	panels := chart.Panels{Title: title, Caption: "Above zero, the fit takes the stock to be larger than it is.",
		ShareX: true, ShareY: true}
	for i, s := range r.Summary {
		panels.Charts = append(panels.Charts, chart.Chart{
			Title: r.Numbered(i), X: chart.YearAxis, Y: chart.Axis{Label: "Error", Unit: "%", Zero: true},
			Layers: append(fan(r.FirstYear, s.Yearly, 100), chart.HLine{Y: 0}),
		})
	}
	return panels
}

// fan draws the spread of a yearly series between replicates, times a factor.
func fan(first int, fans []stats.Fan, factor float64) []chart.Layer {
	years := chart.Years(first, len(fans))
	band, line := chart.Band{Name: "9 replicates in 10", X: years}, chart.Line{Name: "Median", X: years}
	for _, f := range fans {
		band.Low, band.High, line.Y = append(band.Low, factor*f.Q05), append(band.High, factor*f.Q95), append(line.Y, factor*f.Median)
	}
	return []chart.Layer{band, line}
}
