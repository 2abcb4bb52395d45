package infer

import (
	"math"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

// The usual bar for a converged run.
const (
	MaxRhat = 1.01
	MinESS  = 400
)

// Diagnostics say how far the draws of one quantity can be trusted (Vehtari et
// al. 2021). They follow the R package posterior.
type Diagnostics struct {
	// Rhat is the larger of the rank-normalised split R-hat and its folded form.
	Rhat    float64 `json:"rhat"`
	BulkESS float64 `json:"bulkEss"`
	// TailESS is the smaller effective size of the 5% and 95% points.
	TailESS float64 `json:"tailEss"`
}

// Converged reports whether R-hat is below MaxRhat and both sizes reach MinESS.
func (d Diagnostics) Converged() bool {
	return d.Rhat < MaxRhat && d.BulkESS >= MinESS && d.TailESS >= MinESS
}

// Worst returns the largest R-hat and the smallest sizes of one or more Diagnostics.
func Worst(all ...Diagnostics) Diagnostics {
	w := all[0]
	for _, d := range all {
		w = Diagnostics{max(w.Rhat, d.Rhat), min(w.BulkESS, d.BulkESS), min(w.TailESS, d.TailESS)}
	}
	return w
}

// stuck is reported for draws that are too few, not finite or all the same.
var stuck = Diagnostics{Rhat: 99}

// Diagnose checks chains of equal length. Its results are always finite.
func Diagnose(chains [][]float64) Diagnostics {
	var all []float64 // the chains' halves, end to end
	half := len(chains[0]) / 2
	for _, c := range chains {
		all = append(append(all, c[:half]...), c[len(c)-half:]...)
	}
	if half < 3 || !stats.Finite(all...) {
		return stuck
	}
	q := stats.Quantiles(slices.Concat(chains...), 0.05, 0.5, 0.95)
	order := sortedOrder(all)
	z := normalScores(all, order)
	d := Diagnostics{Rhat: rhat(z, half), BulkESS: ess(z, half), TailESS: math.Inf(1)}

	for _, point := range []float64{q[0], q[2]} {
		for i, x := range all {
			z[i] = 0
			if x <= point {
				z[i] = 1
			}
		}
		d.TailESS = min(d.TailESS, ess(z, half))
	}

	// Distances from the median fall and then rise along order, so merging the
	// two ends sorts them.
	folded := make([]int32, len(order))
	for i := range all {
		all[i] = math.Abs(all[i] - q[1])
	}
	for lo, hi := 0, len(order)-1; lo <= hi; {
		if all[order[lo]] > all[order[hi]] {
			folded[hi-lo] = order[lo]
			lo++
		} else {
			folded[hi-lo] = order[hi]
			hi--
		}
	}
	d.Rhat = max(d.Rhat, rhat(normalScores(all, folded), half))
	if !stats.Finite(d.Rhat, d.BulkESS, d.TailESS) {
		return stuck
	}
	return d
}

// sortedOrder returns the indices of x from its smallest value to its largest,
// by a radix sort of the values' bits.
func sortedOrder(x []float64) []int32 {
	keys, order, next := make([]uint64, len(x)), make([]int32, len(x)), make([]int32, len(x))
	for i, v := range x {
		bits := math.Float64bits(v)
		keys[i], order[i] = bits^(uint64(int64(bits)>>63)|1<<63), int32(i)
	}
	for shift := 0; shift < 64; shift += 8 {
		var starts [257]int32
		for _, key := range keys {
			starts[key>>shift&255+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, i := range order {
			at := &starts[keys[i]>>shift&255]
			next[*at] = i
			*at++
		}
		order, next = next, order
	}
	return order
}

// normalScores replaces values by the normal quantiles of their ranks. Ties
// share their mean rank.
func normalScores(x []float64, order []int32) []float64 {
	z := make([]float64, len(x))
	for from, to := 0, 0; from < len(x); from = to {
		for to < len(x) && x[order[to]] == x[order[from]] {
			to++
		}
		score := stats.NormalQuantile((float64(from+to+1)/2 - 0.375) / (float64(len(x)) + 0.25))
		for _, i := range order[from:to] {
			z[i] = score
		}
	}
	return z
}

// variances returns the mean variance within chains of length n, and the
// estimate of the whole variance.
func variances(x []float64, n int) (within, whole float64) {
	var means []float64
	for chain := range slices.Chunk(x, n) {
		means = append(means, stats.Mean(chain))
		within += stats.Variance(chain) * float64(n) / float64(len(x))
	}
	return within, within*float64(n-1)/float64(n) + stats.Variance(means)
}

func rhat(x []float64, n int) float64 {
	within, whole := variances(x, n)
	return math.Sqrt(whole / within)
}

// ess sums autocorrelations by Geyer's initial monotone sequence.
func ess(x []float64, n int) float64 {
	within, whole := variances(x, n)
	var centred [][]float64
	for chain := range slices.Chunk(slices.Clone(x), n) {
		mean := stats.Mean(chain)
		for i := range chain {
			chain[i] -= mean
		}
		centred = append(centred, chain)
	}
	correlation := func(lag int) float64 {
		sum := 0.0
		for _, chain := range centred {
			sum += kernel.Dot(chain[lag:], chain)
		}
		return 1 - (within-sum/float64(len(x)))/whole
	}
	tau, even, bound := -1.0, 1.0, math.Inf(1)
	pair := even + correlation(1)
	for lag := 0; lag < n-5 && pair > 0; lag += 2 {
		bound = min(bound, pair)
		tau += 2 * bound
		even = correlation(lag + 2)
		pair = even + correlation(lag+3)
	}
	if even > 0 || pair >= 0 {
		tau += even
	}
	return float64(len(x)) / max(tau, 1/math.Log10(float64(len(x))))
}
