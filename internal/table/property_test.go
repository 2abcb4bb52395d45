package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"
	"pgregory.net/rapid"

	"echino/internal/fault"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// written spells hundredths with a decimal mark and a thousands separator.
func written(hundredths int, decimal, thousands string) string {
	whole := strconv.Itoa(hundredths / 100)
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + thousands + whole[i:]
	}
	if hundredths%100 == 0 {
		return whole
	}
	return fmt.Sprintf("%s%s%02d", whole, decimal, hundredths%100)
}

func encode(text, encoding string) string {
	switch encoding {
	case "marked":
		return "\ufeff" + text
	case "windows":
		return testkit.Must(charmap.Windows1252.NewEncoder().String(text))
	case "utf-16":
		var data []byte
		for _, u := range utf16.Encode([]rune("\ufeff" + text)) {
			data = append(data, byte(u), byte(u>>8))
		}
		return string(data)
	}
	return text
}

// However a table is saved, it gives its own numbers or says what is ambiguous.
func TestNoWayOfSavingIsMisread(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
		delimiter, decimal := pick(",", ";", "\t"), pick(".", ",")
		thousands := pick("", " ", "\u00a0", map[string]string{".": ",", ",": "."}[decimal])
		if delimiter == "," && thousands == "." {
			thousands = "" // no program writes 1.468 for thousands between commas
		}
		lines := []string{pick("", "Pêche côtière", "# saved 2020"+delimiter+" by hand"), pick("", delimiter),
			pick("year", "YEAR", "Season") + delimiter + pick("landings", "Landings (t)", `"landings"`)}
		var years []int
		var values []float64
		seasons := rapid.Bool().Draw(t, "seasons")
		for _, year := range rapid.SliceOfNDistinct(rapid.IntRange(1950, 2030), 2, 12, rapid.ID).Draw(t, "years") {
			hundredths := rapid.IntRange(0, 99999).Draw(t, "value") * rapid.SampledFrom([]int{1, 100}).Draw(t, "scale")
			label, cell := strconv.Itoa(year), written(hundredths, decimal, thousands)
			if seasons {
				label += fmt.Sprintf("-%02d", (year+1)%100)
			}
			if strings.Contains(cell, delimiter) {
				cell = `"` + cell + `"`
			}
			lines = append(lines, label+delimiter+cell+pick("", "", "\n"))
			years, values = append(years, year), append(values, float64(hundredths)/100)
		}
		text := strings.Join(append(lines, pick("", "Source: the agency")), "\n")
		text = encode(strings.ReplaceAll(text, "\n", pick("\n", "\r\n", "\r")), pick("plain", "marked", "windows", "utf-16"))
		got, err := landings(text)
		if err != nil && !strings.Contains(err.Error(), "could mean") || err == nil && got != fmt.Sprint(years, values) {
			t.Fatalf("%q gave %s, %v", text, got, err)
		}
	})
}

func TestCSVKeepsEveryCell(t *testing.T) {
	cell := rapid.StringMatching(`[-=+@'"#a1][-=+@'"#a1,;. ]{0,5}[a1'"]`)
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, 1, 4), 1, 4).Draw(t, "rows")
		if got, err := Cells(CSV(rows)); err != nil || !slices.EqualFunc(got, rows, slices.Equal) {
			t.Fatalf("%q came back as %q, %v", rows, got, err)
		}
	})
}

func TestEvenStepsHeadATableOfSites(t *testing.T) {
	same(t, mustRead(t, "site,12.5,17.5,22.5,27.5\nA,1,1,,0\nB,0,1,0,1\n").Header, []string{"site", "12.5", "17.5", "22.5", "27.5"})
	same(t, len(mustRead(t, "site,a,b,c,d\nA,1,2,3,4\nB,0,1,0,1\n").Rows), 2)
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{
		"year,landings\n1999,1468\n2000,12.5\n", "Title\n\nSeason;Catch (t)\n2001-02;1.468,5\nTotal;3\n", "sep=|\na|b\n\"x\"\"\"|2\n",
		"from\t1\t2\n1\t.5\t.5\n2\t0\t1\n", "# a b\n1 2\n3 4\n", "date,n\n1/2/03,4\n13 Feb 2003,5%\n", encode("a,b\r1,2\r", "utf-16"),
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(_ any, err error) {
			if err != nil && !fault.Is(err) {
				t.Fatal(err)
			}
		}
		for _, read := range []func(string, []byte) (*Table, error){Read, ReadList} {
			tab, err := read("t.csv", data)
			if check(tab, err); err != nil {
				continue
			}
			if len(tab.Header) == 0 || slices.ContainsFunc(tab.Rows, func(row []string) bool { return len(row) != len(tab.Header) }) {
				t.Fatalf("ragged: %q", tab.Rows)
			}
			check(tab.Matrix())
			for _, c := range tab.Columns() {
				check(c.Numbers())
				check(c.Years())
				check(Dates(c))
			}
		}
	})
}

func TestPlainDigitsReadAsTheLongWayDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[0-9]{0,9}\.?[0-9]{0,8}`).Draw(t, "cell")
		got, ok := plainDigits(cell, true)
		if want, isNumber := parseNumber(cell, point); ok && (!isNumber || got != want) {
			t.Fatalf("%q is %g, not %g", cell, got, want)
		}
	})
}
