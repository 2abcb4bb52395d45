package sizefreq

import (
	"maps"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Choice frees a parameter, or fixes it at Value.
type Choice struct {
	Free  bool    `json:"free,omitempty"`
	Value float64 `json:"value,omitempty"`
}

// Settings are the choices behind a fit. The zero value is a sound start.
type Settings struct {
	// Parameters overrides the defaults. μL, σL, μK and Z are free, and σK and b
	// are 0. F is free if there is a legal size, measurement error if an
	// increment is negative, and selectivity if it clearly improves the fit.
	Parameters map[Name]Choice `json:"parameters,omitempty"`
	LegalSize  float64         `json:"legalSize,omitempty"`  // where F begins
	ClassWidth float64         `json:"classWidth,omitempty"` // 0 gives about 30 classes
	From       float64         `json:"from,omitempty"`       // smaller animals are left out
	Seed       uint64          `json:"seed,omitempty"`       // for the tests of fit
}

// Request is the data and settings of a fit. It needs Sizes, Tags or both. With
// Fished, Sizes must come from an unfished site, and F is found in a second step.
type Request struct {
	Sizes, Fished mortality.Sample
	Tags          []growth.Return
	Settings
}

func (r Request) hasSizes() bool  { return len(r.Sizes.Sizes) > 0 }
func (r Request) hasFished() bool { return len(r.Fished.Sizes) > 0 }

func (r Request) check() error {
	for _, name := range slices.Sorted(maps.Keys(r.Parameters)) {
		if _, err := ParseName(string(name)); err != nil {
			return err
		}
		if c := r.Parameters[name]; !c.Free {
			if err := name.Check(c.Value); err != nil {
				return err
			}
		}
	}
	fishing := r.Parameters[F].Free || r.Parameters[F].Value > 0 || r.hasFished()
	switch {
	case !stats.Finite(r.LegalSize, r.ClassWidth, r.From) || min(r.LegalSize, r.ClassWidth, r.From) < 0:
		return fault.New("settings", "Give sizes above zero, or leave them out", "the legal size, class width and smallest size cannot be negative")
	case r.hasFished() && !r.hasSizes():
		return fault.New(mainSite, "Add the sizes from a comparable unfished site", "the two-step estimate of F has only the fished site")
	case !r.hasSizes() && len(r.Tags) == 0:
		return fault.New("", "Give sizes, tag returns or both", "there are no data to fit")
	case fishing && r.hasSizes() && r.LegalSize == 0:
		return fault.New("legal size", "Give the smallest size that is fished", "fishing mortality needs a legal size")
	}
	if err := r.checkTags(); err != nil {
		return err
	}
	return r.checkUnits()
}

func (r Request) checkTags() error {
	if len(r.Tags) == 0 {
		return nil
	}
	c, chosen := r.Parameters[MeasurementError]
	spreadless := func(n Name) bool { c, ok := r.Parameters[n]; return !c.Free && c.Value == 0 && (ok || n == SigmaK) }
	switch {
	case len(r.Tags) < FewestTags:
		return fault.New("tags", "Add more returns, or leave the tags out", "%d returns are too few to fit; the method needs at least %d and does well from 30", len(r.Tags), FewestTags)
	case slices.ContainsFunc(r.Tags, func(t growth.Return) bool {
		return !stats.Finite(t.Size, t.Increment, t.Years) || t.Size <= 0 || t.Years < 0
	}):
		return fault.New("tags", "Remove those returns", "a return has no size, or a negative time at liberty")
	case chosen && !c.Free && c.Value == 0 && shrunk(r.Tags) > 0:
		return fault.New("tags", "Free the measurement error, or fix it above 0", "%d increments are negative, which the model allows only through measurement error", shrunk(r.Tags))
	case spreadless(SigmaL) && spreadless(SigmaK) && !c.Free && c.Value == 0 && shrunk(r.Tags) == 0:
		return fault.New("parameters", "Free one of them", "with sigmaL, sigmaK and measurementError all 0, increments could not vary")
	}
	return growth.CheckReturns(r.Tags)
}

// checkUnits refuses inputs that are plainly not in one unit of size.
func (r Request) checkUnits() error {
	scale := r.scale()
	const fix = "Put all sizes in one unit; the sizes can be multiplied by a factor, such as 10 for cm to mm"
	if len(r.Tags) > 0 && r.hasSizes() {
		if tagged := largestTagged(r.Tags); tagged > 4*scale || tagged < scale/6 {
			return fault.New("tags", fix, "tagged animals reach %s but the sizes reach %s, so they seem to be in different units", numfmt.Number(tagged), numfmt.Number(scale))
		}
	}
	if r.hasFished() {
		if fished := r.Fished.Quantile(0.99); fished > 4*scale || fished < scale/4 {
			return fault.New(fishedSite, fix, "the fished site's sizes reach %s but the unfished site's reach %s", numfmt.Number(fished), numfmt.Number(scale))
		}
	}
	for _, n := range Names {
		if c, ok := r.Parameters[n]; ok && n.IsSize() && !c.Free && (c.Value > 5*scale || n == MuL && c.Value < scale/5) {
			return fault.New(string(n), "Give it in the unit of the sizes", "%s is far from the sizes, which reach %s", numfmt.Short(c.Value, 4), numfmt.Number(scale))
		}
	}
	fished := r.Sizes
	if r.hasFished() {
		fished = r.Fished
	}
	if r.hasSizes() && len(fished.From(r.LegalSize).Sizes) == 0 {
		return fault.New("legal size", "Give it in the unit of the sizes", "no animal is as large as the legal size of %s", numfmt.Short(r.LegalSize, 4))
	}
	return nil
}

// scale is about the largest size in the data.
func (r Request) scale() float64 {
	if r.hasSizes() {
		return min(r.Sizes.Quantile(0.99), outlying(r.Sizes))
	}
	return largestTagged(r.Tags)
}

func largestTagged(tags []growth.Return) float64 {
	sizes := make([]float64, len(tags))
	for i, t := range tags {
		sizes[i] = t.Size + max(t.Increment, 0)
	}
	return stats.Quantile(sizes, 0.98)
}

func shrunk(tags []growth.Return) (n int) {
	for _, t := range tags {
		if t.Increment < 0 {
			n++
		}
	}
	return n
}
