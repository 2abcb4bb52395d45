package fit

import (
	"context"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// Estimate is what the model says under one parameter vector.
type Estimate struct {
	*model.Report
	AsFished, AllSizes advice.Point
	// Values holds every Quantity, by name.
	Values map[string]float64
}

// At evaluates a model at the parameters p.
func At(m *model.Model, p []float64) Estimate {
	d := newDeriver(m)
	values := d.values(p)
	e := Estimate{Report: m.Report(p), AsFished: d.last.asFished, AllSizes: d.last.allSizes, Values: map[string]float64{}}
	for i, q := range quantities(m) {
		e.Values[q.Name] = values[i]
	}
	return e
}

// peak is what the search for a mode found. It is part of Saved.
type peak struct {
	Mode          []float64 `json:"mode"`
	ModeConverged bool      `json:"modeConverged"`
	// Headroom is how much worse the objective is with a far larger stock.
	Headroom float64 `json:"headroom"`
}

type modeRequest struct {
	Stock *stock.Stock
	Frame bool
}

type modeReply struct {
	Stock     *stock.Stock
	Peak      peak
	Frame     *posterior.Frame
	Gradients int
}

var modeTask = job.Define("fit.mode", func(req modeRequest, progress job.Progress) (modeReply, error) {
	m, mode, err := posterior.Fit(req.Stock)
	if err != nil {
		return modeReply{}, err
	}
	progress(0.6)
	far := posterior.Plateau(m, mode.Parameters)
	out := modeReply{Stock: m.Stock, Gradients: mode.Gradients + far.Gradients}
	if far.Objective < mode.Objective {
		mode = far
	}
	out.Peak = peak{mode.Parameters, mode.Converged, min(far.Objective-mode.Objective, 1e6)}
	if req.Frame {
		out.Frame = posterior.NewFrame(m, mode.Parameters)
		out.Gradients += out.Frame.Gradients
	}
	return out, nil
})

// Mode finds a stock's mode, and returns a Result with no draws.
func Mode(ctx context.Context, r job.Runner, s *stock.Stock) (*Result, error) {
	found, err := modeTask.Call(ctx, r, modeRequest{Stock: s}, nil)
	if err != nil {
		return nil, err
	}
	result, err := newResult(found.Stock, Settings{}, found.Peak)
	if err != nil {
		return nil, err
	}
	result.judge()
	return result, nil
}

func newResult(s *stock.Stock, settings Settings, found peak) (*Result, error) {
	m, err := model.New(s)
	if err != nil {
		return nil, err
	}
	if len(found.Mode) != len(m.Parameters) {
		return nil, errDamaged
	}
	return &Result{
		Stock: s, Settings: settings.WithDefaults(), Mode: At(m, slices.Clone(found.Mode)), Quantities: quantities(m),
		peak: found, model: m,
	}, nil
}
