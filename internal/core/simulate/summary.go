package simulate

import (
	"math"
	"slices"

	"echino/internal/core/stats"
)

// Summary says how well one case was recovered.
type Summary struct {
	Case  string `json:"case"`
	Label string `json:"label"`
	// Fits counts the replicates behind the scores. Of them, Unbounded found no
	// upper bound on biomass, and Unmixed had an R-hat above 1.1. Failed gave no fit at all.
	Fits      int `json:"fits"`
	Unbounded int `json:"unbounded"`
	Unmixed   int `json:"unmixed"`
	Failed    int `json:"failed"`
	// M and LnQ are the medians of their estimates.
	M   float64 `json:"M"`
	LnQ float64 `json:"lnQ,omitempty"`
	// Scores are by the Name of each Measure.
	Scores map[string]Score `json:"scores"`
	// Yearly is the relative error in each year of total biomass or, for a general stock, of mature biomass.
	Yearly []stats.Fan `json:"totalBiomassErrors"`
	// Calibration is set in a design that has Falls.
	Calibration []Fifth `json:"calibration,omitempty"`
}

// Score sums up the relative errors (estimate − truth)/truth of a Measure. It
// uses medians, because one fit with no upper bound would swamp a mean.
type Score struct {
	// Bias is the median error, and Low and High are the 5% and 95% points.
	Bias float64 `json:"bias"`
	Low  float64 `json:"q05"`
	High float64 `json:"q95"`
	// Error is the median of the absolute errors.
	Error float64 `json:"error"`
	// Coverage is the share of 90% intervals that held the truth. It and its
	// standard error between replicates are nil without intervals.
	Coverage   *float64 `json:"coverage,omitempty"`
	CoverageSE *float64 `json:"coverageSe,omitempty"`
	// Width is the median of (95% point − 5% point)/truth, and is nil without intervals too.
	Width *float64 `json:"width,omitempty"`
}

// Measure is a number, or a yearly series, on which fits are scored.
type Measure struct {
	Name, Label string
	of          func(*Course) []float64
}

// Of returns the measure's values in a course.
func (m Measure) Of(c *Course) []float64 { return m.of(c) }

// Measures lists those on which the results are scored. The first is the biomass in each year.
func (r *Results) Measures() []Measure {
	if r.General != nil {
		return r.General.measures()
	}
	return Measures
}

// Measures lists those of a classic stock. The final year is the one after the data.
var Measures = []Measure{
	{"totalBiomass", "Total biomass, all years", func(c *Course) []float64 { return c.TotalBiomass }},
	{"finalBiomass", "Total biomass, final year", func(c *Course) []float64 { return c.TotalBiomass[len(c.TotalBiomass)-1:] }},
	{"depletion", "Depletion", func(c *Course) []float64 { return []float64{c.Depletion} }},
	{"M", "Natural mortality", func(c *Course) []float64 { return []float64{c.M} }},
	{"exploitableBiomass", "Exploitable biomass", func(c *Course) []float64 { return c.ExploitableBiomass }},
	{"exploitation", "Exploitation rate", func(c *Course) []float64 { return c.Exploitation }},
	{"recruits", "Recruits", func(c *Course) []float64 { return c.Recruits[:len(c.Recruits)-1] }},
}

// unmixedRhat is looser than an assessment's limit, because a study's chains are short.
const unmixedRhat = 1.1

func summarise(c Case, measures []Measure, all []Replicate) Summary {
	s := Summary{Case: c.Name, Label: c.Label, Scores: map[string]Score{}}
	var fits []Replicate
	var ms, lnQs []float64
	for _, rep := range all {
		switch {
		case rep.Case != c.Name:
		case rep.Estimate == nil:
			s.Failed++
		default:
			fits, ms, lnQs = append(fits, rep), append(ms, rep.Estimate.M), append(lnQs, rep.Estimate.LnQ)
			if rep.Unbounded {
				s.Unbounded++
			}
			if rep.Low != nil && (rep.Diagnostics == nil || rep.Diagnostics.MaxRhat > unmixedRhat) {
				s.Unmixed++
			}
		}
	}
	if s.Fits = len(fits); s.Fits == 0 {
		return s
	}
	s.M, s.LnQ = stats.Median(ms), stats.Median(lnQs)
	for _, m := range measures {
		if score, ok := m.score(fits); ok {
			s.Scores[m.Name] = score
		}
	}
	biomass := measures[0].of
	yearly := make([][]float64, len(biomass(&fits[0].Truth)))
	for _, rep := range fits {
		for t, truth := range biomass(&rep.Truth) {
			yearly[t] = append(yearly[t], ratio(biomass(rep.Estimate)[t]-truth, truth))
		}
	}
	s.Yearly = stats.Fans(yearly)
	s.Calibration = calibrate(fits)
	return s
}

