package generalise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/stock"
)

// fishery keeps what is within the size limits, and all that it puts back lives.
func (w *writer) fishery() {
	s := w.Stock
	w.g.Fleets = append(w.g.Fleets, general.Fleet{
		Name:      fishery,
		Directed:  true,
		Capture:   []general.Curve{{Form: general.Logistic}},
		Retention: []general.Curve{{Form: general.SizeLimits}},
	})
	w.logistic(fishery, general.Years{}, string(stock.L50), string(stock.Slope))
	for _, year := range s.Options.SelectivityBlocks {
		in := func(kind stock.Parameter) string { return fmt.Sprintf("%s[%d]", kind, year) }
		w.logistic(fishery, w.from(year), in(stock.L50), in(stock.Slope))
	}
	series := general.CatchSeries{Name: "Landings", Weight: 1}
	w.fix(general.Key{Kind: general.LnF, Of: fishery}, 0)
	for t, season := range s.Seasons {
		at := general.Time{Year: s.FirstYear + t, Season: fishing}
		switch {
		case t == 0:
			w.limits(general.Years{}, season.Limits)
		case season.Limits != s.Seasons[t-1].Limits:
			w.limits(w.from(at.Year), season.Limits)
		}
		series.Rows = append(series.Rows, general.Catch{
			Time: at, Fleet: fishery, Part: general.Retained, Unit: general.Biomass, Value: season.Landings, CV: landingsCV,
		})
		if season.Landings > 0 {
			w.start(general.Key{Kind: general.FDeviation, Of: fishery}.At(at), math.Log(w.Mode.Exploitation[t]))
		}
	}
	w.g.Catches = []general.CatchSeries{series}
}

// from is the block that starts in a year. A later block takes over from it.
func (w *writer) from(year int) general.Years {
	return general.Years{First: year, Last: w.g.LastYear + 1}
}

func (w *writer) logistic(fleet string, years general.Years, l50, slope string) {
	w.carry(general.Key{Kind: general.Capture.Kind(general.L50), Of: fleet, Years: years}, l50, false)
	w.carry(general.Key{Kind: general.Capture.Kind(general.Width), Of: fleet, Years: years}, slope, true)
}

func (w *writer) limits(years general.Years, l stock.Limits) {
	key := func(shape general.Shape) general.Key {
		return general.Key{Kind: general.Retention.Kind(shape), Of: fishery, Years: years}
	}
	w.fix(key(general.MinSize), l.MinSize)
	w.fix(key(general.MaxSize), cmp.Or(l.MaxSize, w.g.Edges[w.g.Classes()]))
	w.fix(key(general.Tolerance), l.Tolerance)
}

func (w *writer) survey() {
	s := w.Stock
	surveyed := slices.ContainsFunc(s.Indices, func(x stock.Index) bool { return x.Kind == stock.Survey })
	if !surveyed && len(s.SurveySizes.Samples) == 0 {
		return
	}
	form := general.All
	if s.Options.SurveySelectivity {
		form = general.Logistic
		w.logistic(survey, general.Years{}, string(stock.SurveyL50), string(stock.SurveySlope))
	}
	w.g.Fleets = append(w.g.Fleets, general.Fleet{
		Name:      survey,
		Capture:   []general.Curve{{Form: form}},
		Retention: []general.Curve{{Form: general.None}},
	})
}

func (w *writer) indices() {
	for i, index := range w.Stock.Indices {
		if len(index.Points) == 0 {
			continue
		}
		name, fleet, unit := index.Label(), survey, general.Biomass
		if index.Kind == stock.CPUE {
			fleet = fishery
		}
		if index.Numbers != "" {
			unit = general.Numbers
		}
		w.g.Indices = append(w.g.Indices, general.Index{Name: name, Retained: fleet == fishery, Weight: 1, Precision: 1})
		for _, p := range index.Points {
			w.g.Points = append(w.g.Points, general.Point{
				Index: name,
				Time:  general.Time{Year: p.Year, Season: fishing},
				Fleet: fleet,
				Unit:  unit,
				Value: p.Value * index.Numbers.Size(),
				CV:    cmp.Or(p.CV, w.givenCV(index)),
			})
		}
		key, q := general.Key{Kind: general.Catchability, Of: name}, w.meanCatchability(i)
		if index.Absolute() {
			w.carry(key, w.Stock.NameOf(stock.Catchability(i)), false)
			continue
		}
		// The prior is all but flat on the log scale, as the classic model's q is free.
		w.g.SetParameter(general.Parameter{
			Key: key, Value: q, Lower: q / 1e4, Upper: q * 1e4, Phase: 1, Prior: general.Lognormal, Centre: q, Spread: 10,
		})
	}
}

// sizes are those at the start of the year, as the gear finds them.
func (w *writer) sizes(name string, z stock.Sizes, fleet string, part general.Part) {
	if len(z.Samples) == 0 {
		return
	}
	if z.Bins[0] > 0 {
		w.notes = append(w.notes, fmt.Sprintf("%s start at %g %s. They are now taken to show that none was smaller.",
			name, w.Stock.Classes.Edge(z.Bins[0]), w.Stock.SizeUnit))
	}
	var table general.SizeTable
	for _, sample := range z.Samples {
		table.Samples = append(table.Samples, general.Sample{
			Time:   general.Time{Year: sample.Year, Season: fishing},
			Fleet:  fleet,
			Part:   part,
			N:      sample.EffectiveN,
			Counts: append(make([]float64, z.Bins[0]), sample.Counts...),
		})
	}
	series := general.SizeSeries{Name: name, Likelihood: general.Multinomial, Weight: 1, Precision: cmp.Or(z.Weight, 1)}
	if w.Stock.Options.WithDefaults().SizeLikelihood == stock.Robust {
		series.Likelihood = general.Robust
	}
	series.Tables = []general.SizeTable{table}
	w.g.Sizes = append(w.g.Sizes, series)
}
