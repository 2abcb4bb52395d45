package sizefreq

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
)

// setup is a request with its defaults settled.
type setup struct {
	choices map[Name]Choice // for every parameter
	scale   float64         // about the largest size
	// relative means that nothing sets the scale of time, so Z is held at 1 and
	// the other rates are ratios to it.
	relative bool
	// faint means that only a fixed σK sets the scale of time. The shape of the
	// sizes says too little about σK/μK for that to be trusted.
	faint bool
	// trySelectivity means that the user left selectivity to the fit.
	trySelectivity bool
}

func newSetup(r Request) setup {
	free := Choice{Free: true}
	s := setup{scale: r.scale(), choices: map[Name]Choice{MuL: free, SigmaL: free, MuK: free, Z: free}}
	s.choices[F] = Choice{Free: r.LegalSize > 0}
	s.choices[MeasurementError] = Choice{Free: shrunk(r.Tags) > 0}
	_, hasMean := r.Parameters[MuPsi]
	_, hasSpread := r.Parameters[SigmaPsi]
	s.trySelectivity = !hasMean && !hasSpread && r.hasSizes()
	// Naming one of the pair frees the other, unless the one is held at 0.
	pair := Choice{Free: r.Parameters[MuPsi] != Choice{} || r.Parameters[SigmaPsi] != Choice{}}
	s.choices[MuPsi], s.choices[SigmaPsi] = pair, pair
	for name, c := range r.Parameters {
		s.choices[name] = c
	}
	sets := func(n Name) bool { return !s.free(n) && s.choices[n].Value > 0 }
	timeless := len(r.Tags) == 0 && !slices.ContainsFunc([]Name{MuK, Z, F}, sets)
	if s.faint, s.relative = timeless && sets(SigmaK), timeless && !sets(SigmaK); s.relative {
		s.choices[Z] = Choice{Value: 1}
	}
	return s
}

// axes returns the ranges of the named parameters, in a fixed order.
func (s setup) axes(p problem, wanted func(Name) bool) []axis {
	narrow, fastest := s.scale/1e4, 20.0
	if p.sizes != nil {
		narrow = 0.6 * p.sizes.width
	}
	if s.relative {
		fastest = 200
	}
	leastError := 0.0
	if shrunk(p.tags) > 0 {
		leastError = 0.01
	}
	all := []axis{
		{MuL, s.scale / 10, 5 * s.scale}, {SigmaL, narrow, s.scale},
		{MuK, 0.001, fastest}, {SigmaK, 0, fastest / 4},
		{Z, 0.001, 10}, {B, 0, 10 / s.scale}, {F, 0, fastest / 2},
		{MuPsi, 0, s.scale}, {SigmaPsi, narrow, s.scale},
		{MeasurementError, leastError, mostError},
	}
	return slices.DeleteFunc(all, func(a axis) bool {
		return !wanted(a.name) || p.sizes == nil && !a.name.ShapesIncrements()
	})
}

func (s setup) free(n Name) bool { return s.choices[n].Free }

// with returns the setup with one choice changed.
func (s setup) with(n Name, c Choice) setup {
	s.choices = maps.Clone(s.choices)
	s.choices[n] = c
	return s
}

// held puts the fixed parameters into v.
func (s setup) held(v Values) Values {
	for _, n := range Names {
		if !s.free(n) {
			*v.At(n) = s.choices[n].Value
		}
	}
	return v
}

// starts returns the most promising of a coarse grid of values, one with the
// mortality below the growth rate and one with it above, because the
// likelihood can have a peak on each side.
func (s setup) starts(p problem) []Values {
	k := 0.3
	if len(p.tags) > 0 {
		k = roughK(p.tags, s.scale)
	}
	var starts []Values
	for _, ratios := range [][]float64{{0.15, 0.5}, {1.5, 4}} {
		var grid []Values
		for _, ratio := range ratios {
			for _, size := range []float64{0.6, 0.75, 0.9, 1.1} {
				v := s.held(Values{MuL: size * s.scale, SigmaL: 0.12 * s.scale, MuK: k, B: 0.3 / s.scale, MeasurementError: 2})
				if s.free(Z) {
					v.Z = ratio * v.MuK
				} else if len(p.tags) == 0 {
					v.MuK = v.Z / ratio
				}
				v.SigmaK, v.F = v.MuK/5, v.Z
				if p.sizes != nil {
					v.MuPsi, v.SigmaPsi = p.sizes.classes.First+s.scale/10, s.scale/15
				}
				grid = append(grid, s.held(v))
			}
		}
		best := slices.MinFunc(grid, func(a, b Values) int { return cmp.Compare(p.misfit(a), p.misfit(b)) })
		if starts = append(starts, best); p.sizes == nil {
			break
		}
	}
	return starts
}

// roughK is the median K of the smaller animals, were they all to grow to the largest size.
func roughK(tags []growth.Return, largest float64) float64 {
	var rates []float64
	for _, t := range tags {
		if share := t.Increment / (largest - t.Size); t.Size < 0.8*largest && share > 0 && share < 1 {
			rates = append(rates, -math.Log1p(-share)/t.Years)
		}
	}
	if len(rates) == 0 {
		return 0.3
	}
	return min(max(stats.Median(rates), 0.005), 10)
}

// selectivityGain is the fall in misfit that two more parameters bring by chance once in 100.
const selectivityGain = 4.605

// solve fits one site. If selectivity was left to the fit, it is kept only
// where a likelihood-ratio test calls for it.
func (s setup) solve(p problem, wanted func(Name) bool, starts []Values, r *report) (problem, solution) {
	p.axes = s.axes(p, wanted)
	best := p.solve(starts...)
	if s.trySelectivity {
		wider := p
		wider.axes = s.axes(p, func(n Name) bool { return wanted(n) || n == MuPsi || n == SigmaPsi })
		near, far := best.Values, starts[len(starts)-1]
		near.MuPsi, near.SigmaPsi = p.sizes.classes.First+s.scale/20, s.scale/25
		far.MuPsi, far.SigmaPsi = p.sizes.classes.First+s.scale/5, s.scale/10
		if with := wider.solve(near, far); with.misfit < best.misfit-selectivityGain {
			r.note("Small animals are scarcer than the model alone allows, so selectivity was estimated.")
			p, best = wider, with
		}
	}
	if !best.converged {
		r.warn("The search for the best fit did not settle. Fix a parameter that the data say little about.")
	}
	return p, p.examine(best)
}
