package model

import "echino/internal/core/stock"

// survival is e^−M, the share of animals that natural deaths leave in a year.
func (m *Model) survival(v Values) Vector {
	return v[stock.M].Scale(-1).Exp()
}
