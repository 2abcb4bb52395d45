package diagnose

import (
	"slices"
	"strings"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// Table is a result's main numbers, for the command line and the page alike.
// The first cell of each row is its heading.
type Table struct {
	Title, Caption string
	Header         []string
	Rows           [][]Cell
}

// Cell is what a reader sees and, for a number, its full value.
type Cell struct {
	Text  string
	Value *float64
}

func (t *Table) add(row ...Cell) { t.Rows = append(t.Rows, row) }

func text(s string) Cell { return Cell{Text: s} }

func number(x float64) Cell { return Cell{numfmt.Number(x), &x} }

func fixed(x float64, decimals int) Cell { return Cell{numfmt.Fixed(x, decimals), &x} }

func whole(n int) Cell { return fixed(float64(n), 0) }

// maybe writes a number that may be absent.
func maybe(x *float64, write func(float64) Cell) Cell {
	if x == nil {
		return text(numfmt.Missing)
	}
	return write(*x)
}

func hundredths(x float64) Cell { return fixed(x, 2) }

func pValue(p float64) Cell {
	switch {
	case p < 0.001:
		return Cell{"<0.001", &p}
	case p > 0.999:
		return Cell{">0.999", &p}
	}
	return fixed(p, 3)
}

// change writes a relative difference with its sign, as "+12%".
func change(share float64) Cell {
	written := numfmt.Percent(share, 0)
	if share > 0 && !strings.HasPrefix(written, "0") {
		written = "+" + written
	}
	return Cell{written, &share}
}

// finite returns a pointer to x, or nil if JSON could not hold it.
func finite(x float64) *float64 {
	if !stats.Finite(x) {
		return nil
	}
	return &x
}

// addBlank adds a row that has no numbers.
func (t *Table) addBlank(heading string) {
	t.add(append([]Cell{text(heading)}, slices.Repeat([]Cell{text(numfmt.Missing)}, len(t.Header)-1)...)...)
}
