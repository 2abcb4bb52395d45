package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/fault"
	"echino/internal/core/table"
)

// entry is one setting as the user wrote it.
type entry struct {
	setting
	column   table.Column
	row      int
	unitText string
	more     []string // the cells after the value that are under no heading
}

func (e entry) text() string { return e.column.Text(e.row) }

func (e entry) fault(fix, cause string, args ...any) *fault.Error {
	f := e.column.Fault(e.row, fix, cause, args...)
	row, _, _ := strings.Cut(f.Place, ",")
	f.Place = fmt.Sprintf("%s (%s)", row, e.key)
	return f
}

func (e entry) number() (float64, error) {
	x, err := e.column.Number(e.row)
	if f, ok := errors.AsType[*fault.Error](err); ok {
		return 0, e.fault(f.Fix, "%s", f.Cause)
	}
	if math.IsNaN(x) || x == -1 && e.key != "growth_correlation" {
		return 0, nil
	}
	return x * percent(e.unitText, e.text()), nil
}

// given returns a setting if it has a value.
func (r *reader) given(key string) (entry, bool) {
	e, ok := r.settings[key]
	return e, ok && !table.Missing(e.text())
}

func (r *reader) readSettings() error {
	s := r.source(Settings)
	if s == nil {
		return nil
	}
	if n := len(s.table.Rows); n > 10*maxNotes {
		return s.table.Fault(-1, "Keep only the settings in this table", "there are %d rows", n)
	}
	r.settings = map[string]entry{}
	if err := r.listSettings(s); err != nil {
		return err
	}
	if len(r.settings) == 0 {
		return s.table.Fault(-1, "Give each setting a row, with its name and then its value", "the table holds no settings")
	}
	n := 0
	for key := range r.settings {
		if _, ok := r.given(key); ok {
			n++
		}
	}
	s.summary = fmt.Sprintf("%d %s", n, plural(n, "setting", "settings"))
	for _, known := range settingList {
		if e, ok := r.settings[known.key]; ok {
			if err := r.apply(e); err != nil {
				return err
			}
		}
	}
	return r.requireSettings(s)
}

// listSettings takes settings down the rows or, if they head the columns, across.
func (r *reader) listSettings(s *source) error {
	t := s.table
	key, value, unit, headed := -1, -1, -1, len(t.Header)
	for row, cells := range t.Rows {
		known := func(cell string) bool { _, _, ok := lookUpSetting(cell); return ok }
		if key < 0 && row+1 < len(t.Rows) && len(slices.DeleteFunc(slices.Clone(cells), known)) <= len(cells)-4 {
			return r.listAcross(s, row)
		}
		heading := func(names ...string) int {
			return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(names, table.Key(cell)) })
		}
		if v, k := heading("value", "values"), heading("setting", "settings", "key", "parameter", "name", "variable"); v >= 0 && k >= 0 {
			key, value, unit = k, v, heading("unit", "units")
			for headed = value + 1; headed < len(cells) && cells[headed] == ""; {
				headed++
			}
			continue
		}
		if key < 0 {
			if key = slices.IndexFunc(cells[:len(cells)-1], known); key < 0 {
				if err := r.stray(s, row, cells[0], cells[1:]); err != nil {
					return err
				}
				continue
			}
			value = key + 1
		}
		e := entry{column: t.At(value), row: row, more: cells[value+1 : max(headed, value+1)]}
		if unit >= 0 && !table.Missing(cells[unit]) {
			e.unitText = cells[unit]
		}
		if err := r.add(s, cells[key], e); err != nil {
			return err
		}
		// A comma in the value pushes its end into the next column, whatever that is for.
		if added, _, _ := lookUpSetting(cells[key]); added.key != "" && !slices.Contains([]string{"name", "note", "selectivity_blocks"}, added.key) && value+1 < len(cells) && value+1 != key {
			if _, ok := table.Number(cells[value+1]); ok {
				e.setting = added
				return e.fault("Write one number, with a decimal point", "the value %.20q is followed by another, %.20q", e.text(), cells[value+1])
			}
		}
	}
	return nil
}

