package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/fault"
	"echino/internal/table"
)

// entry is one setting as the user wrote it.
type entry struct {
	setting
	column   table.Column
	row      int
	unitText string
	more     []string // the cells after the value that are under no heading
	typed    bool     // in the form, and not in a table
}

func (e entry) text() string { return e.column.Text(e.row) }

func (e entry) blank() bool {
	x, _ := table.Number(e.text())
	return table.Missing(e.text()) || x == -1 && e.key != "growth_correlation"
}

func (e entry) fault(fix, cause string, args ...any) *fault.Error {
	f := e.column.Fault(e.row, fix, cause, args...)
	row, _, _ := strings.Cut(f.Place, ",")
	f.Place = fmt.Sprintf("%s (%s)", row, e.key)
	if e.typed {
		f.Place = e.key
	}
	return f
}

func (e entry) number() (float64, error) {
	x, err := e.column.Number(e.row)
	if f, ok := errors.AsType[*fault.Error](err); ok {
		return 0, e.fault(f.Fix, "%s", f.Cause)
	}
	if e.blank() {
		return 0, nil
	}
	return x * percent(e.unitText, e.text()), nil
}

// given returns a setting if it has a value.
func (r *reader) given(key string) (entry, bool) {
	e, ok := r.settings[key]
	return e, ok && !e.blank()
}

func (r *reader) readSettings() error {
	s := r.source(Settings)
	var err error
	switch {
	case s == nil:
	case len(s.table.Rows) > 10*maxNotes:
		err = s.table.Fault(-1, "Keep only the settings in this table", "there are %d rows", len(s.table.Rows))
	case !s.loose:
		err = r.listOwn(s)
	case !r.Whole:
		err = r.listLoose(s)
	}
	if err == nil && r.Whole {
		err = r.fillForm(s)
	}
	if err != nil || len(r.settings) == 0 {
		return err
	}
	for _, known := range settingList {
		if e, ok := r.settings[known.key]; ok {
			if err := r.apply(e); err != nil {
				return err
			}
		}
	}
	r.convertFormWeight()
	return r.requireSettings(s)
}

// listOwn lists a table that was written as Echino's settings.
func (r *reader) listOwn(s *source) error {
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
	return nil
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
		if value+1 >= len(cells) || value+1 == key {
			continue
		}
		if err := checkUncut(cells[key], e, cells[value+1]); err != nil {
			return err
		}
	}
	return nil
}

// checkUncut refuses a number or a list whose comma has pushed its end into the next cell.
func checkUncut(name string, e entry, next string) error {
	e.setting, _, _ = lookUpSetting(name)
	if (e.key == "with" || e.key == "without") && slices.Contains(adaptive.Parts, adaptive.Part(next)) {
		return e.fault("Put all the parts in one cell, with spaces between", "%.40q is in the next cell", next)
	}
	if _, ok := table.Number(next); !ok || slices.Contains([]string{"", "name", "note", "selectivity_blocks"}, e.key) {
		return nil
	}
	return e.fault("Write one number, with a decimal point", "the value %.20q is followed by another, %.20q", e.text(), next)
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
	like := Nearest(table.Key(bare), keys)
	if like != "" && like != "name" && like != "note" {
		return s.table.Fault(row, fmt.Sprintf("Write %q if you meant that, or delete the row", like), "there is no setting %.40q", name)
	}
	// Tables from before the adaptive model may have a row such as steepness, and must still open.
	if p, isPrior := lookUpParameter(name); isPrior && !p.Adaptive() {
		return s.table.Fault(row, `Move it to the priors table, with the distribution "fixed" if it is known`, "%.40q is a parameter, not a setting", name)
	}
	r.note(Settings, "row %d was not used, because %.40q is not a setting.", s.table.Line(row), name)
	return nil
}
