package fit

import (
	"fmt"
	"math"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/words"
)

// A stock can fall because it is fished or because more of it dies, and an index can hold up
// because the stock does or because it is caught more easily. Where the data cannot tell
// which, the draws trade one for the other, and that shows as a correlation.

// Drift says how far M, or the catchability of an index, has changed, and whether the data
// can tell that from fishing.
type Drift struct {
	// Index is empty for M.
	Index string `json:"index,omitempty"`
	// Change is the geometric mean over the last third of the years, over that of the first third.
	Change stats.Interval `json:"change"`
	// The correlations, over the draws, of the log of that change with the log of the mean
	// exploitation rate, and with the log of the same change in total biomass.
	WithExploitation float64  `json:"withExploitation"`
	WithBiomass      float64  `json:"withBiomass"`
	Evidence         Evidence `json:"evidence"`
}

// Evidence is what the data can say of a Drift.
type Evidence string

// The kinds of evidence.
const (
	// Clear is a change that is pinned down, or at least has a known direction and stands apart from fishing.
	Clear Evidence = "clear"
	// Confounded is one that trades against the weight of fishing, or against the course of the stock.
	Confounded Evidence = "confounded"
	// Weak is one that might have gone either way.
	Weak Evidence = "weak"
)

const (
	// A change is pinned down when its 95% point is within this factor of its 5% point.
	pinned = 1.25
	// At this correlation, a change explains a quarter of the variance of the other quantity.
	tangled = 0.5
)

// judgeDrifts covers M, and then each index, in that order. A path needs three years.
func (d *seriesDraws) judgeDrifts(firstYear int) (all []Drift) {
	if len(d.mortality) >= 3 {
		all = append(all, judgeDrift("", d.mortality, d.total, d.exploitation))
	}
	for i, index := range d.drifts {
		if len(d.catchability[i]) >= 3 {
			start := max(0, index.FirstYear-firstYear)
			all = append(all, judgeDrift(index.Index, d.catchability[i], d.total[start:], d.exploitation))
		}
	}
	return all
}

// judgeDrift takes a path, and biomass from the same year on.
func judgeDrift(index string, path, biomass, exploitation byYear) Drift {
	change := path.lnChange()
	fishing := make([]float64, len(change))
	for draw := range fishing {
		for _, rates := range exploitation {
			fishing[draw] += rates[draw]
		}
		fishing[draw] = math.Log(fishing[draw])
	}
	logs := stats.Summarise(change)
	d := Drift{
		Index:            index,
		Change:           stats.Interval{Q05: math.Exp(logs.Q05), Median: math.Exp(logs.Median), Q95: math.Exp(logs.Q95)},
		WithExploitation: stats.Correlation(change, fishing),
		WithBiomass:      stats.Correlation(change, biomass[:min(len(path), len(biomass))].lnChange()),
		Evidence:         Clear,
	}
	switch {
	case d.Change.Q95 < pinned*d.Change.Q05:
	case max(math.Abs(d.WithExploitation), math.Abs(d.WithBiomass)) >= tangled:
		d.Evidence = Confounded
	case d.Change.Q05 < 1 && d.Change.Q95 > 1:
		d.Evidence = Weak
	}
	return d
}

// lnChange returns each draw's mean log over the last third of the years, less that over the first.
func (years byYear) lnChange() []float64 {
	third := max(1, len(years)/3)
	change := make([]float64, len(years[0]))
	for t := range third {
		for draw := range change {
			early, late := years[t][draw], years[len(years)-1-t][draw]
			if early > 0 && late > 0 { // M may be fixed at 0
				change[draw] += math.Log(late/early) / float64(third)
			}
		}
	}
	return change
}

// DriftOf returns that of an index or, for "", that of M. It is nil if there is none.
func (s Series) DriftOf(index string) *Drift {
	for i := range s.Drifts {
		if s.Drifts[i].Index == index {
			return &s.Drifts[i]
		}
	}
	return nil
}

func (d Drift) subject() string {
	if d.Index == "" {
		return "natural mortality"
	}
	return "the catchability of “" + d.Index + "”"
}

// Text gives the change, and says what the data cannot tell.
func (d Drift) Text() string {
	times := func(x float64) string { return numfmt.Fixed(x, 2) }
	text := fmt.Sprintf("%s changed by a factor of %s (5–95%%: %s to %s) from the first third of its years to the last.",
		words.Capital(d.subject()), times(d.Change.Median), times(d.Change.Q05), times(d.Change.Q95))
	switch d.Evidence {
	case Confounded:
		return text + " " + d.warning()
	case Weak:
		return text + " The data cannot tell whether it rose or fell, so they leave open how much is drift and how much fishing."
	default:
		return text
	}
}

// warning is for a Drift that is Confounded.
func (d Drift) warning() string {
	other, r := "how the stock’s size has changed", d.WithBiomass
	if math.Abs(d.WithExploitation) > math.Abs(r) {
		other, r = "how hard the stock is fished", d.WithExploitation
	}
	return fmt.Sprintf("The data cannot tell drift in %s from fishing: it trades against %s (correlation %s), "+
		"so both rest partly on the priors.", d.subject(), other, numfmt.Fixed(r, 2))
}
