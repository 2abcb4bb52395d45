package dat

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"echino/internal/fault"
	"echino/internal/numparse"
)

// scanner hands out a file's numbers in order. After the first error it
// returns zeros, so that callers check once, at the end.
type scanner struct {
	text string
	line int // of the start of text
	last int // the line of the latest word
	err  error
}

// word returns the next run of characters outside comments, or "" at the end.
func (in *scanner) word() string {
	for in.text != "" {
		in.text = strings.TrimLeftFunc(in.text, func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
		if strings.HasPrefix(in.text, "#") || strings.HasPrefix(in.text, "\n") {
			_, in.text, _ = strings.Cut(in.text, "\n")
			in.line++
			continue
		}
		end := strings.IndexFunc(in.text, func(r rune) bool { return r == '#' || unicode.IsSpace(r) })
		if end < 0 {
			end = len(in.text)
		}
		word := in.text[:end]
		in.text = in.text[end:]
		if word != "" {
			in.last = in.line
		}
		return word
	}
	return ""
}

// restOfLine counts the words still to come on the current line.
func (in *scanner) restOfLine() int {
	rest, _, _ := strings.Cut(in.text, "\n")
	rest, _, _ = strings.Cut(rest, "#")
	return len(strings.Fields(rest))
}

// failAt records the first error.
func (in *scanner) failAt(line int, what, fix, cause string, args ...any) {
	if in.err == nil {
		in.err = fault.New(fmt.Sprintf("line %d, %s", line, what), fix, cause, args...)
	}
}

func (in *scanner) fail(what, fix, cause string, args ...any) {
	in.failAt(in.last, what, fix, cause, args...)
}

func (in *scanner) number(what string) float64 {
	if in.err != nil {
		return 0
	}
	word := in.word()
	x, err := numparse.Plain.Parse(word)
	switch {
	case word == "" && in.last == 0:
		in.failAt(1, what, "Choose a .dat file that holds a stock's data", "the file is empty or holds only comments")
	case word == "":
		in.fail(what, "The file seems to be cut short: copy it again, through to the closing serial number", "the file ends here")
	case err != nil:
		in.fail(what, "Write numbers with a decimal point and spaces between them, and start comments with #", "%.40q is not a number", word)
	default:
		return x
	}
	return 0
}

func (in *scanner) skip(what string, n int) {
	for range n {
		in.number(what)
	}
}

// whole reads a whole number from low to high.
func (in *scanner) whole(what string, low, high int) int {
	x := in.number(what)
	if x != math.Trunc(x) || x < float64(low) || x > float64(high) {
		in.fail(what, checkAbove, "found %g, where a whole number from %d to %d belongs", x, low, high)
	}
	if in.err != nil {
		return low
	}
	return int(x)
}

const checkAbove = "Correct it, or look above for a number that is missing or extra"

// block reads rows of equal length. Line breaks mean nothing to the format, so
// a row that is too long or short shows only when a later number makes no sense.
// The block remembers how the rows lay on their lines, to say which one it was.
type block struct {
	in    *scanner
	width int
	rows  []blockRow
}

type blockRow struct {
	name        string
	line, words int // words counts from the row's first number to the end of its line
}

// begin notes a row whose first number has just been read.
func (b *block) begin(name string) {
	b.rows = append(b.rows, blockRow{name, b.in.last, 1 + b.in.restOfLine()})
}

// blame replaces the scanner's error with one about the row that caused it, if
// the rows lie one to a line and one of them has the wrong length.
func (b *block) blame(layout string) {
	i := slices.IndexFunc(b.rows, func(r blockRow) bool { return r.words != b.width })
	if b.in.err == nil || i < 0 || b.in.text == "" {
		return
	}
	row := b.rows[i]
	if off := row.words - b.width; off > b.width/3 || -off > b.width/3 {
		return
	}
	fix := "Remove the extra number"
	if row.words < b.width {
		fix = "Supply the missing number"
	}
	b.in.err = nil
	b.in.failAt(row.line, row.name, fix, "the row has %d numbers where it needs %d (%s)", row.words, b.width, layout)
}
