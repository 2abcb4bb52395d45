package survey

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/mortality"
	"echino/internal/core/rng"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Fit samples the posterior of M in each area and overall.
var Fit = job.Define("mortality.surveys", fit)

const warmUp = 200

func fit(req Request, progress job.Progress) (Result, error) {
	if err := req.check(); err != nil {
		return Result{}, err
	}
	r, h := Result{Warnings: []string{}}, hierarchy{paper: req.Paper}
	names := Areas(req.Surveys)
	for i, name := range names {
		sites, err := r.addArea(req, name, progress.Part(0.3*float64(i)/float64(len(names)), 0.3*float64(i+1)/float64(len(names))))
		if err != nil {
			return Result{}, err
		}
		if len(sites) > 0 {
			h.areas = append(h.areas, newLikelihood(sites))
		}
	}
	if len(h.areas) == 0 {
		return Result{}, fault.New("surveys", "Give at least two surveys of a site, with the same area and site names", "no site was surveyed more than once")
	}
	chains := make([]chain, req.Chains)
	for c := range chains {
		share := 0.7 / float64(req.Chains)
		chains[c] = h.sample(warmUp, req.Draws, rng.New(req.Seed, "chain", c), progress.Part(0.3+share*float64(c), 0.3+share*float64(c+1)))
	}

	var checks []infer.Diagnostics
	for i := range r.Areas {
		a := &r.Areas[i]
		a.M = summarise(chains, func(c chain) []float64 { return c.m[i] })
		for j, visits := range h.areas[i].sites {
			a.Sites[j] = describeSite(a.Sites[j].Name, visits, a.M)
		}
		r.judge(a)
		checks = append(checks, a.M.Diagnostics)
	}
	r.Overall = r.Areas[0].M
	if len(r.Areas) > 1 {
		r.Overall = summarise(chains, func(c chain) []float64 { return c.overall })
		r.Spread = new(summarise(chains, func(c chain) []float64 { return c.spread }))
		r.NewArea = new(summarise(chains, func(c chain) []float64 { return c.newArea }))
		checks = append(checks, r.Overall.Diagnostics, r.Spread.Diagnostics)
	}
	if len(r.Areas) == 2 {
		r.warn("Two areas say little about how M varies, so the overall figures rest largely on the prior.")
	}
	worst := infer.Worst(checks...)
	r.Diagnostics = Diagnostics{worst.Rhat, worst.BulkESS, worst.TailESS, req.Chains * req.Draws, worst.Converged()}
	if !worst.Converged() {
		r.warn("The chains have not converged (R-hat %s, %s effective draws). Ask for more draws.", numfmt.Fixed(worst.Rhat, 3), numfmt.Fixed(min(worst.BulkESS, worst.TailESS), 0))
	}
	return r, nil
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// addArea turns an area's surveys into visits, by site. It leaves out sites
// that were surveyed once, and the area too if it has no others.
func (r *Result) addArea(req Request, name string, progress job.Progress) ([][]visit, error) {
	sites := req.sites(name)
	all := len(sites)
	if sites = slices.DeleteFunc(sites, func(s []Survey) bool { return len(s) < 2 }); len(sites) < all {
		r.warn("%s: sites surveyed only once were left out (%d of %d).", name, all-len(sites), all)
	}
	if len(sites) == 0 {
		return nil, nil
	}
	estimate, err := req.curve(name)
	if err != nil {
		return nil, err
	}
	var samples []mortality.Sample
	for _, site := range sites {
		if err := checkSite(site); err != nil {
			return nil, err
		}
		for _, s := range site {
			samples = append(samples, s.Sizes)
		}
	}
	pooled := mortality.Pool(samples...)
	large := pooled.From(req.Threshold)
	if len(large.Sizes) == 0 {
		return nil, fault.New("threshold", "Give it in the unit of the sizes, which must be that of the growth curve", "no animal in %s is as large as %s", name, numfmt.Short(req.Threshold, 4))
	}
	step, boundary := pooled.Resolution(), req.Threshold
	if step > 0 {
		boundary = large.Sizes[0] - step*(math.Floor((large.Sizes[0]-req.Threshold)/step+1e-6)+0.5)
	}
	g := newGrower(estimate, step, boundary, rng.New(req.Seed, "growth in "+name))
	if yearly := estimate.Curve.Increment(boundary/2, 1); !(yearly > boundary/500 && yearly < 2*boundary) {
		return nil, fault.New("growth", "Give the curve, the sizes and the threshold in one unit", "on the curve for %s an animal of size %s grows by %s a year, which is not believable", name, numfmt.Number(boundary/2), numfmt.Number(yearly))
	}

	area := Area{Name: name, MeanSize: pooled.Mean(), Growth: estimate.Curve}
	if z, ok := Ebert(estimate.Curve, max(pooled.Sizes[0]-step/2, 0), area.MeanSize); ok {
		area.Ebert = &z
	}
	visits, longest := make([][]visit, len(sites)), 0.0
	for j, site := range sites {
		area.Sites = append(area.Sites, Site{Name: site[0].Site})
		for t, s := range site {
			progress(float64(j) / float64(len(sites)))
			gap := site[min(t+1, len(site)-1)].Year - s.Year
			visits[j], longest = append(visits[j], g.visit(s, gap, req.Paper)), max(longest, gap)
		}
	}
	if smallest := pooled.Sizes[0]; g.chance(smallest, longest, animalsGrown) > 0.01 {
		r.warn("%s: animals smaller than any that were measured (%s) can reach the large group within a gap of %s years. They are not counted, so M is too low. Raise the threshold.", name, numfmt.Short(smallest, 3), numfmt.Short(longest, 2))
	}
	r.Areas = append(r.Areas, area)
	return visits, nil
}

// judge sets an area's scatter, and warns if its surveys disagree with the model.
func (r *Result) judge(a *Area) {
	var squares, n, worst float64
	var where string
	for _, s := range a.Sites {
		for t, z := range s.Residuals {
			squares, n = squares+z*z, n+1
			if math.Abs(z) > math.Abs(worst) {
				worst, where = z, Survey{Area: a.Name, Site: s.Name, Year: s.Years[t+1]}.place()
			}
		}
	}
	a.Scatter = math.Sqrt(squares / n)
	// The 99.9% point of chi-square over n, by Wilson and Hilferty's cube root.
	if limit := math.Pow(1-2/(9*n)+3.09*math.Sqrt(2/(9*n)), 3); squares/n > limit {
		r.warn("%s: the surveys scatter %s times as much as their standard errors allow, so the interval for M is too narrow. Animals may have moved or been taken.", a.Name, numfmt.Fixed(a.Scatter, 1))
	}
	if math.Abs(worst) > 4 {
		r.warn("%s: this survey is %s standard errors from its forecast. Check it.", where, numfmt.Fixed(math.Abs(worst), 1))
	}
	if a.M.Lower <= 0 {
		r.warn("%s: the interval for M reaches zero. The surveys are too few or too noisy, or animals are arriving from elsewhere.", a.Name)
	}
}
