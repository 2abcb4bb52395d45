package fitview

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// counted is the unit of a general stock's numbers, which its weights at size decide.
const counted = "numbers, as in the data"

// generalTrends are a general stock's trends, in the order of a classic one's.
func (f *Fit) generalTrends() []trend {
	mode, weight, bmsy := f.Mode.General, f.Stock.WeightUnit, f.Mode.General.Rule.Bmsy
	series := f.Series
	if f.ModeOnly() {
		series = fit.Series{
			SpawningBiomass:    f.aroundMode(mode.Mature, "matureBiomass"),
			ExploitableBiomass: f.aroundMode(mode.Legal, ""),
			Recruits:           f.aroundMode(mode.Recruits, "recruits"),
			Exploitation:       f.aroundMode(mode.Exploitation, ""),
		}
	}
	years := f.years(len(mode.Mature))
	level := func(name string, y float64, dash chart.Dash) chart.Line { // in the legend, since the two may lie close
		return chart.Line{Name: name, X: years, Y: slices.Repeat([]float64{y}, len(years)), Colour: chart.Ink, Dash: dash, Thin: true}
	}
	guides := []chart.Layer{level("B_MSY", bmsy, chart.Dashed), level("Half of B_MSY", advice.Overfished*bmsy, chart.Dotted)}
	if !f.ModeOnly() {
		guides = append(guides, chart.Line{Name: "Mode", X: years, Y: mode.Mature, Colour: 2, Dash: chart.Dashed})
	}
	return []trend{
		{"mature-biomass", "Biomass of " + f.Stock.General.Rule.Spawning(), weight, series.SpawningBiomass, guides},
		{"legal-biomass", "Legal biomass", weight, series.ExploitableBiomass, nil},
		{"recruitment", "Recruitment", counted, series.Recruits, nil},
		{"exploitation", "Exploitation of legal biomass", shareAYear, series.Exploitation, nil},
	}
}

// aroundMode gives a series at the mode a lognormal 90% interval from its standard
// errors. The ends are NaN where there are none.
func (f *Fit) aroundMode(values []float64, name string) []stats.Fan {
	fans := make([]stats.Fan, len(values))
	for t, x := range values {
		spread := math.NaN()
		se, has := f.StandardErrors[fit.YearlyName(name, f.Stock.FirstYear+t)]
		if has {
			spread = math.Exp(z90 * stats.LogSD(se/x))
		}
		fans[t].Interval = stats.Interval{Q05: x / spread, Median: x, Q95: x * spread}
	}
	return fans
}

// againstTarget says where the mature biomass ended, at the mode.
func (f *Fit) againstTarget() string {
	mode := f.Mode.General
	return fmt.Sprintf("At the mode, that of %d is %s of B_MSY.",
		f.Stock.LastYear(), numfmt.Percent(mode.Mature[len(mode.Mature)-1]/mode.Rule.Bmsy, 0))
}

// bySexAndFleet shows the parts of a general stock's history that the trends add up.
func (f *Fit) bySexAndFleet() []Figure {
	all := []Figure{{ID: "fishing-mortality", Wide: true, Build: f.fishingMortality}}
	if len(f.Stock.General.Sexes) > 1 {
		all = append(all, Figure{ID: "recruits-by-sex", Wide: true, Build: f.recruitsBySex})
	}
	return all
}

// sexLine draws each sex in the same way on every chart.
func sexLine(sex general.Sex, x, y []float64) chart.Line {
	i := sex.Index() + 1
	return chart.Line{Name: sexName(sex), X: x, Y: y, Colour: chart.Colour(i), Dash: chart.Dash(i)}
}

func sexName(sex general.Sex) string { return words.Capital(animals(general.Group{Sex: sex})) }

func (f *Fit) recruitsBySex() chart.Figure {
	bySex := f.Mode.General.RecruitsBySex
	c := chart.Chart{
		Title: "Recruits by sex", Warning: f.Caution(),
		Caption: fmt.Sprintf("At the mode, males are %s of all recruits.",
			numfmt.Percent(stats.Sum(bySex[0])/stats.Sum(f.Mode.Recruits), 0)),
		X: chart.YearAxis, Y: chart.Axis{Label: "Recruits", Unit: counted, Zero: true},
	}
	for i, sex := range f.Stock.General.SexNames() {
		c.Layers = append(c.Layers, sexLine(sex, f.years(len(bySex[i])), bySex[i]))
	}
	return c
}

func (f *Fit) fishingMortality() chart.Figure {
	s, mode := f.Stock.General, f.Mode.General
	p := chart.Panels{
		Title: "Fishing mortality by fleet", Warning: f.Caution(), ShareX: true,
		Caption: fmt.Sprintf("At the mode, the directed F in %d was %s, and F_MSY is %s. F is that on fully selected "+
			"animals, before any are put back. Each panel has its own scale.",
			s.LastYear, amount(f.Mode.Values["lastF"], ""), amount(f.Mode.Values["Fmsy"], "")),
	}
	for i, fleet := range s.Fleets {
		c := chart.Chart{Title: fleet.Name, X: chart.YearAxis, Y: chart.Axis{Label: "F", Unit: "a year", Zero: true}}
		for j, sex := range s.SexNames() {
			rates := mode.Fleets[i].F[j]
			if slices.Max(rates) > 0 {
				c.Layers = append(c.Layers, sexLine(sex, f.years(len(rates)), rates))
			}
		}
		if c.Layers == nil {
			continue
		}
		if fleet.Directed && mode.Rule.Fmsy[i] < 3*slices.Max(mode.Fleets[i].F[0]) { // or it would flatten the lines
			c.Layers = append(c.Layers, chart.HLine{Y: mode.Rule.Fmsy[i], Label: "F_MSY"})
		}
		p.Charts = append(p.Charts, c)
	}
	return p
}
