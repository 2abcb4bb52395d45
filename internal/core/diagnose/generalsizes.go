package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

func sizesName(series string) string {
	if strings.Contains(strings.ToLower(series), "size") {
		return series
	}
	return series + " sizes"
}

// tablesOf takes a series' joined tables apart, since a mean size across them would mean
// nothing. Each has the part of the sample that fell in it.
func tablesOf(s *stock.Stock, series general.SizeSeries, f dynamics.SizesFit) (all []sampled) {
	var traits [][]string
	for _, table := range series.Tables {
		first := table.Samples[0]
		traits = append(traits, []string{ofAnimals(first.Group), string(first.Part), "by " + first.Fleet})
	}
	names, end := general.Distinguish("", traits), 0
	for i, table := range series.Tables {
		if slices.Index(names, names[i]) < i {
			names[i] += fmt.Sprint(" in table ", i+1)
		}
		bins := len(table.Samples[0].Counts)
		end += bins
		z := sampled{
			name:  sizesName(series.Name) + names[i],
			from:  series.Name + names[i],
			unit:  s.SizeUnit,
			key:   fmt.Sprintf("%q %d", series.Name, i),
			edges: s.General.Edges[:bins],
			fit:   model.SizesFit{Sizes: s.General.Mids()[:bins]},
		}
		for _, j := range byYear(table.Samples) {
			z.add(table.Samples[j].Year, f.Observed[j][end-bins:end], f.Predicted[j][end-bins:end], f.N[j]*series.Weight)
		}
		if bins > 1 && z.years != nil {
			all = append(all, z)
		}
	}
	return all
}

// byYear returns the places of some samples, in order of year.
func byYear(samples []general.Sample) (places []int) {
	for i := range samples {
		places = append(places, i)
	}
	slices.SortStableFunc(places, func(a, b int) int { return samples[a].Year - samples[b].Year })
	return places
}

// add appends a table's part of a sample of n, unless that is empty.
func (z *sampled) add(year int, observed, predicted []float64, n float64) {
	seen, expected := stats.Sum(observed), stats.Sum(predicted)
	if !(seen > 0) {
		return
	}
	put := func(f *model.SizesFit, observed, predicted []float64, n float64) {
		f.Observed = append(f.Observed, observed)
		f.Predicted = append(f.Predicted, predicted)
		f.N = append(f.N, n)
	}
	z.years = append(z.years, year)
	put(&z.joined, observed, predicted, n)
	put(&z.fit, over(observed, seen), over(predicted, max(expected, math.SmallestNonzeroFloat64)), n*seen)
}

func over(x []float64, divisor float64) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		out[i] = x[i] / divisor
	}
	return out
}
