// Package dynamics is the model of a general stock, one process to a file. Each is
// written once, as equations on vectors, and serves the fit, the control rule and the
// projections. Package engine makes the derivatives.
//
// Start at year.go. docs/general.md gives the equations and their symbols, and
// conventions.go holds all that is done only to match GMACS.
package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// Vector has an element for each size class, or for each year, or just one.
type Vector = engine.Vector

// Model is the model of one stock. It holds working memory, so each goroutine needs its own.
type Model struct {
	// Stock is the stock that the model was made from. Neither may change.
	Stock *general.Stock
	// Parameters are those that are estimated, in the order of a parameter vector.
	Parameters []general.Parameter

	groups []general.Group
	sizes  Vector
	gmacs  conventions
	// unscaled leaves out the prior on the size of the stock.
	unscaled bool
	// input is the parameter vector on which the model is recorded.
	input  Vector
	values values

	// Each of these is made when it is first needed.
	history   *history
	objective *objective
	function  *engine.Function
	report    *engine.Program
	state     *stateProgram
	future    *Future
}

// New validates a stock and prepares its model.
func New(s *general.Stock) (*Model, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return Unchecked(s), nil
}

// Unchecked is New for a stock that is valid, except that its values may lie anywhere.
func Unchecked(s *general.Stock) *Model {
	all := s.AllParameters()
	m := &Model{
		Stock:      s,
		Parameters: slices.DeleteFunc(slices.Clone(all), func(p general.Parameter) bool { return !p.Estimated() }),
		groups:     s.Groups(),
		sizes:      engine.Of(s.Mids()...),
		gmacs:      conventions{s},
	}
	m.input = new(engine.Graph).Input(len(m.Parameters))
	m.values = newValues(all, m.input)
	return m
}

// Start returns the parameter vector that the stock gives.
func (m *Model) Start() []float64 {
	p := make([]float64, len(m.Parameters))
	for i, parameter := range m.Parameters {
		p[i] = parameter.Value
	}
	return p
}

// Evaluate returns what a fit minimises at p and, unless gradient is nil, writes its
// gradient. It takes no notice of the bounds. Only its first call allocates.
func (m *Model) Evaluate(p, gradient []float64) float64 {
	if m.function == nil {
		o := m.recordedObjective()
		m.function = engine.NewFunction(m.input, o.total.Plus(o.steering))
	}
	return m.function.Eval(p, gradient)
}

// years is T, the number of years with fishing.
func (m *Model) years() int { return m.Stock.LastYear - m.Stock.FirstYear + 1 }

// place is a year's place in the yearly slices.
func (m *Model) place(year int) int { return year - m.Stock.FirstYear }

// everyClass has one value for each class.
func (m *Model) everyClass(value float64) Vector { return engine.Repeat(value, m.sizes.Len()) }

// schedule returns what is given of a group in a year.
func (m *Model) schedule(kind general.ScheduleKind, g general.Group, year int) Vector {
	return engine.Of(m.Stock.Schedule(kind, g, 0, year)...)
}

// groupOf returns the place of the first group of a sort.
func (m *Model) groupOf(sort general.Group) int { return slices.IndexFunc(m.groups, sort.Takes) }

// sumOver adds up a term for each group of a sort.
func (m *Model) sumOver(sort general.Group, term func(g int) Vector) Vector {
	sum := engine.Of(0)
	for g, group := range m.groups {
		if sort.Takes(group) {
			sum = sum.Plus(term(g))
		}
	}
	return sum
}
