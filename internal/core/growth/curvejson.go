package growth

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"echino/internal/fault"
)

// NewCurve builds a valid curve from its parameters by name.
func NewCurve(kind Kind, parameters map[string]float64) (Curve, error) {
	c, names := Curve{Kind: kind}, kind.Names()
	if len(names) == 0 {
		return c, c.Validate()
	}
	place, fix := "the "+kind.Title()+" curve", "Give "+strings.Join(names, ", ")
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		if !slices.Contains(names, name) {
			return c, fault.New(place, fix, "it has no parameter %q", name)
		}
	}
	for i, name := range names {
		v, given := parameters[name]
		if !given {
			return c, fault.New(place, fix, "parameter %s is missing", name)
		}
		c.P[i] = v
	}
	return c, c.Validate()
}

// Parameters returns the parameters by name.
func (c Curve) Parameters() map[string]float64 {
	named := map[string]float64{}
	for i, name := range c.Kind.Names() {
		named[name] = c.P[i]
	}
	return named
}

type curveJSON struct {
	Curve      Kind               `json:"curve"`
	Parameters map[string]float64 `json:"parameters"`
}

// MarshalJSON names the parameters.
func (c Curve) MarshalJSON() ([]byte, error) {
	return json.Marshal(curveJSON{c.Kind, c.Parameters()})
}

// UnmarshalJSON keeps whatever values it finds, so that a half-entered curve
// survives saving. Call Validate before using the result.
func (c *Curve) UnmarshalJSON(data []byte) error {
	var stored curveJSON
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	*c = Curve{Kind: stored.Curve}
	for i, name := range c.Kind.Names() {
		c.P[i] = stored.Parameters[name]
	}
	return nil
}
