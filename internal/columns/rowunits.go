package columns

import (
	"slices"

	"echino/internal/table"
)

var unitWords = []string{"unit", "units", "uom"}

// PlainUnit returns "mm", "cm" or "in" for any way to write them, and otherwise "".
func PlainUnit(unit string) string {
	for _, plain := range []string{"mm", "cm", "in"} {
		if factor, _ := table.Convert(unit, plain); factor == 1 {
			return plain
		}
	}
	return ""
}

// findUnits returns the column that gives the unit of each row's sizes, if there is one.
// One such as "mesh unit" is about something else.
func (l Layout) findUnits(free []table.Column) table.Column {
	own := slices.Concat(unitWords, SizeNames, Words(l.Size.Name), []string{"size", "of", "measure", "measurement"})
	isLength := func(cell string) bool { return PlainUnit(cell) != "" }
	for _, c := range free {
		words := Words(Spaced(c.Header))
		foreign := slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(own, word) })
		if Says(c, unitWords...) && !foreign && !c.IsNumbers() && slices.ContainsFunc(c.Levels(), isLength) {
			return c
		}
	}
	return table.Column{}
}

// rowUnits returns the unit that each cell of the column of units stands for. A blank takes that of
// the sizes' heading, or the only one in the column. A cell that cannot be told is absent.
func (l Layout) rowUnits() (map[string]string, error) {
	if !l.Units.Found() {
		return nil, nil
	}
	units, levels := map[string]string{}, l.Units.Levels()
	var named []string
	for _, level := range levels {
		if unit := PlainUnit(level); unit != "" {
			units[level], named = unit, append(named, unit)
		}
	}
	usual := PlainUnit(l.Size.Unit)
	if named = slices.Compact(named); len(named) == 1 {
		if usual != "" && usual != named[0] && !slices.ContainsFunc(levels, table.Missing) {
			return nil, l.Size.Fault(-1, "Give the unit in one place",
				"the heading says %s, but the column %.40q says %s", usual, l.Units.Header, named[0])
		}
		if usual == "" {
			usual = named[0]
		}
	}
	for _, level := range levels {
		if table.Missing(level) && usual != "" {
			units[level] = usual
		}
	}
	return units, nil
}

// withUnit gives an entry the unit of its row, unless its label has one.
func (l Layout) withUnit(e Entry, units map[string]string) (Entry, error) {
	if !l.Units.Found() || e.Label.Unit != "" {
		return e, nil
	}
	e.Label.Unit = units[l.Units.Text(e.Row)]
	if e.Label.Unit == "" {
		return e, l.Units.Fault(e.Row, "Write mm, cm or in on every row", "%.40q is not a unit of size", l.Units.Text(e.Row))
	}
	return e, nil
}
