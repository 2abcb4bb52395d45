// Package model is the length-structured model, one process to a file. Each is
// written once, as equations on vectors, and serves the fit, the projections, the
// reference points and the hindcast. Package engine makes the derivatives.
//
// Start at year.go. docs/model.md gives the equations and their symbols.
package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Vector has an element for each size class, or for each year, or just one.
type Vector = engine.Vector

// Model is the model of one stock. It holds working memory, so each goroutine needs its own.
type Model struct {
	// Stock is the stock that the model was made from. Neither may change.
	Stock      *stock.Stock
	Parameters []Parameter

	options stock.Options
	// By class: the midpoint, and the weight of an animal and of its mature part.
	sizes, weight, spawningWeight Vector
	// growth moves animals between classes, and entry spreads recruits over them.
	growth *engine.Matrix
	entry  Vector
	// unscaled leaves out the prior on the size of the stock.
	unscaled bool

	replay replay
}

// New validates a stock and prepares its model.
func New(s *stock.Stock) (*Model, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	m := &Model{
		Stock:   s,
		options: s.Options.WithDefaults(),
		sizes:   engine.Of(s.Classes.Mids()...),
		weight:  engine.Of(s.Weights()...),
	}
	m.Parameters = m.listParameters()
	m.spawningWeight = m.weight.Times(engine.Of(s.Maturity()...))
	m.growth, m.entry = growth(s)
	return m, nil
}

// Years is T, the number of years of data.
func (m *Model) Years() int { return len(m.Stock.Seasons) }

// everyClass is 1 for each class.
func (m *Model) everyClass() Vector { return engine.Repeat(1, m.sizes.Len()) }
