package format

import (
	"context"
	"errors"

	"echino/internal/core/format/sheets"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/textfile"
)

type readRequest struct {
	Files   []textfile.File
	Options sheets.Options
}

// readReply carries bad input apart, since a job's error comes with no reply and loses its choices.
type readReply struct {
	Loaded   *Loaded
	Question *sheets.Question
	Fault    *fault.Error
}

var readTask = job.Define("format.read", func(r readRequest, _ job.Progress) (readReply, error) {
	loaded, err := Read(r.Files, r.Options)
	reply := readReply{Loaded: loaded}
	reply.Question, _ = errors.AsType[*sheets.Question](err)
	reply.Fault, _ = errors.AsType[*fault.Error](err)
	if reply.Fault != nil {
		return reply, nil
	}
	return reply, err
})

// ReadOn is Read in a worker, for files that are large enough to hold up a page.
func ReadOn(ctx context.Context, runner job.Runner, files []textfile.File, o sheets.Options) (*Loaded, error) {
	reply, err := readTask.Call(ctx, runner, readRequest{files, o}, nil)
	switch {
	case reply.Question != nil:
		return reply.Loaded, reply.Question
	case reply.Fault != nil:
		return reply.Loaded, reply.Fault
	}
	return reply.Loaded, err
}
