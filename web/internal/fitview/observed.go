package fitview

import (
	"fmt"
	"math"
	"strconv"

	"echino/internal/core/adaptive"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// Observed shows a classic stock's data, beside what the model predicts at the mode.
func (f *Fit) Observed() Section {
	s := f.Stock
	all := []Figure{{ID: "landings", Build: f.landings}}
	for i := range s.Indices {
		all = append(all, Figure{ID: "index-" + strconv.Itoa(i+1), Build: func() chart.Figure { return f.index(s.Indices[i], f.Mode.Indices[i]) }})
	}
	var panels []Figure
	for _, z := range []sizes{
		{f, "catch", sampleYears(s.CatchSizes), f.Mode.CatchSizes},
		{f, "survey", sampleYears(s.SurveySizes), f.Mode.SurveySizes},
	} {
		if len(z.fit.N) > 0 {
			all = append(all, Figure{ID: z.source + "-mean-size", Build: z.means})
			panels = append(panels, Figure{ID: z.source + "-sizes", Wide: true, Build: z.shares})
		}
	}
	return Section{Figures: append(append(all, Figure{ID: "selectivity", Build: f.selectivity}), panels...)}
}

func (f *Fit) landings() chart.Figure {
	s := f.Stock
	landed := each(s.Seasons, func(season stock.Season) float64 { return season.Landings })
	return chart.Chart{
		Title: "Landings", Caption: f.course(landed, s.WeightUnit), X: chart.YearAxis, Y: f.weightAxis("Landings"),
		Layers: []chart.Layer{chart.Bars{Name: "Landings", X: f.years(len(landed)), Y: landed}},
	}
}

// observations are points with the 90% range that their assumed error implies.
type observations struct {
	chart.Points
	predicted        []float64
	covered, skipped int
}

const z90 = 1.645

func (o *observations) add(year int, value, low, high, predicted float64) {
	o.X, o.Y, o.Low, o.High = append(o.X, float64(year)), append(o.Y, value), append(o.Low, low), append(o.High, high)
	if o.predicted = append(o.predicted, predicted); predicted >= low && predicted <= high {
		o.covered++
	}
}

// skip breaks the predicted line in a year.
func (o *observations) skip(year int) {
	none := math.NaN()
	o.add(year, none, none, none, none)
	o.skipped++
}

func (f *Fit) against(title string, y chart.Axis, o observations) chart.Chart {
	o.Name, o.Colour = "Observed, with 90% error", 2
	return chart.Chart{
		Title: title, Warning: f.Caution(), X: chart.YearAxis, Y: y,
		Caption: fmt.Sprintf("The best fit passes within the assumed error in %d of %s. About 9 in 10 are expected.",
			o.covered, words.Count(len(o.X)-o.skipped, "year")),
		Layers: []chart.Layer{o.Points, chart.Line{Name: "Predicted", X: o.X, Y: o.predicted, Colour: 1}},
	}
}

// indexAgainst is against for an index, whose predictions and errors depend on the model.
func (f *Fit) indexAgainst(title string, y chart.Axis, o observations) chart.Chart {
	c := f.against(title, y, o)
	years := words.Count(len(o.X)-o.skipped, "year")
	switch {
	case f.Stock.Model().Has(adaptive.CatchabilityDrift):
		o.Name, o.Colour = "Observed, with the prediction’s 90% error", 2
		c.Layers = []chart.Layer{o.Points, chart.Line{Name: "Predicted one step ahead", X: o.X, Y: o.predicted, Colour: 1}}
		c.Caption = fmt.Sprintf("Each year is predicted from the best fit’s stock, "+
			"and from the drift in catchability up to the point before. "+
			"That is within its error in %d of %s. About 9 in 10 are expected.", o.covered, years)
	case f.Stock.Model().Has(adaptive.IndexError):
		c.Caption = fmt.Sprintf("The best fit passes within the estimated error in %d of %s. About 9 in 10 are expected.",
			o.covered, years)
	}
	return c
}

func (f *Fit) index(index stock.Index, fit model.IndexFit) chart.Figure {
	var o observations
	for i, p := range index.Points {
		spread := math.Exp(z90 * fit.SD[i])
		o.add(p.Year, p.Value, p.Value/spread, p.Value*spread, fit.Predicted[i])
	}
	kind := "Survey index"
	if index.Kind == stock.CPUE {
		kind = "CPUE"
	}
	title := kind
	if len(f.Stock.Indices) > 1 {
		title += " “" + index.Label() + "”"
	}
	unit := "as recorded"
	if index.Catchability.Distribution == stock.Fixed && index.Catchability.Value() == 1 {
		unit = f.Stock.UnitOf(index)
	}
	if index.Numbers != "" {
		title += " in numbers"
	}
	return f.indexAgainst(title+", observed and predicted", chart.Axis{Label: kind, Unit: unit, Zero: true}, o)
}

// sizes are the size samples from one source.
type sizes struct {
	f      *Fit
	source string
	years  []int
	fit    model.SizesFit
}

func sampleYears(data stock.Sizes) (years []int) {
	for _, sample := range data.Samples {
		years = append(years, sample.Year)
	}
	return years
}

func (z sizes) means() chart.Figure {
	var o observations
	for i := range z.fit.N {
		observed, predicted, se := z.fit.MeanSize(i)
		o.add(z.years[i], observed, observed-z90*se, observed+z90*se, predicted)
	}
	return z.f.against("Mean size in the "+z.source, chart.Axis{Label: "Mean size", Unit: z.f.Stock.SizeUnit}, o)
}

func (z sizes) shares() chart.Figure {
	p := chart.Panels{Title: "Sizes in the " + z.source + ", observed and predicted", Warning: z.f.Caution(), ShareX: true, ShareY: true}
	worst := -1.0
	for i, observed := range z.fit.Observed {
		apart := misplaced(observed, z.fit.Predicted[i])
		if apart > worst {
			worst = apart
			p.Caption = fmt.Sprintf("The two differ most in %d, when %s of the animals would have to change class for them to agree. The last class holds all larger animals.",
				z.years[i], numfmt.Percent(apart, 0))
		}
		p.Charts = append(p.Charts, z.panel(strconv.Itoa(z.years[i]), observed, z.fit.Predicted[i]))
	}
	return p
}

// misplaced is the share of the animals that would have to change class for two compositions to agree.
func misplaced(observed, predicted []float64) (share float64) {
	for k := range observed {
		share += math.Abs(observed[k]-predicted[k]) / 2
	}
	return share
}

func (z sizes) panel(title string, observed, predicted []float64) chart.Chart {
	return chart.Chart{
		Title: title, X: z.f.sizeAxis(), Y: chart.Axis{Label: "Share of the sample", Zero: true},
		Layers: []chart.Layer{
			chart.Bars{Name: "Observed", X: z.fit.Sizes, Y: observed, Colour: 2},
			chart.Line{Name: "Predicted", X: z.fit.Sizes, Y: predicted, Colour: 1},
		},
	}
}

func (f *Fit) sizeAxis() chart.Axis { return chart.Axis{Label: "Size", Unit: f.Stock.SizeUnit} }

func (f *Fit) selectivity() chart.Figure {
	s, mids := f.Stock, f.Stock.Classes.Mids()
	c := chart.Chart{Title: "Selectivity", Warning: f.Caution(), X: f.sizeAxis(), Y: chart.Axis{Label: "Share", Min: 0, Max: 1.02}}
	for i, curve := range f.Mode.Selectivity {
		name := "Selected by the fishery"
		if i > 0 {
			name = fmt.Sprintf("Selected from %d", s.Options.SelectivityBlocks[i-1])
		}
		c.Layers = append(c.Layers, chart.Line{Name: name, X: mids, Y: curve})
	}
	if s.Options.SurveySelectivity {
		c.Layers = append(c.Layers, chart.Line{Name: "Selected by the survey", X: mids, Y: f.Mode.SurveySelectivity})
	}
	kept := s.Retention(s.Seasons[len(s.Seasons)-1].Limits)
	c.Layers = append(c.Layers, chart.Line{Name: fmt.Sprintf("Kept under the limits of %d", s.LastYear()), X: mids, Y: kept, Colour: chart.Muted})
	c.Caption = "At the best fit, the fishery selects half of the animals of " + amount(f.Mode.Parameters[model.L50], s.SizeUnit)
	if len(f.Mode.Selectivity) > 1 {
		c.Caption += " in its first period"
	}
	c.Caption += ". Size limits then decide which are kept."
	return c
}
