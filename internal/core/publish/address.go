package publish

import (
	"bytes"
	"encoding/json"
	"time"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/fit"
	"echino/internal/core/format/advicelink"
	"echino/internal/core/format/link"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
)

// Address returns the fragment that opens a stock on the harvester's page. It
// carries the whole stock and its checks, unless that is a built-in one as it
// came, under either model. The error is link.ErrTooLong for a stock that no link can hold.
func Address(s *stock.Stock, settings fit.Settings, checks trust.Record) (string, error) {
	if name := BuiltIn(s, settings); name != "" {
		if model := s.Model().Model; model != "" {
			name += "&model=" + string(model)
		}
		return "#/risk?stock=" + name, nil
	}
	text, err := link.Encode(link.Contents{Stock: s, Settings: settings, Checks: checks})
	if err != nil {
		return "", err
	}
	return "#/risk?data=" + text, nil
}

// AdviceAddress returns the fragment of the short link, which carries a fit's
// answers and none of its data.
func AdviceAddress(b *brief.Brief, day time.Time) (string, error) {
	text, err := advicelink.Encode(b, day)
	if err != nil {
		return "", err
	}
	return "#/risk?advice=" + text, nil
}

// BuiltIn names the stock if every site has fitted and checked it already, and is otherwise "".
func BuiltIn(s *stock.Stock, settings fit.Settings) string {
	if !settings.IsDefault(s) {
		return ""
	}
	for i, builtIn := range maine.Stocks() {
		builtIn = builtIn.Clone()
		builtIn.SetModel(adaptive.Choice{Model: s.Model().Model})
		if same(builtIn, s) {
			return maine.Names[i]
		}
	}
	return ""
}

func same(a, b *stock.Stock) bool {
	text := func(s stock.Stock) []byte {
		s.Options = s.Options.WithDefaults()
		data, _ := json.Marshal(s) // nil for a stock that is not finite, which no built-in one matches
		return data
	}
	return bytes.Equal(text(*a), text(*b))
}
