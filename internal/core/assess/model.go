// Package assess is the length-structured model: its dynamics, its objective
// with a hand-derived gradient, its mode, and the coordinates in which it is
// sampled. docs/model.md gives the equations and the symbols.
package assess

import (
	"fmt"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stock"
)

// The places in a parameter vector. The innovations ε, one a year, start at
// Eps. After them come the parameters that options add; see Model.Parameters.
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

// Model evaluates one stock. It holds working memory, so each goroutine needs its own.
type Model struct {
	// Stock is the stock that the model was made from. Neither may change.
	Stock      *stock.Stock
	Parameters []Parameter
	*Biology

	options stock.Options
	years   int
	// kept and selected hold retention and fishery selectivity for each year to
	// T+1. Years with the same limits, or in the same block, share one vector.
	kept, selected          [][]float64
	blocks                  []curve
	blockOf                 []int
	survey                  curve
	power, theta            int // places in the parameter vector, or 0
	indices                 []series
	catchSizes, surveySizes compositions

	state   State
	scratch scratch
}

// curve is a logistic selectivity.
type curve struct {
	at     int // the place of its midpoint, followed by its slope; 0 selects everything
	values []float64
	d      []float64 // the objective's derivative by values
}

// New validates a stock and prepares its model.
func New(s *stock.Stock) (*Model, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	m := &Model{Stock: s, Biology: newBiology(s), options: s.Options.WithDefaults(), years: len(s.Seasons)}
	m.listParameters()
	for t := range m.years + 1 {
		limits := s.Seasons[min(t, m.years-1)].Limits
		if t > 0 && limits == s.Seasons[t-1].Limits {
			m.kept = append(m.kept, m.kept[t-1])
		} else {
			m.kept = append(m.kept, kernel.Copy(s.Retention(limits)))
		}
		block, _ := slices.BinarySearch(m.options.SelectivityBlocks, s.FirstYear+t+1)
		m.blockOf = append(m.blockOf, block)
		m.selected = append(m.selected, m.blocks[block].values)
	}
	m.allocate()
	m.prepareIndices()
	m.catchSizes = m.prepareSizes(s.CatchSizes, false)
	m.surveySizes = m.prepareSizes(s.SurveySizes, true)
	return m, nil
}

func (m *Model) listParameters() {
	s := m.Stock
	add := func(kind stock.Parameter, year ...int) int {
		p := Parameter{Name: string(kind), Kind: kind}
		p.Prior, _ = s.Prior(kind)
		for _, y := range year {
			p.Name = fmt.Sprintf("%s[%d]", kind, y)
		}
		m.Parameters = append(m.Parameters, p)
		return len(m.Parameters) - 1
	}
	newCurve := func(at int) curve { return curve{at, slices.Clone(m.ones), m.Vector()} }
	for _, kind := range []stock.Parameter{stock.LnR0, stock.M, stock.L50, stock.Slope, stock.Rho} {
		add(kind)
	}
	for t := range m.years {
		add(stock.Eps, s.FirstYear+t)
	}
	m.blocks, m.survey = []curve{newCurve(L50)}, newCurve(0)
	for _, year := range m.options.SelectivityBlocks {
		m.blocks = append(m.blocks, newCurve(add(stock.L50, year)))
		add(stock.Slope, year)
	}
	if m.options.SurveySelectivity {
		m.survey.at = add(stock.SurveyL50)
		add(stock.SurveySlope)
	}
	if m.options.CPUEPower {
		m.power = add(stock.Power)
	}
	if m.options.SizeLikelihood == stock.DirichletMultinomial {
		m.theta = add(stock.Theta)
	}
}

// Names returns the parameters' names, in order.
func (m *Model) Names() []string {
	names := make([]string, len(m.Parameters))
	for i, p := range m.Parameters {
		names[i] = p.Name
	}
	return names
}

// Assumed lists the priors that the user did not give and that have no usual
// value: all but those on lnR0, rho and eps.
func (m *Model) Assumed() (kinds []stock.Parameter) {
	for _, p := range m.Parameters {
		_, given := m.Stock.Prior(p.Kind)
		usual := p.Kind == stock.LnR0 || p.Kind == stock.Rho || p.Kind == stock.Eps
		if !given && !usual && !slices.Contains(kinds, p.Kind) {
			kinds = append(kinds, p.Kind)
		}
	}
	return kinds
}
