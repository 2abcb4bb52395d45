package table

import (
	"math"
	"strconv"
	"strings"
)

// CSV writes rows as comma-separated UTF-8. Text that a spreadsheet would run as
// a formula gets a leading apostrophe, which Read removes. Numbers are left alone.
func CSV(rows [][]string) []byte {
	var out []byte
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				out = append(out, ',')
			}
			if needsGuard(cell) {
				cell = "'" + cell
			}
			if strings.ContainsAny(cell, ",;|\t\"\r\n") || strings.HasPrefix(cell, "#") || len(row) == 1 && strings.Contains(cell, " ") {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			out = append(out, cell...)
		}
		out = append(out, '\n')
	}
	return out
}

// Cells is the inverse of CSV. Unlike Read, it guesses nothing.
func Cells(csv []byte) ([][]string, error) {
	records, err := split(string(csv), ',', MaxRows)
	var rows [][]string
	for _, r := range records {
		for len(rows) < r.line-1 {
			rows = append(rows, nil)
		}
		rows = append(rows, r.cells)
	}
	return rows, err
}

// needsGuard is true of formulas, and of text that would be mistaken for guarded text.
func needsGuard(cell string) bool {
	bare := strings.TrimLeft(cell, "' \t\r\n")
	if isNumber(bare) {
		return bare != strings.TrimLeft(cell, " \t\r\n")
	}
	return bare != "" && bare != "-" && bare != "-Inf" && strings.ContainsRune("=+-@", rune(bare[0]))
}

// Format writes a number with the fewest digits that read back exactly. NaN is blank.
func Format(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 1):
		return "Inf"
	case size == 0 || size >= 1e-5 && size < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}
