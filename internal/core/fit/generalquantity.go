package fit

import (
	"fmt"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/words"
)

// ruled is what one parameter vector of a general stock leads to.
type ruled struct {
	*dynamics.State
	rule dynamics.Reference
}

func ruleValues(row []float64, all []derived[ruled], state *dynamics.State, rule dynamics.Reference) []float64 {
	o := ruled{state, rule}
	for _, q := range all {
		row = append(row, q.value(&o))
	}
	return row
}

func generalDerivedOf(s *stock.Stock) []derived[ruled] {
	g, weight := s.General, s.WeightUnit
	last, now := g.LastYear, g.LastYear+1-g.FirstYear
	mature := words.Capital(g.Rule.Spawning())
	directed := func(byFleet []float64) float64 { return dynamics.Directed(g, byFleet) }
	all := []derived[ruled]{
		{
			name: "matureBiomass", unit: weight, label: fmt.Sprintf("%s, %d", mature, last),
			value: func(o *ruled) float64 { return o.Mature[now-1] },
		}, {
			name: "projectedMatureBiomass", unit: weight, label: fmt.Sprintf("%s, %d, at F_OFL", mature, last+1),
			value: func(o *ruled) float64 { return o.rule.Biomass },
		}, {
			name: "Bmsy", unit: weight, label: fmt.Sprintf("B_MSY, tier %d", g.Rule.Tier),
			value: func(o *ruled) float64 { return o.rule.Bmsy },
		}, {
			name: "status", label: fmt.Sprintf("%s in %d over B_MSY", mature, last+1),
			value: func(o *ruled) float64 { return o.rule.Status },
		}, {
			name: "Fmsy", label: "F_MSY, directed", scaleFree: true,
			value: func(o *ruled) float64 { return directed(o.rule.Fmsy) },
		}, {
			name: "Fofl", label: "F_OFL, directed",
			value: func(o *ruled) float64 { return directed(o.rule.Fofl) },
		}, {
			name: "OFL", unit: weight, label: fmt.Sprintf("OFL, %d", last+1),
			value: func(o *ruled) float64 { return o.rule.OFL.Total },
		}, {
			name: "consistentOFL", unit: weight, label: "Killed at F_OFL in the model (consistent OFL)",
			value: func(o *ruled) float64 { return o.rule.Consistent.Total },
		}, {
			name: "retainedOFL", unit: weight, label: "Retained part of the OFL",
			value: func(o *ruled) float64 { return o.rule.OFL.Retained },
		}, {
			name: "ABC", unit: weight, label: fmt.Sprintf("ABC, %d", last+1),
			value: func(o *ruled) float64 { return o.rule.ABC },
		}, {
			name: "B0", unit: weight, label: mature + ", unfished",
			value: func(o *ruled) float64 { return o.rule.B0 },
		}, {
			name: "matureDepletion", label: fmt.Sprintf("%s in %d over unfished", mature, last),
			value: func(o *ruled) float64 { return o.Mature[now-1] / o.rule.B0 },
		}, {
			name: "meanRecruits", label: "Mean recruits, in the rule's years",
			value: func(o *ruled) float64 { return stats.Sum(o.End.Recruits) },
		}, {
			name: "firstBiomass", unit: weight, label: fmt.Sprintf("Total biomass, %d", g.FirstYear),
			value: func(o *ruled) float64 { return o.Total[0] },
		}, {
			name: "totalBiomass", unit: weight, label: fmt.Sprintf("Total biomass, %d", last+1),
			value: func(o *ruled) float64 { return o.Total[now] },
		}, {
			name: "exploitableBiomass", unit: weight, label: fmt.Sprintf("Legal biomass, %d", last+1),
			value: func(o *ruled) float64 { return o.Legal[now] },
		}, {
			name: "lastExploitation", label: fmt.Sprintf("Share of legal biomass landed, %d", last),
			value: func(o *ruled) float64 { return o.Exploitation[now-1] },
		}, {
			name: "lastF", label: fmt.Sprintf("Directed F, %d", last),
			value: func(o *ruled) float64 { return o.LastF },
		},
	}
	return slices.DeleteFunc(all, func(d derived[ruled]) bool {
		return d.name == "consistentOFL" && !g.Follows(general.SwappedOFL)
	})
}

func (g generalSubject) quantities() (all []Quantity) {
	families := map[general.Prior]stock.Distribution{
		"":                stock.Uniform,
		general.Uniform:   stock.Uniform,
		general.Normal:    stock.Normal,
		general.Lognormal: stock.Lognormal,
	}
	for _, p := range g.m.Parameters {
		prior := &stock.Prior{Lower: p.Lower, Upper: p.Upper, Distribution: families[p.Prior], Centre: p.Centre, Spread: p.Spread}
		all = append(all, Quantity{
			Name:   p.Name(),
			Label:  p.Label(),
			Prior:  prior,
			Scaled: p.Kind == general.LnRecruits,
			Yearly: p.Kind.Deviation() || p.Kind == general.LnStart,
		})
	}
	return appendDerived(all, generalDerivedOf(g.s))
}
