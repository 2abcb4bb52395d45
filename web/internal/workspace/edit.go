package workspace

import (
	"maps"
	"reflect"
	"slices"

	"echino/internal/core/project"
	"echino/internal/core/stock"
)

// maxUndo is how many edits can be undone.
const maxUndo = 200

// Drafts are the cells whose text has not gone into the stock, by cell name.
type Drafts = map[string]project.Draft

// step is the state on the far side of an edit.
type step struct {
	label  string
	stock  *stock.Stock
	drafts Drafts
}

type history struct {
	undo, redo []step
	cell       string // the cell whose keystrokes the last step is collecting
}

// Drafts lists the unfinished cells. It must not be changed except through EditCells.
func (w *Workspace) Drafts() Drafts { return w.doc.Drafts }

// Edit changes a copy of the stock, which becomes the current one. The label
// completes "Undo …", as in "the new growth matrix".
func (w *Workspace) Edit(label string, change func(*stock.Stock)) {
	w.EditCells(label, "", func(s *stock.Stock, _ Drafts) { change(s) })
}

// EditCells is Edit with the drafts too. If cell is not empty, a run of edits
// to that cell is undone as one.
func (w *Workspace) EditCells(label, cell string, change func(*stock.Stock, Drafts)) {
	d := w.doc
	s, drafts := d.Stock.Clone(), Drafts{}
	maps.Copy(drafts, d.Drafts)
	change(s, drafts)
	dropStaleLabel(s)
	shareRows(s, d.Stock)
	if reflect.DeepEqual(s, d.Stock) {
		if maps.Equal(drafts, d.Drafts) {
			return
		}
		s = d.Stock
	} else if w.BuiltIn() != "" && s.Name == d.Stock.Name && !sameButModel(d.Stock, s) {
		s.Name += " (edited)" // so that it is never taken for the published data
	}
	h := &d.history
	if cell == "" || cell != h.cell {
		h.undo = append(h.undo[max(0, len(h.undo)+1-maxUndo):], step{label, d.Stock, d.Drafts})
	}
	h.redo, h.cell = nil, cell
	w.show(step{stock: s, drafts: drafts})
}

// shareRows makes s use the rows of old that it has not changed, so that a long
// history of a large stock takes little memory.
func shareRows(s, old *stock.Stock) {
	share := func(row *[]float64, was []float64) {
		if slices.Equal(*row, was) {
			*row = was
		}
	}
	for i := range min(len(s.Growth.Matrix), len(old.Growth.Matrix)) {
		share(&s.Growth.Matrix[i], old.Growth.Matrix[i])
	}
	for _, z := range [][2]stock.Sizes{{s.CatchSizes, old.CatchSizes}, {s.SurveySizes, old.SurveySizes}} {
		for i := range min(len(z[0].Samples), len(z[1].Samples)) {
			share(&z[0].Samples[i].Counts, z[1].Samples[i].Counts)
		}
	}
	if s.General != nil && old.General != nil {
		shareEach(s.General.Sizes, old.General.Sizes)
		shareEach(s.General.Catches, old.General.Catches)
		shareEach(s.General.Schedules, old.General.Schedules)
	}
}

func shareEach[T any](list, old []T) {
	for i := range min(len(list), len(old)) {
		if reflect.DeepEqual(list[i], old[i]) {
			list[i] = old[i]
		}
	}
}

func (w *Workspace) show(to step) {
	d := w.doc
	if d.Stock != to.stock {
		w.touch(d, partStock)
	}
	d.Stock, d.Drafts, d.derived = to.stock, to.drafts, derived{}
	w.touch(d, partDrafts)
	w.correctAddress()
}

// Undo takes back the last edit, if there is one.
func (w *Workspace) Undo() { w.travel(&w.doc.history.undo, &w.doc.history.redo) }

// Redo makes an undone edit again, if there is one.
func (w *Workspace) Redo() { w.travel(&w.doc.history.redo, &w.doc.history.undo) }

func (w *Workspace) travel(from, to *[]step) {
	n := len(*from) - 1
	if n < 0 {
		return
	}
	target := (*from)[n]
	*from, *to = (*from)[:n], append(*to, step{target.label, w.doc.Stock, w.doc.Drafts})
	w.doc.history.cell = ""
	w.show(target)
}

// Undoable returns the labels of the edits that Undo and Redo would act on, or "".
func (w *Workspace) Undoable() (undo, redo string) {
	last := func(steps []step) string {
		if len(steps) == 0 {
			return ""
		}
		return steps[len(steps)-1].label
	}
	return last(w.doc.history.undo), last(w.doc.history.redo)
}
