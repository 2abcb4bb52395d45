package workbook

import (
	"fmt"
	"math"
	"strconv"

	"github.com/xuri/excelize/v2"

	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/textfile"
)

// write makes a sheet of each CSV file. Cells are numbers or text, never formulas.
func write(files []textfile.File, _ job.Progress) ([]byte, error) {
	f := excelize.NewFile()
	defer func() { _ = f.Close() }()
	for i, file := range files {
		if err := addSheet(f, file, i == 0); err != nil {
			return nil, fmt.Errorf("writing sheet %s: %w", file.Stem(), err)
		}
	}
	out, err := f.WriteToBuffer()
	if err != nil {
		return nil, fmt.Errorf("writing the workbook: %w", err)
	}
	return out.Bytes(), nil
}

func addSheet(f *excelize.File, file textfile.File, first bool) error {
	rows, err := table.Cells(file.Data)
	if err != nil {
		return err
	}
	name := file.Stem()
	if first {
		err = f.SetSheetName(f.GetSheetName(0), name)
	} else {
		_, err = f.NewSheet(name)
	}
	if err != nil {
		return err
	}
	for i, row := range rows {
		for j, cell := range row {
			set := f.SetCellStr
			if cell == "" || isNumber(cell) {
				set = f.SetCellDefault // which, unlike SetCellFloat, keeps every digit
			}
			at, _ := excelize.CoordinatesToCellName(j+1, i+1)
			if err := set(name, at, cell); err != nil {
				return err
			}
		}
	}
	return dress(f, name, rows)
}

// isNumber is true only if nothing is lost by it, so that 007 stays text.
func isNumber(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && !math.IsInf(x, 0) && table.Format(x) == cell
}

// dress makes the header bold and keeps it in view, and widens columns to their text.
func dress(f *excelize.File, sheet string, rows [][]string) error {
	var widths []int
	for _, row := range rows {
		for j, cell := range row {
			if j == len(widths) {
				widths = append(widths, 8)
			}
			if !isNumber(cell) {
				widths[j] = min(max(widths[j], len(cell)), 90)
			}
		}
	}
	for j, width := range widths {
		column, _ := excelize.ColumnNumberToName(j + 1)
		if err := f.SetColWidth(sheet, column, column, float64(width+2)); err != nil {
			return err
		}
	}
	bold, err := f.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	if err := f.SetRowStyle(sheet, 1, 1, bold); err != nil {
		return err
	}
	return f.SetPanes(sheet, &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"})
}
