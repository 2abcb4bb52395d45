package gmacs_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

// expectRefusals takes rows of what the error must say, and then the changes to make.
// The error must name the file and line of the first change.
func expectRefusals(t *testing.T, always string, rows [][]string) {
	for _, row := range rows {
		t.Run(row[0], func(t *testing.T) {
			changed := edit(t, row[1:]...)
			e := refusal(t, changed.files)
			if !strings.Contains(e.Error(), row[0]) || !strings.Contains(e.Cause, always) || e.Fix == "" ||
				e.File != changed.file || !strings.HasPrefix(e.Place, fmt.Sprintf("line %d, ", changed.line)) {
				t.Errorf("a change to line %d of %s gave: %v", changed.line, changed.file, e)
			}
		})
	}
}

const (
	firstCatch = "2010 2 1 1 1107 0.05 1 1 1 0 0.2"
	mRow       = "male M options"
)

func TestAnOptionThatIsNotSupportedIsRefusedByName(t *testing.T) {
	expectRefusals(t, "Echino does not support", [][]string{
		{"retrospective peels (years to peel is 2)", "years to peel", "2"},
		{"two shell states together with two maturity states", "maturity states", "2", "shell states", "2"},
		{"labelled tables", "catch format", "1"},
		{"labelled tables", "index format", "1"},
		{"labelled tables", "size format", "1"},
		{"rows outside the model years", "2010 2 1 1", "2009 2 1 1"},
		{"rows outside the model years", "2010 2 1 1", "2025 1 1 1"},
		{"rows outside the model years", "1 2025 1 3", "1 2025 2 3"},
		{"a catch of 0 with no effort", firstCatch, "2010 2 1 1 0 0.05 1 1 1 0 0.2"},
		{"catch from effort for both sexes", firstCatch, "2010 2 1 0 0 0.05 1 1 1 50 0.2"},
		{"an index of both sexes", "1 2010 1 3 1", "1 2010 1 3 0"},
		{"an index of mature animals", "1 2010 1 3 1 0", "1 2010 1 3 1 1"},
		{"a size composition of both sexes", "2010 1 3 1", "2010 1 3 0"},
		{"growth data type 2", "growth data type", "2"},
		{"growth data type 4", "growth data type", "4"},
		{"growth pattern is 2", "growth rows", "1 1 1 2 1 2 1 2012 5", "growth data type", "3"},
		{"environmental series", "environment", "0 1"},
		{"environmental treatments", "environmental treatments", "1"},
		{"terminal moult 1 with", "terminal moult", "1"},
		{"unfished start with two sexes", "initial state", "0"},
		{"initial state 1", "initial state", "1"},
		{"initial state 5", "initial state", "5"},
		{"lambda is 0.5", "lambda", "0.5"},
		{"Beverton–Holt", "stock-recruit curve", "1"},
		{"recruit size form 1", "recruit size form", "1"},
		{"copying male growth", "copy male growth", "1"},
		{"blocks on the main parameters", "ln Rbar", "7.5 2 14 1 7.5 2 1 1 0 0 0 0 0 0.3"},
		{"a beta prior", "rho", "0.1 0 1 3 2 2 3" + plain},
		{"a gamma prior", "q", "0.9 0.2 2 4 2 2 3"},
		{"environmental links (env_link is 1)", "alpha", "20 10 35 1 20 5 3 0 0 1 1 0 0 0.3"},
		{"random walks (rw is 1)", "pot L50", "110 70 170 1 110 20 2 0 0 0 0 1 1 0.3"},
		{"weight type 1", "weight type", "1"},
		{"functional maturity", "functional maturity", "1"},
		{"growth matrix type 2", "female growth", "2 -1 0"},
		{"growth matrix type 5", "male growth", "5 1 0"},
		{"growth matrix type 7", "male growth", "7 1 0"},
		{"increment type 2", "male growth", "3 2 0"},
		{"power-law increments", "male growth", "3 4 0"},
		{"moult type 0", "male moult", "0 0"},
		{"moult type 3", "male moult", "3 0"},
		{"maturing type 2", "female moult", "1 0 2 0", "maturity states", "2", "terminal moult", "1",
			"first females 6", strings.Repeat("¶", 13), "female weights", "¶¶¶"},
		{"as a spline (type is 1)", mRow, "0 1 0 0 0 0 0 0 0 0 0 0.3 0"},
		{"as a spline (knots is 3)", mRow, "0 0 3 0 0 0 0 0 0 0 0 0.3 0"},
		{"mirrored natural mortality", "female M options", "0 0 0 0 1 0 0 0 0 0 0 0.3 0"},
		{"size breaks in natural mortality that is relative", "female M options", "1 0 0 1 0 0 0 0 0 0 0 0.3 0"},
		{"random walks", mRow, "0 0 0 0 0 0 0 0 0 1 1 0.3 0"},
		{"selectivity type 1)", "male capture type", "1 2 2"},
		{"double normal selectivity (selectivity type 4)", "male capture type", "2 4 2"},
		{"selectivity type 7", "male retention type", "7 5 5"},
		{"as a spline (selectivity type 9)", "male capture type", "2 2 9"},
		{"selectivity type 11", "female capture type", "2 2 11"},
		{"selectivity type 14", "male capture type", "14 2 2"},
		{"retention type 6", "male retention type", "6 5 5"},
		{"scale-to-class is 4", "male scale to class", "4 0 0", "male scale to last", "0 1 1"},
		{"estimated maximum retention", "male maximum retention", "1 0 0"},
		{"itself within another", "within", "2 3 0"},
		{"relative is 1", "retention L50 from 2018", "0 -1 1 0 0 0 2 1"},
		{"analytic catchability", "q options", "1 1 1 0 0 0 0 0 0 0.3"},
		{"mirrored catchability", "q options", "0 1 1 1 0 0 0 0 0 0.3"},
		{"blocks on catchability", "q options", "0 1 1 0 1 0 0 0 0 0.3"},
		{"blocks on an additional CV", "additional CV options", "0 1 0 0 0 0 0.3"},
		{"normal prior on an estimated additional CV", "additional CV", "0.1 0.01 1 1 0.1 0.1 4"},
		{"likelihood type 0", "likelihood", "0 1 2 2"},
		{"Dirichlet likelihood", "likelihood", "1 5 2 2"},
		{"Dirichlet-multinomial", "likelihood", "1 1 6 6"},
		{"tail compression", "tail compression", "0 1 0 0"},
		{"tail compression", "tail threshold", "0 0.01 0 0"},
		{"estimated sample-size multiplier", "multiplier 2", "1 0.1 5 0 0 0 4"},
		{"several seasons of a year (Trawl does in 2021)", "average F", "¶", "2020 2 2 0", "2021 3 2 0"},
	})
}

