package fit

import (
	"echino/internal/core/infer"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// subject is a stock's model, classic or general, as the tasks of a fit use it.
type subject interface {
	// quantities lists the parameters, which have priors, and then what follows from them.
	quantities() []Quantity
	// search finds the mode. The stock that it returns is that as fitted.
	search(progress job.Progress) (fitted *stock.Stock, _ peak, gradients int, _ error)
	describe(p []float64) description
	// deriver returns a function that gives every quantity, and is quickest near a mode.
	// Each call overwrites what the last returned.
	deriver(mode []float64) func(p []float64) []float64
	// standardErrors are by name. There are none if the objective does not curve upwards.
	standardErrors(mode []float64) map[string]float64

	frame(mode []float64, progress job.Progress) *posterior.Frame
	space(mode []float64, f *posterior.Frame) space
	series(draws [][]float64) Series
}

// space is the posterior in a sampler's coordinates.
type space interface {
	infer.Density
	Parameters(x []float64) []float64
}

// description is all that a Result needs of the model at one point, so that the page
// does not have to run it.
type description struct {
	Estimate   Estimate
	Quantities []Quantity
	// AtBounds holds the places of the parameters that lie on one.
	AtBounds []int
	// AssumesScale says that the model has the prior adaptive.UsualExploitation.
	AssumesScale bool
	// Doubts are warnings that only the model can give.
	Doubts []string
}

func subjectOf(s *stock.Stock) (subject, error) {
	if s.General != nil {
		return newGeneralSubject(s)
	}
	return newClassicSubject(s)
}

// parametersOf returns the quantities that are parameters.
func parametersOf(all []Quantity) []Quantity {
	for i, q := range all {
		if q.Prior == nil {
			return all[:i]
		}
	}
	return all
}

// derive returns a column for each Quantity, from a row for each draw.
func derive(m subject, mode []float64, rows [][]float64) [][]float64 {
	values := m.deriver(mode)
	columns := make([][]float64, len(values(mode)))
	for j := range columns {
		columns[j] = make([]float64, len(rows))
	}
	for i, p := range rows {
		for j, value := range values(p) {
			columns[j][i] = value
		}
	}
	return columns
}
