package stockpage

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/format"
	"echino/internal/core/format/bundle"
	"echino/internal/core/format/gmacs"
	"echino/internal/core/format/sheets"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/textfile"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/tableinput"
	"echino/web/internal/workspace"
)

const (
	intakeSection = "import"
	// Files above this size in all are read in a worker, and do not outlast a reload.
	largeBytes = 1 << 20
)

// intake is an import that has yet to be accepted. Its JSON keys are part of
// the project format.
type intake struct {
	Typed   string             `json:"typed,omitempty"` // in the paste box
	Files   []tableinput.Sheet `json:"files,omitempty"`
	Answers map[string]string  `json:"answers,omitempty"`
	// Separate takes nothing from the current stock.
	Separate bool `json:"separate,omitempty"`
	// Form holds what was typed for a new stock, by the keys of its blanks.
	Form map[string]string `json:"form,omitempty"`
	// Curve names the Growth page's curve, if its matrix is among the files.
	Curve         string   `json:"curve,omitempty"`
	CurveWarnings []string `json:"curveWarnings,omitempty"`

	unread  bool    // the form has been typed in since the reading
	lending ui.Task // builds that matrix
	reading *reading
	task    ui.Task // makes the reading of large files
}

// reading is what an intake comes to, given the current stock.
type reading struct {
	base *stock.Stock
	*format.Loaded
	err error
	// culprit is the table that err names, if it can be read at all.
	culprit *table.Table
}

func (in *intake) answer(id, choice string) {
	if in.Answers == nil {
		in.Answers = map[string]string{}
	}
	in.Answers[id] = choice
}

func (in *intake) large() bool {
	size := 0
	for _, f := range in.Files {
		size += len(f.Data)
	}
	return size > largeBytes
}

// MarshalJSON leaves out large files, which are quicker to drop again.
func (in *intake) MarshalJSON() ([]byte, error) {
	type stored intake
	if in.large() {
		return json.Marshal(stored{Typed: in.Typed})
	}
	return json.Marshal(stored(*in))
}

func (p *Page) intake() *intake { return workspace.Section[intake](p.ws, intakeSection) }

func (p *Page) importing() bool { return len(p.intake().Files) > 0 }

func (p *Page) changeIntake(change func(*intake)) {
	in := p.intake()
	in.task.Reset()
	in.lending.Reset()
	change(in)
	in.unread = false
	if in.reading = nil; len(in.Files) == 0 {
		*in = intake{Typed: in.Typed}
	}
	p.ws.Save(intakeSection)
}

// reading returns nil while a worker is reading large files.
func (p *Page) reading() *reading {
	in, base := p.intake(), p.ws.Stock()
	if in.reading == nil || in.reading.base != base {
		in.reading = &reading{base: base}
		p.read(in, in.reading)
	}
	if r := in.reading; r.Loaded != nil || r.err != nil {
		return r
	}
	return nil
}

func (p *Page) read(in *intake, r *reading) {
	files := make([]textfile.File, len(in.Files))
	for i, f := range in.Files {
		files[i] = textfile.File(f)
	}
	options := sheets.Options{Answers: map[string]string{}}
	maps.Copy(options.Answers, in.Answers)
	maps.Copy(options.Answers, in.Form)
	if !in.Separate {
		options.Base = r.base
	}
	if in.task.Reset(); !in.large() {
		r.Loaded, r.err = format.Read(files, options)
		r.culprit = culprit(files, r.err)
		return
	}
	ui.Start(&in.task, p.host, "Reading the tables", func(ctx context.Context, _ job.Progress) (reading, error) {
		loaded, err := format.ReadOn(ctx, p.host.Workbook(), files, options)
		if err != nil && !fault.Is(err) {
			return reading{}, err // the worker's failure, which can be retried
		}
		return reading{base: r.base, Loaded: loaded, err: err}, nil
	}, ui.Set(r))
}

func culprit(files []textfile.File, err error) *table.Table {
	if e, ok := errors.AsType[*fault.Error](err); ok && !slices.ContainsFunc(files, gmacs.Is) {
		for _, f := range files {
			if f.Name == e.File && !project.Sniff(f.Data) && !format.IsDat(f) {
				t, _ := table.Read(f.Name, f.Data)
				return t
			}
		}
	}
	return nil
}

func (p *Page) takeFiles(picked []ui.File) {
	if len(picked) == 0 {
		return
	}
	unpack := func(ctx context.Context, _ job.Progress) ([]textfile.File, error) {
		return tableinput.Unpack(ctx, p.host, withoutOutputs(picked))
	}
	ui.Start(&p.opening, p.host, "Reading "+words.Clip(picked[0].Name), unpack, func(files []textfile.File) {
		p.take(files, len(picked) == 1 && isWhole(files) || isAssessment(files))
	})
}

// withoutOutputs leaves out whatever else was in the folder of a gmacs.dat.
func withoutOutputs(picked []ui.File) (kept []ui.File) {
	var names []string
	for _, f := range picked {
		names = append(names, f.Name)
	}
	if !slices.ContainsFunc(names, gmacs.IsStarter) {
		return picked
	}
	chosen, _ := bundle.Choose(names, func(i int) (textfile.File, error) {
		return textfile.File{Name: names[i], Data: picked[i].Data}, nil
	})
	for _, i := range chosen {
		kept = append(kept, picked[i])
	}
	return kept
}

