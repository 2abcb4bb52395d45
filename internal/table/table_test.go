package table

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"echino/internal/fault"
)

func mustRead(t *testing.T, text string) *Table {
	t.Helper()
	tab, err := Read("t.csv", []byte(text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return tab
}

func same(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if !fault.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// landings reads the two columns that the cases below share.
func landings(text string) (string, error) {
	tab, err := Read("t.csv", []byte(text))
	if err != nil {
		return "", err
	}
	year, err := tab.Column(Field{Key: "year", Label: "the year", Names: []string{"season"}}, "")
	if err != nil {
		return "", err
	}
	weight, err := tab.Column(Field{Key: "landings", Label: "the landings"}, "")
	if err != nil {
		return "", err
	}
	years, err := year.Years()
	if err != nil {
		return "", err
	}
	values, err := weight.Numbers()
	return fmt.Sprint(years, values), err
}

func TestAsPeopleSaveThem(t *testing.T) {
	const rows = "1999,1468\n2000,12.5\n2001,\n"
	for _, text := range []string{
		"year,landings\n" + rows,
		"\ufeffYEAR , Landings (t)\r\n1999 , 1468\r\n2000 , 12.5\r\n2001 , NA",
		"year,landings_t\r1999,1468\r2000,1.25E+01\r2001,#N/A\r\x1a",
		"Season;Landings [t]\n1999-00;1.468\n2000/01;12,5\n2001–2002;-\n",
		"year\tlandings\n1999\t1,468\n2000\t12.5\n2001\t\n",
		"year\tlandings\n1999\t1\u00a0468\n2000\t12,5\n2001\n",
		"year;landings\n1999;1'468\n2000;12.5\n2001;\n",
		"sep=;\nyear;landings\n1999;1468\n2000;12,5\n2001;\n",
		"year,landings\n1999,\"1,468\"\n2000,\"12.5\"\n2001,\"\"\n",
		"year   landings\n 1999  1468\n 2000  12.5\n 2001  NA\n",
		"| year | landings |\n|---|---|\n| 1999 | 1468 |\n| 2000 | 12.5 |\n| 2001 | |\n",
		"Zone 1 landings,\nSource:,DMR\nExported,2002-03-04\n,\nyear,landings\n" + rows + ",\nTotal,1480.5\nSource: DMR, 2002\n",
		"Landings, by year\nyear,landings\n1999,1468\n\n# revised, 2003\n2000,12.5\nyear,landings\n2001,\n",
		"# A comment\n#year,landings\n" + rows,
		"year,landings\n,(t)\n" + rows,
		"year,landings\n1999,1468,\n2000,12.5,\n2001,,\n",
		",,\n,year,landings,\n,1999,1468,\n,2000,12.5,revised\n,2001,,\n",
		"\"year\",\"landings\"\n\"1\",1999,1468\n\"2\",2000,12.5\n\"3\",2001,NA\n",
		"year,\"landings\n(t)\",note\n1999,1468,\"two\nlines\"\n2000,12.5,a;b;c\n2001,,r\xe9vis\xe9\n",
		"year,landings\n1999.0,=\"1468\"\n2000.0,'12.5\n2001.0,\n",
		strings.Join(strings.Split("year,landings\n"+rows, ""), "\x00") + "\x00",
	} {
		if got, err := landings(text); got != "[1999 2000 2001] [1468 12.5 NaN]" {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
}

func TestDoubtIsAnError(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "t.csv: the table is empty",
		"PK\x03\x04":                  "a workbook or a zip",
		"year;landings\n1999;1.468\n": `t.csv: row 2, column "landings": "1.468" could mean 1.468 or 1468`,
		"year\tlandings\n1999\t1,468": "could mean 1.468 or 1468",
		"year;landings\n1998;1,5\n1999;2.5\n2000;1,468":           "row 4",
		"year,landings\n1998,900\n1999,1,468\n":                   "row 3: the row has 3 cells, but the header has 2",
		"year,landings,cpue\n1998,900,\n1999,1,468,\n":            "row 3: the row has 4 cells",
		"year,landings\n1998,9\n\n1999,12 t\n":                    `row 4, column "landings": "12 t" is not a number`,
		"year,landings\n1998,n.b.\n1999,12\n":                     `row 2, column "landings"`,
		"year,landings\n1998,1\n1999,1e999\n":                     "not a number",
		"year,landings\n1998,1\nFeb-01,2\n":                       `"Feb-01" is not a year`,
		"year,landings\n1998,1\n2001-05,2\n":                      "not a year",
		"year,landings\n,1\n1999,2\n":                             "row 2, column \"year\": the year is missing",
		"year,landings,n\n1998,1,\"\n1999,2,\"\n2000,3,x\n":       "row 2: a quotation mark",
		"year landings cpue\n1998 1 2\n1999 3\n":                  "row 3: the row has 2 cells separated by spaces",
		"year,landings,Landings\n1998,1,2\n":                      `both "landings" and "Landings"`,
		"year,landings" + strings.Repeat(",x", MaxColumns) + "\n": "limit",
	} {
		_, err := landings(text)
		refused(t, err, want)
	}
}

func TestSkipsAndGuessesAreNoted(t *testing.T) {
	same(t, mustRead(t, "a,b\n1,2\nTotal,2\n").Notes, []string{`t.csv: row 3 ("Total") was skipped as a title, note or total.`})
	const text = "year\tlandings\n1\t950\n2\t1.468\n3\t3.409\n4\t5.173\n"
	got, _ := landings(text)
	same(t, got, "[1 2 3 4] [950 1468 3409 5173]")
	same(t, len(mustRead(t, text).Notes), 1)
}

func TestShapes(t *testing.T) {
	for text, want := range map[string]string{
		"size\n12,5\n13\n":                              "[size] [[12,5] [13]]",
		"Sizes at the reef\n\nsize (mm)\n12\n13\n":      "[size (mm)] [[12] [13]]",
		"12.5\n13\n":                                    "[column A] [[12.5] [13]]",
		"1\t2\n3\t4":                                    "[column A column B] [[1 2] [3 4]]",
		"setting,value\nname,Reef\nk,1\nunit,mm\n":      "[setting value] [[name Reef] [k 1] [unit mm]]",
		"setting,value\nname,Reef\n":                    "[setting value] [[name Reef]]",
		"year,40,41\n1995,1,2\n":                        "[year 40 41] [[1995 1 2]]",
		",40,41\n1995,1,2\n":                            "[column A 40 41] [[1995 1 2]]",
		"tag,size\n#1,40\n#2,41\n":                      "[tag size] [[#1 40] [#2 41]]",
		"a,a\n1,2\n":                                    "[a a (2)] [[1 2]]",
		"year,landings\n":                               "[year landings] []",
		"site,n\n\xc1\xf3\xf5\xf2\xe0,1\n":              "[site n] [[Бухта 1]]",
		"site,n\nBah\xeda,1\n":                          "[site n] [[Bahía 1]]",
		"site,n\nThe reef by the old pier,1\nNorth,2\n": "[site n] [[The reef by the old pier 1] [North 2]]",
	} {
		tab := mustRead(t, text)
		same(t, fmt.Sprint(tab.Header, tab.Rows), want)
	}
}

func TestColumnsAndUnits(t *testing.T) {
	tab := mustRead(t, "Shell length (cm),catch in tonnes,cpue_kg_per_hr,L_t,tag_year,Catch ('000 lb)\n1,2,3,4,5,6\n")
	var got []string
	for _, c := range tab.Columns() {
		got = append(got, c.Name+"|"+c.Unit)
	}
	same(t, got, []string{"Shell length|cm", "catch|tonnes", "cpue|kg per hr", "L|t", "tag_year|", "Catch|'000 lb"})
	c, _ := tab.Column(Field{Key: "lt"}, "")
	same(t, []any{c.Index, c.Unit}, []any{3, ""})
	c, _ = tab.Column(Field{Key: "size"}, "shell_length")
	same(t, []any{c.Index, c.Unit}, []any{0, "cm"})
	c, err := tab.Optional(Field{Key: "size"}, "")
	same(t, []any{c.Found(), err}, []any{false, nil})
	_, err = tab.Column(Field{Key: "size", Label: "the size"}, "")
	q, _ := errors.AsType[*Question](err)
	same(t, []any{q.Field.Key, q.Choices}, []any{"size", tab.Header})
	refused(t, err, "cannot tell which column holds the size")

	factor, _ := Convert("'000 lb", "kg")
	same(t, fmt.Sprintf("%.5f", factor), "453.59237")
	_, ok := Convert("cm", "t")
	same(t, ok, false)
}

func TestWhereKeepsRowNumbers(t *testing.T) {
	tab := mustRead(t, "site,n\nA,1\nB,x\nA,3\n")
	same(t, tab.At(0).Levels(), []string{"A", "B"})
	_, err := tab.Where(func(row int) bool { return row > 0 }).At(1).Required()
	refused(t, err, "row 3")
}

func TestDates(t *testing.T) {
	// 11 October 2002 is day 11971, and 13 October 2003 is 367 days later.
	for _, row := range []string{
		"2002-10-11;2003-10-13T08:00:00Z", "11/10/2002 0:00;13/10/2003 0:00", "10/11/02;10/13/03", "11.10.2002;13.10.2003",
		"11-Oct-02;13 October 2003", "Oct 11, 2002;Monday, October 13th, 2003", "20021011;37907", "2002/10/11;10/13/2003 1:30 PM",
	} {
		days, err := Dates(mustRead(t, "a;b\n"+row).Columns()...)
		same(t, []any{days, err}, []any{[][]float64{{11971}, {12338}}, nil})
	}
	for row, want := range map[string]string{
		"01/02/2003;03/04/2004": "could have its day or its month first",
		"13/02/2003;02/13/2004": "opposite order",
		"2003-02-30;2004-01-01": "not a date",
	} {
		_, err := Dates(mustRead(t, "a;b\n"+row).Columns()...)
		refused(t, err, want)
	}
}

func TestMatrix(t *testing.T) {
	for text, labels := range map[string]string{
		"\"\",a,b\na,0.5,2\nb,0,0.25\n":     "[a b] [a b]",
		"stage,a,b\nb,,0.25\na,0.5,2\n":     "[a b] [a b]",
		"from,70,72\n72,0,.25\n70,.5,2\n":   "[70 72] [70 72]",
		"\t70\t72\n70\t0,5\t2\n72\t0\t0,25": "[70 72] [70 72]",
		"a,b\n0.5,2\n0,0.25\n":              "[] [a b]",
		"a,0.5,2\nb,0,0.25\n":               "[a b] []",
		"x,1,2\na,0.5,2\nb,0,0.25\n":        "[a b] [1 2]",
		"0.5 2\n0 0.25\n":                   "[] []",
	} {
		m, err := mustRead(t, text).Matrix()
		same(t, fmt.Sprint(m.RowLabels, m.ColumnLabels, m.Values, err), labels+" [[0.5 2] [0 0.25]] <nil>")
	}
	for text, want := range map[string]string{
		",a,b\na,1,2\n":         "1 rows but 2 columns",
		",a,b\na,1,2\nb,1\n":    "row 3: the row has fewer cells",
		",a,b\na,1,NA\nb,1,2\n": `row 2, column "b"`,
		"3,0,1\n1,2,0\n":        "2 rows but 3 columns",
	} {
		_, err := mustRead(t, text).Matrix()
		refused(t, err, want)
	}
}

func TestNumber(t *testing.T) {
	for cell, want := range map[string]float64{"1.234": 1.234, "12,5": 12.5, "1.234,5": 1234.5, "−3": -3, "10 %": 0.1, "12,34,567": 1234567, "０.５": 0.5} {
		got, _ := Number(cell)
		same(t, got, want)
	}
	for _, cell := range []string{"1,234", "", "Inf", "0x10", "1_0", "1 2", "1.2.3", "12,34,5", "-", "1e"} {
		if x, ok := Number(cell); ok {
			t.Errorf("%q read as %g", cell, x)
		}
	}
}

func TestCSVGuardsFormulas(t *testing.T) {
	same(t, string(CSV([][]string{{"=SUM(A1)", "-1.5", "@x", "+a,b", "<script>"}})), "'=SUM(A1),-1.5,'@x,\"'+a,b\",<script>\n")
}

func TestRowsUnderTheHeader(t *testing.T) {
	for text, want := range map[string]string{
		"size,count\ninf,1\n2,1\n3,4\n":                 `["size" "count"] 3`,
		",a,b\na,#DIV/0!,0\nb,1,0\n":                    `["column A" "a" "b"] 2`,
		"L2,L1,dt\n-,-,-\n249,239,0.175\n":              `["L2" "L1" "dt"] 1`,
		"year,a,b\n,-,-\n2001,1,2\n":                    `["year" "a" "b"] 1`,
		"site,n,size\n,,mm\nA,1,2\nB,3,4\n":             `["site" "n" "size (mm)"] 2`,
		"Year,Size,Size,Size\nyear,4,5,7\n2001,1,2,0\n": `["year" "4" "5" "7"] 1`,
	} {
		tab := mustRead(t, text)
		same(t, fmt.Sprintf("%q %d", tab.Header, len(tab.Rows)), want)
	}
	same(t, mustRead(t, "size（mm）,n\n1,2\n").At(0).Unit, "mm")
	same(t, len(mustRead(t, "name,n\n\xb4\xb7\xb4\xf8,2\n").Notes), 1)
}

func TestAColumnThatContradictsTheOthersIsNotGuessed(t *testing.T) {
	_, err := landings("year;cpue;landings\n2000;94.2;950\n2001;1.5;1.468\n2002;3;3.409\n2003;3;5.173\n")
	refused(t, err, `row 3, column "landings": "1.468" could mean`)
}
