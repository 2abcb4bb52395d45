package sheets

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// indexKind returns the kind of index that a name speaks of, or "".
func indexKind(name string) stock.IndexKind {
	switch key := table.Key(name); {
	case mentions(name, "survey", "surveys") || strings.HasPrefix(key, "survey"):
		return stock.Survey
	case mentions(name, "cpue", "lpue") || strings.HasPrefix(key, "cpue") || strings.HasPrefix(key, "catchrate") || strings.HasPrefix(key, "catchperunit"):
		return stock.CPUE
	}
	return ""
}

var (
	errorWords = []string{"cv", "cvs", "se", "sd", "stderr", "sigma", "error"}
	// asideWords mark a column that is about an index, but is not one.
	asideWords = []string{"n", "effort", "date", "year", "month", "lower", "upper", "lo", "hi", "lcl", "ucl", "ci", "var", "variance", "sites", "stations", "tows", "samples", "note", "notes", "unit", "units"}
)

// series is an index in a table with one row a year.
type series struct {
	name          string
	kind          stock.IndexKind
	values, error table.Column
}

// seriesName is a heading without its unit, but with any other words in brackets.
func seriesName(c table.Column) string {
	name := c.Header
	if top, _, rate := strings.Cut(strings.ReplaceAll(c.Unit, " per ", "/"), "/"); rate || stockUnit(top) != "" || c.Unit == "%" {
		name = c.Name
	}
	if key := table.Key(name); key == "cpue" || key == "survey" {
		return key
	}
	return name
}

const (
	asCPUE   = "A CPUE series"
	asSurvey = "A survey index"
	asUnused = "Not used"
)

var limitRoles = []string{1: "The minimum size", 2: "The maximum size", 3: "The tolerance"}

// otherColumns finds the indices among columns. In the fishery table, whose
// limits are given, a column may also turn out to be one of those.
func (r *reader) otherColumns(s *source, columns []table.Column, limits *fisheryColumns) ([]series, error) {
	var found []series
	var errs, unused []table.Column
	for _, c := range columns {
		if mentions(c.Header, errorWords...) {
			errs = append(errs, c)
			continue
		}
		role, err := r.role(s, c, limits)
		switch {
		case err != nil:
			return nil, err
		case role == asUnused:
			unused = append(unused, c)
		case role == asCPUE:
			found = append(found, series{name: seriesName(c), kind: stock.CPUE, values: c})
		case role == asSurvey:
			found = append(found, series{name: seriesName(c), kind: stock.Survey, values: c})
		default:
			limits[slices.Index(limitRoles, role)] = c
		}
	}
	for i, a := range found {
		if slices.ContainsFunc(found[:i], func(b series) bool {
			return table.Key(a.name) == table.Key(b.name) || a.values.Name == b.values.Header && strings.Trim(a.values.Unit, "0123456789") == ""
		}) {
			return nil, a.values.Fault(-1, "Give each series its own name, such as cpue_north and cpue_south", "two columns have this name")
		}
	}
	for _, c := range errs {
		owner := table.Key(strings.Join(slices.DeleteFunc(words(c.Name), func(w string) bool { return w == "log" || slices.Contains(errorWords, w) }), ""))
		i := slices.IndexFunc(found, func(x series) bool { return table.Key(x.name) == owner })
		if i < 0 && owner == "" && len(found) == 1 {
			i = 0
		}
		switch {
		case i >= 0 && !found[i].error.Found():
			found[i].error = c
		case i < 0 && (indexKind(c.Header) != "" || owner == "") && len(found) > 0 && c.IsNumbers():
			return nil, c.Fault(-1, fmt.Sprintf("Name it after its series, as in %q", found[0].name+"_cv"), "cannot tell which index this column belongs to")
		default:
			unused = append(unused, c)
		}
	}
	r.ignore(s, unused)
	return found, nil
}

// role decides what a column is. It asks where the name is close to one that
// matters, and otherwise leaves out what it does not know.
func (r *reader) role(s *source, c table.Column, limits *fisheryColumns) (string, error) {
	kind, aside := indexKind(c.Header), mentions(c.Name, asideWords...)
	if kind == "" && s.kind == Indices && !c.Unnamed() && c.IsNumbers() && (len(s.table.Header) <= 3 || mentions(c.Name, "index", "value")) {
		kind = indexKind(s.Stem())
	}
	if (kind == "" || aside) && !c.IsNumbers() {
		return asUnused, nil
	}
	choices := []string{asCPUE, asSurvey}
	for i, role := range limitRoles {
		if limits != nil && i > 0 && !limits[i].Found() {
			choices = append(choices, role)
		}
	}
	choices = append(choices, asUnused)
	id, prompt := s.id("column "+c.Header), fmt.Sprintf("What is the column %q of %s?", c.Header, s.title())
	switch {
	case aside || c.Unnamed():
	case kind == stock.CPUE:
		return r.assume(id, prompt, asCPUE, choices...), nil
	case kind == stock.Survey:
		return r.assume(id, prompt, asSurvey, choices...), nil
	case s.kind == Indices, mentions(c.Name, "index", "abundance", "biomass", "density", "legal", "limit", "min", "max", "minimum", "maximum"),
		Nearest(table.Key(c.Name), []string{"cpue", "survey", "min_size", "max_size", "tolerance"}) != "":
		fix := `Put "cpue" or "survey" in its name, or delete it`
		if limits != nil {
			fix = `Put "cpue" or "survey" in its name, call it min_size, max_size or tolerance, or delete it`
		}
		return r.ask(id, prompt, c.Fault(-1, fix, "cannot tell what this column holds"), choices...)
	}
	return r.assume(id, prompt, asUnused, choices...), nil
}

