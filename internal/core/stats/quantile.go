package stats

import (
	"math"
	"slices"
)

// Interval is a median with its 5% and 95% points.
type Interval struct {
	Q05    float64 `json:"q05"`
	Median float64 `json:"median"`
	Q95    float64 `json:"q95"`
}

// Summarise returns the median and 90% interval of x.
func Summarise(x []float64) Interval {
	q := Quantiles(x, 0.05, 0.5, 0.95)
	return Interval{q[0], q[1], q[2]}
}

// Median is the middle value of x.
func Median(x []float64) float64 { return Quantile(x, 0.5) }

// Quantile returns one of the Quantiles of x.
func Quantile(x []float64, p float64) float64 { return Quantiles(x, p)[0] }

// Quantiles returns the points below which the shares ps of x lie, by linear
// interpolation (R's type 7). It leaves x as it is, takes linear time, and
// gives NaN for an empty x.
func Quantiles(x []float64, ps ...float64) []float64 {
	out := make([]float64, len(ps))
	x = slices.Clone(x)
	from := 0 // nothing before x[from] is larger than anything after
	for i, p := range ps {
		if len(x) == 0 {
			out[i] = math.NaN()
			continue
		}
		at := p * float64(len(x)-1)
		k := int(at)
		if k < from {
			from = 0
		}
		out[i] = nth(x[from:], k-from)
		from = k
		if share := at - float64(k); share > 0 {
			if next := nth(x[k+1:], 0); next != out[i] {
				out[i] = (1-share)*out[i] + share*next
			}
		}
	}
	return out
}

// nth moves the k-th smallest value to x[k], with none larger before it and
// none smaller after it (Hoare's FIND), and returns it.
func nth(x []float64, k int) float64 {
	for lo, hi := 0, len(x)-1; lo < hi; {
		pivot, i, j := x[(lo+hi)/2], lo, hi
		for i <= j {
			for x[i] < pivot {
				i++
			}
			for pivot < x[j] {
				j--
			}
			if i <= j {
				x[i], x[j] = x[j], x[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			lo = i
		}
		if k < i {
			hi = j
		}
	}
	return x[k]
}

// Fan is an Interval with its quartiles, as a fan chart shows them.
type Fan struct {
	Interval
	Q25 float64 `json:"q25"`
	Q75 float64 `json:"q75"`
}

// Fans summarises each column of draws.
func Fans(columns [][]float64) []Fan {
	fans := make([]Fan, len(columns))
	for i, x := range columns {
		q := Quantiles(x, 0.05, 0.25, 0.5, 0.75, 0.95)
		fans[i] = Fan{Interval{q[0], q[2], q[4]}, q[1], q[3]}
	}
	return fans
}

// Thin returns at most n of x, evenly spaced.
func Thin[T any](x []T, n int) []T {
	if len(x) <= n {
		return x
	}
	out := make([]T, n)
	for i := range out {
		out[i] = x[i*len(x)/n]
	}
	return out
}
