package workbook

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"echino/internal/table"
)

// markup is what a sheet's XML says beyond its values.
type markup struct {
	name   string
	hidden table.Hidden
	// doubtful holds the formulas whose stored result is missing, empty or 0.
	doubtful []formula
	// hasResults says that some other formula has a real result.
	hasResults bool
	// shared holds the formulas that were copied to other cells, by their number.
	shared map[string]formula
}

// part returns a file of the workbook, or nil.
func part(f *excelize.File, name string) (data []byte) {
	f.Pkg.Range(func(key, content any) bool {
		stored, _ := key.(string)
		if strings.EqualFold(stored, name) {
			data, _ = content.([]byte)
		}
		return data == nil
	})
	return data
}

func decoder(f *excelize.File, name string) *xml.Decoder {
	d := xml.NewDecoder(bytes.NewReader(part(f, name)))
	d.CharsetReader = f.CharsetReader
	return d
}

// readMarkup goes through every sheet. That also checks the XML, in which the
// library takes an error for the last row.
func readMarkup(f *excelize.File) (sheets []*markup, err error) {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	if decoder(f, "xl/_rels/workbook.xml.rels").Decode(&links) != nil {
		return nil, damaged()
	}
	parts := map[string]string{}
	for _, link := range links.Relationship {
		target := strings.ReplaceAll(link.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = "/xl/" + target
		}
		parts[link.ID] = path.Clean(target)[1:]
	}
	for _, sheet := range f.WorkBook.Sheets.Sheet {
		m := &markup{name: sheet.Name, shared: map[string]formula{}}
		m.hidden.Sheet = sheet.State == "hidden" || sheet.State == "veryHidden"
		if m.scan(decoder(f, parts[sheet.ID])) != nil {
			return nil, damaged()
		}
		sheets = append(sheets, m)
	}
	return sheets, nil
}

// cell is what the XML has said so far of one cell.
type cell struct {
	at      place
	kind    string
	formula *formula
	value   *string
	inline  bool // it holds its own text
}

// scan reads one sheet.
func (m *markup) scan(d *xml.Decoder) error {
	var c cell
	for {
		token, err := d.Token()
		switch element := token.(type) {
		case xml.StartElement:
			err = m.begin(d, element, &c)
		case xml.EndElement:
			if element.Name.Local == "c" && c.formula != nil {
				m.addFormula(c)
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// begin takes in the start of an element. A row or cell that gives no place follows the one before.
func (m *markup) begin(d *xml.Decoder, element xml.StartElement, c *cell) error {
	switch element.Name.Local {
	case "col":
		m.addColumns(element)
	case "row":
		*c = cell{at: place{row: max(c.at.row+1, wholeAttribute(element, "r"))}}
		if isHidden(element, "ht") {
			m.hidden.Rows = append(m.hidden.Rows, c.at.row)
		}
	case "c":
		column, _, err := excelize.CellNameToCoordinates(attribute(element, "r"))
		if err != nil {
			column = c.at.column + 1
		}
		*c = cell{at: place{column, c.at.row}, kind: attribute(element, "t")}
	case "f":
		c.formula = &formula{at: c.at, group: attribute(element, "si")}
		return d.DecodeElement(&c.formula.text, &element)
	case "v":
		if c.formula != nil {
			c.value = new(string)
			return d.DecodeElement(c.value, &element)
		}
	case "is":
		c.inline = true
	}
	return nil
}

func (m *markup) addColumns(element xml.StartElement) {
	if !isHidden(element, "width") {
		return
	}
	last := min(wholeAttribute(element, "max"), table.MaxColumns)
	for column := max(1, wholeAttribute(element, "min")); column <= last; column++ {
		i, listed := slices.BinarySearch(m.hidden.Columns, column)
		if !listed {
			m.hidden.Columns = slices.Insert(m.hidden.Columns, i, column)
		}
	}
}

func (m *markup) addFormula(c cell) {
	f := *c.formula
	if f.group != "" && f.text != "" {
		m.shared[f.group] = f
	}
	switch {
	case c.inline, c.value != nil && c.kind == "s": // its result is text that is kept elsewhere
		return
	case c.value == nil, *c.value == "" && c.kind != "str":
		f.stored = nothing
	case *c.value == "":
		f.stored = emptyText
	case isZero(*c.value):
		f.stored = zero
	default:
		m.hasResults = true
		return
	}
	m.doubtful = append(m.doubtful, f)
}

// isHidden is true of a row or column that is marked so, or whose size is 0.
func isHidden(element xml.StartElement, size string) bool {
	hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
	return hidden || isZero(attribute(element, size))
}

func isZero(text string) bool {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return err == nil && x == 0
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func wholeAttribute(element xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attribute(element, name))
	return n
}
