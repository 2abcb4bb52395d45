// Package brief holds a fit in the form that the harvester's page needs. Every
// draw is projected at a few levels of fishing, once, and answers between those
// levels are interpolated, so that a slider needs no projection at all.
package brief

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Brief is one fitted stock.
type Brief struct {
	// Name stands for the stock in addresses and file names. A site may have a brief of it under each model.
	Name string
	// Stock has its seasons, units, model and outlook, but no other data. Of a general
	// stock's description, it has only the years.
	Stock *stock.Stock
	// History is the biomass that advice judges, up to the year after the data.
	History  []Biomass
	Standing advice.Standing
	Trust    trust.Record
	Warnings []string
	// Origin names the built-in Maine stock that its data come from, if any.
	Origin string
	// Sent is when the short link that holds it was made. It is zero for any other brief.
	Sent Day
	// Catches are evenly spaced round landings from zero, wide enough to show
	// the whole rise in risk or, where a rule allows a fishery, to go well past its OFL.
	Catches []float64
	// Curves are those of the default scenario, under each outlook.
	Curves []*Curve
	// Sample is the packed advice.Sample, from which other curves are made.
	Sample []byte
	Draws  int
}

// Day is a date.
type Day struct {
	Year  int
	Month time.Month
	Day   int
}

func (d Day) String() string { return fmt.Sprint(d.Day, " ", d.Month, " ", d.Year) }

// Short reports whether the brief came in a short link, and so has only some
// of each Curve and no Sample to make others from.
func (b *Brief) Short() bool { return b.Sent != Day{} }

// Curve returns the ready-made curve with a Key, or nil.
func (b *Brief) Curve(key string) *Curve {
	if i := slices.IndexFunc(b.Curves, func(c *Curve) bool { return c.Key == key }); i >= 0 {
		return b.Curves[i]
	}
	return nil
}

// Now is the year after the data, with which the future is compared.
func (b *Brief) Now() int { return b.Stock.LastYear() + 1 }

// Model is the one that was fitted.
func (b *Brief) Model() adaptive.Model { return b.Stock.Model().Name() }

// SampleFile is the site's file with the brief's Sample.
func (b *Brief) SampleFile() string {
	if b.Model() == adaptive.Classic {
		return b.Name + ".draws.bin"
	}
	return b.Name + "." + string(b.Model()) + ".draws.bin"
}

// New works out the curves of a sample's default scenario. It leaves the name
// and the account of the fit to its caller.
func New(ctx context.Context, r job.Runner, sample advice.Sample, progress job.Progress) (*Brief, error) {
	s := sample.Stock
	b := &Brief{Sample: job.Pack(packed{Sample: sample}), Draws: len(sample.Draws), Stock: &stock.Stock{
		Name: s.Name, SizeUnit: s.SizeUnit, WeightUnit: s.WeightUnit, Classes: s.Classes,
		FirstYear: s.FirstYear, Seasons: s.Seasons, Options: s.Options, Outlook: s.Outlook,
	}}
	if s.General != nil {
		b.MakeGeneral()
	}
	b.Stock.SetModel(s.Model())
	first, err := overviewTask.Call(ctx, r, sample, progress.Part(0, 0.2))
	if err != nil {
		return nil, err
	}
	b.Standing, b.Catches = first.Standing, first.Catches
	var requests []Request
	for _, outlook := range advice.Outlooks(s) {
		sc := advice.DefaultScenario(s)
		sc.Recruitment = outlook
		requests = append(requests, b.Request(sc))
	}
	b.Curves, err = Compute(ctx, r, requests, progress.Part(0.2, 1))
	return b, err
}

// MakeGeneral has the brief's Stock, once it has its seasons, count as a general one.
func (b *Brief) MakeGeneral() {
	b.Stock.General = &general.Stock{FirstYear: b.Stock.FirstYear, LastYear: b.Stock.LastYear()}
}

// Watched is the chance that is followed from year to year: that of a fall or, under
// a control rule, that of being below the limit.
func (b *Brief) Watched() Column {
	if b.Standing.Limits != nil {
		return BelowLimit
	}
	return Smaller
}

// LastLandings are those of the last season with data.
func (b *Brief) LastLandings() float64 { return b.Stock.LastSeason().Landings }

// overview is what must be known of a sample before its curves are made.
type overview struct {
	Standing advice.Standing
	Catches  []float64
}

var overviewTask = job.Define("brief.overview", func(sample advice.Sample, progress job.Progress) (overview, error) {
	p, err := advice.NewPosterior(sample)
	if err != nil {
		return overview{}, err
	}
	limits := sample.Limits
	if limits != nil && limits.LandedAtOFL > 0 {
		return overview{p.Standing(), roundCatches(p.Stock, 1.5*limits.LandedAtOFL)}, nil
	}
	high, err := riskyCatch(p, progress)
	if err != nil {
		return overview{}, err
	}
	return overview{p.Standing(), roundCatches(p.Stock, high)}, nil
})

// roundCatches run up to some high landings, and take in the stock's usual ones.
func roundCatches(s *stock.Stock, high float64) []float64 {
	const intervals = 12
	top := max(high, 1.2*s.LastSeason().Landings, advice.DefaultScenario(s).Landings[0])
	step := RoundStep(top / intervals)
	return multiples(step, int(math.Ceil(top/step)))
}

// riskyCatch is the landings at which the chance of a fall has made most of its rise.
func riskyCatch(p *advice.Posterior, progress job.Progress) (float64, error) {
	const mostOfRise, halvings = 0.85, 10
	sc := advice.DefaultScenario(p.Stock)
	unfished, err := p.Project(sc.WithCatch(0))
	if err != nil {
		return 0, err
	}
	risk := func(landings float64) float64 {
		risks, _ := p.Risks(sc.WithCatch(min(landings, advice.MaxLandings))) // valid, as the last was
		return risks[len(risks)-1].TotalBiomassLower
	}
	high := unfished.TotalBiomass[0].Q95
	low, target := high/1000, (1-mostOfRise)*unfished.TotalBiomassLower+mostOfRise*risk(high)
	for i := range halvings {
		if middle := math.Sqrt(low * high); risk(middle) < target {
			low = middle
		} else {
			high = middle
		}
		progress(float64(i+1) / halvings)
	}
	return high, nil
}

// RoundStep returns the least of …1, 2, 2.5, 5, 10… that is x or more.
func RoundStep(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, digit := range []float64{1, 2, 2.5, 5} {
		if digit*power >= x*(1-1e-9) {
			return digit * power
		}
	}
	return 10 * power
}

// multiples returns 0, step, … n·step.
func multiples(step float64, n int) []float64 {
	all := make([]float64, n+1)
	for i := range all {
		all[i] = numfmt.Round(float64(i)*step, 12)
	}
	return all
}

// Levels returns the round landings, or rates, that a scenario is compared with.
func (b *Brief) Levels(sc advice.Scenario) []float64 {
	if len(sc.Landings) > 0 {
		return slices.Clip(b.Catches)
	}
	const step = 0.05
	return multiples(step, int(math.Ceil(min(1, b.Stock.Options.WithDefaults().MaxExploitation)/step-1e-9)))
}