func TestAMalformedValueIsRefusedWithItsLineAndField(t *testing.T) {
	expectRefusals(t, "", [][]string{
		{`highest phase: this is "ten", but must be a number`, "highest phase", "ten"},
		{`number of sexes: this is "3", but must be from 1 to 2`, "sexes", "3"},
		{`this is "6.5", but must be a whole number`, "size classes", "6.5"},
		{"must be from 2 to 100", "size classes", "101"},
		{"class bound 3", "class bounds", "70 90 90 130 150 170 190"},
		{"sum to 0.9, not to 1", "shares of M", "0.4 0 0.5"},
		{"a name that no other fleet has", "fleet names", "Pots Pots Survey"},
		{"a season that is continuous", "2010 2 1 1", "¶", "season types", "1 0 1", "shares of M", "0.4 0.1 0.5"},
		{"catch series 1, row 1, cv", firstCatch, "2010 2 1 1 1107 NaN 1 1 1 0 0.2"},
		{"catch series 1, row 1, value", firstCatch, "2010 2 1 1 1,107 0.05 1 1 1 0 0.2"},
		{"catch series 1, row 1, fleet", "2010 2 1 1", "2010 2 4 1"},
		{"as in the other rows of Pots in 2010", "2010 2 1 1 359.4", "¶", firstCatch, "2010 2 1 1 1107 0.05 1 1 1 0 0.3"},
		{"no row of its series has both", firstCatch, "2010 2 1 1 0 0.05 1 1 1 50 0.2"},
		{"this sample has a size of 0", "2010 2 1 1 1 0 0 100", "2010 2 1 1 1 0 0 0"},
		{"one shell state", "2010 2 1 1 1 0 0 100", "2010 2 1 1 1 2 0 100"},
		{"ends before it starts", "block years", "2020 2018"},
		{"overlaps another", "block years", "2012 2018 2018 2025", "blocks in each", "2"},
		{"must be at least the lower bound, 0.6", "male M", "0.2 0.6 0.05 2 0.2 0.15 4"},
		{"M[male], initial value: it is estimated, but its bounds are", "male M", "0.2 0.2 0.2 2 0.2 0.15 4"},
		{"next to no additional CV", "1 2010 1 3 1", zeroCV, "index rows", "33"},
		{"the SD of the prior is 0", "male M", "0.2 0.05 0.6 2 0.2 0 4"},
		{"works with its logarithm", "pot L50", "0 0 170 1 110 20 2" + plain},
		{"growing from class 1, in column 1, sum to 1.1", "females to class 4", "0.1 0 0.2 1"},
		{"since the data have increments", "male growth", "3 3 0"},
		{"does not use every size class", "female growth", "4 1 0"},
		{"the number of an earlier row", mRow, "2 0 0 0 0 0 0 0 0 0 0 0.3 0"},
		{"minus the number of an earlier fleet", "male capture type", "2 -2 2"},
		{"that of the table just before", "aggregate", "1 2 3 1"},
		{"years are not those of table 2", "aggregate", "1 2 2 3"},
		{"a row in the year after the last", "kind", "1 1 1 1"},
		{"no fleet with catches", "fixed F", "1 1 0"},
		{"years of average M, first", "average M", "2001 0"},
		{"must be from 3 to 4", "tier", "5"},
	})
}

