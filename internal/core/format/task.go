package format

import (
	"context"
	"errors"

	"echino/internal/core/format/sheets"
	"echino/internal/job"
	"echino/internal/textfile"
)

type readRequest struct {
	Files   []textfile.File
	Options sheets.Options
}

// readReply carries a question apart, since a job's errors lose their choices.
type readReply struct {
	Loaded   *Loaded
	Question *sheets.Question
}

var readTask = job.Define("format.read", func(r readRequest, _ job.Progress) (readReply, error) {
	loaded, err := Read(r.Files, r.Options)
	if q, ok := errors.AsType[*sheets.Question](err); ok {
		return readReply{Question: q}, nil
	}
	return readReply{Loaded: loaded}, err
})

// ReadOn is Read in a worker, for files that are large enough to hold up a page.
func ReadOn(ctx context.Context, runner job.Runner, files []textfile.File, o sheets.Options) (*Loaded, error) {
	reply, err := readTask.Call(ctx, runner, readRequest{files, o}, nil)
	if reply.Question != nil {
		return nil, reply.Question
	}
	return reply.Loaded, err
}
