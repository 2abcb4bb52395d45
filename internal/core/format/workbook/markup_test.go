package workbook

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/format/bundle"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

const namespace = `"http://schemas.openxmlformats.org/spreadsheetml/2006/main"`

// withParts returns a workbook of one sheet, "sizes", with some of its files replaced or added.
func withParts(parts map[string]string) []byte {
	plain, all := book([]string{"a"}), map[string]string{}
	for _, entry := range testkit.Must(zip.NewReader(bytes.NewReader(plain), int64(len(plain)))).File {
		all[entry.Name] = string(testkit.Must(io.ReadAll(testkit.Must(entry.Open()))))
	}
	maps.Copy(all, parts)
	var files []textfile.File
	for name, text := range all {
		files = append(files, textfile.File{Name: name, Data: []byte(text)})
	}
	return bundle.Zip(files)
}

func workbookXML(state, calculation string) string {
	return `<workbook xmlns=` + namespace +
		` xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` +
		`<sheets><sheet name="sizes" sheetId="1" state="` + state + `" r:id="rId1"/></sheets>` + calculation + `</workbook>`
}

func TestAZeroThatStandsInForAResultIsRefused(t *testing.T) {
	const chain = "<calcChain xmlns=" + namespace + "/>"
	makers := map[string]map[string]string{
		"a script that asks for calculation": {
			"xl/workbook.xml":  workbookXML("visible", `<calcPr fullCalcOnLoad="true" calcId="191029"/>`),
			"xl/calcChain.xml": chain,
		},
		"a silent script": {"docProps/app.xml": "<Properties><Application>Microsoft Excel</Application></Properties>"},
		"Excel 2007":      {"xl/calcChain.xml": chain},
		"Excel":           {"xl/workbook.xml": workbookXML("visible", `<calcPr calcId="191029"/>`)},
		"LibreOffice":     {"docProps/app.xml": "<Properties><Application>LibreOffice/7.4</Application></Properties>"},
	}
	// Each follows a row of 5, 5 and 7. A script's is refused at a cell, or is truly 0.
	for second, refusedAt := range map[string]string{
		`<c r="B2"><f>6000+7228</f><v>0</v></c>`:                             "B2",
		`<c t="str" s="0" r="B2"> <f>A1&amp;B1</f> <v>0</v> </c>`:            "B2",
		`<c t="str" r="B2"><f>IF(A1,"",1)</f><v/></c>`:                       "B2",
		`<x:c><x:v>1</x:v></x:c><x:c><x:f>C1/2</x:f><x:v>0.0</x:v></x:c>`:    "B2",
		`<c r="B2"><f t="array" ref="B2">SUM(other!A1:C1)</f><v>0</v></c>`:   "B2",
		`<c r="B2"><f>SUM(A1:C1)</f><v>0</v></c>`:                            "B2",
		`<c r="B2"><f>0+1^0</f><v>0</v></c>`:                                 "B2",
		`<c r="B2"><f>(SUM(A1:B1, 4, D9) - 2*C1)/-3</f><v>0</v></c>`:         "",
		`<c><f si="0" t="shared">A1-B1</f><v>0</v></c>` + copied:             "B2",
		`<c><f si="0" t="shared">A1-$A$1</f><v>0</v></c>` + copied:           "",
		`<c><f>1-1</f><v>0</v></c><c><f si="3" t="shared"/><v>0</v></c><c/>`: "B2",
	} {
		for maker, parts := range makers {
			parts["xl/worksheets/sheet1.xml"] = `<worksheet xmlns=` + namespace + ` xmlns:x=` + namespace + `><sheetData>` +
				`<row><c><v>5</v></c><c><v>5</v></c><c><v>7</v></c></row><row>` + second + `</row></sheetData></worksheet>`
			_, err := cells(withParts(parts))
			switch {
			case refusedAt == "" || !strings.Contains(maker, "script"):
				if err != nil {
					t.Errorf("%s, from %s: %v", second, maker, err)
				}
			case !fault.Is(err) || !strings.HasPrefix(err.Error(), "b.xlsx: sheet sizes, cell "+refusedAt+": a formula"):
				t.Errorf("%s, from %s: got %v", second, maker, err)
			}
		}
	}
}

const copied = `<c><f t="shared" si="0"/><v>0</v></c>`

func TestOneRealResultVouchesForTheZeros(t *testing.T) {
	row := `<row><c><f>MAX(1,2)</f><v>2</v></c><c><f>MIN(0,2)</f><v>0</v></c></row>`
	got, err := cells(withSheet(book([]string{"a"}), row))
	if err != nil || !slices.Equal(got[0], []string{"2", "0"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestEveryReaderNotesWhatIsHidden(t *testing.T) {
	const (
		heading = `<c/><c t="str"><v>year</v></c><c t="str"><v>cpue</v></c></row>`
		data    = `<c/><c><v>2001</v></c><c><v>3</v></c></row>`
	)
	sheet := testkit.Must(read(textfile.File{Name: "b.xlsx", Data: withParts(map[string]string{
		"xl/workbook.xml": workbookXML("veryHidden", ""),
		"xl/worksheets/sheet1.xml": `<worksheet xmlns=` + namespace + `>` +
			`<cols><col hidden="true" min="3" max="16384"/><col min="1" max="1" width="0"/></cols><sheetData>` +
			`<row r="2">` + heading + `<row hidden="1">` + data + `<row hidden="0">` + data + `<row r="6" hidden="1"/>` +
			`<row hidden="true" r="8">` + data + `<row ht="0">` + data + `</sheetData></worksheet>`,
	})}, nil))[0]
	for reader, got := range map[string]*table.Table{
		"Read":       testkit.Must(table.Read(sheet.Name, sheet.Data)),
		"ReadList":   testkit.Must(table.ReadList(sheet.Name, sheet.Data)),
		"ReadHeaded": testkit.Must(table.ReadHeaded(sheet.Name, sheet.Data, func(h string) bool { return h == "year" })),
	} {
		wanted := []string{"this sheet is hidden", "rows 3, 8–9 are hidden", `column C ("cpue") is hidden`}
		if reader == "ReadList" {
			wanted[2] = "column C is hidden"
		}
		if !slices.EqualFunc(got.Notes, wanted, strings.Contains) || got.Line(len(got.Rows)-1) != 9 {
			t.Errorf("%s gave %q, with the notes %q", reader, got.Rows, got.Notes)
		}
	}
}
