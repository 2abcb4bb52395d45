package fit

import (
	"context"

	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Estimate is what the model says under one parameter vector.
type Estimate struct {
	// For a general stock the Report has only its parameters, parts and yearly series.
	// Exploitable biomass is then what is legal, and spawning biomass what the rule counts.
	*model.Report
	// A classic stock has these, and a general one General.
	AsFished, AllSizes advice.Point
	General            *GeneralEstimate
	// Values holds every Quantity, by name.
	Values map[string]float64
}

// peak is what the search for a mode found. It is part of Saved.
type peak struct {
	Mode          []float64 `json:"mode"`
	ModeConverged bool      `json:"modeConverged"`
	// Headroom is how much worse the objective is with a far larger stock.
	Headroom float64 `json:"headroom"`
}

// farWorse is the most Headroom.
const farWorse = 1e6

type modeRequest struct {
	Stock *stock.Stock
	// Peak is nil unless the mode is known already.
	Peak  *peak
	Frame bool
}

type modeReply struct {
	Stock       *stock.Stock
	Peak        peak
	Description description
	Frame       *posterior.Frame
	Gradients   int
}

var modeTask = job.Define("fit.mode", func(req modeRequest, progress job.Progress) (modeReply, error) {
	out := modeReply{Stock: req.Stock}
	searching := 0.0 // its share of the work
	m, err := subjectOf(req.Stock)
	switch {
	case err != nil:
	case req.Peak == nil:
		searching = 0.75
		out.Stock, out.Peak, out.Gradients, err = m.search(progress.Part(0, searching))
	case len(req.Peak.Mode) == len(parametersOf(m.quantities())):
		out.Peak = *req.Peak
	default:
		err = errDamaged
	}
	if err != nil {
		return modeReply{}, err
	}
	out.Description = m.describe(out.Peak.Mode)
	if req.Frame {
		out.Frame = m.frame(out.Peak.Mode, progress.Part(searching, 1))
		out.Gradients += out.Frame.Gradients
	}
	return out, nil
})

// Mode finds a stock's mode, and returns a Result with no draws.
func Mode(ctx context.Context, r job.Runner, s *stock.Stock) (*Result, error) {
	return Search(ctx, r, s, nil)
}

// Search is Mode, with its progress. That is worth showing for a general stock.
func Search(ctx context.Context, r job.Runner, s *stock.Stock, progress job.Progress) (*Result, error) {
	found, err := modeTask.Call(ctx, r, modeRequest{Stock: s}, progress)
	if err != nil {
		return nil, err
	}
	result := newResult(found.Stock, Settings{}, found.Peak, found.Description)
	result.searched = found.Gradients
	result.judge()
	return result, nil
}

func newResult(s *stock.Stock, settings Settings, found peak, d description) *Result {
	if s.General != nil {
		s = new(*s)
		s.Seasons = nil
		for _, landings := range d.Estimate.General.Landings {
			s.Seasons = append(s.Seasons, stock.Season{Landings: numfmt.Round(landings, 4)})
		}
	}
	return &Result{
		Stock:        s,
		Settings:     settings.For(s),
		Mode:         d.Estimate,
		Quantities:   d.Quantities,
		peak:         found,
		atBounds:     d.AtBounds,
		doubts:       d.Doubts,
		assumesScale: d.AssumesScale,
	}
}
