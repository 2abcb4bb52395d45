package generalsheets

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"echino/internal/columns"
	"echino/internal/core/format/sheets"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/textfile"
)

// The setting, and its value, that tell these tables from a classic stock's.
const (
	modelKey     = "model"
	generalModel = "general"
)

// Declared reports whether some files have settings that say "model, general".
func Declared(files []textfile.File) bool {
	return slices.ContainsFunc(files, func(f textfile.File) bool {
		text, _ := textfile.Decode(f.Name, f.Data[:min(len(f.Data), 1<<16)])
		for line := range strings.Lines(strings.ToLower(text)) {
			words := strings.FieldsFunc(line, func(r rune) bool { return !unicode.IsLetter(r) })
			if len(words) >= 2 && words[0] == modelKey && words[1] == generalModel {
				return sheets.Named(f) != sheets.Unused
			}
		}
		return false
	})
}

// Undeclared returns the error for files that seem meant as a general stock but do
// not say so, or nil.
func Undeclared(files []textfile.File) error {
	if slices.ContainsFunc(files, func(f textfile.File) bool { return called(f.Stem(), string(sheets.Fishery), "") }) {
		return nil
	}
	for _, f := range files {
		l := layoutOf(f.Stem())
		if l != nil && (l.Name == Fleets || l.Name == Sexes) {
			return &fault.Error{File: f.Name, Cause: "this table belongs to a general stock, but no settings declare one",
				Fix: `Give all the stock's tables together, with a row "model, general" in the settings`}
		}
	}
	return nil
}

// Names lists the tables.
func Names() (names []string) {
	for _, l := range Layouts {
		names = append(names, l.Name)
	}
	return names
}

func (l *Layout) read(f textfile.File) (*table.Table, error) {
	return table.ReadHeaded(f.Name, f.Data, func(heading string) bool {
		_, _, ok := l.find(heading)
		return ok
	})
}

// fits reports whether a file has all the headings that the table needs, and no others.
func (l *Layout) fits(f textfile.File) bool {
	t, err := l.read(f)
	if err != nil {
		return false
	}
	var r reader
	r.open(l, t)
	return r.mistakes == nil
}

// guess returns the one table that a file's headings fit, or nil. Its name settles a tie.
func guess(f textfile.File) *Layout {
	var fitting, named []*Layout
	for i := range Layouts {
		l := &Layouts[i]
		if l.fits(f) {
			fitting = append(fitting, l)
			if strings.Contains(table.Key(f.Stem()), l.Name) {
				named = append(named, l)
			}
		}
	}
	for _, found := range [][]*Layout{fitting, named} {
		if len(found) == 1 {
			return found[0]
		}
	}
	return nil
}

// identify returns the table that a file is, or nil if it is to be left out.
func (r *reader) identify(f textfile.File) (*Layout, error) {
	if l := layoutOf(f.Stem()); l != nil || sheets.Named(f) == sheets.Unused {
		return l, nil
	}
	q := sheets.Question{
		ID: f.Name + "#kind", Prompt: fmt.Sprintf("Which table is %s?", path.Base(f.Name)),
		Choices: append(Names(), string(sheets.Unused)),
	}
	if l := guess(f); l != nil {
		q.Answer = l.Name
	}
	answer := r.answer(q)
	switch answer {
	case "":
		q.Fault = &fault.Error{File: f.Name, Cause: "cannot tell which of a general stock's tables this is",
			Fix: "Call it " + alternatives(Names()) + ", as fits, or leave it out"}
		return nil, &q
	case string(sheets.Unused):
		r.notes = append(r.notes, fmt.Sprintf("The table %.60q was not used.", f.Stem()))
	}
	return layoutOf(answer), nil
}

// answer returns the user's answer to a question, or else the one that it has already.
func (r *reader) answer(q sheets.Question) string {
	given := r.answers[q.ID]
	if slices.Contains(q.Choices, given) {
		q.Answer = given
	}
	r.questions = append(r.questions, q)
	return q.Answer
}

// open finds what each of a table's columns holds.
func (r *reader) open(l *Layout, t *table.Table) *source {
	s := &source{Layout: l, table: t, columns: map[string]heading{}}
	refuse := func(c table.Column, fix, cause string, args ...any) {
		r.mistakes = append(r.mistakes, Mistake{l.Name, -1, c.Header, c.Fault(-1, fix, cause, args...)})
	}
	for _, c := range t.Columns() {
		_, isSize := columns.ParseLabel(c.Header)
		if isSize && l.ByClass {
			s.sizes = append(s.sizes, c)
			continue
		}
		known, unit, ok := l.find(c.Header)
		switch {
		case c.Unnamed() && c.Index == 0: // as R writes the numbers of rows
			r.note(l.Name, "the first column has no heading, and was not used.")
		case c.Unnamed():
			refuse(c, "Give it a heading, or put quotes round any text that holds a comma",
				"there are cells under no heading")
		case isRemark(c.Header):
		case !ok:
			refuse(c, suggest(c.Name, l.keys())+`, or head it "note"`, "the %s table has no such column", l.Name)
		case s.columns[known.Key].Found():
			refuse(c, "Keep one of them", "this and %.40q are the same column", s.columns[known.Key].Header)
		case unit != "" && known.measure == unitless:
			refuse(c, fmt.Sprintf("Head it just %q", known.Key), "this column cannot be converted from %.30q", unit)
		default:
			s.columns[known.Key] = heading{c, unit, known.measure}
		}
	}
	for _, c := range l.Columns {
		if c.required && !s.columns[c.Key].Found() {
			r.fail(l.Name, t.Fault(-1, "Add it", "there is no column %q", c.Key))
		}
	}
	if l.ByClass && s.sizes == nil {
		r.fail(l.Name, t.Fault(-1, "Add a column for each size class, headed by its midpoint",
			"no column is headed by a size"))
	}
	return s
}

// suggest says what to write in place of a word that is not among those known.
func suggest(word string, known []string) string {
	like := sheets.Nearest(table.Key(word), known)
	if like != "" {
		return fmt.Sprintf("Write %q if you meant that", like)
	}
	return "Write " + alternatives(known)
}

// alternatives is such as "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
