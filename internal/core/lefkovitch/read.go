package lefkovitch

import (
	"slices"
	"strconv"
	"strings"

	"echino/internal/columns"
	"echino/internal/numparse"
	"echino/internal/table"
)

// File is a projection matrix that was read from a table.
type File struct {
	Labels  []string
	Values  [][]float64 // column = from
	Reading columns.Reading
}

// Read reads a projection matrix, with or without labels. If rowIsFrom, or the
// row labels are headed "from", the table is turned round, so that the result
// always has column = from.
func Read(t *table.Table, rowIsFrom bool) (File, error) {
	m, err := t.Matrix()
	if err != nil {
		return File{}, err
	}
	labels := m.ColumnLabels
	if labels == nil {
		labels = m.RowLabels
	}
	if (m.ColumnLabels == nil) != (m.RowLabels == nil) && couldBeRates(labels) {
		high, wide := len(m.Values), len(m.Values)+1
		if m.RowLabels == nil {
			high, wide = wide, high
		}
		return File{}, t.Fault(-1, "Give one row and one column for each class, and label both or neither",
			"the numbers fill %d rows and %d columns", high, wide)
	}
	for i := len(labels); i < len(m.Values); i++ {
		labels = append(labels, strconv.Itoa(i+1))
	}
	for i, row := range m.Values {
		if j := slices.IndexFunc(row, func(v float64) bool { return v < 0 }); j >= 0 {
			return File{}, t.Fault(m.Rows[i], "Enter a rate of zero or more", "column %q holds %g", labels[j], row[j])
		}
	}
	f, rates := File{labels, m.Values, columns.Reading{Table: "projection matrix"}}, "the rates from each class"
	corner := table.Key(m.Corner)
	if rowIsFrom || corner == "from" || corner == "fromto" {
		f.Values, rates = Transpose(m.Values), "the rates into each class"
	}
	all := t.Columns()
	first := len(all) - len(m.Values)
	f.Reading.Add("the names of the classes", all[:first]...)
	f.Reading.Add(rates, all[first:]...)
	f.Reading.Close(t)
	return f, nil
}

// couldBeRates is true of labels that are all numbers, unless they count 1, 2, 3.
func couldBeRates(labels []string) (could bool) {
	for i, label := range labels {
		v, err := numparse.Plain.Parse(strings.Replace(label, ",", ".", 1))
		if err != nil {
			return false
		}
		could = could || v != float64(i+1)
	}
	return could
}

// Transpose turns a square matrix round.
func Transpose(a [][]float64) [][]float64 {
	turned := make([][]float64, len(a))
	for _, row := range a {
		for j, v := range row {
			turned[j] = append(turned[j], v)
		}
	}
	return turned
}
