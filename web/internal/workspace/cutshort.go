package workspace

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/job"
	"echino/internal/ui"
	"echino/internal/words"
)

// Long runs are listed in the tab's note while they last, so any that is there after
// a reload was cut short. Other tabs, and the project itself, know nothing of them.

// LongRun is work that a reload would lose.
type LongRun struct {
	Name    string `json:"name"`    // follows "The", as "fit" does
	Button  string `json:"button"`  // the label of the one that starts it
	Address string `json:"address"` // of the page with that button
	Stock   string `json:"stock"`

	w        *Workspace
	cutShort bool
}

// LongRun describes one that is started on the page on show.
func (w *Workspace) LongRun(name, button string) LongRun {
	return LongRun{Name: name, Button: button, Address: w.host.Address(), Stock: words.Clip(w.Stock().Name), w: w}
}

// Begin notes that the run is under way, until end is called.
func (run LongRun) Begin() (end func()) {
	w := run.w
	w.longRuns = slices.DeleteFunc(w.longRuns, func(old *LongRun) bool { return old.cutShort && old.Name == run.Name })
	w.longRuns = append(w.longRuns, &run)
	w.writeTabNote()
	return func() { w.forget(&run) }
}

// Noted returns a task's work, which is noted as under way until the task ends in any way.
func Noted[T any](run LongRun,
	work func(context.Context, job.Progress) (T, error)) func(context.Context, job.Progress) (T, error) {
	host := run.w.host
	return func(ctx context.Context, progress job.Progress) (T, error) {
		host.Do(func() {
			end := run.Begin()
			context.AfterFunc(ctx, func() { host.Do(end) })
		})
		return work(ctx, progress)
	}
}

func (w *Workspace) forget(run *LongRun) {
	w.longRuns = slices.DeleteFunc(w.longRuns, func(other *LongRun) bool { return other == run })
	w.writeTabNote()
}

// writeTabNote names the tab's project and, on a second line, any long runs.
func (w *Workspace) writeTabNote() {
	note := w.tabProject
	if len(w.longRuns) > 0 {
		list, _ := json.Marshal(w.longRuns) // which holds only text
		note += "\n" + string(list)
	}
	w.host.SetTabNote(note)
}

// readTabNote takes in what the tab was doing before a reload.
func (w *Workspace) readTabNote() {
	var list string
	w.tabProject, list, _ = strings.Cut(w.host.TabNote(), "\n")
	var runs []LongRun
	_ = json.Unmarshal([]byte(list), &runs) // there may be none
	for _, run := range runs {
		run.cutShort = true
		// One stage of a run may have begun before the last was struck off.
		if !slices.ContainsFunc(w.longRuns, func(other *LongRun) bool { return other.Name == run.Name }) {
			w.longRuns = append(w.longRuns, &run)
		}
	}
}

func (w *Workspace) cutShortNotices() (notices g.Group) {
	here := ui.ParseRoute(w.host.Address())
	for _, run := range w.longRuns {
		if !run.cutShort {
			continue
		}
		there := ui.ParseRoute(run.Address)
		notices = append(notices, ui.Notice(ui.Warning, "", h.Role("status"), ui.TestID("cut-short"),
			h.P(g.Textf("The %s for %s was cut short by a reload, and did not finish. To run it again, press “%s”.",
				run.Name, run.Stock, run.Button)),
			ui.Row(
				g.If(there.String() != here.String(), ui.LinkButton("Go to its page", there.String())),
				ui.Button("Dismiss", func() { w.forget(run) }, ui.Quiet, ui.TestID("dismiss-cut-short")))))
	}
	return notices
}
