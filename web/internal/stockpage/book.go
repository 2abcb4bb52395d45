package stockpage

import (
	"maps"
	"slices"

	"echino/internal/core/format/generalsheets"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

// book is a general stock's tables, as the user has typed them.
//
// The tables depend on each other, so that a new fleet, say, is only whole once it has
// its parameters. They are therefore read together after each change. While they hold
// mistakes the stock stays as it last was, and each changed table is kept as a draft.
type book struct {
	// The state of the workspace that these tables go with.
	stock  *stock.Stock
	drafts workspace.Drafts

	sheets   []generalsheets.Sheet
	mistakes []generalsheets.Mistake
	// used holds the columns that have had anything in them, so that none vanishes as it is cleared.
	used map[[2]string]bool
	// written is the text of each of the stock's own tables, once it has been needed.
	written []string
}

func draftID(table string) string { return "table-" + table }

// sheetsOf returns a stock's tables, with any drafts in their places.
func sheetsOf(s *stock.Stock, drafts workspace.Drafts) []generalsheets.Sheet {
	sheets := generalsheets.Sheets(s)
	for i, sheet := range sheets {
		if d, ok := drafts[draftID(sheet.Name)]; ok {
			sheets[i] = sheet.WithText(d.Text)
		}
	}
	return sheets
}

// openBook returns the current tables. They are written afresh only if something
// else, such as Undo, has changed the stock, so rows stay put while they are typed in.
func (p *Page) openBook() *book {
	b, s, drafts := &p.book, p.ws.Stock(), p.ws.Drafts()
	if b.stock != s || !maps.Equal(b.drafts, drafts) {
		*b = book{stock: s, drafts: drafts, sheets: sheetsOf(s, drafts), used: map[[2]string]bool{}}
		if len(drafts) > 0 {
			_, b.mistakes = generalsheets.FromSheets(b.sheets)
		}
	}
	return b
}

// sheet returns the table with a name, or nil.
func (b *book) sheet(name string) *generalsheets.Sheet {
	i := slices.IndexFunc(b.sheets, func(s generalsheets.Sheet) bool { return s.Name == name })
	if i >= 0 {
		return &b.sheets[i]
	}
	return nil
}

// changeSheet makes one change to a table, which can be undone. A run of changes with
// the same cell id is undone as one.
func (p *Page) changeSheet(name, label, cell string, change func(*generalsheets.Sheet)) {
	change(p.openBook().sheet(name))
	p.readBook(label, cell)
}

// readBook puts the tables into the stock or, failing that, into the drafts.
func (p *Page) readBook(label, cell string) {
	b := &p.book
	var read *stock.Stock
	read, b.mistakes = generalsheets.FromSheets(b.sheets)
	p.ws.EditCells(label, cell, func(s *stock.Stock, drafts workspace.Drafts) {
		clear(drafts)
		if b.mistakes == nil {
			*s, b.written = *read, nil
			return
		}
		*s = *b.stock.Clone()
		b.keep(drafts)
	})
	b.stock, b.drafts = p.ws.Stock(), p.ws.Drafts()
}

// keep makes a draft of each table that is not as the stock would write it.
func (b *book) keep(drafts workspace.Drafts) {
	if b.written == nil {
		for _, sheet := range generalsheets.Sheets(b.stock) {
			b.written = append(b.written, sheet.Text())
		}
	}
	e := b.mistakes[0].Fault
	place := e.File
	if e.Place != "" {
		place += ", " + e.Place
	}
	for i, sheet := range b.sheets {
		text := sheet.Text()
		if text != b.written[i] {
			drafts[draftID(sheet.Name)] = project.Draft{Text: text, Place: place, Cause: e.Cause, Fix: e.Fix}
		}
	}
}

// updateTables takes in some imported tables. Unfinished changes to the others stay.
func (p *Page) updateTables(r *reading) {
	drafts := maps.Clone(p.ws.Drafts())
	for _, t := range r.Tables {
		delete(drafts, draftID(string(t.Kind)))
	}
	p.book = book{stock: r.Stock, sheets: sheetsOf(r.Stock, drafts), used: map[[2]string]bool{}}
	p.readBook("the import", "")
}

// problem says what is wrong with a cell, if anything.
func (b *book) problem(table string, row int, column string) string {
	for _, m := range b.mistakes {
		if m.Table == table && m.Row == row && (m.Column == column || m.Column == "") {
			return words.Capital(m.Fault.Cause) + ". " + m.Fault.Fix + "."
		}
	}
	return ""
}
