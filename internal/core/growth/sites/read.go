package sites

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// Fields lists the columns that Read looks for. Each error may be given as a
// CV or as a standard error.
var Fields = []table.Field{
	{Key: "linf", Label: "L∞", Names: []string{"l infinity", "loo", "asymptotic size", "asymptotic length", "l"}},
	{Key: "k", Label: "K", Names: []string{"growth rate", "brody k"}},
	{Key: "cv_linf", Label: "the CV of L∞", Names: []string{"linf cv", "cv l", "l cv", "cv loo"}},
	{Key: "cv_k", Label: "the CV of K", Names: []string{"k cv"}},
	{Key: "se_linf", Label: "the standard error of L∞", Names: []string{"linf se", "se l", "l se", "se loo"}},
	{Key: "se_k", Label: "the standard error of K", Names: []string{"k se"}},
}

// Option is the command-line flag that names a field's column.
func Option(key string) string { return "site-" + strings.ReplaceAll(key, "_", "-") }

// source is a table of sites, with the columns chosen in it and those used so far.
type source struct {
	*table.Table
	chosen  map[string]string
	reading columns.Reading
}

// find returns a field's column, which may be absent.
func (s *source) find(f table.Field) (table.Column, error) {
	quantities := []columns.Quantity{columns.Length}
	switch {
	case strings.HasPrefix(f.Key, "cv"):
		quantities = []columns.Quantity{columns.Share}
	case strings.HasSuffix(f.Key, "k"):
		quantities = []columns.Quantity{columns.Rate, columns.Time}
	}
	c, err := columns.FindNumbers(s.Table, withFix(f), s.chosen[f.Key], quantities...)
	// Growth in millimetres a year is not K.
	if columns.Mentions(c.Unit, "mm", "cm") && f.Key == "k" && s.chosen[f.Key] == "" {
		return table.Column{}, err
	}
	return c, err
}

func withFix(f table.Field) table.Field {
	f.Fix = "Choose the column (on the command line, with --" + Option(f.Key) + ")"
	return f
}

// numbers reads a column that a field must have.
func (s *source) numbers(f table.Field, c table.Column) ([]float64, error) {
	if !c.Found() {
		return nil, s.Ask(withFix(f), "cannot tell which column holds %s", f.Label)
	}
	s.reading.Add(f.Label, c)
	values, err := positive(c)
	if err != nil {
		return nil, err
	}
	return values, cmp.Or(columns.Yearly(c), columns.Impossible(c, values, "value", false))
}

// Guess returns the header that Read would take for each field.
func Guess(t *table.Table) map[string]string {
	headers := map[string]string{}
	for _, f := range Fields {
		c, _ := (&source{Table: t}).find(f) // Read reports any error
		headers[f.Key] = c.Header
	}
	return headers
}

// Read reads one site from each row. Chosen may name columns by their keys. A
// site's name is the text in its row, such as an area and a habitat.
func Read(t *table.Table, chosen map[string]string) ([]Site, columns.Reading, error) {
	s := &source{t, chosen, columns.Reading{Table: "sites"}}
	naming := columns.Keep(t.Columns(), func(c table.Column) bool { return !c.IsNumbers() || table.Key(c.Name) == "site" })
	s.reading.Add("the site's name", naming...)
	linf, linfCV, err := s.parameter(Fields[0], Fields[2], Fields[4])
	if err != nil {
		return nil, s.reading, err
	}
	k, kCV, err := s.parameter(Fields[1], Fields[3], Fields[5])
	if err != nil {
		return nil, s.reading, err
	}
	sites, seen := make([]Site, len(t.Rows)), map[string]bool{}
	for row := range sites {
		var words []string
		for _, c := range naming {
			words = append(words, strings.Fields(c.Text(row))...)
		}
		name := strings.Join(words, " ")
		if name == "" || seen[name] {
			name = strings.TrimSpace(fmt.Sprintf("%s row %d", name, t.Line(row)))
		}
		sites[row], seen[name] = Site{name, linf[row], k[row], linfCV[row], kCV[row]}, true
	}
	s.reading.Close(t)
	return sites, s.reading, nil
}

// parameter reads a parameter and its CV.
func (s *source) parameter(value, cv, se table.Field) (values, cvs []float64, err error) {
	column, err := s.find(value)
	if err == nil {
		values, err = s.numbers(value, column)
	}
	if err != nil {
		return nil, nil, err
	}
	cvColumn, cvErr := s.find(cv)
	seColumn, seErr := s.find(se)
	given := func(f table.Field) bool { return s.chosen[f.Key] != "" && !columns.Declined(s.Table, s.chosen[f.Key]) }
	if !given(cv) && (given(se) || !cvColumn.Found() && seColumn.Found()) {
		if seErr != nil {
			return nil, nil, seErr
		}
		cvs, err = s.numbers(se, seColumn)
		for row := range cvs {
			cvs[row] = cvs[row] * columns.Rescale(seColumn.Unit, column.Unit) / values[row]
		}
		return values, cvs, err
	}
	if cvErr != nil {
		return nil, nil, cvErr
	}
	cvs, err = s.numbers(cv, cvColumn)
	for row := range cvs {
		switch {
		case columns.Measures(cvColumn) == columns.Share && !strings.HasSuffix(cvColumn.Text(row), "%"):
			cvs[row] /= 100
		case cvs[row] > 5 && err == nil:
			err = cvColumn.Fault(row, `Give it as a share, such as 0.15, or end the header with "(%)"`,
				"a CV of %g is not believable", cvs[row])
		}
	}
	return values, cvs, err
}

func positive(c table.Column) ([]float64, error) {
	values, err := c.Required()
	if row := slices.IndexFunc(values, func(v float64) bool { return v <= 0 || v > 1e6 }); err == nil && row >= 0 {
		return nil, c.Fault(row, "Enter a number above zero, and below a million", "it is %g", values[row])
	}
	return values, err
}
