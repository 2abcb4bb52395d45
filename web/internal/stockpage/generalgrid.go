package stockpage

import (
	"fmt"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/generalsheets"
	"echino/internal/core/general"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/internal/words"
)

// The narrowest and the widest column, in characters.
const narrowest, widest = 4, 34

// rowLabel is the number that a spreadsheet, and so an error, gives a row.
func rowLabel(row int) string { return strconv.Itoa(row + 2) }

func (p *Page) sheetCell(sheet *generalsheets.Sheet, row, column int, id, place string) cell {
	return cell{
		id: id, text: sheet.Rows[row][column], problem: p.book.problem(sheet.Name, row, sheet.Header[column]),
		take: func(text string) {
			p.changeSheet(sheet.Name, "the change to "+place, id, func(s *generalsheets.Sheet) {
				if row < len(s.Rows) { // an event may have been on its way as the row went
					s.Rows[row][column] = text
				}
			})
		},
	}
}

// shownColumns lists those that hold anything or lack something, or else all.
func (p *Page) shownColumns(sheet *generalsheets.Sheet) (shown []int) {
	b := p.openBook()
	for j, heading := range sheet.Header {
		key := [2]string{sheet.Name, heading}
		wrong := slices.ContainsFunc(b.mistakes, func(m generalsheets.Mistake) bool {
			return m.Table == sheet.Name && m.Column == heading
		})
		b.used[key] = b.used[key] || wrong || len(sheet.Rows) == 0 || sheet.InUse(j)
		if b.used[key] || p.allColumns {
			shown = append(shown, j)
		}
	}
	return shown
}

func (p *Page) sheetGrid(sheet *generalsheets.Sheet) grid {
	shown := p.shownColumns(sheet)
	t := grid{name: sheet.Name, caption: words.Capital(sheet.Name), corner: "Row", extraHead: "Rows"}
	for row := range sheet.Rows {
		t.rows = append(t.rows, plainLine(rowLabel(row)))
	}
	for _, j := range shown {
		width := narrowest
		for _, cells := range sheet.Rows {
			width = max(width, len(cells[j]))
		}
		t.columns, t.widths = append(t.columns, plainLine(sheet.Header[j])), append(t.widths, min(width, widest))
	}
	t.at = func(row, column int) cell {
		heading := sheet.Header[shown[column]]
		return p.sheetCell(sheet, row, shown[column], sheet.Name+"-"+rowLabel(row)+"-"+heading,
			sheet.Name+", row "+rowLabel(row)+", "+heading)
	}
	t.paste = func(row, column int, text string) { p.pasteIntoSheet(sheet, row, shown[column:], text) }
	t.extra = func(row int) g.Node {
		label := rowLabel(row)
		remove := func() {
			p.changeSheet(sheet.Name, "removing a row", "", func(s *generalsheets.Sheet) {
				s.Rows = slices.Delete(s.Rows, min(row, len(s.Rows)), min(row+1, len(s.Rows)))
			})
		}
		return h.Div(h.Class("sheet-buttons"),
			ui.Button("+", func() { p.addRow(sheet.Name, row+1, true) }, ui.Quiet,
				ui.TestID(sheet.Name+"-add-"+label), h.Aria("label", "Add a row below row "+label)),
			ui.Button("×", remove, ui.Quiet, ui.TestID(sheet.Name+"-remove-"+label), h.Aria("label", "Remove row "+label)))
	}
	return t
}

// addRow puts in a row at a place. In a series, it may be the year after the row above.
func (p *Page) addRow(name string, at int, nextYear bool) {
	p.changeSheet(name, "adding a row", "", func(s *generalsheets.Sheet) {
		at = min(at, len(s.Rows))
		row := make([]string, len(s.Header))
		if nextYear && at > 0 {
			row = followingRow(s, s.Rows[at-1])
		}
		s.Rows = slices.Insert(s.Rows, at, row)
	})
	p.focusCell(p.sheetGrid(p.openBook().sheet(name)), at, 0)
}

// followingRow is an observation's row for the next year, with what was measured left
// to fill in. In any other table it is blank.
func followingRow(sheet *generalsheets.Sheet, above []string) []string {
	row := make([]string, len(above))
	if !slices.Contains([]string{generalsheets.Catches, generalsheets.Indices, generalsheets.Sizes}, sheet.Name) {
		return row
	}
	for j, c := range sheet.Columns {
		year, isYear := table.Year(above[j])
		switch {
		case c.Key == "year" && isYear:
			row[j] = strconv.Itoa(year + 1)
		case !slices.Contains([]string{"catch", "effort", "index", "effective_n"}, c.Key):
			row[j] = above[j]
		}
	}
	return row
}

// pasteIntoSheet fills some columns from a row down, adding rows as needed. Cells with
// their headings are an import.
func (p *Page) pasteIntoSheet(sheet *generalsheets.Sheet, row int, columns []int, text string) {
	block := splitCells(text)
	if sheet.IsHeader(block[0]) {
		p.takeCells(text)
		return
	}
	var err error
	width := len(slices.MaxFunc(block, func(a, b []string) int { return len(a) - len(b) }))
	switch {
	case width > len(columns):
		err = fault.New("", "Paste further left, or copy the headings too",
			"the copied cells have %d columns, and there is room for %d", width, len(columns))
	case row+len(block) > general.MaxRows:
		err = fault.New("", "Copy fewer rows", "a table may have at most %d rows", general.MaxRows)
	default:
		p.changeSheet(sheet.Name, "the pasted cells", "", func(s *generalsheets.Sheet) {
			for len(s.Rows) < row+len(block) {
				s.Rows = append(s.Rows, make([]string, len(s.Header)))
			}
			for i, texts := range block {
				for j, text := range texts {
					s.Rows[row+i][columns[j]] = text
				}
			}
		})
	}
	note := fmt.Sprintf("Pasted %s of %s.", words.Count(len(block), "row"), words.Count(width, "cell"))
	p.pasted = pasted{sheet.Name, p.ws.Stock(), note, err}
}

// sheetView is one table, with the means to edit it and what its columns mean.
func (p *Page) sheetView(sheet *generalsheets.Sheet) g.Node {
	var meanings [][]string
	for _, c := range sheet.Columns {
		meanings = append(meanings, []string{c.Key, c.Help()})
	}
	var kinds [][]string
	for _, kind := range general.Kinds() {
		kinds = append(kinds, []string{string(kind), kind.Label()})
	}
	rows := h.P(g.Text("This table has no rows."))
	if len(sheet.Rows) > 0 {
		rows = p.gridView(p.sheetGrid(sheet))
	}
	return g.Group{
		ui.Hint(sheet.About + " Type over any cell, or paste a block from a spreadsheet. " +
			"To replace the table, drop a file or paste it with its headings."),
		rows,
		ui.Row(
			ui.Button("Add a row", func() { p.addRow(sheet.Name, len(sheet.Rows), false) }, ui.TestID("add-row")),
			ui.Checkbox(ui.Field{ID: "all-columns", Label: "Show the empty columns too"}, p.allColumns,
				ui.Set(&p.allColumns))),
		p.mistakesView(),
		ui.Details("What the columns mean",
			h.Div(h.Class("stock-meanings"), ui.Table("Columns", []string{"Column", "Holds"}, meanings),
				g.If(sheet.Name == generalsheets.Parameters, ui.Table("Parameters", []string{"Parameter", "Is"}, kinds)))),
	}
}
