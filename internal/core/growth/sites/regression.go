package sites

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/fault"
)

// Regression is a least-squares line through the sites that were used.
type Regression struct {
	Intercept   float64 `json:"intercept"`
	Slope       float64 `json:"slope"`
	InterceptSE float64 `json:"interceptSe"`
	SlopeSE     float64 `json:"slopeSe"`
	AdjustedR2  float64 `json:"adjustedR2"`
	// For each site: whether least median of squares flagged it, and whether it
	// was used once the analyst's choices were applied.
	Flagged []bool `json:"flagged"`
	Used    []bool `json:"used"`
}

// At is the line's value at x.
func (r Regression) At(x float64) float64 { return r.Intercept + r.Slope*x }

// Equation writes the line out, given the names of its variables.
func (r Regression) Equation(y, x string) string {
	sign := "+"
	if r.Slope < 0 {
		sign = "−"
	}
	return fmt.Sprintf("%s = %.3f %s %.4f × %s (adjusted r² %.2f)", y, r.Intercept, sign, math.Abs(r.Slope), x, r.AdjustedR2)
}

// Status says in a word or two what became of site i.
func (r Regression) Status(i int) string {
	switch {
	case r.Flagged[i] && r.Used[i]:
		return "outlier, kept"
	case r.Flagged[i]:
		return "outlier, dropped"
	case r.Used[i]:
		return "used"
	}
	return "dropped"
}

func (r Regression) retained(values []float64) (kept []float64) {
	for i, v := range values {
		if r.Used[i] {
			kept = append(kept, v)
		}
	}
	return kept
}

// reweighted gives the sites in use a weight of 1 and the rest a weight of 0.
func reweighted(x, y []float64, use func(i int, flagged bool) bool) (Regression, error) {
	r := Regression{Flagged: outliers(x, y), Used: make([]bool, len(x))}
	for i := range x {
		r.Used[i] = use(i, r.Flagged[i])
	}
	x, y = r.retained(x), r.retained(y)
	if len(x) < minSites {
		return r, fault.New("sites", "Keep more sites", "only %d are left, and a regression needs %d", len(x), minSites)
	}
	r.Intercept, r.Slope = stats.Line(x, y)
	n, variance := float64(len(x)), 0.0
	for i := range x {
		e := y[i] - r.At(x[i])
		variance += e * e / (n - 2)
	}
	if scatter := stats.Variance(x) * (n - 1); scatter > 0 {
		r.SlopeSE = math.Sqrt(variance / scatter)
	}
	r.InterceptSE = math.Hypot(math.Sqrt(variance/n), r.SlopeSE*stats.Mean(x))
	if stats.Variance(y) > 0 {
		r.AdjustedR2 = 1 - variance/stats.Variance(y)
	}
	return r, nil
}

// minRobust is the fewest points among which an outlier can stand out.
const minRobust = 5

// outliers flags the points more than 2.5 robust SDs from the line of least
// median of squares (Rousseeuw and Leroy 1987).
func outliers(x, y []float64) []bool {
	flagged := make([]bool, len(x))
	if len(x) < minRobust {
		return flagged
	}
	intercept, slope, median := leastMedian(x, y)
	// The floor stops rounding error from counting when most points are in line.
	sd := max(1.4826*(1+5/float64(len(x)-2))*median, 1e-9)
	for i := range x {
		flagged[i] = math.Abs(y[i]-intercept-slope*x[i]) > 2.5*sd
	}
	return flagged
}

// leastMedian returns the line with the least median absolute residual, and that
// median. The search is exact: the best slope joins two of the points, and the
// best intercept is the middle of the narrowest band that holds most of them.
func leastMedian(x, y []float64) (intercept, slope, median float64) {
	slopes := []float64{0}
	for i := range x {
		for j := range i {
			if x[i] != x[j] {
				slopes = append(slopes, (y[i]-y[j])/(x[i]-x[j]))
			}
		}
	}
	most, offsets := len(x)/2+1, make([]float64, len(x))
	median = math.Inf(1)
	for _, s := range slopes {
		for i := range x {
			offsets[i] = y[i] - s*x[i]
		}
		slices.Sort(offsets)
		for i, high := range offsets[most-1:] {
			if half := (high - offsets[i]) / 2; half < median {
				intercept, slope, median = offsets[i]+half, s, half
			}
		}
	}
	return intercept, slope, median
}
