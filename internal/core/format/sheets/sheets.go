// Package sheets turns a stock into tables and back. The same tables serve as
// CSV files, sheets of a workbook and pasted cells; docs/formats.md lists them.
//
// Nothing is guessed in silence. What cannot be told from the tables is a
// Question, and whatever was assumed or left out is a note on the stock.
package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/format/dat"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Options steer Read.
type Options struct {
	// Base supplies whatever the tables do not. It may be nil, and is not changed.
	Base *stock.Stock
	// Answers holds one of a Question's Choices under its ID, and the value of a Blank under its Key.
	Answers map[string]string
}

// Result is a valid stock, and how it was read.
type Result struct {
	Stock *stock.Stock
	// Whole is true if nothing came from Options.Base.
	Whole bool
	// Foreign says why the tables seem to belong to another stock than the base, if they do.
	Foreign string
	Tables  []Table
	// Notes are those of Stock.Notes that this reading added.
	Notes []string
	// Questions are those that were answered, by the user or by default.
	Questions []Question
	// Form is what a whole stock needs besides its tables.
	Form []Blank
	// Heard holds the keys of the Options.Answers that were taken.
	Heard []string
}

// Table says what one file was taken for.
type Table struct {
	File    string
	Kind    Kind
	Summary string
	Columns columns.Reading
}

// Readings says what was made of each table's columns.
func (r *Result) Readings() (readings []columns.Reading) {
	for _, t := range r.Tables {
		if len(t.Columns.Used) > 0 {
			readings = append(readings, t.Columns)
		}
	}
	return readings
}

// source is one file on its way into the stock.
type source struct {
	textfile.File
	kind Kind
	// whole is the table as it came, and table that with its rows chosen or pooled.
	whole, table *table.Table
	summary      string
	unused       string // why, if it is
	reading      columns.Reading
	aside        map[string]bool // the headers of columns that are out of the running

	year  table.Column
	dated bool // some of the years are dates
	// rows holds each year's rows, once its groups have been chosen.
	rows     map[int][]int
	pooled   []string       // the headers of the groups that have been asked about
	largest  bool           // a year's landings are those of its largest row
	landings []table.Column // which are added up
	tally    *tally
	loose    bool // see listLoose
}

type reader struct {
	Result
	base    *stock.Stock // nil for a whole stock
	answers map[string]string
	sources []*source
	// members are the user's choices among the stocks that share these tables.
	members []member
	// These say which of the base's tables were replaced whole.
	replacedFishery, replacedIndices bool

	settings  map[string]entry
	looseM    string // from a loose table of settings
	unitCheck bool
	// weightGuessed is true while nothing has named the unit of the landings.
	weightGuessed bool
	// counted holds the landings that were given in animals, by year.
	counted map[int]float64
	// growthLabels are the sizes that label the growth table, if any.
	growthLabels []float64
	// seriesFrom holds the file of each index, and ownSD those that came with an SD.
	seriesFrom map[string]*source
	ownSD      []string
	// seriesColumns holds the column of each index's values.
	seriesColumns map[string]table.Column
	// origins leads from the places that Stock.Validate names to the user's files.
	origins map[string]*fault.Error
}

func newReader(o Options) *reader {
	return &reader{
		base: o.Base, answers: o.Answers, unitCheck: true, settings: map[string]entry{},
		origins: map[string]*fault.Error{}, seriesFrom: map[string]*source{}, seriesColumns: map[string]table.Column{},
	}
}

// Read returns the stock that some tables describe. An error that the user can mend by
// choosing is a *Question. With an error, the result has no Stock, and says how far it got.
func Read(files []textfile.File, o Options) (*Result, error) {
	r := newReader(o)
	for _, step := range []func() error{
		func() error { return r.identify(files) },
		r.begin, r.readSettings, r.readGrowth, r.checkClasses, r.settleUnits, r.readFishery, r.readIndices,
		r.settleIndexSDs, r.settleNumbers, r.readSizes, r.checkMembers, r.weighCounted, r.readPriors,
		r.settleCatchabilities, r.checkSeriesSettings, r.validate, r.checkUnits,
	} {
		if err := step(); err != nil {
			r.Stock = nil
			return &r.Result, err
		}
	}
	r.finish()
	return &r.Result, nil
}

