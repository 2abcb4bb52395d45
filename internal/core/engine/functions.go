package engine

// Exp returns eˣ.
func (x Vector) Exp() Vector { return x.each(exp) }

// Log returns ln x.
func (x Vector) Log() Vector { return x.each(log) }

// Sqrt returns √x.
func (x Vector) Sqrt() Vector { return x.each(sqrt) }

// Logistic returns 1/(1 + e⁻ˣ).
func (x Vector) Logistic() Vector { return x.each(logistic) }

// Tanh returns the hyperbolic tangent, to 2e-16 of the distance between its limits.
func (x Vector) Tanh() Vector { return x.Scale(2).Logistic().Scale(2).Shift(-1) }

// LnGamma returns ln Γ(x), for x > 0. It can be differentiated once.
func (x Vector) LnGamma() Vector { return x.each(lnGamma) }

// GammaShare returns P(shape, x), the share of a gamma distribution with scale 1
// that lies below x. It can be differentiated once.
func GammaShare(shape, x Vector) Vector { return elementwise(gammaShare, shape, x) }

func (x Vector) each(op op) Vector { return record(node{op: op, length: x.Len()}, x) }
