// Package kernel holds the innermost loops of the assessment and the
// projections. They are written once, in Go, two lanes at a time. Native builds
// run them as they are. For browsers the build also translates them to
// WebAssembly SIMD, which gives the same results to the bit.
//
// Every vector must come from Vector or Vectors, so that it is padded. The
// loops allocate nothing.
package kernel

// block is the multiple to which vectors are padded.
const block = 8

// Pad returns the length of a Vector of n numbers.
func Pad(n int) int { return (n + block - 1) / block * block }

// Vector returns n zeros, and padding.
func Vector(n int) []float64 { return make([]float64, Pad(n)) }

// Vectors returns count Vectors of n zeros.
func Vectors(count, n int) [][]float64 {
	n = Pad(n)
	all, out := make([]float64, count*n), make([][]float64, count)
	for i := range out {
		out[i] = all[i*n : (i+1)*n : (i+1)*n]
	}
	return out
}

// Copy returns a padded copy of x.
func Copy(x []float64) []float64 { return append(Vector(len(x))[:0], x...)[:Pad(len(x))] }

// The loops. They are variables so that the SIMD versions can take their place.
// A name that ends in Back carries derivatives back through the loop before it.
var (
	// Exp sets y = e^(x + shift).
	Exp = exponential
	// Logistic sets y = 1/(1 + e^(−slope·(x − middle))).
	Logistic = logistic
	// LogisticBack sets sums[0] = Σ dy·y·(1 − y) and sums[1] = Σ dy·y·(1 − y)·(x − middle).
	LogisticBack = logisticBack
	// Dot returns Σ x·y.
	Dot = dot
	// Combine sets out = a·x + b·y. Out may be x or y.
	Combine = combine
	// Times sets out = x·y. Out may be x or y.
	Times = times
	// Expose sets caught = n·kept·selected, and sums to the biomasses of n,
	// n·kept and caught.
	Expose = expose
	// ExposeBack adds to dn and dSelected.
	ExposeBack = exposeBack
	// Fish sets left = n·(1 − u·kept·selected) and returns Σ left·spawn.
	Fish = fish
	// FishBack turns dn from a derivative by left into one by n, adds to
	// dSelected, and returns the derivative by u.
	FishBack = fishBack
	// Robust compares the shares n/Σn with observed ones. It sets products[0]
	// and products[1] to two halves of Π (e^(−precision·gap²/2) + 0.01), padding
	// included, and d to the derivative by n of minus its log.
	Robust = robust

	multiply = product
	solve    = substitute
)
