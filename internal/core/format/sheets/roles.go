package sheets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/table"
)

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
		return k.kinds[c.Header] == "" && !c.Unnamed() && c.IsNumbers() && !isAside(c) && !isStatistic(c) &&
			!slices.Contains(slices.Concat(allGroups, columns.SampleWords), table.Key(c.Name)) && (len(free) == 1 || !isConstant(c))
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
	case kind != "" && declared && table.Key(c.Name) != string(kind):
		q.Answer = roleOfKind[kind]
	case isAside(c) && (kind != "" || k.s.kind == Indices && namesPlace(c)) && !beside &&
		(namesPlace(c) || !k.hasBare(kind) && columns.Says(c, "n")):
		doubt(ownName, "cannot tell whether this is an index, or only says something about one")
	case isAside(c) || c.Unnamed() || (kind == "" || index.Found()) && k.s.kind == Indices && isConstant(c):
	case beside && (isStatistic(c) || columns.Says(c, modelWords...)) && (kind != "" || k.s.kind == Indices):
	case kind != "" && isStatistic(c) && isBare(c):
		doubt(ownName, "cannot tell whether this is an index, or is only worked out from one")
	case kind != "" && k.follows(c, index):
		doubt(ownName, "this follows %.40q so closely that it may be one of its limits, and not another index", index.Header)
	case kind == stock.Survey && columns.Running(c) && c.Text(0) == "1":
		doubt("Delete it, or give it another name", "this seems to number the surveys, and not to be an index")
	case kind != "":
		q.Answer = roleOfKind[kind]
	case k.s.kind == Indices && slices.Contains(slices.Concat(allGroups, columns.SampleWords), table.Key(c.Name)):
	case k.s.kind == Indices, len(k.kinds) == 0 && isCatchRate(c):
		doubt(`Put "cpue" or "survey" in its name, or delete it`, "cannot tell what this column holds")
	case columns.Mentions(c.Name, "index", "abundance", "biomass", "density", "legal", "limit", "min", "max", "minimum", "maximum"),
		Nearest(table.Key(c.Name), []string{"cpue", "survey", "min_size", "max_size", "tolerance"}) != "":
		doubt(`Put "cpue" or "survey" in its name, call it min_size, max_size or tolerance, or delete it`,
			"cannot tell what this column holds")
	}
	return k.put(q)
}

// hasBare reports whether some column is plainly the index of a kind, with no place in its name.
func (k *casting) hasBare(kind stock.IndexKind) bool {
	return slices.ContainsFunc(k.s.table.Columns(), func(c table.Column) bool {
		return k.kinds[c.Header] == kind && !isAside(c) && isBare(c)
	})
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
		if k.limits != nil && !k.limits[i].Found() && k.kinds[c.Header] == "" {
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
		if slices.Equal(own, theirs) || isBare(c) && isStatistic(c) {
			return other, true
		}
		if len(own) > len(theirs) && !slices.ContainsFunc(theirs, func(w string) bool { return !slices.Contains(own, w) }) {
			index = other
		}
	}
	return index, false
}

// follows reports whether a column is a multiple of an index, or one of a pair that bracket it,
// although its name adds no place or gear to that index's.
func (k *casting) follows(c, index table.Column) bool {
	if !index.Found() {
		return false
	}
	added := slices.DeleteFunc(core(c), func(w string) bool { return slices.Contains(core(index), w) })
	if len(added) == 0 || slices.ContainsFunc(added, func(w string) bool { return columns.Mentions(w, placeWords...) }) {
		return false
	}
	side, scatter := sideOf(c, index)
	opposite := func(other table.Column) bool {
		theirs, _ := sideOf(other, index)
		return theirs == -side && k.kinds[other.Header] == k.kinds[c.Header]
	}
	return side != 0 && (scatter < 0.01 || slices.ContainsFunc(k.s.table.Columns(), opposite))
}

// sideOf is 1 if a column lies above an index in every year, and rises and falls with it; −1 if
// it does so below; and otherwise 0. Scatter is the SD of the log of their ratio.
func sideOf(c, index table.Column) (side int, scatter float64) {
	var logs, ratios []float64
	for row := range c.Len() {
		x, _ := index.Number(row)
		y, _ := c.Number(row)
		if x > 0 && y > 0 {
			logs, ratios = append(logs, math.Log(x)), append(ratios, math.Log(y/x))
		}
	}
	switch {
	case len(logs) < 4 || stats.SD(ratios) >= stats.SD(logs)/2:
		return 0, 0
	case slices.Min(ratios) > 0:
		return 1, stats.SD(ratios)
	case slices.Max(ratios) < 0:
		return -1, stats.SD(ratios)
	}
	return 0, 0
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
