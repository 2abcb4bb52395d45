package read

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/mortality"
	"echino/internal/core/mortality/survey"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// Source is a table and the columns chosen in it, by their keys.
type Source struct {
	*table.Table
	Chosen map[string]string
}

func (s Source) optional(f table.Field) (table.Column, error) { return s.Optional(f, s.Chosen[f.Key]) }

// Series is the surveys in a pair of tables, and how they were read.
type Series struct {
	Surveys []survey.Survey
	// The units of the sizes and the densities, if their headers give them.
	Unit, DensityUnit string
	Warnings          []string
}

// Surveys reads densities, and the sizes measured in each survey. If sizes has
// no Table, the sizes are in the rows of densities, which repeat each density.
// Otherwise densities may have a row for each transect and no standard error.
func Surveys(densities, sizes Source) (Series, error) {
	together := sizes.Table == nil
	if together {
		sizes = densities
		if _, _, err := sizeColumns(sizes.Table, sizes.Chosen); err != nil && wide(sizes.Table) == nil && sizes.Chosen[Size.Key] == "" {
			return Series{}, sizes.Ask(Size, "the method needs the sizes measured in each survey, in this table or a second one, and there are none")
		}
	}
	known := spellings{}
	keys, err := known.keysOf(densities, densities)
	if err != nil {
		return Series{}, err
	}
	sizeKeys, err := known.keysOf(sizes, densities)
	if err != nil {
		return Series{}, err
	}
	tallies := map[key]mortality.Tally{}
	s, err := eachSize(sizes.Table, sizes.Chosen, func(row int, size, count float64) {
		if tallies[sizeKeys[row]] == nil {
			tallies[sizeKeys[row]] = mortality.Tally{}
		}
		tallies[sizeKeys[row]][size] += count
	})
	if err != nil {
		return Series{}, err
	}
	if !together {
		s.Warnings = append(s.Warnings, densities.Notes...)
		for _, f := range []table.Field{Area, Site} {
			own, _ := sizes.optional(f)
			if other, _ := densities.optional(f); own.Found() && !other.Found() && len(own.Levels()) > 1 {
				s.warn("%s: column %q has no match in the densities, so its sizes are pooled.", sizes.Name, own.Header)
			}
		}
	}
	surveys, err := readDensities(densities, keys, together, &s)
	for i, v := range surveys {
		k := key{v.Area, v.Site, v.Year}
		surveys[i].Sizes = tallies[k].Sample()
		delete(tallies, k)
	}
	if row := slices.IndexFunc(sizeKeys, func(k key) bool { return tallies[k] != nil }); row >= 0 {
		s.warn("%s: samples of sizes that match no density were left out: %d, from row %d.", sizes.Name, len(tallies), sizes.Line(row))
	}
	density, _ := densities.optional(Density)
	return Series{surveys, s.Unit, density.Unit, s.Warnings}, err
}

// In returns the surveys with their sizes in a unit, if both units are known,
// or else multiplied by a factor. A factor of zero means 1.
func (s Series) In(unit string, factor float64) ([]survey.Survey, error) {
	if factor = cmp.Or(factor, 1); factor == 1 {
		factor = conversion(s.Unit, unit)
	}
	surveys := slices.Clone(s.Surveys)
	for i := range surveys {
		surveys[i].Sizes = surveys[i].Sizes.Scaled(factor)
	}
	return surveys, checkFactor(factor)
}

// readDensities returns a survey, as yet with no sizes, for each key that has a density.
func readDensities(s Source, keys []key, together bool, said *Sizes) ([]survey.Survey, error) {
	density, err := s.Column(Density, s.Chosen[Density.Key])
	if err != nil {
		return nil, err
	}
	se, err := s.optional(SE)
	switch {
	case err != nil:
		return nil, err
	case together && !se.Found():
		return nil, s.Ask(SE, "cannot tell which column holds %s", SE.Label)
	case slices.Contains([]string{"sd", "densitysd"}, table.Key(se.Name)):
		said.warn("%s: column %q is taken as the standard error of each density, not the scatter among transects.", s.Name, se.Header)
	}
	values, err := density.Numbers()
	if err != nil {
		return nil, err
	}
	var order []key
	var skipped []int
	rows := map[key][]int{}
	for row, k := range keys {
		switch {
		case values[row] < 0:
			return nil, density.Fault(row, "Correct it, or leave it blank", "a density cannot be %g", values[row])
		case math.IsNaN(values[row]):
			skipped = append(skipped, s.Line(row))
			continue
		case rows[k] == nil:
			order = append(order, k)
		}
		rows[k] = append(rows[k], row)
	}
	if len(skipped) > 0 {
		said.warn("%s: rows with no density were skipped: %s, from row %d. If no animal was found, write 0.", s.Name, numfmt.Int(len(skipped)), skipped[0])
	}
	surveys := make([]survey.Survey, len(order))
	for i, k := range order {
		v := survey.Survey{Area: k.area, Site: k.site, Year: k.year}
		if se.Found() {
			v.Density, v.SE, err = stated(density, se, values, rows[k])
		} else {
			v.Density, v.SE, err = transects(density, values, rows[k])
		}
		if err != nil {
			return nil, err
		}
		surveys[i] = v
	}
	return surveys, nil
}

// stated returns the density and standard error on which all of a survey's rows must agree.
func stated(density, errs table.Column, values []float64, rows []int) (mean, se float64, err error) {
	mean = values[rows[0]]
	if se, err = errs.Number(rows[0]); err == nil && !(se > 0) {
		err = errs.Fault(rows[0], "Give one above zero. If no animal was found, give the density that one animal would have made", "the density has no standard error")
	}
	if i := slices.IndexFunc(rows, func(row int) bool { return values[row] != mean }); i >= 0 && err == nil {
		err = density.Fault(rows[i], "Give one density, of all sizes together, for each site and year. For a row a transect, leave out the standard errors and put the sizes in a second table",
			"an earlier row gives this survey a density of %s", numfmt.Short(mean, 4))
	}
	return mean, se, err
}

// transects returns the mean density of a survey's rows, and its standard error.
func transects(density table.Column, values []float64, rows []int) (mean, se float64, err error) {
	own := make([]float64, len(rows))
	for i, row := range rows {
		own[i] = values[row]
	}
	if slices.Min(own) == slices.Max(own) {
		return 0, 0, density.Fault(rows[0], `Add a column "se", or give a row for each transect`, "this survey has no standard error, and no differing transects to find one from")
	}
	return stats.Mean(own), stats.SD(own) / math.Sqrt(float64(len(own))), nil
}
