package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"echino/internal/fault"
	"echino/internal/numparse"
)

// Field describes a column that a reader wants.
type Field struct {
	Key   string   // names the field in the user's choices, and is its first alias
	Label string   // completes "which column holds …", as in "the size at release"
	Names []string // other aliases, the likeliest first; case, spaces, punctuation and units do not count
	Fix   string   // how to choose the column, such as "Name it with --size"; may be empty
}

// Question is the error for a column that cannot be guessed. It unwraps to a
// fault.Error. A page can offer the choices and read the table again.
type Question struct {
	File    string
	Field   Field
	Choices []string // headers
	Fault   *fault.Error
}

func (q *Question) Error() string { return q.Fault.Error() }
func (q *Question) Unwrap() error { return q.Fault }

// Column is one column of a table. The zero Column stands for one that is absent.
type Column struct {
	Index  int
	Header string
	// Name is the header without its unit.
	Name string
	// Unit is the known unit that ends the header, or whatever it has in
	// brackets, or "". Convert says whether it is known.
	Unit string

	table *Table
}

// Key reduces a name to its lower-case letters and digits, for comparison.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if r = numparse.ASCII(r); unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// At returns column i.
func (t *Table) At(i int) Column {
	c := Column{Index: i, Header: t.Header[i], Name: t.Header[i], table: t}
	if !t.unnamed[i] {
		c.Name, c.Unit = SplitUnit(c.Header)
	}
	return c
}

// Columns returns every column.
func (t *Table) Columns() []Column {
	columns := make([]Column, len(t.Header))
	for i := range columns {
		columns[i] = t.At(i)
	}
	return columns
}

// Column returns the column that the user chose by its header or, if chosen is
// empty, the one that the field's aliases name. If there is none, or more than
// one, the error is a *Question.
func (t *Table) Column(f Field, chosen string) (Column, error) {
	c, err := t.Optional(f, chosen)
	if err == nil && !c.Found() {
		err = t.Ask(f, "cannot tell which column holds %s", f.Label)
	}
	return c, err
}

// Optional is Column for a field that may be absent: see Column.Found.
func (t *Table) Optional(f Field, chosen string) (Column, error) {
	names := append([]string{f.Key}, f.Names...)
	if chosen != "" {
		if i := slices.Index(t.Header, chosen); i >= 0 {
			return t.At(i), nil
		}
		names = []string{chosen}
	}
	columns := t.Columns()
	for _, name := range names {
		key := Key(name)
		var matches []Column
		for _, c := range columns {
			switch {
			case key == "":
			case Key(c.Name) == key:
				matches = append(matches, c)
			case Key(c.Header) == key:
				// What looked like a unit is part of the name, as in L_t, unless the alias has it too.
				if _, unit := SplitUnit(name); unit == "" {
					c.Name, c.Unit = c.Header, ""
				}
				matches = append(matches, c)
			}
		}
		switch {
		case len(matches) == 1:
			return matches[0], nil
		case len(matches) > 1:
			return Column{}, t.Ask(f, "both %q and %q could hold %s", matches[0].Header, matches[1].Header, f.Label)
		}
	}
	if chosen != "" {
		return Column{}, t.Ask(f, "there is no column %q for %s", chosen, f.Label)
	}
	return Column{}, nil
}

// Ask returns a *Question about a field, with the cause formatted as by fmt.Sprintf.
func (t *Table) Ask(f Field, cause string, args ...any) error {
	fix := f.Fix
	if fix == "" {
		fix = fmt.Sprintf("Give that column, and no other, the name %q", f.Key)
	}
	var names []string
	for _, name := range t.Header[:min(len(t.Header), 12)] {
		names = append(names, fmt.Sprintf("%.30q", name))
	}
	if len(t.Header) > len(names) {
		names = append(names, "…")
	}
	e := t.Fault(-1, fix+" (the columns are "+strings.Join(names, ", ")+")", cause, args...)
	return &Question{File: t.Name, Field: f, Choices: t.Header, Fault: e}
}

