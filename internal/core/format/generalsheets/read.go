package generalsheets

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/textfile"
	"echino/internal/words"
)

// Mistake is a fault, with the cell that it is in.
type Mistake struct {
	Table string
	// Row counts from 0 below the header, and is −1 for a whole table or column.
	Row int
	// Column is a heading, or "" for a whole row.
	Column string
	Fault  *fault.Error
}

// source is one table on its way into the stock.
type source struct {
	*Layout
	table   *table.Table
	columns map[string]heading // by key
	sizes   []table.Column     // those headed by sizes
	// inherited is true if it was written from the open stock, and not given.
	inherited bool
}

// heading is a column as the user headed it.
type heading struct {
	table.Column
	unit    string
	measure measure
}

type reader struct {
	stock   *stock.Stock
	g       *general.Stock
	sources []*source
	// replaced names the tables of the open stock that others have taken the place of.
	replaced []string

	answers   map[string]string
	questions []sheets.Question
	notes     []string
	mistakes  []Mistake

	settings map[string]row
	// origins leads from the places that Stock.Validate names to the user's rows.
	origins map[string][]row
	// What the table of fleets says of each, where it says anything.
	directed map[string]bool
	handling map[string]float64
}

// Read returns the general stock that some tables describe. Unless they are a whole
// stock, the others come from the options' Base, which must be general or nil.
func Read(files []textfile.File, o sheets.Options) (*sheets.Result, error) {
	r := &reader{answers: o.Answers}
	result := &sheets.Result{Whole: true}
	for _, f := range files {
		taken, err := r.take(f)
		if err != nil {
			return nil, err
		}
		result.Tables = append(result.Tables, taken)
	}
	if len(r.sources) == 0 {
		return nil, fault.New("", "Lay the tables out as in the template", "there is no table of a stock here")
	}
	missing := r.missing()
	if missing != "" {
		if o.Base == nil {
			return nil, &fault.Error{Cause: fmt.Sprintf("there is no %s table", missing),
				Fix: fmt.Sprintf("Add a file or sheet called %s, laid out as in the template", missing)}
		}
		result.Whole = false
		r.inherit(o.Base)
	}
	if r.build(); r.mistakes != nil {
		return nil, r.mistakes[0].Fault
	}
	result.Stock, result.Notes, result.Questions = r.stock, r.notes, r.questions
	return result, nil
}

// FromSheets returns the stock in sheets like those of Sheets, or else what is wrong
// with the first that has mistakes.
func FromSheets(all []Sheet) (*stock.Stock, []Mistake) {
	var r reader
	for _, sheet := range all {
		r.sources = append(r.sources, r.open(sheet.Layout, table.Of(sheet.Name, sheet.Header, sheet.Rows)))
	}
	if r.build(); r.mistakes != nil {
		return nil, r.mistakes
	}
	return r.stock, nil
}

// take adds a file to the sources.
func (r *reader) take(f textfile.File) (sheets.Table, error) {
	taken := sheets.Table{File: f.Name, Kind: sheets.Unused}
	l, err := r.identify(f)
	if l == nil {
		return taken, err
	}
	other := r.source(l.Name)
	if other != nil {
		return taken, &fault.Error{File: f.Name,
			Cause: fmt.Sprintf("this and %s both seem to be the %s table", other.table.Name, l.Name),
			Fix:   "Keep one of them, or put all the rows in one"}
	}
	t, err := l.read(f)
	if err == nil && l.Name == Sizes {
		err = t.Complete()
	}
	if err != nil {
		return taken, err
	}
	for _, note := range t.Notes {
		if l.Name != Settings || table.OnHidden(note) { // short rows are usual in the settings
			r.note(l.Name, "%s", strings.TrimPrefix(note, f.Name+": "))
		}
	}
	r.sources = append(r.sources, r.open(l, t))
	if r.mistakes != nil {
		return taken, r.mistakes[0].Fault
	}
	taken.Kind, taken.Summary = sheets.Kind(l.Name), words.Count(len(t.Rows), "row")
	taken.Columns = r.source(l.Name).reading()
	return taken, nil
}

