package stockpage

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

// pasted is how the last paste into a grid went. It is shown until the next edit.
type pasted struct {
	grid  string
	stock *stock.Stock
	note  string
	err   error
}

// paste fills a grid with a block of cells from a spreadsheet, starting at a
// cell. It takes all of them or none.
func (p *Page) paste(t grid, row, column int, text string) {
	if t.paste != nil {
		t.paste(row, column, text)
		return
	}
	block := splitCells(text)
	if slices.ContainsFunc(block[0], isHeading) {
		p.takeCells(text)
		return
	}
	s, drafts := p.ws.Stock().Clone(), workspace.Drafts{}
	maps.Copy(drafts, p.ws.Drafts())
	var note string
	var err error
	years := sideYears(s, block)
	if t.takesByYear(years, row, column, len(block[0])-1) {
		note, err = t.fillYears(s, drafts, years, block)
		delete(p.windows, t.name) // so that the last rows show
	} else {
		note, err = t.fill(s, drafts, row, column, block)
	}
	if err == nil {
		p.edit("the pasted cells", func(to *stock.Stock, d workspace.Drafts) {
			*to = *s
			clear(d)
			maps.Copy(d, drafts)
		})
	}
	p.pasted = pasted{t.name, p.ws.Stock(), note, err}
}

func splitCells(text string) [][]string {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	var block [][]string
	for row := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		block = append(block, strings.Split(row, "\t"))
	}
	return block
}

func isHeading(text string) bool {
	text = strings.TrimSpace(text)
	return !table.Missing(text) && strings.IndexFunc(text, unicode.IsLetter) == 0
}

func (t grid) fill(s *stock.Stock, drafts workspace.Drafts, row, column int, block [][]string) (note string, err error) {
	for t.grow != nil && row+len(block) > len(t.rows) && len(t.rows) < stock.MaxYears {
		t = t.grow(s, drafts)
	}
	if room := len(t.rows) - row; len(block) > room {
		return "", fault.New("", "Paste higher up, or copy the headings too", "the copied cells have %d rows, and there is room for %d", len(block), room)
	}
	skip, err := t.labelColumns(row, column, block)
	if err != nil {
		return "", err
	}
	cells := 0
	for i, texts := range block {
		err := t.fillRow(s, drafts, row+i, column, texts[skip:])
		if err != nil {
			return "", err
		}
		cells += len(texts) - skip
	}
	note = fmt.Sprintf("Pasted %s cells.", numfmt.Int(cells))
	if skip > 0 {
		note += " The first column matched the rows' labels, and was left out."
	}
	return note, nil
}

func (t grid) fillRow(s *stock.Stock, drafts workspace.Drafts, row, column int, texts []string) error {
	room := len(t.columns) - column
	if len(texts) > room {
		return fault.New("", "Paste further left, or copy the headings too",
			"the copied cells have %d columns, and there is room for %d", len(texts), room)
	}
	for j, text := range texts {
		c := t.cell(row, column+j)
		e := c.set(s, text)
		if e != nil {
			e.Place = c.place
			return e
		}
		delete(drafts, c.id)
	}
	return nil
}

// labelColumns is 1 if a block was copied with its years or sizes down the side,
// which must not be taken for data, and otherwise 0.
func (t grid) labelColumns(row, column int, block [][]string) (int, error) {
	label := func(texts []string) string {
		if year, ok := table.Year(texts[0]); ok {
			return strconv.Itoa(year)
		}
		return strings.TrimSpace(texts[0])
	}
	matches := true
	for i, texts := range block {
		matches = matches && len(texts) > 1 && label(texts) == t.rows[row+i].label
	}
	first, here := label(block[0]), t.rows[row].label
	year, isYear := table.Year(first)
	thisYear, byYear := table.Year(here)
	switch {
	case matches:
		return 1, nil
	case column == 0 && len(block[0]) > 1 && isYear && byYear && max(year-thisYear, thisYear-year) <= len(t.rows):
		return 0, fault.New("", "Paste at the row of that year, or copy the headings too",
			"the copied cells seem to start with the year %d, and do not match the rows from %s", year, here)
	}
	return 0, nil
}

func (p *Page) pasteResult(grid string) g.Node {
	r := p.pasted
	switch {
	case r.grid != grid || r.stock != p.ws.Stock():
		return nil
	case r.err != nil:
		return ui.Notice(ui.Bad, "Nothing was pasted", h.Role("alert"), h.P(g.Text(words.Capital(r.err.Error()))))
	}
	return h.P(h.Class("hint"), h.Role("status"), g.Text(r.note))
}
