package backtest

import (
	"math"
	"slices"

	"echino/internal/core/stats"
)

// Quantiles describe a forecast, in its index's own unit.
type Quantiles struct {
	Q05    float64 `json:"q05"`
	Q25    float64 `json:"q25"`
	Median float64 `json:"median"`
	Q75    float64 `json:"q75"`
	Q95    float64 `json:"q95"`
}

// Prediction is a forecast of one observation, with its scores on the log scale.
type Prediction struct {
	Quantiles
	Inside90 bool `json:"inside90"`
	Inside50 bool `json:"inside50"`
	// CRPS is the continuous ranked probability score: 0 is a sure forecast that was right.
	CRPS float64 `json:"crps"`
	// Error is ln(median/observed).
	Error float64 `json:"error"`
}

// Forecast is what the model said of one observation, from the data up to a cut.
type Forecast struct {
	Stock    string  `json:"stock"`
	Series   string  `json:"series"`
	Cut      int     `json:"cut"`
	Year     int     `json:"year"`
	Observed float64 `json:"observed"`
	Prediction
	// Naive is "the same as last year".
	Naive Prediction `json:"naive"`
}

// levels are those of the Quantiles.
var levels = [...]float64{0.05, 0.25, 0.5, 0.75, 0.95}

// predicted scores a forecast from the logs of its Quantiles and of the observation.
func predicted(q []float64, observed, crps float64) Prediction {
	return Prediction{
		Quantiles: Quantiles{math.Exp(q[0]), math.Exp(q[1]), math.Exp(q[2]), math.Exp(q[3]), math.Exp(q[4])},
		Inside90:  q[0] <= observed && observed <= q[4],
		Inside50:  q[1] <= observed && observed <= q[3],
		CRPS:      crps,
		Error:     q[2] - observed,
	}
}

// fromDraws scores draws of a log against the log observed. Their CRPS is
// E|X − y| − ½·E|X − X′|, whose second term is a weighted sum of the draws in order.
func fromDraws(logs []float64, observed float64) Prediction {
	n, crps := float64(len(logs)), 0.0
	for i, x := range slices.Sorted(slices.Values(logs)) {
		crps += math.Abs(x-observed)/n - (x-observed)*(2*float64(i)+1-n)/(n*n)
	}
	return predicted(stats.Quantiles(logs, levels[:]...), observed, crps)
}

// naive scores the forecast that is normal about the last of two or more logs. Its SD is
// √ahead times the root mean square of their successive differences.
func naive(past []float64, ahead int, observed float64) Prediction {
	squares := 0.0
	for i := 1; i < len(past); i++ {
		squares += (past[i] - past[i-1]) * (past[i] - past[i-1])
	}
	last, sd := past[len(past)-1], math.Sqrt(float64(ahead)*squares/float64(len(past)-1))
	q := make([]float64, len(levels))
	for i, p := range levels {
		q[i] = last + sd*stats.NormalQuantile(p)
	}
	return predicted(q, observed, normalCRPS(observed-last, sd))
}

// normalCRPS is σ·(z·(2Φ(z) − 1) + 2φ(z) − 1/√π), where z is the miss over σ.
func normalCRPS(miss, sd float64) float64 {
	if sd == 0 {
		return math.Abs(miss)
	}
	z := miss / sd
	density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	return sd * (z*(2*stats.NormalCDF(z)-1) + 2*density - 1/math.SqrtPi)
}

// Scores sum up some forecasts.
type Scores struct {
	Count int `json:"count"`
	// The shares of the observations that lie inside the 90% and 50% intervals.
	Coverage90 float64 `json:"coverage90"`
	Coverage50 float64 `json:"coverage50"`
	// CRPSRatio is the mean CRPS over the naive forecast's, and MASE the same for the absolute
	// error of the median. Below 1 is skill. Each is nil if the naive forecast was perfect.
	CRPSRatio *float64 `json:"crpsRatio"`
	MASE      *float64 `json:"mase"`
	// Bias is the mean of ln(median/observed).
	Bias float64 `json:"bias"`
}

// Score sums up forecasts.
func Score(forecasts []Forecast) Scores {
	var inside90, inside50, crps, naiveCRPS, miss, naiveMiss, bias float64
	for _, f := range forecasts {
		if f.Inside90 {
			inside90++
		}
		if f.Inside50 {
			inside50++
		}
		crps += f.CRPS
		naiveCRPS += f.Naive.CRPS
		miss += math.Abs(f.Error)
		naiveMiss += math.Abs(f.Naive.Error)
		bias += f.Error
	}
	n := float64(max(1, len(forecasts)))
	return Scores{
		Count:      len(forecasts),
		Coverage90: inside90 / n,
		Coverage50: inside50 / n,
		CRPSRatio:  ratio(crps, naiveCRPS),
		MASE:       ratio(miss, naiveMiss),
		Bias:       bias / n,
	}
}

func ratio(a, b float64) *float64 {
	if !stats.Finite(a / b) {
		return nil
	}
	return new(a / b)
}
