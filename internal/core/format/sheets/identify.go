package sheets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Kind is one of a stock's tables, named as its file or sheet is.
type Kind string

// The tables. A stock may have several of Indices, and one of each of the rest.
const (
	Settings    Kind = "settings"
	Fishery     Kind = "fishery"
	Indices     Kind = "indices"
	Sizes       Kind = "sizes"
	SurveySizes Kind = "survey_sizes"
	Growth      Kind = "growth"
	Priors      Kind = "priors"
	Unused      Kind = "not used"
)

// Kinds lists every Kind.
var Kinds = []Kind{Settings, Fishery, Indices, Sizes, SurveySizes, Growth, Priors, Unused}

// Named returns the kind that a file's name gives it, or "" if it gives none.
func Named(f textfile.File) Kind {
	stem := f.Stem()
	sizes := mentions(stem, "sizes", "size", "lengths", "length", "lf", "lfs", "comps", "compositions") && !mentions(stem, "at", "weight", "maturity", "limit", "limits")
	switch key := table.Key(stem); {
	case key == "readme" || mentions(stem, "readme", "notes", "about", "help", "instructions", "metadata", "license", "licence") && len(words(stem)) == 1:
		return Unused
	case mentions(stem, "settings", "setting"):
		return Settings
	case mentions(stem, "priors", "prior"):
		return Priors
	case mentions(stem, "growth", "transition"):
		return Growth
	case key == "surveysizes" || sizes && mentions(stem, "survey", "surveys"):
		return SurveySizes
	case key == "catchsizes" || sizes:
		return Sizes
	case mentions(stem, "indices", "indexes", "index", "cpue", "survey", "surveys"):
		return Indices
	case mentions(stem, "fishery", "landings", "catch", "catches"):
		return Fishery
	}
	return ""
}

// looksLike returns the kind that a file's headings give it, or "".
func looksLike(f textfile.File) Kind {
	if t, err := table.ReadList(f.Name, f.Data[:min(len(f.Data), 1<<13)]); err == nil {
		known := 0
		for _, row := range t.Rows {
			if _, _, ok := lookUpSetting(row[0]); ok || table.Key(row[0]) == "setting" {
				known++
			}
		}
		if known >= 2 {
			return Settings
		}
	}
	t, err := table.Read(f.Name, f.Data)
	if err != nil {
		return ""
	}
	has := func(f table.Field) bool { c, err := t.Optional(f, ""); return c.Found() || err != nil }
	switch columns := t.Columns(); {
	case has(parameterField) && (has(distributionField) || has(lowerField)):
		return Priors
	case has(yearField) && has(landingsField):
		return Fishery
	case has(yearField) && (has(sizeField) || len(sizeColumns(columns)) >= 3), has(sizeField) && len(yearColumns(columns)) > 0:
		return Sizes
	case has(yearField) && (has(seriesField) || slices.ContainsFunc(columns, func(c table.Column) bool { return indexKind(c.Header) != "" })):
		return Indices
	}
	if m, err := t.Matrix(); err == nil && len(m.Values) > 2 && !has(yearField) {
		return Growth
	}
	return ""
}

