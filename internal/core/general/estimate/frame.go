package estimate

import (
	"slices"

	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/core/posterior"
)

// NewFrame finds the normal approximation in the coordinates of a Space. With its Jacobian,
// the density peaks away from the mode. It also looks for rival modes, since chains that
// all start at one may agree with each other and still miss most of the posterior.
func NewFrame(m *dynamics.Model, mode []float64, progress func(done float64)) *posterior.Frame {
	const mostRivals = 2
	space, spreads := NewSpace(m, mode), Spreads(m)
	counted := infer.Hold(space, mode, nil)
	f := &posterior.Frame{Centre: peak(counted, space.coordinates(mode), spreads)}
	progress(0.1)
	f.Covariance, _ = infer.Covariance(counted, f.Centre)

	rest := infer.Hold(counted, f.Centre, spreads)
	centre, covariance := rest.Pick(f.Centre), f.Covariance
	if spreads != nil {
		covariance, _ = infer.Covariance(rest, centre)
	}
	var lasting []int // the deviations are too many to try, and their modes are seldom far apart
	for k, i := range rest.Moving {
		if !m.Parameters[i].Kind.Deviation() {
			lasting = append(lasting, k)
		}
	}
	points := infer.Rivals(rest, centre, covariance, lasting, func(done float64) { progress(0.2 + 0.8*done) })
	for _, point := range points[:min(len(points), mostRivals)] {
		rival := posterior.Rival{Centre: slices.Clone(rest.Whole(point))}
		rival.Covariance, _ = infer.Covariance(counted, rival.Centre)
		f.Rivals = append(f.Rivals, rival)
	}
	f.Gradients = counted.Evaluations
	return f
}

// peak searches a Space from a start, with some coordinates held.
func peak(space infer.Density, start []float64, held []int) []float64 {
	rest := infer.Hold(space, start, held)
	search := infer.Search{Tolerance: 0.05, MaxIterations: 200 + 2*len(start), Inverse: firstInverse(len(rest.Moving))}
	return rest.Whole(infer.Minimize(rest, rest.Pick(start), search).X)
}
