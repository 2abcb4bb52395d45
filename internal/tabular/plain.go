package tabular

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// screenWidth is the width that a table keeps within, if wrapping its headings is enough.
	screenWidth = 100
	gap         = 2
)

// Plain writes the table for a terminal: its title, its cells in columns, its
// caption and its warning. Headings that take several lines have a rule below them.
func (t Table) Plain() string {
	rows := t.Shown()
	var lines []string
	headings, widths := fitHeadings(t.Header, rows)
	for _, row := range headings {
		lines = append(lines, align(row, widths))
	}
	if len(headings) > 1 {
		var rule []string
		for _, width := range widths {
			rule = append(rule, strings.Repeat("-", width))
		}
		lines = append(lines, align(rule, widths))
	}
	for _, row := range rows {
		lines = append(lines, align(row, widths))
	}
	var out strings.Builder
	for _, line := range slices.Concat([]string{t.Title}, lines, []string{t.Caption, t.Warning}) {
		if line != "" {
			out.WriteString(line + "\n")
		}
	}
	return out.String()
}

// fitHeadings wraps the headings as little as fits the screen. It returns them as
// rows, with the width of each column.
func fitHeadings(header []string, rows [][]string) (headings [][]string, widths []int) {
	cells := widen(make([]int, len(header)), rows)
	for limit := screenWidth; limit >= 0; limit-- {
		headings = nil
		for j, heading := range header {
			for i, line := range wrap(heading, max(limit, cells[j])) {
				if i == len(headings) {
					headings = append(headings, make([]string, len(header)))
				}
				headings[i][j] = line
			}
		}
		widths = widen(slices.Clone(cells), headings)
		total := -gap
		for _, width := range widths {
			total += width + gap
		}
		if total <= screenWidth {
			break
		}
	}
	return headings, widths
}

// widen makes the widths of columns enough for rows.
func widen(widths []int, rows [][]string) []int {
	for _, row := range rows {
		for j, text := range row {
			if j == len(widths) {
				widths = append(widths, 0)
			}
			widths[j] = max(widths[j], utf8.RuneCountInString(text))
		}
	}
	return widths
}

// wrap breaks text between words, into lines no wider than width or its longest word.
func wrap(text string, width int) (lines []string) {
	all := strings.Fields(text)
	for _, word := range all {
		width = max(width, utf8.RuneCountInString(word))
	}
	for _, word := range all {
		last := len(lines) - 1
		if last >= 0 && utf8.RuneCountInString(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func align(row []string, widths []int) string {
	var line strings.Builder
	for j, text := range row {
		line.WriteString(text)
		line.WriteString(strings.Repeat(" ", widths[j]+gap-utf8.RuneCountInString(text)))
	}
	return strings.TrimRight(line.String(), " ")
}
