// Package simulate tests the assessment on fisheries whose truth is known. It
// fishes a population of individuals, samples it, fits the samples and compares.
// docs/simulation.md gives the method and the results.
package simulate

import (
	"cmp"
	"fmt"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Design is everything but the stock that decides a replicate. Zero values are
// the defaults, and Results spell them out. A general stock takes its whole truth
// from its mode, and so has no M, L50, Slope or PeakRate here.
type Design struct {
	Seed uint64 `json:"seed"`
	// Animals is the number simulated in the unfished stock. Each stands for
	// as many real ones as the landings need.
	Animals int `json:"animals"`
	// M, L50 and Slope are the truth. They default to the stock's own mode.
	M     float64 `json:"M"`
	L50   float64 `json:"L50"`
	Slope float64 `json:"slope"`
	// PeakRate sets the level of recruitment: the stock's landings are this
	// share of exploitable biomass in the hardest year.
	PeakRate float64 `json:"peakRate"`
	// OwnYears samples only the years and sizes that the stock's data cover.
	// Otherwise every year that is fished has CPUE and sizes.
	OwnYears bool `json:"ownYears"`

	Cases []Case `json:"cases"`
	// Chains of Draws each give 90% intervals. With no Draws, fits stop at the mode.
	Chains int `json:"chains,omitempty"`
	Draws  int `json:"draws,omitempty"`
	// Detail keeps each replicate's CPUE and sizes.
	Detail bool `json:"detail,omitempty"`
	// Falls tests each fit's stated chances of a smaller stock against the true future.
	Falls bool `json:"falls,omitempty"`
	// Trial, if set, carries the only case on into the future under harvest rules.
	Trial *Trial `json:"trial,omitempty"`
}

// The truth in the Maine report's simulation.
const (
	ReportM = 0.1462
	LnQ     = -10
)

// The defaults and bounds of a Design.
const (
	DefaultAnimals  = 200_000
	DefaultPeakRate = 0.5
	DefaultChains   = 2
	DefaultDraws    = 250
	MinAnimals      = 1000
	MaxAnimals      = 50_000_000
	MaxReplicates   = 10_000
	MinM            = 0.01
	MaxM            = 3
)

// Case is one true fishery, one way of observing it and one way of fitting it.
type Case struct {
	Name    string  `json:"name"`
	Label   string  `json:"label"`
	Pattern Pattern `json:"pattern"`
	// Shape is the recruitment of the pattern Drawn, on any scale. Its values are
	// spread evenly from the first year to the last.
	Shape []float64 `json:"shape,omitempty"`
	Scatter
	Flaws
	Method
	// R0 is the true mean recruitment before any fall, which follows from Design.PeakRate.
	// Under Scatter each replicate has its own, and this is the one that the pattern alone would need.
	R0 float64 `json:"R0,omitempty"`
}

// Flaws are the ways in which the data or the fishery depart from what the
// assessment assumes. The zero value has none.
type Flaws struct {
	// IndexSD is the SD of the log of each index.
	IndexSD float64 `json:"indexSd,omitempty"`
	// Measured is the number of animals in each size sample. Zero measures them all.
	Measured int `json:"measured,omitempty"`
	// Outliers is the chance that an index point is five times too high or low,
	// and that a size sample is shifted by a sixth of the size range.
	Outliers float64 `json:"outliers,omitempty"`
	// Unreported is the share of the catch that is missing from the landings.
	Unreported float64 `json:"unreported,omitempty"`
	// Power makes CPUE follow that power of biomass. Below 1 it stays high as the stock falls.
	Power float64 `json:"power,omitempty"`
	// PriorFactor multiplies the centre of the prior on M.
	PriorFactor float64 `json:"priorFactor,omitempty"`
	// OwnGrowth gives each animal its own L∞ and K.
	OwnGrowth bool `json:"ownGrowth,omitempty"`
	// OwnNoise gives a general stock's data the errors of its own CVs and sample
	// sizes, where IndexSD and Measured set none.
	OwnNoise bool `json:"ownNoise,omitempty"`
	Shifts
}

// Method overrides how the stock is fitted. The zero value changes nothing.
type Method struct {
	IndexLikelihood stock.IndexLikelihood `json:"indexLikelihood,omitempty"`
	SizeLikelihood  stock.SizeLikelihood  `json:"sizeLikelihood,omitempty"`
	// Tails, stock.Lognormal or stock.Cauchy, turns priors of the one kind into the other.
	Tails     stock.Distribution `json:"tails,omitempty"`
	CPUEPower bool               `json:"cpuePower,omitempty"`
}

func (d Design) withDefaults(s *stock.Stock) Design {
	d.Seed, d.Animals = cmp.Or(d.Seed, 1), cmp.Or(d.Animals, DefaultAnimals)
	if s.General == nil {
		d.PeakRate = cmp.Or(d.PeakRate, DefaultPeakRate)
	} else {
		d.OwnYears = true
	}
	if d.Draws != 0 {
		d.Chains = cmp.Or(d.Chains, DefaultChains)
	}
	if d.Cases = slices.Clone(d.Cases); len(d.Cases) == 0 {
		d.Cases = []Case{{}}
	}
	for i := range d.Cases {
		c := &d.Cases[i]
		c.Pattern = cmp.Or(c.Pattern, DefaultPattern(s))
		c.Name, c.Label = cmp.Or(c.Name, string(c.Pattern)), cmp.Or(c.Label, c.Pattern.Label())
		c.Shifts = c.dated(s)
		if c.RecruitSD == 0 {
			c.Scatter = Scatter{}
		}
	}
	return d
}

// DefaultPattern is the recruitment of a case that names none.
func DefaultPattern(s *stock.Stock) Pattern {
	if s.General != nil {
		return Fitted
	}
	return Fluctuating
}

func (d Design) settings(seed uint64) fit.Settings {
	return fit.Settings{Seed: seed, Chains: d.Chains, Draws: d.Draws, MaxDraws: d.Draws}
}

// within returns a fault unless x lies from lo to hi.
func within[T int | float64](place string, x, lo, hi T) error {
	if x >= lo && x <= hi {
		return nil
	}
	return fault.New(place, fmt.Sprintf("Use from %s to %s", numfmt.Short(float64(lo), 4), numfmt.Short(float64(hi), 4)), "%v is out of range", x)
}

func (d Design) validate(s *stock.Stock) error {
	err := cmp.Or(within("animals", d.Animals, MinAnimals, MaxAnimals), d.settings(1).Validate())
	last := s.LastYear()
	if d.Trial != nil {
		last += d.Trial.Years
	}
	for _, c := range d.Cases {
		err = cmp.Or(err, c.validate(), c.Shifts.validate(s.FirstYear, last))
	}
	if s.General != nil {
		return cmp.Or(d.validateGeneral(s), err)
	}
	err = cmp.Or(
		err,
		within("true M", cmp.Or(d.M, ReportM), MinM, MaxM),
		within("true L50", d.L50, 0, s.Classes.Edge(s.Classes.Count)),
		within("true slope", d.Slope, 0, 100/s.Classes.Width),
		within("peak exploitation rate", d.PeakRate, 0.01, historyCap),
	)
	for _, c := range d.Cases {
		err = cmp.Or(err, c.validateClassic())
	}
	if d.Trial != nil {
		err = cmp.Or(err, within("cases in a trial", len(d.Cases), 1, 1), d.Trial.validate(s))
	}
	return err
}

func (c Case) validate() error {
	err := cmp.Or(
		within("index noise", cmp.Or(c.IndexSD, 1), 0.001, 3),
		within("animals measured", c.Measured, 0, 100_000),
		within("share of outliers", c.Outliers, 0, 1),
		within("share unreported", c.Unreported, 0, 0.95),
		within("power of biomass in CPUE", cmp.Or(c.Power, 1), 0.01, 3),
		within("factor on the prior", cmp.Or(c.PriorFactor, 1), 0.2, 5),
		within("scatter of recruitment", c.RecruitSD, 0, MaxRecruitSD),
		within("correlation of recruitment", c.RecruitCorrelation, 0, MaxRecruitCorrelation),
	)
	switch {
	case c.Pattern != Drawn && c.Pattern != Fitted && !slices.Contains(Patterns, c.Pattern):
		return fault.New("pattern", "Use fluctuating, decreasing, increasing or constant", "%.40q is not a pattern of recruitment", c.Pattern)
	case c.Pattern == Drawn:
		return cmp.Or(err, CheckShape(c.Shape))
	}
	return err
}

// CheckShape returns what is wrong with a drawn pattern, or nil.
func CheckShape(shape []float64) error {
	switch {
	case len(shape) == 0 || len(shape) > stock.MaxYears:
		return fault.New("recruitment", fmt.Sprintf("Give from 1 to %d", stock.MaxYears), "the pattern has %d values", len(shape))
	case !(slices.Min(shape) > 0 && slices.Max(shape) <= min(1e100, 1000*slices.Min(shape))):
		return fault.New("recruitment", "Give values above zero, the largest at most 1,000 times the smallest",
			"the pattern runs from %v to %v", slices.Min(shape), slices.Max(shape))
	}
	return nil
}
