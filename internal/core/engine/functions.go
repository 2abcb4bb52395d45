package engine

// Exp returns eˣ.
func (x Vector) Exp() Vector { return x.each(exp) }

// Log returns ln x.
func (x Vector) Log() Vector { return x.each(log) }

// Sqrt returns √x.
func (x Vector) Sqrt() Vector { return x.each(sqrt) }

// Logistic returns 1/(1 + e⁻ˣ).
func (x Vector) Logistic() Vector { return x.each(logistic) }

// SoftCap returns x up to a knee, and above that bends smoothly towards 1:
//
//	knee + (1 − knee)·tanh((x − knee)/(1 − knee))
//
// It can be differentiated once.
func (x Vector) SoftCap(knee float64) Vector {
	return record(node{op: softCap, length: x.Len()}, x, Of(knee))
}

// LnGamma returns ln Γ(x), for x > 0. It can be differentiated once.
func (x Vector) LnGamma() Vector { return x.each(lnGamma) }

// GammaShare returns P(shape, x), the share of a gamma distribution with scale 1
// that lies below x. It can be differentiated once.
func GammaShare(shape, x Vector) Vector { return elementwise(gammaShare, shape, x) }

func (x Vector) each(op op) Vector { return record(node{op: op, length: x.Len()}, x) }
