package lefkovitch

import (
	"echino/internal/tabular"
	"echino/internal/words"
)

// ResolutionTable shows how the analysis depends on the number of classes. The unit of size may be "".
func (p Population) ResolutionTable(unit string) tabular.Table {
	t := tabular.Table{
		Title:   "The analysis on each number of classes",
		Caption: "The projection starts from 1,000 animals spread evenly over the sizes.",
		Header: []string{
			"Classes", "λ", "Elasticity to staying", "Elasticity to growing", "Elasticity to fecundity",
			words.WithUnit("Stable mean size", unit), "Mean reproductive value", "Projected numbers",
		},
	}
	hasLimits := p.Slow != nil
	if hasLimits {
		t.Header = append(t.Header, "Least λ", "Greatest λ")
	}
	for _, r := range p.ByClasses {
		row := []tabular.Cell{
			tabular.Int(r.Classes), tabular.Fixed(r.Lambda, 4),
			tabular.Fixed(r.Stasis, 3), tabular.Fixed(r.Growth, 3), tabular.Fixed(r.Fecundity, 3),
			tabular.Num(r.MeanSize), tabular.Num(r.MeanValue), tabular.Num(r.FinalTotal),
		}
		if hasLimits {
			row = append(row, tabular.Fixed(r.Lower, 4), tabular.Fixed(r.Upper, 4))
		}
		t.Add(row...)
	}
	return t
}
