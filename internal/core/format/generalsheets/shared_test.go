package generalsheets_test

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"echino/internal/core/format"
	"echino/internal/core/format/bundle"
	"echino/internal/core/format/generalsheets"
	"echino/internal/core/format/sheets"
	_ "echino/internal/core/format/workbook" // defines the tasks that bundle calls
	"echino/internal/core/simulate"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// same compares every number of two stocks. An empty list is as good as none.
func same(t interface{ Fatalf(string, ...any) }, got, want *stock.Stock) {
	lines := func(s *stock.Stock) []string {
		text := string(testkit.Must(json.MarshalIndent(s, "", "")))
		return strings.Split(strings.ReplaceAll(text, "[]", "null"), "\n")
	}
	a, b := lines(got), lines(want)
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			t.Fatalf("after %s\ngot %s, want %s", strings.Join(a[max(0, i-12):i], " "), a[i], b[i])
		}
	}
}

func readBack(t *testing.T, files ...textfile.File) *stock.Stock {
	t.Helper()
	opened, err := format.Open(context.Background(), job.Local(1), files)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := format.Read(opened, sheets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Stock
}

func survivesEveryForm(t *testing.T, s *stock.Stock, files []textfile.File) {
	same(t, readBack(t, files...), s)
	workbook := testkit.Must(bundle.Workbook(context.Background(), job.Local(1), files))
	same(t, readBack(t, textfile.File{Name: "stock.xlsx", Data: workbook}), s)
	typed, mistakes := generalsheets.FromSheets(generalsheets.Sheets(s))
	if mistakes != nil {
		t.Fatal(mistakes[0].Fault)
	}
	same(t, typed, s)
}

func TestTheTemplateIsTheSimulatedExample(t *testing.T) {
	s := simulate.Example()
	survivesEveryForm(t, s, generalsheets.Template(s))
}

func TestTheSixAssessmentsSurviveAsTables(t *testing.T) {
	for _, name := range stocks.Officials {
		t.Run(name, func(t *testing.T) {
			s := stocks.Official(t, name)
			survivesEveryForm(t, s, generalsheets.Write(s))
		})
	}
}

// The Data page does this at each keystroke.
func BenchmarkFromSheets(b *testing.B) {
	all := generalsheets.Sheets(stocks.Official(b, "snow"))
	for b.Loop() {
		generalsheets.FromSheets(all)
	}
}
