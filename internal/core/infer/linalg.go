package infer

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"echino/internal/core/kernel"
)

// The optimisers and samplers need only a Cholesky factor. It is written out here
// because the harvester's page links this package and has no room for a matrix library.

// Square returns an n by n matrix of zeros.
func Square(n int) [][]float64 {
	if n >= long { // in a browser, garbage is collected only if long work gives way now and then
		runtime.Gosched()
	}
	all, rows := make([]float64, n*n), make([][]float64, n)
	for i := range rows {
		rows[i] = all[i*n : (i+1)*n : (i+1)*n]
	}
	return rows
}

func identity(n int) [][]float64 {
	m := Square(n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// long is the length from which a loop repays a call to the kernel.
const long = 128

func dot(x, y []float64) (sum float64) {
	if len(x) >= long {
		return kernel.Dot(x, y)
	}
	y = y[:len(x)]
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// axpy adds a·x to y.
func axpy(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	if len(x) >= long {
		kernel.Combine(y, y, x, 1, a)
		return
	}
	for i, v := range x {
		y[i] += a * v
	}
}

// Cholesky returns the lower triangular L with L·Lᵀ = a, and whether a is positive
// definite. A singular a, such as the covariance of a fit with a parameter held at
// a bound, still has its factor, with a column of zeros for each direction it lacks.
func Cholesky(a [][]float64) (l [][]float64, definite bool) {
	l = Square(len(a))
	return l, factorInto(l, a)
}

// factorInto writes the Cholesky factor of a to the lower triangle of l.
func factorInto(l, a [][]float64) (definite bool) {
	const rounding = 1e-13 // a pivot below this share of its diagonal element is noise
	definite = true
	for i := range a {
		for j := range i {
			l[i][j] = overPivot(a[i][j]-dot(l[i][:j], l[j]), l[j][j])
		}
		pivot := a[i][i] - dot(l[i][:i], l[i])
		if pivot > rounding*a[i][i] {
			l[i][i] = math.Sqrt(pivot)
		} else {
			l[i][i] = 0
			definite = false
		}
	}
	return definite
}

// overPivot divides by a diagonal element of a Cholesky factor. It gives zero in
// a direction that the factor lacks.
func overPivot(x, pivot float64) float64 {
	if pivot == 0 {
		return 0
	}
	return x / pivot
}

// solveLower overwrites b with the x for which L·x = b.
func solveLower(l [][]float64, b []float64) {
	for i := range b {
		b[i] = overPivot(b[i]-dot(l[i][:i], b), l[i][i])
	}
}

// solveCholesky overwrites b with the x for which L·Lᵀ·x = b.
func solveCholesky(l [][]float64, b []float64) {
	solveLower(l, b)
	for i := len(b) - 1; i >= 0; i-- {
		b[i] = overPivot(b[i], l[i][i])
		axpy(b, -b[i], l[i][:i])
	}
}

// DrawNormal draws from the normal around centre with covariance scale²·L·Lᵀ.
func DrawNormal(r *rand.Rand, centre []float64, l [][]float64, scale float64) []float64 {
	x := slices.Clone(centre)
	for j := range l {
		z := scale * r.NormFloat64()
		for i := j; i < len(x); i++ {
			x[i] += l[i][j] * z
		}
	}
	return x
}

// Invert returns the inverse of a, or false if a is not positive definite.
func Invert(a [][]float64) ([][]float64, bool) {
	inverse := Square(len(a))
	if !invertInto(inverse, Square(len(a)), a) {
		return nil, false
	}
	return inverse, true
}

// invertInto leaves the inverse of a in l. It uses u for the transpose of the factor's inverse.
func invertInto(l, u, a [][]float64) bool {
	if !factorInto(l, a) {
		return false
	}
	n := len(a)
	for j := range n {
		u[j][j] = 1 / l[j][j]
		for i := j + 1; i < n; i++ {
			u[j][i] = -dot(l[i][j:i], u[j][j:]) / l[i][i]
		}
	}
	for i := range n {
		for j := range i + 1 {
			l[i][j] = dot(u[i][i:], u[j][i:])
			l[j][i] = l[i][j]
		}
	}
	return true
}

// invertRidged inverts a after adding enough to its diagonal to make it safely
// positive definite.
func invertRidged(a [][]float64) [][]float64 {
	ridged := func(ridge float64) [][]float64 { return blend(1, a, ridge, identity(len(a))) }
	for ridge := 0.01; ridge < 1e12; ridge *= 4 {
		if _, ok := Cholesky(ridged(ridge)); ok {
			inverse, _ := Invert(ridged(2 * ridge))
			return inverse
		}
	}
	return identity(len(a))
}

// blend returns p·a + q·b.
func blend(p float64, a [][]float64, q float64, b [][]float64) [][]float64 {
	out := Square(len(a))
	for i, row := range out {
		axpy(row, p, a[i])
		axpy(row, q, b[i])
	}
	return out
}

// sandwich returns L·a·Lᵀ for a symmetric a.
func sandwich(l, a [][]float64) [][]float64 {
	out, row := Square(len(a)), make([]float64, len(a))
	for i := range a {
		for k := range row {
			row[k] = dot(l[i], a[k])
		}
		for j := range i + 1 {
			out[i][j] = dot(row, l[j])
			out[j][i] = out[i][j]
		}
	}
	return out
}

// geometricMean returns the X with X·b·X = a, as the common limit of the
// arithmetic and harmonic means of a and b⁻¹. It overwrites both.
func geometricMean(a, b [][]float64) ([][]float64, bool) {
	aInverse, bInverse, scratch := Square(len(a)), Square(len(a)), Square(len(a))
	for range 30 {
		if !invertInto(aInverse, scratch, a) || !invertInto(bInverse, scratch, b) {
			return nil, false
		}
		gap := 0.0
		for i := range a {
			gap = max(gap, math.Abs(a[i][i]/bInverse[i][i]-1))
			kernel.Combine(a[i], a[i], bInverse[i], 0.5, 0.5)
			kernel.Combine(b[i], b[i], aInverse[i], 0.5, 0.5)
		}
		if gap < 0.05 {
			break
		}
	}
	return a, true
}
