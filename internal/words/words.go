// Package words shapes text for reading.
package words

import (
	"fmt"
	"unicode"
	"unicode/utf8"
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
