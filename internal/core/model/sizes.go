package model

import (
	"cmp"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// sizesTerm compares the size samples from one source with the model.
type sizesTerm struct {
	value Vector
	bins  int
	// n is each sample's effective size, times the data weight.
	n Vector
	// The shares p and p̂, as tables with a row for each sample and a column for each bin.
	observed, predicted Vector
}

// compareSizes takes the numbers from which each year's sample is drawn.
func (m *Model) compareSizes(sizes stock.Sizes, numbers func(t int) Vector, v Values) sizesTerm {
	var n, observed []float64
	var predicted []Vector
	for _, sample := range sizes.Samples {
		n = append(n, sample.EffectiveN*cmp.Or(sizes.Weight, 1))
		measured := stats.Sum(sample.Counts)
		for _, count := range sample.Counts {
			observed = append(observed, count/measured)
		}
		predicted = append(predicted, binShares(numbers(sample.Year-m.Stock.FirstYear), sizes.Bins))
	}
	term := sizesTerm{
		bins:      len(sizes.Bins),
		n:         engine.Of(n...),
		observed:  engine.Of(observed...),
		predicted: engine.Join(predicted...),
	}
	switch {
	case len(sizes.Samples) == 0:
		term.value = engine.Of(0)
	case m.options.SizeLikelihood == stock.Multinomial:
		term.value = term.multinomial()
	case m.options.SizeLikelihood == stock.DirichletMultinomial:
		term.value = adaptive.DirichletMultinomial(term.observed, term.predicted, term.n, v[stock.Theta])
		if m.options.Has(adaptive.SizeWeight) {
			term.value = term.value.Scale(adaptive.SizeDiscount(len(n)))
		}
	default:
		term.value = term.robust()
	}
	return term
}

// binShares returns each bin's share of the numbers. Classes below the first bin
// are outside the data, and the last bin takes every larger class.
func binShares(numbers Vector, bins []int) Vector {
	var binOf []int
	for class := bins[0]; class < numbers.Len(); class++ {
		next, _ := slices.BinarySearch(bins, class+1)
		binOf = append(binOf, next-1)
	}
	binned := numbers.Slice(bins[0], numbers.Len()).Pool(binOf, len(bins))
	return binned.Over(binned.Sum())
}
