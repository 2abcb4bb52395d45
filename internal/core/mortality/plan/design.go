// Package plan tells how good an estimate from sizes and tags will be, by
// fitting many simulated samples. It extends the simulation study of Smith,
// Botsford and Wing (1998) to any animal and sample size.
package plan

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/fault"
)

// Design is a population and a way of sampling it.
type Design struct {
	Truth     sizefreq.Values `json:"truth"`
	LegalSize float64         `json:"legalSize"` // where Truth.F begins

	Sizes      int     `json:"sizes"`
	Tags       int     `json:"tags"`
	Years      float64 `json:"years"` // at liberty
	ClassWidth float64 `json:"classWidth"`
	// RecruitmentCV is the coefficient of variation of recruitment from month to month.
	RecruitmentCV float64 `json:"recruitmentCv"`
	// TaggedGrowth is how many times faster tagged animals grow than wild ones.
	TaggedGrowth float64 `json:"taggedGrowth"`
	// TagCatch tags animals as they are caught. Otherwise, as in the paper, they
	// are spread evenly over 30 sizes, the largest far above the mean final size.
	TagCatch bool `json:"tagCatch"`

	// The fit estimates F, selectivity, σK and measurement error if they are
	// above zero, unless told to ignore one of the last two.
	IgnoreSigmaK bool `json:"ignoreSigmaK"`
	IgnoreError  bool `json:"ignoreError"`
}

// Baseline is the paper's baseline: red sea urchins in northern California.
func Baseline() Design {
	return Design{
		Truth: sizefreq.Values{MuL: 120, SigmaL: 11, MuK: 0.3, Z: 0.1}, LegalSize: 76,
		Sizes: 400, Tags: 60, Years: 1, ClassWidth: 5, TaggedGrowth: 1,
	}
}

// Limits on a design.
const (
	MostSizes      = 100_000
	MostTags       = 5000
	MostReplicates = 5000
)

// Validate reports the first thing that makes the design unusable.
func (d Design) Validate() error {
	v := d.Truth
	for _, n := range sizefreq.Names {
		if err := n.Check(*v.At(n)); err != nil {
			return err
		}
	}
	legal := 0.0
	if v.F > 0 {
		legal = v.MuL / 20
	}
	for _, c := range []struct {
		what         string
		x, low, high float64
		optional     bool
	}{
		{"number of sizes", float64(d.Sizes), sizefreq.FewestSizes, MostSizes, d.Tags > 0},
		{"number of tags", float64(d.Tags), sizefreq.FewestTags, MostTags, true},
		{"SD of final size", v.SigmaL, v.MuL / 50, v.MuL / 2, false},
		{"growth rate", v.MuK, 0.01, 5, false},
		{"SD of growth rate", v.SigmaK, 0, v.MuK, false},
		{"natural mortality", v.Z, 0.01, 5, false},
		{"fall in mortality with size", v.B, 0, 2 / v.MuL, false},
		{"fishing mortality", v.F, 0, 5, false},
		{"legal size", d.LegalSize, legal, v.MuL + 2*v.SigmaL, false},
		{"size at half selection", v.MuPsi, 0, v.MuL, false},
		{"spread of selectivity", v.SigmaPsi, 0, v.MuL, false},
		{"time at liberty", d.Years, 0.02, 20, false},
		{"class width", d.ClassWidth, v.MuL / 120, v.MuL / 6, false},
		{"CV of recruitment", d.RecruitmentCV, 0, 20, false},
		{"growth of tagged animals", d.TaggedGrowth, 0.1, 10, false},
	} {
		unused := c.optional && c.x == 0 || c.what == "legal size" && v.F == 0
		if !unused && !(c.x >= c.low*(1-1e-9) && c.x <= c.high*(1+1e-9)) {
			return fault.New("design", "Give a value from "+short(c.low)+" to "+short(c.high), "the %s is %s", c.what, short(c.x))
		}
	}
	return nil
}

// Efforts returns the design with from a quarter to four times its sizes and
// tags, leaving out any that would have too few or too many.
func (d Design) Efforts() (designs []Design) {
	for _, quarters := range []int{1, 2, 4, 8, 16} {
		scaled := d
		if scaled.Sizes, scaled.Tags = d.Sizes*quarters/4, d.Tags*quarters/4; scaled.Validate() == nil {
			designs = append(designs, scaled)
		}
	}
	return designs
}

// Simulate draws one set of sizes and tag returns from a valid design.
func (d Design) Simulate(random *rand.Rand) (mortality.Sample, []growth.Return, error) {
	population := sizefreq.NewPopulation(d.Truth, d.LegalSize, d.RecruitmentCV, random)
	caught, err := population.Catch(d.Sizes + d.Tags)
	if err != nil {
		return mortality.Sample{}, nil, err
	}
	tally := mortality.Tally{}
	for _, a := range caught[d.Tags:] {
		tally[max(population.Measure(a), 1e-9)]++
	}
	// At the baseline these are the paper's 17.5 and 162.5 mm.
	smallest, largest := d.Truth.MuL*17.5/120, d.Truth.MuL+d.Truth.SigmaL*42.5/11
	tags := make([]growth.Return, d.Tags)
	for i, a := range caught[:d.Tags] {
		if !d.TagCatch {
			place := math.Floor((float64(i) + 0.5) * 30 / float64(d.Tags))
			a = population.OfSize(smallest + (largest-smallest)*place/29)
		}
		tags[i] = population.Recapture(a, d.Years, d.TaggedGrowth)
	}
	return tally.Sample(), tags, nil
}

// free lists the parameters that the fit estimates.
func (d Design) free() []sizefreq.Name {
	var names []sizefreq.Name
	for _, n := range sizefreq.Names {
		ignored := n == sizefreq.SigmaK && (d.IgnoreSigmaK || d.Tags == 0) || n == sizefreq.MeasurementError && (d.IgnoreError || d.Tags == 0)
		if *d.Truth.At(n) > 0 && !ignored && (d.Sizes > 0 || n.ShapesIncrements()) {
			names = append(names, n)
		}
	}
	return names
}

// truth is the true value of an estimated quantity.
func (d Design) truth(n sizefreq.Name) float64 {
	switch n {
	case sizefreq.MuKOverZ:
		return d.Truth.MuK / d.Truth.Z
	case sizefreq.FOverZ:
		return d.Truth.F / d.Truth.Z
	}
	return *d.Truth.At(n)
}
