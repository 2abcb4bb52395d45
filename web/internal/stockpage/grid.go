package stockpage

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// A grid draws at most this many cells, so that a keystroke costs the same in a
// table of any size.
const (
	windowRows    = 20
	windowColumns = 24
)

// line is a row or a column of a grid.
type line struct {
	key   string // in the ids of its cells
	name  string // in the place of an error
	label string // in its heading
}

func plainLine(text string) line { return line{text, text, text} }

// grid is one of a stock's tables, laid out for editing as in a spreadsheet.
type grid struct {
	name, caption string // name is that of the stock table
	corner        string // heads the row labels
	rows, columns []line
	at            func(row, column int) cell
	startAtEnd    bool // show the last rows first
	diagonal      bool // the columns move with the rows
	extraHead     string
	extra         func(row int) g.Node // a last column, which is not edited
	// grow adds a row and returns the longer grid. It is nil if rows cannot be added.
	grow func(*stock.Stock, workspace.Drafts) grid
	// addYears adds the rows of some years, and startOf gives the column at which a number of
	// values after a year begin. They are nil unless the rows are years.
	addYears func(*stock.Stock, workspace.Drafts, []int) (grid, error)
	startOf  func(values int) (int, error)
	// These are set for a general stock's table, whose cells may be words.
	paste  func(row, column int, text string)
	widths []int // of the columns, in characters
}

// window is the first row and column on show.
type window struct{ row, column int }

func (t grid) cell(row, column int) cell {
	c, r, k := t.at(row, column), t.rows[row], t.columns[column]
	c.id, c.place = t.name+"-"+r.key+"-"+k.key, t.name+", "+r.name+", "+k.name
	return c
}

func (p *Page) window(t grid) window {
	w, moved := p.windows[t.name]
	if !moved && t.startAtEnd {
		w.row = len(t.rows)
	}
	return window{max(0, min(w.row, len(t.rows)-windowRows)), max(0, min(w.column, len(t.columns)-windowColumns))}
}

// focusCell moves the caret to a cell, and the window as far as that needs.
func (p *Page) focusCell(t grid, row, column int) {
	if row < 0 || row >= len(t.rows) || column >= len(t.columns) {
		return
	}
	w := p.window(t)
	p.windows[t.name] = window{min(row, max(w.row, row+1-windowRows)), min(column, max(w.column, column+1-windowColumns))}
	p.host.Focus(t.cell(row, column).id)
}

func (p *Page) gridView(t grid) g.Node {
	w := p.window(t)
	lastRow, lastColumn := min(w.row+windowRows, len(t.rows)), min(w.column+windowColumns, len(t.columns))
	head := []string{t.corner}
	for _, column := range t.columns[w.column:lastColumn] {
		head = append(head, column.label)
	}
	if t.extra != nil {
		head = append(head, t.extraHead)
	}
	var rows g.Group
	for r := w.row; r < lastRow; r++ {
		cells := g.Group{h.ID(t.name + "-row-" + t.rows[r].key), h.Th(h.Scope("row"), g.Text(t.rows[r].label))}
		for c := w.column; c < lastColumn; c++ {
			cells = append(cells, h.Td(p.gridInput(&t, r, c)))
		}
		if t.extra != nil {
			cells = append(cells, h.Td(h.Class("sheet-extra"), t.extra(r)))
		}
		rows = append(rows, h.Tr(cells))
	}
	var pagers g.Node
	if len(t.rows) > windowRows || len(t.columns) > windowColumns {
		moveRows := func(i int) {
			if t.diagonal {
				w.column = i
			}
			p.windows[t.name] = window{i, w.column}
		}
		pagers = ui.Row(
			pager(t.name+"-rows", "Rows", t.rows, w.row, windowRows, moveRows),
			pager(t.name+"-columns", "Columns", t.columns, w.column, windowColumns, func(i int) { p.windows[t.name] = window{w.row, i} }))
	}
	return h.Div(h.Class("sheet"), h.ID("sheet-"+t.name), pagers, ui.TableOf(t.caption, head, rows), p.pasteResult(t.name))
}

func (p *Page) gridInput(t *grid, row, column int) g.Node {
	c := t.cell(row, column)
	text, problem := p.shown(c)
	return h.Input(h.ID(c.id), ui.TestID(c.id), h.Value(text), h.AutoComplete("off"),
		g.If(t.paste == nil, g.Attr("inputmode", "decimal")),
		g.Iff(t.paste != nil, func() g.Node {
			return g.Group{g.Attr("autocapitalize", "off"), g.Attr("size", strconv.Itoa(t.widths[column]))}
		}),
		h.Aria("label", t.rows[row].label+", "+t.columns[column].label),
		g.If(c.ghost != "", h.Placeholder(c.ghost)),
		g.If(problem != "", g.Group{h.Aria("invalid", "true"), h.Title(problem)}),
		ui.OnInput(func(text string) { p.typeInto(c, text) }),
		ui.OnPaste(func(text string) { p.paste(*t, row, column, text) }),
		ui.OnKey(func(key string) {
			if key == "ArrowUp" || key == "Shift+Enter" {
				p.focusCell(*t, row-1, column)
			} else {
				p.focusCell(*t, row+1, column)
			}
		}, "Enter", "Shift+Enter", "ArrowUp", "ArrowDown"))
}

// pager moves a window of some size along lines, if they do not all fit in it.
func pager(id, what string, lines []line, first, size int, move func(first int)) g.Node {
	if len(lines) <= size {
		return nil
	}
	button := func(sign, way string, to int, off bool) g.Node {
		return ui.Button(sign, func() { move(max(0, to)) }, ui.Disabled(off), ui.TestID(id+"-"+way), h.Aria("label", what+": "+way))
	}
	end := len(lines) - size
	return h.Div(h.Class("pager"), h.Role("group"), h.Aria("label", what),
		button("«", "first", 0, first == 0), button("‹", "previous", first-size, first == 0),
		h.Span(g.Textf("%s %d–%d of %d", what, first+1, first+size, len(lines))),
		button("›", "next", first+size, first == end), button("»", "last", end, first == end))
}
