package fit

import (
	"strings"

	"echino/internal/core/infer"
	"echino/internal/core/model"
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
	// Yearly says that it is one of a long run of deviations, which a summary leaves out.
	Yearly bool

	// Draws holds the chains end to end.
	Draws []float64
	stats.Interval
	// Diagnostics is nil for a quantity that does not vary.
	Diagnostics *infer.Diagnostics
}

var parameterLabels = map[stock.Parameter]string{
	stock.LnR0:        "Log of mean recruitment",
	stock.M:           "Natural mortality",
	stock.L50:         "Size at half selection",
	stock.Slope:       "Slope of selectivity",
	stock.Rho:         "Persistence of recruitment",
	stock.Eps:         "Recruitment innovation",
	stock.SurveyL50:   "Survey size at half selection",
	stock.SurveySlope: "Slope of survey selectivity",
	stock.Power:       "Power of biomass in CPUE",
	stock.Theta:       "Precision of size samples",
	stock.U0:          "Exploitation rate before the first year",
	stock.NextEps:     "Recruitment innovation",
	stock.SigmaR:      "Spread of log recruitment",
	stock.Steepness:   "Steepness of recruitment",
	stock.SigmaM:      "Spread of the drift in log M",
	stock.MDrift:      "Innovation in natural mortality",
	stock.SigmaQ:      "Spread of the drift in log catchability",
	stock.ExtraSD:     "Estimated error of the index",
}

// quantities lists the model's parameters, and then what follows from them.
func quantities(m *model.Model) (all []Quantity) {
	size := m.Stock.SizeUnit
	units := map[stock.Parameter]string{
		stock.M:           "a year",
		stock.L50:         size,
		stock.SurveyL50:   size,
		stock.Slope:       "per " + size,
		stock.SurveySlope: "per " + size,
	}
	for _, p := range m.Parameters {
		q := Quantity{Name: p.Name, Label: parameterLabels[p.Kind], Unit: units[p.Kind], Prior: &p.Prior}
		q.Scaled = p.Kind == stock.LnR0
		q.Yearly = strings.HasPrefix(p.Name, string(stock.Eps)+"[") || p.Kind == stock.MDrift
		if p.Kind == stock.M && m.Stock.Options.Uses(stock.SigmaM) {
			q.Label += ", long-run"
		}
		_, ofIndex := p.Kind.Index()
		if ofIndex {
			q.Label = "Catchability"
		}
		_, year, yearly := strings.Cut(p.Name, "[")
		if yearly {
			q.Label += ", " + strings.TrimSuffix(year, "]")
		}
		all = append(all, q)
	}
	return appendDerived(all, derivedOf(m.Stock))
}

// byName pairs some values with the first of the quantities.
func byName(all []Quantity, values []float64) map[string]float64 {
	named := map[string]float64{}
	for i, value := range values {
		named[all[i].Name] = value
	}
	return named
}

func appendDerived[T any](all []Quantity, list []derived[T]) []Quantity {
	for _, d := range list {
		all = append(all, Quantity{Name: d.name, Label: d.label, Unit: d.unit, Scaled: !d.scaleFree})
	}
	return all
}
