package fitview

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/fittable"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// trend is one yearly series.
type trend struct {
	id, title, unit string
	fans            []stats.Fan
	// guides are reference levels.
	guides []chart.Layer
}

const shareAYear = "share a year"

func (f *Fit) trends() []trend {
	if f.General() {
		return f.generalTrends()
	}
	s, weight := f.Series, f.Stock.WeightUnit
	rate := advice.Point{F: f.Quantity("f01").Median}.Rate()
	return []trend{
		{"total-biomass", "Total biomass", weight, s.TotalBiomass,
			[]chart.Layer{chart.HLine{Y: f.Quantity("biomassF01").Median, Label: "Biomass at F0.1"}}},
		{"exploitable-biomass", "Exploitable biomass", weight, s.ExploitableBiomass, nil},
		{"recruitment", "Recruitment", "animals", s.Recruits, nil},
		{"exploitation", "Exploitation rate", shareAYear, s.Exploitation, []chart.Layer{chart.HLine{Y: rate, Label: "Rate at F0.1"}}},
	}
}

func (t trend) axis() chart.Axis { return chart.Axis{Label: t.title, Unit: t.unit, Zero: true} }

// course says where a series peaked and where it ended.
func (f *Fit) course(values []float64, unit string) string {
	if unit == shareAYear || unit == counted {
		unit = ""
	}
	write := func(i int) string {
		if unit == "animals" {
			return fmt.Sprintf("%s in %d", millions(values[i]), f.Stock.FirstYear+i)
		}
		return fmt.Sprintf("%s in %d", amount(values[i], unit), f.Stock.FirstYear+i)
	}
	last, peak := len(values)-1, slices.Index(values, slices.Max(values))
	if peak < 0 || peak == last {
		return "Highest at the end: " + write(last) + "."
	}
	return "From a peak of " + write(peak) + " to " + write(last) + "."
}

func millions(animals float64) string {
	if animals < 1e6 {
		return amount(animals, "")
	}
	return amount(animals/1e6, "million")
}

// Trends shows the history of the stock, and where it stands.
func (f *Fit) Trends() (s Section) {
	if f.Unbounded {
		return s
	}
	for i, t := range f.trends() {
		s.Figures = append(s.Figures, Figure{ID: t.id, Build: func() chart.Figure {
			c := chart.Chart{
				Title: t.title, Caption: f.course(medians(t.fans), t.unit), Warning: f.Caution(),
				X: chart.YearAxis, Y: t.axis(), Layers: append(f.fan(f.years(len(t.fans)), t.fans), t.guides...),
			}
			if f.General() && i == 0 {
				c.Caption += " " + f.againstTarget()
			}
			return c
		}})
	}
	s.Figures = append(s.Figures, f.drifts()...)
	if f.General() {
		s.Figures = append(s.Figures, f.bySexAndFleet()...)
		return s
	}
	s.Figures = append(s.Figures, Figure{ID: "stock-status", Build: f.stockStatus}, Figure{ID: "stock-recruitment", Build: f.stockRecruitment})
	return s
}

// Yearly tabulates the series that Trends draws, and spawning biomass or, for a general stock, total biomass.
func (f *Fit) Yearly() Section {
	if f.Unbounded {
		return Section{}
	}
	t := tabular.Table{
		Title: "Estimates by year", Warning: f.Caution(), Header: []string{"Year"},
		Caption: "Medians with their 5% and 95% points. Spawning biomass is after the year's fishing, and the others are at its start.",
	}
	extra := trend{title: "Spawning biomass", unit: f.Stock.WeightUnit, fans: f.Series.SpawningBiomass}
	if f.General() {
		t.Caption = "Medians with their 5% and 95% points."
		extra.title, extra.fans = "Total biomass", f.Series.TotalBiomass
		if f.ModeOnly() {
			t.Caption = "Values at the mode, with any 5% and 95% points that their standard errors give."
			extra.fans = f.aroundMode(f.Mode.TotalBiomass, "")
		}
		t.Caption += " Mature biomass is at mating, and legal and total biomass at the start of the year."
	}
	for i := range f.Mode.TotalBiomass {
		t.Add(tabular.Year(f.Stock.FirstYear + i))
	}
	for _, series := range append(f.trends(), extra) {
		t.Header = append(t.Header, words.WithUnit(series.title, series.unit), series.title+", 5%", series.title+", 95%")
		for i := range t.Rows {
			cells := make([]tabular.Cell, 3)
			if i < len(series.fans) {
				cells = fittable.Interval(series.fans[i].Interval)
			}
			t.Rows[i] = append(t.Rows[i], cells...)
		}
	}
	s := Section{Tables: []tabular.Table{t.Named("yearly-table")}}
	drifts := fittable.Drifts(f.Result)
	if drifts.Rows != nil {
		drifts.Warning = f.Caution()
		s.Tables = append(s.Tables, drifts.Named("drift-table"))
	}
	return s
}

func (f *Fit) stockStatus() chart.Figure {
	const cloud = 300
	target, rate := f.Quantity("biomassF01").Median, advice.Point{F: f.Quantity("f01").Median}.Rate()
	path := chart.Points{Name: "Median, by year of fishing", Colour: 1}
	for t, u := range f.Series.Exploitation {
		path.X, path.Y = append(path.X, f.Series.TotalBiomass[t+1].Median/target), append(path.Y, u.Median/rate)
		path.Labels = append(path.Labels, strconv.Itoa(f.Stock.FirstYear+t))
	}
	far := math.Inf(1)
	return chart.Chart{
		Title: "Stock status", Warning: f.Caution(),
		Caption: fmt.Sprintf("The chance that biomass at the start of %d is below that at F0.1 is %s. The chance that fishing in %d was above F0.1 is %s. The shaded corner has both.",
			f.now(), numfmt.Chance(f.status.BelowTarget), f.now()-1, numfmt.Chance(f.status.AboveF01)),
		X: chart.Axis{Label: "Biomass at the year's end ÷ biomass at F0.1", Zero: true},
		Y: chart.Axis{Label: "Exploitation rate ÷ rate at F0.1", Zero: true},
		Layers: []chart.Layer{
			chart.Region{X0: -far, X1: 1, Y0: 1, Y1: far, Colour: 2}, chart.HLine{Y: 1}, chart.VLine{X: 1},
			chart.Line{X: path.X, Y: path.Y, Colour: 1, Thin: true},
			chart.Points{Name: fmt.Sprintf("Draws for %d", f.now()-1), X: stats.Thin(f.status.Biomass, cloud), Y: stats.Thin(f.status.Exploitation, cloud), Colour: 2},
			path,
		},
	}
}
