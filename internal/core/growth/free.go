package growth

import "math"

// Free returns the parameters in coordinates that may take any value, and in
// which estimates are close to normal. For the von Bertalanffy curve they are
// ln(K·L∞) and ln K. For the others they are the log of the fastest growth, the
// size at which the curve peaks or falls (its log, for the dose-response), and
// the log of the width of that peak or fall.
func (c Curve) Free() []float64 {
	a, b, w := c.P[0], c.P[1], c.P[2]
	switch c.Kind {
	case Bertalanffy:
		return []float64{math.Log(a * b), math.Log(b)}
	case Tanaka:
		return []float64{-math.Log(a) / 2, b + math.Log(2*math.Sqrt(w*a))/math.Sqrt(w), -math.Log(w) / 2}
	case DoseResponse:
		return []float64{math.Log(a), math.Log(b), -math.Log(w)}
	case InverseLogistic:
		return []float64{math.Log(a), b, math.Log(w - b)}
	default:
		return []float64{math.Log(a), b, math.Log(w)}
	}
}

// FromFree is the inverse of Curve.Free.
func FromFree(kind Kind, x []float64) Curve {
	if kind == Bertalanffy {
		return Curve{kind, [3]float64{math.Exp(x[0] - x[1]), math.Exp(x[1])}}
	}
	height, width := math.Exp(x[0]), math.Exp(x[2])
	switch kind {
	case Tanaka:
		return Curve{kind, [3]float64{1 / (height * height), x[1] - width*math.Log(2/(height*width)), 1 / (width * width)}}
	case DoseResponse:
		return Curve{kind, [3]float64{height, math.Exp(x[1]), 1 / width}}
	case InverseLogistic:
		return Curve{kind, [3]float64{height, x[1], x[1] + width}}
	default:
		return Curve{kind, [3]float64{height, x[1], width}}
	}
}
