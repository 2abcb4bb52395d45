package sizefreq

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
)

// Fit finds the maximum-likelihood estimates, their standard errors and the tests of fit.
var Fit = job.Define("mortality.sizes", fit)

func fit(req Request, progress job.Progress) (Result, error) {
	r := &report{site: mainSite, notes: []string{}, warnings: []string{}}
	if err := req.check(); err != nil {
		return Result{}, err
	}
	if timed := slices.DeleteFunc(slices.Clone(req.Tags), func(t growth.Return) bool { return t.Years == 0 }); len(timed) < len(req.Tags) {
		r.note("%d returns with no time at liberty were left out.", len(req.Tags)-len(timed))
		req.Tags = timed
	}
	// The number of steps is not known beforehand, so progress slows as it goes.
	steps := 0.0
	p := problem{tags: req.Tags, progress: func() { steps++; progress(steps / (steps + 200)) }}
	var err error
	if req.hasSizes() {
		if p.sizes, err = r.model(req.Sizes, req.Settings); err != nil {
			return Result{}, err
		}
	}
	s := newSetup(req)
	if _, chosen := req.Parameters[MeasurementError]; !chosen && s.free(MeasurementError) {
		r.note("%d of the increments are negative, so measurement error was estimated.", shrunk(req.Tags))
	}
	first := s
	if req.hasFished() {
		first = s.with(F, Choice{})
	}
	p, sol := first.solve(p, first.free, first.starts(p), r)
	if !stats.Finite(sol.misfit) {
		return Result{}, fault.New("parameters", "Free more of them", "the data are impossible under the fixed values")
	}

	result := Result{Analysis: Joint, NLL: sol.misfit, AIC: 2 * (sol.misfit + float64(len(p.axes)))}
	result.Estimates = first.estimates(sol, func(n Name) bool {
		return (p.sizes != nil || n.ShapesIncrements()) && (n != F || !req.hasFished())
	}, r)
	if p.sizes == nil {
		result.Analysis = IncrementsAlone
		r.note("Increments alone give growth but not mortality. Add a size distribution to estimate Z.")
	} else {
		result.Sizes = new(r.describeSizes(p.sizes, sol.Values, rng.New(req.Seed, "sizes")))
		if sol.B > 0 && !s.relative {
			result.ReferenceSize = cmp.Or(req.LegalSize, req.Sizes.From(req.From).Mean())
			result.Estimates[M] = s.mortalityAt(sol, result.ReferenceSize)
		}
	}
	if len(p.tags) == 0 {
		result.Analysis = SizesAlone
	} else {
		result.Increments = r.describeIncrements(p.tags, sol.Values, rng.New(req.Seed, "increments"))
	}
	if s.relative || s.faint {
		r.warn("Sizes alone give only the ratio μK/Z, not μK or Z themselves. Add tag returns, or fix μK at a known value, to estimate mortality.")
	} else if len(p.tags) == 0 {
		r.note("Sizes alone give only the ratio μK/Z. The rates rest on the one that was fixed, whose error is not in the standard errors.")
	}
	if req.hasFished() {
		if result.Fished, err = s.secondStep(req, sol, p.progress, r); err != nil {
			return Result{}, err
		}
	} else if e := result.Estimates[s.shown(F)]; p.sizes != nil && e.Status != Fixed {
		r.note("F rests on one fished site, where it is easily confused with natural mortality and selectivity. Sizes from an unfished site allow the safer two-step estimate.")
	}
	result.Notes, result.Warnings = r.notes, r.warnings
	return result, nil
}

func (r *report) model(sample mortality.Sample, s Settings) (*steady, error) {
	classes, err := r.classify(sample.From(clearOf(sample.Spans, s.From)), s.ClassWidth)
	if err != nil {
		return nil, err
	}
	return newSteady(classes, s.LegalSize), nil
}

// secondStep fits F and selectivity at the fished site, holding all else at the first step's estimates.
func (s setup) secondStep(req Request, first solution, progress func(), r *report) (*FishedFit, error) {
	r.site = fishedSite
	model, err := r.model(req.Fished, req.Settings)
	if err != nil {
		return nil, err
	}
	own := func(n Name) bool { return n == F || n == MuPsi || n == SigmaPsi }
	start, guess := first.Values, s.held(Values{F: first.MuK / 2, MuPsi: model.classes.First + s.scale/8, SigmaPsi: s.scale / 15})
	start.F, start.MuPsi, start.SigmaPsi = guess.F, guess.MuPsi, guess.SigmaPsi
	p, sol := s.solve(problem{sizes: model, progress: progress}, func(n Name) bool { return own(n) && s.free(n) }, []Values{start}, r)

	fit := &FishedFit{}
	if v := sol.between(F, F); v > 0 {
		fit.ConditionalSE = new(math.Sqrt(v))
	}
	sol.covariance = p.carry(sol, first)
	fit.Estimates = s.estimates(sol, own, r)
	if slices.ContainsFunc(first.atLimit, func(a axis) bool { return *first.At(a.name) > 0 && !own(a.name) }) {
		r.warn("The first step left a parameter unidentified, so the standard error of F is too small.")
	}
	fit.Sizes = r.describeSizes(model, sol.Values, rng.New(req.Seed, "fished"))
	return fit, nil
}

// Quick fits the free parameters to data already in classes, and returns only
// the estimates. The others are held at 0. Classes may be nil, and tags empty. It
// is for simulation studies, so it takes even data that Fit would refuse: with
// no measurement error, a negative increment gets the density of the normal
// curve before its cut, as in the paper's equation 10.
func Quick(classes *Classes, tags []growth.Return, legalSize float64, free []Name) map[Name]Estimate {
	req := Request{Tags: tags, Settings: Settings{Parameters: map[Name]Choice{}}}
	for _, n := range Names {
		req.Parameters[n] = Choice{Free: slices.Contains(free, n)}
	}
	p := problem{tags: tags, progress: func() {}}
	if classes != nil {
		tally := mortality.Tally{}
		for k, count := range classes.Counts {
			tally[classes.Midpoint(k)] = count
		}
		req.Sizes, p.sizes = tally.Sample(), newSteady(*classes, legalSize)
	}
	s, r := newSetup(req), &report{}
	_, sol := s.solve(p, s.free, s.starts(p), r)
	return s.estimates(sol, s.free, r)
}
