// Package fitview turns an assessment into figures, tables and words,
// which the assessment page and the report share.
//
// Whatever is drawn from a run that did not converge says so, and nothing that
// depends on the size of the stock is given when that has no upper bound.
package fitview

import (
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// Fit presents a result from fit.Run or fit.Restore, or a general stock's from fit.Search.
type Fit struct {
	*fit.Result
	// maine names the built-in stock whose data were fitted, if any.
	maine string
	// origin names the one that they were made from, however edited.
	origin string
	status fit.Status
}

// New prepares a result to be shown.
func New(r *fit.Result) *Fit {
	if r.Mode.General != nil {
		return &Fit{Result: r}
	}
	return &Fit{Result: r, maine: maineName(r.Stock), origin: maine.Origin(r.Stock), status: r.Status()}
}

// General reports whether the stock is a general one, with fleets and a control rule.
func (f *Fit) General() bool { return f.Mode.General != nil }

// unconverged reports whether the fit has chains that did not converge.
func (f *Fit) unconverged() bool { return !f.ModeOnly() && !f.Diagnostics.Converged }

// named returns those of some quantities that the fit has.
func (f *Fit) named(names ...string) (all []*fit.Quantity) {
	for _, name := range names {
		q := f.Quantity(name)
		if q != nil {
			all = append(all, q)
		}
	}
	return all
}

// Figure is a figure that has yet to be built. Its ID names its files.
type Figure struct {
	ID    string
	Wide  bool // needs the whole width of the page
	Build func() chart.Figure
}

// Caution is the sentence that goes beside each result, or "".
func (f *Fit) Caution() string {
	switch {
	case f.unconverged():
		return "This run did not converge, so do not rely on these numbers."
	case f.GrossMiss() != nil:
		return "This fit misses an index grossly, so do not rely on these numbers."
	}
	return ""
}

func (f *Fit) years(count int) []float64 { return chart.Years(f.Stock.FirstYear, count) }

// now is the year after the data, at whose start the stock is reported.
func (f *Fit) now() int { return f.Stock.LastYear() + 1 }

func (f *Fit) weightAxis(label string) chart.Axis {
	return chart.Axis{Label: label, Unit: f.Stock.WeightUnit, Zero: true}
}

// amount writes an estimate for a sentence, without false precision.
func amount(x float64, unit string) string {
	return withSpace(numfmt.Number(numfmt.Round(x, 3)), unit)
}

func withSpace(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + " " + b
}

func each[T any](all []T, value func(T) float64) []float64 {
	values := make([]float64, len(all))
	for i, one := range all {
		values[i] = value(one)
	}
	return values
}

func medians(fans []stats.Fan) []float64 {
	return each(fans, func(f stats.Fan) float64 { return f.Median })
}

// band shades from the 5% to the 95% points.
func band(name string, x []float64, fans []stats.Fan, colour chart.Colour) chart.Band {
	return chart.Band{
		Name: name, X: x, Colour: colour,
		Low: each(fans, func(f stats.Fan) float64 { return f.Q05 }), High: each(fans, func(f stats.Fan) float64 { return f.Q95 }),
	}
}

// centreName and bandName say what the middle and the ends of the fit's fans are.
func (f *Fit) centreName() string {
	if f.ModeOnly() {
		return "mode"
	}
	return "median"
}

func (f *Fit) bandName() string {
	if f.ModeOnly() {
		return "90% from standard errors"
	}
	return "5–95%"
}

// bands is the band of some fans, or nothing if they have no ends.
func bands(name string, x []float64, fans []stats.Fan, colour chart.Colour) []chart.Layer {
	if !slices.ContainsFunc(fans, func(f stats.Fan) bool { return stats.Finite(f.Q95) }) {
		return nil
	}
	return []chart.Layer{band(name, x, fans, colour)}
}

func (f *Fit) fan(x []float64, fans []stats.Fan) []chart.Layer {
	centre := chart.Line{Name: words.Capital(f.centreName()), X: x, Y: medians(fans), Colour: 1}
	return append(bands(f.bandName(), x, fans, 1), centre)
}
