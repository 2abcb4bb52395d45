package survey

import (
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// Result is a fit.
type Result struct {
	Areas []Area `json:"areas"`
	// Overall is the mean of M over areas, and with one area that area's M.
	Overall Posterior `json:"overall"`
	// Spread is the SD of M among areas, and NewArea is M in an area that was
	// not surveyed. Both are nil with one area.
	Spread      *Posterior  `json:"spread,omitempty"`
	NewArea     *Posterior  `json:"newArea,omitempty"`
	Diagnostics Diagnostics `json:"diagnostics"`
	Warnings    []string    `json:"warnings"`
}

// Diagnostics are the worst over every area's M and the overall mean and spread.
type Diagnostics struct {
	MaxRhat    float64 `json:"maxRhat"`
	MinBulkESS float64 `json:"minBulkEss"`
	MinTailESS float64 `json:"minTailEss"`
	Draws      int     `json:"draws"`
	Converged  bool    `json:"converged"`
}

// Area is the fit to one area.
type Area struct {
	Name string    `json:"name"`
	M    Posterior `json:"M"`
	// Ebert is the mortality that the mean size implies under steady
	// recruitment. It is nil if no mortality gives that size on the curve.
	Ebert    *float64     `json:"ebert"`
	MeanSize float64      `json:"meanSize"`
	Growth   growth.Curve `json:"growth"`
	// Scatter is the root mean square of the residuals. It is near 1 if the
	// surveys differ from the model only by their stated errors.
	Scatter float64 `json:"scatter"`
	Sites   []Site  `json:"sites"`
}

// Site holds densities of the large group at each survey.
type Site struct {
	Name       string    `json:"name"`
	Years      []float64 `json:"years"`
	Observed   []float64 `json:"observed"`
	SE         []float64 `json:"se"`
	Recruits   []float64 `json:"recruits"` // small animals due to be large by the next survey
	Expected   []float64 `json:"expected"`
	ExpectedSD []float64 `json:"expectedSd"`
	// Residuals compare each survey after the first with the forecast from those before, in standard errors.
	Residuals []float64 `json:"residuals"`
}

// Posterior sums up the draws of one quantity.
type Posterior struct {
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
	Lower  float64 `json:"q025"`
	Median float64 `json:"median"`
	Upper  float64 `json:"q975"`
	infer.Diagnostics
	// Trace holds evenly spaced draws from each chain, for charts.
	Trace [][]float64 `json:"trace,omitempty"`
}

const traceLength = 100

func summarise(chains []chain, series func(chain) []float64) Posterior {
	var p Posterior
	var all [][]float64
	for _, c := range chains {
		draws, trace := series(c), make([]float64, traceLength)
		for i := range trace {
			trace[i] = math.Round(draws[i*len(draws)/traceLength]*1e5) / 1e5
		}
		all, p.Trace = append(all, draws), append(p.Trace, trace)
	}
	draws := slices.Concat(all...)
	q := stats.Quantiles(draws, 0.025, 0.5, 0.975)
	p.Mean, p.SD, p.Lower, p.Median, p.Upper = stats.Mean(draws), stats.SD(draws), q[0], q[1], q[2]
	p.Diagnostics = infer.Diagnose(all)
	return p
}

// describeSite gives a site's expected densities, averaged over the posterior of M.
func describeSite(name string, visits []visit, m Posterior) Site {
	s := Site{Name: name, Expected: make([]float64, len(visits)), ExpectedSD: make([]float64, len(visits))}
	steps, draws := make([]step, len(visits)), slices.Concat(m.Trace...)
	for _, x := range draws {
		filter(visits, x, steps)
		smooth(steps)
		for t, st := range steps {
			s.Expected[t] += st.after.mean / float64(len(draws))
			s.ExpectedSD[t] += (st.after.variance + st.after.mean*st.after.mean) / float64(len(draws))
		}
	}
	filter(visits, m.Median, steps)
	for t, v := range visits {
		s.Years, s.Recruits = append(s.Years, v.year), append(s.Recruits, v.recruits)
		s.Observed, s.SE = append(s.Observed, v.large), append(s.SE, math.Sqrt(v.largeVar))
		s.ExpectedSD[t] = math.Sqrt(max(s.ExpectedSD[t]-s.Expected[t]*s.Expected[t], 0))
		if t > 0 {
			s.Residuals = append(s.Residuals, steps[t].residual)
		}
	}
	return s
}

// Interval writes the 95% interval.
func (p Posterior) Interval() string {
	return numfmt.Fixed(p.Lower, 3) + " to " + numfmt.Fixed(p.Upper, 3)
}

// EbertText writes Ebert's estimate, or that there is none.
func (a Area) EbertText() string {
	if a.Ebert == nil {
		return "none fits"
	}
	return numfmt.Fixed(*a.Ebert, 3)
}

// String gives the diagnostics in a line.
func (d Diagnostics) String() string {
	return "R-hat at most " + numfmt.Fixed(d.MaxRhat, 3) + ", and at least " + numfmt.Fixed(min(d.MinBulkESS, d.MinTailESS), 0) + " effective draws from " + numfmt.Int(d.Draws)
}
