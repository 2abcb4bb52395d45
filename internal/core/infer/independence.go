package infer

import (
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/stats"
)

// Proposal approximates a posterior by its mean and covariance.
type Proposal struct {
	Centre     []float64
	Covariance [][]float64
}

// FitProposal returns the mean and covariance of draws, given as one row each.
func FitProposal(draws [][]float64) Proposal {
	dim, count := len(draws[0]), float64(len(draws))
	p := Proposal{make([]float64, dim), Square(dim)}
	for _, x := range draws {
		axpy(p.Centre, 1, x)
	}
	for i := range p.Centre {
		p.Centre[i] /= count
	}
	for _, x := range draws {
		for i, row := range p.Covariance {
			for j := range row {
				row[j] += (x[i] - p.Centre[i]) * (x[j] - p.Centre[j]) / (count - 1)
			}
		}
	}
	return p
}

// Learn refits the proposal to draws. It keeps some of the old covariance, so that
// a chain that was stuck cannot collapse it.
func (p Proposal) Learn(draws [][]float64) Proposal {
	next := FitProposal(draws)
	next.Covariance = blend(0.9, next.Covariance, 0.1, p.Covariance)
	return next
}

// Independence is Metropolis–Hastings with two kinds of step. Most are independent
// draws from a Student t fitted to the posterior. Random-walk steps keep the chain
// moving where that fits badly.
//
// It suits a few parameters with no cheap gradient: on growth curves an effective
// draw takes about a fifth of the time of Metropolis, and a twentieth of NUTS's.
type Independence struct {
	Proposal Proposal
	// Thin is the number of iterations for each draw kept. Zero means 1.
	Thin int
}

// studentFreedom is the degrees of freedom of the independent proposals, whose
// tails must be heavier than the posterior's.
const studentFreedom = 6

// Sample continues a chain from x for n draws, and returns each with the value of f
// there. A nil x starts well out in the proposal's tails. Progress may be nil.
func (o Independence) Sample(
	f Density, x []float64, r *rand.Rand, n int, progress func(done float64),
) (draws [][]float64, values []float64) {
	centre := o.Proposal.Centre
	root, _ := Cholesky(o.Proposal.Covariance)
	eval := func(x []float64) float64 {
		value := f.Eval(x, nil)
		if !stats.Finite(value) {
			return math.Inf(1)
		}
		return value
	}
	if x == nil {
		x = DrawNormal(r, centre, root, 2)
	}
	value := eval(x)
	for i := range n {
		report(progress, i, n, 25)
		for range max(1, o.Thin) {
			var next []float64
			var correction float64
			if r.Float64() < 0.8 {
				next = DrawNormal(r, centre, root, studentScale(r))
				correction = lnStudent(x, centre, root) - lnStudent(next, centre, root)
			} else {
				next = DrawNormal(r, x, root, 1.2*math.Exp(-2*r.Float64()))
			}
			nextValue := eval(next)
			if r.ExpFloat64() > nextValue-value-correction {
				x, value = next, nextValue
			}
		}
		draws = append(draws, x)
		values = append(values, value)
	}
	return draws, values
}

// studentScale is the random scale that turns a normal draw into a Student t.
func studentScale(r *rand.Rand) float64 {
	var chiSquare float64
	for range studentFreedom / 2 {
		chiSquare += 2 * r.ExpFloat64()
	}
	return math.Sqrt(studentFreedom / chiSquare)
}

// lnStudent is the log density of the independent proposals, up to a constant.
func lnStudent(x, centre []float64, root [][]float64) float64 {
	z := slices.Clone(x)
	axpy(z, -1, centre)
	solveLower(root, z)
	return -float64(studentFreedom+len(x)) / 2 * math.Log1p(dot(z, z)/studentFreedom)
}
