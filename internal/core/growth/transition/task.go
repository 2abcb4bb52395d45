package transition

import (
	"context"

	"echino/internal/core/growth"
	"echino/internal/job"
)

// Request is the arguments of Build.
type Request struct {
	Source  Source
	Method  Method
	Classes growth.Classes
	Seed    uint64
}

// Task is Build in a worker.
var Task = job.Define("growth.matrix", func(req Request, _ job.Progress) (Matrix, error) {
	return req.Source.Build(req.Method, req.Classes, req.Seed)
})

// All builds the matrix by each of the source's Methods, in their order.
func (s Source) All(ctx context.Context, runner job.Runner, classes growth.Classes, seed uint64, progress job.Progress) ([]Matrix, error) {
	var requests []Request
	for _, method := range s.Methods() {
		requests = append(requests, Request{s, method, classes, seed})
	}
	return Task.Map(ctx, runner, requests, progress)
}
