package diagnose

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/general/dynamics"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
)

// surface is the objective of a stock's model, classic or general, as the checks explore it.
type surface interface {
	objective(p []float64) float64
	compare(p []float64) comparison
	// descend finds the nearest mode downhill, with the parameters at some places held.
	descend(start []float64, held ...int) posterior.Mode
	// scatter returns a random start around a mode.
	scatter(mode []float64, r *rand.Rand) []float64
	// summarise gives an End's natural mortality and biomass.
	summarise(p []float64) End
}

func surfaceOf(s *stock.Stock) (surface, error) {
	if s.General != nil {
		m, err := dynamics.New(s.General)
		return generalSurface{s, m}, err
	}
	m, err := model.New(s)
	return classicSurface{m}, err
}

// jitterSD is how far a start is scattered.
const jitterSD = 0.5

// nudge moves a value by a step on the logit scale of its bounds.
func nudge(x, lower, upper, step float64) float64 {
	width := upper - lower
	share := min(max((x-lower)/width, 1e-3), 1-1e-3)
	return lower + width/(1+(1/share-1)*math.Exp(step))
}
