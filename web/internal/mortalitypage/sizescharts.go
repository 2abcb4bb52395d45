package mortalitypage

import (
	"fmt"
	"math"

	g "maragu.dev/gomponents"

	"echino/internal/core/mortality/sizefreq"
	"echino/internal/numfmt"
	"echino/web/internal/chart"
)

// sizeCharts are one site's sizes and their residuals.
func (b *sizesBench) sizeCharts(prefix, title string, r *sizesResult, f *sizefreq.SizesFit) g.Group {
	middles := chart.Steps(f.Midpoint(0), f.Width, len(f.Counts))
	return g.Group{
		b.figure(prefix+"fitted", "", func() chart.Figure { return sizesChart(title, middles, f, r) }),
		b.figure(prefix+"residuals", "", func() chart.Figure {
			// Freeman and Tukey's residuals stay near normal in classes that expect few animals.
			residuals := make([]float64, min(len(f.Counts), len(f.Expected)))
			for k := range residuals {
				residuals[k] = math.Sqrt(f.Counts[k]) + math.Sqrt(f.Counts[k]+1) - math.Sqrt(4*f.Expected[k]+1)
			}
			return residualsChart(title, middles, residuals, r.Unit)
		}),
	}
}

func sizesChart(title string, middles []float64, f *sizefreq.SizesFit, r *sizesResult) chart.Chart {
	c := chart.Chart{
		Title: title, Caption: verdict("sizes", f.Test),
		X: chart.Axis{Label: "Size", Unit: sizeUnit(r.Unit)},
		Y: chart.Axis{Label: "Measured", Unit: "animals a class", Zero: true},
		Layers: []chart.Layer{
			chart.Bars{Name: "Measured", X: middles, Y: f.Counts, Colour: chart.Muted},
			chart.Line{Name: "Fitted", X: middles, Y: f.Expected},
		},
	}
	if f.Unfished != nil {
		c.Caption += " The gap between the lines is what fishing has taken."
		c.Layers = append(c.Layers, chart.Line{Name: "Without fishing", X: middles, Y: f.Unfished}, chart.VLine{X: r.LegalSize, Label: "Legal size"})
	}
	for i, size := range f.Modes {
		c.Layers = append(c.Layers, chart.VLine{X: size, Label: "Pulse?", Row: 1 + i%2})
	}
	return c
}

func incrementsChart(f *sizefreq.IncrementsFit, unit string) chart.Chart {
	span := "a year"
	if years := numfmt.Short(f.Years, 2); years != "1" {
		span = years + " years"
	}
	return chart.Chart{
		Title: "Increments", Caption: verdict("increments", f.Test) + " Each is scaled to " + span + " at liberty.",
		X: chart.Axis{Label: "Size at release", Unit: sizeUnit(unit)},
		Y: chart.Axis{Label: "Growth in " + span, Unit: sizeUnit(unit), Zero: true},
		Layers: []chart.Layer{
			chart.Band{Name: "90% of animals", X: f.Curve.Size, Low: f.Curve.Lower, High: f.Curve.Upper},
			chart.Line{Name: "Fitted mean", X: f.Curve.Size, Y: f.Curve.Mean},
			chart.Points{Name: "Tag returns", X: f.Size, Y: f.Increment, Colour: chart.Ink},
		},
	}
}

func verdict(data string, test sizefreq.Test) string {
	if test.Poor() {
		return "The " + data + " differ from the model by more than chance (p = " + numfmt.Fixed(test.P, 3) + ")."
	}
	return "The " + data + " are consistent with the model (p = " + numfmt.Fixed(test.P, 3) + ")."
}

var residualAxis = chart.Axis{Label: "Residual", Unit: "standard errors", Zero: true}

func residualsChart(title string, sizes, residuals []float64, unit string) chart.Chart {
	return chart.Chart{
		Title: title + ": residuals", Caption: outside(residuals) + " Runs on one side of zero show where the model is wrong.",
		X: chart.Axis{Label: "Size", Unit: sizeUnit(unit)}, Y: residualAxis,
		Layers: []chart.Layer{chart.Region{Y0: -2, Y1: 2}, chart.HLine{}, chart.Points{Name: "Residual", X: sizes, Y: residuals}},
	}
}

// outside counts the residuals beyond two standard errors.
func outside(residuals []float64) string {
	n := 0
	for _, z := range residuals {
		if math.Abs(z) > 2 {
			n++
		}
	}
	return fmt.Sprintf("Outside the shaded band: %d of %d, where chance would put about 1 in 20.", n, len(residuals))
}
