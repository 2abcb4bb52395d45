package read

import (
	"errors"
	"maps"

	"echino/internal/columns"
	"echino/internal/table"
)

func field(key, label string, names ...string) table.Field {
	return table.Field{Key: key, Label: label, Names: names, Fix: "Choose the column (on the command line, with --" + key + ")"}
}

// The columns. Each key is also the name of a command-line flag. Package columns knows the
// names of sizes and counts.
var (
	Size    = field("size", "the sizes")
	Count   = field("count", "the number of animals of each size")
	Area    = field("area", "the area", "region", "zone", "study area")
	Site    = field("site", "the site", "station", "plot", "site name", "site id", "site number", "location")
	Year    = field("year", "the year or date", "date", "survey year", "survey date", "time")
	Density = field("density", "the density", "mean density", "total density", "dens", "mean")
	SE      = field("se", "the standard error of the density", "density se", "se density", "standard error", "std error", "stderr", "sem", "sd", "density sd")

	species = field("species", "the species", "scientific name", "common name", "species code", "sp code", "classcode", "taxon")
)

// SizeFields and SurveyFields list the columns that Sample and Surveys look for, and
// SurveySizeFields those of the surveys' second table.
var (
	SizeFields       = []table.Field{Size, Count}
	SurveyFields     = []table.Field{Area, Site, Year, Density, SE, Size, Count}
	SurveySizeFields = []table.Field{Area, Site, Year, Size, Count}
)

// Source is a table and the columns chosen in it, by their keys.
type Source struct {
	*table.Table
	Chosen map[string]string
}

// optional returns the column of a field other than the sizes and counts. It may be absent.
func (s Source) optional(f table.Field) (table.Column, error) {
	chosen := s.Chosen[f.Key]
	switch f.Key {
	case Density.Key, SE.Key:
		chosen, _ = s.overRoot(chosen)
		return columns.FindNumbers(s.Table, f, chosen, columns.Rate, columns.Share, columns.Weight)
	case Year.Key:
		date, err := s.date()
		return date.Year, err
	}
	if columns.Declined(s.Table, chosen) {
		return table.Column{}, nil
	}
	c, err := s.Optional(f, chosen)
	if chosen == "" && isExtent(c) {
		return table.Column{}, err
	}
	return c, err
}

// isExtent reports whether a column gives the area searched, and not an area's name.
func isExtent(c table.Column) bool {
	return c.Found() && c.IsNumbers() && columns.Mentions(c.Unit, "m", "m²", "km", "km²", "ha", "sq")
}

func (s Source) required(f table.Field) (table.Column, error) {
	c, err := s.optional(f)
	if err == nil && !c.Found() {
		err = s.ask(f)
	}
	return c, err
}

// ask offers the columns that could hold a field.
func (s Source) ask(f table.Field) error {
	possible := columns.Keep(s.Columns(), func(c table.Column) bool {
		switch f.Key {
		case Density.Key, SE.Key:
			return c.IsNumbers() && !columns.IsYears(c)
		case Year.Key:
			return true
		}
		return !columns.IsYears(c) && !c.IsDates()
	})
	return columns.Among(possible, s.Ask(f, "cannot tell which column holds %s", f.Label))
}

// layout finds the sizes and counts among the columns that none of some fields has.
// Apart heads the columns whose rows are never pooled.
func (s Source) layout(fields []table.Field, apart ...string) (columns.Layout, error) {
	choices := columns.SizeChoices{Size: Size, Count: Count, Chosen: s.Chosen, Apart: apart, Ragged: true}
	for _, f := range fields {
		if f.Key == Size.Key || f.Key == Count.Key {
			continue
		}
		if c, _ := s.optional(f); c.Found() {
			choices.Taken = append(choices.Taken, c.Header)
		}
	}
	return columns.FindSizes(s.Table, choices)
}

// Guess returns what each of some fields would take, where it can be told.
func (s Source) Guess(fields []table.Field) map[string]string {
	headers := map[string]string{}
	for _, f := range fields {
		if f.Key != Size.Key && f.Key != Count.Key {
			c, _ := s.optional(f) // the reader reports any error
			headers[f.Key] = c.Header
		}
	}
	l, _ := s.layout(fields)
	switch l.Shape {
	case columns.SizeColumns:
		headers[Size.Key], headers[Count.Key] = "The headings", "Every column of a size"
	case columns.YearColumns:
		headers[Size.Key], headers[Count.Key] = l.Size.Header, "Every column of a year or date"
	case columns.YearLists:
		headers[Size.Key] = "Every column of a year or date"
	default:
		headers[Size.Key], headers[Count.Key] = l.Size.Header, columns.Join(l.Columns...)
	}
	return headers
}

// Offers returns the choices for one of some fields that need not be headers, such as a sum of counts.
func (s Source) Offers(fields []table.Field, key string) []string {
	s.Chosen = maps.Clone(s.Chosen)
	delete(s.Chosen, key)
	switch key {
	case Year.Key:
		if date := s.fullerDate(); date.Split() {
			return []string{columns.Join(date.Parts()...)}
		}
	case SE.Key:
		sd, _ := s.optional(SE)
		if n := s.transectCounts(sd); n.Found() {
			return []string{rootChoice(sd, n)}
		}
	case Count.Key:
		_, err := s.layout(fields)
		if q, ok := errors.AsType[*table.Question](err); ok && q.Field.Key == key {
			return q.Choices
		}
	}
	return nil
}