// readSeries puts series in the stock, and returns their names.
func (r *reader) readSeries(s *source, rows map[int]int, all []series, merge bool) (names []string, err error) {
	for _, x := range all {
		index, err := r.points(s, rows, x)
		if err != nil {
			return nil, err
		}
		if len(index.Points) > 0 {
			names = append(names, x.name)
		}
		if err := r.place(s, index, rows, merge); err != nil {
			return nil, err
		}
	}
	return names, nil
}

func (r *reader) points(s *source, rows map[int]int, x series) (stock.Index, error) {
	index := stock.Index{Name: x.name, Kind: x.kind}
	r.seriesColumns[x.name] = x.values
	values, err := amounts(x.values, 1)
	if err != nil {
		return index, err
	}
	cvs, err := r.readCVs(s, x.error, values)
	if err != nil {
		return index, err
	}
	var zeros []int
	for _, year := range slices.Sorted(maps.Keys(rows)) {
		row := rows[year]
		switch {
		case values[row] == 0:
			zeros = append(zeros, year)
		case values[row] > 0:
			index.Points = append(index.Points, stock.IndexPoint{Year: year, Value: values[row], CV: cvs[row]})
			r.origins[fmt.Sprintf("fishery, %d, %s", year, x.name)] = s.table.Fault(row, "", "")
		}
	}
	if zeros != nil {
		r.note(s.kind, "the %.40s value of 0 in %s was left out, because an index is fitted on the log scale.", x.name, list(zeros))
	}
	return index, nil
}

// readCVs returns each row's CV, or 0.
func (r *reader) readCVs(s *source, c table.Column, values []float64) ([]float64, error) {
	if !c.Found() {
		return make([]float64, len(values)), nil
	}
	cvs, err := amounts(c, 1)
	if err != nil {
		return nil, err
	}
	const cv, logSD, se = "A CV", "The SD of the log", "A standard error, in the unit of the index"
	meaning := cv
	switch {
	case mentions(c.Header, "cv", "cvs") || !c.IsNumbers():
	case mentions(c.Header, "log"):
		meaning = logSD
	default:
		e := c.Fault(-1, `Give CVs and end its name with "cv", or give SDs of the log and end it with "log_sd"`, "cannot tell whether this error is relative or in the unit of the index")
		if meaning, err = r.ask(s.id("error "+c.Header), fmt.Sprintf("What does the column %q of %s hold?", c.Header, s.title()), e, cv, logSD, se); err != nil {
			return nil, err
		}
	}
	for row, x := range cvs {
		switch {
		case math.IsNaN(x) || !(values[row] > 0):
			x = 0
		case meaning == logSD:
			x = stats.LognormalCV(x)
		case meaning == se:
			x /= values[row]
		}
		if cvs[row] = x; x > 3 && r.unitCheck {
			return nil, c.Fault(row, `Write 20% as 0.2, or put "(%)" after the column's name. If it is right, add the setting unit_checks with the value "no"`, "a CV of %.4g is %.4g%%", x, 100*x)
		}
	}
	return cvs, nil
}

// place adds an index to the stock, or lays it over the base's of that name.
func (r *reader) place(s *source, index stock.Index, rows map[int]int, merge bool) error {
	same := func(x stock.Index) bool {
		return x.Name == index.Name || x.Kind == index.Kind && slices.Equal(words(x.Name), words(index.Name)) && s.kind == Fishery
	}
	if other := r.seriesFrom[index.Name]; other != nil && len(index.Points) > 0 {
		return s.table.Fault(-1, "Keep one of them, or give each its own name", "the series %.40q is also in %s", index.Name, other.Name)
	} else if other != nil {
		return nil
	}
	if r.base != nil {
		if i := slices.IndexFunc(r.base.Indices, same); i >= 0 {
			old := r.base.Indices[i]
			index.Name, index.SD = old.Name, cmp.Or(index.SD, old.SD)
			index.Numbers, index.Catchability = cmp.Or(index.Numbers, old.Numbers), old.Catchability
			for _, p := range old.Points {
				if _, replaced := rows[p.Year]; merge && !replaced {
					index.Points = append(index.Points, p)
				}
			}
			slices.SortFunc(index.Points, func(a, b stock.IndexPoint) int { return a.Year - b.Year })
		}
	}
	all := &r.Stock.Indices
	switch i := slices.IndexFunc(*all, func(x stock.Index) bool { return x.Name == index.Name }); {
	case len(index.Points) == 0:
		if i >= 0 {
			*all = slices.Delete(*all, i, i+1)
		}
		return nil
	case i >= 0:
		(*all)[i] = index
	case len(*all) == stock.MaxIndices:
		return s.table.Fault(-1, fmt.Sprintf("Use at most %d", stock.MaxIndices), "there are too many indices")
	default:
		*all = append(*all, index)
	}
	r.seriesFrom[index.Name] = s
	return nil
}
