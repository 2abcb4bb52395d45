package sheets

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stats"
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
		"stdev", "stddev", "err", "sem", "id", "vessels", "boats", "depth", "resid", "residual", "residuals", "price", "cost",
	}
	// statisticWords mark one that is worked out from an index, if that index stands beside it.
	statisticWords = []string{
		"low", "high", "min", "max", "minimum", "maximum", "lb", "ub", "ll", "ul", "cl", "bound", "limit", "interval", "conf",
		"range", "spread", "iqr", "dev", "deviation", "precision", "uncertainty", "moe", "margin", "quantile", "percentile",
		"log", "ln", "lag", "lagged", "change", "diff", "anomaly", "rank", "no", "length", "size", "temp", "temperature",
	}
	// modelWords mark a model's version of an index, and versionWords any other.
	modelWords   = []string{"pred", "predicted", "fit", "fitted", "hat", "expected", "smooth", "smoothed", "trend"}
	versionWords = []string{
		"obs", "observed", "raw", "nominal", "nom", "std", "stand", "standardised", "standardized", "glm", "gam", "mean", "avg",
		"average", "median", "geomean", "est", "estimate", "scaled", "rel", "relative", "normalised", "normalized", "adj", "adjusted",
	}
	// placeWords set one series apart from another.
	placeWords = slices.Concat(gearWords, columns.StockWords, []string{
		"north", "south", "east", "west", "central", "inner", "outer", "inshore", "offshore", "deep", "shallow", "spring",
		"summer", "autumn", "fall", "winter", "early", "late", "old", "new", "a", "b", "c", "",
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
	return columns.Mentions(columns.Spaced(c.Name), statisticWords...) || quantileName.MatchString(c.Header) ||
		columns.Says(c, "lb") && columns.Measures(c) == columns.Weight
}

// core is the words of a column's name that say which series it is about.
func core(c table.Column) []string {
	qualifiers := slices.Concat(statisticWords, modelWords, versionWords, []string{"index", "value"})
	name := quantileName.ReplaceAllString(columns.Spaced(c.Name), " ")
	return slices.DeleteFunc(columns.Words(name), func(w string) bool { return columns.Mentions(w, qualifiers...) })
}

// The roles of a column in a table with one row a year.
const (
	asCPUE   = "A CPUE series"
	asSurvey = "A survey index"
	asLog    = "The natural log of an index"
	asEffort = "Effort, by which to divide the catch for CPUE"
	asUnused = "Not used"
)

var (
	limitRoles = []string{"The minimum size", "The maximum size", "The tolerance"}
	roleOfKind = map[stock.IndexKind]string{stock.CPUE: asCPUE, stock.Survey: asSurvey}
	kindOfRole = map[string]stock.IndexKind{asCPUE: stock.CPUE, asSurvey: stock.Survey}
)

// casting decides what each free column of a table with one row a year is.
type casting struct {
	*reader
	s *source
	// limits is nil except in the fishery table, where a column may turn out to be one.
	limits *limitColumns
	// kinds holds, by header, the kind of index that a column's name or its table's gives it.
	kinds map[string]stock.IndexKind
	// catch is what effort would divide.
	catch []table.Column
}

// nameKinds fills in kinds. A table called cpue lends its name only if no column has its own.
func (k *casting) nameKinds(free []table.Column) error {
	anyNamed := false
	for _, c := range free {
		if kind := indexKind(c.Header); kind != "" && (c.IsNumbers() || !slices.ContainsFunc(c.Levels(), isWord)) {
			k.kinds[c.Header] = kind
			anyNamed = anyNamed || !isAside(c)
		}
	}
	kind := indexKind(k.s.Stem())
	if k.s.kind != Indices || kind == "" {
		return nil
	}
	unnamed := columns.Keep(free, func(c table.Column) bool {
		return k.kinds[c.Header] == "" && !c.Unnamed() && c.IsNumbers() && !isAside(c) && !isStatistic(c)
	})
	taken := columns.Keep(unnamed, func(c table.Column) bool { return columns.Mentions(c.Name, "index", "value") })
	var err error
	switch {
	case anyNamed || taken != nil:
	case len(unnamed) <= 2:
		taken = unnamed
	default:
		taken, err = k.chooseAlike(k.s, unnamed, "an index", eachSeries)
	}
	for _, c := range taken {
		k.kinds[c.Header] = kind
	}
	return err
}

// isWord is true of a cell that holds neither a number nor a sign for none.
func isWord(cell string) bool {
	return !table.Missing(cell) && !strings.ContainsAny(cell[:1], "0123456789<>.,-+")
}

// role decides what a column is. It asks where the column could change the answer, and
// otherwise leaves out what it does not know.
func (k *casting) role(c table.Column) (string, error) {
	kind := k.kinds[c.Header]
	if !c.IsNumbers() && (kind == "" || isAside(c)) {
		return asUnused, nil
	}
	q := Question{
		ID: k.s.id("column " + c.Header), Prompt: fmt.Sprintf("What is the column %q of %s?", c.Header, k.s.title()),
		Choices: k.choices(c), Answer: asUnused,
	}
	doubt := func(fix, cause string, args ...any) { q.Answer, q.Fault = "", c.Fault(-1, fix, cause, args...) }
	_, declared := k.settings[seriesKey(seriesName(c), ofSD)]
	const ownName = "Delete it or, if it is an index of its own, name it after its place or gear, as in cpue_north"
	switch index, beside := k.indexBeside(c); {
	case slices.Contains(q.Choices, asEffort) && k.s.kind == Indices && len(k.kinds) == 0:
		q.Answer = asEffort
	case isAside(c) || c.Unnamed():
	case kind != "" && declared && table.Key(c.Name) != string(kind):
		q.Answer = roleOfKind[kind]
	case beside && (isStatistic(c) || columns.Says(c, modelWords...)) && (kind != "" || k.s.kind == Indices):
	case kind != "" && isStatistic(c):
		doubt(ownName, "cannot tell whether this is an index, or is only worked out from one")
	case kind != "" && k.follows(c, index):
		doubt(ownName, "this follows %.40q so closely that it may be one of its limits, and not another index", index.Header)
	case kind == stock.Survey && columns.Running(c) && c.Text(0) == "1":
		doubt("Delete it, or give it another name", "this seems to number the surveys, and not to be an index")
	case kind != "":
		q.Answer = roleOfKind[kind]
	case k.s.kind == Indices:
		doubt(`Put "cpue" or "survey" in its name, or delete it`, "cannot tell what this column holds")
	case columns.Mentions(c.Name, "index", "abundance", "biomass", "density", "legal", "limit", "min", "max", "minimum", "maximum"),
		Nearest(table.Key(c.Name), []string{"cpue", "survey", "min_size", "max_size", "tolerance"}) != "":
		doubt(`Put "cpue" or "survey" in its name, call it min_size, max_size or tolerance, or delete it`,
			"cannot tell what this column holds")
	}
	return k.put(q)
}

func (k *casting) choices(c table.Column) []string {
	choices := []string{asCPUE, asSurvey}
	if columns.Says(c, "log", "ln") && k.kinds[c.Header] != "" {
		choices = append(choices, asLog)
	}
	if isEffort(c) && k.catch != nil && !slices.Contains(k.s.table.Header, fromEffort) {
		choices = append(choices, asEffort)
	}
	for i, role := range limitRoles {
		if k.limits != nil && !k.limits[i].Found() {
			choices = append(choices, role)
		}
	}
	return append(choices, asUnused)
}

// indexBeside returns the plain index that a column's name is made from. It is true if the
// name adds nothing but words such as "low" or "fitted".
func (k *casting) indexBeside(c table.Column) (index table.Column, same bool) {
	own := core(c)
	for _, other := range k.s.table.Columns() {
		plain := k.kinds[other.Header] != "" && !isAside(other) && !isStatistic(other) && !k.s.aside[other.Header] &&
			!columns.Says(other, errorWords...) && (!columns.Says(other, modelWords...) || isStatistic(c))
		if other.Index == c.Index || !plain {
			continue
		}
		theirs := core(other)
		bare := len(own) == 0 || len(own) == 1 && own[0] == string(k.kinds[other.Header])
		if slices.Equal(own, theirs) || bare && isStatistic(c) {
			return other, true
		}
		if len(own) > len(theirs) && !slices.ContainsFunc(theirs, func(w string) bool { return !slices.Contains(own, w) }) {
			index = other
		}
	}
	return index, false
}

// follows reports whether a column lies to one side of an index in every year and rises and
// falls with it, although its name adds no place or gear to that index's.
func (k *casting) follows(c, index table.Column) bool {
	if !index.Found() {
		return false
	}
	added := slices.DeleteFunc(core(c), func(w string) bool { return slices.Contains(core(index), w) })
	if len(added) == 0 || slices.ContainsFunc(added, func(w string) bool { return columns.Mentions(w, placeWords...) }) {
		return false
	}
	var logs, ratios []float64
	for row := range c.Len() {
		x, _ := index.Number(row)
		y, _ := c.Number(row)
		if x > 0 && y > 0 {
			logs, ratios = append(logs, math.Log(x)), append(ratios, math.Log(y/x))
		}
	}
	return len(logs) >= 4 && slices.Min(ratios)*slices.Max(ratios) >= 0 && stats.SD(ratios) < stats.SD(logs)/3
}

// chooseVersions asks which is meant where several columns are one index over the same years,
// such as its nominal and its standardised values. Both would count its evidence twice.
func (k *casting) chooseVersions(found []series) ([]series, error) {
	for i := 0; i < len(found); i++ {
		var versions []table.Column
		for _, x := range found[i:] {
			if slices.Equal(core(x.values), core(found[i].values)) && overlap(x.values, found[i].values) {
				versions = append(versions, x.values)
			}
		}
		_, declared := k.settings[seriesKey(found[min(i+1, len(found)-1)].name, ofSD)]
		if len(versions) < 2 || declared {
			continue
		}
		headers := columns.Headers(versions)
		e := versions[1].Fault(-1, "Keep one of them, or name each after its place or gear, as in cpue_north",
			"this and %.40q seem to be versions of one index", headers[0])
		prompt := fmt.Sprintf("Which column of %s is the index to fit?", k.s.title())
		answer, err := k.ask(k.s.id("version "+headers[0]), prompt, e, append(headers, eachSeries)...)
		if err != nil {
			return nil, err
		}
		if answer == eachSeries {
			break
		}
		found = slices.DeleteFunc(found, func(x series) bool {
			return x.values.Header != answer && slices.Contains(headers, x.values.Header)
		})
	}
	return found, nil
}

// overlap reports whether two columns both have values in three rows or more.
func overlap(a, b table.Column) bool {
	both := 0
	for row := range a.Len() {
		x, _ := a.Number(row)
		y, _ := b.Number(row)
		if x > 0 && y > 0 {
			both++
		}
	}
	return both >= 3
}
