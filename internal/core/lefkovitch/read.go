package lefkovitch

import (
	"slices"
	"strconv"
	"strings"

	"echino/internal/numparse"
	"echino/internal/table"
)

// Read reads a projection matrix, with or without labels. If rowIsFrom, or the
// row labels are headed "from", the table is turned round, so that the result
// always has column = from.
func Read(t *table.Table, rowIsFrom bool) (labels []string, a [][]float64, err error) {
	m, err := t.Matrix()
	if err != nil {
		return nil, nil, err
	}
	if labels = m.ColumnLabels; labels == nil {
		labels = m.RowLabels
	}
	if (m.ColumnLabels == nil) != (m.RowLabels == nil) && couldBeRates(labels) {
		rows, columns := len(m.Values), len(m.Values)+1
		if m.RowLabels == nil {
			rows, columns = columns, rows
		}
		return nil, nil, t.Fault(-1, "Give one row and one column for each class, and label both or neither", "the numbers fill %d rows and %d columns", rows, columns)
	}
	for i := len(labels); i < len(m.Values); i++ {
		labels = append(labels, strconv.Itoa(i+1))
	}
	for i, row := range m.Values {
		if j := slices.IndexFunc(row, func(v float64) bool { return v < 0 }); j >= 0 {
			return nil, nil, t.Fault(m.Rows[i], "Enter a rate of zero or more", "column %q holds %g", labels[j], row[j])
		}
	}
	if corner := table.Key(m.Corner); rowIsFrom || corner == "from" || corner == "fromto" {
		return labels, Transpose(m.Values), nil
	}
	return labels, m.Values, nil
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
