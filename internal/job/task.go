// Package job is the one door to heavy work. A task is a typed function that
// runs wherever a Runner puts it: on a goroutine for the command line, or in a
// web worker for the page. Code that strings tasks together is written once,
// as plain blocking Go, and serves both.
package job

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"echino/internal/fault"
)

// Progress receives the share of a piece of work that is done, from 0 to 1.
// A task's Progress is never nil; a caller's may be.
type Progress func(done float64)

// Part returns a Progress that reports into the range from..to of p.
func (p Progress) Part(from, to float64) Progress {
	return func(done float64) {
		if p != nil {
			p(from + done*(to-from))
		}
	}
}

// Runner carries encoded requests to Handle and brings back its replies. Run
// may be called from many goroutines, and queues what it cannot start at once.
type Runner interface {
	Run(ctx context.Context, name string, request []byte, progress Progress) ([]byte, error)
	// Workers is the number of tasks that can run at the same time.
	Workers() int
}

// Task is the name of a function from Req to Res. Both types may hold numbers,
// strings, slices, arrays, maps, pointers and structs; only exported fields travel.
//
// Use Define to make one. A program that calls a task without linking its code
// converts the name: Task[Req, Res]("name").
type Task[Req, Res any] string

// reply is what Handle sends back.
type reply[Res any] struct {
	Fault   *fault.Error
	Failure string
	Result  Res
}

var handlers = map[string]func([]byte, Progress) []byte{}

// Define registers run under a name. Call it when initialising a package variable.
func Define[Req, Res any](name string, run func(Req, Progress) (Res, error)) Task[Req, Res] {
	if runsTasks {
		register(name, run)
	}
	return Task[Req, Res](name)
}

func register[Req, Res any](name string, run func(Req, Progress) (Res, error)) {
	if handlers[name] != nil {
		panic("job: two tasks are named " + name)
	}
	handlers[name] = func(data []byte, progress Progress) []byte {
		var req Req
		if err := decode(data, &req); err != nil {
			return failed(err)
		}
		res, err := run(req, progress)
		if err != nil {
			return failed(err)
		}
		return encode(&reply[Res]{Result: res})
	}
}

// Handle runs an encoded request and returns the encoded reply. Errors and
// panics travel inside the reply.
func Handle(name string, request []byte, progress Progress) (out []byte) {
	defer func() {
		if r := recover(); r != nil {
			out = failed(fmt.Errorf("internal error in %s: %v", name, r))
		}
	}()
	run := handlers[name]
	if run == nil {
		return failed(fmt.Errorf("this program has no task named %q", name))
	}
	return run(request, progress.Part(0, 1))
}

func failed(err error) []byte {
	f, _ := errors.AsType[*fault.Error](err)
	return encode(&reply[struct{}]{Fault: f, Failure: err.Error()})
}

// Call runs the task and waits for its result. A *fault.Error keeps its type.
func (t Task[Req, Res]) Call(ctx context.Context, r Runner, req Req, progress Progress) (Res, error) {
	var out reply[Res]
	data, err := r.Run(ctx, string(t), encode(&req), progress.Part(0, 1))
	if err != nil {
		return out.Result, err
	}
	// A failed reply ends before its Result, so a decoding error comes second.
	err = decode(data, &out)
	switch {
	case out.Fault != nil:
		err = out.Fault
	case out.Failure != "":
		err = errors.New(out.Failure)
	}
	return out.Result, err
}

// Map runs the task on every request, as many at a time as r has workers, and
// returns the results in order. It stops at the first error.
func (t Task[Req, Res]) Map(ctx context.Context, r Runner, reqs []Req, progress Progress) ([]Res, error) {
	call := func(ctx context.Context, i int, progress Progress) (Res, error) {
		return t.Call(ctx, r, reqs[i], progress)
	}
	return Together(ctx, len(reqs), r.Workers(), progress, call)
}

// Together calls work for each of n items, at most limit at a time, and returns the
// results in order. It stops at the first error. The work may itself call tasks.
func Together[T any](
	ctx context.Context, n, limit int, progress Progress, work func(context.Context, int, Progress) (T, error),
) ([]T, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		results = make([]T, n)
		shares  = make([]float64, n)
		total   float64
		mu      sync.Mutex
		wg      sync.WaitGroup
		slots   = make(chan struct{}, max(1, limit))
	)
	for i := range n {
		slots <- struct{}{}
		if ctx.Err() != nil {
			break
		}
		report := func(done float64) {
			mu.Lock()
			defer mu.Unlock()
			total += done - shares[i]
			shares[i] = done
			if progress != nil {
				progress(min(1, total/float64(n)))
			}
		}
		wg.Go(func() {
			defer func() { <-slots }()
			var err error
			if results[i], err = work(ctx, i, report); err != nil {
				stop(err)
				return
			}
			report(1)
		})
	}
	wg.Wait()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return results, nil
}
