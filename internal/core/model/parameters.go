package model

import (
	"fmt"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// The places in a parameter vector, as saved draws hold it. The innovations ε, one
// a year, start at Eps. After them come the parameters that options add.
const (
	LnR0 = iota
	M
	L50
	Slope
	Rho
	Eps
)

// Parameter describes one place in a parameter vector.
type Parameter struct {
	Name  string // such as "M" or "eps[1995]"
	Kind  stock.Parameter
	Prior stock.Prior
}

// Fixed reports whether the parameter is held at a value, and not estimated.
func (p Parameter) Fixed() bool { return p.Prior.Distribution == stock.Fixed }

func (m *Model) listParameters() (all []Parameter) {
	add := func(kinds ...stock.Parameter) {
		for _, kind := range kinds {
			prior, _ := m.Stock.Prior(kind)
			all = append(all, Parameter{Name: m.Stock.NameOf(kind), Kind: kind, Prior: prior})
		}
	}
	addFor := func(year int, kinds ...stock.Parameter) {
		for _, kind := range kinds {
			add(kind)
			all[len(all)-1].Name = fmt.Sprintf("%s[%d]", kind, year)
		}
	}
	add(stock.LnR0, stock.M, stock.L50, stock.Slope, stock.Rho)
	for t := range m.Years() {
		addFor(m.Stock.FirstYear+t, stock.Eps)
	}
	for _, year := range m.options.SelectivityBlocks {
		addFor(year, stock.L50, stock.Slope)
	}
	if m.options.SurveySelectivity {
		add(stock.SurveyL50, stock.SurveySlope)
	}
	if m.options.CPUEPower {
		add(stock.Power)
	}
	if m.options.SizeLikelihood == stock.DirichletMultinomial {
		add(stock.Theta)
	}
	if m.options.FishedStart {
		add(stock.U0)
	}
	add(m.Stock.Catchabilities()...)
	if m.Stock.SurveyedAhead() {
		add(stock.NextEps)
		all[len(all)-1].Name = fmt.Sprintf("%s[%d]", stock.Eps, m.Stock.LastYear()+1)
	}
	return all
}

// Names returns the parameters' names, in order.
func (m *Model) Names() []string {
	names := make([]string, len(m.Parameters))
	for i, p := range m.Parameters {
		names[i] = p.Name
	}
	return names
}

// Kinds lists each kind of parameter that the model has, once.
func (m *Model) Kinds() (kinds []stock.Parameter) {
	for _, p := range m.Parameters {
		if !slices.Contains(kinds, p.Kind) {
			kinds = append(kinds, p.Kind)
		}
	}
	return kinds
}

// Places returns those of one kind's parameters.
func (m *Model) Places(kind stock.Parameter) (places []int) {
	for i, p := range m.Parameters {
		if p.Kind == kind {
			places = append(places, i)
		}
	}
	return places
}

// Assumed lists the priors that the user did not give and that have no usual
// value: all but those on lnR0, rho and eps.
func (m *Model) Assumed() []stock.Parameter {
	return slices.DeleteFunc(m.Kinds(), func(kind stock.Parameter) bool {
		_, given := m.Stock.Prior(kind)
		return given || kind == stock.LnR0 || kind == stock.Rho || kind == stock.Eps || kind == stock.NextEps
	})
}

// Values holds the parameters by kind: one number, or one for each year or block.
type Values map[stock.Parameter]Vector

// Split sorts a parameter vector by kind.
func (m *Model) Split(all Vector) Values {
	v := Values{}
	for _, kind := range m.Kinds() {
		v[kind] = all.Pick(m.Places(kind))
	}
	return v
}

// Join inverts Split.
func (m *Model) Join(v Values) Vector {
	var parts []Vector
	var places []int
	for _, kind := range m.Kinds() {
		parts = append(parts, v[kind])
		places = append(places, m.Places(kind)...)
	}
	return engine.Join(parts...).Pool(places, len(places))
}
