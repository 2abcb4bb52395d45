package workspace

import (
	"context"
	"errors"
	"strings"
	"testing"

	"echino/internal/job"
	"echino/internal/ui"
)

func TestARunThatAReloadCutsShortSaysSo(t *testing.T) {
	b := newBrowser(t)
	b.addStock("Bay")
	b.host.Replace("#/assess")
	b.LongRun("fit", "Run").Begin()
	b.addStock("Reef")
	if strings.Contains(b.bar.Text()+b.another().bar.Text(), "cut short") {
		t.Error("a run that goes on is said to be cut short")
	}
	b.host.Replace("#/growth")
	after := b.reload().reload()
	after.bar.Expect("The fit for Bay was cut short by a reload", "press “Run”")
	if after.Stock().Name != "Reef" || !strings.Contains(after.bar.HTML(), `href="#/assess"`) {
		t.Errorf("the tab opened %s, with the bar %s", after.Stock().Name, after.bar.HTML())
	}
	dismissed, repeated := after.reload(), after.reload()
	dismissed.bar.Click("dismiss-cut-short")
	repeated.LongRun("fit", "Run").Begin()()
	if strings.Contains(dismissed.reload().bar.Text()+repeated.reload().bar.Text(), "cut short") {
		t.Error("the notice stays")
	}
}

func TestARunThatEndsInAnyWayIsStruckOff(t *testing.T) {
	b := newBrowser(t)
	var task ui.Task
	outcome := make(chan error)
	work := Noted(b.LongRun("fit", "Run"), func(ctx context.Context, _ job.Progress) (int, error) {
		select {
		case err := <-outcome:
			return 0, err
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	})
	for _, end := range []func(){func() { outcome <- nil }, func() { outcome <- errors.New("failed") }, task.Cancel} {
		ui.Start(&task, b.host, "Fitting", work, func(int) {})
		b.host.Until(t, func() bool { return len(b.longRuns) == 1 })
		b.reload().bar.Expect("cut short")
		end()
		b.host.Until(t, func() bool { return len(b.longRuns) == 0 })
		if strings.Contains(b.reload().bar.Text(), "cut short") {
			t.Error("a run that ended is said to be cut short")
		}
	}
}
