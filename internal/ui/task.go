package ui

import (
	"context"
	"fmt"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/fault"
	"echino/internal/job"
)

// State is where a Task has got to.
type State string

// The states. A cancelled task is Idle again.
const (
	Idle    State = "idle"
	Running State = "running"
	Done    State = "done"
	Failed  State = "failed"
)

// Task is work in the background, with its progress bar, Cancel and Retry. The
// zero value is idle. Begin work with Start.
type Task struct {
	state     State
	label     string
	percent   int
	err       error
	cancelled bool
	cancel    context.CancelFunc
	retry     func()
}

// Start cancels whatever t is doing and runs work on a goroutine. If it succeeds
// and has not been cancelled, done receives its result and the page is redrawn.
//
// Work shares the page's thread, so it should hand anything heavy to
// Host.Runner, and must leave the page's state to done.
func Start[T any](t *Task, host Host, label string, work func(context.Context, job.Progress) (T, error), done func(T)) {
	t.Reset()
	ctx, cancel := context.WithCancel(context.Background())
	*t = Task{state: Running, label: label, cancel: cancel, retry: func() { Start(t, host, label, work, done) }}
	report := func(change func()) {
		host.Do(func() {
			if ctx.Err() == nil {
				change()
			}
		})
	}
	go func() {
		result, err := guarded(ctx, work, steps(func(percent int) { report(func() { t.percent = percent }) }))
		report(func() {
			cancel()
			if t.state, t.err = Failed, err; err == nil {
				t.state = Done
				done(result)
			}
		})
	}()
	host.Redraw()
}

func guarded[T any](ctx context.Context, work func(context.Context, job.Progress) (T, error), progress job.Progress) (result T, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return work(ctx, progress)
}

// steps returns a Progress that calls changed only when the whole percentage changes.
func steps(changed func(percent int)) job.Progress {
	last := make(chan int, 1)
	last <- 0
	return func(done float64) {
		percent := <-last
		if done >= 0 && int(100*min(done, 1)) != percent {
			percent = int(100 * min(done, 1))
			changed(percent)
		}
		last <- percent
	}
}

// State is where the task has got to.
func (t *Task) State() State {
	if t.state == "" {
		return Idle
	}
	return t.state
}

// Running reports whether the task is at work.
func (t *Task) Running() bool { return t.state == Running }

// Reset stops any work and forgets how it ended.
func (t *Task) Reset() {
	if t.cancel != nil {
		t.cancel()
	}
	*t = Task{}
}

// Cancel stops the work at once, and says so.
func (t *Task) Cancel() {
	if t.Running() {
		t.Reset()
		t.cancelled = true
	}
}

// View shows progress and Cancel while the task runs, and the reason and Retry
// when it has failed. It always has data-state. More adds attributes or children.
func (t *Task) View(more ...g.Node) g.Node {
	var body g.Node
	switch {
	case t.state == Running:
		percent := strconv.Itoa(t.percent)
		body = g.Group{
			h.Div(h.Span(h.Role("status"), g.Text(t.label)), h.Span(h.Class("hint"), g.Text(" "+percent+"%")),
				h.Progress(h.Max("100"), h.Value(percent), h.Aria("label", t.label))),
			Button("Cancel", t.Cancel, TestID("cancel")),
		}
	case t.state == Failed && fault.Is(t.err): // the same input would fail again
		body = Error(t.err)
	case t.state == Failed:
		body = Notice(Bad, "That did not finish", h.Role("alert"), h.P(g.Text(sentence(t.err.Error()))),
			Button("Retry", t.retry, TestID("retry")))
	case t.cancelled:
		body = h.P(h.Class("hint"), h.Role("status"), g.Text("Cancelled."))
	}
	return h.Div(h.Class("task"), h.Data("state", string(t.State())), body, g.Group(more))
}
