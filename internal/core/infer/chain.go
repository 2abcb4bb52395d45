package infer

import (
	"math/rand/v2"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/kernel"
)

// Chain is the state of a Markov chain between calls. It is plain data, so a
// chain warmed up in one worker can be extended in another.
type Chain struct {
	X []float64
	// Covariance is a guess at the posterior's, such as the inverse Hessian at
	// the mode. Nil is the identity. Warm-up improves it.
	Covariance [][]float64
	// Step is the step length, in standard deviations. Warm-up sets it.
	Step float64
	// Evaluations counts the calls of the Density, warm-up included.
	Evaluations int
}

// Draws are a chain's output.
type Draws struct {
	// Columns holds one slice of draws for each coordinate.
	Columns [][]float64
	// Divergences counts the NUTS trajectories that lost the density.
	Divergences int
	// Acceptance is the mean chance of accepting a step.
	Acceptance float64
}

func newDraws(dim, n int) Draws {
	d := Draws{Columns: make([][]float64, dim)}
	for i := range d.Columns {
		d.Columns[i] = make([]float64, 0, n)
	}
	return d
}

func (d *Draws) add(x []float64) {
	for i := range d.Columns {
		d.Columns[i] = append(d.Columns[i], x[i])
	}
}

// NewChain starts a chain at a random point of the normal approximation around
// a mode, moved back towards the mode until the density there is not negligible.
func NewChain(f Density, r *rand.Rand, mode []float64, covariance [][]float64) *Chain {
	c := &Chain{X: slices.Clone(mode), Covariance: covariance}
	w := whiten(f, c)
	z := w.vector()
	floor := w.eval(z, nil)
	w.normal(z, r)
	for range 30 {
		if w.eval(z, nil) < floor+float64(len(mode))+5 {
			copy(c.X, w.position(z))
			break
		}
		kernel.Combine(z, z, z, 0.7, 0)
	}
	return c
}

// whitened is a Density seen through x = origin + L·z, where L·Lᵀ is the
// chain's covariance, so that z is roughly standard normal.
type whitened struct {
	f      Density
	chain  *Chain
	dim    int
	factor [][]float64
	// One program takes z to x, and the other the gradient by x to that by z.
	toX, toZ       *engine.Program
	z, x, byX, byZ []float64
}

// whiten puts the origin at the chain's position.
func whiten(f Density, c *Chain) *whitened {
	n := len(c.X)
	factor, ok := Cholesky(c.Covariance)
	if !ok || len(factor) != n {
		factor = identity(n)
	}
	w := &whitened{f: f, chain: c, dim: n, factor: factor}
	l, input := engine.MatrixOf(factor), new(engine.Graph).Input(n)
	w.toX = engine.Outlets{&w.z: input, &w.x: l.Apply(input).Plus(engine.Of(c.X...))}.Compile()
	w.toZ = engine.Outlets{&w.byX: input, &w.byZ: l.Transposed().Apply(input)}.Compile()
	return w
}

func (w *whitened) vector() []float64 { return make([]float64, w.dim) }

func (w *whitened) normal(z []float64, r *rand.Rand) {
	for i := range w.dim {
		z[i] = r.NormFloat64()
	}
}

// position returns x, which the next call overwrites.
func (w *whitened) position(z []float64) []float64 {
	copy(w.z, z)
	w.toX.Run()
	return w.x
}

func (w *whitened) eval(z, grad []float64) float64 {
	w.chain.Evaluations++
	if grad == nil {
		return w.f.Eval(w.position(z), nil)
	}
	value := w.f.Eval(w.position(z), w.byX)
	w.toZ.Run()
	copy(grad, w.byZ)
	return value
}

// report calls a progress callback, which may be nil, every few iterations.
func report(progress func(done float64), i, n, every int) {
	if progress != nil && i%every == 0 {
		progress(float64(i) / float64(n))
	}
}