// begin decides between a new stock and changes to the base.
func (r *reader) begin() error {
	if r.base != nil {
		r.Foreign = r.foreign()
		complete := r.source(Settings) != nil && r.source(Fishery) != nil
		if (complete || r.Foreign != "") && r.answer(WholeQuestion, []string{NewStock, Changes}) != Changes {
			r.base = nil
		}
	}
	if r.base != nil {
		r.Stock = r.base.Clone()
		return nil
	}
	r.Stock, r.Whole = &stock.Stock{}, true
	if r.source(Fishery) == nil {
		return &fault.Error{File: folder(r.sources[0].Name), Cause: "there is no fishery table",
			Fix: "Add a file or sheet called fishery, with the year and the landings"}
	}
	return nil
}

// prepare puts the questions about the tables' rows and columns that need no settings.
func (r *reader) prepare() error {
	if err := r.prepareFishery(r.source(Fishery)); err != nil {
		return err
	}
	for _, kind := range sizeKinds {
		if s := r.source(kind); s != nil {
			if _, err := r.readTally(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// folder is the folder, zip or workbook that holds a file or, if there is none, the file.
func folder(name string) string {
	if i := strings.LastIndexAny(name, `/\`); i > 0 {
		return name[:i]
	}
	return name
}

// source returns the first file of a kind, or nil.
func (r *reader) source(kind Kind) *source {
	if i := slices.IndexFunc(r.sources, func(s *source) bool { return s.kind == kind }); i >= 0 {
		return r.sources[i]
	}
	return nil
}

// note records an assumption. It names the table and not the file, so that the
// same tables give the same stock wherever they are kept.
func (r *reader) note(kind Kind, text string, args ...any) {
	if text = string(kind) + ": " + fmt.Sprintf(text, args...); !slices.Contains(r.Notes, text) {
		r.Notes = append(r.Notes, text)
	}
}

// forget drops the base's notes on a table that is being replaced.
func (r *reader) forget(kind Kind) {
	r.Stock.Notes = slices.DeleteFunc(r.Stock.Notes, func(note string) bool { return strings.HasPrefix(note, string(kind)+": ") })
}

func (r *reader) validate() error {
	err := r.Stock.Validate()
	if e, ok := errors.AsType[*fault.Error](err); ok {
		return r.locate(e)
	}
	return err
}

// locate turns a place such as "fishery, 1995" into the file and row that it came from.
func (r *reader) locate(e *fault.Error) *fault.Error {
	located := *e
	kind, rest, _ := strings.Cut(e.Place, ", ")
	if origin, ok := r.origins[e.Place]; ok && origin.Place == "" {
		located.File, located.Place = origin.File, rest
	} else if ok {
		located.File, located.Place = origin.File, fmt.Sprintf("%s (%s)", origin.Place, rest)
	} else if s := r.source(Kind(kind)); s != nil {
		located.File, located.Place = s.Name, rest
	} else if s := r.source(Settings); s != nil && kind == string(Growth) {
		located.File = s.Name
	}
	return &located
}

// trace records the row that a place in the stock came from.
func (r *reader) trace(s *source, row int, label any) {
	r.origins[fmt.Sprintf("%s, %v", s.kind, label)] = s.table.Fault(row, "", "")
}

func (r *reader) finish() {
	for _, s := range r.sources {
		if s.kind == Weights && s.table == nil {
			s.kind, s.unused = Unused, "weight at size is that of weight_a and weight_b"
		}
		if s.kind == Unused {
			r.Tables = append(r.Tables, Table{File: s.Name, Kind: Unused, Summary: s.unused})
			if s.unused != "" {
				r.Notes = append(r.Notes, fmt.Sprintf("The table %.60q was not used: %s.", s.Stem(), s.unused))
			}
			continue
		}
		if s.reading.Used != nil {
			s.reading.Table = string(s.kind)
			s.reading.Close(s.whole)
		}
		if s.kind != Settings && s.kind != Weights {
			r.noteLeftOut(s)
		}
		r.Tables = append(r.Tables, Table{s.Name, s.kind, s.summary, s.reading})
		for _, note := range s.table.Notes {
			r.note(s.kind, "%s", strings.TrimPrefix(note, s.Name+": "))
		}
	}
	s := r.Stock
	if r.Whole {
		s.Name = cmp.Or(s.Name, "Unnamed stock")
	}
	s.Notes = dat.Revise(s)
	for _, note := range r.Notes {
		if !slices.Contains(s.Notes, note) {
			s.Notes = append(s.Notes, note)
		}
	}
}
