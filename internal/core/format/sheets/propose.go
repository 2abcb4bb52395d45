package sheets

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// proposedClasses is the most classes that are proposed. More are slower to fit, and seldom fit better.
const proposedClasses = 60

// proposeClasses returns classes that hold nearly all the animals measured, and whose edges are
// those of the data's bins. They start at 60% of the median size at the latest, since a catch
// seldom holds the sizes at which recruits arrive. With no sizes, they are zero.
func (r *reader) proposeClasses(unit string) stock.Classes {
	animals := map[float64]float64{}
	ranges := false
	for _, s := range r.sources {
		if s.tally == nil {
			continue
		}
		for i, n := range s.tally.totals() {
			l := s.tally.labels[i]
			factor, _ := table.Convert(cmp.Or(l.Unit, s.tally.unit, s.stemUnit("mm")), unit)
			if l.Form == columns.Single || l.Form == columns.Between {
				animals[tidy(cmp.Or(factor, 1)*l.Low)] += n
				ranges = ranges || l.Form == columns.Between
			}
		}
	}
	var sizes, below []float64
	total := 0.0
	for size := range animals {
		sizes = append(sizes, size)
	}
	slices.Sort(sizes)
	for _, size := range sizes {
		total += animals[size]
		below = append(below, total)
	}
	if len(sizes) < 3 || total == 0 {
		return stock.Classes{}
	}
	quantile := func(p float64) float64 {
		i, _ := slices.BinarySearch(below, p*total)
		return sizes[i]
	}
	low, high := min(quantile(0.001), 0.6*quantile(0.5)), quantile(0.9995)
	step := numfmt.Round(slices.Min(columns.Gaps(sizes)), 9)
	width := numfmt.Round(step*math.Ceil((high-low)/step/(proposedClasses-2)), 6)
	edge := quantile(0.5)
	if !ranges {
		edge -= step / 2
	}
	if 4*step < width { // the sizes are measurements, not bins
		width = roundWidth((high - low) / (proposedClasses - 2))
		edge = 0
	}
	if !(width > 0) {
		return stock.Classes{}
	}
	edge += width * max(math.Floor((low-edge)/width), math.Ceil(-edge/width))
	return stock.Classes{First: numfmt.Round(edge+width/2, 9), Width: width, Count: max(2, int((high-edge)/width)+1)}
}

// roundWidth returns the least of 1, 2, 2.5, 5 and their tenths and tens that is at least x.
func roundWidth(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, multiple := range []float64{1, 2, 2.5, 5} {
		if multiple*power >= x {
			return tidy(multiple * power)
		}
	}
	return tidy(10 * power)
}

func holdsWeights(stem string) bool { return columns.Mentions(stem, "weight", "weights", "wt") }

// proposeWeight fits weight = a·size^b to a table of weights, on the log scale. The units are those
// that the table names, if any. With no such table, all are zero.
func (r *reader) proposeWeight() (a, b float64, unit, sizeUnit string) {
	for _, s := range r.sources {
		if s.kind != Weights || r.settingText("weight_a") != "" {
			continue
		}
		t, err := table.Read(s.Name, s.Data)
		if err != nil {
			continue
		}
		var reading columns.Reading
		sizes, weights, unit, sizeUnit := logWeights(t, &reading)
		if len(sizes) < 3 || slices.Min(sizes) == slices.Max(sizes) {
			continue
		}
		meanSize, meanWeight := stats.Mean(sizes), stats.Mean(weights)
		covariance := 0.0
		for i := range sizes {
			covariance += (sizes[i] - meanSize) * (weights[i] - meanWeight) / float64(len(sizes)-1)
		}
		b = numfmt.Round(covariance/stats.Variance(sizes), 6)
		a = numfmt.Round(math.Exp(meanWeight-b*meanSize), 6)
		s.table, s.whole, s.reading, s.summary = t, t, reading, "weight_a and weight_b were proposed from it"
		unit = cmp.Or(unit, s.stemUnit("t"))
		if factor, _ := table.Convert(unit, "g"); factor == 1 {
			return a, b, "g", stockUnit(sizeUnit)
		}
		return a, b, stockUnit(unit), stockUnit(sizeUnit)
	}
	return 0, 0, "", ""
}

// logWeights returns the logs of the sizes and weights in a table with a column for each size,
// or with a column of sizes and one of weights.
func logWeights(t *table.Table, reading *columns.Reading) (sizes, weights []float64, unit, sizeUnit string) {
	add := func(l columns.Label, weight float64) {
		size := (l.Low + l.High) / 2
		sizeUnit = cmp.Or(sizeUnit, l.Unit)
		if size > 0 && weight > 0 && (l.Form == columns.Single || l.Form == columns.Between) {
			sizes, weights = append(sizes, math.Log(size)), append(weights, math.Log(weight))
		}
	}
	if bySize := columns.BySize(t.Columns()); len(bySize) >= 4 {
		bySize = bySize[:len(bySize)-1] // the last is a plus group, whose animals are larger than its label
		reading.Add("the weights at each size", bySize...)
		for _, c := range bySize {
			l, _ := columns.ParseLabel(c.Header)
			for _, weight := range columns.Known(c) {
				add(l, weight)
			}
		}
		return sizes, weights, "", sizeUnit
	}
	size, _ := t.Optional(sizeField, "")
	weight, _ := t.Optional(table.Field{Key: "weight", Names: []string{"wt", "mass", "mean weight", "whole weight", "w"}}, "")
	if !size.Found() || !weight.Found() {
		return nil, nil, "", ""
	}
	reading.Add("the sizes", size)
	reading.Add("the weights", weight)
	for row := range t.Rows {
		l, _, _ := columns.LabelAt(size, row)
		x, _ := weight.Number(row)
		add(l, x)
	}
	return sizes, weights, weight.Unit, cmp.Or(size.Unit, sizeUnit)
}
