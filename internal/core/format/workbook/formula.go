package workbook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"echino/internal/fault"
)

// A script that writes a formula cannot calculate it, and stores no result or a
// 0 in its place. Neither may pass for data.

// place is a cell's column and row, counted from 1.
type place struct{ column, row int }

// result is what is stored for a formula that may not have been calculated.
type result int

const (
	nothing result = iota
	emptyText
	zero
)

type formula struct {
	at     place
	text   string // empty for a copy of a shared formula
	group  string // the number of a shared formula
	stored result
}

// lastCopiedEngine is the latest version of Excel's calculation that scripts claim as their own.
const lastCopiedEngine = 171027

// calculated reports whether a spreadsheet has worked out the workbook's formulas.
// That it names Excel as its maker is no sign, since scripts do so too.
func calculated(f *excelize.File, sheets []*markup) bool {
	settings := f.WorkBook.CalcPr
	if settings != nil && settings.FullCalcOnLoad != nil && *settings.FullCalcOnLoad {
		return false // it asks for that to be done
	}
	maker := string(part(f, "docProps/app.xml"))
	return part(f, "xl/calcChain.xml") != nil || // the order in which Excel did it
		settings != nil && settings.CalcID > lastCopiedEngine ||
		strings.Contains(maker, "LibreOffice") ||
		slices.ContainsFunc(sheets, func(m *markup) bool { return m.hasResults })
}

// checkFormulas refuses the sheet's first formula whose stored result only stands in for one.
func (m *markup) checkFormulas(rows [][]string, calculated bool) error {
	sums := arithmetic{rows: rows}
	for _, f := range m.doubtful {
		if f.stored != nothing && calculated || f.stored == zero && sums.comesToZero(f, m.shared) {
			continue
		}
		cause := "a formula has never been calculated"
		if f.stored == zero {
			cause += ", so the 0 stored for it is not its result"
		}
		column, _ := excelize.ColumnNumberToName(f.at.column)
		return fault.New(fmt.Sprintf("sheet %s, cell %s", m.name, column+strconv.Itoa(f.at.row)),
			"Open the workbook in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it again, "+
				"or put values in place of the formulas", "%s", cause)
	}
	return nil
}
