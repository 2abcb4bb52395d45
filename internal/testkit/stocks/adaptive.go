package stocks

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
)

// Adaptive is a Maine stock under the adaptive model.
func Adaptive(name string) *stock.Stock {
	s := Maine(name)
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	return s
}

// AdaptiveVariants turn on each part by itself, and then all of them with some of the Variants.
func AdaptiveVariants() map[string]func(*stock.Stock) {
	all := map[string]func(*stock.Stock){}
	for _, part := range adaptive.Parts {
		all["only "+string(part)] = func(s *stock.Stock) { s.SetModel(adaptive.Choice{With: []adaptive.Part{part}}) }
	}
	for _, name := range []string{"default", "t", "blocks", "no index", "fixed M", "fished start", "absolute", "survey ahead"} {
		all["adaptive, "+name] = func(s *stock.Stock) {
			Variants[name](s)
			// A high θ leaves too much rounding error in the objective for finite differences.
			s.SetPrior(stock.Theta, stock.Prior{Lower: 0.1, Upper: 3, Distribution: stock.Uniform})
			s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
		}
	}
	return all
}
