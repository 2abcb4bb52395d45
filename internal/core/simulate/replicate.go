package simulate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// Replicate is one simulated fishery under one case, and its fit.
type Replicate struct {
	Number int    `json:"replicate"`
	Case   string `json:"case"`
	Truth  Course `json:"truth"`
	// Estimate is the mode or, with intervals, the posterior median. It is nil
	// if the fit failed, and Failure says why.
	Estimate *Course `json:"estimate"`
	Failure  string  `json:"failure,omitempty"`
	// Low and High bound the 90% intervals.
	Low  *Course `json:"q05,omitempty"`
	High *Course `json:"q95,omitempty"`
	// Unbounded says that the fit found no upper bound on biomass.
	Unbounded   bool             `json:"unbounded,omitempty"`
	Diagnostics *fit.Diagnostics `json:"diagnostics,omitempty"`
	Detail      *Detail          `json:"detail,omitempty"`
	// Falls has at most one stated chance in each fifth of the scale. An Unbounded fit states none.
	Falls []Fall `json:"falls,omitempty"`
	// Sparse counts a general stock's size samples that rest on too few simulated animals.
	Sparse int `json:"sparse,omitempty"`
}

// Course is the history of a stock from its first year. Recruits, and the
// biomasses at the start of a year, run to the year after the data. A general stock
// has Fishing and Parameters in the place of ExploitableBiomass and Exploitation. Its
// Recruits end with the data, and its M is the base rate of its first group.
// The true M is that before any jump.
type Course struct {
	M float64 `json:"M"`
	// LnQ is the log catchability of the first CPUE series. It is always that of the mode.
	LnQ float64 `json:"lnQ,omitempty"`
	// Depletion is the last total biomass over the first.
	Depletion          float64   `json:"depletion"`
	TotalBiomass       []float64 `json:"totalBiomass"`
	ExploitableBiomass []float64 `json:"exploitableBiomass,omitempty"`
	SpawningBiomass    []float64 `json:"spawningBiomass"`
	Recruits           []float64 `json:"recruits"`
	Exploitation       []float64 `json:"exploitation,omitempty"`
	// Fishing is each fleet's yearly F, on males if there are two sexes. It and Parameters follow the Outline.
	Fishing    [][]float64 `json:"fishing,omitempty"`
	Parameters []float64   `json:"parameters,omitempty"`
}

// Detail sets the first CPUE series and the sizes of the catch beside the mode's predictions.
type Detail struct {
	CPUEYears     []float64 `json:"cpueYears"`
	TrueCPUE      []float64 `json:"trueCpue"`
	ObservedCPUE  []float64 `json:"observedCpue"`
	PredictedCPUE []float64 `json:"predictedCpue"`
	// Shares are by year and size.
	SizeYears       []float64   `json:"sizeYears"`
	Sizes           []float64   `json:"sizes"`
	TrueShares      [][]float64 `json:"trueShares"`
	PredictedShares [][]float64 `json:"predictedShares"`
}

type request struct {
	World  world
	Number int
	// Cases all have the same fishery.
	Cases []Case
}

// fishery simulates the history of a replicate.
func (req *request) fishery(progress job.Progress) *fishery {
	w, c := &req.World, req.Cases[0]
	n := w.natureOf(c, req.Number)
	if c.RecruitSD > 0 {
		c.R0 = cmp.Or(w.level(c, n), c.R0)
	}
	start := w.unfished(c, w.Animals, rng.New(w.Seed, "animals", req.Number), progress.Part(0, 0.35))
	return w.history(c, n, start, w.Animals, progress.Part(0.35, 1))
}

// share guesses how much of a replicate's time goes into its animals.
func (req *request) share() float64 {
	animals, fits := float64(req.World.Animals)/DefaultAnimals, float64(len(req.Cases))*(1+float64(req.World.Chains*req.World.Draws)/50)
	return animals / (animals + fits)
}

// A sampling is what one case makes of a fishery.
type sampling struct {
	data   *stock.Stock
	truth  Course
	sparse int
	fell   fate
	// detail is nil for a general stock.
	detail func(fit.Estimate) *Detail
}

// simulate fishes the history of a replicate, and returns a function that samples it.
func (req *request) simulate(progress job.Progress) func(Case) sampling {
	if req.World.Stock.General != nil {
		f := req.generalFishery(progress)
		return func(c Case) sampling {
			data, sparse := req.generalData(f, c)
			return sampling{data: data, truth: f.truth(req.World.scored()...), sparse: sparse, fell: req.generalFate(f, c)}
		}
	}
	f := req.fishery(progress)
	return func(c Case) sampling {
		o := f.observe(c, req.Number)
		return sampling{data: o.data, truth: f.truth(), detail: o.detail, fell: o.fell}
	}
}

var replicateTask = job.Define("simulate.replicate", func(req request, progress job.Progress) (out []Replicate, _ error) {
	sample := req.simulate(progress.Part(0, req.share()))
	for i, c := range req.Cases {
		out = append(out, req.assess(c, sample(c)))
		progress.Part(req.share(), 1)(float64(i+1) / float64(len(req.Cases)))
	}
	return out, nil
})

