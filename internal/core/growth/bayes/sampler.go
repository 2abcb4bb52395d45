package bayes

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/growth"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/job"
)

// proposal approximates the posterior.
type proposal struct {
	Centre     []float64
	Covariance [][]float64
}

// chainRequest is one stretch of one chain.
type chainRequest struct {
	Kind         growth.Kind
	Returns      []growth.Return
	Proposal     proposal
	From         []float64 // nil to start well out in the proposal's tails
	Draws, Thin  int
	Seed         uint64
	Round, Chain int
}

// chain holds a row for each draw: the coordinates, then the deviance.
type chain [][]float64

// freedom is the degrees of freedom of the independent proposals, whose tails
// must be heavier than the posterior's.
const freedom = 6

// chainTask is Metropolis–Hastings with two kinds of step. Most are independent
// draws from a Student t fitted to the posterior, which mix almost perfectly when
// the data are good. Random-walk steps keep the chain moving when they are not.
var chainTask = job.Define("growth.chain", func(req chainRequest, progress job.Progress) (chain, error) {
	m, r := newModel(req.Kind, req.Returns), rng.New(req.Seed, "growth "+string(req.Kind), req.Round, req.Chain)
	centre, root := req.Proposal.Centre, growth.Cholesky(req.Proposal.Covariance)
	x := req.From
	if x == nil {
		x = scatter(r, centre, root, 2)
	}
	energy, deviance := m.energy(x)
	draws := make(chain, req.Draws)
	for d := range draws {
		for range req.Thin {
			var next []float64
			var correction float64
			if r.Float64() < 0.8 {
				next = scatter(r, centre, root, studentScale(r))
				correction = lnStudent(x, centre, root) - lnStudent(next, centre, root)
			} else {
				next = scatter(r, x, root, 1.2*math.Exp(-2*r.Float64()))
			}
			if e, dev := m.energy(next); r.ExpFloat64() > e-energy-correction {
				x, energy, deviance = next, e, dev
			}
		}
		draws[d] = append(x[:len(x):len(x)], deviance)
		if d%25 == 0 {
			progress(float64(d) / float64(len(draws)))
		}
	}
	return draws, nil
})

// scatter draws from the normal around centre with covariance scale²·root·rootᵀ.
func scatter(r *rand.Rand, centre []float64, root [][]float64, scale float64) []float64 {
	x := append([]float64(nil), centre...)
	for j := range x {
		z := scale * r.NormFloat64()
		for i := j; i < len(x); i++ {
			x[i] += root[i][j] * z
		}
	}
	return x
}

// studentScale is the random scale that turns a normal draw into a Student t.
func studentScale(r *rand.Rand) float64 {
	var chiSquare float64
	for range freedom / 2 {
		chiSquare += 2 * r.ExpFloat64()
	}
	return math.Sqrt(freedom / chiSquare)
}

// lnStudent is the log density of the independent proposals, up to a constant.
func lnStudent(x, centre []float64, root [][]float64) float64 {
	z, distance := make([]float64, len(x)), 0.0
	for i := range x {
		z[i] = x[i] - centre[i]
		for j := range i {
			z[i] -= root[i][j] * z[j]
		}
		z[i] /= root[i][i]
		distance += z[i] * z[i]
	}
	return -float64(freedom+len(x)) / 2 * math.Log1p(distance/freedom)
}

// column is one coordinate of every draw.
func (c chain) column(j int) []float64 {
	values := make([]float64, len(c))
	for i, row := range c {
		values[i] = row[j]
	}
	return values
}

// moments returns the mean and covariance of the coordinates.
func (c chain) moments() proposal {
	n := len(c[0]) - 1
	p := proposal{make([]float64, n), growth.Square(n)}
	for j := range n {
		p.Centre[j] = stats.Mean(c.column(j))
	}
	for _, row := range c {
		for i := range n {
			for j := range n {
				p.Covariance[i][j] += (row[i] - p.Centre[i]) * (row[j] - p.Centre[j]) / float64(len(c)-1)
			}
		}
	}
	return p
}

// learn fits the proposal to draws. It keeps some of the old covariance, so that
// a chain that was stuck cannot collapse it.
func (p proposal) learn(draws chain) proposal {
	next := draws.moments()
	for i, row := range next.Covariance {
		for j := range row {
			row[j] = 0.9*row[j] + 0.1*p.Covariance[i][j]
		}
	}
	return next
}
