package model

import "echino/internal/core/engine"

// Each of these is minus the log likelihood of every sample from one source.

// robust is the likelihood of Fournier et al. (1990), over Ω bins:
//
//	−Σ ln(exp(−n·(p − p̂)²/(2·(p·(1 − p) + 0.1/Ω))) + 0.01)
func (t sizesTerm) robust() Vector {
	variance := t.observed.Times(t.observed.Complement()).Shift(0.1 / float64(t.bins))
	precision := t.byBin(t.n).Over(variance)
	squares := t.predicted.Minus(t.observed).Square()
	bell := squares.Times(precision.Scale(-0.5)).Exp()
	return bell.Shift(0.01).Log().Sum().Scale(-1)
}

// multinomial is Σ n·p·ln(p/p̂), so that a perfect fit scores about zero.
func (t sizesTerm) multinomial() Vector {
	seen := t.seen()
	observed := t.observed.Pick(seen)
	counts := t.byBin(t.n).Pick(seen).Times(observed)
	return counts.Dot(observed.Log().Minus(t.floored().Pick(seen).Log()))
}

// dirichletMultinomial is in the linear form of Thorson et al. (2017). The counts
// c = n·p have the concentrations α = θ·n·p̂, and the log probability
//
//	ln Γ(n + 1) + ln Γ(θ·n) − ln Γ(n + θ·n) + Σ [ln Γ(c + α) − ln Γ(α) − ln Γ(c + 1)]
func (t sizesTerm) dirichletMultinomial(theta Vector) Vector {
	seen := t.seen()
	counts := t.byBin(t.n).Times(t.observed).Pick(seen)
	concentrations := t.byBin(t.n).Pick(seen).Times(t.floored().Pick(seen)).Times(theta)
	return lnArrangements(t.n, t.n.Times(theta)).Minus(lnArrangements(counts, concentrations))
}

// lnArrangements is Σ ln[Γ(c + α)/(Γ(α)·Γ(c + 1))].
func lnArrangements(counts, concentrations Vector) Vector {
	terms := counts.Plus(concentrations).LnGamma().Minus(concentrations.LnGamma())
	return terms.Sum().Minus(counts.Shift(1).LnGamma().Sum())
}

// shareFloor is added to each predicted share in the multinomial likelihoods, so
// that one animal where the model expects none is unlikely but not impossible.
const shareFloor = 1e-4

func (t sizesTerm) floored() Vector {
	return t.predicted.Shift(shareFloor).Scale(1 / (1 + shareFloor*float64(t.bins)))
}

// byBin repeats each sample's number for each of its bins.
func (t sizesTerm) byBin(bySample Vector) Vector { return bySample.Outer(engine.Repeat(1, t.bins)) }

// seen lists the places in the tables at which an animal was measured. The others
// add nothing to the multinomial likelihoods.
func (t sizesTerm) seen() (places []int) {
	for i, share := range t.observed.Values() {
		if share > 0 {
			places = append(places, i)
		}
	}
	return places
}
