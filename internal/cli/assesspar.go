package cli

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/load"
	"echino/internal/textfile"
)

// evaluateGeneral returns what the model of the general stock that arg names says under the
// parameters in a file: a JSON object of them by name, or else a .par file of GMACS's.
func evaluateGeneral(arg string, s *stock.Stock, path string) (*fit.Result, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	switch {
	case bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		s, err = withValues(s, data)
		err = fault.In(path, err)
	case s.Model().Any():
		err = &fault.Error{File: path, Cause: "a .par file has no values for the parts of the adaptive model",
			Fix: "Use the classic model, or give the parameters by name in a JSON object"}
	default:
		s, err = load.GMACSAt(arg, textfile.File{Name: path, Data: data})
	}
	if err != nil {
		return nil, err
	}
	r := fit.AtValues(s)
	if !stats.Finite(append(slices.Collect(maps.Values(r.Mode.Values)), r.Mode.Objective())...) {
		const cause = "the model gives no finite numbers at these parameters"
		return nil, &fault.Error{File: path, Cause: cause, Fix: "Use values within their bounds"}
	}
	return r, nil
}

// withValues sets every estimated parameter from an object, or from its "mode".
func withValues(s *stock.Stock, data []byte) (*stock.Stock, error) {
	const fix = `Give an object with a number for each estimated parameter, such as the output of "assess --json"`
	var values map[string]any
	if err := json.Unmarshal(data, &values); err != nil {
		return nil, fault.New("", fix, "this is not a JSON object (%v)", err)
	}
	mode, nested := values["mode"].(map[string]any)
	if nested {
		values = mode
	}
	s = s.Clone()
	for _, p := range s.General.AllParameters() {
		if !p.Estimated() {
			continue
		}
		value, given := values[p.Name()].(float64)
		if !given {
			return nil, fault.New("", fix, "there is no number for %s", p.Name())
		}
		p.Value = value
		s.General.SetParameter(p)
	}
	return s, nil
}
