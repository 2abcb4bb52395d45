// Package numparse reads the numbers that people type or write: in a field, a flag,
// a file or an address. Those differ only in what a comma can mean, which is their
// Notation. No function returns NaN or an infinity.
package numparse

import (
	"errors"
	"strconv"
	"strings"

	"echino/internal/core/stats"
)

// Notation says which marks a number may hold. In each, it may have a sign and an
// exponent, and typographic forms such as − stand for the plain ones.
type Notation int

const (
	// Plain has a decimal point and no groups, for places where commas or spaces
	// separate values: 1234.5.
	Plain Notation = iota
	// Point has a decimal point, and may be grouped by commas, spaces or apostrophes: 1,234.5.
	Point
	// Comma has a decimal comma, and may be grouped by points, spaces or apostrophes: 1.234,5.
	Comma
	// Flag is Plain, and also what any Go program's flags take: 1_234.5 or 0x1p-2.
	Flag
)

// The reasons for which text is refused.
var (
	ErrSyntax    = errors.New("not a number")
	ErrNotFinite = errors.New("not a finite number")
)

// Parse reads one number, with nothing around it.
func (n Notation) Parse(text string) (float64, error) {
	text = strings.Map(ASCII, text)
	ok := true
	switch n {
	case Point:
		text, ok = ungroup(text, ".", ", ")
	case Comma:
		text, ok = ungroup(text, ",", ". ")
	}
	if !ok || n != Flag && strings.Trim(text, "0123456789+-eE.") != "" {
		return 0, ErrSyntax
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case !stats.Finite(x): // which includes a number too large to hold
		return 0, ErrNotFinite
	case err != nil:
		return 0, ErrSyntax
	}
	return x, nil
}

// Typed reads a field that holds one number: "1,500", "1 500", "0,15", "2e-4".
// Commas group thousands where they can, and otherwise one is a decimal mark.
func Typed(text string) (float64, error) {
	words := strings.Fields(text)
	x, err := Point.Parse(strings.Join(words, ","))
	if errors.Is(err, ErrSyntax) && len(words) == 1 {
		x, err = Plain.Parse(strings.Replace(words[0], ",", ".", 1))
	}
	return x + 0, err // adding zero turns −0 into 0
}

// ASCII maps the typographic forms of a number's characters to the plain ones.
func ASCII(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '\u00a0' || r == '\u202f' || r == '\u2009' || r == '\'' || r == '’':
		return ' '
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	}
	return r
}

// The digits in a middle group of 1,234,567 and of the Indian 12,34,567.
const (
	thousands = 3
	lakhs     = 2
)

// ungroup rewrites a number in Plain notation. It returns false if the separators
// are mixed, or stand where no group ends.
func ungroup(text, decimal, separators string) (string, bool) {
	i := strings.IndexAny(text, separators)
	if i >= 0 {
		separator := text[i : i+1]
		whole, fraction, _ := strings.Cut(text, decimal)
		least := thousands
		if separator == "," {
			least = lakhs
		}
		if !inGroups(whole, separator, least) || strings.ContainsAny(fraction, separators) {
			return "", false
		}
		text = strings.ReplaceAll(text, separator, "")
	}
	return strings.Replace(text, decimal, ".", 1), true
}

// inGroups reports whether a whole number is written in groups, as 1,234,567 is.
// Those in the middle may be as short as least digits.
func inGroups(whole, separator string, least int) bool {
	groups := strings.Split(strings.TrimLeft(whole, "+-"), separator)
	first, last := groups[0], groups[len(groups)-1]
	if len(groups) == 1 || first == "" || len(first) > 3 || first[0] == '0' || len(last) != 3 {
		return false
	}
	for i, group := range groups {
		if strings.Trim(group, "0123456789") != "" || len(group) > 3 || i > 0 && len(group) < least {
			return false
		}
	}
	return true
}
