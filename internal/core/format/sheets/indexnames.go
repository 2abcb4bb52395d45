package sheets

import (
	"regexp"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// indexKind returns the kind of index that a name speaks of, or "".
func indexKind(name string) stock.IndexKind {
	key, spaced := table.Key(name), columns.Spaced(name)
	switch {
	case columns.Mentions(spaced, "survey", "surveys") || strings.HasPrefix(key, "survey"):
		return stock.Survey
	case columns.Mentions(spaced, "cpue", "lpue") || strings.HasPrefix(key, "cpue") || strings.HasPrefix(key, "catchrate") ||
		strings.HasPrefix(key, "catchperunit"):
		return stock.CPUE
	}
	return ""
}

// The words that make a column something other than an index of its own.
var (
	errorWords  = []string{"cv", "cvs", "se", "sd", "stderr", "sigma", "error"}
	effortWords = []string{"effort", "hours", "hrs", "days", "trips", "dives", "lifts", "potlifts", "hauls"}
	// asideWords mark a column that is about an index, but is never one.
	asideWords = []string{
		"n", "effort", "date", "year", "month", "lower", "upper", "lo", "hi", "lcl", "ucl", "ci", "var", "variance", "sites",
		"stations", "tows", "samples", "note", "notes", "unit", "units", "lwr", "upr", "lci", "uci", "lcb", "ucb", "rse",
		"stdev", "stddev", "err", "sem", "id", "nobs", "vessels", "boats", "resid", "residual", "residuals", "price", "cost",
	}
	// statisticWords mark one that is worked out from an index, if that index stands beside it.
	statisticWords = []string{
		"low", "high", "min", "max", "minimum", "maximum", "lb", "ub", "ll", "ul", "cl", "bound", "limit", "interval", "conf",
		"range", "spread", "iqr", "dev", "deviation", "precision", "uncertainty", "moe", "margin", "quantile", "percentile",
		"log", "ln", "lag", "lagged", "change", "diff", "anomaly", "rank", "no", "length", "size", "temp", "temperature",
		"depth", "target", "threshold", "trigger", "ref", "reference", "log10",
	}
	// modelWords mark a model's version of an index, and versionWords any other.
	modelWords = []string{"pred", "predicted", "fit", "fitted", "hat", "expected", "smooth", "smoothed", "trend",
		"exp", "moving", "running", "rolling", "ma", "3yr", "5yr"}
	versionWords = []string{
		"obs", "observed", "raw", "nominal", "nom", "std", "stand", "standardised", "standardized", "glm", "gam", "mean", "avg",
		"average", "median", "geomean", "est", "estimate", "scaled", "rel", "relative", "normalised", "normalized", "adj", "adjusted",
	}
	// placeWords set one series apart from another.
	placeWords = slices.Concat(gearWords, stockWords, []string{
		"north", "south", "east", "west", "central", "inner", "outer", "inshore", "offshore", "deep", "shallow", "spring",
		"summer", "autumn", "fall", "winter", "early", "late", "old", "new", "a", "b", "c", "",
		"bay", "estuary", "coast", "shore", "harbour", "river", "island", "reef", "bank", "rock",
	})
	// quantileName matches L95, q05, p97.5 and 2.5%, but not a survey's quarter, Q1.
	quantileName = regexp.MustCompile(`(?i)(^|[^a-z])([lu]\d\d|[pq]\d[\d.]+|\d+\.5|\d+ ?%)([^a-z\d]|$)`)
)

func isEffort(c table.Column) bool {
	return indexKind(c.Header) == "" && columns.Measures(c) != columns.Rate && columns.Says(c, effortWords...)
}

// isAside reports whether a column's name or unit rules it out as an index.
func isAside(c table.Column) bool {
	name, measures := columns.Spaced(c.Name), columns.Measures(c)
	if before, _, rate := strings.Cut(strings.ToLower(strings.ReplaceAll(name, "_", " ")), " per "); rate {
		name = before
	}
	// A survey of the animals over some size is an index, but their mean size is not.
	threshold := columns.Says(c, "over", "above", "legal") || strings.ContainsAny(c.Name, "0123456789")
	switch {
	case columns.Mentions(name, asideWords...), measures == columns.Time, measures == columns.Money:
		return true
	case measures == columns.Length:
		return !threshold
	case measures == columns.Rate:
		return false
	}
	return columns.Mentions(name, effortWords...) || indexKind(c.Header) == "" && columns.Says(c, landingsWords...)
}

func isStatistic(c table.Column) bool {
	said := func(word string) bool { return slices.Contains(statisticWords, word) }
	return slices.ContainsFunc(columns.Words(columns.Spaced(c.Name)), said) || quantileName.MatchString(c.Header) ||
		columns.Says(c, "lb") && columns.Measures(c) == columns.Weight
}

// core is the words of a column's name that say which series it is about.
func core(c table.Column) []string {
	qualifiers := slices.Concat(statisticWords, modelWords, versionWords, asideWords, errorWords, effortWords,
		[]string{"index", "value"})
	name := quantileName.ReplaceAllString(columns.Spaced(c.Name), " ")
	return slices.DeleteFunc(columns.Words(name), func(w string) bool { return slices.Contains(qualifiers, w) })
}

// isBare reports whether a column's name says nothing of a series but its kind.
func isBare(c table.Column) bool {
	return !slices.ContainsFunc(core(c), func(w string) bool { return indexKind(w) == "" && w != "catch" && w != "rate" })
}

// namesPlace reports whether a word such as "lower" or "SE" may be part of a place's name.
func namesPlace(c table.Column) bool {
	return columns.Says(c, "lower", "upper", "n", "se") &&
		slices.ContainsFunc(core(c), func(w string) bool { return len(w) > 1 && slices.Contains(placeWords, w) })
}

// isCatchRate is true of a heading such as "kg per hour".
func isCatchRate(c table.Column) bool {
	return columns.Measures(c) == columns.Rate && weightUnitIn(c.Header) != "" && !columns.Says(c, notLandings...) &&
		!strings.ContainsAny(c.Header, "$€£")
}

// isConstant reports whether a column has one value in four rows or more, and no other.
func isConstant(c table.Column) bool {
	values := columns.Known(c)
	return len(values) >= 4 && slices.Min(values) == slices.Max(values)
}
