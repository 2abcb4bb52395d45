package workbook

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"echino/internal/core/format/bundle"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func book(rows ...[]string) []byte {
	return testkit.Must(write([]textfile.File{{Name: "sizes.csv", Data: table.CSV(rows)}}, nil))
}

func cells(data []byte) ([][]string, error) {
	sheets, err := read(textfile.File{Name: "b.xlsx", Data: data}, nil)
	if err != nil {
		return nil, err
	}
	return table.Cells(bytes.TrimPrefix(sheets[0].Data, []byte("sep=,\n")))
}

// withSheet returns a workbook whose first sheet is some XML.
func withSheet(book []byte, rows string) []byte {
	var files []textfile.File
	for _, entry := range testkit.Must(zip.NewReader(bytes.NewReader(book), int64(len(book)))).File {
		data := testkit.Must(io.ReadAll(testkit.Must(entry.Open())))
		if entry.Name == "xl/worksheets/sheet1.xml" {
			data = []byte(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>` + rows + `</sheetData></worksheet>`)
		}
		files = append(files, textfile.File{Name: entry.Name, Data: data})
	}
	return bundle.Zip(files)
}

func TestCellsComeBackAsWritten(t *testing.T) {
	cell := rapid.OneOf(
		rapid.Map(rapid.Float64Range(-1e20, 1e20), table.Format),
		rapid.SampledFrom([]string{"=SUM(A1)", "<script>", "007", "2001-02", "14.142135623730951", "45000", "Île & \"co\", x", "@a", "+b", "TRUE"}))
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 4).Draw(t, "rows")
		data := book(rows...)
		if got, err := cells(data); err != nil || !slices.EqualFunc(got, rows, slices.Equal) {
			t.Fatalf("%q came back as %q, %v", rows, got, err)
		}
	})
}

func TestTextIsNeverAFormula(t *testing.T) {
	f := testkit.Must(excelize.OpenReader(bytes.NewReader(book([]string{"=SUM(A1)", "12.5"}))))
	if formula, text := testkit.Must(f.GetCellFormula("sizes", "A1")), testkit.Must(f.GetCellValue("sizes", "A1")); formula != "" || text != "=SUM(A1)" {
		t.Errorf("formula %q, text %q", formula, text)
	}
	if kind := testkit.Must(f.GetCellType("sizes", "B1")); kind == excelize.CellTypeSharedString {
		t.Error("a number was written as text")
	}
}

func TestWhatIsStoredCountsAndNotWhatIsShown(t *testing.T) {
	f := excelize.NewFile()
	_ = f.SetSheetRow("Sheet1", "B3", &[]any{12345.678, 0.125, time.Date(2001, 2, 1, 0, 0, 0, 0, time.UTC), 36923})
	_ = f.SetCellStyle("Sheet1", "B3", "B3", testkit.Must(f.NewStyle(&excelize.Style{NumFmt: 3})))
	_ = f.SetCellStyle("Sheet1", "C3", "C3", testkit.Must(f.NewStyle(&excelize.Style{NumFmt: 9})))
	for cell, value := range map[string]any{"A1": "title", "A4": 1, "A7": time.Date(2002, 3, 4, 0, 0, 0, 0, time.UTC), "A8": 2, "A9": 36923} {
		_ = f.SetCellValue("Sheet1", cell, value)
	}
	got := testkit.Must(cells(testkit.Must(f.WriteToBuffer()).Bytes()))
	if want := []string{"", "12345.678", "0.125", "2001-02-01", "36923"}; len(got) != 9 || !slices.Equal(got[2], want) || got[6][0] != "2002-03-04" || got[8][0] != "36923" {
		t.Errorf("got %q", got)
	}
}

func TestRefusals(t *testing.T) {
	plain := book([]string{"a"})
	if got := testkit.Must(cells(withSheet(plain, `<row r="1"><c r="A1"><f>1+1</f><v>2</v></c></row>`))); got[0][0] != "2" {
		t.Errorf("a formula's result is %q", got)
	}
	for want, data := range map[string][]byte{
		"cell B1: a formula has never been calculated": withSheet(plain, `<row r="1"><c r="A1"><v>2</v></c><c r="B1"><f>1+1</f></c></row>`),
		"every sheet is empty":                         withSheet(plain, ""),
		"limit of 2,000 columns":                       withSheet(plain, `<row r="1"><c r="XFD1"><v>2</v></c></row>`),
		"8,000,000 cells":                              withSheet(plain, `<row r="900000"><c r="Z900000"><v>2</v></c></row>`),
		"damaged":                                      plain[:len(plain)/2],
		"is damaged":                                   withSheet(plain, `<row r="1"><c r="A1"><v>2</v></c></row><row r="2"><c r="A2"><v>3</c></row><row r="3"><c r="A3"><v>2</v></c></row>`),
	} {
		if _, err := cells(data); !fault.Is(err) || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "b.xlsx") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzRead also puts its input in a sheet, so as to get past the zip's checksums.
func FuzzRead(f *testing.F) {
	plain := book([]string{"year", "1.5"})
	f.Add(plain)
	f.Add([]byte(`<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" s="1"><f>1</f><v>36923</v></c><c t="inlineStr"><is><t>x</t></is></c></row>`))
	f.Fuzz(func(t *testing.T, input []byte) {
		for _, data := range [][]byte{input, withSheet(plain, string(input))} {
			if _, err := read(textfile.File{Name: "b.xlsx", Data: data}, nil); err != nil && !fault.Is(err) {
				t.Fatal(err)
			}
		}
	})
}
