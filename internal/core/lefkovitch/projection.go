package lefkovitch

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
)

// Start says what to project. Zero values are 1,000 animals shared equally
// between the classes, for 20 years.
type Start struct {
	Numbers []float64 `json:"numbers,omitempty"` // in each class
	Years   int       `json:"years,omitempty"`
}

// Year is the population after a number of years.
type Year struct {
	Year    int       `json:"year"`
	Total   float64   `json:"total"`
	Numbers []float64 `json:"numbers"`
}

const maxYears = 500

// Project multiplies the numbers by the matrix, year after year. It stops early
// rather than overflow.
func Project(a [][]float64, start Start) ([]Year, error) {
	numbers, years := start.Numbers, start.Years
	if len(numbers) == 0 {
		numbers = slices.Repeat([]float64{1000 / float64(len(a))}, len(a))
	}
	if years == 0 {
		years = 20
	}
	switch {
	case years < 0 || years > maxYears:
		return nil, fault.New("years to project", fmt.Sprintf("Enter from 1 to %d", maxYears), "there are %d", years)
	case len(numbers) != len(a):
		return nil, fault.New("starting numbers", "Give one for each class", "there are %d for %d classes", len(numbers), len(a))
	case !stats.Finite(floats.Sum(numbers)) || floats.Min(numbers) < 0 || floats.Sum(numbers) == 0:
		return nil, fault.New("starting numbers", "Enter zero or more for each class, and some animals in all", "they are not a population")
	}
	projection := []Year{{0, floats.Sum(numbers), numbers}}
	for year := 1; year <= years && floats.Sum(numbers) < 1e200; year++ {
		next := make([]float64, len(a))
		for i, row := range a {
			next[i] = floats.Dot(row, numbers)
		}
		numbers = next
		projection = append(projection, Year{year, floats.Sum(numbers), numbers})
	}
	return projection, nil
}

// Model is a projection matrix with its analysis and a projection.
type Model struct {
	Matrix [][]float64 `json:"matrix"`
	Analysis
	Projection []Year `json:"projection"`
}

// ModelRequest is the arguments of NewModel.
type ModelRequest struct {
	Matrix [][]float64
	Start  Start
}

// ModelTask is NewModel in a worker.
var ModelTask = job.Define("growth.model", func(req ModelRequest, _ job.Progress) (Model, error) { return NewModel(req.Matrix, req.Start) })

// NewModel analyses and projects a matrix.
func NewModel(a [][]float64, start Start) (Model, error) {
	analysis, err := Analyse(a)
	if err != nil {
		return Model{}, err
	}
	projection, err := Project(a, start)
	return Model{a, analysis, projection}, err
}
