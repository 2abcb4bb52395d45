package columns

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
)

func parse(text string) *table.Table { return testkit.Must(table.Read("test.csv", []byte(text))) }

// rows writes a header and then n rows.
func rows(header string, n int, row func(i int) string) string {
	lines := []string{header}
	for i := range n {
		lines = append(lines, row(i))
	}
	return strings.Join(lines, "\n")
}

// animals is 200 animals in no order, with more cells after each one's size.
func animals(header string, more func(i int) any) string {
	return rows("length,"+header, 200, func(i int) string { return fmt.Sprint(40+i*i*7%61, ",", more(i)) })
}

// classes is two samples of 20 classes, with more cells after each size.
func classes(header string, more func(i int) any) string {
	return rows("site,length,"+header, 40, func(i int) string { return fmt.Sprint(i/20, ",", 10+i%20*5, ",", more(i)) })
}

func someCount(i int) any { return i * i % 7 }

// count finds a table's layout, and adds up its animals.
func count(text, chosen string) (l Layout, n float64, err error) {
	l, err = FindSizes(parse(text), SizeChoices{
		Size: table.Field{Key: "size", Label: "the sizes"}, Count: table.Field{Key: "count", Fix: "Use --count"},
		Chosen: map[string]string{"count": chosen},
	})
	if err == nil {
		_, err = l.Each(func(e Entry) error {
			n += e.N
			return nil
		})
	}
	return l, n, err
}

func TestLayoutsAreFoundWithNoQuestion(t *testing.T) {
	const counted = 79
	for _, c := range []struct {
		text  string
		shape Shape
		n     float64
	}{
		{"12.5\n17.5\n", Animals, 2},
		{"1950\n1700\n1200\n", Animals, 3},
		{"FL,n\n10,2\n15,3\n", Counted, 5},
		{"midlength,2001-02\n10,2\n15,3\n", YearColumns, 5},
		{",2012,2013\n10,2,0\n15,3,1\n", YearColumns, 6},
		{"Lmid,X2014.03.15,X2014.09.15\n10,2,0\n15,3,1\n", YearColumns, 6},
		{"length,15/03/2014,15/09/2014,total\n10,2,0,2\n15,3,1,4\n", YearColumns, 6},
		{"2015\n119\n34\n", YearLists, 2},
		{"2015,2016,2017\n119,50,61\n34,,62\n,,63\n70\n", YearLists, 7},
		{rows(",X2015,X2016", 9, func(i int) string { return fmt.Sprint(i+1, ",", 50+i*i%7, ",61") }), YearLists, 18},
		{"site,<20,20-25,25-30,30+\nA,1,2,3,4\n", SizeColumns, 10},
		{"size,40,45,50,55\n10,1,2,3,4\n", SizeColumns, 10},
		{"year,1700,1800,1900,2000\n2001,1,2,3,4\n", SizeColumns, 10},
		{classes("catch", someCount), Counted, counted},
		{classes("No.", someCount), Counted, counted},
		{classes("HLNoAtLngt", someCount), Counted, counted},
		{classes("count", func(i int) any { return 1 + i%10 }), Counted, 220},
		{classes("No.,qty", func(i int) any { return fmt.Sprint(i+1, ",", someCount(i)) }), Counted, counted},
		{animals("No.", func(i int) any { return i + 1 }), Animals, 200},
		{animals("count", func(i int) any { return i + 1 }), Animals, 200},
		{animals("N", func(i int) any { return 1 + i*7%20 }), Animals, 200},
		{animals("Number", func(i int) any { return 3000 + i*173%997 }), Animals, 200},
		{animals("n", func(int) any { return 100 }), Animals, 200},
		{animals("male", func(i int) any { return i % 2 }), Animals, 200},
		{animals("GI,depth", func(i int) any { return fmt.Sprint(i*i%17, ",", i%9) }), Animals, 200},
		{animals("L1,L2,L3,L4", func(int) any { return "10,20,30,40" }), Animals, 200},
	} {
		l, n, err := count(c.text, "")
		if err != nil || l.Shape != c.shape || n != c.n {
			t.Errorf("%.60q: shape %d with %g animals (%v)", c.text, l.Shape, n, err)
		}
	}
}

func TestDoubtfulTablesAreRefused(t *testing.T) {
	pair := func(i int) any { return fmt.Sprint(someCount(i), ",", i%3) }
	for text, want := range map[string]string{
		"year,size,anzahl\n2001,47,12\n2001,52,3\n":                    `whether "anzahl" holds counts`,
		"year,,52.5,57.5\n2001,3,4,5\n":                                "column B: the heading is not a size",
		"site,10,15,20,plus\nA,1,2,3,4\n":                              `"plus": the heading is not a size`,
		"length,2001,2001\n10,1,2\n15,3,4\n":                           "the year is repeated",
		"length\n50\n60\n2016\n70\n":                                   "row 4",
		"length\n50\n60\n999\n70\n":                                    "code for a missing value",
		classes("males,females", pair):                                 `"males + females", "none"`,
		classes("site A,site B", pair):                                 `"site A + site B"`,
		classes("stk", someCount):                                      `whether "stk" holds counts`,
		classes("1,2,3,4", func(int) any { return "1,0,2,5" }):         `"1 + 2 + 3 + 4"`,
		animals("num", func(i int) any { return 2 + i*i%5 }):           `whether "num" holds counts`,
		animals("stk", func(i int) any { return 1 + i%3/2*(1+i*i%5) }): `whether "stk" holds counts`,
	} {
		if _, _, err := count(text, ""); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: want %q, got %v", text, want, err)
		}
	}
}

func TestAChoiceOfCountsIsOneColumnSeveralOrNone(t *testing.T) {
	choices := map[string]float64{"males": 4, "males + females": 10, "Males,females": 10, "males+females": 10, None: 2}
	for choice, want := range choices {
		if _, n, err := count("length,males,females\n10,1,2\n15,3,4\n", choice); err != nil || n != want {
			t.Errorf("%s: %g animals (%v)", choice, n, err)
		}
	}
}

func TestWideBinsAreToldFromAThinTail(t *testing.T) {
	sizes := []float64{66, 68, 70, 76, 82}
	if at := Widens(sizes, []float64{70, 60, 140, 58, 21}, 2, true); at != 2 {
		t.Errorf("the bins widen at %d", at)
	}
	if at := Widens(sizes, []float64{9, 4, 2, 1, 1}, 2, false); at != -1 {
		t.Errorf("a thin tail widens at %d", at)
	}
}

func TestASplitDateIsTheSameDayHoweverItIsWritten(t *testing.T) {
	for _, text := range []string{"y,m,d\n2003,2,15\n", "y,m,d\n03,Feb,15\n", "y,m\n2003,February\n", "y;d\n2003;46\n"} {
		days, err := CalendarOf(parse(text).Columns()).Days()
		if err != nil || !slices.Equal(days, []float64{12098}) {
			t.Errorf("%q: %v (%v)", text, days, err)
		}
	}
	_, err := CalendarOf(parse("y,m,d\n2003,2,30\n").Columns()).Days()
	if !fault.Is(err) || !strings.Contains(err.Error(), `row 2, column "d"`) {
		t.Errorf("30 February: %v", err)
	}
}
