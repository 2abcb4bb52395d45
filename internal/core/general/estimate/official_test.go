package estimate_test

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/general/estimate"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// From the control file's starting values, the search must do as well as GMACS. Where it
// ends at the same mode, it must give the same OFL and standard errors. Where it finds a
// lower one, as for snow crab, those are compared from the authors' estimates.
func TestTheSixAssessmentsAreReproduced(t *testing.T) {
	for _, name := range stocks.Officials {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			files := stocks.OfficialFiles(t, name)
			var official gmacs.Results
			if err := json.Unmarshal(stocks.OfficialFile(t, name, "fitted.json").Data, &official); err != nil {
				t.Fatal(err)
			}
			m := testkit.Must(dynamics.New(testkit.Must(gmacs.Read(files)).General))
			mode := testkit.Must(estimate.FindMode(m, func(float64) {}))
			ofl := func() float64 { return m.Future(m.Run(mode.Parameters).End).Official().OFL.Total }
			t.Logf("objective %+.4f from GMACS's, OFL %+.3f%%", mode.Objective-official.Objective, 100*(ofl()/official.Reference.OFL-1))
			if !mode.Converged || mode.Objective > official.Objective+0.02 {
				t.Fatalf("the search ended at %v (converged: %v), and GMACS's at %v", mode.Objective, mode.Converged, official.Objective)
			}
			if mode.Objective < official.Objective-0.02 {
				m = testkit.Must(dynamics.New(stocks.OfficialFit(t, name).General))
				mode = testkit.Must(estimate.FindMode(m, func(float64) {}))
				testkit.Near(t, "the objective from their estimates", mode.Objective, official.Objective, 0.02)
			}
			testkit.Close(t, "OFL", ofl(), official.Reference.OFL, 0.005)
			compareErrors(t, name, m, mode.Parameters)
		})
	}
}

// compareErrors checks each parameter that is off its bounds.
func compareErrors(t *testing.T, name string, m *dynamics.Model, mode []float64) {
	errors := estimate.NewCurvature(m, mode).Errors(func(p []float64) []float64 { return p })
	places := map[general.Key]int{}
	for i, p := range m.Parameters {
		places[p.Key] = i
	}
	rows := estimatedRows(t, name)
	if len(rows) != len(m.Parameters) {
		t.Fatalf("GMACS estimates %d parameters, and we %d", len(rows), len(m.Parameters))
	}
	worst, compared := 0.0, 0
	for _, place := range testkit.Must(gmacs.Layout(stocks.OfficialFiles(t, name))) {
		i, estimated := places[place.Key]
		if !estimated {
			continue
		}
		theirs, value, se := rows[0], mode[i], errors[i]
		rows = rows[1:]
		if place.Log {
			value, se = math.Log(value), se/value
		}
		if theirs.onBound() {
			continue
		}
		testkit.Near(t, place.Key.Name(), value, theirs.estimate, 0.05*theirs.se)
		testkit.Close(t, "the error of "+place.Key.Name(), se, theirs.se, 0.05)
		worst = max(worst, math.Abs(se/theirs.se-1))
		compared++
	}
	t.Logf("%d of %d standard errors compared: at worst %.2f%% apart", compared, len(errors), 100*worst)
}

// row is an estimated parameter in Gmacsall.out.
type row struct{ estimate, lower, upper, se float64 }

func (r row) onBound() bool { return min(r.estimate-r.lower, r.upper-r.estimate) < 0.01*r.se }

func estimatedRows(t *testing.T, name string) (rows []row) {
	_, table, _ := strings.Cut(string(stocks.OfficialFile(t, name, "Gmacsall.out").Data), "--Estimated parameters")
	table, _, _ = strings.Cut(table, ">EOD<")
	for line := range strings.Lines(table) {
		_, numbers, _ := strings.Cut(line, ":")
		fields := strings.Fields(numbers)
		if len(fields) != 9 {
			continue
		}
		number := func(i int) float64 { return testkit.Must(strconv.ParseFloat(fields[i], 64)) }
		rows = append(rows, row{estimate: number(0), lower: number(2), upper: number(3), se: number(7)})
	}
	return rows
}
