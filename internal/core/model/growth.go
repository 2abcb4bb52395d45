package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// negligible is the share below which a transition is left out, so that the
// matrix is a narrow band.
const negligible = 1e-12

// growth returns Gᵀ, which takes numbers by class to those a year's growth later,
// and g, the first row of G, by which recruits enter.
func growth(s *stock.Stock) (grow *engine.Matrix, entry Vector) {
	transitions := s.GrowthMatrix()
	for _, row := range transitions {
		for to, share := range row {
			if share < negligible {
				row[to] = 0
			}
		}
	}
	return engine.MatrixOf(transitions).Transposed(), engine.Of(transitions[0]...)
}
