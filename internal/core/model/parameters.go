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
			if m.options.Uses(kind) {
				all = append(all, Parameter{Name: m.Stock.NameOf(kind), Kind: kind, Prior: m.prior(kind)})
			}
		}
	}
	addFor := func(which any, kinds ...stock.Parameter) {
		for _, kind := range kinds {
			all = append(all, Parameter{Name: fmt.Sprintf("%s[%v]", kind, which), Kind: kind, Prior: m.prior(kind)})
		}
	}
	addYearly := func(kind stock.Parameter) {
		for t := range m.Years() {
			addFor(m.Stock.FirstYear+t, kind)
		}
	}
	add(stock.LnR0, stock.M, stock.L50, stock.Slope, stock.Rho)
	addYearly(stock.Eps)
	for _, year := range m.options.SelectivityBlocks {
		addFor(year, stock.L50, stock.Slope)
	}
	add(stock.SurveyL50, stock.SurveySlope)
	if m.options.CPUEPower || slices.ContainsFunc(m.Stock.Indices, m.options.FollowsPower) {
		add(stock.Power)
	}
	add(stock.Theta, stock.U0)
	add(m.Stock.Catchabilities()...)
	if m.Stock.SurveyedAhead() || m.options.CarriesRecruitment() {
		add(stock.NextEps)
		all[len(all)-1].Name = fmt.Sprintf("%s[%d]", stock.Eps, m.Stock.LastYear()+1)
	}

	add(stock.SigmaR, stock.Steepness, stock.SigmaM)
	if m.options.Uses(stock.SigmaM) {
		addYearly(stock.MDrift)
	}
	if len(m.Stock.Indices) > 0 {
		add(stock.SigmaQ)
	}
	for _, index := range m.Stock.Indices {
		if m.options.Uses(stock.ExtraSD) {
			addFor(index.Label(), stock.ExtraSD)
		}
	}
	return all
}

// Standard reports whether a kind of parameter is a run of innovations in units of their own SD.
func (m *Model) Standard(kind stock.Parameter) bool {
	return kind == stock.MDrift || m.options.CarriesRecruitment() && (kind == stock.Eps || kind == stock.NextEps)
}

// prior returns that of a kind of parameter.
func (m *Model) prior(kind stock.Parameter) stock.Prior {
	if m.Standard(kind) {
		kind = stock.MDrift
	}
	prior, _ := m.Stock.Prior(kind)
	return prior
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
// value: all but those on lnR0, rho and eps, and those that the adaptive model brings.
func (m *Model) Assumed() []stock.Parameter {
	usual := []stock.Parameter{stock.LnR0, stock.Rho, stock.Eps, stock.NextEps, stock.MDrift}
	return slices.DeleteFunc(m.Kinds(), func(kind stock.Parameter) bool {
		_, given := m.Stock.Prior(kind)
		return given || slices.Contains(usual, kind) || m.Stock.OfAPart(kind)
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
