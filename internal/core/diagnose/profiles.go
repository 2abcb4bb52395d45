package diagnose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Profiles holds the profiles over mean recruitment and M.
type Profiles struct {
	Finding
	Basis
	// Terms names the Parts of each Step. The first Data of them are data sources.
	Terms    []string  `json:"terms"`
	Data     int       `json:"data"`
	Profiles []Profile `json:"profiles"`
}

// Profile is the best objective at each value of one parameter.
type Profile struct {
	Name     string  `json:"name"`
	Label    string  `json:"label"`
	Unit     string  `json:"unit,omitempty"`
	Estimate float64 `json:"estimate"`
	// Fixed says that the fit held the parameter at Estimate.
	Fixed bool `json:"fixed"`
	// Low and High end the 95% interval. Each is nil if the profile never rises so far.
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
	Steps []Step   `json:"steps"` // in rising order of value
}

func profiles(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Profiles, error) {
	if !hasData(s.Stock) {
		return &Profiles{Finding: noData}, nil
	}
	axes := classicAxes
	if s.Stock.General != nil {
		axes = generalAxes
	}
	all := axes(s.Fit)
	var requests []armRequest
	for _, a := range all {
		requests = append(requests, armRequest{a, -1}, armRequest{a, 1})
	}
	arms, err := armTask.Map(ctx, r, requests, progress)
	if err != nil {
		return nil, err
	}
	c := comparisonOf(s.Fit)
	out := &Profiles{Basis: basisOf(s.Stock), Data: len(c.data)}
	for _, t := range c.terms() {
		out.Terms = append(out.Terms, t.name)
	}
	for i, a := range all {
		p := a.Profile
		slices.Reverse(arms[2*i])
		p.Steps = slices.Concat(arms[2*i], []Step{{Value: p.Estimate, Parts: make([]float64, len(out.Terms))}}, arms[2*i+1])
		p.Low, p.High = p.edge(-1), p.edge(1)
		out.Profiles = append(out.Profiles, p)
	}
	out.judge(s.Fit.Unbounded)
	if s.Fit.SizeAssumed() {
		out.Finding = gravest([]Finding{fit.SizeAssumedFinding(), out.Finding}, out.Finding)
	}
	return out, nil
}

// Total is the term that stands for the whole objective.
const Total = -1

func (s Step) term(i int) float64 {
	if i < 0 || i >= len(s.Parts) {
		return s.Total
	}
	return s.Parts[i]
}

// best returns the step at which a term is lowest.
func (p Profile) best(term int) Step {
	if len(p.Steps) == 0 {
		return Step{}
	}
	return slices.MinFunc(p.Steps, func(a, b Step) int { return cmp.Compare(a.term(term), b.term(term)) })
}

// edge finds the outermost value on one side that is still plausible. The root
// of the rise is nearly straight, so that is what it interpolates.
func (p Profile) edge(side int) *float64 {
	steps, lowest := slices.Clone(p.Steps), p.best(Total).Total
	if side > 0 {
		slices.Reverse(steps)
	}
	i := slices.IndexFunc(steps, func(s Step) bool { return s.Total-lowest <= Plausible })
	if i < 1 {
		return nil
	}
	in, out := math.Sqrt(steps[i].Total-lowest), math.Sqrt(steps[i-1].Total-lowest)
	return ifFinite(steps[i].Value + (steps[i-1].Value-steps[i].Value)*(math.Sqrt(Plausible)-in)/(out-in))
}

func (p *Profiles) judge(isUnbounded bool) {
	var problems []Finding
	if isUnbounded {
		problems = append(problems, found(Fail, boundAdvice, "%s: the profile over %s stays flat as the stock grows.",
			fit.NoUpperBound, p.Profiles[0].Name))
	}
	var intervals []string
	for _, one := range p.Profiles {
		problems = append(problems, p.problems(one)...)
		intervals = append(intervals, one.Name+" "+one.interval())
	}
	p.Finding = gravest(problems, passed("No data source rejects the estimates. The 95%% intervals are: %s.", list(intervals)))
}

