package generalsheets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// maxMistakes is the most that one reading lists.
const maxMistakes = 200

// row is one row of a table. Its methods read a cell by its column's key. For a bad
// cell they record a mistake and return zero.
type row struct {
	reader *reader
	source *source
	index  int
}

// rows lists those of a table that hold anything.
func (r *reader) rows(name string) (rows []row) {
	for _, s := range r.sources {
		for i, cells := range s.table.Rows {
			if s.Name == name && slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
				rows = append(rows, row{r, s, i})
			}
		}
	}
	return rows
}

// blankRow stands in for a table that was left out, and so gives every default.
func (r *reader) blankRow(name string) row {
	return row{reader: r, source: &source{Layout: layoutOf(name)}}
}

// refuse records a mistake in a column, or in the row if the column is absent.
func (x row) refuse(c table.Column, fix, cause string, args ...any) {
	m := Mistake{x.source.Name, x.index, c.Header, x.source.table.Fault(x.index, fix, cause, args...)}
	if c.Found() {
		m.Fault = c.Fault(x.index, fix, cause, args...)
	}
	if x.source.Name == Settings && c.Index == x.source.columns["value"].Index {
		m.Fault.Place = fmt.Sprintf("row %d (%.40s)", x.source.table.Line(x.index), x.text("setting"))
	}
	sameCell := func(other Mistake) bool {
		return other.Table == m.Table && other.Row == m.Row && other.Column == m.Column
	}
	r := x.reader
	if len(r.mistakes) < maxMistakes && !slices.ContainsFunc(r.mistakes, sameCell) {
		r.mistakes = append(r.mistakes, m)
	}
}

func (x row) fail(key, fix, cause string, args ...any) {
	x.refuse(x.source.columns[key].Column, fix, cause, args...)
}

// text is a cell, or "" if it is blank or NA, or its column is absent. Other signs for no
// value, such as "none", may be words or names here.
func (x row) text(key string) string {
	c := x.source.columns[key]
	if !c.Found() {
		return ""
	}
	text := strings.TrimSpace(c.Text(x.index))
	if text == "NA" || text == "#N/A" {
		return ""
	}
	return text
}

func (x row) has(key string) bool { return x.text(key) != "" }

// need reports whether a cell that must have a value has one.
func (x row) need(key string) bool {
	switch {
	case x.has(key):
		return true
	case x.source.columns[key].Found():
		x.fail(key, "Fill it in, or delete the row", "the value is missing")
	default:
		x.fail(key, fmt.Sprintf("Add a column %q", key), "the row needs a value for %s", key)
	}
	return false
}

// cell reads a number in any column. A blank is NaN.
func (x row) cell(c table.Column) float64 {
	value, err := c.Number(x.index)
	if e, ok := errors.AsType[*fault.Error](err); ok {
		x.refuse(c, e.Fix, "%s", e.Cause)
	}
	return value
}

// numberOr reads a number, in the stock's unit. A blank is usual.
func (x row) numberOr(key string, usual float64) float64 {
	c := x.source.columns[key]
	if !x.has(key) {
		return usual
	}
	value := x.cell(c.Column)
	if math.IsNaN(value) {
		x.fail(key, "Write a number, or leave the cell blank", "%.40q is not a number", x.text(key))
		return 0
	}
	return x.convert(c.Column, value, c.unit, c.measure)
}

// convert turns a value in some unit, which may be blank, into the stock's.
func (x row) convert(c table.Column, value float64, unit string, m measure) float64 {
	if unit == "" {
		return value
	}
	to := x.reader.stock.SizeUnit
	if m == weight {
		to = x.reader.stock.WeightUnit
	}
	factor, ok := table.Convert(unit, to)
	if !ok {
		x.refuse(c, "Give the values in "+to, "%.30q cannot be converted to %s", unit, to)
	}
	if factor == 1 {
		return value
	}
	return tidy(value * factor)
}

// tidy removes the noise that arithmetic leaves in the last digits.
func tidy(x float64) float64 { return numfmt.Round(x, 12) }

