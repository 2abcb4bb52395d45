package infer

import "math"

// Decouple returns directions along which a normal density with a covariance is
// independent with variance 1, and along which a symmetric matrix is diagonal
// too. The duals invert them: duals[i]·directions[j] is 1 if i = j, and else 0.
func Decouple(covariance, symmetric [][]float64) (directions, duals [][]float64, ok bool) {
	precision, ok := Invert(covariance)
	if !ok {
		return nil, nil, false
	}
	l, _ := Cholesky(covariance)
	n := len(l)
	lt, directions, duals := Square(n), Square(n), Square(n)
	for i := range n {
		for j := range n {
			lt[i][j] = l[j][i]
		}
	}
	for i, w := range eigenvectors(sandwich(lt, symmetric)) {
		for j := range n {
			directions[i][j] = dot(l[j], w)
		}
		for j := range n {
			duals[i][j] = dot(precision[j], directions[i])
		}
	}
	return directions, duals, true
}

// eigenvectors returns those of a symmetric matrix as rows, by Jacobi's rotations.
func eigenvectors(symmetric [][]float64) [][]float64 {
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
	return vectors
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
