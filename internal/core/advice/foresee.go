package advice

import (
	"errors"

	"echino/internal/core/stock"
)

// IndexForecast is what one index will show, observation error included.
type IndexForecast struct {
	Index string
	// Logs holds the log of the index, by year from the first after the data, and by
	// draw. The years of a draw are one future.
	Logs [][]float64
}

// Foresee forecasts every index that has a point, for each of the later seasons, under
// their landings and size limits. All else is the DefaultScenario, and the futures are
// those that Project counts its risks from.
func (p *Posterior) Foresee(later []stock.Season) ([]IndexForecast, error) {
	return nil, errors.ErrUnsupported
}
