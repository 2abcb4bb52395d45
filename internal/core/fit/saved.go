package fit

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

// Saved is the least from which Restore rebuilds a Result. Its JSON is part of
// the project format: add keys, and never rename or remove one.
type Saved struct {
	Version int  `json:"version"`
	Peak    peak `json:"peak"`
	// The data weights as fitted, which Francis reweighting changes.
	CatchWeight  float64 `json:"catchWeight,omitempty"`
	SurveyWeight float64 `json:"surveyWeight,omitempty"`
	Chains       int     `json:"chains"`
	Divergences  int     `json:"divergences"`
	Gradients    int     `json:"gradients"`
	// Draws holds each draw's parameters, chain after chain, as little-endian float32.
	Draws []byte `json:"draws"`
}

const savedVersion = 1

var errDamaged = fault.New("", "Run the assessment again", "the saved results are damaged, or belong to another stock")

// Save returns what to store of a result from Run or, for a general stock, from Mode.
func (r *Result) Save() Saved {
	d := r.Diagnostics
	saved := Saved{
		Version:      savedVersion,
		Peak:         r.peak,
		CatchWeight:  r.Stock.CatchSizes.Weight,
		SurveyWeight: r.Stock.SurveySizes.Weight,
		Chains:       d.Chains,
		Divergences:  d.Divergences,
		Gradients:    d.Gradients,
	}
	saved.Draws = make([]byte, 0, 4*d.Draws*len(r.peak.Mode))
	for i := range d.Draws {
		for j := range r.peak.Mode {
			saved.Draws = binary.LittleEndian.AppendUint32(saved.Draws, math.Float32bits(float32(r.Quantities[j].Draws[i])))
		}
	}
	return saved
}

// fromSingle returns a stored value of a parameter, with a fixed one as it was given.
func fromSingle(p *stock.Prior, x float32) float64 {
	if p.Distribution == stock.Fixed {
		return p.Value()
	}
	return min(max(float64(x), p.Lower), p.Upper)
}

// Restore rebuilds the result that Run gave for a stock and settings, without sampling.
func Restore(ctx context.Context, r job.Runner, s *stock.Stock, settings Settings, saved Saved) (*Result, error) {
	if saved.Version > savedVersion {
		return nil, fault.New("", "Reload the page or update Echino", "the results were saved by a newer release")
	}
	if s.Options.Francis {
		s = s.Clone()
		s.Options.Francis, s.CatchSizes.Weight, s.SurveySizes.Weight = false, saved.CatchWeight, saved.SurveyWeight
	}
	found, err := modeTask.Call(ctx, r, modeRequest{Stock: s, Peak: &saved.Peak}, nil)
	if err != nil {
		return nil, err
	}
	result := newResult(s, settings, saved.Peak, found.Description)
	if s.General != nil && saved.Chains == 0 && len(saved.Draws) == 0 && stats.Finite(result.Mode.Objective()) {
		result.judge()
		return result, result.EstimateErrors(ctx, r)
	}
	rowBytes := 4 * len(saved.Peak.Mode)
	if n := len(saved.Draws) / rowBytes; saved.Chains < 1 || saved.Chains > maxChains || n == 0 || n > maxTotalDraws ||
		len(saved.Draws)%(rowBytes*saved.Chains) != 0 || !stats.Finite(result.Mode.Objective()) {
		return nil, errDamaged
	}
	var requests []restoreRequest
	for chain := range slices.Chunk(saved.Draws, len(saved.Draws)/saved.Chains) {
		requests = append(requests, restoreRequest{s, saved.Peak.Mode, chain})
	}
	chains, err := restoreTask.Map(ctx, r, requests, nil)
	if err != nil {
		return nil, err
	}
	result.Diagnostics.Divergences, result.Diagnostics.Gradients = saved.Divergences, saved.Gradients
	if err := result.summarise(ctx, r, chains); err != nil {
		return nil, err
	}
	if err := result.EstimateErrors(ctx, r); err != nil {
		return nil, err
	}
	return result, nil
}

type restoreRequest struct {
	Stock *stock.Stock
	Mode  []float64
	Draws []byte
}

var restoreTask = job.Define("fit.restore", func(req restoreRequest, _ job.Progress) ([][]float64, error) {
	m, err := subjectOf(req.Stock)
	if err != nil {
		return nil, err
	}
	var rows [][]float64
	parameters := parametersOf(m.quantities())
	for data := range slices.Chunk(req.Draws, 4*len(parameters)) {
		row := make([]float64, len(parameters))
		for j, p := range parameters {
			row[j] = fromSingle(p.Prior, math.Float32frombits(binary.LittleEndian.Uint32(data[4*j:])))
		}
		rows = append(rows, row)
	}
	columns := derive(m, req.Mode, rows)
	if slices.ContainsFunc(columns, func(column []float64) bool { return !stats.Finite(column...) }) {
		return nil, errDamaged
	}
	return columns, nil
})
