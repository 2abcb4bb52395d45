// Package words shapes text for reading.
package words

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"echino/internal/numfmt"
)

// Capital makes text that suits the middle of a sentence fit to start one, or
// to head a row or a chart.
func Capital(text string) string {
	if first, size := utf8.DecodeRuneInString(text); size > 0 {
		return string(unicode.ToUpper(first)) + text[size:]
	}
	return text
}

// Clip shortens a user's text that would stretch a page.
func Clip(text string) string {
	if short := fmt.Sprintf("%.50s", text); short != text {
		return short + "…"
	}
	return text
}

// WithUnit writes a label with its unit, if it has one: "Biomass (t)".
func WithUnit(label, unit string) string {
	if unit == "" {
		return label
	}
	return label + " (" + unit + ")"
}

// Count writes a number of things: "1 season", "4 seasons".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return numfmt.Int(n) + " " + noun + "s"
}
