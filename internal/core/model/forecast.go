package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Forecast is what the model expects to be observed in year T+1.
type Forecast struct {
	// Indices has a value for each of the stock's.
	Indices []float64
	// The mean sizes that samples would show. Each is 0 for a source with no bins.
	CatchSize, SurveySize float64
}

// Forecast predicts the observations of the year after the data, under that
// year's size limits. They are made at its start, so its landings play no part.
func (m *Model) Forecast(p []float64, limits stock.Limits) Forecast {
	parameters := new(engine.Graph).Input(len(p))
	v := m.Split(parameters)
	h := m.History(m.Processes(v))
	next := m.Years()
	h.Exposure[next] = m.Expose(h.Numbers[next], m.Gear(h.lastSelectivity(), limits))

	var indices []Vector
	for i, index := range m.Stock.Indices {
		biomass := m.followed(h, index, next)
		term := m.compareIndex(i, h, v)
		drift := term.driftBy(m.Stock.LastYear() + 1)
		indices = append(indices, term.predict(biomass.Log()).Times(drift.Exp()))
	}
	var f Forecast
	var input, catchSize, surveySize []float64
	program := engine.Outlets{
		&input:      parameters,
		&f.Indices:  engine.Join(indices...),
		&catchSize:  m.meanSize(h.catchable(next), m.Stock.CatchSizes.Bins),
		&surveySize: m.meanSize(h.surveyed(next), m.Stock.SurveySizes.Bins),
	}.Compile()
	copy(input, p)
	program.Run()
	f.CatchSize = catchSize[0]
	f.SurveySize = surveySize[0]
	return f
}

func (m *Model) meanSize(numbers Vector, bins []int) Vector {
	if len(bins) == 0 {
		return engine.Of(0)
	}
	return binShares(numbers, bins).Dot(engine.Of(m.binSizes(bins)...))
}
