//go:build js && wasm

package browser

import (
	"context"
	"errors"

	"github.com/hack-pad/safejs"

	"echino/internal/job"
)

// Pool is a job.Runner on web workers, which it starts when they are first needed.
type Pool struct {
	program string
	slots   chan struct{}
	idle    []safejs.Value
	// asked counts the tasks given to Run.
	asked int
}

// NewPool returns a pool that runs a program on as many workers as suit the
// device, up to most.
func NewPool(program string, most int) *Pool {
	size := min(most, must(call(bridge, "workerCount").Int()))
	return &Pool{program: program, slots: make(chan struct{}, size)}
}

// Workers is the number of tasks that can run at once.
func (p *Pool) Workers() int { return cap(p.slots) }

// Warm starts the workers now, so that the first task does not wait for them.
func (p *Pool) Warm() {
	for len(p.idle)+len(p.slots) < cap(p.slots) {
		p.idle = append(p.idle, p.spawn())
	}
}

func (p *Pool) spawn() safejs.Value { return call(bridge, "spawn", p.program) }

// take returns a living worker. Those that failed while idle are dropped.
func (p *Pool) take() safejs.Value {
	for len(p.idle) > 0 {
		worker := p.idle[len(p.idle)-1]
		p.idle = p.idle[:len(p.idle)-1]
		if must(call(worker, "alive").Bool()) {
			return worker
		}
	}
	return p.spawn()
}

// Spare returns a Runner for work that nobody waits for. It refuses every task
// if the pool is busy now, and otherwise from when the pool is next given a real one.
func (p *Pool) Spare() job.Runner { return spare{p, p.asked, len(p.slots) > 0} }

type spare struct {
	*Pool
	askedBefore int
	wasBusy     bool
}

// Workers leaves the other cores to the browser, and the other workers free for real tasks.
func (spare) Workers() int { return 1 }

func (s spare) Run(ctx context.Context, name string, request []byte, progress job.Progress) ([]byte, error) {
	if s.wasBusy || s.asked != s.askedBefore {
		return nil, errors.New("the workers have other work")
	}
	return s.run(ctx, name, request, progress)
}

// Run sends a request to a worker. A busy worker cannot be interrupted, so
// cancelling ends it and starts another.
func (p *Pool) Run(ctx context.Context, name string, request []byte, progress job.Progress) ([]byte, error) {
	p.asked++
	return p.run(ctx, name, request, progress)
}

func (p *Pool) run(ctx context.Context, name string, request []byte, progress job.Progress) ([]byte, error) {
	select {
	case p.slots <- struct{}{}:
		defer func() { <-p.slots }()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report := callback(func(args []safejs.Value) any {
		go progress(must(args[0].Float()))
		return nil
	})
	defer report.Release()
	worker := p.take()
	reply, err := await(ctx, call(worker, "run", name, fromBytes(request), report.Value()))
	switch {
	case err == nil:
		p.idle = append(p.idle, worker)
		return toBytes(reply), nil
	case ctx.Err() != nil:
		call(worker, "stop", "cancelled")
		p.idle = append(p.idle, p.spawn())
	}
	return nil, err
}
