package sheets

import (
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Kind is one of a stock's tables, named as its file or sheet is.
type Kind string

// The tables. A stock may have several of Indices, and one of each of the rest.
const (
	Settings    Kind = "settings"
	Fishery     Kind = "fishery"
	Indices     Kind = "indices"
	Sizes       Kind = "sizes"
	SurveySizes Kind = "survey_sizes"
	Growth      Kind = "growth"
	Priors      Kind = "priors"
	// Weights is a table of weight at size. It serves only to propose weight_a and weight_b.
	Weights Kind = "weights"
	Unused  Kind = "not used"
)

// Kinds lists those that a stock may be written as, and Unused.
var Kinds = []Kind{Settings, Fishery, Indices, Sizes, SurveySizes, Growth, Priors, Unused}

// Named returns the kind that a file's name gives it, or "" if it gives none.
func Named(f textfile.File) Kind {
	stem := f.Stem()
	sizes := columns.Mentions(stem, "sizes", "size", "lengths", "length", "lf", "lfs", "comps", "compositions") &&
		!columns.Mentions(stem, "at", "weight", "maturity", "limit", "limits")
	switch key := table.Key(stem); {
	case key == "readme",
		columns.Mentions(stem, "readme", "notes", "about", "help", "instructions", "metadata", "license", "licence") && len(columns.Words(stem)) == 1:
		return Unused
	case columns.Mentions(stem, "settings", "setting"):
		return Settings
	case columns.Mentions(stem, "priors", "prior"):
		return Priors
	case columns.Mentions(stem, "growth", "transition"):
		return Growth
	case key == "surveysizes" || sizes && columns.Mentions(stem, "survey", "surveys"):
		return SurveySizes
	case key == "catchsizes" || sizes:
		return Sizes
	case columns.Mentions(stem, "indices", "indexes", "index", "cpue", "survey", "surveys"):
		return Indices
	case columns.Mentions(stem, "fishery", "landings", "catch", "catches"):
		return Fishery
	}
	return ""
}

// looksLike returns the kind that a file's headings give it, or "".
func looksLike(f textfile.File) Kind {
	if listsSettings(f) {
		return Settings
	}
	t, err := table.Read(f.Name, f.Data)
	if err != nil {
		return ""
	}
	t = columns.Headed(t)
	if has(t, yearField) || plainYear(t).Found() {
		return kindByYear(t, Named(f))
	}
	byYear := len(columns.ByYear(t.Columns()))
	switch {
	case has(t, parameterField) && (has(t, distributionField) || has(t, lowerField)):
		return Priors
	case byYear > 0 && (has(t, sizeField) || byYear == len(t.Header)):
		return Sizes
	}
	if m, err := t.Matrix(); err == nil && len(m.Values) > 2 {
		return Growth
	}
	return ""
}

func listsSettings(f textfile.File) bool {
	t, err := table.ReadList(f.Name, f.Data[:min(len(f.Data), 1<<13)])
	if err != nil {
		return false
	}
	known := 0
	for _, row := range t.Rows {
		if _, _, ok := lookUpSetting(row[0]); ok || table.Key(row[0]) == "setting" {
			known++
		}
	}
	return known >= 2
}

// has reports whether one column or more has a field's name.
func has(t *table.Table, f table.Field) bool { return columns.Matches(t.Columns(), f) != nil }

// kindByYear tells apart the tables that have a column of years. A column such as "length" or
// "lower" makes a table of sizes only if a year has several rows, and they are not of indices.
func kindByYear(t *table.Table, named Kind) Kind {
	all, year := t.Columns(), plainYear(t)
	repeats := !year.Found() || len(year.Levels()) < year.Len()
	longIndex := named == Indices && has(t, valueField) && !has(t, countField)
	holdsIndex := longIndex || !repeats && slices.ContainsFunc(all, isIndex)
	longSizes := has(t, sizeField) && !holdsIndex && (repeats || slices.Contains(sizeKinds, named))
	namesIndex := slices.ContainsFunc(all, func(c table.Column) bool { return indexKind(c.Header) != "" })
	switch {
	case has(t, landingsField) && (!longSizes || named == Fishery):
		return Fishery
	case longSizes || len(columns.BySize(all)) >= 3:
		return Sizes
	case has(t, seriesField) || namesIndex || holdsIndex:
		return Indices
	case has(t, sizeField):
		return Sizes
	}
	return ""
}

// isIndex reports whether a column's name and contents could be those of CPUE or a survey.
func isIndex(c table.Column) bool { return indexKind(c.Header) != "" && c.IsNumbers() && !isAside(c) }
