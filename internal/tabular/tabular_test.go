package tabular

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func ExampleTable_Plain() {
	t := Table{Title: "Growth", Caption: "Sizes are in mm.", Header: []string{"Site", "L∞", "Tags"}}
	t.Add(Text("Île Verte"), Num(101.26), Int(1200))
	t.Add(Text("Reef"), Missing())
	fmt.Print(t.Plain())
	// Output:
	// Growth
	// Site       L∞   Tags
	// Île Verte  101  1,200
	// Reef       –
	// Sizes are in mm.
}

func TestLongHeadingsAreWrappedToFitTheScreen(t *testing.T) {
	const columns = 8
	table := Table{Header: slices.Repeat([]string{"Exploitable biomass lower"}, columns)}
	table.Add(slices.Repeat([]Cell{Chance(0.13)}, columns)...)
	lines := strings.Split(table.Plain(), "\n")
	for i, start := range []string{"Exploitable  Exploitable", "biomass      biomass", "lower ", "-----------  -", "13 "} {
		if !strings.HasPrefix(lines[i], start) {
			t.Errorf("line %d is %q", i, lines[i])
		}
	}
	table.Header = table.Header[1:]
	table.Rows[0] = table.Rows[0][1:]
	for line := range strings.Lines(table.Plain()) {
		if utf8.RuneCountInString(line) > screenWidth+1 {
			t.Errorf("%q is too long", line)
		}
	}
}

func TestCSVHoldsEveryDigitAndTheWarning(t *testing.T) {
	table := Table{Header: []string{"Year", "M", "Risk", "SE"}, Warning: "Take care"}
	table.Add(Year(2001), Num(0.14625), Chance(0.125), Missing())
	want := "Year,M,Risk,SE,Warning\n2001,0.14625,12.5,,Take care\n"
	if got := string(table.CSV()); got != want {
		t.Errorf("got %q", got)
	}
}
