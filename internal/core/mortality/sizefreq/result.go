package sizefreq

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/numfmt"
)

// Analysis says which data were fitted.
type Analysis string

// The analyses.
const (
	IncrementsAlone Analysis = "increments"
	SizesAlone      Analysis = "sizes"
	Joint           Analysis = "joint"
)

// Status says how far an estimate can be trusted.
type Status string

// The statuses.
const (
	Estimated    Status = "estimated"
	Fixed        Status = "fixed"
	AtZero       Status = "atZero" // free, but the best value is 0
	Unidentified Status = "unidentified"
)

// Words is the status as a table shows it.
func (s Status) Words() string {
	return map[Status]string{Estimated: "estimated", Fixed: "fixed", AtZero: "best at 0", Unidentified: "not identified"}[s]
}

// Estimate is one quantity. SE is 0 if it was fixed, and nil where the data give none.
type Estimate struct {
	Value  float64  `json:"value"`
	SE     *float64 `json:"se"`
	Status Status   `json:"status"`
}

// Interval is the 95% confidence interval of an estimate, symmetric on the
// scale of logarithms because no quantity here can be negative.
func (e Estimate) Interval() (low, high float64, ok bool) {
	if e.SE == nil || e.Status != Estimated || e.Value <= 0 {
		return 0, 0, false
	}
	factor := math.Exp(growth.Normal95 * *e.SE / e.Value)
	return e.Value / factor, e.Value * factor, true
}

// Texts writes the value, its standard error and its interval for a table.
func (e Estimate) Texts() (value, se, interval string) {
	if e.Status == Fixed || e.Status == AtZero {
		return numfmt.Short(e.Value, 4), numfmt.Missing, numfmt.Missing
	}
	value, se, interval = numfmt.Number(e.Value), numfmt.Missing, numfmt.Missing
	if e.SE != nil {
		se = numfmt.Sig(*e.SE, 2)
	}
	if low, high, ok := e.Interval(); ok {
		interval = numfmt.Interval(low, high)
	}
	return value, se, interval
}

// Result is a fit.
type Result struct {
	Analysis  Analysis          `json:"analysis"`
	Estimates map[Name]Estimate `json:"estimates"`
	Unit      string            `json:"unit,omitempty"` // of size; the caller sets it, if it is known
	// ReferenceSize is where M is given: the legal size, or else the mean size.
	ReferenceSize float64        `json:"referenceSize,omitempty"`
	NLL           float64        `json:"nll"`
	AIC           float64        `json:"aic"`
	Sizes         *SizesFit      `json:"sizes,omitempty"`
	Increments    *IncrementsFit `json:"increments,omitempty"`
	Fished        *FishedFit     `json:"fished,omitempty"`
	Notes         []string       `json:"notes"`
	Warnings      []string       `json:"warnings"`
}

// SizesFit sets a size distribution beside the model's.
type SizesFit struct {
	N float64 `json:"n"`
	Classes
	Expected []float64 `json:"expected"`
	// Unfished is what the same recruitment would give without fishing, if there is any.
	Unfished []float64 `json:"unfished,omitempty"`
	Test     Test      `json:"test"`
	Modes    []float64 `json:"modes"` // sizes of peaks that steady recruitment does not explain
}

// IncrementsFit sets the increments beside the model's.
type IncrementsFit struct {
	N int `json:"n"`
	// Years is the median time at liberty. The curve is for that time, and
	// Increment holds each animal's growth scaled to it.
	Years     float64   `json:"years"`
	Size      []float64 `json:"size"`
	Increment []float64 `json:"increment"`
	Residual  []float64 `json:"residual"` // standard normal if the model holds
	Curve     Band      `json:"curve"`
	Test      Test      `json:"test"`
}

// Band is the mean increment by size, and the range that holds 90% of animals.
type Band struct {
	Size  []float64 `json:"size"`
	Mean  []float64 `json:"mean"`
	Lower []float64 `json:"q05"`
	Upper []float64 `json:"q95"`
}

// FishedFit is the second of two steps: F and selectivity at a fished site,
// given growth and natural mortality from the first. Its standard errors carry
// the first step's uncertainty; ConditionalSE is what F's would be without it.
type FishedFit struct {
	Estimates     map[Name]Estimate `json:"estimates"`
	ConditionalSE *float64          `json:"conditionalSe"`
	Sizes         SizesFit          `json:"sizes"`
}

// Mortality returns the estimate of natural mortality and an SD fit for a
// prior, or false if there is none. When the test rejects the fit to the sizes,
// the SD is the standard error times the square root of their overdispersion.
func (r *Result) Mortality() (value, sd float64, ok bool) {
	e, ok := r.Estimates[M]
	if !ok {
		e = r.Estimates[Z]
	}
	if e.Status != Estimated || e.SE == nil {
		return 0, 0, false
	}
	sd = *e.SE
	if r.Sizes != nil && r.Sizes.Test.Poor() {
		sd *= math.Sqrt(max(r.Sizes.Test.ChiSquare/float64(r.Sizes.Test.Classes-1), 1))
	}
	return e.Value, sd, true
}

// report gathers what a fit has to say about one site.
type report struct {
	site            string // "sizes" or "fished sizes"
	notes, warnings []string
}

func (r *report) note(format string, args ...any) { r.notes = r.add(r.notes, format, args) }
func (r *report) warn(format string, args ...any) { r.warnings = r.add(r.warnings, format, args) }

func (r *report) add(list []string, format string, args []any) []string {
	text := fmt.Sprintf(format, args...)
	if r.site == fishedSite {
		text = "Fished site: " + text
	}
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

const (
	mainSite   = "sizes"
	fishedSite = "fished sizes"
)
