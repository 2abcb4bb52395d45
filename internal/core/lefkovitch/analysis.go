// Package lefkovitch builds and analyses population projection matrices, after
// Caswell (2001). In this package the column is the starting class.
package lefkovitch

import (
	"fmt"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/fault"
)

// Analysis is the long-run behaviour of a projection matrix A.
type Analysis struct {
	// Lambda is the dominant eigenvalue: the factor by which numbers change each year.
	Lambda float64 `json:"lambda"`
	// Stable is the right eigenvector w, which sums to 1.
	Stable []float64 `json:"stableDistribution"`
	// Reproductive is the left eigenvector v. Its first element is 1 or, if that
	// class has no value, its largest.
	Reproductive []float64 `json:"reproductiveValue"`
	// Sensitivity is ∂λ/∂a_ij = v_i·w_j/(v·w), and Elasticity is that times a_ij/λ.
	// Both are nil if λ is a repeated eigenvalue, which has no derivative.
	Sensitivity [][]float64 `json:"sensitivity"`
	Elasticity  [][]float64 `json:"elasticity"`
	Warnings    []string    `json:"warnings"`
}

// Analyse finds the dominant eigenvalue and what follows from it. The matrix
// may be reducible or periodic.
func Analyse(a [][]float64) (Analysis, error) {
	if err := check(a); err != nil {
		return Analysis{}, err
	}
	n := len(a)
	dense := mat.NewDense(n, n, slices.Concat(a...))
	var eigen mat.Eigen
	if !eigen.Factorize(dense, mat.EigenNone) {
		return Analysis{}, fault.New("matrix", "Check it for extreme values", "its eigenvalues cannot be found")
	}
	values := eigen.Values(nil)
	res := Analysis{Warnings: []string{}}
	for _, v := range values {
		res.Lambda = max(res.Lambda, real(v))
	}
	if res.Lambda < 1e-9 {
		return Analysis{}, fault.New("matrix", "Add fecundity, or survival within a class", "every animal dies without replacement within %d years, so λ is zero", n)
	}
	if res.Stable, res.Reproductive = vectors(dense, res.Lambda); res.Stable == nil {
		return Analysis{}, fault.New("matrix", "Check it for extreme values", "its stable distribution cannot be found")
	}
	var equal, asLarge int
	for _, v := range values {
		if cmplx.Abs(v-complex(res.Lambda, 0)) < 1e-7*res.Lambda {
			equal++
		} else if cmplx.Abs(v) > res.Lambda*(1-1e-9) {
			asLarge++
		}
	}
	if asLarge > 0 {
		res.Warnings = append(res.Warnings, "The matrix is periodic: numbers cycle around the stable distribution and never settle on it.")
	}
	if equal > 1 {
		res.Warnings = append(res.Warnings, "Separate parts of the life cycle share the same λ, as happens without fecundity. "+
			"The stable distribution is the one reached from equal numbers in each class, and λ has no sensitivities.")
		return res, nil
	}
	res.derive(a)
	return res, nil
}

func check(a [][]float64) error {
	if len(a) == 0 || len(a) > growth.MaxClasses {
		return fault.New("matrix", fmt.Sprintf("Give from 1 to %d", growth.MaxClasses), "it has %d rows", len(a))
	}
	for i, row := range a {
		if len(row) != len(a) {
			return fault.New("matrix", "Give one row and one column for each class", "it has %d rows but %d columns", len(a), len(row))
		}
		for j, v := range row {
			if !(v >= 0 && v <= 1e15) {
				return fault.New(fmt.Sprintf("matrix row %d, column %d", i+1, j+1), "Enter a rate of zero or more", "%g is not a usable rate", v)
			}
		}
	}
	return nil
}

// vectors finds both eigenvectors by inverse iteration from just above λ. There
// (σI − A)⁻¹ has no negative element, so the vectors have none either, even if
// A is reducible. They are nil on overflow.
func vectors(a *mat.Dense, lambda float64) (stable, reproductive []float64) {
	n, _ := a.Dims()
	// A repeated λ can overflow at the nearest shift; a wider one is then enough.
	for _, gap := range []float64{1e-10, 1e-4, 0.1} {
		shifted := mat.NewDense(n, n, nil)
		shifted.Scale(-1/lambda, a)
		for i := range n {
			shifted.Set(i, i, shifted.At(i, i)+1+gap)
		}
		var lu mat.LU
		lu.Factorize(shifted)
		if stable, reproductive = iterate(&lu, n, false), iterate(&lu, n, true); stable == nil || reproductive == nil {
			continue
		}
		unit := reproductive[0]
		if unit == 0 {
			unit = floats.Max(reproductive)
		}
		for i := range reproductive {
			reproductive[i] /= unit
		}
		return stable, reproductive
	}
	return nil, nil
}

func iterate(lu *mat.LU, n int, transposed bool) []float64 {
	x := slices.Repeat([]float64{1}, n)
	for range 12 {
		var next mat.VecDense
		// The system is ill-conditioned by design, and the solver says so.
		_ = lu.SolveVecTo(&next, transposed, mat.NewVecDense(n, x))
		if next.Len() != n {
			return nil
		}
		x = next.RawVector().Data
		total := floats.Sum(x)
		if total == 0 || !stats.Finite(total) {
			return nil
		}
		floats.Scale(1/total, x)
	}
	for i, v := range x {
		if v < 1e-60 {
			x[i] = 0
		}
	}
	return x
}

func (r *Analysis) derive(a [][]float64) {
	product := floats.Dot(r.Reproductive, r.Stable)
	if product == 0 {
		return
	}
	r.Sensitivity, r.Elasticity = infer.Square(len(a)), infer.Square(len(a))
	for i, row := range a {
		for j, rate := range row {
			r.Sensitivity[i][j] = r.Reproductive[i] * r.Stable[j] / product
			r.Elasticity[i][j] = r.Sensitivity[i][j] * rate / r.Lambda
		}
	}
}
