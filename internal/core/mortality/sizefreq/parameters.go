// Package sizefreq estimates growth and mortality from one size distribution
// and from growth increments, after Smith, Botsford and Wing (1998).
// docs/mortality.md gives the model.
package sizefreq

import (
	"math"
	"slices"
	"strings"

	"echino/internal/fault"
)

// Name names a parameter, or a quantity derived from the parameters.
type Name string

// The parameters.
const (
	MuL              Name = "muL"
	SigmaL           Name = "sigmaL"
	MuK              Name = "muK"
	SigmaK           Name = "sigmaK"
	Z                Name = "Z"
	B                Name = "b"
	F                Name = "F"
	MuPsi            Name = "muPsi"
	SigmaPsi         Name = "sigmaPsi"
	MeasurementError Name = "measurementError"
)

// The derived quantities. Sizes alone give rates only relative to Z.
const (
	MuKOverZ    Name = "muKOverZ"
	SigmaKOverZ Name = "sigmaKOverZ"
	FOverZ      Name = "FOverZ"
	M           Name = "M" // Z·e^(−bl) at Result.ReferenceSize, when b is not 0
)

// Names lists the parameters.
var Names = []Name{MuL, SigmaL, MuK, SigmaK, Z, B, F, MuPsi, SigmaPsi, MeasurementError}

// InOrder lists the quantities in a map in the order of a table of results.
func InOrder[T any](quantities map[Name]T) []Name {
	all := []Name{MuL, SigmaL, MuK, MuKOverZ, SigmaK, SigmaKOverZ, Z, B, M, F, FOverZ, MuPsi, SigmaPsi, MeasurementError}
	return slices.DeleteFunc(all, func(n Name) bool { _, has := quantities[n]; return !has })
}

var labels = map[Name]struct{ symbol, meaning string }{
	MuL:              {"μL", "Mean final size"},
	SigmaL:           {"σL", "SD of final size"},
	MuK:              {"μK", "Mean growth rate, a year"},
	SigmaK:           {"σK", "SD of growth rate"},
	Z:                {"Z", "Natural mortality, a year"},
	B:                {"b", "Fall in mortality with size"},
	F:                {"F", "Fishing mortality, a year"},
	MuPsi:            {"μψ", "Size at which half are found"},
	SigmaPsi:         {"σψ", "Spread of selectivity"},
	MeasurementError: {"ME", "Measurement error, % of size"},
	MuKOverZ:         {"μK/Z", "Growth rate over mortality"},
	SigmaKOverZ:      {"σK/Z", "SD of growth rate over mortality"},
	FOverZ:           {"F/Z", "Fishing over natural mortality"},
	M:                {"M", "Natural mortality at the reference size"},
}

// Symbol is how the paper writes the quantity.
func (n Name) Symbol() string { return labels[n].symbol }

// Meaning says in a few words what the quantity is.
func (n Name) Meaning() string { return labels[n].meaning }

// ParseName finds a parameter by its name, in any case.
func ParseName(text string) (Name, error) {
	var known []string
	for _, n := range Names {
		if strings.EqualFold(string(n), strings.TrimSpace(text)) {
			return n, nil
		}
		known = append(known, string(n))
	}
	return "", fault.New("parameters", "Use one of "+strings.Join(known, ", "), "there is no parameter %q", text)
}

// positive reports whether zero is outside the parameter's range.
func (n Name) positive() bool { return n == MuL || n == MuK || n == Z }

// IsSize reports whether the parameter is in the unit of the sizes.
func (n Name) IsSize() bool { return n == MuL || n == SigmaL || n == MuPsi || n == SigmaPsi }

// ShapesIncrements reports whether the increments' likelihood depends on the parameter.
func (n Name) ShapesIncrements() bool {
	return slices.Contains([]Name{MuL, SigmaL, MuK, SigmaK, MeasurementError}, n)
}

// Values holds a value of every parameter. An animal grows at K·(L − l), with
// its own Gaussian L and gamma K, and dies at Z·e^(−bl), plus F from the legal
// size up. It is sampled with chance Φ((l − μψ)/σψ).
type Values struct {
	MuL              float64 `json:"muL"`
	SigmaL           float64 `json:"sigmaL"`
	MuK              float64 `json:"muK"`
	SigmaK           float64 `json:"sigmaK"`
	Z                float64 `json:"Z"`
	B                float64 `json:"b"`
	F                float64 `json:"F"`
	MuPsi            float64 `json:"muPsi"`
	SigmaPsi         float64 `json:"sigmaPsi"`
	MeasurementError float64 `json:"measurementError"` // SD of one measurement, in per cent of the size
}

// At points to the value of one of Names.
func (v *Values) At(n Name) *float64 {
	return [...]*float64{&v.MuL, &v.SigmaL, &v.MuK, &v.SigmaK, &v.Z, &v.B, &v.F, &v.MuPsi, &v.SigmaPsi, &v.MeasurementError}[slices.Index(Names, n)]
}

// Check returns an error if x cannot be a value of the parameter.
func (n Name) Check(x float64) error {
	switch {
	case math.IsNaN(x) || math.Abs(x) > 1e6:
		return fault.New(string(n), "Give an ordinary number", "%g is not a usable value", x)
	case n.positive() && x < 1e-4:
		return fault.New(string(n), "Give a value of at least 0.0001", "%g is too small", x)
	case x < 0:
		return fault.New(string(n), "Give 0 or more", "%g is negative", x)
	case n == MeasurementError && x > mostError:
		return fault.New(string(n), "Give the SD of one measurement in per cent of the size, 25 at most", "%g is too large", x)
	}
	return nil
}

// mostError is the largest measurement error, in per cent.
const mostError = 25