func (p *Profiles) problems(one Profile) (problems []Finding) {
	best := one.best(Total)
	switch {
	case one.Fixed && best.Total < -Plausible:
		return []Finding{found(Caution, "Estimate it under a prior, or say why the fixed value is better evidence than these data.",
			"The fit holds %s at %s, but would be much better near %s.", one.Name, numfmt.Number(one.Estimate), numfmt.Number(best.Value))}
	case !one.Fixed && best.Total < -sameMode:
		return []Finding{found(p.outdone(-best.Total),
			fmt.Sprintf("Fit again with %.4g as the starting value of %s.", best.Value, one.Name),
			"The fit is not the best mode: the objective is %s lower where %s is %s.", numfmt.Number(-best.Total), one.Name, numfmt.Number(best.Value))}
	}
	var pulls []string
	swing := 0.0
	for term, name := range p.Terms[:p.Data] {
		own := one.best(term)
		if own.term(term) < -Plausible {
			pulls = append(pulls, fmt.Sprintf("%s at %s", name, numfmt.Number(own.Value)))
		}
		swing = max(swing, slices.Max(one.Rise(term)))
	}
	// Where the data hold each year's recruits or M in place, they resist a change of the mean through the deviations.
	deviations := slices.Index(p.Terms, recruitmentPrior)
	if one.Name == string(stock.M) {
		deviations = slices.Index(p.Terms, mortalityPrior)
	}
	if deviations >= 0 && (p.General() || p.Adaptive) {
		swing = max(swing, slices.Max(one.Rise(deviations)))
	}
	switch {
	case pulls != nil:
		problems = append(problems, found(Caution, "The estimate is a compromise, so check those data and the priors that oppose them, and report the sensitivity checks with it.",
			"The fit puts %s at %s, but it is much better for %s.", one.Name, numfmt.Number(one.Estimate), list(pulls)))
	case swing < Plausible && !one.Fixed:
		problems = append(problems, found(Caution, "Back the priors with outside evidence, and report the sensitivity checks with the estimate.",
			"No data source says much about %s, so the priors and the %s set it.", one.Name, p.Terms[len(p.Terms)-1]))
	}
	return problems
}

func (p Profile) interval() string {
	switch {
	case p.Low != nil && p.High != nil:
		return numfmt.Interval(*p.Low, *p.High)
	case p.Low != nil:
		return "above " + numfmt.Number(*p.Low)
	case p.High != nil:
		return "below " + numfmt.Number(*p.High)
	}
	return "open at both ends"
}

// Table implements Result.
func (p *Profiles) Table() tabular.Table {
	t := tabular.Table{
		Title: "The value that each part of the objective prefers", Header: []string{"Part"},
		Caption: "The gain is how much better that part fits at its own best value, within the range profiled, than at the estimate. A data source that gains over 1.92 rejects the estimate.",
	}
	if len(p.Profiles) == 0 {
		return t
	}
	last := []tabular.Cell{tabular.Text("95% interval")}
	for _, one := range p.Profiles {
		t.Header = append(t.Header, "Best "+one.Name, "Gain in "+one.Name)
		last = append(last, tabular.Text(one.interval()), tabular.Text(""))
	}
	for i, name := range append([]string{"all together"}, p.Terms...) {
		row := []tabular.Cell{tabular.Text(words.Capital(name))}
		for _, one := range p.Profiles {
			best := one.best(i - 1)
			if best.term(i-1) > -1e-6 { // among equals, the estimate itself
				best.Value = one.Estimate
			}
			row = append(row, tabular.Num(best.Value), hundredths(-best.term(i-1)))
		}
		t.Add(row...)
	}
	t.Add(last...)
	return t
}

// Rise returns a term at each step, less its lowest value.
func (p Profile) Rise(term int) []float64 {
	rise, lowest := make([]float64, len(p.Steps)), p.best(term).term(term)
	for i, s := range p.Steps {
		rise[i] = s.term(term) - lowest
	}
	return rise
}
