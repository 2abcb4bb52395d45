package chart

import (
	"strings"
	"unicode"
	"unicode/utf8"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
)

// Table is a table of results. The first cell of each row is its heading.
type Table struct {
	Title   string
	Caption string // how to read it
	Warning string // a reason to distrust it
	Header  []string
	Rows    [][]Cell
}

// Cell is what a reader sees and, for a number, what a CSV file holds in full.
type Cell struct {
	text    string
	value   float64
	numeric bool
}

// Text is a cell of words.
func Text(text string) Cell { return Cell{text: text} }

// Num is a number, shown to three significant digits.
func Num(v float64) Cell { return Value(v, numfmt.Number(v)) }

// Value is a number, shown as text.
func Value(v float64, text string) Cell { return Cell{text: text, value: v, numeric: true} }

// String is the cell as it is shown.
func (c Cell) String() string { return c.text }

// CSV is the table with every digit of its numbers. Any warning is repeated in
// a last column, where it cannot be parted from them.
func (t Table) CSV() []byte {
	rows := [][]string{append([]string(nil), t.Header...)}
	for _, cells := range t.Rows {
		row := make([]string, len(cells))
		for i, c := range cells {
			if row[i] = c.text; c.numeric {
				row[i] = numfmt.Exact(c.value)
			}
		}
		rows = append(rows, row)
	}
	if t.Warning != "" {
		for i := range rows {
			rows[i] = append(rows[i], t.Warning)
		}
		rows[0][len(t.Header)] = "Warning"
	}
	data := table.CSV(rows)
	if utf8.RuneCount(data) < len(data) { // without the mark, Excel guesses another encoding
		return append([]byte("\ufeff"), data...)
	}
	return data
}

// maxCellsShown keeps a huge table from freezing the page.
const maxCellsShown = 8000

func (t Table) grid(more ...g.Node) g.Node {
	shown := t.Rows[:min(len(t.Rows), maxCellsShown/max(len(t.Header), 1))]
	rows := make([][]string, len(shown))
	for i, cells := range shown {
		for _, c := range cells {
			rows[i] = append(rows[i], c.text)
		}
	}
	return g.Group{
		ui.Table(t.Title, t.Header, rows, more...),
		g.If(len(shown) < len(t.Rows),
			ui.Hint("These are the first "+numfmt.Int(len(shown))+" of "+numfmt.Int(len(t.Rows))+" rows. The CSV file has them all.")),
	}
}

// View shows the table with a button that saves it as id.csv. The id is also
// its data-testid, and id-csv that of the button.
func (t Table) View(host ui.Host, id string) g.Node {
	return h.Div(h.Class("chart-table"), warning(t.Warning), t.grid(ui.TestID(id)),
		h.Div(h.Class("chart-foot"), caption(t.Caption), download(id, "CSV", t.Title, func(name string) { host.Download(name, t.CSV()) })))
}

// Static shows the table with no button, for a file or a print.
func (t Table) Static() g.Node {
	return h.Div(h.Class("chart-table"), warning(t.Warning), t.grid(), caption(t.Caption))
}

// FileName makes a title or a stock's name fit to name a file.
func FileName(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := []rune(strings.Join(words, "-"))
	if len(name) == 0 {
		return "echino"
	}
	return string(name[:min(len(name), 60)])
}
