// Package fit runs a whole assessment: the mode, the chains, their diagnostics
// and the summaries. The heavy steps are tasks, so the command line and the
// page share this code.
package fit

import (
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
)

// Result is a finished assessment. One from Mode has no draws, Series,
// Diagnostics or StandardErrors.
type Result struct {
	// Stock is the stock as fitted: after Francis reweighting, a copy with the new weights.
	// A general stock gains Seasons, with the weight that its directed fleets landed.
	Stock    *stock.Stock
	Settings Settings
	Mode     Estimate
	// Quantities holds the parameters, in the model's order, and then the rest.
	Quantities []Quantity
	// StandardErrors are those at the mode, from the Hessian, by name. What is fixed,
	// on a bound, or Scaled in an Unbounded result has none.
	StandardErrors map[string]float64
	Series         Series
	Diagnostics    Diagnostics
	// Unbounded says that the data put no upper bound on biomass. Show
	// NoUpperBound in place of every Scaled quantity, the Series and any advice.
	Unbounded bool
	// Warnings are whole sentences, the gravest first. They include the stock's Notes.
	Warnings []string

	peak         peak
	atBounds     []int
	doubts       []string
	assumesScale bool
	split        *split
	// searched counts the evaluations that a result from Mode took.
	searched int
}

// NoUpperBound is said in place of the numbers that an Unbounded result lacks.
const NoUpperBound = "The data put no upper bound on biomass"

// Series are yearly summaries from the stock's first year. The biomasses at the
// start of a year, and recruits, run to the year after the data.
type Series struct {
	TotalBiomass       []stats.Fan `json:"totalBiomass"`
	ExploitableBiomass []stats.Fan `json:"exploitableBiomass"`
	SpawningBiomass    []stats.Fan `json:"spawningBiomass"`
	Recruits           []stats.Fan `json:"recruits"`
	Exploitation       []stats.Fan `json:"exploitation"`
	// Standing is a general stock's mature biomass as last counted before each year's
	// fishing. It ends in the year after the data, and may start a year late.
	Standing []stats.Fan `json:"-"`
	// Mortality is M in each year of data, where it drifts. For a general stock it is that
	// of the animals that its rule counts.
	Mortality []stats.Fan `json:"naturalMortality,omitempty"`
	// Catchability has an entry for each index whose q drifts.
	Catchability []IndexDrift `json:"catchability,omitempty"`
	// Drifts sum up those two.
	Drifts []Drift `json:"drift,omitempty"`
}

// IndexDrift is the catchability of one index in each year from its first point to its
// last, as a multiple of its mean over those years.
type IndexDrift struct {
	Index     string      `json:"index"`
	FirstYear int         `json:"firstYear"`
	Relative  []stats.Fan `json:"relative"`
}

// Diagnostics are the worst over every Quantity.
type Diagnostics struct {
	MaxRhat     float64 `json:"maxRhat"`
	MinBulkESS  float64 `json:"minBulkEss"`
	MinTailESS  float64 `json:"minTailEss"`
	Divergences int     `json:"divergences"`
	// Draws counts those of all chains.
	Draws  int `json:"draws"`
	Chains int `json:"chains"`
	// Gradients counts evaluations of the model, the mode and warm-up included.
	Gradients int  `json:"gradients"`
	Converged bool `json:"converged"`
}

// Quantity returns the quantity with a name, or nil.
func (r *Result) Quantity(name string) *Quantity {
	if i := slices.IndexFunc(r.Quantities, func(q Quantity) bool { return q.Name == name }); i >= 0 {
		return &r.Quantities[i]
	}
	return nil
}

// Known reports whether a quantity can be given as a number. One that depends on
// the size of the stock cannot, where that has no upper bound.
func (r *Result) Known(q *Quantity) bool { return !q.Scaled || !r.Unbounded }

// Chains splits a quantity's draws by chain.
func (r *Result) Chains(q *Quantity) [][]float64 {
	return slices.Collect(slices.Chunk(q.Draws, max(1, len(q.Draws)/max(1, r.Diagnostics.Chains))))
}

// Draws returns at most n parameter vectors, evenly spaced along the chains.
func (r *Result) Draws(n int) [][]float64 {
	size, count := len(r.Mode.Parameters), min(n, r.Diagnostics.Draws)
	all := make([]float64, count*size)
	for j, q := range r.Quantities[:size] {
		for i, value := range stats.Thin(q.Draws, n) {
			all[i*size+j] = value
		}
	}
	return slices.Collect(slices.Chunk(all, size))
}

