package workspace

import (
	"slices"

	"echino/internal/core/project"
	"echino/internal/fault"
)

// Fit is the latest run, or nil. The pointer changes only when the run does.
func (w *Workspace) Fit() *project.Run { return w.doc.Fit }

// ExpectFit is called as a fit starts. The function that it returns gives the
// finished run to this project, even if another has been opened meanwhile.
func (w *Workspace) ExpectFit() func(project.Run) {
	d := w.doc
	return func(run project.Run) {
		if w.doc.place.id == d.place.id {
			d = w.doc // closed and opened again
		}
		d.Fit = &run
		w.touch(d, partFit)
	}
}

// Stale reports whether the stock or settings have changed since the latest run.
func (w *Workspace) Stale() bool { return w.doc.Fit != nil && w.Outdates(*w.doc.Fit) }

// Outdates reports whether the stock, or any settings that a run used, have changed since it.
func (w *Workspace) Outdates(run project.Run) bool {
	return len(w.doc.Drafts) > 0 || !run.ModeOnly && run.Settings.For(run.Stock) != w.doc.Settings.For(w.doc.Stock) ||
		run.Stock != w.Model() && project.Fingerprint(run.Stock) != w.Fingerprint()
}

// Kept lists the runs put aside for comparison, oldest first.
func (w *Workspace) Kept() []project.Run { return w.doc.Kept }

// Keep puts the latest run aside under a name.
func (w *Workspace) Keep(name string) error {
	switch {
	case w.doc.Fit == nil:
		return fault.New("", "Run the assessment first", "there is no run to keep")
	case len(w.doc.Kept) >= project.MaxKept:
		return fault.New("", "Remove one first", "a project keeps at most %d runs", project.MaxKept)
	}
	run := *w.doc.Fit
	run.Name = name
	w.doc.Kept = append(slices.Clip(w.doc.Kept), run)
	w.touch(w.doc, partKept)
	return nil
}

// Drop removes a kept run.
func (w *Workspace) Drop(i int) {
	if i >= 0 && i < len(w.doc.Kept) {
		w.doc.Kept = slices.Delete(slices.Clone(w.doc.Kept), i, i+1)
		w.touch(w.doc, partKept)
	}
}
