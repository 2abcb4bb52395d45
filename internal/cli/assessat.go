package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/tabular"
)

// evaluate returns the parameters in a file, and what a stock's model says under them.
func evaluate(s *stock.Stock, path string) (at map[string]any, r fit.Estimate, err error) {
	m, err := model.New(s)
	if err != nil {
		return nil, r, err
	}
	data, err := readFile(path)
	if err != nil {
		return nil, r, err
	}
	at, p, err := readParameters(m, data)
	if err != nil {
		return nil, r, fault.In(path, err)
	}
	r = fit.At(m, p)
	if !stats.Finite(append(slices.Collect(maps.Values(r.Values)), r.Objective())...) {
		return nil, r, &fault.Error{File: path, Cause: "the model gives no finite numbers at these parameters", Fix: "Use values within the bounds of the priors"}
	}
	return at, r, nil
}

// assessAt writes what the model of the stock that arg names says under the parameters in a file.
func (e *env) assessAt(arg string, s *stock.Stock, path string, asJSON bool) error {
	at, r, err := evaluate(s, path)
	if err != nil {
		return err
	}
	name := s.Name
	if maine.Title(arg) != "" {
		name = arg
	}
	point := map[string]any{"objective": r.Objective(), "sizes": r.Sizes, "index": r.Index, "priors": r.Priors, "penalty": r.Penalty}
	references := []string{"f01", "yieldF01", "biomassF01", "f01AllSizes", "yieldF01AllSizes", "biomassF01AllSizes"}
	keys := append([]string{"objective", "sizes", "index", "priors", "penalty"}, references...)
	for _, key := range references {
		point[key] = r.Values[key]
	}
	e.warn(s.Notes)
	if asJSON {
		maps.Copy(point, map[string]any{
			"stock": name, "exploitationRule": s.Options.WithDefaults().Exploitation, "at": at,
			"totalBiomass": r.TotalBiomass, "exploitableBiomass": r.ExploitableBiomass, "exploitation": r.Exploitation,
		})
		return e.json(point)
	}
	var values tabular.Table
	for _, key := range keys {
		values.Add(tabular.Text(key), tabular.Text(fmt.Sprintf("%.8g", point[key])))
	}
	years := tabular.Table{Header: []string{"Year", "Total biomass", "Exploitable biomass", "Exploitation rate"}}
	for t, total := range r.TotalBiomass {
		var rate tabular.Cell
		if t < len(r.Exploitation) {
			rate = tabular.Sig(r.Exploitation[t], 4)
		}
		years.Add(tabular.Year(s.FirstYear+t), tabular.Sig(total, 5), tabular.Sig(r.ExploitableBiomass[t], 5), rate)
	}
	e.table(values, years)
	return nil
}

// readParameters reads an object with a number for each parameter, and a list
// for eps. A fixed parameter may be left out.
func readParameters(m *model.Model, data []byte) (at map[string]any, p []float64, err error) {
	const form = `Write an object such as {"lnR0": 18, "M": 0.13, "L50": 54, "slope": 0.14, "rho": 0.6, "eps": [0, 0.25, …]}`
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &at); err != nil {
		return nil, nil, fault.New("", form, "this is not a JSON object (%v)", err)
	}
	if inner, ok := at["at"].(map[string]any); ok { // the output of this command
		at = inner
	}
	// Without these, eps would be read in another unit, and the drift in M dropped.
	for _, kind := range []stock.Parameter{stock.SigmaR, stock.SigmaM} {
		if at[string(kind)] != nil && m.Places(kind) == nil {
			return nil, nil, fault.New(fmt.Sprintf("key %q", kind), "Choose the model that they are for, as with --model adaptive",
				"these are not parameters of %s", m.Stock.Model().Phrase())
		}
	}
	eps, _ := at["eps"].([]any)
	if years := len(m.Stock.Seasons); at["eps"] != nil && len(eps) != years {
		return nil, nil, fault.New(`key "eps"`, "Give a list with one for each year", "the stock has %d years, but there are %d values", years, len(eps))
	}
	for i, q := range m.Parameters {
		value := at[q.Name]
		if q.Kind == stock.Eps && eps != nil {
			value = eps[i-model.Eps]
		}
		if value == nil && q.Fixed() {
			value = q.Prior.Value()
		}
		x, ok := value.(float64)
		if !ok {
			return nil, nil, fault.New("", form, "there is no number for %s", q.Name)
		}
		p = append(p, x)
	}
	return at, p, nil
}
