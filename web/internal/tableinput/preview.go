package tableinput

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"echino/internal/table"
	"echino/internal/ui"
	"echino/internal/words"
)

// A preview shows this many rows from the top, and then the last.
const (
	previewRows    = 4
	previewColumns = 16
)

// Preview shows the corner of a table as it was read, with the row numbers that
// a spreadsheet would give.
func Preview(t *table.Table) g.Node {
	cells := func(first string, row []string) []string {
		out := []string{first}
		for _, cell := range row[:min(len(row), previewColumns)] {
			out = append(out, words.Clip(cell))
		}
		if len(row) > previewColumns {
			out = append(out, "…")
		}
		return out
	}
	var rows [][]string
	for i, row := range t.Rows {
		switch {
		case i < previewRows || i >= len(t.Rows)-1 || len(t.Rows) == previewRows+2:
			rows = append(rows, cells(strconv.Itoa(t.Line(i)), row))
		case i == previewRows:
			rows = append(rows, cells("…", slices.Repeat([]string{"…"}, len(row))))
		}
	}
	return ui.Table("Read from "+words.Clip(t.Name), cells("Row", t.Header), rows)
}

// Size describes a table as "15 rows, 7 columns".
func Size(t *table.Table) string {
	return words.Count(len(t.Rows), "row") + ", " + words.Count(len(t.Header), "column")
}
