package posterior

import (
	"slices"

	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// starts returns the user's starting values, and two more from the priors' centres:
// one with early selection and heavy fishing, and one with late selection and light.
func starts(m *model.Model) [][]float64 {
	var own, central []float64
	for _, p := range m.Parameters {
		own = append(own, startOf(p))
		if !p.Fixed() {
			p.Prior.Start = nil
		}
		central = append(central, startOf(p))
	}
	for _, i := range Spreads(m) { // a start near zero would hold the search there
		own[i] = central[i]
	}
	return [][]float64{
		Rescale(m, own, 0.5),
		Rescale(m, selectingAt(m, central, 0.1), 0.5),
		Rescale(m, selectingAt(m, central, 0.4), 0.25),
	}
}

// startOf returns a prior's value, kept off its bounds.
func startOf(p model.Parameter) float64 {
	switch p.Prior.Distribution {
	case stock.Fixed:
		return p.Prior.Value()
	case stock.Uniform:
		return boundsOf(p.Prior).inside(p.Prior.Value(), 0.05)
	}
	return boundsOf(p.Prior).inside(p.Prior.Value(), 1e-3)
}

// selectingAt returns p with each L50 that has a uniform prior moved to the size
// below which a share of the measured animals lie.
func selectingAt(m *model.Model, p []float64, share float64) []float64 {
	p = slices.Clone(p)
	measured := map[stock.Parameter]stock.Sizes{stock.L50: m.Stock.CatchSizes, stock.SurveyL50: m.Stock.SurveySizes}
	for i, q := range m.Parameters {
		sizes, selects := measured[q.Kind]
		if selects && q.Prior.Distribution == stock.Uniform {
			p[i] = boundsOf(q.Prior).inside(sizeQuantile(m.Stock.Classes, sizes, share), 0)
		}
	}
	return p
}

// sizeQuantile returns the size below which a share of the measured animals lie
// or, with none, that share of the way up the classes.
func sizeQuantile(classes stock.Classes, sizes stock.Sizes, share float64) float64 {
	below := 0.0
	for i, class := range sizes.Bins {
		for _, s := range sizes.Samples {
			below += s.Counts[i] / stats.Sum(s.Counts) / float64(len(sizes.Samples))
		}
		if below >= share {
			return classes.Mid(class)
		}
	}
	return classes.Mid(int(share * float64(classes.Count)))
}

// Rescale returns p with the ln R0, within its bounds, at which the highest
// exploitation rate is a share of its limit. That is a safe place to start a
// search: off the plateau, and clear of the penalty.
func Rescale(m *model.Model, p []float64, share float64) []float64 {
	p = slices.Clone(p)
	lnR0 := m.Parameters[model.LnR0]
	if lnR0.Fixed() {
		return p
	}
	most := share * m.Stock.Options.WithDefaults().MaxExploitation
	low, high := lnR0.Prior.Lower, lnR0.Prior.Upper
	for high-low > 0.01 {
		p[model.LnR0] = (low + high) / 2
		if slices.Max(m.Run(p).Exploitation) > most {
			low = p[model.LnR0]
		} else {
			high = p[model.LnR0]
		}
	}
	p[model.LnR0] = high
	return p
}