func (r *reader) listAcross(s *source, header int) error {
	if t := s.table; len(t.Rows) > header+2 && slices.ContainsFunc(t.Rows[header+2][1:], func(cell string) bool { return cell != "" }) {
		return t.Fault(header+2, "Keep the row of one stock", "the settings have more than one row of values")
	}
	for i, name := range s.table.Rows[header] {
		if err := r.add(s, name, entry{column: s.table.At(i), row: header + 1}); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) add(s *source, name string, e entry) error {
	known, unit, ok := lookUpSetting(name)
	if !ok {
		return r.stray(s, e.row, name, []string{e.text()})
	}
	e.setting, e.unitText = known, cmp.Or(unit, e.unitText)
	earlier, repeated := r.given(e.key)
	switch {
	case e.key == "note":
		if e.text() != "" && len(r.Stock.Notes) < maxNotes && !slices.Contains(r.Stock.Notes, e.text()) {
			r.Stock.Notes = append(r.Stock.Notes, e.text())
		}
	case repeated && e.text() != earlier.text():
		return e.fault("Keep one of them", "the setting is given twice, as %.40q and %.40q", earlier.text(), e.text())
	default:
		r.settings[e.key] = e
		r.trace(s, e.row, e.key)
	}
	return nil
}

const maxNotes = 100

// stray deals with a row that names no setting. With a number or a likely name
// it is a mistake; otherwise it is a title or a remark.
func (r *reader) stray(s *source, row int, name string, values []string) error {
	var keys []string
	for _, known := range settingList {
		keys = append(keys, known.key)
	}
	if !slices.ContainsFunc(values, func(v string) bool { return !table.Missing(v) }) {
		return nil
	}
	bare, _ := table.SplitUnit(name)
	if like := nearest(table.Key(bare), keys); like != "" && like != "name" && like != "note" {
		return s.table.Fault(row, fmt.Sprintf("Write %q if you meant that, or delete the row", like), "there is no setting %.40q", name)
	}
	if _, isPrior := lookUpParameter(name); isPrior {
		return s.table.Fault(row, `Move it to the priors table, with the distribution "fixed" if it is known`, "%.40q is a parameter, not a setting", name)
	}
	r.note(Settings, "row %d was not used, because %.40q is not a setting.", s.table.Line(row), name)
	return nil
}

// apply puts a setting in the stock. A blank clears it. Units are seen to later.
func (r *reader) apply(e entry) error {
	text := e.text()
	if e.key == "unit_checks" {
		on, ok := yesOrNo(text)
		if r.unitCheck = on || table.Missing(text); !ok {
			return e.fault("Write yes or no", "%.40q is neither", text)
		}
	}
	if e.at == nil {
		return nil
	}
	switch to := e.at(r.Stock).(type) {
	case *string:
		*to = settingWord(e)
	case *bool:
		var ok bool
		if *to, ok = yesOrNo(text); !ok {
			return e.fault("Write yes or no", "%.40q is neither yes nor no", text)
		}
	case *float64:
		x, err := e.number()
		*to = x
		return err
	case *int:
		x, err := e.number()
		if year, ok := table.Year(text); ok && err != nil && e.key == "projection_horizon" {
			x, err = float64(year), nil
		}
		if err == nil && (x != math.Trunc(x) || math.Abs(x) > 1e9) {
			err = e.fault("Give a whole number", "%.40q is not a count or a year", text)
		}
		*to = int(x)
		return err
	case *[]int:
		*to = nil
		for _, word := range strings.FieldsFunc(text+" "+strings.Join(e.more, " "), func(r rune) bool { return strings.ContainsRune(" ,;|", r) }) {
			if year, ok := table.Year(word); ok {
				*to = append(*to, year)
			} else if !table.Missing(word) {
				return e.fault("List the first year of each new block, such as 1995 2000", "%.40q is not a year", word)
			}
		}
		slices.Sort(*to)
	}
	return nil
}

// settingWord returns a text setting in the spelling that a stock uses.
func settingWord(e entry) string {
	text := e.text()
	switch {
	case e.key == "name":
		// An unquoted name is cut at its commas.
		return strings.Join(append([]string{text}, slices.DeleteFunc(slices.Clone(e.more), func(cell string) bool { return cell == "" })...), ", ")
	case table.Missing(text):
		return ""
	case strings.HasSuffix(e.key, "_unit"):
		return cmp.Or(stockUnit(text), text)
	}
	word := strings.Join(words(text), "-")
	return cmp.Or(map[string]string{"fattail": "fat-tail", "student-t": "t", "dirichlet": "dirichlet-multinomial"}[word], word)
}

func (r *reader) requireSettings(s *source) error {
	var need []string
	_, curve := r.given("linf")
	switch {
	case r.source(Growth) != nil:
	case r.Whole:
		need = []string{"first_size", "class_width", "classes"}
		fallthrough
	case r.Stock.Growth.Matrix != nil:
		if curve {
			need = append(need, "k", "linf_se", "k_se")
			r.Stock.Growth.Matrix = nil
			if _, ok := r.given("growth_correlation"); !ok {
				r.note(Settings, "no growth_correlation was given, so L∞ and K were taken to be uncorrelated.")
			}
		}
	}
	if r.Whole {
		need = append(need, "weight_a", "weight_b")
		if _, ok := r.given("recruit_lag"); !ok {
			r.Stock.RecruitLag = 3
			r.note(Settings, "no recruit_lag was given, so 3 years from spawning to recruitment were assumed.")
		}
	}
	for _, key := range need {
		if _, ok := r.given(key); !ok {
			meaning := settingKeys[table.Key(key)].meaning
			return s.table.Fault(-1, fmt.Sprintf("Add a row for it (%s)", strings.ToLower(meaning[:1])+meaning[1:]), "the setting %s has no value", key)
		}
	}
	return nil
}