// Found is false for the column that Optional returns when there is none.
func (c Column) Found() bool { return c.table != nil }

// Unnamed is true if the file gave the column no name.
func (c Column) Unnamed() bool { return c.table.unnamed[c.Index] }

// Text is the cell in a row.
func (c Column) Text(row int) string { return c.table.Rows[row][c.Index] }

// Levels returns the column's distinct cells, in order of first appearance.
func (c Column) Levels() []string {
	var levels []string
	seen := map[string]bool{}
	for row := range c.table.Rows {
		if text := c.Text(row); !seen[text] {
			seen[text] = true
			levels = append(levels, text)
		}
	}
	return levels
}

// Fault returns an error about one cell, or about the whole column if row is −1.
func (c Column) Fault(row int, fix, cause string, args ...any) *fault.Error {
	e := c.table.Fault(row, fix, cause, args...)
	if e.Place != "" {
		e.Place += ", "
	}
	if c.Unnamed() {
		e.Place += c.Header
	} else {
		e.Place += fmt.Sprintf("column %.40q", c.Header)
	}
	return e
}

// Number reads one cell. A missing value is NaN.
func (c Column) Number(row int) (float64, error) {
	cell, m := c.Text(row), c.table.marks[c.Index]
	if x, ok := plainDigits(cell, m == point); ok {
		return x, nil
	}
	if Missing(cell) {
		return math.NaN(), nil
	}
	asPoint, okPoint := parseNumber(cell, point)
	if okPoint && m == point {
		return asPoint, nil
	}
	asComma, okComma := parseNumber(cell, comma)
	switch {
	case !okPoint && !okComma:
		return 0, c.Fault(row, "Write just the number, with any unit in the header, or leave the cell blank", "%.40q is not a number", cell)
	case okComma && (m == comma || !okPoint || asPoint == asComma):
		return asComma, nil
	case !okComma, m == 0 && c.table.plainPoints && !strings.Contains(cell, ","):
		return asPoint, nil
	}
	low, high := Format(min(asPoint, asComma)), Format(max(asPoint, asComma))
	return 0, c.Fault(row, "Remove the thousands separators or, if it is a decimal, write it as "+cell+"0",
		"%q could mean %s or %s", cell, low, high)
}

// plainDigits is a short cut for the commonest cells: a few digits, with a decimal point if allowed.
func plainDigits(cell string, allowPoint bool) (float64, bool) {
	if cell == "" || len(cell) > 15 {
		return 0, false
	}
	digits, decimals := int64(0), 0
	for i := range len(cell) {
		switch b := cell[i]; {
		case b >= '0' && b <= '9':
			digits = 10*digits + int64(b-'0')
		case b == '.' && allowPoint && decimals == 0 && i > 0 && i < len(cell)-1:
			decimals = len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	// Both are exact, so the quotient is rounded as the text would be.
	return float64(digits) / math.Pow10(decimals), true
}

// Numbers reads the whole column. Missing values are NaN.
func (c Column) Numbers() ([]float64, error) {
	values := make([]float64, len(c.table.Rows))
	for row := range values {
		var err error
		if values[row], err = c.Number(row); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Required is Numbers for a column in which no value may be missing.
func (c Column) Required() ([]float64, error) {
	values, err := c.Numbers()
	if row := slices.IndexFunc(values, math.IsNaN); row >= 0 {
		return nil, c.Fault(row, "Fill it in, or delete the row", "the value is missing")
	}
	return values, err
}

// IsNumbers reports whether most of the cells with a value hold numbers.
func (c Column) IsNumbers() bool { return c.mostly(isNumber) }

func (c Column) mostly(is func(string) bool) bool {
	balance, seen := 0, 0
	for row := 0; row < len(c.table.Rows) && seen < 300; row++ {
		if cell := c.Text(row); is(cell) {
			balance, seen = balance+1, seen+1
		} else if !Missing(cell) {
			balance, seen = balance-1, seen+1
		}
	}
	return balance > 0
}
