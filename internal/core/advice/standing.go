package advice

import (
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Standing is how a stock stands at the start of the year after its data. Each
// draw's total biomass is set against that draw's own unfished biomass.
type Standing struct {
	// Depletion is the stock's share of its unfished size.
	Depletion stats.Interval `json:"depletion"`
	// Target and Limit are the medians of those shares, and Unfished that of the biomass.
	Target   float64 `json:"target"`
	Limit    float64 `json:"limit"`
	Unfished float64 `json:"unfishedBiomass"`
	// The chances that the stock is below them.
	BelowTarget float64 `json:"belowTarget"`
	BelowLimit  float64 `json:"belowLimit"`
	// Trend is the median of the biomass over that in the year Since, and Fallen
	// the chance that it is the smaller.
	Since  int     `json:"since"`
	Trend  float64 `json:"trend"`
	Fallen float64 `json:"fallen"`
	// IndexTrend is the same ratio as the data show it, in the index that fell
	// most, and IndexKind is that index's. Without three recent points they are left out.
	IndexTrend float64         `json:"indexTrend,omitempty"`
	IndexKind  stock.IndexKind `json:"indexKind,omitempty"`
	// Limits is set for a general stock, whose biomass here is the mature biomass that its
	// rule counts. Its target is B_MSY, and its limit half of that.
	Limits *CatchLimits `json:"catchLimits,omitempty"`
	// OfBmsy is such a stock's share of B_MSY.
	OfBmsy stats.Interval `json:"shareOfBmsy,omitzero"`
}

// trendYears is how far back the recent trend looks.
func trendYears(s *stock.Stock) int { return min(5, s.LastYear()+1-s.FirstYear) }

// Standing sums up the draws before any is projected.
func (p *Posterior) Standing() Standing {
	var depletion, ofTarget, target, unfished, trend []float64
	var belowTarget, belowLimit, fallen float64
	for _, d := range p.starts {
		depletion = append(depletion, d.biomass/d.unfished)
		ofTarget = append(ofTarget, d.biomass/d.target)
		target = append(target, d.target/d.unfished)
		unfished = append(unfished, d.unfished)
		trend = append(trend, d.biomass/d.earlier)
		count(&belowTarget, d.biomass < d.target)
		count(&belowLimit, d.biomass < d.limit)
		count(&fallen, d.biomass < d.earlier)
	}
	draws := float64(len(p.starts))
	since := p.Stock.LastYear() + 1 - trendYears(p.Stock)
	indexTrend, indexKind := worstIndex(p.Stock, since)
	limit := p.Stock.Reference.LimitShare()
	var ofBmsy stats.Interval
	if p.Stock.General != nil {
		limit = Overfished * stats.Median(target)
		ofBmsy = stats.Summarise(ofTarget)
	}
	return Standing{
		Limits:      p.limits,
		OfBmsy:      ofBmsy,
		Depletion:   stats.Summarise(depletion),
		Target:      stats.Median(target),
		Limit:       limit,
		Unfished:    stats.Median(unfished),
		BelowTarget: belowTarget / draws,
		BelowLimit:  belowLimit / draws,
		Since:       since,
		Trend:       stats.Median(trend),
		Fallen:      fallen / draws,
		IndexTrend:  indexTrend,
		IndexKind:   indexKind,
	}
}

// worstIndex fits a line to the log of each index from a year on, and returns
// the lowest ratio of such a line's end to its start. A model can have a stock
// growing while every observation falls.
func worstIndex(s *stock.Stock, since int) (ratio float64, kind stock.IndexKind) {
	for _, index := range slices.Concat(s.Indices, spawnersIndices(s.General)) {
		var years, logs []float64
		for _, p := range index.Points {
			if p.Year >= since {
				years = append(years, float64(p.Year))
				logs = append(logs, math.Log(p.Value))
			}
		}
		if len(years) < 3 {
			continue
		}
		_, slope := stats.Line(years, logs)
		if change := math.Exp(slope * (years[len(years)-1] - years[0])); kind == "" || change < ratio {
			ratio, kind = min(change, math.MaxFloat32), index.Kind
		}
	}
	return ratio, kind
}

var standingTask = job.Define("advice.standing", func(sample Sample, _ job.Progress) (Standing, error) {
	p, err := NewPosterior(sample)
	if err != nil {
		return Standing{}, err
	}
	return p.Standing(), nil
})

// Subject begins a sentence on what is judged, and ends with its verb.
func (s Standing) Subject() string {
	if s.Limits != nil {
		return "The biomass of " + s.Limits.Spawning() + " is"
	}
	return "The stock is"
}

// Chances is a sentence on where the stock stands against its target and limit.
func (s Standing) Chances() string {
	if s.Limits != nil {
		return fmt.Sprintf("The chance that it is below B_MSY (%s of unfished) is %s, and below half of that %s.",
			numfmt.Percent(s.Target, 0), numfmt.Chance(s.BelowTarget), numfmt.Chance(s.BelowLimit))
	}
	return fmt.Sprintf("The chance that it is below its target (%s of unfished) is %s, and below its limit (%s) %s.",
		numfmt.Percent(s.Target, 0), numfmt.Chance(s.BelowTarget), numfmt.Percent(s.Limit, 0), numfmt.Chance(s.BelowLimit))
}

// StandingOf works out a sample's Standing on one of the runner's workers.
func StandingOf(ctx context.Context, r job.Runner, sample Sample) (Standing, error) {
	return standingTask.Call(ctx, r, sample, nil)
}
