package infer

import "math"

// Eigen returns the eigenvalues of a symmetric matrix, and its eigenvectors as
// rows, by Jacobi's rotations.
func Eigen(symmetric [][]float64) (values []float64, vectors [][]float64) {
	n := len(symmetric)
	a, vectors := blend(1, symmetric, 0, symmetric), identity(n)
	for sweep, turned := 0, true; turned && sweep < 30; sweep++ {
		turned = false
		for i := range n {
			for j := range i {
				if math.Abs(a[i][j]) > 1e-9*(math.Abs(a[i][i])+math.Abs(a[j][j])) {
					rotate(a, vectors, i, j)
					turned = true
				}
			}
		}
	}
	for i := range n {
		values = append(values, a[i][i])
	}
	return values, vectors
}

// rotate turns rows and columns i and j of a so that a[i][j] vanishes.
func rotate(a, vectors [][]float64, i, j int) {
	ratio := (a[j][j] - a[i][i]) / (2 * a[i][j])
	tan := math.Copysign(1, ratio) / (math.Abs(ratio) + math.Sqrt(ratio*ratio+1))
	cos := 1 / math.Sqrt(tan*tan+1)
	sin := tan * cos
	for _, m := range [][][]float64{a, vectors} {
		for k, x := range m[i] {
			m[i][k], m[j][k] = cos*x-sin*m[j][k], sin*x+cos*m[j][k]
		}
	}
	for _, row := range a {
		row[i], row[j] = cos*row[i]-sin*row[j], sin*row[i]+cos*row[j]
	}
}
