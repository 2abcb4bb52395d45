// Package kernel holds the innermost loops: a small machine that runs a list of
// instructions on vectors, in one flat block of memory. Package engine writes
// the instructions. Nothing here knows what the numbers mean, and nothing allocates.
//
// Native builds run the loops as they are, except that package avx has twins of the
// busiest for amd64, which must change when they do. For browsers the build also
// translates them to WebAssembly SIMD, so they keep to the small part of Go that
// package simd describes. All give the same results to the bit, provided that a
// product which is then added stands inside float64(): some processors would
// otherwise round the two as one.
package kernel

// These are variables so that the SIMD versions can take their place.
var (
	// Run carries out the instructions in order.
	Run = run
	// Dot returns Σ x·y, over the length of x.
	Dot = dot
	// Combine sets z = a·x + b·y. Z may be x or y.
	Combine = combine
)
