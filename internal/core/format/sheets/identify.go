package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/textfile"
)

// identify gives each file its kind, and parses it.
func (r *reader) identify(files []textfile.File) error {
	if len(files) == 0 {
		return fault.New("", "Choose .csv files, a zip of them or an .xlsx workbook", "there are no tables")
	}
	// A name in full outranks one that only mentions a table, which outranks headings.
	for _, f := range files {
		s := &source{File: f, aside: map[string]bool{}}
		if kind := Named(f); table.Key(f.Stem()) == table.Key(string(kind)) || kind == Unused {
			if other := r.source(kind); other != nil && kind != Unused && kind != Indices && !r.kindGiven(other) && !r.kindGiven(s) {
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
		if other := r.source(s.kind); other != s && s.kind != Unused && s.kind != Indices && s.kind != Weights {
			return r.twice(other, s)
		}
		if err := r.parse(s); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(r.sources, func(s *source) bool { return s.kind != Unused && s.kind != Weights }) {
		return &fault.Error{File: files[0].Name, Cause: "there is no table of a stock here", Fix: "Lay the tables out as in the template"}
	}
	return nil
}

func kindChoices() []string {
	choices := make([]string, len(Kinds))
	for i, kind := range Kinds {
		choices[i] = string(kind)
	}
	return slices.Insert(choices, len(choices)-1, string(Weights))
}

func (s *source) whichTable() string { return fmt.Sprintf("Which table is %s?", s.title()) }

func (r *reader) twice(first, second *source) error {
	kind := first.kind
	return &Question{ID: second.id("kind"), Prompt: second.whichTable(),
		Choices: slices.DeleteFunc(kindChoices(), func(c string) bool { return c == string(kind) }),
		Fault: &fault.Error{File: second.Name, Cause: fmt.Sprintf("this and %s both seem to be the %s table", first.Name, kind),
			Fix: fmt.Sprintf("Keep one of them, or call the right one just %q", kind)}}
}

func (r *reader) kindGiven(s *source) bool { return r.answer(s.id("kind"), kindChoices()) != "" }

// guess settles a file that is not named in full. One that would be a second of
// its kind, or is like none, is left out if the others can make a stock.
func (r *reader) guess(s *source, settled map[Kind]bool) error {
	if s.kind != "" && !r.kindGiven(s) {
		return nil
	}
	named, kind := Named(s.File), looksLike(s.File)
	otherFishery := slices.ContainsFunc(r.sources, func(other *source) bool { return other != s && Named(other.File) == Fishery })
	switch {
	case named == SurveySizes && kind == Sizes, named == Indices && kind == Sizes && columns.Mentions(s.Stem(), "survey", "surveys"):
		kind = SurveySizes
	case named == Indices && kind == Fishery && (otherFishery || r.base != nil):
		kind = Indices // whose catch is only that of the vessels behind its CPUE
	case kind == "" && named != Growth:
		kind = named
	}
	// Beside tables named in full, an index needs a name that says so.
	switch unnamed := named == ""; {
	case (settled[kind] || settled[Fishery]) && named != Indices && r.holdsOnlyIndex(s):
		kind = ""
	case settled[kind]:
		s.unused = fmt.Sprintf("it looks like a second %s table", kind)
	case unnamed && (kind == Sizes || kind == "") && holdsWeights(s.Stem()):
		kind = Weights
	case settled[Fishery] && kind == Indices && named != Indices:
		s.unused = `if it holds an index, put "cpue" or "survey" in its name`
	case settled[Fishery] && kind == "":
		s.unused = "neither its name nor its headings are those of a stock's tables"
	case unnamed && kind == Sizes && columns.Mentions(s.Stem(), "maturity", "selectivity", "retention"):
		s.unused = "a stock has no table of this kind"
	case unnamed && kind == Indices && r.base == nil && !otherFishery && r.source(Fishery) == nil:
		kind = "" // perhaps the fishery, with its landings under another name
	}
	if s.unused != "" {
		kind = Unused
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
		s.unused = cmp.Or(s.unused, "you chose to leave it out")
	case s.kind == Sizes && named != Sizes:
		r.note(Sizes, "%.60q was taken to hold sizes from the catch, not from a survey.", s.Stem())
	}
	return nil
}

// holdsOnlyIndex reports whether a table has a column of CPUE or of a survey, while no other has any.
func (r *reader) holdsOnlyIndex(s *source) bool {
	holds := func(s *source) bool {
		t, err := table.Read(s.Name, s.Data)
		return err == nil && plainYear(t).Found() && slices.ContainsFunc(t.Columns(), isIndex)
	}
	return r.base == nil && holds(s) && !slices.ContainsFunc(r.sources, func(other *source) bool {
		return other != s && (Named(other.File) == Indices || other.kind == Fishery && holds(other))
	})
}

// parse reads a file's cells. An optional table with only its headings is left out.
func (r *reader) parse(s *source) (err error) {
	switch s.kind {
	case Unused, Weights:
		return nil
	case Settings:
		s.table, err = table.ReadList(s.Name, s.Data)
		s.loose = err == nil && s.isLoose()
		return err
	}
	s.table, err = table.Read(s.Name, s.Data)
	if err != nil {
		return err
	}
	if slices.Contains(sizeKinds, s.kind) {
		s.table = columns.Headed(s.table)
	}
	s.whole = s.table
	if len(s.table.Rows) > 0 {
		return nil
	}
	if s.kind == Fishery {
		return s.table.Fault(-1, "Give a row for each year", "the table has no rows of data")
	}
	r.note(s.kind, "the table has no rows of data.")
	s.kind = Unused
	return nil
}
