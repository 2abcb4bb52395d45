package tags

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func read(text string, chosen map[string]string) (Data, error) {
	t, err := table.Read("tags.csv", []byte(text))
	if err != nil {
		return Data{}, err
	}
	return Read(t, chosen)
}

func expectFirst(t *testing.T, what string, d Data, err error, want [3]float64) {
	t.Helper()
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	testkit.Near(t, what+": size", d.Returns[0].Size, want[0], 1e-6)
	testkit.Near(t, what+": increment", d.Returns[0].Increment, want[1], 1e-6)
	testkit.Near(t, what+": years", d.Returns[0].Years, want[2], 1e-6)
}

func TestPublicFilesLoadAsTheyAre(t *testing.T) {
	for name, first := range map[string][3]float64{
		"abalone-black-island":  {60, 19, 1.021917808},
		"abalone-middle-ground": {129, 3.98, 1},
		"bonito":                {45.5, 3.7, 0.191780822},
		"clam":                  {107.5, 0, 0.989041096},
		"red-urchin":            {8.253, 18.772, 1},
		"rig":                   {82, 5, 1.912328767},
		"trout":                 {239, 10, 0.175},
	} {
		text := string(testkit.Read(t, testkit.Shared(t, "data/public/tags/"+name+".csv")))
		d, err := read(text, nil)
		expectFirst(t, name, d, err, first)
		if rows := strings.Count(strings.TrimSpace(text), "\n"); len(d.Returns) != rows {
			t.Errorf("%s: %d returns from %d rows", name, len(d.Returns), rows)
		}
	}
}

func TestLayouts(t *testing.T) {
	for text, want := range map[string][3]float64{
		"size,increment\n50,-1\n": {50, -1, 1},
		"Release length (mm),Recapture length (cm),Days out\n50,6,730.5\n": {50, 10, 2},
		"L1;L2;months\n50,5;60;6\n":                                        {50.5, 9.5, 0.5},
		"L1,L2,TagDate,RecapDate\n50,60,11/10/2002,13/10/2003\n":           {50, 10, 367 / 365.25},
		"L1,L2,release date,recapture date\n50,60,20021011,20031011\n":     {50, 10, 365 / 365.25},
		"L1,L2,T1,T2\n,60,1,2\n50,60,2001.5,2003\n":                        {50, 10, 1.5},
	} {
		d, err := read(text, nil)
		expectFirst(t, text, d, err, want)
	}
	if d, _ := read("size (Centimetres),increment\n5,1\n", nil); d.Unit != "cm" {
		t.Errorf("the unit is %q", d.Unit)
	}
	d, err := read("a,b,c\n50,60,2\n", map[string]string{Size: "a", Recapture: "b", Years: "c"})
	expectFirst(t, "chosen columns", d, err, [3]float64{50, 10, 2})
}

func TestNegativeIncrementsAreKeptAndMissingRowsNoted(t *testing.T) {
	d, err := read("l1,l2,dt\n50,49,1\n60,NA,1\n70,72,1\n", nil)
	notes := strings.Join(d.Notes, " ")
	if err != nil || len(d.Returns) != 2 || d.Returns[0].Increment != -1 || !strings.Contains(notes, "kept (1 of 2)") || !strings.Contains(notes, "from row 3") {
		t.Errorf("got %+v (%v)", d, err)
	}
}

func TestDiameterIsBackCalculatedFromTheJaw(t *testing.T) {
	diameter := func(jaw float64) float64 { return 2.5 * math.Pow(jaw, 1.2) }
	text := "diameter,jaw,jaw growth\n"
	for jaw := 8.0; jaw < 25; jaw++ {
		text += fmt.Sprintf("%.9f,%g,1.5\n", diameter(jaw), jaw)
	}
	d, err := read(text, nil)
	expectFirst(t, "jaws", d, err, [3]float64{diameter(6.5), diameter(8) - diameter(6.5), 1})
	testkit.Near(t, "a", d.Jaws.A, 2.5, 1e-5)
	testkit.Near(t, "b", d.Jaws.B, 1.2, 1e-6)
}

func TestUnusableTablesAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n50,60\n":                                     "--size",
		"size,b\n50,60\n":                                  "--increment or --recapture",
		"l1,l2\n50,60\n-5,60\n":                            `row 3, column "l1"`,
		"l1,l2,dt\n50,60,\n55,62,\n":                       "time at liberty is empty",
		"l1,l2,dt\n50,60,400\n":                            "(days)",
		"l1,l2,t1,t2\n50,60,3,2\n":                         "before it was released",
		"l1,l2,when\n50,60,2003-01-20\n":                   "date of release",
		"diameter,jaw,jaw growth\n50,12,13\n":              "only 12 long",
		"l1,l2\n50,60\n55,62\n":                            "too few animals",
		"l1,l2\n" + strings.Repeat("50,60\n50,58\n", 5):    "same size",
		"l1,l2\n" + strings.Repeat("9,8\n7,6\n12,12\n", 3): "swapped",
	} {
		d, err := read(text, nil)
		if err == nil {
			err = growth.CheckReturns(d.Returns)
		}
		if !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestAnyTableGivesFiniteReturnsOrAClearError(t *testing.T) {
	headers := rapid.SampledFrom([][]string{{"l1", "l2", "dt"}, {"size", "dl", "days"}, {"l1", "l2", "t1", "t2"}, {"diameter", "jaw", "j1"}, {"diameter", "jaw", "dj"}})
	cell := rapid.SampledFrom([]string{"1", "2", "7.5", "12", "30", "45", "50", "0", "-1", "", "NA", "1e300", "2003-01-20", "x"})
	rapid.Check(t, func(t *rapid.T) {
		header := headers.Draw(t, "header")
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, len(header), len(header)), 1, 4).Draw(t, "rows")
		d, err := read(string(table.CSV(append([][]string{header}, rows...))), nil)
		unusable := func(r growth.Return) bool {
			return !stats.Finite(r.Size, r.Increment, r.Years) || r.Size <= 0 || r.Years < 0
		}
		if err != nil && !fault.Is(err) || slices.ContainsFunc(d.Returns, unusable) {
			t.Fatalf("got %+v (%v)", d, err)
		}
	})
}
