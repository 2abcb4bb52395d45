// Package growth holds growth curves and the transition matrices that follow
// from them. Fitting is in its sub-packages. The equations and their sources
// are in docs/growth.md.
package growth

import (
	"math"
	"strings"

	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/words"
)

// Kind names one of the five growth curves.
type Kind string

// The curves, each with its parameters in the order of Curve.P. L is the size
// at the start and t the time in years.
const (
	// Bertalanffy (linf, k): ΔL = (L∞ − L)·(1 − e^{−Kt}), after Fabens (1965).
	Bertalanffy Kind = "vonBertalanffy"
	// Gaussian (a, mu, sigma): ΔL = t·a·e^{−(L − μ)²/2σ²}.
	Gaussian Kind = "gaussian"
	// Tanaka (a, d, f): dL/dt = 1/√(f·u² + a), where u is the time since the
	// fastest growth and d shifts the size (Tanaka 1988). It is exact in t.
	Tanaka Kind = "tanaka"
	// DoseResponse (a, b, c): ΔL = t·a/(1 + (L/b)^c).
	DoseResponse Kind = "doseResponse"
	// InverseLogistic (a, l50, l95): ΔL = t·a/(1 + 19^{(L − L50)/(L95 − L50)}).
	InverseLogistic Kind = "inverseLogistic"
)

// Kinds lists every curve.
func Kinds() []Kind { return []Kind{Bertalanffy, Gaussian, Tanaka, DoseResponse, InverseLogistic} }

var kinds = map[Kind]struct {
	title   string
	names   []string
	symbols []string
}{
	Bertalanffy:     {"von Bertalanffy", []string{"linf", "k"}, []string{"L∞", "K"}},
	Gaussian:        {"Gaussian", []string{"a", "mu", "sigma"}, []string{"a", "μ", "σ"}},
	Tanaka:          {"Tanaka", []string{"a", "d", "f"}, []string{"a", "d", "f"}},
	DoseResponse:    {"dose-response", []string{"a", "b", "c"}, []string{"a", "b", "c"}},
	InverseLogistic: {"inverse logistic", []string{"a", "l50", "l95"}, []string{"a", "L50", "L95"}},
}

// Title is the curve's name as it reads within a sentence.
func (k Kind) Title() string { return kinds[k].title }

// Heading is the Title at the start of a line.
func (k Kind) Heading() string { return strings.Replace(words.Capital(k.Title()), "Von", "von", 1) }

// Names are the parameters' names in JSON and on the command line.
func (k Kind) Names() []string { return kinds[k].names }

// Symbols are the parameters' names for display.
func (k Kind) Symbols() []string { return kinds[k].symbols }

// ParseKind finds a curve by name, whatever its case, spaces or hyphens.
func ParseKind(name string) (Kind, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "").Replace(name)
	var known []string
	for _, k := range Kinds() {
		if strings.EqualFold(plain, string(k)) {
			return k, nil
		}
		known = append(known, string(k))
	}
	return "", fault.New("", "Choose one of "+strings.Join(known, ", "), "there is no growth curve called %q", name)
}

// Curve is a growth curve with its parameters. In JSON it reads
// {"curve": "tanaka", "parameters": {"a": …, "d": …, "f": …}}.
type Curve struct {
	Kind Kind
	P    [3]float64 // in the order of Kind.Names
}

// Validate reports a parameter for which the curve has no meaning.
func (c Curve) Validate() error {
	if _, known := kinds[c.Kind]; !known {
		return fault.New("", "Choose one of the five curves", "there is no growth curve called %q", c.Kind)
	}
	for i, name := range c.Kind.Names() {
		place := "parameter " + name + " of the " + c.Kind.Title() + " curve"
		anySign := name == "mu" || name == "d" || name == "l50" || name == "l95"
		switch v := c.P[i]; {
		case !stats.Finite(v):
			return fault.New(place, "Enter a number", "it is not a number")
		case math.Abs(v) > 1e30 || v > 0 && v < 1e-30 && !anySign:
			return fault.New(place, "Check its size and its unit", "%g is beyond any real curve", v)
		case v <= 0 && !anySign:
			return fault.New(place, "Enter a number above zero", "it is %g", v)
		case name == "l95" && v <= c.P[1]:
			return fault.New(place, "Enter a size above l50", "it is %g, but l50 is %g", v, c.P[1])
		}
	}
	return nil
}

