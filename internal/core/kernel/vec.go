package kernel

import "math"

// vec is two lanes of a SIMD register. Each function here stands for one or two
// WebAssembly instructions, and gives the same bits.
type vec struct{ a, b float64 }

func load(s []float64, i int) vec { return vec{b: s[i+1], a: s[i]} }

func store(s []float64, i int, v vec) { s[i+1], s[i] = v.b, v.a }

func splat(x float64) vec { return vec{x, x} }

func (v vec) add(w vec) vec { return vec{v.a + w.a, v.b + w.b} }
func (v vec) sub(w vec) vec { return vec{v.a - w.a, v.b - w.b} }
func (v vec) div(w vec) vec { return vec{v.a / w.a, v.b / w.b} }

// mul rounds its product, so that no processor fuses it with an addition.
func (v vec) mul(w vec) vec { return vec{float64(v.a * w.a), float64(v.b * w.b)} }

func (v vec) first() float64  { return v.a }
func (v vec) second() float64 { return v.b }

func (v vec) atLeast(w vec) vec {
	if v.a < w.a {
		v.a = w.a
	}
	if v.b < w.b {
		v.b = w.b
	}
	return v
}

func (v vec) atMost(w vec) vec {
	if w.a < v.a {
		v.a = w.a
	}
	if w.b < v.b {
		v.b = w.b
	}
	return v
}

// toExponent shifts each lane's lowest twelve bits into the sign and exponent.
func (v vec) toExponent() vec {
	return vec{math.Float64frombits(math.Float64bits(v.a) << 52), math.Float64frombits(math.Float64bits(v.b) << 52)}
}