// modeFutures is how many futures are projected from a result with no draws.
const modeFutures = 4000

// Sample returns what projections need, or an error if the result is Unbounded.
// With no draws, every future starts from the mode.
func (r *Result) Sample() (advice.Sample, error) {
	if r.Unbounded {
		const cause = "the data put no upper bound on biomass, so the risk of a catch cannot be estimated"
		return advice.Sample{}, fault.New("", boundFix, cause)
	}
	sample := advice.Sample{Stock: r.Stock, Seed: r.Settings.Seed}
	if r.ModeOnly() {
		sample.Draws = slices.Repeat([][]float64{r.Mode.Parameters}, modeFutures)
	} else {
		sample.Draws = r.Draws(advice.MaxDraws)
	}
	switch {
	case r.Mode.General != nil:
		sample.Draws = stats.Thin(sample.Draws, advice.MaxGeneralDraws)
		sample.Limits = &r.Mode.General.Limits
	case r.ModeOnly():
		sample.Targets = slices.Repeat([]float64{r.Mode.AsFished.Biomass}, modeFutures)
	default:
		sample.Targets = stats.Thin(r.Quantity("biomassF01").Draws, advice.MaxDraws)
	}
	return sample, nil
}

// ModeOnly reports whether the result has no draws.
func (r *Result) ModeOnly() bool { return r.Diagnostics.Draws == 0 }

// CatchLevels returns round landings to compare: around those at a general stock's ABC, if
// its rule allows any, and otherwise around the last seasons'.
func (r *Result) CatchLevels() []float64 {
	if r.Mode.General != nil && r.Mode.General.Limits.LandedAtABC > 0 {
		return advice.LevelsAround(r.Mode.General.Limits.LandedAtABC)
	}
	return advice.CatchLevels(r.Stock)
}

// Status compares each draw with its own F0.1, as fished.
type Status struct {
	// Biomass is total biomass in the year after the data, over that at F0.1.
	// Exploitation is the last year's rate, over that at F0.1. Both are by draw.
	Biomass      []float64 `json:"-"`
	Exploitation []float64 `json:"-"`
	// The shares of draws in which the first is below 1, and the second above it.
	BelowTarget float64 `json:"belowTarget"`
	AboveF01    float64 `json:"aboveF01"`
}

// Status says where a classic stock stands.
func (r *Result) Status() (s Status) {
	biomass, target := r.Quantity("totalBiomass").Draws, r.Quantity("biomassF01").Draws
	rate, f := r.Quantity("lastExploitation").Draws, r.Quantity("f01").Draws
	var below, above int
	for i := range biomass {
		s.Biomass = append(s.Biomass, biomass[i]/target[i])
		s.Exploitation = append(s.Exploitation, rate[i]/max(advice.Point{F: f[i]}.Rate(), 1e-12))
		if s.Biomass[i] < 1 {
			below++
		}
		if s.Exploitation[i] > 1 {
			above++
		}
	}
	s.BelowTarget, s.AboveF01 = float64(below)/float64(max(1, len(f))), float64(above)/float64(max(1, len(f)))
	return s
}

// diagnosed sets the worst diagnostics from those of the quantities.
func (r *Result) diagnosed() {
	worst := infer.Diagnostics{Rhat: 1, BulkESS: float64(r.Diagnostics.Draws), TailESS: float64(r.Diagnostics.Draws)}
	var all []infer.Diagnostics
	for _, q := range r.Quantities {
		if q.Diagnostics != nil {
			all = append(all, *q.Diagnostics)
		}
	}
	if all != nil {
		worst = infer.Worst(all...)
	}
	d := &r.Diagnostics
	d.MaxRhat, d.MinBulkESS, d.MinTailESS = worst.Rhat, worst.BulkESS, worst.TailESS
	for _, q := range r.Quantities { // a sampler that never moved has nothing to diagnose
		if q.Prior != nil && q.Prior.Distribution != stock.Fixed && q.Diagnostics == nil {
			d.MinBulkESS, d.MinTailESS = 0, 0
		}
	}
	d.Converged = d.mixed() && d.divergence() != trust.Fail
	r.split = r.findSplit()
}
