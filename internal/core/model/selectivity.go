package model

import (
	"slices"

	"echino/internal/core/stock"
)

// logistic is the selectivity S = 1/(1 + e^(−slope·(L − L50))).
func (m *Model) logistic(l50, slope Vector) Vector {
	return m.sizes.Minus(l50).Times(slope).Logistic()
}

// FisherySelectivity returns a curve for each block of years.
func (m *Model) FisherySelectivity(v Values) (curves []Vector) {
	for block := range v[stock.L50].Len() {
		curves = append(curves, m.logistic(v[stock.L50].At(block), v[stock.Slope].At(block)))
	}
	return curves
}

// blockOf returns the block in which year t lies, counting from 0.
func (m *Model) blockOf(t int) int {
	block, _ := slices.BinarySearch(m.options.SelectivityBlocks, m.Stock.FirstYear+t+1)
	return block
}

// surveySelectivity is the share of each class that the surveys see.
func (m *Model) surveySelectivity(v Values) Vector {
	if !m.options.SurveySelectivity {
		return m.everyClass()
	}
	return m.logistic(v[stock.SurveyL50], v[stock.SurveySlope])
}
