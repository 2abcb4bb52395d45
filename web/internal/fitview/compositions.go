package fitview

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/web/internal/chart"
)

// compositions has a part for each of a general stock's series of sizes.
func (f *Fit) compositions() Menu {
	m := Menu{ID: "sizes", Title: "Size compositions", Label: "Series"}
	for i, series := range f.Stock.General.Sizes {
		id, tables := fmt.Sprint("sizes-", i+1), f.sizeTables(i)
		part := Part{Name: series.Name}
		part.Figures = []Figure{{ID: id + "-pooled", Wide: true, Build: func() chart.Figure { return f.pooled(series, tables) }}}
		for j, z := range tables {
			id := fmt.Sprint(id, "-", j+1)
			part.Figures = append(part.Figures,
				Figure{ID: id + "-mean-size", Build: func() chart.Figure { return z.alone().means() }},
				Figure{ID: id + "-residuals", Build: z.residuals})
			byYear := Figure{ID: id + "-by-year", Wide: true, Build: func() chart.Figure { return z.alone().shares() }}
			part.Folded = append(part.Folded, Part{"Year by year: " + z.source, Section{Figures: []Figure{byYear}}})
		}
		m.Parts = append(m.Parts, part)
	}
	return m
}

// sizeTables takes the i-th series apart. The shares are still those of the whole sample.
func (f *Fit) sizeTables(i int) (all []sizes) {
	s, fit, first := f.Stock.General, f.Mode.General.Sizes[i], 0
	for _, table := range s.Sizes[i].Tables {
		sample := table.Samples[0]
		bins := len(sample.Counts)
		z := sizes{f: f, fit: model.SizesFit{Sizes: s.Mids()[:bins], N: fit.N}}
		z.source = fmt.Sprintf("%s of %s, %s", sampled(table, sample.Part), sample.Fleet, animals(sample.Group))
		if slices.ContainsFunc(all, func(other sizes) bool { return other.source == z.source }) {
			z.source += fmt.Sprintf(" (table %d)", len(all)+1)
		}
		for row, sample := range table.Samples {
			z.years = append(z.years, sample.Year)
			z.fit.Observed = append(z.fit.Observed, fit.Observed[row][first:first+bins])
			z.fit.Predicted = append(z.fit.Predicted, fit.Predicted[row][first:first+bins])
		}
		all = append(all, z)
		first += bins
	}
	return all
}

// sampled says what a table's animals were drawn from.
func sampled(table general.SizeTable, part general.Part) string {
	if !table.OfCatch && part == general.Total {
		return "samples"
	}
	return string(part) + " catch"
}

// alone is one of some joined tables as if it were a series by itself, in order of year.
// It leaves out the years in which it has no animals.
func (z sizes) alone() sizes {
	own := sizes{f: z.f, source: z.source, fit: model.SizesFit{Sizes: z.fit.Sizes}}
	shares := func(row []float64, sum float64) []float64 {
		return each(row, func(x float64) float64 { return x / sum })
	}
	for i, year := range z.years {
		seen, expected := stats.Sum(z.fit.Observed[i]), stats.Sum(z.fit.Predicted[i])
		if seen*z.fit.N[i] == 0 || expected == 0 {
			continue
		}
		at, _ := slices.BinarySearch(own.years, year+1)
		own.years = slices.Insert(own.years, at, year)
		own.fit.N = slices.Insert(own.fit.N, at, seen*z.fit.N[i])
		own.fit.Observed = slices.Insert(own.fit.Observed, at, shares(z.fit.Observed[i], seen))
		own.fit.Predicted = slices.Insert(own.fit.Predicted, at, shares(z.fit.Predicted[i], expected))
	}
	return own
}

// pool averages the samples' shares, each by its effective size.
func (z sizes) pool(shares [][]float64) []float64 {
	pooled, all := make([]float64, len(z.fit.Sizes)), stats.Sum(z.fit.N)
	for i, row := range shares {
		for k, share := range row {
			pooled[k] += share * z.fit.N[i] / all
		}
	}
	return pooled
}

func (f *Fit) pooled(series general.SizeSeries, tables []sizes) chart.Figure {
	p := chart.Panels{Title: series.Name + ": sizes over all years", Warning: f.Caution(), ShareX: true, ShareY: true}
	apart := 0.0
	for _, z := range tables {
		observed, predicted := z.pool(z.fit.Observed), z.pool(z.fit.Predicted)
		apart += misplaced(observed, predicted)
		p.Charts = append(p.Charts, z.panel("In the "+z.source, observed, predicted))
	}
	p.Caption = fmt.Sprintf("With each year weighted by its effective sample size, %s of the animals would have to change "+
		"class for the two to agree.", numfmt.Percent(apart, 0))
	if len(tables) > 1 {
		p.Caption += " The panels are fitted as one sample, so their shares sum to 1 together."
	}
	p.Caption = withSpace(p.Caption, weightNote(series.Weight))
	return p
}

// residuals maps the Pearson residuals, (o − p)/√(p·(1 − p)/n), by year and size. Of several
// samples in a year, it shows the largest in each class.
func (z sizes) residuals() chart.Figure {
	const most = 4
	first := slices.Min(z.years)
	heat := chart.Heat{Name: "Pearson residual", X: chart.Years(first, slices.Max(z.years)-first+1), Y: z.fit.Sizes}
	cells, large := 0, 0
	for k := range heat.Y {
		row := slices.Repeat([]float64{math.NaN()}, len(heat.X))
		for i, year := range z.years {
			observed, predicted := z.fit.Observed[i][k], z.fit.Predicted[i][k]
			residual := (observed - predicted) / math.Sqrt(predicted*(1-predicted)/z.fit.N[i])
			if math.IsNaN(residual) || z.fit.N[i] == 0 {
				continue
			}
			cells++
			if math.Abs(residual) > 2 {
				large++
			}
			if !(math.Abs(row[year-first]) > math.Abs(residual)) {
				row[year-first] = min(max(residual, -most), most)
			}
		}
		heat.Values = append(heat.Values, row)
	}
	return chart.Chart{
		Title: "Residuals in the " + z.source, Warning: z.f.Caution(),
		Caption: fmt.Sprintf("%d of %s are beyond ±2, where 1 in 20 is expected. A positive one has more animals than "+
			"predicted. They are cut at ±%d.", large, numfmt.Int(cells), most),
		X: chart.YearAxis, Y: z.f.sizeAxis(), Layers: []chart.Layer{heat},
	}
}
