package sheets

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/table"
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
	if err := refuseCodes(x.values, "value of this index"); err != nil && r.unitCheck {
		return index, err
	}
	if slices.Contains(s.whole.Header, x.values.Header) {
		s.reading.Add(map[stock.IndexKind]string{stock.CPUE: "CPUE", stock.Survey: "a survey index"}[x.kind], x.values)
	}
	if slices.Contains(s.whole.Header, x.error.Header) && !s.reading.Uses(x.error) {
		s.reading.Add("its error", x.error)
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
	if columns.Measures(c) == columns.Share {
		c.Unit = "%"
	}
	cvs, err := amounts(c, 1)
	if err != nil {
		return nil, err
	}
	const cv, logSD, se = "A CV", "The SD of the log", "A standard error, in the unit of the index"
	meaning := cv
	switch {
	case columns.Mentions(c.Header, "cv", "cvs") || !c.IsNumbers():
	case columns.Mentions(c.Header, "log"):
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
		return x.Name == index.Name || x.Kind == index.Kind && slices.Equal(columns.Words(x.Name), columns.Words(index.Name)) && s.kind == Fishery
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