func TestACodeOfALaterVersionIsSaidToBeOne(t *testing.T) {
	expectRefusals(t, "later version", [][]string{
		{"season type 3 came with 2.20.36", "season types", "1 3 1"},
		{"terminal moult 2 came with 2.20.35", "terminal moult", "2"},
		{"prior type -1", "ln R0", "8 0 20 -1 0 0 -1" + plain},
		{"growth type 10", "male growth", "10 1 0"},
		{"selectivity type 15", "male capture type", "15 2 2"},
		{"composition type 7", "likelihood", "7 1 2 2"},
		{"composition kind -2", "kind", "1 1 -2 -2"},
		{"strategy type 3", "strategy type", "3"},
	})
}

func TestTheLayoutOfAnotherVersionIsNamed(t *testing.T) {
	shortMainRows := func(e edited) edited {
		left := 10 + 12
		return e.rewrite(2, func(v []string) []string {
			if len(v) != 14 || left == 0 {
				return v
			}
			left--
			return []string{v[0], v[1], v[2], v[6], v[3], v[4], v[5]}
		})
	}
	shortIndexRows := edit(t).rewrite(1, func(v []string) []string {
		if len(v) == 11 && v[0] == "1" || slices.Equal(v, []string{"999"}) {
			return v[:len(v)-1]
		}
		return v
	})
	const treatments, setting19, setting18 = "environmental treatments", "copy male growth", "recruit size form"
	differences := []string{"rows have 10 values", "male-maturity", treatments, "setting 19", "setting 18", "phase fourth"}
	for _, c := range []struct {
		edited
		want []string
	}{
		{shortIndexRows, []string{"rows have 10 values"}},
		{edit(t, "environment", "0 ¶"), []string{"male-maturity"}},
		{edit(t, treatments, ""), []string{treatments}},
		{edit(t, setting19, ""), []string{"setting 19"}},
		{edit(t, setting19, "", "male capture type", "4 2 2"), []string{"setting 19"}},
		{shortMainRows(edit(t)), []string{"phase fourth"}},
		{shortMainRows(edit(t, treatments, "", setting19, "")), []string{treatments, "setting 19", "phase fourth"}},
		{shortMainRows(edit(t, treatments, "", setting19, "", setting18, "")), differences[2:]},
	} {
		e := refusal(t, c.files)
		for _, difference := range differences {
			if strings.Contains(e.Cause, difference) != slices.Contains(c.want, difference) {
				t.Errorf("want just %q: %v", c.want, e)
			}
		}
	}
}

