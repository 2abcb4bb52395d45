package table

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Hidden is what a spreadsheet does not show of a sheet. Its JSON keys are part
// of the project format, since projects store sheets.
type Hidden struct {
	Sheet bool `json:"sheet,omitempty"`
	// Rows and Columns are counted from 1, in rising order.
	Rows    []int `json:"rows,omitempty"`
	Columns []int `json:"columns,omitempty"`
}

const (
	sheetStart = "sep=,\n"
	// hiddenMark starts a last line, which so moves no row. It cannot be
	// a cell, because CSV puts quotes round any that starts with #.
	hiddenMark = "#hidden "
)

// Sheet is CSV for a sheet of a workbook. Reading it gives notes on what was hidden.
func Sheet(rows [][]string, hidden Hidden) []byte {
	data := append([]byte(sheetStart), CSV(rows)...)
	if !hidden.Sheet && len(hidden.Rows)+len(hidden.Columns) == 0 {
		return data
	}
	list, _ := json.Marshal(hidden) // which holds nothing that could fail
	return fmt.Appendf(data, "%s%s\n", hiddenMark, list)
}

// cutHidden takes off the line that Sheet added, if there is one.
func cutHidden(text string) (string, Hidden) {
	if !strings.HasPrefix(text, sheetStart) {
		return text, Hidden{}
	}
	last := 1 + strings.LastIndexByte(text[:len(text)-1], '\n')
	list, marked := strings.CutPrefix(text[last:], hiddenMark)
	var hidden Hidden
	if !marked || json.Unmarshal([]byte(list), &hidden) != nil {
		return text, Hidden{}
	}
	return text[:last], hidden
}

// OnHidden reports whether one of a table's Notes is about something hidden.
func OnHidden(note string) bool { return strings.Contains(note, " in the workbook, but ") }

// noteHidden names whatever is both hidden and part of the table.
func (t *Table) noteHidden(hidden Hidden) {
	if hidden.Sheet {
		t.note("this sheet is hidden in the workbook, but was read. Delete it if it should not count.")
	}
	rows := slices.DeleteFunc(hidden.Rows, func(line int) bool {
		_, read := slices.BinarySearch(t.lines, line)
		return !read
	})
	t.noteEach("row", len(rows), runs(rows), "hidden or filtered out")
	var columns []string
	for i, place := range t.places {
		if !slices.Contains(hidden.Columns, place+1) {
			continue
		}
		name := letters(place)
		if !t.unnamed[i] {
			name += fmt.Sprintf(" (%.40q)", t.Header[i])
		}
		columns = append(columns, name)
	}
	t.noteEach("column", len(columns), columns, "hidden")
}

// noteEach writes one note on some rows or columns. A filter may hide thousands, so a long list is cut short.
func (t *Table) noteEach(noun string, count int, names []string, state string) {
	const mostNamed = 30
	list := strings.Join(names[:min(len(names), mostNamed)], ", ")
	if len(names) > mostNamed {
		list += fmt.Sprintf(" and others, %d in all,", count)
	}
	switch {
	case count == 1:
		t.note("%s %s is %s in the workbook, but was read. Delete it if it should not count.", noun, list, state)
	case count > 1:
		t.note("%ss %s are %s in the workbook, but were read. Delete any that should not count.", noun, list, state)
	}
}

// runs writes rising numbers as "3", "5–9" and so on.
func runs(numbers []int) (list []string) {
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		text := strconv.Itoa(numbers[0])
		if n > 1 {
			text += "–" + strconv.Itoa(numbers[n-1])
		}
		list = append(list, text)
		numbers = numbers[n:]
	}
	return list
}
