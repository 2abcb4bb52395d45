package stock

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
)

// Mids returns every class's midpoint.
func (c Classes) Mids() []float64 { return c.each(func(size float64) float64 { return size }) }

func (c Classes) each(f func(size float64) float64) []float64 {
	out := make([]float64, c.Count)
	for k := range out {
		out[k] = f(c.Mid(k))
	}
	return out
}

// Weights returns the weight of one animal in each class.
func (s *Stock) Weights() []float64 {
	return s.Classes.each(func(size float64) float64 { return s.WeightA * math.Pow(size, s.WeightB) })
}

// Maturity returns the mature share of each class.
func (s *Stock) Maturity() []float64 {
	return s.Classes.each(func(size float64) float64 {
		if s.Maturity95 == 0 {
			return 1
		}
		return 1 / (1 + math.Exp(-math.Log(19)*(size-s.Maturity50)/(s.Maturity95-s.Maturity50)))
	})
}

// Retention returns the share of each class that is kept when caught:
// ℓ + (1 − ℓ)·tolerance, where ℓ is the share of its width inside the limits.
func (s *Stock) Retention(l Limits) []float64 {
	half := s.Classes.Width / 2
	return s.Classes.each(func(size float64) float64 {
		lo, hi := size-half, size+half
		if l.MinSize > 0 {
			lo = max(lo, l.MinSize)
		}
		if l.MaxSize > 0 {
			hi = min(hi, l.MaxSize)
		}
		legal := min(1, max(0, hi-lo)/s.Classes.Width)
		return legal + (1-legal)*l.Tolerance
	})
}

// Excludes reports whether size limits leave no class legal, whatever their tolerance.
// It is false of a general stock, which has no size limits.
func (s *Stock) Excludes(l Limits) bool {
	l.Tolerance = 0
	return s.Classes.Count > 0 && slices.Max(s.Retention(l)) == 0
}

// UsualGrowthCV is the Growth.CV to assume where nothing is known of it.
const UsualGrowthCV = 0.1

// UsesCV reports whether the CV stands in for a standard error.
func (g Growth) UsesCV() bool { return g.Matrix == nil && g.CV > 0 && (g.LinfSE == 0 || g.KSE == 0) }

// Curve returns the von Bertalanffy parameters, which count only if there is no Matrix.
func (g Growth) Curve() growth.VonBertalanffy {
	return growth.VonBertalanffy{
		Linf: g.Linf, LinfSE: cmp.Or(g.LinfSE, g.CV*g.Linf),
		K: g.K, KSE: cmp.Or(g.KSE, g.CV*g.K),
		Correlation: g.Correlation,
	}
}

// GrowthDoubt returns a caution if the classes are too wide for the stock's
// growth curve, or the curve has no spread. Otherwise it is empty.
func (s *Stock) GrowthDoubt() string {
	if s.Growth.Matrix != nil {
		return ""
	}
	curve := s.Growth.Curve()
	if curve.LinfSE == 0 && curve.KSE == 0 {
		return "L∞ and K have standard errors of 0, so all animals grow alike, and stop for good in the first class " +
			"where a year's growth is under half its width. Leave both errors blank to give growth a spread."
	}
	return s.Growth.Curve().Doubt(growth.FromMidpoint(s.Classes.First, s.Classes.Width, s.Classes.Count), s.GrowthMatrix())
}

// GrowthMatrix returns a new copy of the yearly transition matrix, row = from.
// Each row sums to 1. The first row is also how recruits enter.
func (s *Stock) GrowthMatrix() [][]float64 {
	g := s.Growth
	if g.UsesCV() {
		return g.Curve().Scattered(s.Classes.First, s.Classes.Width, s.Classes.Count)
	}
	if g.Matrix == nil {
		return g.Curve().DeltaMatrix(s.Classes.First, s.Classes.Width, s.Classes.Count)
	}
	matrix := make([][]float64, len(g.Matrix))
	for i, row := range g.Matrix {
		sum := stats.Sum(row)
		matrix[i] = make([]float64, len(row))
		for j, p := range row {
			matrix[i][j] = p / sum
		}
	}
	return matrix
}
