package read

import (
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/mortality/survey"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// readDensities returns a survey, as yet with no sizes, for each key that has a density.
func readDensities(s Source, keys []key, together bool, said *Series) ([]survey.Survey, error) {
	density, err := s.required(Density)
	if err != nil {
		return nil, err
	}
	said.DensityUnit = density.Unit
	said.Readings[0].Add(Density.Label, density)
	se, err := s.findErrors(density, together, said)
	if err != nil {
		return nil, err
	}
	values, err := density.Numbers()
	if err == nil {
		err = columns.ImpossibleAmount(density, values, "density")
	}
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
		said.warn("%s: rows with no density were skipped: %s, from row %d. If no animal was found, write 0.",
			s.Name, numfmt.Int(len(skipped)), skipped[0])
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
func stated(density table.Column, errs standardErrors, values []float64, rows []int) (mean, se float64, err error) {
	mean = values[rows[0]]
	if se, err = errs.at(rows[0], mean); err == nil && !(se > 0) {
		err = errs.Fault(rows[0], "Give one above zero. If no animal was found, give the density that one animal would have made",
			"the density has no standard error")
	}
	if i := slices.IndexFunc(rows, func(row int) bool { return values[row] != mean }); i >= 0 && err == nil {
		err = density.Fault(rows[i], "Give one density, of all sizes together, for each site and year. "+
			"For a row a transect, leave out the standard errors and put the sizes in a second table",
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
		return 0, 0, density.Fault(rows[0], `Add a column "se", or give a row for each transect`,
			"this survey has no standard error, and no differing transects to find one from")
	}
	return stats.Mean(own), stats.SD(own) / math.Sqrt(float64(len(own))), nil
}