var dataTask = job.Define("simulate.data", func(req request, progress job.Progress) (*stock.Stock, error) {
	return req.simulate(progress)(req.Cases[0]).data, nil
})

// assess fits the data as the assess command would, on the worker that it is called from.
func (req *request) assess(c Case, s sampling) Replicate {
	w, d := &req.World, req.World.Design
	failed := Replicate{Number: req.Number, Case: c.Name, Truth: s.truth, Sparse: s.sparse}
	var r *fit.Result
	var err error
	if d.Draws == 0 {
		r, err = fit.Mode(context.Background(), job.Local(1), s.data)
	} else {
		settings := d.settings(rng.New(d.Seed, "chains", req.Number).Uint64())
		r, err = fit.Run(context.Background(), job.Local(1), s.data, settings, nil)
	}
	if err != nil {
		failed.Failure = err.Error()
		return failed
	}
	rep := failed
	rep.Estimate, rep.Unbounded = w.modeCourse(r), r.Unbounded
	if d.Draws > 0 {
		rep.Estimate = w.sampledCourse(r, func(i stats.Interval) float64 { return i.Median })
		rep.Low = w.sampledCourse(r, func(i stats.Interval) float64 { return i.Q05 })
		rep.High = w.sampledCourse(r, func(i stats.Interval) float64 { return i.Q95 })
		if d := r.Diagnostics; stats.Finite(d.MaxRhat, d.MinBulkESS, d.MinTailESS) {
			rep.Diagnostics = &d
		}
	}
	cpue := cpueOf(s.data)
	if cpue >= 0 {
		rep.Estimate.LnQ = math.Log(r.Mode.Indices[cpue].Q)
	}
	if !rep.Estimate.finite() || !rep.Low.finite() || !rep.High.finite() {
		failed.Failure = "The fit gave numbers that are not finite."
		return failed
	}
	if d.Falls && !r.Unbounded {
		rep.Falls, err = testFalls(r, s.fell)
		if err != nil {
			failed.Failure = err.Error()
			return failed
		}
	}
	if d.Detail {
		rep.Detail = s.detail(r.Mode)
	}
	return rep
}

func (c *Course) finite() bool {
	return c == nil || stats.Finite(slices.Concat(
		[]float64{c.M, c.LnQ, c.Depletion}, c.TotalBiomass, c.ExploitableBiomass, c.SpawningBiomass,
		c.Recruits, c.Exploitation, slices.Concat(c.Fishing...), c.Parameters)...)
}

func (w *world) modeCourse(r *fit.Result) *Course {
	if r.Stock.General != nil {
		return generalModeCourse(r, w.scored())
	}
	m := r.Mode
	return &Course{
		M:                  m.Values["M"],
		Depletion:          m.Values["depletion"],
		TotalBiomass:       m.TotalBiomass,
		ExploitableBiomass: m.ExploitableBiomass,
		SpawningBiomass:    m.SpawningBiomass,
		Recruits:           m.Recruits,
		Exploitation:       m.Exploitation,
	}
}

// sampledCourse returns one point of every interval.
func (w *world) sampledCourse(r *fit.Result, point func(stats.Interval) float64) *Course {
	if r.Stock.General != nil {
		return generalSampledCourse(r, w.scored(), point)
	}
	yearly := func(fans []stats.Fan) []float64 { return pointsOf(fans, point) }
	s := r.Series
	return &Course{
		M: point(r.Quantity("M").Interval), Depletion: point(r.Quantity("depletion").Interval),
		TotalBiomass: yearly(s.TotalBiomass), ExploitableBiomass: yearly(s.ExploitableBiomass), SpawningBiomass: yearly(s.SpawningBiomass),
		Recruits: yearly(s.Recruits), Exploitation: yearly(s.Exploitation),
	}
}

func pointsOf(fans []stats.Fan, point func(stats.Interval) float64) (values []float64) {
	for _, f := range fans {
		values = append(values, point(f.Interval))
	}
	return values
}

func (o *observer) detail(mode fit.Estimate) *Detail {
	s := o.data
	d := &Detail{Sizes: mode.CatchSizes.Sizes, PredictedShares: mode.CatchSizes.Predicted}
	if i := cpueOf(s); i >= 0 {
		d.PredictedCPUE = mode.Indices[i].Predicted
		for _, p := range s.Indices[i].Points {
			d.CPUEYears, d.ObservedCPUE = append(d.CPUEYears, float64(p.Year)), append(d.ObservedCPUE, p.Value)
			d.TrueCPUE = append(d.TrueCPUE, o.cpue(p.Year-s.FirstYear))
		}
	}
	for _, sample := range s.CatchSizes.Samples {
		shares := pool(numbers(o.years[sample.Year-s.FirstYear].Caught, nil), s.CatchSizes.Bins)
		caught := stats.Sum(shares)
		for i := range shares {
			shares[i] = ratio(shares[i], caught)
		}
		d.SizeYears, d.TrueShares = append(d.SizeYears, float64(sample.Year)), append(d.TrueShares, shares)
	}
	return d
}