// identify gives each file its kind, and parses it.
func (r *reader) identify(files []textfile.File) error {
	if len(files) == 0 {
		return fault.New("", "Choose .csv files, a zip of them or an .xlsx workbook", "there are no tables")
	}
	// A name in full outranks one that only mentions a table, which outranks headings.
	for _, f := range files {
		s := &source{File: f}
		if kind := Named(f); table.Key(f.Stem()) == table.Key(string(kind)) || kind == Unused {
			if other := r.source(kind); other != nil && kind != Unused && kind != Indices && r.answers[other.id("kind")] == "" && r.answers[s.id("kind")] == "" {
				return r.twice(other, s)
			}
			s.kind = kind
		}
		r.sources = append(r.sources, s)
	}
	settled := map[Kind]bool{}
	for _, s := range r.sources {
		settled[s.kind] = s.kind != Indices && s.kind != ""
	}
	for _, s := range r.sources {
		if err := r.guess(s, settled); err != nil {
			return err
		}
	}
	for _, s := range r.sources {
		if other := r.source(s.kind); other != s && s.kind != Unused && s.kind != Indices {
			return r.twice(other, s)
		}
		if err := r.parse(s); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(r.sources, func(s *source) bool { return s.kind != Unused }) {
		return &fault.Error{File: files[0].Name, Cause: "there is no table of a stock here", Fix: "Lay the tables out as in the template"}
	}
	return nil
}

func kindChoices() []string {
	choices := make([]string, len(Kinds))
	for i, kind := range Kinds {
		choices[i] = string(kind)
	}
	return choices
}

func (s *source) whichTable() string { return fmt.Sprintf("Which table is %s?", s.title()) }

func (r *reader) twice(first, second *source) error {
	kind := first.kind
	return &Question{ID: second.id("kind"), Prompt: second.whichTable(),
		Choices: slices.DeleteFunc(kindChoices(), func(c string) bool { return c == string(kind) }),
		Fault: &fault.Error{File: second.Name, Cause: fmt.Sprintf("this and %s both seem to be the %s table", first.Name, kind),
			Fix: fmt.Sprintf("Keep one of them, or call the right one just %q", kind)}}
}

// guess settles a file that is not named in full. One that would be a second of
// its kind, or is like none, is left out if the others can make a stock.
func (r *reader) guess(s *source, settled map[Kind]bool) error {
	if _, answered := r.answers[s.id("kind")]; s.kind != "" && !answered {
		return nil
	}
	named, kind := Named(s.File), looksLike(s.File)
	switch {
	case named == SurveySizes && kind == Sizes, named == Indices && kind == Sizes && mentions(s.Stem(), "survey", "surveys"):
		kind = SurveySizes
	case kind == "" && named != Growth:
		kind = named
	}
	// Beside tables named in full, an index needs a name that says so.
	switch unnamed := named == ""; {
	case settled[kind], settled[Fishery] && (kind == "" || kind == Indices && named != Indices):
		kind = Unused
	case unnamed && kind == Sizes && mentions(s.Stem(), "weight", "weights", "maturity", "selectivity", "retention"):
		kind = Unused
	case unnamed && kind == Indices && r.base == nil && r.source(Fishery) == nil:
		kind = "" // perhaps the fishery, with its landings under another name
	}
	if kind == "" {
		e := &fault.Error{File: s.Name, Cause: "cannot tell which of a stock's tables this is",
			Fix: "Call it " + strings.Join(kindChoices()[:len(Kinds)-1], ", ") + ", as fits, or leave it out"}
		if _, err := table.Read(s.Name, s.Data); err != nil {
			e, _ = errors.AsType[*fault.Error](err)
		}
		answer, err := r.ask(s.id("kind"), s.whichTable(), e, kindChoices()...)
		s.kind = Kind(answer)
		return err
	}
	s.kind = Kind(r.assume(s.id("kind"), s.whichTable(), string(kind), kindChoices()...))
	switch {
	case s.kind == Unused:
		r.Notes = append(r.Notes, fmt.Sprintf("The table %.60q was not used.", s.Stem()))
	case s.kind == Sizes && named != Sizes:
		r.note(Sizes, "%.60q was taken to hold sizes from the catch, not from a survey.", s.Stem())
	}
	return nil
}

// parse reads a file's cells. An optional table with only its headings is left out.
func (r *reader) parse(s *source) (err error) {
	switch s.kind {
	case Unused:
		return nil
	case Settings:
		s.table, err = table.ReadList(s.Name, s.Data)
		return err
	}
	if s.table, err = table.Read(s.Name, s.Data); err != nil || len(s.table.Rows) > 0 {
		return err
	}
	if s.kind == Fishery {
		return s.table.Fault(-1, "Give a row for each year", "the table has no rows of data")
	}
	r.note(s.kind, "the table has no rows of data.")
	s.kind = Unused
	return nil
}