// Increment is the mean growth from a size over a time in years. It is negative
// only for the von Bertalanffy curve above L∞.
func (c Curve) Increment(size, years float64) float64 {
	switch c.Kind {
	case Bertalanffy:
		return (size - c.P[0]) * math.Expm1(-c.P[1]*years)
	case Gaussian:
		z := (size - c.P[1]) / c.P[2]
		return years * c.P[0] * math.Exp(-z*z/2)
	case Tanaka:
		return c.tanaka().increment(size, years)
	case DoseResponse:
		return years * c.P[0] / (1 + math.Exp(c.P[2]*math.Log(max(size, 0)/c.P[1])))
	case InverseLogistic:
		return years * c.P[0] / (1 + math.Exp(ln19*(size-c.P[1])/(c.P[2]-c.P[1])))
	}
	return math.NaN()
}

// ln19 is the logit of 0.95.
const ln19 = 2.94443897916644046

// Increments returns Increment with the work that depends only on the
// parameters already done, for use in a long loop.
func (c Curve) Increments() func(size, years float64) float64 {
	if c.Kind == Tanaka {
		return c.tanaka().increment
	}
	return c.Increment
}

// tanaka is equation 3 of Zhang et al. (2008) in a form free of cancellation:
// sinh(√f·(L − m)) rises by speed = √(f/a) a year, where m is the size of
// fastest growth.
type tanaka struct{ rootF, peak, speed float64 }

func (c Curve) tanaka() tanaka {
	rootF, rootA := math.Sqrt(c.P[2]), math.Sqrt(c.P[0])
	return tanaka{rootF, c.P[1] + math.Log(2*rootF*rootA)/rootF, rootF / rootA}
}

func (t tanaka) increment(size, years float64) float64 {
	z := t.rootF * (size - t.peak)
	if math.Abs(z) > 300 {
		return 0 // sinh would overflow, and growth there is below any precision
	}
	return (math.Asinh(math.Sinh(z)+t.speed*years) - z) / t.rootF
}

// Exact reports whether the curve is exact for any time. The others scale the
// annual increment, and so are followed one year at a time.
func (c Curve) Exact() bool { return c.Kind == Bertalanffy || c.Kind == Tanaka }

// SizeAt is the size reached from start after a time in years.
func (c Curve) SizeAt(start, years float64) float64 {
	if !c.Exact() {
		for ; years > 1; years-- {
			start += c.Increment(start, 1)
		}
	}
	return start + c.Increment(start, years)
}

// MaxAge is the time in years beyond which a size counts as never reached.
const MaxAge = 500

// AgeAt is the time in years to grow from start to size, the inverse of SizeAt.
// It is +Inf if that takes longer than MaxAge.
func (c Curve) AgeAt(start, size float64) float64 {
	if size <= start {
		return 0
	}
	age := math.Inf(1)
	switch c.Kind {
	case Bertalanffy:
		if size < c.P[0] {
			age = math.Log((c.P[0]-start)/(c.P[0]-size)) / c.P[1]
		}
	case Tanaka:
		t := c.tanaka()
		age = (math.Sinh(t.rootF*(size-t.peak)) - math.Sinh(t.rootF*(start-t.peak))) / t.speed
	default:
		for year := range MaxAge {
			step := c.Increment(start, 1)
			if start+step >= size {
				return float64(year) + (size-start)/step
			}
			start += step
		}
	}
	if age <= MaxAge {
		return age
	}
	return math.Inf(1)
}
