package adaptive

import "echino/internal/core/engine"

// DirichletMultinomial is minus the log likelihood of some samples of n animals each, in the
// linear form of Thorson et al. (2017). The tables of shares have a row for each. The counts
// c = n·p have the concentrations α = θ·n·p̂, and the log probability
//
//	ln Γ(n + 1) + ln Γ(θ·n) − ln Γ(n + θ·n) + Σ [ln Γ(c + α) − ln Γ(α) − ln Γ(c + 1)]
func DirichletMultinomial(observed, predicted, n, theta Vector) Vector {
	bins, seen := observed.Len()/n.Len(), Seen(observed)
	byBin := n.Outer(engine.Repeat(1, bins))
	counts := byBin.Times(observed).Pick(seen)
	concentrations := byBin.Pick(seen).Times(Floored(predicted, bins).Pick(seen)).Times(theta)
	return lnArrangements(n, n.Times(theta)).Minus(lnArrangements(counts, concentrations))
}

// lnArrangements is Σ ln[Γ(c + α)/(Γ(α)·Γ(c + 1))].
func lnArrangements(counts, concentrations Vector) Vector {
	terms := counts.Plus(concentrations).LnGamma().Minus(concentrations.LnGamma())
	return terms.Sum().Minus(counts.Shift(1).LnGamma().Sum())
}

// EffectiveN is the size of a multinomial sample that varies as much: (1 + θ·n)/(1 + θ).
func EffectiveN(n, theta Vector) Vector { return n.Times(theta).Shift(1).Over(theta.Shift(1)) }

// SizeDiscount multiplies the log likelihood of a source's samples where their weight is
// estimated. That estimate takes them to be independent, but an error in growth or
// selectivity runs through them all, and at full weight a long series overrides the
// indices (Francis 2011). It is the inverse of the design effect of one cluster.
func SizeDiscount(samples int) float64 { return 1 / (1 + float64(samples-1)*SizeCorrelation) }

// ShareFloor is added to each predicted share, so that one animal where the model expects
// none is unlikely but not impossible.
const ShareFloor = 1e-4

// Floored adds it to a table of shares, whose rows still sum to 1.
func Floored(shares Vector, bins int) Vector {
	return shares.Shift(ShareFloor).Scale(1 / (1 + ShareFloor*float64(bins)))
}

// Seen lists the places at which a constant is above zero. A bin with no animals adds
// nothing to a multinomial likelihood.
func Seen(observed Vector) (places []int) {
	for i, value := range observed.Values() {
		if value > 0 {
			places = append(places, i)
		}
	}
	return places
}
