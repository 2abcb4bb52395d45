package infer

import (
	"cmp"
	"math"
	"math/rand/v2"
)

// Warm tunes the chain's step and covariance, and moves it into the posterior.
// Progress may be nil.
//
// The covariance is matched to the draws and to their gradients together, as
// in nutpie (Seyboldt et al.). That is exact for a normal density, and needs
// far fewer draws than their covariance alone.
func (o NUTS) Warm(f Density, c *Chain, r *rand.Rand, progress func(done float64)) {
	n, done := cmp.Or(o.Warmup, 300), 0
	c.Step = cmp.Or(c.Step, 0.3)
	windows := []float64{0.08, 0.25, 0.65, 1}
	for w, share := range windows {
		s, end := o.start(f, c, r), int(share*float64(n))
		tuner := o.tuner(c)
		last := w == len(windows)-1
		var positions, gradients moments
		for ; done < end; done++ {
			report(progress, done, n, 10)
			tuner.observe(s.transition(math.Exp(tuner.step)))
			if !last {
				positions.add(s.here.x)
				gradients.add(s.here.grad)
			}
		}
		copy(c.X, s.position(s.here.x))
		c.Step = tuner.settled()
		if positions.n < 3 {
			continue
		}
		if change, ok := geometricMean(positions.shrunk(), gradients.shrunk()); ok {
			c.Covariance = sandwich(s.factor, change)
		}
	}
}

// Retune gives a warm chain a new covariance, and tunes its step to that in some iterations.
func (o NUTS) Retune(f Density, c *Chain, r *rand.Rand, covariance [][]float64, iterations int) {
	c.Covariance = covariance
	s, tuner := o.start(f, c, r), o.tuner(c)
	for range iterations {
		tuner.observe(s.transition(math.Exp(tuner.step)))
	}
	copy(c.X, s.position(s.here.x))
	c.Step = tuner.settled()
}

func (o NUTS) tuner(c *Chain) stepTuner {
	return stepTuner{target: cmp.Or(o.Acceptance, 0.8), step: math.Log(c.Step)}
}

// stepTuner finds the log step with a target acceptance, by Robbins–Monro
// approximation with averaging.
type stepTuner struct {
	target, step, mean float64
	n                  int
}

func (t *stepTuner) observe(acceptance float64) {
	t.n++
	n := float64(t.n)
	t.step += 2 * (acceptance - t.target) / math.Sqrt(n+3)
	t.mean += (t.step - t.mean) * 2 / (n + 1)
}

func (t *stepTuner) settled() float64 {
	if t.n == 0 {
		return math.Exp(t.step)
	}
	return math.Exp(t.mean)
}

// moments accumulates a covariance by Welford's method.
type moments struct {
	n         float64
	mean, gap []float64
	sums      [][]float64 // the lower triangle
}

func (m *moments) add(x []float64) {
	if m.n == 0 {
		m.mean, m.gap, m.sums = make([]float64, len(x)), make([]float64, len(x)), Square(len(x))
	}
	m.n++
	for i := range x {
		m.gap[i] = x[i] - m.mean[i]
		m.mean[i] += m.gap[i] / m.n
		axpy(m.sums[i], x[i]-m.mean[i], m.gap[:i+1])
	}
}

// shrunk returns the covariance, pulled towards the identity as if by a few more draws.
// It uses up the moments.
func (m *moments) shrunk() [][]float64 {
	prior := 3 + float64(len(m.mean))/4
	for i, row := range m.sums {
		for j := range i + 1 {
			row[j] *= 1 / (m.n + prior)
			m.sums[j][i] = row[j]
		}
		row[i] += prior / (m.n + prior)
	}
	return m.sums
}
