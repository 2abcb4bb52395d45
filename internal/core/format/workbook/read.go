// Package workbook turns .xlsx workbooks into CSV tables and back. Importing it
// defines the tasks that package bundle calls. It is large, so in the browser
// it has a program of its own.
package workbook

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"echino/internal/core/format/bundle"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/textfile"
)

var (
	_ = job.Define(string(bundle.ReadWorkbook), read)
	_ = job.Define(string(bundle.WriteWorkbook), write)
)

func damaged() error {
	return fault.New("", "Open it in a spreadsheet and save it again as .xlsx, or as CSV", "the workbook is damaged")
}

// read returns the sheets that hold anything. Numbers keep all their digits,
// whatever is shown, and rows keep their numbers.
func read(file textfile.File, _ job.Progress) (sheets []textfile.File, err error) {
	defer func() {
		// The library trusts parts of the file, and panics on some damage.
		if recover() != nil {
			sheets, err = nil, damaged()
		}
		err = fault.In(file.Name, err)
	}()
	// With equal limits nothing goes to temporary files, which a browser lacks.
	f, err := excelize.OpenReader(bytes.NewReader(file.Data), excelize.Options{UnzipSizeLimit: textfile.MaxBytes, UnzipXMLSizeLimit: textfile.MaxBytes})
	if err != nil {
		return nil, damaged()
	}
	defer func() { _ = f.Close() }()
	if len(f.GetSheetList()) > bundle.MaxFiles {
		return nil, fault.New("", "Keep only the sheets that the analysis needs", "there are more than %d sheets", bundle.MaxFiles)
	}
	properties, err := f.GetWorkbookProps()
	if err != nil {
		return nil, damaged()
	}
	markups, err := readMarkup(f)
	if err != nil {
		return nil, err
	}
	trusted := calculated(f, markups)
	r := reader{file: f, from1904: properties.Date1904 != nil && *properties.Date1904}
	for _, sheet := range markups {
		rows, err := r.rows(sheet.name)
		if err == nil {
			err = sheet.checkFormulas(rows, trusted)
		}
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 {
			sheets = append(sheets, textfile.File{Name: file.Name + "/" + sheet.name, Data: table.Sheet(rows, sheet.hidden)})
		}
	}
	if len(sheets) == 0 {
		return nil, fault.New("", "Choose a workbook with tables in it", "every sheet is empty")
	}
	return sheets, nil
}

type reader struct {
	file         *excelize.File
	from1904     bool // dates count from 1904
	cells, bytes int  // so far, over all sheets
}

func (r *reader) rows(sheet string) ([][]string, error) {
	stored, err := r.file.Rows(sheet)
	if err != nil {
		return nil, damaged()
	}
	// Only the way that a number is shown tells whether it is a date.
	shown, err := r.file.Rows(sheet)
	if err != nil {
		return nil, damaged()
	}
	var rows [][]string
	width, used := 0, 0
	for stored.Next() && shown.Next() {
		row, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged()
		}
		if slices.ContainsFunc(row, func(cell string) bool { _, ok := r.date(cell); return ok }) {
			looks, _ := shown.Columns()
			for i, look := range looks[:min(len(looks), len(row))] {
				if day, ok := r.date(row[i]); ok && looksLikeDate.MatchString(look) {
					row[i] = day.Format(time.DateOnly)
				}
			}
		}
		for _, cell := range row {
			r.bytes += len(cell)
		}
		if rows = append(rows, row); len(row) > 0 {
			width, used = max(width, len(row)), len(rows)
		}
		if r.bytes > textfile.MaxBytes || width > table.MaxColumns || r.cells+width*used > table.MaxCells {
			return nil, fault.New("sheet "+sheet, "Keep only the rows and columns that the analysis needs",
				"the workbook passes the limit of 2,000 columns, 8,000,000 cells or 50 MB of text")
		}
	}
	if stored.Error() != nil {
		return nil, damaged()
	}
	r.cells += width * used
	for i, row := range rows[:used] {
		rows[i] = append(row, make([]string, width-len(row))...)
	}
	return rows[:used], nil
}

// looksLikeDate matches 1/2/03, 1.2.2003, 2003-02 and Feb-03, and no way of showing an amount.
var looksLikeDate = regexp.MustCompile(`\d[-/]\d|^\d\d?\.\d\d?\.\d|(?i)\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`)

// date reads a day number from 1927 to 2099.
func (r *reader) date(cell string) (time.Time, bool) {
	if len(cell) < 5 || cell[0] < '1' || cell[0] > '7' {
		return time.Time{}, false
	}
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || x < 1e4 || x > 73050 {
		return time.Time{}, false
	}
	day, err := excelize.ExcelDateToTime(math.Floor(x), r.from1904)
	return day, err == nil
}
