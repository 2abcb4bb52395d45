package diagnose

import (
	"context"
	"fmt"
	"math"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// Priors sets each estimated parameter's prior against its posterior. The
// yearly deviations are left out, as are a general stock's first numbers.
type Priors struct {
	Finding
	Parameters []Update `json:"parameters"`
}

// Update is what the data did to one parameter.
type Update struct {
	Name      string         `json:"name"`
	Label     string         `json:"label"`
	Unit      string         `json:"unit,omitempty"`
	Prior     stats.Interval `json:"prior"`
	Posterior stats.Interval `json:"posterior"`
	// Narrowing is the share of the prior's 90% interval that the data took away.
	Narrowing float64 `json:"narrowing"`
	// Below is the share of the prior that lies below the posterior median.
	Below float64 `json:"below"`
	Bins  []Bin   `json:"bins"`
}

// Bin holds the two densities around one value.
type Bin struct {
	Value     float64 `json:"value"`
	Prior     float64 `json:"prior"`
	Posterior float64 `json:"posterior"`
}

func priors(_ context.Context, _ job.Runner, s *Subject, _ job.Progress) (*Priors, error) {
	if isStuck(s.Fit) {
		return &Priors{Finding: stuck}, nil
	}
	out := &Priors{}
	var conflicts, pressed, unmoved, carried []string
	verdict := Caution
	for _, q := range s.Fit.Quantities {
		unused := strings.HasPrefix(q.Name, string(general.Unused)+"[")
		if q.Prior == nil || q.Prior.Distribution == stock.Fixed || q.Yearly || unused {
			continue
		}
		u := newUpdate(q)
		out.Parameters = append(out.Parameters, u)
		tail, width := min(u.Below, 1-u.Below), q.Q95-q.Q05
		kind, _, _ := strings.Cut(q.Name, "[")
		switch {
		case kind == string(stock.Theta) && u.Below > 0.5 && s.Stock.Model().Has(adaptive.SizeWeight):
			// The sizes keep all of their stated weight, which is no conflict.
		case q.Prior.Distribution != stock.Uniform && tail < unlikely/2:
			conflicts = append(conflicts, fmt.Sprintf("%s (%s, against a prior of %s)", q.Name, numfmt.Number(q.Median), numfmt.Interval(u.Prior.Q05, u.Prior.Q95)))
			if tail < 0.001 {
				verdict = Fail
			}
		case q.Name == string(stock.Rho) || q.Name == string(general.RecruitRho):
			// It is seldom well estimated, and its bounds are its whole range.
		case s.Stock.OfAPart(stock.Parameter(kind)):
			// It is there so that the intervals allow for what the data cannot tell.
			if u.Narrowing < littleNarrowed {
				carried = append(carried, q.Name)
			}
		case u.Narrowing < littleNarrowed:
			unmoved = append(unmoved, q.Name)
		case min(q.Q05-q.Prior.Lower, q.Prior.Upper-q.Q95) < 0.05*width:
			pressed = append(pressed, q.Name)
		}
	}
	var problems []Finding
	if conflicts != nil {
		problems = append(problems, found(verdict, "Check where that prior came from, and see in the sensitivity checks how much it matters.",
			"The data pull the estimate into the tail of its prior for %s.", list(conflicts)))
	}
	if pressed != nil {
		problems = append(problems, found(Caution, "Widen that bound unless it is a real limit.", "The posterior piles up against a bound for %s.", list(pressed)))
	}
	if unmoved != nil {
		problems = append(problems, found(Caution, "Back that prior with outside evidence, and report the estimate as an assumption.",
			"The data hardly narrow the prior for %s.", list(unmoved)))
	}
	out.Finding = gravest(append(problems, unconverged(s.Fit)...), passed("The data narrow the priors that matter, and contradict none."))
	if carried != nil {
		out.Summary += fmt.Sprintf(" The data say little of %s, and the intervals allow for that.", list(carried))
	}
	if out.Parameters == nil {
		out.Finding = found(Skipped, "Give a parameter a prior in place of its fixed value to see what the data say about it.", "Every parameter is fixed.")
	}
	return out, nil
}

// littleNarrowed is the Narrowing below which an estimate is an assumption.
const littleNarrowed = 0.2

func newUpdate(q fit.Quantity) Update {
	below := priorCDF(*q.Prior)
	at := func(share float64) float64 {
		lo, hi := q.Prior.Lower, q.Prior.Upper
		for range 80 {
			if mid := (lo + hi) / 2; below(mid) < share {
				lo = mid
			} else {
				hi = mid
			}
		}
		return hi
	}
	u := Update{Name: q.Name, Label: q.Label, Unit: q.Unit, Prior: stats.Interval{Q05: at(0.05), Median: at(0.5), Q95: at(0.95)}, Posterior: q.Interval, Below: below(q.Median)}
	if width := u.Prior.Q95 - u.Prior.Q05; width > 0 {
		u.Narrowing = 1 - (q.Q95-q.Q05)/width
	}

	// The bins take in the prior too, unless that would squeeze the posterior into a few.
	const bins = 40
	ends := stats.Quantiles(q.Draws, 0.002, 0.998)
	reach := ends[1] - ends[0]
	lo, hi := min(ends[0], max(at(0.005), ends[0]-reach)), max(ends[1], min(at(0.995), ends[1]+reach))
	step := (hi - lo) / bins
	if !(step > 0) {
		return u
	}
	counts := make([]float64, bins)
	for _, x := range q.Draws {
		if x >= lo && x < hi {
			counts[min(int((x-lo)/step), bins-1)]++
		}
	}
	for k, n := range counts {
		from := lo + float64(k)*step
		u.Bins = append(u.Bins, Bin{from + step/2, numfmt.Round((below(from+step)-below(from))/step, 4), numfmt.Round(n/float64(len(q.Draws))/step, 4)})
	}
	return u
}

// priorCDF returns the distribution function of a prior, cut at its bounds.
func priorCDF(p stock.Prior) func(float64) float64 {
	uncut := func(x float64) float64 { return x }
	switch p.Distribution {
	case stock.Normal:
		uncut = func(x float64) float64 { return stats.NormalCDF((x - p.Centre) / p.Spread) }
	case stock.Lognormal:
		uncut = func(x float64) float64 { return stats.NormalCDF(math.Log(max(x, 0)/p.Centre) / p.Spread) }
	case stock.Cauchy:
		uncut = func(x float64) float64 { return math.Atan((x - p.Centre) / (0.675 * p.Spread * p.Centre)) }
	}
	low := uncut(p.Lower)
	mass := max(uncut(p.Upper)-low, math.SmallestNonzeroFloat64)
	return func(x float64) float64 { return (uncut(min(max(x, p.Lower), p.Upper)) - low) / mass }
}

// Table implements Result.
func (p *Priors) Table() tabular.Table {
	t := tabular.Table{
		Title: "What the data did to each prior", Caption: "A parameter whose interval hardly narrows is an assumption. One with under 2.5% or over 97.5% of its prior below it is in conflict with that prior.",
		Header: []string{"Parameter", "Prior, 90%", "Posterior median", "Posterior, 90%", "Narrowed by", "Prior below the median"},
	}
	for _, u := range p.Parameters {
		t.Add(tabular.Text(u.Name), tabular.Text(numfmt.Interval(u.Prior.Q05, u.Prior.Q95)),
			tabular.Num(u.Posterior.Median), tabular.Text(numfmt.Interval(u.Posterior.Q05, u.Posterior.Q95)),
			tabular.Percent(u.Narrowing, 0), tabular.Percent(u.Below, 2))
	}
	return t
}
