package gmacs_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/testkit/stocks"
)

func TestEveryValueMatchesGMACS(t *testing.T) {
	instant := map[string][]int{"smbkc": {3}, "bbrkc": {3, 5}}
	for _, name := range stocks.Officials {
		for _, point := range []string{"fitted", "shifted", "instant"} {
			if point == "instant" && instant[name] == nil {
				continue
			}
			t.Run(name+"/"+point, func(t *testing.T) {
				par := map[string]string{"fitted": "fitted.par", "instant": "fitted.par", "shifted": "shifted.par"}[point]
				s, err := gmacs.ReadAt(stocks.OfficialFiles(t, name), stocks.OfficialFile(t, name, par))
				if err != nil {
					t.Fatal(err)
				}
				for _, season := range instant[name] {
					if point == "instant" {
						s.General.Calendar.Seasons[season-1] = general.Instant
					}
				}
				m := dynamics.Unchecked(s.General)
				report := m.Report(m.Start())
				ours, err := json.Marshal(gmacs.NewResults(s.General, report, m.Future(report.End).Official()))
				if err != nil {
					t.Fatal(err)
				}
				agree(t, "", decoded(t, ours), decoded(t, stocks.OfficialFile(t, name, point+".json").Data))
			})
		}
	}
}

func decoded(t *testing.T, data []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// agree holds every number that is wanted to 1 part in a million, or to 10⁻⁶ if it is below 1.
func agree(t *testing.T, place string, got, want any) {
	t.Helper()
	switch want := want.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for key := range want {
			agree(t, place+"."+key, fields[key], want[key])
		}
	case []any:
		list, _ := got.([]any)
		if len(list) != len(want) {
			t.Fatalf("%s has %d values, want %d", place, len(list), len(want))
		}
		for i := range want {
			agree(t, fmt.Sprintf("%s[%d]", place, i), list[i], want[i])
		}
	case float64:
		number, isNumber := got.(float64)
		if !isNumber || !(math.Abs(number-want) <= 1e-6*max(1, math.Abs(want))) {
			t.Errorf("%s = %v, want %v", place, got, want)
		}
	}
}
