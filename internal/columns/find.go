package columns

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"echino/internal/table"
)

// Joined parts the headers in a choice of several columns, such as counts that are added up.
const Joined = " + "

// Match is a column that one of a field's aliases names.
type Match struct {
	table.Column
	// Rank is the place of that alias, from 0 for the field's key.
	Rank int
}

// Matches returns the columns that a field's aliases name, the likeliest first.
func Matches(all []table.Column, f table.Field) (matches []Match) {
	names, headers := make([]string, len(all)), make([]string, len(all))
	for i, c := range all {
		names[i], headers[i] = table.Key(c.Name), table.Key(c.Header)
	}
	matched := make([]bool, len(all))
	for rank, alias := range append([]string{f.Key}, f.Names...) {
		key := table.Key(alias)
		for i, c := range all {
			if matched[i] || key != names[i] && key != headers[i] {
				continue
			}
			// What looked like a unit is part of the name, as in L_t, unless the alias has it too.
			if _, unit := table.SplitUnit(alias); key != names[i] && unit == "" {
				c.Name, c.Unit = c.Header, ""
			}
			matches, matched[i] = append(matches, Match{c, rank}), true
		}
	}
	return matches
}

// Named reports whether a column has one of a field's names.
func Named(f table.Field, c table.Column) bool { return Matches([]table.Column{c}, f) != nil }

// Best returns the likeliest of some matches, if there is one, and asks if two are as likely. One
// that holds numbers or dates comes first. Failing that, reading the other will show what is wrong.
func Best(t *table.Table, f table.Field, matches []Match) (table.Column, error) {
	filled := slices.DeleteFunc(slices.Clone(matches), func(m Match) bool { return !m.IsNumbers() && !m.IsDates() })
	if len(filled) > 0 {
		matches = filled
	}
	switch {
	case len(matches) == 0:
		return table.Column{}, nil
	case len(matches) > 1 && matches[0].Rank == matches[1].Rank:
		return table.Column{}, askBetween(t, f, matches)
	}
	return matches[0].Column, nil
}

func askBetween(t *table.Table, f table.Field, matches []Match) error {
	rivals := make([]table.Column, len(matches))
	for i, m := range matches {
		rivals[i] = m.Column
	}
	return Among(rivals, t.Ask(f, "both %q and %q could hold %s", rivals[0].Header, rivals[1].Header, f.Label))
}

// Among narrows the choices of a question to the columns that are possible, if any is.
func Among(possible []table.Column, err error) error {
	if q, ok := errors.AsType[*table.Question](err); ok && len(possible) > 0 {
		q.Choices = Headers(possible)
	}
	return err
}

// FindNumbers returns the column that the user chose for a field or, failing that, the likeliest
// that its aliases name and that has no unit, or that of one of some quantities. It may be absent.
func FindNumbers(t *table.Table, f table.Field, chosen string, quantities ...Quantity) (table.Column, error) {
	switch {
	case Declined(t, chosen):
		return table.Column{}, nil
	case chosen != "":
		return t.Column(f, chosen)
	}
	return Best(t, f, slices.DeleteFunc(Matches(t.Columns(), f), func(m Match) bool {
		return Measures(m.Column) != Unstated && !slices.Contains(quantities, Measures(m.Column))
	}))
}

// Declined reports whether a choice is None, and not the header of a column.
func Declined(t *table.Table, chosen string) bool {
	return strings.EqualFold(chosen, None) && !slices.Contains(t.Header, chosen)
}

// Several returns the columns in a choice of one or more, which has + or commas between them.
func Several(t *table.Table, f table.Field, chosen string) (several []table.Column, err error) {
	whole, err := t.Column(f, chosen)
	if err == nil {
		return []table.Column{whole}, nil
	}
	names := strings.Split(chosen, Joined)
	if !slices.Contains(t.Header, names[0]) {
		names = strings.FieldsFunc(chosen, func(r rune) bool { return r == '+' || r == ',' })
	}
	if len(names) < 2 {
		return nil, err
	}
	for _, name := range names {
		c, err := t.Column(f, cmp.Or(strings.TrimSpace(name), chosen))
		switch {
		case err != nil:
			return nil, err
		case slices.Contains(Headers(several), c.Header):
			return nil, t.Ask(f, "column %q is named twice", c.Header)
		}
		several = append(several, c)
	}
	return several, nil
}

// Join writes the choice of several columns. It passes over any that is absent.
func Join(several ...table.Column) string {
	return strings.Join(Headers(Keep(several, table.Column.Found)), Joined)
}

// Offer asks about a field, with choices that need not be headers. Last follows the list of them.
func Offer(t *table.Table, f table.Field, choices []string, last, cause string, args ...any) error {
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = `"` + choice + `"` // in full, so that it can be typed
	}
	if n := len(quoted); n > 14 {
		quoted = slices.Concat(quoted[:12], []string{"…"}, quoted[n-1:])
	}
	e := t.Fault(-1, f.Fix+": one of "+strings.Join(quoted, ", ")+last, cause, args...)
	return &table.Question{File: t.Name, Field: f, Choices: choices, Fault: e}
}
