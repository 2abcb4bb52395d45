// Package unrelated tests that a reader of tables is not misled in silence by one column more.
package unrelated

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/columns"
	"echino/internal/fault"
	"echino/internal/table"
)

// Result is what a reader made of a table.
type Result struct {
	// Numbers is whatever an analysis would be given.
	Numbers  any
	Readings []columns.Reading
	Notes    []string
}

// Of makes a Result.
func Of(numbers any, notes []string, readings ...columns.Reading) Result {
	return Result{numbers, readings, notes}
}

var names = []string{
	"id", "No.", "N", "Number", "depth", "weight (g)", "sex", "diver", "gonad index", "temperature", "year", "month",
	"day", "date", "time", "site", "zone", "count", "total", "catch", "males", "length", "width", "size", "L1", "L2",
	"growth", "growth (%)", "annual growth", "days", "mean", "sd", "se", "notes", "x", "2015", "50", "120+",
}

// contents each give a column's cell in a row.
var contents = []func(row int) string{
	func(row int) string { return strconv.Itoa(row + 1) },
	func(row int) string { return strconv.Itoa(1 + row*row%3) },
	func(row int) string { return strconv.Itoa(row * 37 % 11) },
	func(row int) string { return strconv.Itoa(100 + row*131%600) },
	func(row int) string { return strconv.Itoa(2015 + row%2) },
	func(row int) string { return fmt.Sprintf("%.2f", 0.1+float64(row*7%13)/10) },
	func(row int) string { return fmt.Sprintf("%.1f", 40+float64(row*53%700)/10) },
	func(row int) string { return fmt.Sprintf("2016-%02d-15", 1+row%12) },
	func(row int) string { return []string{"M", "F", "NA"}[row%3] },
	func(row int) string { return []string{"4", "", "-999"}[row%3] },
	func(int) string { return "1" },
	func(int) string { return "" },
}

// Check adds a column to one of some CSV tables, under a likely name or one of the fields' aliases.
// The reader must then refuse the table, use the column and say so, or give the same numbers and
// list the column as left out if it holds any.
func Check(t *testing.T, tables []string, fields []table.Field, read func(*table.Table) (Result, error)) {
	t.Helper()
	likely := []*rapid.Generator[string]{rapid.SampledFrom(names)}
	for _, f := range fields {
		likely = append(likely, rapid.SampledFrom(names), rapid.SampledFrom(append([]string{f.Key}, f.Names...)))
	}
	rapid.Check(t, func(t *rapid.T) {
		plain, err := table.Read("test.csv", []byte(rapid.SampledFrom(tables).Draw(t, "table")))
		if err != nil {
			t.Fatal(err)
		}
		want, err := read(plain)
		if err != nil {
			t.Fatal(err)
		}
		name, at := rapid.OneOf(likely...).Draw(t, "name"), rapid.IntRange(0, len(plain.Header)).Draw(t, "position")
		cell := contents[rapid.IntRange(0, len(contents)-1).Draw(t, "contents")]
		line := func(row []string, added string) string {
			return strings.Join(slices.Insert(slices.Clone(row), at, added), "\t")
		}
		lines := []string{line(plain.Header, name)}
		for i, row := range plain.Rows {
			lines = append(lines, line(row, cell(i)))
		}
		var got Result
		wider, err := table.Read("test.csv", []byte(strings.Join(lines, "\n")))
		if err == nil {
			got, err = read(wider)
		}
		same := reflect.DeepEqual(got.Numbers, want.Numbers)
		switch {
		case fault.Is(err):
		case err != nil:
			t.Fatal(err)
		case same && len(wider.Header) == len(plain.Header): // an empty column is no column
		case !got.accountsFor(wider.At(at), same):
			t.Fatalf("%q went unmentioned: %v became %v", name, want, got)
		}
	})
}

func (r Result) accountsFor(c table.Column, same bool) bool {
	if slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, strconv.Quote(c.Header)) }) {
		return true
	}
	return same && !c.IsNumbers() || slices.ContainsFunc(r.Readings, func(reading columns.Reading) bool {
		return reading.Uses(c) || same && slices.Contains(reading.LeftOut, c.Header)
	})
}
