package sheets

import (
	"fmt"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

// A loose table of settings is some other program's list of parameters. What Echino knows of
// it is proposed in the form, and the rest is left out with a note.

// isLoose reports whether a table that is not called settings has a column for each of
// several stocks, or a row for M.
func (s *source) isLoose() bool {
	return Named(s.File) != Settings && (len(s.stockColumns()) > 1 || slices.ContainsFunc(s.table.Rows, func(cells []string) bool {
		return isM(cells[0])
	}))
}

func isM(name string) bool {
	bare, _ := table.SplitUnit(name)
	return slices.Contains([]string{"m", "me", "natm", "naturalmortality"}, table.Key(bare))
}

// stockColumns returns the columns of numbers beside the names.
func (s *source) stockColumns() []table.Column {
	if _, _, across := lookUpSetting(s.table.Rows[0][len(s.table.Header)-1]); across || len(s.table.Rows) < 3 {
		return nil
	}
	return columns.Keep(s.table.Columns()[1:], func(c table.Column) bool { return c.IsNumbers() && isWord(c.Text(0)) })
}

func (r *reader) listLoose(s *source) error {
	if len(s.table.Header) < 2 {
		return s.table.Fault(-1, "Give each setting a row, with its name and then its value", "the table holds no values")
	}
	values, stocks := s.table.At(1), s.stockColumns()
	var headers []string
	for _, c := range stocks {
		headers = append(headers, c.Text(0))
	}
	if len(stocks) > 1 && !slices.ContainsFunc(headers, func(header string) bool { return table.Key(header) == "value" }) {
		answer, err := r.chooseMember(Question{
			ID: s.id("stock"), Prompt: fmt.Sprintf("Which column of %s is this stock's?", s.title()), Choices: headers,
			Fault: s.table.Fault(-1, "Keep the column of one stock", "%d columns could hold the settings", len(stocks)),
		}, "")
		if err != nil {
			return err
		}
		values = stocks[slices.Index(headers, answer)]
	} else if i := slices.IndexFunc(stocks, func(c table.Column) bool { return table.Key(c.Text(0)) == "value" }); i >= 0 {
		values = stocks[i]
	}
	var used, unused []string
	for row, cells := range s.table.Rows {
		_, _, known := lookUpSetting(cells[0])
		_, isNumber := table.Number(values.Text(row))
		switch {
		case known && (row > 0 || stocks == nil):
			if err := r.add(s, cells[0], entry{column: values, row: row}); err != nil {
				return err
			}
			used = append(used, cells[0])
		case isM(cells[0]) && r.Whole && !r.priorOnM():
			r.looseM, used = values.Text(row), append(used, cells[0])
		case isNumber:
			unused = append(unused, fmt.Sprintf("%.40q", cells[0]))
		}
	}
	s.summary = list(used)
	if stocks != nil {
		s.summary += " of " + values.Text(0)
	}
	if unused != nil {
		r.note(Settings, "these rows of %.60q were not used: %s.", s.Stem(), list(unused))
	}
	return nil
}
