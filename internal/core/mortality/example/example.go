// Package example writes the simulated examples of the mortality methods as CSV tables.
package example

import (
	"math"

	"echino/internal/core/mortality"
	"echino/internal/core/mortality/plan"
	"echino/internal/core/mortality/survey"
	"echino/internal/core/rng"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// FishedF is the fishing mortality at the example's fished site, from the baseline's legal size up.
const FishedF = 0.3

// Sizes returns the sizes and tag returns of one study at the paper's baseline,
// and sizes from a fished site with the same growth and natural mortality.
func Sizes() (sizes, tags, fished []byte) {
	// These designs are valid, so every animal can be caught.
	d := plan.Baseline()
	sample, returns, _ := d.Simulate(rng.New(1, "example sizes"))
	rows := [][]string{{"size (mm)", "increment (mm)", "years"}}
	for _, r := range returns {
		rows = append(rows, []string{numfmt.Fixed(r.Size, 1), numfmt.Fixed(r.Increment, 1), table.Format(r.Years)})
	}
	d.Truth.F, d.Tags = FishedF, 0
	caught, _, _ := d.Simulate(rng.New(1, "example fished"))
	return measured(sample), table.CSV(rows), measured(caught)
}

// measured counts animals to the nearest millimetre.
func measured(s mortality.Sample) []byte {
	tally := mortality.Tally{}
	for i, size := range s.Sizes {
		tally[math.Round(size)] += s.Counts[i]
	}
	return table.CSV(counted([][]string{{"size (mm)", "count"}}, nil, tally.Sample().From(1)))
}

func counted(rows [][]string, first []string, s mortality.Sample) [][]string {
	for i, size := range s.Sizes {
		rows = append(rows, append(first[:len(first):len(first)], table.Format(size), table.Format(s.Counts[i])))
	}
	return rows
}

// Surveys returns the densities and sizes of surveys to the design of Zhang et
// al. (2008), and the table of growth curves that goes with them.
func Surveys() (densities, sizes, curves []byte) {
	d, s := [][]string{{"area", "site", "year", "density (per m²)", "se"}}, [][]string{{"area", "site", "year", "size (mm)", "count"}}
	for _, v := range survey.Example(survey.Defaults(), 0).Surveys {
		d = append(d, []string{v.Area, v.Site, table.Format(v.Year), table.Format(v.Density), table.Format(v.SE)})
		s = counted(s, []string{v.Area, v.Site, table.Format(v.Year)}, v.Sizes)
	}
	c := [][]string{{"area", "curve", "a", "d", "f", "sd"}}
	for _, area := range survey.Studies() {
		e := area.Growth
		c = append(c, []string{area.Name, string(e.Curve.Kind), table.Format(e.Curve.P[0]), table.Format(e.Curve.P[1]), table.Format(e.Curve.P[2]), table.Format(e.Spread.SD[0])})
	}
	return table.CSV(d), table.CSV(s), table.CSV(c)
}
