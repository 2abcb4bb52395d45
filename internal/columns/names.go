package columns

import (
	"slices"
	"strings"
	"unicode"

	"echino/internal/table"
)

// Words splits a name into lower-case runs of letters and digits.
func Words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// Mentions reports whether a name holds any of some words, alone or before a number.
func Mentions(name string, wanted ...string) bool {
	return slices.ContainsFunc(Words(name), func(w string) bool {
		return slices.Contains(wanted, strings.TrimRight(w, "0123456789"))
	})
}

// Spaced parts the words of a name that capitals run together, as in cpueLower and CPUELower.
func Spaced(name string) string {
	var out []rune
	letters := []rune(name)
	for i, r := range letters {
		startsWord := i+2 < len(letters) && unicode.IsLower(letters[i+1]) && unicode.IsLower(letters[i+2])
		if i > 0 && unicode.IsUpper(r) && (unicode.IsLower(letters[i-1]) || unicode.IsUpper(letters[i-1]) && startsWord) {
			out = append(out, ' ')
		}
		out = append(out, r)
	}
	return string(out)
}

// Says is Mentions for a column's header, whose words may be run together.
func Says(c table.Column, wanted ...string) bool {
	return Mentions(c.Header, wanted...) || Mentions(Spaced(c.Header), wanted...)
}

// Quantity is what a header's unit says that its column measures.
type Quantity int

// The quantities. A Rate is anything for each unit of something else.
const (
	Unstated Quantity = iota
	Length
	Weight
	Time
	Rate
	Share
	Money
)

// Measures returns the quantity that a column's unit names.
func Measures(c table.Column) Quantity {
	converts := func(to string) bool {
		_, ok := table.Convert(c.Unit, to)
		return ok
	}
	_, isLength := Millimetres(c.Unit)
	switch {
	case strings.Contains(c.Header, "%") || Says(c, "percent", "percentage", "pct"):
		return Share
	case strings.Contains(c.Unit, "/") || Says(c, "per"):
		return Rate
	case isLength:
		return Length
	case converts("t"):
		return Weight
	case converts("years"):
		return Time
	case strings.ContainsAny(c.Header, "$€£"):
		return Money
	}
	return Unstated
}

// Words that head the columns by which rows differ, from the weightiest down.
var (
	// StockWords tell one stock from another.
	StockWords = []string{
		"species", "spp", "speciescode", "classcode", "taxon", "commonname", "scientificname",
		"stock", "zone", "block", "area", "region",
	}
	// PartWords tell one kind of data from another, such as the landed catch from the discards.
	PartWords = []string{"type", "part", "source", "fate", "category", "disposition", "catchtype", "catchcategory"}
	// FleetWords share out one stock's catch.
	FleetWords = []string{"fleet", "gear", "sector", "metier", "method", "fishery", "sex", "port", "country"}
	// SampleWords say where, when and by whom a sample was taken.
	SampleWords = []string{
		"year", "yr", "date", "day", "week", "month", "quarter", "season", "time", "site", "station", "location",
		"transect", "quad", "quadrat", "plot", "sample", "replicate", "rep", "trip", "tow", "haul", "pot", "trap",
		"vessel", "boat", "diver", "observer", "cruise", "survey", "stratum", "reef", "series",
	}
)

// describeWords head what is noted about an animal or its surroundings.
var describeWords = []string{
	"id", "row", "index", "tag", "specimen", "record", "code", "depth", "lat", "latitude", "lon", "long", "longitude",
	"weight", "wt", "mass", "age", "stage", "maturity", "mature", "condition", "shell", "colour", "color", "eggs",
	"berried", "gonad", "temp", "temperature", "salinity", "height", "width", "length", "diameter", "price", "effort",
}

// Labels reports whether a column's name says that it sorts the rows into groups.
func Labels(c table.Column) bool { return Says(c, labelWords...) }

var labelWords = slices.Concat(StockWords, PartWords, FleetWords, SampleWords)
