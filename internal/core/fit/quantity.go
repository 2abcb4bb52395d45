package fit

import (
	"fmt"
	"strings"

	"echino/internal/core/advice"
	"echino/internal/core/assess"
	"echino/internal/core/infer"
	"echino/internal/core/kernel"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Quantity is a parameter, or a number that follows from the parameters.
type Quantity struct {
	// Name is its key in JSON, Label says it in words, and Unit may be empty.
	Name, Label, Unit string
	// Prior is nil unless it is a parameter.
	Prior *stock.Prior
	// Scaled says that it depends on how large the stock is, and so must not be
	// shown for a Result that is Unbounded.
	Scaled bool

	// Draws holds the chains end to end.
	Draws []float64
	stats.Interval
	// Diagnostics is nil for a quantity that does not vary.
	Diagnostics *infer.Diagnostics
}

// Innovation reports whether q is one year's ε.
func (q Quantity) Innovation() bool { return strings.HasPrefix(q.Name, string(stock.Eps)+"[") }

var parameterLabels = map[stock.Parameter]string{
	stock.LnR0: "Log of mean recruitment", stock.M: "Natural mortality", stock.L50: "Size at half selection",
	stock.Slope: "Slope of selectivity", stock.Rho: "Persistence of recruitment", stock.Eps: "Recruitment innovation",
	stock.SurveyL50: "Survey size at half selection", stock.SurveySlope: "Slope of survey selectivity",
	stock.Power: "Power of biomass in CPUE", stock.Theta: "Precision of size samples",
}

// quantities lists the model's parameters, and then what deriver.values adds.
func quantities(m *assess.Model) (all []Quantity) {
	s := m.Stock
	units := map[stock.Parameter]string{
		stock.M: "a year", stock.L50: s.SizeUnit, stock.SurveyL50: s.SizeUnit, stock.Slope: "per " + s.SizeUnit, stock.SurveySlope: "per " + s.SizeUnit,
	}
	for _, p := range m.Parameters {
		label := parameterLabels[p.Kind]
		if _, year, ok := strings.Cut(p.Name, "["); ok {
			label += ", " + strings.TrimSuffix(year, "]")
		}
		all = append(all, Quantity{Name: p.Name, Label: label, Unit: units[p.Kind], Prior: &p.Prior, Scaled: p.Kind == stock.LnR0})
	}
	add := func(name, unit, label string, years ...any) {
		all = append(all, Quantity{Name: name, Label: fmt.Sprintf(label, years...), Unit: unit, Scaled: !strings.HasPrefix(name, "f01")})
	}
	first, last, weight := s.FirstYear, s.LastYear(), s.WeightUnit
	add("firstBiomass", weight, "Total biomass, %d", first)
	add("totalBiomass", weight, "Total biomass, %d", last+1)
	add("exploitableBiomass", weight, "Exploitable biomass, %d", last+1)
	add("depletion", "", "Total biomass, %d over %d", last+1, first)
	add("exploitableDepletion", "", "Exploitable biomass in %d over total in %d", last+1, first)
	add("lastExploitation", "", "Exploitation rate, %d", last)
	add("lastRecruitBiomass", weight, "Biomass of recruits, %d", last)
	add("f01", "a year", "F0.1, as fished")
	add("yieldF01", weight, "Yield at F0.1, as fished")
	add("biomassF01", weight, "Biomass at F0.1, as fished")
	add("f01AllSizes", "a year", "F0.1, all sizes")
	add("yieldF01AllSizes", weight, "Yield at F0.1, all sizes (MSY proxy)")
	add("biomassF01AllSizes", weight, "Biomass at F0.1, all sizes (Bmsy proxy)")
	return all
}

// deriver works out every Quantity from a parameter vector.
type deriver struct {
	m                  *assess.Model
	quantities         []Quantity
	equilibrium        *advice.Equilibrium
	near               Estimate // where the search for F0.1 starts
	asFished, allSizes advice.Point
	row                []float64
}

func newDeriver(m *assess.Model, near Estimate) *deriver {
	return &deriver{m: m, quantities: quantities(m), equilibrium: advice.NewEquilibrium(m.Biology), near: near}
}

// values returns a slice that the next call overwrites.
func (d *deriver) values(p []float64) []float64 {
	s, years, faster := d.m.Run(p), len(d.m.Stock.Seasons), 0.0
	if d.near.Report != nil && d.near.Parameters[assess.M] > 0 {
		faster = p[assess.M] / d.near.Parameters[assess.M]
	}
	d.asFished = d.equilibrium.AsFished(s, d.near.AsFished.F*(1+faster)/2)
	d.allSizes = d.equilibrium.AllSizes(s, d.near.AllSizes.F*faster)
	first, total, exploitable := s.TotalBiomass[0], s.TotalBiomass[years], s.ExploitableBiomass[years]
	d.row = append(append(d.row[:0], p...),
		first, total, exploitable, total/first, exploitable/first, s.Exploitation[years-1], s.Recruits[years-1]*kernel.Dot(d.m.Entry, d.m.Weight),
		d.asFished.F, d.asFished.Yield, d.asFished.Biomass, d.allSizes.F, d.allSizes.Yield, d.allSizes.Biomass)
	return d.row
}

// derive returns a column for each Quantity, from a row for each draw.
func derive(m *assess.Model, mode []float64, rows [][]float64) [][]float64 {
	d := newDeriver(m, At(m, mode))
	columns := make([][]float64, len(d.quantities))
	for j := range columns {
		columns[j] = make([]float64, len(rows))
	}
	for i, p := range rows {
		for j, value := range d.values(p) {
			columns[j][i] = value
		}
	}
	return columns
}
