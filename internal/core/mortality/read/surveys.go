package read

import (
	"cmp"
	"fmt"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/mortality"
	"echino/internal/core/mortality/survey"
	"echino/internal/table"
)

// Series is the surveys in a pair of tables, and how they were read.
type Series struct {
	Surveys []survey.Survey
	// The units of the sizes and the densities, if their headers give them.
	Unit, DensityUnit string
	Warnings          []string
	// Readings lists the columns of the densities, and then of any table of sizes.
	Readings []columns.Reading
}

func (s *Series) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// Surveys reads densities, and the sizes measured in each survey. If sizes has
// no Table, the sizes are in the rows of densities, which repeat each density.
// Otherwise densities may have a row for each transect and no standard error.
func Surveys(densities, sizes Source) (Series, error) {
	s := Series{Readings: []columns.Reading{{Table: "densities"}, {Table: "survey sizes"}}}
	together, fields := sizes.Table == nil, SurveySizeFields
	if together {
		sizes, fields, s.Readings = densities, SurveyFields, s.Readings[:1]
	}
	layout, err := sizes.layout(fields, sizes.placesIn(densities)...)
	if err != nil && together && !layout.Size.Found() && layout.Columns == nil && sizes.Chosen[Size.Key] == "" {
		err = sizes.Ask(Size, "the method needs the sizes measured in each survey, "+
			"in this table or a second one, and there are none")
	}
	if err != nil {
		return Series{}, err
	}
	sizes.Table = layout.Table
	known := spellings{}
	keys, err := known.placesOf(densities, densities, &s.Readings[0])
	if err != nil {
		return Series{}, err
	}
	years, err := densities.years(&s.Readings[0])
	if err != nil {
		return Series{}, err
	}
	for row := range keys {
		keys[row].year = years[row]
	}
	tallies, firstRows, err := s.tally(layout, sizes, densities, known, columns.Whole(years))
	if err != nil {
		return Series{}, err
	}
	if !together {
		s.Warnings = append(s.Warnings, densities.Notes...)
		s.warnOfPooling(sizes, densities)
	}
	s.warnOfMonths(densities, years)
	s.Surveys, err = readDensities(densities, keys, together, &s)
	if err != nil {
		return Series{}, err
	}
	for i, v := range s.Surveys {
		k := key{v.Area, v.Site, v.Year}
		s.Surveys[i].Sizes = tallies[k].Sample()
		delete(tallies, k)
	}
	if len(tallies) > 0 {
		first := len(sizes.Rows)
		for k := range tallies {
			first = min(first, firstRows[k])
		}
		s.warn("%s: samples of sizes that match no density were left out: %d, from row %d.",
			sizes.Name, len(tallies), sizes.Line(first))
	}
	s.Readings[0].Close(densities.Table)
	s.Readings[len(s.Readings)-1].Close(sizes.Table)
	return s, nil
}

// tally counts the animals of each survey, and gives the first row of each. If the densities
// are by whole years, the dates of the sizes count in their calendar years.
func (s *Series) tally(l columns.Layout, sizes, densities Source, known spellings, byYear bool) (
	tallies map[key]mortality.Tally, firstRows map[key]int, err error) {
	reading := &s.Readings[len(s.Readings)-1]
	places, err := known.placesOf(sizes, densities, reading)
	if err != nil {
		return nil, nil, err
	}
	yearOf, err := sizes.entryYears(l, byYear, reading)
	if err != nil {
		return nil, nil, err
	}
	tallies, firstRows = map[key]mortality.Tally{}, map[key]int{}
	read, err := eachSize(l, reading, func(e columns.Entry, size, count float64) {
		k := places[e.Row]
		k.year = yearOf(e)
		if tallies[k] == nil {
			tallies[k], firstRows[k] = mortality.Tally{}, e.Row
		}
		tallies[k][size] += count
	})
	s.Unit, s.Warnings = read.Unit, read.Warnings
	if slices.ContainsFunc(read.Spans, func(span mortality.Span) bool { return span.Open }) {
		s.warn("%s: the mean size takes the plus group at its lower edge, so Ebert's Z is too high.", sizes.Name)
	}
	if slices.ContainsFunc(read.Spans, func(span mortality.Span) bool { return !span.Open }) {
		s.warn("%s: the animals of each wide class are taken to lie evenly over it.", sizes.Name)
	}
	return tallies, firstRows, err
}

// placesIn returns the headers of the area and the site, where the densities have them too.
func (s Source) placesIn(densities Source) (headers []string) {
	for _, f := range []table.Field{Area, Site} {
		own, _ := s.optional(f)
		if other, _ := densities.optional(f); own.Found() && other.Found() {
			headers = append(headers, own.Header)
		}
	}
	return headers
}

func (s *Series) warnOfPooling(sizes, densities Source) {
	for _, f := range []table.Field{Area, Site} {
		own, _ := sizes.optional(f)
		other, _ := densities.optional(f)
		if own.Found() && !other.Found() && len(own.Levels()) > 1 {
			s.warn("%s: column %q has no match in the densities, so its sizes are pooled.", sizes.Name, own.Header)
		}
	}
}

// In returns the surveys with their sizes in a unit, if both units are known,
// or else multiplied by a factor. A factor of zero means 1.
func (s Series) In(unit string, factor float64) ([]survey.Survey, error) {
	if factor = cmp.Or(factor, 1); factor == 1 {
		factor = columns.Rescale(s.Unit, unit)
	}
	surveys := slices.Clone(s.Surveys)
	for i := range surveys {
		surveys[i].Sizes = surveys[i].Sizes.Scaled(factor)
	}
	return surveys, checkFactor(factor)
}
