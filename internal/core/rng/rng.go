// Package rng derives independent random streams from one seed.
package rng

import "math/rand/v2"

// New returns the stream that a seed and a path name, such as
// New(seed, "chain", 2). The same arguments give the same numbers on every
// machine, so results never depend on how work is split between cores.
func New(seed uint64, purpose string, path ...int) *rand.Rand {
	h := mix(seed)
	for _, c := range []byte(purpose) {
		h = mix(h ^ uint64(c))
	}
	for _, p := range path {
		h = mix(h ^ uint64(p))
	}
	return rand.New(rand.NewPCG(h, mix(h)))
}

// mix is the SplitMix64 step of Steele, Lea and Flood (2014).
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