// isAssessment reports whether some files seem to be a gmacs.dat and the three that it names.
func isAssessment(files []textfile.File) bool {
	return len(files) >= 4 && slices.ContainsFunc(files, func(f textfile.File) bool { return gmacs.IsStarter(f.Name) })
}

// fromGMACS reports whether the import is of GMACS's files, and not of tables.
func (in *intake) fromGMACS() bool {
	return slices.ContainsFunc(in.Files, func(f tableinput.Sheet) bool { return gmacs.Is(textfile.File(f)) })
}

// isWhole reports whether what came out of one file looks like a whole stock.
func isWhole(files []textfile.File) bool {
	if len(files) == 1 {
		return format.IsDat(files[0])
	}
	return slices.ContainsFunc(files, func(f textfile.File) bool { return sheets.Named(f) == sheets.Settings })
}

// take adds files to the import, in place of any of the same name, or starts it
// afresh with them. A project, which can overwrite nothing, is opened at once.
func (p *Page) take(files []textfile.File, afresh bool) {
	if len(files) == 1 && project.Sniff(files[0].Data) {
		if opened, err := project.Decode(files[0].Data); err == nil {
			p.openProject(*opened)
			return
		}
	}
	p.changeIntake(func(in *intake) {
		if afresh {
			*in = intake{Typed: in.Typed}
		}
		anyFolder := in.fromGMACS()
		for _, f := range files {
			in.Files = slices.DeleteFunc(in.Files, func(old tableinput.Sheet) bool {
				return old.Name == f.Name || anyFolder && gmacs.SameName(old.Name, f.Name)
			})
		}
		for _, f := range files {
			in.Files = append(in.Files, tableinput.Sheet(f))
		}
	})
	p.host.Focus(previewID)
	if r := p.reading(); r != nil && r.question() != nil {
		p.host.Focus(questionID)
	}
}

func (p *Page) takeCells(text string) {
	p.opening.Reset()
	name := tableinput.PastedName
	for n := 2; slices.ContainsFunc(p.intake().Files, func(f tableinput.Sheet) bool { return f.Name == name }); n++ {
		name = fmt.Sprint(tableinput.PastedName, " ", n)
	}
	p.take([]textfile.File{{Name: name, Data: []byte(text)}}, false)
}

func (p *Page) endImport() {
	if p.opening.Reset(); p.importing() {
		p.changeIntake(func(in *intake) { in.Files = nil })
	}
}

func (p *Page) openProject(opened project.Project) {
	p.endImport()
	p.ws.Add(opened)
	p.showTab(overviewTab)
	p.host.Focus("stock-editor")
}

// addStock opens an imported stock as a new project. Work on growth and mortality
// comes along if it was begun beside a built-in stock, or gave the new one its growth.
func (p *Page) addStock(s *stock.Stock) {
	fresh := project.Project{Stock: s}
	if p.ws.BuiltIn() != "" || p.intake().lent() {
		current, _ := p.ws.Snapshot() // lacks only a section that cannot be stored
		fresh.Sections = maps.Clone(current.Sections)
		maps.DeleteFunc(fresh.Sections, func(name string, _ json.RawMessage) bool {
			return !strings.HasPrefix(name, "growth") && !strings.HasPrefix(name, "mortality")
		})
	}
	p.openProject(fresh)
}

// adopt opens an imported stock as a new project.
func (p *Page) adopt(r *reading) {
	p.noteCurve(r)
	p.addStock(r.Stock)
	p.keepColumns(r)
}

// columnsSection holds what was made of the columns of the last import.
const columnsSection = "import-columns"

func (p *Page) columnsRead() *[]columns.Reading {
	return workspace.Section[[]columns.Reading](p.ws, columnsSection)
}

func (p *Page) keepColumns(r *reading) {
	if readings := r.Readings(); readings != nil || *p.columnsRead() != nil {
		*p.columnsRead() = readings
		p.ws.Save(columnsSection)
	}
}

// update puts an imported stock in place of the current one, as one edit. If it
// is only some tables, the unfinished cells that it leaves alone stay unfinished.
func (p *Page) update(r *reading) {
	p.noteCurve(r)
	p.keepColumns(r)
	p.endImport()
	p.host.Focus("stock-editor")
	if r.Stock.General != nil && !r.Whole {
		p.updateTables(r)
		return
	}
	p.edit("the import", func(s *stock.Stock, drafts workspace.Drafts) {
		*s = *r.Stock.Clone()
		maps.DeleteFunc(drafts, func(id string, _ project.Draft) bool {
			if r.Whole {
				return true
			}
			was, existed := gridText(r.base, id)
			now, exists := gridText(s, id)
			return was != now || existed != exists
		})
	})
}

// gridText returns what the cell with an id holds, if any grid has that cell.
func gridText(s *stock.Stock, id string) (string, bool) {
	for _, t := range []grid{fisheryGrid(s, true), growthGrid(s), sizeSources[0].grid(s), sizeSources[1].grid(s)} {
		keys, ok := strings.CutPrefix(id, t.name+"-")
		rowKey, columnKey, _ := strings.Cut(keys, "-")
		row := slices.IndexFunc(t.rows, func(l line) bool { return l.key == rowKey })
		column := slices.IndexFunc(t.columns, func(l line) bool { return l.key == columnKey })
		if ok && row >= 0 && column >= 0 {
			return t.at(row, column).text, true
		}
	}
	return "", false
}
