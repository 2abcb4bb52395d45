package job

import (
	"context"
	"runtime"
)

// Local returns a Runner that runs up to n tasks at a time on goroutines. A
// cancelled task stops when it next reports progress.
func Local(n int) Runner { return make(local, max(1, n)) }

type local chan struct{}

func (l local) Workers() int { return cap(l) }

func (l local) Run(ctx context.Context, name string, request []byte, progress Progress) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	select {
	case l <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	done := make(chan []byte, 1)
	go func() {
		defer func() { <-l }()
		done <- Handle(name, request, func(share float64) {
			if ctx.Err() != nil {
				runtime.Goexit()
			}
			progress(share)
		})
	}()
	select {
	case out := <-done:
		return out, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
