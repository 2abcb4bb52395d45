package simulate

import (
	"slices"

	"echino/internal/core/general"
)

// Outline says what is scored for a general stock. The Fishing and Parameters of
// each Course are in the order of its lists.
type Outline struct {
	// Spawning is what the mature biomass counts, such as "mature males".
	Spawning string `json:"spawning"`
	// Fleets are those that have catches.
	Fleets []string `json:"fleets"`
	// Parameters are those estimated, apart from logs and deviations, whose relative errors mean nothing.
	Parameters []Named `json:"parameters"`
}

// Named is a parameter's name in JSON, and in words.
type Named struct {
	Name  string `json:"name"`
	Label string `json:"label"`
}

// outline returns nil for a classic stock.
func (w *world) outline() *Outline {
	g := w.Stock.General
	if g == nil {
		return nil
	}
	o := &Outline{Spawning: g.Rule.Spawning(), Fleets: fishingFleets(g), Parameters: []Named{}}
	for _, p := range w.scored() {
		o.Parameters = append(o.Parameters, Named{p.Name(), p.Label()})
	}
	return o
}

func fishingFleets(g *general.Stock) []string {
	names := []string{}
	for _, fleet := range g.Fleets {
		if g.Fishes(fleet.Name) {
			names = append(names, fleet.Name)
		}
	}
	return names
}

// scored lists the Outline's parameters, which the truth and the model fitted must share.
func (w *world) scored() []general.Parameter {
	fitted := *w.Stock.General
	fitted.Choice = w.Model
	theirs := fitted.AllParameters()
	return slices.DeleteFunc(w.Stock.General.AllParameters(), func(p general.Parameter) bool {
		shared := slices.ContainsFunc(theirs, func(other general.Parameter) bool { return other.Key == p.Key })
		return !shared || !p.Estimated() || p.Kind.Logarithm() || p.Kind == general.Unused
	})
}

// Series lists the Measures that have a value for each year.
func (o *Outline) Series() []Measure {
	series := []Measure{
		{"spawningBiomass", "Biomass of " + o.Spawning, func(c *Course) []float64 { return c.SpawningBiomass }},
		{"recruits", "Recruits", func(c *Course) []float64 { return c.Recruits }},
	}
	for i, fleet := range o.Fleets {
		series = append(series, Measure{"F[" + fleet + "]", "F, " + fleet, func(c *Course) []float64 { return c.Fishing[i] }})
	}
	return series
}

func (o *Outline) measures() []Measure {
	all := o.Series()
	all = slices.Insert(all, 1, Measure{"finalSpawningBiomass", all[0].Label + ", last year", func(c *Course) []float64 {
		return c.SpawningBiomass[len(c.SpawningBiomass)-1:]
	}})
	all = append(all, Measures[0])
	for i, p := range o.Parameters {
		all = append(all, Measure{p.Name, p.Label, func(c *Course) []float64 { return c.Parameters[i : i+1] }})
	}
	return all
}

// fills reports whether a course has a value for each year and parameter.
func (o *Outline) fills(c *Course, years int) bool {
	short := func(m Measure) bool { return len(m.of(c)) != years }
	return len(c.TotalBiomass) == years+1 && len(c.Parameters) == len(o.Parameters) &&
		len(c.Fishing) == len(o.Fleets) && !slices.ContainsFunc(o.Series(), short)
}
