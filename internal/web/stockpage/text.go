package stockpage

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// clip shortens a name that would stretch the page.
func clip(text string) string {
	if short := fmt.Sprintf("%.50s", text); short != text {
		return short + "…"
	}
	return text
}
