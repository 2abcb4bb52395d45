package infer

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

// Metropolis is random-walk Metropolis–Hastings with a normal proposal shaped
// by the chain's covariance. It needs no gradient.
type Metropolis struct {
	// Thin is the number of iterations for each draw kept. Zero means 1.
	Thin int
}

// Warm takes n iterations to tune the proposal's scale to an acceptance of
// 0.234 (Roberts, Gelman and Gilks 1997), and to leave the start behind.
func (Metropolis) Warm(f Density, c *Chain, r *rand.Rand, n int) {
	w := newWalk(f, c, r)
	tuner := stepTuner{target: 0.234, step: math.Log(2.38 / math.Sqrt(float64(max(1, w.dim))))}
	for range n {
		tuner.observe(w.move(math.Exp(tuner.step)))
	}
	copy(c.X, w.position(w.z))
	c.Step = tuner.settled()
}

// Sample continues a warmed chain for n draws. Progress may be nil.
func (o Metropolis) Sample(f Density, c *Chain, r *rand.Rand, n int, progress func(done float64)) Draws {
	w, draws, thin := newWalk(f, c, r), newDraws(len(c.X), n), max(1, o.Thin)
	for i := range n * thin {
		report(progress, i, n*thin, 500)
		draws.Acceptance += w.move(c.Step) / float64(n*thin)
		if (i+1)%thin == 0 {
			copy(c.X, w.position(w.z))
			draws.add(c.X)
		}
	}
	return draws
}

type walk struct {
	*whitened
	r           *rand.Rand
	z, proposal []float64
	value       float64
}

func newWalk(f Density, c *Chain, r *rand.Rand) *walk {
	w := &walk{whitened: whiten(f, c), r: r}
	w.z, w.proposal = w.vector(), w.vector()
	w.value = w.eval(w.z, nil)
	return w
}

// move proposes one step, and returns its chance of being accepted.
func (w *walk) move(step float64) float64 {
	w.normal(w.proposal, w.r)
	kernel.Combine(w.proposal, w.z, w.proposal, 1, step)
	value := w.eval(w.proposal, nil)
	if !stats.Finite(value) {
		return 0
	}
	chance := math.Exp(min(0, w.value-value))
	if w.r.Float64() < chance {
		w.z, w.proposal, w.value = w.proposal, w.z, value
	}
	return chance
}
