package generalsheets

import (
	"strings"

	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Template returns an example's tables, after a page that explains every table and column.
func Template(example *stock.Stock) []textfile.File {
	readme := [][]string{
		{"table", "column", "what to put in it"},
		{"(all)", "", "The example's data are simulated, and describe no real stock. Replace them with your own."},
		{"(all)", "", "Delete any table that you have no data for, but settings, catches and parameters. " +
			"Add any table or column listed here."},
		{"(all)", "", "In place of the schedules of weight and maturity, " +
			"sexes may have weight_a, weight_b, maturity_50 and maturity_95."},
	}
	for _, l := range Layouts {
		readme = append(readme, []string{l.Name, "", l.About})
		for _, c := range l.Columns {
			if c.Meaning != "" {
				readme = append(readme, []string{l.Name, c.Key, c.Help()})
			}
		}
	}
	for _, kind := range kinds {
		readme = append(readme, []string{"(a parameter)", string(kind), kind.Label()})
	}
	return append([]textfile.File{{Name: "readme.csv", Data: table.CSV(readme)}}, Write(example)...)
}

// Help says what a column is for, and what it may hold if there are only a few words.
func (c Column) Help() string {
	if len(c.Words) == 0 || len(c.Words) > len(formWords) {
		return c.Meaning + "."
	}
	return c.Meaning + ". Words: " + strings.Join(c.Words, ", ") + "."
}
