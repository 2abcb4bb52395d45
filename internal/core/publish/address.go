package publish

import (
	"bytes"
	"encoding/json"

	"echino/internal/core/fit"
	"echino/internal/core/format/link"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
)

// Address returns the fragment that opens a stock on the harvester's page.
// It carries the whole stock, unless that is a built-in one as it came. The
// error is link.ErrTooLong for a stock that no link can hold.
func Address(s *stock.Stock, settings fit.Settings) (string, error) {
	if settings.IsDefault() {
		for _, name := range maine.Names {
			if builtIn, err := maine.Stock(name); err == nil && same(builtIn, s) {
				return "#/risk?stock=" + name, nil
			}
		}
	}
	text, err := link.Encode(s, settings)
	if err != nil {
		return "", err
	}
	return "#/risk?data=" + text, nil
}

func same(a, b *stock.Stock) bool {
	text := func(s stock.Stock) []byte {
		s.Options = s.Options.WithDefaults()
		data, _ := json.Marshal(s) // nil for a stock that is not finite, which no built-in one matches
		return data
	}
	return bytes.Equal(text(*a), text(*b))
}
