package kernel

// vec is two lanes of a SIMD register, for the loops whose sums must run in a set
// order. Each function here stands for one or two WebAssembly instructions.
type vec struct{ a, b float64 }

func load(s []float64, i int) vec { return vec{b: s[i+1], a: s[i]} }

func store(s []float64, i int, v vec) { s[i+1], s[i] = v.b, v.a }

func splat(x float64) vec { return vec{x, x} }

func (v vec) add(w vec) vec { return vec{v.a + w.a, v.b + w.b} }
func (v vec) mul(w vec) vec { return vec{float64(v.a * w.a), float64(v.b * w.b)} }

func (v vec) first() float64  { return v.a }
func (v vec) second() float64 { return v.b }
