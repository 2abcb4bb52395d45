package read

import "echino/internal/table"

func field(key, label string, names ...string) table.Field {
	return table.Field{Key: key, Label: label, Names: names, Fix: "Choose the column (on the command line, with --" + key + ")"}
}

// The columns. Each key is also the name of a command-line flag.
var (
	Size = field("size", "the sizes", "sizes", "length", "diameter", "test diameter", "td", "shell length", "carapace length", "carapace width",
		"width", "midpoint", "size class", "length class", "class", "bin", "len", "l", "sl", "cl", "cw", "tl")
	Count = field("count", "the number of animals of each size", "counts", "n", "number", "numbers", "frequency", "freq", "animals",
		"individuals", "number measured", "abundance")
	Area    = field("area", "the area", "region", "zone", "study area")
	Site    = field("site", "the site", "station", "plot", "site name", "site id", "site number", "location")
	Year    = field("year", "the year or date", "date", "survey year", "survey date", "time")
	Density = field("density", "the density", "mean density", "total density", "dens", "mean")
	SE      = field("se", "the standard error of the density", "density se", "se density", "standard error", "std error", "stderr", "sem", "sd", "density sd")

	species = field("species", "the species", "scientific name", "common name", "species code", "sp code", "classcode", "taxon")
)

// SizeFields and SurveyFields list the columns that Sample and Surveys look for.
var (
	SizeFields   = []table.Field{Size, Count}
	SurveyFields = []table.Field{Area, Site, Year, Density, SE, Size, Count}
)

// Guess returns the header that each field would take, where it can be told.
func Guess(t *table.Table, fields []table.Field) map[string]string {
	headers := map[string]string{}
	for _, f := range fields {
		if c, _ := t.Optional(f, ""); c.Found() {
			headers[f.Key] = c.Header
		}
	}
	if len(t.Header) == 1 {
		headers[Size.Key] = t.Header[0]
	}
	return headers
}
