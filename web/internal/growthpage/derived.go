package growthpage

import (
	"context"
	"encoding/json"
	"hash/fnv"
	"strconv"

	g "maragu.dev/gomponents"

	"echino/internal/job"
	"echino/internal/ui"
)

// keyOf is a short name for some inputs, which stays the same when they are
// saved and read again.
func keyOf(inputs ...any) string {
	sum := fnv.New64a()
	if json.NewEncoder(sum).Encode(inputs) != nil {
		return "unusable"
	}
	return strconv.FormatUint(sum.Sum64(), 36)
}

// keyed is a result, with the key of the inputs that gave it.
type keyed[T any] struct {
	Key   string `json:"key"`
	Value T      `json:"value"`
}

// memo remembers a quick result for as long as its key stays the same.
type memo[K comparable, T any] struct {
	key   K
	known bool
	value T
	err   error
}

func (m *memo[K, T]) get(key K, find func() (T, error)) (T, error) {
	if !m.known || m.key != key {
		m.key, m.known = key, true
		m.value, m.err = find()
	}
	return m.value, m.err
}

// slow is a result that workers find.
type slow[T any] struct {
	task  ui.Task
	asked string // the key of the latest work
}

// work describes how to find a slow result, and where to keep it.
type work[T any] struct {
	id, key, label string
	into           *keyed[T]
	saved          bool // into is part of the project's results
	run            func(context.Context, job.Progress) (T, error)
}

func (s *slow[T]) start(p *Page, w work[T]) {
	project := p.ws.ID()
	s.asked = w.key
	ui.Start(&s.task, p.host, w.label, w.run, func(value T) {
		*w.into = keyed[T]{w.key, value}
		if w.saved && p.ws.ID() == project {
			p.save(resultsSection)
		}
	})
}

// need starts the work unless it is done or under way. Until the result is
// ready, it returns the view to show in its place.
func (s *slow[T]) need(p *Page, w work[T]) (waiting g.Node) {
	if w.into.Key == w.key {
		s.asked = ""
		s.task.Reset()
		return nil
	}
	if s.asked != w.key {
		s.start(p, w)
	}
	return s.task.View(ui.TestID(w.id+"-status"),
		g.If(s.task.State() == ui.Idle, ui.Button("Start again", func() { s.start(p, w) })))
}
