package fit

import (
	"fmt"

	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// outcome is what one parameter vector leads to.
type outcome struct {
	*model.State
	asFished, allSizes advice.Point
}

// derived is a Quantity that follows from the parameters, with its formula.
type derived[T any] struct {
	name, unit, label string
	value             func(o *T) float64
	// scaleFree says that it does not depend on how large the stock is.
	scaleFree bool
}

func derivedOf(s *stock.Stock) []derived[outcome] {
	first, last, now := s.FirstYear, s.LastYear(), len(s.Seasons)
	weight := s.WeightUnit
	return append([]derived[outcome]{
		{
			name: "firstBiomass", unit: weight, label: fmt.Sprintf("Total biomass, %d", first),
			value: func(o *outcome) float64 { return o.TotalBiomass[0] },
		}, {
			name: "totalBiomass", unit: weight, label: fmt.Sprintf("Total biomass, %d", last+1),
			value: func(o *outcome) float64 { return o.TotalBiomass[now] },
		}, {
			name: "exploitableBiomass", unit: weight, label: fmt.Sprintf("Exploitable biomass, %d", last+1),
			value: func(o *outcome) float64 { return o.ExploitableBiomass[now] },
		}, {
			name: "depletion", label: fmt.Sprintf("Total biomass, %d over %d", last+1, first),
			value: func(o *outcome) float64 { return o.TotalBiomass[now] / o.TotalBiomass[0] },
		}, {
			name: "exploitableDepletion", label: fmt.Sprintf("Exploitable biomass in %d over total in %d", last+1, first),
			value: func(o *outcome) float64 { return o.ExploitableBiomass[now] / o.TotalBiomass[0] },
		}, {
			name: "lastExploitation", label: fmt.Sprintf("Exploitation rate, %d", last),
			value: func(o *outcome) float64 { return o.Exploitation[now-1] },
		}, {
			name: "lastRecruitBiomass", unit: weight, label: fmt.Sprintf("Biomass of recruits, %d", last),
			value: func(o *outcome) float64 { return o.Recruits[now-1] * o.RecruitWeight },
		}, {
			name: "f01", unit: "a year", label: "F0.1, as fished", scaleFree: true,
			value: func(o *outcome) float64 { return o.asFished.F },
		}, {
			name: "yieldF01", unit: weight, label: "Yield at F0.1, as fished",
			value: func(o *outcome) float64 { return o.asFished.Yield },
		}, {
			name: "biomassF01", unit: weight, label: "Biomass at F0.1, as fished",
			value: func(o *outcome) float64 { return o.asFished.Biomass },
		}, {
			name: "f01AllSizes", unit: "a year", label: "F0.1, all sizes", scaleFree: true,
			value: func(o *outcome) float64 { return o.allSizes.F },
		}, {
			name: "yieldF01AllSizes", unit: weight, label: "Yield at F0.1, all sizes (MSY proxy)",
			value: func(o *outcome) float64 { return o.allSizes.Yield },
		}, {
			name: "biomassF01AllSizes", unit: weight, label: "Biomass at F0.1, all sizes (Bmsy proxy)",
			value: func(o *outcome) float64 { return o.allSizes.Biomass },
		},
	}, againstUnfished(s)...)
}

// againstUnfished lists what a fished start adds, since its first year is not the unfished stock.
func againstUnfished(s *stock.Stock) []derived[outcome] {
	if !s.Options.FishedStart {
		return nil
	}
	return []derived[outcome]{
		{
			name: "unfishedBiomass", unit: s.WeightUnit, label: "Unfished biomass",
			value: func(o *outcome) float64 { return o.UnfishedBiomass },
		}, {
			name: "firstOfUnfished", label: fmt.Sprintf("Total biomass, %d over unfished", s.FirstYear),
			value: func(o *outcome) float64 { return o.TotalBiomass[0] / o.UnfishedBiomass },
		}, {
			name: "lastOfUnfished", label: fmt.Sprintf("Total biomass, %d over unfished", s.LastYear()+1),
			value: func(o *outcome) float64 { return o.TotalBiomass[len(s.Seasons)] / o.UnfishedBiomass },
		},
	}
}

// deriver works out every Quantity from a parameter vector.
type deriver struct {
	m                  *model.Model
	derived            []derived[outcome]
	asFished, allSizes *advice.YieldCurve
	// The search for F0.1 starts from the outcome near, whose M is nearM.
	near  outcome
	nearM float64
	last  outcome
	row   []float64
}

func newDeriver(m *model.Model) *deriver {
	return &deriver{
		m:        m,
		derived:  derivedOf(m.Stock),
		asFished: advice.NewYieldCurve(m, advice.AsFished),
		allSizes: advice.NewYieldCurve(m, advice.AllSizes),
	}
}

// around speeds the work for parameters near p.
func (d *deriver) around(p []float64) *deriver {
	d.values(p)
	d.near = d.last
	d.nearM = p[model.M]
	return d
}

// values returns the parameters and then the derived quantities, in a slice that
// the next call overwrites.
func (d *deriver) values(p []float64) []float64 {
	faster := 0.0 // F0.1 rises with M
	if d.nearM > 0 {
		faster = p[model.M] / d.nearM
	}
	state := d.m.Run(p)
	d.last = outcome{
		State:    state,
		asFished: d.asFished.F01(state, d.near.asFished.F*(1+faster)/2),
		allSizes: d.allSizes.F01(state, d.near.allSizes.F*faster),
	}
	d.row = append(d.row[:0], p...)
	for _, q := range d.derived {
		d.row = append(d.row, q.value(&d.last))
	}
	return d.row
}