// score leaves out the years in which the truth is zero, and fails if no other is left.
func (m Measure) score(fits []Replicate) (s Score, ok bool) {
	var errs, sizes, coverages, widths []float64
	for _, rep := range fits {
		var held, years float64
		for t, truth := range m.of(&rep.Truth) {
			if truth == 0 {
				continue
			}
			e := (m.of(rep.Estimate)[t] - truth) / math.Abs(truth)
			errs, sizes, years = append(errs, e), append(sizes, math.Abs(e)), years+1
			if rep.Low == nil {
				continue
			}
			low, high := m.of(rep.Low)[t], m.of(rep.High)[t]
			widths = append(widths, (high-low)/math.Abs(truth))
			if low <= truth && truth <= high {
				held++
			}
		}
		if rep.Low != nil && years > 0 {
			coverages = append(coverages, held/years)
		}
	}
	if errs == nil {
		return s, false
	}
	spread := stats.Summarise(errs)
	s = Score{Bias: spread.Median, Low: spread.Q05, High: spread.Q95, Error: stats.Median(sizes)}
	if len(coverages) > 0 {
		s.Coverage, s.Width = new(stats.Mean(coverages)), new(stats.Median(widths))
	}
	if len(coverages) > 1 {
		s.CoverageSE = new(stats.SD(coverages) / math.Sqrt(float64(len(coverages))))
	}
	return s, true
}

// Performance is how one rule did over the replicates of a trial.
type Performance struct {
	Rule
	Replicates int `json:"replicates"`
	// Yield is a replicate's mean yearly catch.
	Yield stats.Interval `json:"yield"`
	// Variability is its mean change in catch from one year to the next, over its mean catch.
	Variability stats.Interval `json:"variability"`
	// Risk is the share of seasons that end with the stock depleted, and
	// EverDepleted the share of replicates with any such season.
	Risk         float64 `json:"risk"`
	EverDepleted float64 `json:"everDepleted"`
	// Shortfall and Failure are the shares of seasons that Future counts.
	Shortfall float64 `json:"shortfall"`
	Failure   float64 `json:"failure"`
	// Catch and Depletion are yearly, as in Future.
	Catch     []stats.Fan `json:"catch"`
	Depletion []stats.Fan `json:"depletion"`
}

func (t Trial) performance(rule Rule, all []Future) Performance {
	var yields, changes []float64
	var depleted, ever, short, failed int
	catches, depletions := make([][]float64, t.Years), make([][]float64, t.Years+1)
	for _, f := range all {
		if f.Rule != rule {
			continue
		}
		change := 0.0
		for i, catch := range f.Catch {
			catches[i] = append(catches[i], catch)
			change += math.Abs(catch-f.Catch[max(0, i-1)]) / float64(t.Years-1)
		}
		for i, d := range f.Depletion {
			if depletions[i] = append(depletions[i], d); i > 0 && d < t.Depleted {
				depleted++
			}
		}
		if slices.Min(f.Depletion[1:]) < t.Depleted {
			ever++
		}
		yields, changes = append(yields, stats.Mean(f.Catch)), append(changes, ratio(change, stats.Mean(f.Catch)))
		short, failed = short+f.Shortfalls, failed+f.Failures
	}
	seasons := float64(len(yields) * t.Years)
	return Performance{
		Rule: rule, Replicates: len(yields), Yield: stats.Summarise(yields), Variability: stats.Summarise(changes),
		Risk: float64(depleted) / seasons, EverDepleted: float64(ever) / float64(len(yields)),
		Shortfall: float64(short) / seasons, Failure: float64(failed) / seasons, Catch: stats.Fans(catches), Depletion: stats.Fans(depletions),
	}
}
