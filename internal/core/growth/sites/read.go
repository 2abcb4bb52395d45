package sites

import (
	"fmt"
	"slices"
	"strings"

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

// Guess returns the header that Read would take for each field.
func Guess(t *table.Table) map[string]string {
	headers := map[string]string{}
	for _, f := range Fields {
		if c, err := t.Column(f, ""); err == nil {
			headers[f.Key] = c.Header
		}
	}
	return headers
}

// Read reads one site from each row. Chosen may name columns by their keys. A
// site's name is the text in its row, such as an area and a habitat.
func Read(t *table.Table, chosen map[string]string) ([]Site, error) {
	linf, linfCV, err := parameter(t, chosen, Fields[0], Fields[2], Fields[4])
	if err != nil {
		return nil, err
	}
	k, kCV, err := parameter(t, chosen, Fields[1], Fields[3], Fields[5])
	if err != nil {
		return nil, err
	}
	naming := slices.DeleteFunc(t.Columns(), func(c table.Column) bool { return c.IsNumbers() && table.Key(c.Name) != "site" })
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
	return sites, nil
}

// parameter reads a parameter and its CV.
func parameter(t *table.Table, chosen map[string]string, value, cv, se table.Field) (values, cvs []float64, err error) {
	column, err := t.Column(value, chosen[value.Key])
	if err != nil {
		return nil, nil, err
	}
	if values, err = positive(column); err != nil {
		return nil, nil, err
	}
	column, err = t.Column(cv, chosen[cv.Key])
	seColumn, seErr := t.Column(se, chosen[se.Key])
	useSE := seErr == nil && chosen[cv.Key] == "" && (err != nil || chosen[se.Key] != "")
	if useSE {
		column = seColumn
	} else if err != nil {
		return nil, nil, err
	}
	if cvs, err = positive(column); err != nil {
		return nil, nil, err
	}
	for row := range cvs {
		switch {
		case useSE:
			cvs[row] /= values[row]
		case strings.Contains(column.Header, "%"):
			cvs[row] /= 100
		case cvs[row] > 5:
			return nil, nil, column.Fault(row, `Give it as a share, such as 0.15, or end the header with "(%)"`, "a CV of %g is not believable", cvs[row])
		}
	}
	return values, cvs, nil
}

func positive(c table.Column) ([]float64, error) {
	values, err := c.Required()
	if row := slices.IndexFunc(values, func(v float64) bool { return v <= 0 || v > 1e6 }); err == nil && row >= 0 {
		return nil, c.Fault(row, "Enter a number above zero, and below a million", "it is %g", values[row])
	}
	return values, err
}