// reading says what each of the table's columns was taken for.
func (s *source) reading() columns.Reading {
	reading := columns.Reading{Table: s.Name}
	for _, c := range s.Columns {
		reading.Add(c.Key, s.columns[c.Key].Column)
	}
	reading.Add("the values at each size", s.sizes...)
	reading.Close(s.table)
	return reading
}

// missing names a table that a whole stock needs and the sources lack, or is "".
func (r *reader) missing() string {
	for _, l := range Layouts {
		if l.required && r.source(l.Name) == nil {
			return l.Name
		}
	}
	return ""
}

// inherit takes from the open stock each table that was not given, or was given to be added to.
func (r *reader) inherit(base *stock.Stock) {
	const replace, add = "Replace the whole table", "Add these rows to the table"
	for _, sheet := range Sheets(base) {
		old := r.open(sheet.Layout, table.Of("the open stock's "+sheet.Name, sheet.Header, sheet.Rows))
		old.inherited = true
		given := r.source(sheet.Name)
		if given != nil {
			q := sheets.Question{
				ID:      given.table.Name + "#merge",
				Prompt:  fmt.Sprintf("What should the rows of %s do?", path.Base(given.table.Name)),
				Choices: []string{replace, add}, Answer: replace,
			}
			if given.follows(old) {
				q.Answer = add
			}
			if len(sheet.Rows) == 0 || sheet.Name == Settings || r.answer(q) == replace {
				r.replaced = append(r.replaced, sheet.Name)
				continue
			}
		}
		r.sources = slices.Insert(r.sources, 0, old)
	}
}

// follows reports whether all of a table's years come after all of another's.
func (s *source) follows(other *source) bool {
	if !s.columns["year"].Found() {
		return false
	}
	years, _ := s.columns["year"].Years() // a bad one is reported when its row is read
	before, _ := other.columns["year"].Years()
	return len(years) > 0 && len(before) > 0 && slices.Min(years) > slices.Max(before)
}

// source returns the last table with a name, or nil.
func (r *reader) source(name string) *source {
	for _, s := range slices.Backward(r.sources) {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// build makes the stock. It stops after the first step that finds mistakes.
func (r *reader) build() {
	r.g, r.origins = &general.Stock{}, map[string][]row{}
	r.stock = &stock.Stock{General: r.g}
	for _, step := range []func(){
		r.readSettings, r.readSeasons, r.readSexes, r.readSchedules, r.readMortality, r.readFleets, r.readCatches,
		r.settleYears, r.readIndices, r.readSizes, r.readSeries, r.readTags, r.readIncrements, r.readParameters,
		r.readPenalties, r.keepNotes, r.validate,
	} {
		if r.mistakes != nil {
			return
		}
		step()
	}
}

// note records an assumption. It names the table and not the file, so that the
// same tables give the same stock wherever they are kept.
func (r *reader) note(name, text string, args ...any) {
	text = name + ": " + fmt.Sprintf(text, args...)
	if !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}

// keepNotes gives the stock the new notes, and drops those on tables that have gone.
func (r *reader) keepNotes() {
	s := r.stock
	for _, name := range r.replaced {
		s.Notes = slices.DeleteFunc(s.Notes, func(note string) bool {
			return name != Settings && strings.HasPrefix(note, name+": ")
		})
	}
	for _, note := range r.notes {
		if !slices.Contains(s.Notes, note) {
			s.Notes = append(s.Notes, note)
		}
	}
}

// fail records a mistake in a table as a whole.
func (r *reader) fail(name string, e *fault.Error) {
	if e.File == "" {
		e.File = name
		s := r.source(name)
		if s != nil {
			e.File = s.table.Name
		}
	}
	r.mistakes = append(r.mistakes, Mistake{Table: name, Row: -1, Fault: e})
}
