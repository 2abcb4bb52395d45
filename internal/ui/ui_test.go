package ui_test

import (
	"context"
	"errors"
	"net/url"
	"reflect"
	"strings"
	"testing"

	g "maragu.dev/gomponents"
	"pgregory.net/rapid"

	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestRoutesSurviveTheAddress(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := ui.Route{Path: "risk", Query: url.Values{rapid.String().Draw(t, "key"): {rapid.String().Draw(t, "value")}}}
		if got := ui.ParseRoute(want.String()); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
	if got := ui.ParseRoute("#/risk?catch=75%").Query.Get("catch"); got != "75%" {
		t.Errorf("a broken escape became %q", got)
	}
}

func TestFieldKeepsRefusedText(t *testing.T) {
	var form ui.Form
	size, shown := 52.0, true
	s := uitest.NewHost().Show(t, func() g.Node {
		return g.If(shown, form.Number(ui.Field{ID: "size", Label: "Size", Max: 100}, size, ui.Set(&size)))
	})
	s.Type("size", "60.")
	if got := s.Attr("size", "value"); size != 60 || got != "60." {
		t.Fatalf("size %v shown as %q", size, got)
	}
	s.Type("size", "600")
	s.Expect("from 0 to 100")
	if got := s.Attr("size", "value"); size != 60 || got != "600" || len(form.Problems()) != 1 {
		t.Fatalf("size %v shown as %q, with problems %q", size, got, form.Problems())
	}
	shown = false
	if s.HTML(); form.Problems() != nil {
		t.Errorf("a hidden field is still a problem: %q", form.Problems())
	}
	shown, size = true, 55 // as by undo
	if got := s.Attr("size", "value"); got != "55" || form.Problems() != nil {
		t.Errorf("after a change from outside the field shows %q", got)
	}
}

func TestTaskFailsRetriesAndCancels(t *testing.T) {
	var task ui.Task
	host, outcomes, result := uitest.NewHost(), make(chan error), 0
	s := host.Show(t, func() g.Node { return task.View() })
	start := func() {
		ui.Start(&task, host, "Fitting", func(_ context.Context, progress job.Progress) (int, error) {
			progress(0.4)
			return 7, <-outcomes
		}, ui.Set(&result))
	}
	start()
	s.WaitFor("40%")
	s.Click("Cancel")
	outcomes <- nil
	if s.Expect("Cancelled"); task.State() != ui.Idle || result != 0 {
		t.Fatalf("after Cancel: %s, result %d", task.State(), result)
	}
	start()
	outcomes <- errors.New("a worker stopped")
	s.WaitFor("A worker stopped.")
	s.Click("Retry")
	outcomes <- nil
	if s.WaitFor(`data-state="done"`); result != 7 {
		t.Errorf("result %d", result)
	}
}

func TestTextStaysTextAndFilesGetNoHandlers(t *testing.T) {
	var out strings.Builder
	view := ui.Card("<script>", ui.Table("<b>", []string{"<i>"}, [][]string{{"<u>"}}), ui.Button("Go", func() {}))
	if err := view.Render(&out); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []string{"<script>", "<b>", "<i>", "<u>", "data-on-"} {
		if strings.Contains(out.String(), bad) {
			t.Errorf("%s is in %s", bad, out.String())
		}
	}
}
