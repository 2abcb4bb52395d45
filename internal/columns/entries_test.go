package columns

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"echino/internal/fault"
	"echino/internal/table"
)

func expectRefusal(t *testing.T, name string, err error, want string) {
	t.Helper()
	if !fault.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("%.60q: want %q, got %v", name, want, err)
	}
}

const twoSites = "year,site,length,count\n2001,a,10,4\n2001,a,15,6\n2001,b,10,3\n2001,b,15,7\n"

func TestRowsOfTotalsAreLeftOutWithANote(t *testing.T) {
	for _, text := range []string{
		twoSites + "2001,All sites,10,7\n2001,All sites,15,13\n",
		"site,10,15,20,25\nCombined,7,9,4,0\na,4,5,1,0\nb,3,4,3,0\n",
		"quarter,10,15,20,25\nQ1,4,5,1,0\nQ2,3,4,3,0\nAnnual,7,9,4,0\n",
		"site,10,15,20,25\na,4,5,1,0\nNorth total,4,5,1,0\nb,3,4,3,0\nSouth total,3,4,3,0\nAll,7,9,4,0\n",
		"site,sex,10,15,20,25\na,M,4,5,1,0\na,both sexes,4,5,1,0\nb,F,3,4,3,0\nAll,,7,9,4,0\n",
		"site,length,2001,2002\nAll,10,7,4\nAll,15,5,4\na,10,4,1\nb,10,3,3\nb,15,5,4\n",
		"site,sample,10,15,20,25\na,1,4,5,1,0\nb,2,3,4,3,0\nAll,3,7,9,4,0\n",
		"site,length,count\na,10,4\na,15,6\na,All,10\nb,10,3\nb,15,7\n",
	} {
		if l, n, err := count(text, ""); err != nil || n != 20 || !strings.Contains(l.Note, "add up other rows") {
			t.Errorf("%q: %g animals, note %q (%v)", text, n, l.Note, err)
		}
	}
}

func TestOnlyTrueTotalsAreLeftOut(t *testing.T) {
	for _, more := range []string{"2002,All sites,10,5\n", "2001,All Saints,10,5\n", "2001,annual,10,5\n"} {
		if l, n, err := count(twoSites+more, ""); err != nil || n != 25 || l.Note != "" {
			t.Errorf("%q: %g animals, note %q (%v)", more, n, l.Note, err)
		}
	}
	_, _, err := count(twoSites+"2001,All sites,10,13\n2001,All sites,15,7\n", "")
	expectRefusal(t, "a wrong total", err, `row 6, column "site": "All sites" seems to be a total`)
}

func TestCountsThatMayLackSomeAnimalsAreAskedAbout(t *testing.T) {
	for text, want := range map[string]string{
		"length,count,unsexed\n10,5,2\n15,4,0\n":               `"count + unsexed"`,
		"length,n,juveniles\n10,1,8\n15,4,0\n":                 `"n + juveniles"`,
		animals("pcs", func(i int) any { return 1 + i%20/19 }): `whether "pcs" holds counts`,
	} {
		_, _, err := count(text, "")
		expectRefusal(t, text, err, want)
	}
	for _, text := range []string{
		"length,count,males,unsexed\n10,5,3,2\n15,4,4,0\n", "length,count,females\n10,5,3\n15,4,0\n",
	} {
		if _, n, err := count(text, ""); err != nil || n != 9 {
			t.Errorf("%q: %g animals (%v)", text, n, err)
		}
	}
}

func TestACountThatIsPlainlyACodeIsRefused(t *testing.T) {
	const wide = "site,10,15,20,25\na,3,%s,%s,8\nb,1,2,3,4\n"
	_, _, err := count(fmt.Sprintf(wide, "60", "999"), "")
	expectRefusal(t, "999", err, `row 2, column "20": 999 looks like a code`)
	expectRefusal(t, "999", err, "write it as 999.0")
	for _, text := range []string{fmt.Sprintf(wide, "60", "999.0"), fmt.Sprintf(wide, "400", "999")} {
		if _, n, err := count(text, ""); err != nil || n < 999 {
			t.Errorf("%q: %g animals (%v)", text, n, err)
		}
	}
}

func TestAColumnOfUnitsGivesEachSizeItsOwn(t *testing.T) {
	for text, want := range map[string][]string{
		"length,unit\n50,mm\n6,Centimetres\n": {"mm", "cm"},
		"length (mm),size unit\n50,\n6,cm\n":  {"mm", "cm"},
		"length,mesh unit\n50,mm\n60,cm\n":    {"", ""},
		"length,unit\n50,north\n60,south\n":   {"", ""},
	} {
		l, _, err := count(text, "")
		var units []string
		var r Reading
		_, _ = l.Each(func(e Entry) error {
			units = append(units, e.Label.Unit)
			return nil
		})
		l.Report(&r)
		if err != nil || !slices.Equal(units, want) || strings.Contains(r.String(), "the unit") != (want[0] != "") {
			t.Errorf("%q: %q, %s (%v)", text, units, r, err)
		}
	}
	for text, want := range map[string]string{
		"length,unit,n\n50,mm,1\n7,,1\n6,cm,1\n": "row 3",
		"length (mm),unit\n5,cm\n6,cm\n":         "Give the unit in one place",
	} {
		_, _, err := count(text, "")
		expectRefusal(t, text, err, want)
	}
}

func TestOnlyPossibleColumnsAreOfferedAsSizes(t *testing.T) {
	_, _, err := count("year,site,talla,weight (g),count\n2001,a,50,20,3\n2002,b,60,30,4\n", "")
	if q, ok := errors.AsType[*table.Question](err); !ok || !slices.Equal(q.Choices, []string{"talla"}) {
		t.Errorf("got %#v", err)
	}
	_, _, err = count("year,site\n2001,a\n2002,b\n", "")
	expectRefusal(t, "no sizes", err, "no column could hold the sizes")
}
