package stockpage

import (
	"fmt"
)

// clip shortens a name that would stretch the page.
func clip(text string) string {
	if short := fmt.Sprintf("%.50s", text); short != text {
		return short + "…"
	}
	return text
}
