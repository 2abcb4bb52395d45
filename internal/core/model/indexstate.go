package model

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
)

// IndexState is what one parameter vector says of how an index is observed.
type IndexState struct {
	adaptive.Catchability
	// The index is q·abundance^Power.
	Power float64
}

type indexProgram struct {
	*engine.Program
	parameters []float64
	states     []IndexState
	// numbers holds each index's single ones.
	numbers [][]float64
}

// Indices returns the state of each under the parameters p. They are the model's own
// memory: the next call overwrites them.
func (m *Model) Indices(p []float64) []IndexState {
	if m.replay.indices == nil {
		m.replay.indices = m.compileIndices()
	}
	out := m.replay.indices
	copy(out.parameters, p)
	out.Run()
	for i, numbers := range out.numbers {
		s := &out.states[i]
		s.Level, s.LevelSD, s.DriftSD, s.Power = numbers[0], numbers[1], numbers[2], numbers[3]
	}
	return out.states
}

func (m *Model) compileIndices() *indexProgram {
	terms := m.recordedObjective().indices
	out := &indexProgram{states: make([]IndexState, len(terms)), numbers: make([][]float64, len(terms))}
	outlets := engine.Outlets{&out.parameters: m.replay.parameters}
	for i, term := range terms {
		out.states[i].Years = term.ratios.Years
		outlets[&out.states[i].Logs] = term.ratios.Logs
		outlets[&out.states[i].ErrorSD] = term.ratios.ErrorSD
		outlets[&out.numbers[i]] = engine.Join(term.lnQ, term.lnQSD, term.ratios.DriftSD, term.power)
	}
	out.Program = outlets.Compile()
	return out
}
