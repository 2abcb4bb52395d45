package generalsheets

import (
	"slices"
	"strconv"

	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Sheets returns every table of a valid general stock, with every column.
func Sheets(s *stock.Stock) []Sheet {
	w := &writer{stock: s, g: s.General}
	for i := range Layouts {
		sheet := Sheet{Layout: &Layouts[i], Header: Layouts[i].keys()}
		for _, mid := range s.General.Mids() {
			if sheet.ByClass {
				sheet.Header = append(sheet.Header, num(tidy(mid)))
			}
		}
		w.sheets = append(w.sheets, sheet)
	}
	w.writeSettings()
	w.writeSeasons()
	w.writeBiology()
	w.writeMortality()
	w.writeFleets()
	w.writeCatches()
	w.writeIndices()
	w.writeSizes()
	w.writeSeries()
	w.writeGrowthData()
	w.writeParameters()
	w.writePenalties()
	return w.sheets
}

// Write returns a valid general stock's tables as CSV files, which Read turns back
// into the same stock. Tables and columns that hold nothing are left out.
func Write(s *stock.Stock) (files []textfile.File) {
	for _, sheet := range Sheets(s) {
		if len(sheet.Rows) > 0 || sheet.required {
			files = append(files, textfile.File{Name: sheet.Name + ".csv", Data: table.CSV(sheet.cells())})
		}
	}
	return files
}

// cells returns the header and the rows, in the columns that are in use.
func (s Sheet) cells() [][]string {
	all := append([][]string{s.Header}, s.Rows...)
	kept := make([][]string, len(all))
	for j := range s.Header {
		if s.InUse(j) {
			for i, row := range all {
				kept[i] = append(kept[i], row[j])
			}
		}
	}
	if s.Name == Settings {
		kept[0] = append(kept[0], "meaning")
		for i, row := range s.Rows {
			kept[i+1] = append(kept[i+1], Meaning(row[0]))
		}
	}
	return kept
}

type writer struct {
	stock  *stock.Stock
	g      *general.Stock
	sheets []Sheet
}

// cells are a row's text, by the keys of its columns.
type cells map[string]string

// add appends a row to a table, with any values by class.
func (w *writer) add(name string, named cells, byClass ...float64) {
	sheet := &w.sheets[slices.IndexFunc(w.sheets, func(s Sheet) bool { return s.Name == name })]
	row := make([]string, len(sheet.Header))
	for j, c := range sheet.Columns {
		row[j] = named[c.Key]
	}
	for k, value := range byClass {
		row[len(sheet.Columns)+k] = num(value)
	}
	sheet.Rows = append(sheet.Rows, row)
}

// with adds the cells that say which animals a row is about.
func (c cells) with(g general.Group) cells {
	c["sex"], c["maturity"], c["shell"] = string(g.Sex), string(g.Maturity), string(g.Shell)
	return c
}

// observed starts the row of an observation.
func (w *writer) observed(t general.Time, fleet string, g general.Group) cells {
	c := cells{"year": strconv.Itoa(t.Year), "fleet": fleet}
	if len(w.g.Calendar.Seasons) > 1 {
		c["season"] = strconv.Itoa(t.Season)
	}
	return c.with(g)
}

func num[T int | float64](x T) string { return table.Format(float64(x)) }

// numUnless writes a number, or nothing if it is what a blank stands for.
func numUnless[T int | float64](x, usual T) string {
	if x == usual {
		return ""
	}
	return num(x)
}

// unless is numUnless for a word.
func unless[T ~string](word, usual T) string {
	if word == usual {
		return ""
	}
	return string(word)
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func yesOrBlank(yes bool) string { return unless(yesOrNo(yes), "no") }

func yearsText(y general.Years) string {
	if y == (general.Years{}) {
		return ""
	}
	return y.String()
}
