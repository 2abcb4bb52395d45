package workbook

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// arithmetic works out plain formulas from a sheet's stored values: numbers, cells,
// + − * /, brackets and SUM. Anything else comes to NaN. It serves only to tell a true 0
// from a stand-in, for which the library's calculator would add 1.2 MB to the download.
type arithmetic struct {
	rows    [][]string
	visited int // cells so far, over all formulas

	tokens []string // what is left of the formula
	shift  place    // how far it was copied
}

const (
	longestFormula = 8192 // as in Excel
	mostVisits     = 20_000_000
)

var (
	formulaToken = regexp.MustCompile(`SUM\(|\$?[A-Z]+\$?\d+|[\d.]+(?:E[-+]?\d+)?|\S`)
	cellName     = regexp.MustCompile(`^(\$?)([A-Z]+)(\$?)(\d+)$`)
)

func (a *arithmetic) comesToZero(f formula, shared map[string]formula) bool {
	original := f
	if f.text == "" {
		original = shared[f.group]
	}
	if len(original.text) > longestFormula {
		return false
	}
	a.tokens = formulaToken.FindAllString(strings.ToUpper(strings.TrimPrefix(original.text, "=")), -1)
	a.shift = place{f.at.column - original.at.column, f.at.row - original.at.row}
	return a.sum() == 0 && len(a.tokens) == 0
}

// take drops the next token if it is the one given.
func (a *arithmetic) take(token string) bool {
	found := len(a.tokens) > 0 && a.tokens[0] == token
	if found {
		a.tokens = a.tokens[1:]
	}
	return found
}

func (a *arithmetic) sum() float64 {
	x := a.product()
	for {
		switch {
		case a.take("+"):
			x += a.product()
		case a.take("-"):
			x -= a.product()
		default:
			return x
		}
	}
}

func (a *arithmetic) product() float64 {
	x := a.factor()
	for {
		switch {
		case a.take("*"):
			x *= a.factor()
		case a.take("/"):
			x /= a.factor()
		default:
			return x
		}
	}
}

func (a *arithmetic) factor() float64 {
	switch {
	case len(a.tokens) == 0:
		return math.NaN()
	case a.take("-"):
		return -a.factor()
	case a.take("("):
		return a.closed(a.sum())
	case a.take("SUM("):
		x := a.argument()
		for a.take(",") {
			x += a.argument()
		}
		return a.closed(x)
	}
	token := a.tokens[0]
	a.tokens = a.tokens[1:]
	if cellName.MatchString(token) {
		return a.total(token, token)
	}
	return number(token)
}

// closed is x, if a bracket closes here.
func (a *arithmetic) closed(x float64) float64 {
	if !a.take(")") {
		return math.NaN()
	}
	return x
}

// argument is one of those of SUM, which may be a range such as B2:D2.
func (a *arithmetic) argument() float64 {
	if len(a.tokens) < 3 || a.tokens[1] != ":" {
		return a.sum()
	}
	first, last := a.tokens[0], a.tokens[2]
	a.tokens = a.tokens[3:]
	return a.total(first, last)
}

// total adds up the cells between two corners. A blank is 0.
func (a *arithmetic) total(first, last string) (x float64) {
	from, to := a.locate(first), a.locate(last)
	if from.column < 1 || from.row < 1 || to.column < from.column || to.row < from.row {
		return math.NaN()
	}
	for _, row := range a.rows[min(from.row-1, len(a.rows)):min(to.row, len(a.rows))] {
		cells := row[min(from.column-1, len(row)):min(to.column, len(row))]
		a.visited += 1 + len(cells)
		if a.visited > mostVisits {
			return math.NaN()
		}
		for _, cell := range cells {
			if cell != "" {
				x += number(cell)
			}
		}
	}
	return x
}

// locate finds a cell, or returns the zero place. What has no $ before it moves with a copied formula.
func (a *arithmetic) locate(name string) place {
	parts := cellName.FindStringSubmatch(name)
	if parts == nil {
		return place{}
	}
	column, row, err := excelize.CellNameToCoordinates(parts[2] + parts[4])
	if err != nil {
		return place{}
	}
	if parts[1] == "" {
		column += a.shift.column
	}
	if parts[3] == "" {
		row += a.shift.row
	}
	return place{column, row}
}

func number(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