func (x row) number(key string) float64 {
	x.need(key)
	return x.numberOr(key, 0)
}

func (x row) wholeOr(key string, usual int) int {
	value := x.numberOr(key, float64(usual))
	if value != math.Trunc(value) || math.Abs(value) > 1e9 {
		x.fail(key, "Give a whole number", "%.40q is not a count", x.text(key))
		return 0
	}
	return int(value)
}

func (x row) whole(key string) int {
	x.need(key)
	return x.wholeOr(key, 0)
}

func (x row) year(key string) int {
	year, ok := table.Year(x.text(key))
	if x.need(key) && !ok {
		x.fail(key, "Give a year, such as 2001", "%.40q is not a year", x.text(key))
	}
	return year
}

// years reads a year or a range of them. A blank is the zero range.
func (x row) years(key string) general.Years {
	text := x.text(key)
	if text == "" {
		return general.Years{}
	}
	ends := strings.Fields(strings.NewReplacer("to", " ", "-", " ", "–", " ", ":", " ").Replace(text))
	if len(ends) == 2 || len(ends) == 1 && ends[0] == text {
		first, okFirst := table.Year(ends[0])
		last, okLast := table.Year(ends[len(ends)-1])
		if okFirst && okLast && first <= last {
			return general.Years{First: first, Last: last}
		}
	}
	x.fail(key, "Give a year, or the first and last in full, such as 2005-2024", "%.40q is not a range of years", text)
	return general.Years{}
}

// yes reads a switch. A blank is no.
func (x row) yes(key string) bool {
	yes, ok := sheets.YesOrNo(x.text(key))
	if !ok {
		x.fail(key, "Write yes or no", "%.40q is neither yes nor no", x.text(key))
	}
	return yes
}

// synonyms leads from other words, as table.Key reduces them, to those of a stock.
var synonyms = map[string]string{
	"m": "male", "males": "male", "f": "female", "females": "female", "newshell": "new", "oldshell": "old",
	"landed": "retained", "landings": "retained", "discard": "discarded", "discards": "discarded",
	"biomass": "weight", "number": "numbers", "abundance": "numbers", "catchability": "q",
	"instantaneous": "instant", "catch": Catches, "index": Indices,
}

// match finds the word that some text stands for.
func match[T ~string](text string, words []T) (T, bool) {
	if slices.Contains(words, T(text)) {
		return T(text), true
	}
	key := table.Key(strings.ReplaceAll(text, "∞", "inf"))
	for _, word := range words {
		if table.Key(string(word)) == key || string(word) == synonyms[key] {
			return word, true
		}
	}
	return "", false
}

// word reads one of some words. A blank is usual.
func word[T ~string](x row, key string, words []T, usual T) T {
	text := x.text(key)
	if text == "" {
		return usual
	}
	found, ok := match(text, words)
	if !ok {
		x.fail(key, suggest(text, texts(words)), "%.40q is not a word for this", text)
	}
	return found
}

// sort is word for a sex, maturity or shell, which may be "both".
func sort[T ~string](x row, key string, words []T) T {
	if slices.Contains([]string{"both", "all", "combined"}, strings.ToLower(x.text(key))) {
		return ""
	}
	return word(x, key, words, "")
}

func (x row) sex() general.Sex { return sort(x, "sex", sexWords) }

func (x row) group() general.Group {
	return general.Group{Sex: x.sex(), Maturity: sort(x, "maturity", maturityWords), Shell: sort(x, "shell", shellWords)}
}

// time reads the year and the season, which one season makes needless.
func (x row) time() general.Time {
	if len(x.reader.g.Calendar.Seasons) > 1 {
		x.need("season")
	}
	return general.Time{Year: x.year("year"), Season: x.wholeOr("season", 1)}
}

// agree sets a value that several rows may give, and refuses one that differs.
func agree[T comparable](x row, key string, given map[string]T, name string, value T) {
	if earlier, ok := given[name]; ok && earlier != value {
		x.fail(key, "Make them agree, or leave one blank", "an earlier row for %.40s gives %v", name, earlier)
	}
	given[name] = value
}
