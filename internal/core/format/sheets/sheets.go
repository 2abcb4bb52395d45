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
	// Answers holds one of a Question's Choices under its ID.
	Answers map[string]string
}

// Result is a valid stock, and how it was read.
type Result struct {
	Stock *stock.Stock
	// Whole is true if nothing came from Options.Base.
	Whole  bool
	Tables []Table
	// Notes are those of Stock.Notes that this reading added.
	Notes []string
	// Questions are those that were answered, by the user or by default.
	Questions []Question
}

// Table says what one file was taken for.
type Table struct {
	File    string
	Kind    Kind
	Summary string
}

// source is one file on its way into the stock.
type source struct {
	textfile.File
	kind    Kind
	table   *table.Table
	summary string
}

type reader struct {
	Result
	base    *stock.Stock // nil for a whole stock
	answers map[string]string
	sources []*source

	settings  map[string]entry
	unitCheck bool
	// weightGuessed is true while nothing has named the unit of the landings.
	weightGuessed bool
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

// Read returns the stock that some tables describe. An error that the user can
// mend by choosing is a *Question.
func Read(files []textfile.File, o Options) (*Result, error) {
	r := &reader{base: o.Base, answers: o.Answers, unitCheck: true, origins: map[string]*fault.Error{}, seriesFrom: map[string]*source{}}
	r.seriesColumns = map[string]table.Column{}
	if err := r.identify(files); err != nil {
		return nil, err
	}
	for _, step := range []func() error{
		r.begin, r.readSettings, r.readGrowth, r.checkClasses, r.settleUnits, r.readFishery, r.readIndices,
		r.settleIndexSDs, r.settleNumbers, r.readSizes, r.readPriors, r.settleCatchabilities, r.checkSeriesSettings,
		r.validate, r.checkUnits,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	r.finish()
	return &r.Result, nil
}

// begin decides between a new stock and changes to the base.
func (r *reader) begin() error {
	const fresh, change = "A new stock", "Changes to the open stock"
	if r.base != nil && r.source(Settings) != nil && r.source(Fishery) != nil && r.assume("whole", "What are these tables?", fresh, fresh, change) == fresh {
		r.base = nil
	}
	if r.base != nil {
		r.Stock = r.base.Clone()
		return nil
	}
	r.Stock, r.Whole = &stock.Stock{}, true
	for _, kind := range []Kind{Settings, Fishery} {
		if r.source(kind) == nil {
			return &fault.Error{File: folder(r.sources[0].Name), Cause: fmt.Sprintf("there is no %s table", kind),
				Fix: fmt.Sprintf("Add a file or sheet called %s, laid out as in the template", kind)}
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
	if origin, ok := r.origins[e.Place]; ok {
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
		r.Tables = append(r.Tables, Table{s.Name, s.kind, s.summary})
		if s.kind == Unused {
			continue
		}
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