func TestASectionOfALaterVersionIsSuggested(t *testing.T) {
	for want, changed := range map[string]edited{
		"male-maturity section":     edit(t, "environment", "1 1 2015 120 40 0.5 ¶"),
		"economic reference points": edit(t, "yield curve", "¶ 1 0.05 12.5"),
	} {
		if e := refusal(t, changed.files); !strings.Contains(e.Fix, want) {
			t.Errorf("want %q: %v", want, e)
		}
	}
}

func TestALostValueIsTracedToItsLine(t *testing.T) {
	changed := edit(t, "first males 2", "7 0 14 1 7 1 2 0 0 0 0 0 0")
	want := fmt.Sprintf("Line %d has 13 values, where 14 were expected", changed.line)
	if e := refusal(t, changed.files); !strings.Contains(e.Fix, want) {
		t.Errorf("want %q: %v", want, e)
	}
}

func TestEveryEndMarkIsChecked(t *testing.T) {
	for i := range 4 {
		for ending, want := range map[string]string{
			"":       "the file ends before",
			"9998":   "must be 9999",
			"9999 7": `"7" comes after the last value`,
		} {
			files := stocks.GMACSFiles()
			files[i].Data = bytes.Replace(files[i].Data, []byte("\n9999"), []byte("\n"+ending), 1)
			// A gmacs.dat of 20 values is read as the older one, and so fails sooner.
			e := refusal(t, files)
			if e.File != files[i].Name || !strings.Contains(e.Cause, want) && (i > 0 || ending != "") {
				t.Errorf("%s ending in %q: %v", files[i].Name, ending, e)
			}
		}
	}
	files := stocks.GMACSFiles()
	files[1].Data = bytes.Replace(files[1].Data, []byte("\n999\n"), []byte("\n998\n"), 1)
	if e := refusal(t, files); !strings.Contains(e.Error(), `indices, end mark: this is "998", but must be 999`) {
		t.Error(e)
	}
}

func TestMissingFilesAreNamed(t *testing.T) {
	all := stocks.GMACSFiles()
	large := textfile.File{Name: "crab.prj", Data: make([]byte, gmacs.MaxBytes+1)}
	for want, files := range map[string][]textfile.File{
		"gmacs.dat: it came without the control file crab.ctl and the projection file crab.prj":                               all[:2],
		"crab.dat: this is a GMACS data file, and cannot be read without gmacs.dat, the control file and the projection file": all[1:2],
		"crab.ctl: this is a GMACS control file, and cannot be read without gmacs.dat and the data file":                      all[2:],
		"a second assessment, in old/gmacs.dat": append(all[:4:4], textfile.File{Name: "old/gmacs.dat"}),
		"5 MB at most":                          append(all[:3:3], large),
	} {
		if e := refusal(t, files); !strings.Contains(e.Error(), want) {
			t.Errorf("want %q: %v", want, e)
		}
	}
}
