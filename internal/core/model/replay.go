package model

import "echino/internal/core/engine"

// replay is the model as recorded on a parameter vector, and the programs made
// from it. Each part is made when it is first needed.
type replay struct {
	parameters Vector
	history    *History
	objective  *Objective

	function *engine.Function
	state    *stateProgram
	report   *reportProgram
	indices  *indexProgram
}

func (m *Model) recordedHistory() *History {
	r := &m.replay
	if r.history == nil {
		r.parameters = new(engine.Graph).Input(len(m.Parameters))
		r.history = m.History(m.Processes(m.Split(r.parameters)))
	}
	return r.history
}

func (m *Model) recordedObjective() *Objective {
	r := &m.replay
	if r.objective == nil {
		history := m.recordedHistory()
		r.objective = m.Objective(history, m.Split(r.parameters))
	}
	return r.objective
}

// Evaluate returns the objective at p and, unless gradient is nil, writes its
// gradient. It takes no notice of the bounds. Only its first call allocates.
func (m *Model) Evaluate(p, gradient []float64) float64 {
	r := &m.replay
	if r.function == nil {
		objective := m.recordedObjective()
		r.function = engine.NewFunction(r.parameters, objective.Total)
	}
	return r.function.Eval(p, gradient)
}
