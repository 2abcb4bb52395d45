package infer

import (
	"cmp"
	"math"
	"math/rand/v2"

	"echino/internal/core/kernel"
)

// NUTS is the No-U-Turn sampler of Hoffman and Gelman (2014), with multinomial
// choice along the trajectory (Betancourt 2017) and a dense metric. A step
// that meets a wall is taken in parts: see stride. Zero values are the defaults.
type NUTS struct {
	// Warmup is the number of iterations that Warm takes (300). A chain that
	// starts near the mode with the inverse Hessian needs about a third as many.
	Warmup int
	// Acceptance is the mean acceptance that Warm aims at (0.8). A higher one
	// gives shorter steps.
	Acceptance float64
	// MaxDepth bounds a trajectory at 2^MaxDepth steps (9).
	MaxDepth int
	// Tolerance is the change of energy at which a step is taken in parts (1.5). A trajectory
	// ends where the way back would take fewer, so a low one can trap a chain in a stiff tail.
	Tolerance float64
	// Thin is the number of iterations for each draw that Sample keeps (1).
	Thin int
}

// Sample continues a warmed chain for n draws. Progress may be nil.
func (o NUTS) Sample(f Density, c *Chain, r *rand.Rand, n int, progress func(done float64)) Draws {
	s, draws := o.start(f, c, r), newDraws(len(c.X), n)
	thin := cmp.Or(o.Thin, 1)
	for i := range n {
		report(progress, i, n, max(1, 10/thin))
		for range thin {
			draws.Acceptance += s.transition(c.Step) / float64(n*thin)
		}
		if s.diverged {
			draws.Divergences++
		}
		copy(c.X, s.position(s.here.x))
		draws.add(c.X)
	}
	return draws
}

// divergence is the rise in energy at which a trajectory is given up, as in Stan.
const divergence = 1000

// tree sums up a stretch of trajectory, in the order in which it was walked.
type tree struct {
	first, last, sum []float64 // momenta
	pick             site
	weight           float64 // Σ e^(start energy − energy)
}

type nuts struct {
	*whitened
	r          *rand.Rand
	tolerance  float64
	here       site
	ends       [2]phase
	from, back phase // scratch for stride
	whole      tree
	trees      []tree // scratch, one for each depth

	energy, accepted float64
	steps            int
	diverged         bool
}

func (o NUTS) start(f Density, c *Chain, r *rand.Rand) *nuts {
	s := &nuts{whitened: whiten(f, c), r: r, trees: make([]tree, cmp.Or(o.MaxDepth, 9)+1)}
	s.tolerance = cmp.Or(o.Tolerance, 1.5)
	newSite := func() site { return site{x: s.vector(), grad: s.vector()} }
	newTree := func() tree { return tree{first: s.vector(), last: s.vector(), sum: s.vector(), pick: newSite()} }
	s.here, s.whole = newSite(), newTree()
	for _, p := range []*phase{&s.ends[0], &s.ends[1], &s.from, &s.back} {
		*p = phase{site: newSite(), momentum: s.vector()}
	}
	for i := range s.trees {
		s.trees[i] = newTree()
	}
	s.here.value = s.eval(s.here.x, s.here.grad)
	return s
}

// transition moves s.here by one draw, and returns the mean acceptance.
func (s *nuts) transition(step float64) float64 {
	whole, next := &s.whole, &s.trees[len(s.trees)-1]
	s.normal(whole.sum, s.r)
	s.energy = s.here.value + kernel.Dot(whole.sum, whole.sum)/2
	for i := range s.ends {
		s.ends[i].set(&s.here)
		copy(s.ends[i].momentum, whole.sum)
		s.ends[i].energy = s.energy
	}
	copy(whole.first, whole.sum)
	copy(whole.last, whole.sum)
	whole.weight = 1
	s.accepted, s.steps, s.diverged = 0, 0, false

	for depth, side := 0, 0; depth < len(s.trees)-1; depth++ {
		if s.r.Uint64()&1 == 1 {
			side, step = 1-side, -step
			whole.first, whole.last = whole.last, whole.first
		}
		if !s.grow(next, depth, &s.ends[side], step) {
			break
		}
		// Favouring the newer half moves the chain further.
		if s.r.Float64()*whole.weight < next.weight {
			s.here, next.pick = next.pick, s.here
		}
		if !whole.join(next) {
			break
		}
	}
	return s.accepted / float64(s.steps)
}

// grow walks 2^depth steps on from end, and sums them up in t. It returns false
// if they diverge or turn back.
func (s *nuts) grow(t *tree, depth int, end *phase, step float64) bool {
	if depth == 0 {
		return s.leapfrog(t, end, step)
	}
	next := &s.trees[depth-1]
	if !s.grow(t, depth-1, end, step) || !s.grow(next, depth-1, end, step) {
		return false
	}
	if s.r.Float64()*(t.weight+next.weight) < next.weight {
		t.pick, next.pick = next.pick, t.pick
	}
	return t.join(next)
}

func (s *nuts) leapfrog(t *tree, p *phase, step float64) bool {
	s.steps++
	reversible := s.stride(p, step)
	rise := p.energy - s.energy
	if !(rise < divergence) {
		s.diverged = true
		return false
	}
	if !reversible {
		return false
	}
	t.weight = math.Exp(min(-rise, 500))
	t.pick.set(&p.site)
	copy(t.first, p.momentum)
	copy(t.last, p.momentum)
	copy(t.sum, p.momentum)
	return true
}

// join appends next to t, and reports whether they still move apart: as a
// whole, and each with one step of the other.
func (t *tree) join(next *tree) bool {
	apart := func(sum, extra, end []float64) bool {
		along := kernel.Dot(sum, end) + kernel.Dot(extra, end)
		return along > 0 && kernel.Dot(sum, extra)+kernel.Dot(extra, extra) > 0
	}
	ok := apart(t.sum, next.first, t.first) && apart(next.sum, t.last, next.last)
	kernel.Combine(t.sum, t.sum, next.sum, 1, 1)
	t.last, next.last = next.last, t.last
	t.weight += next.weight
	return ok && kernel.Dot(t.sum, t.first) > 0 && kernel.Dot(t.sum, t.last) > 0
}
