package simulate

import (
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// cannot refuses something that is simulated only for a classic stock.
func cannot(what, fix string) error {
	return fault.New("", fix, "%s cannot be simulated for a stock with several fleets, sexes or seasons", what)
}

// validateGeneral refuses whatever a design asks of a general stock that cannot be done.
func (d Design) validateGeneral(s *stock.Stock) error {
	switch {
	case d.Trial != nil:
		return cannot("harvest rules", "To see what a catch would do, project the stock's own fit instead")
	case d.M != 0 || d.L50 != 0 || d.Slope != 0:
		return cannot("one true M, L50 or slope", "The truth is the stock's mode, so fix the parameter in the stock itself")
	case d.PeakRate != 0:
		return cannot("a peak exploitation rate", "Leave it out: each fleet fishes at the F of the stock's mode")
	case slices.Contains(s.General.Calendar.Seasons, general.Pulse):
		return cannot("a pulse season", "Make it instant or continuous")
	case d.Detail:
		return cannot("the detail of CPUE and sizes", "Write the data as a stock, and fit that")
	}
	for _, c := range d.Cases {
		if err := c.validateGeneral(s.General); err != nil {
			return err
		}
	}
	return nil
}

func (c Case) validateGeneral(g *general.Stock) error {
	const leave, another = "Leave it out", "Leave it out, or choose another study"
	switch {
	case c.OwnGrowth:
		return cannot("individual growth", "Leave it out: each moult is drawn from the stock's growth")
	case c.Tails != "":
		return cannot("another family of priors", "Change the priors in the stock itself")
	case c.IndexLikelihood != "":
		return cannot("another likelihood for the indices", leave)
	case c.CPUEPower:
		return cannot("an estimated power of biomass in CPUE", leave)
	case c.SizeLikelihood != "" && c.SizeLikelihood != stock.Robust && c.SizeLikelihood != stock.Multinomial:
		return cannot("the "+string(c.SizeLikelihood)+" likelihood", "Use robust or multinomial")
	case c.Power != 0 && !HasCPUE(g):
		return fault.New("power of biomass in CPUE", another,
			"the stock has no CPUE: no index is made by a fleet that has catches")
	case c.PriorFactor != 0 && !HasPriorOnM(g):
		return fault.New("factor on the prior", another, "the stock estimates no M that has a normal or lognormal prior")
	}
	return nil
}

// HasCPUE reports whether any index of a general stock is made by a fleet that fishes.
func HasCPUE(g *general.Stock) bool {
	return slices.ContainsFunc(g.Points, func(p general.Point) bool { return g.Fishes(p.Fleet) })
}

// HasPriorOnM reports whether Flaws.PriorFactor has anything to move in a general stock.
func HasPriorOnM(g *general.Stock) bool { return slices.ContainsFunc(g.Parameters, isPriorOnM) }

func isPriorOnM(p general.Parameter) bool { return p.Kind == general.M && p.HasPrior() }

// StudyCasesOf returns those StudyCases that suit a stock. A general stock has its own
// noise, and its likelihoods change for the sizes alone. If that would leave a study
// nothing to compare, it is left whole, for Run to refuse.
func StudyCasesOf(s *stock.Stock, base Case, study string) []Case {
	cases := StudyCases(base, study)
	if s.General == nil {
		return cases
	}
	var suited []Case
	for i := range cases {
		c := &cases[i]
		if c.Name != "exact" {
			c.OwnNoise, c.IndexSD = true, base.IndexSD
		}
		if c.Name != "exact" && !strings.HasPrefix(c.Name, "small") {
			c.Measured = base.Measured
		}
		if c.Tails == stock.Lognormal {
			c.Tails, c.Label = "", strings.TrimSuffix(c.Label, ", lognormal")
		}
		c.IndexLikelihood = ""
		c.Label = strings.Replace(c.Label, "likelihoods", "size likelihood", 1)
		if c.validateGeneral(s.General) == nil {
			suited = append(suited, *c)
		}
	}
	if len(suited) < 2 {
		return slices.DeleteFunc(cases, func(c Case) bool { return c.Tails != "" })
	}
	return suited
}

// validateClassic refuses what only a general stock has.
func (c Case) validateClassic() error {
	const cause = "only a stock with several fleets, sexes or seasons can have it"
	switch {
	case c.Pattern == Fitted:
		return fault.New("fitted recruitment", "Use fluctuating, decreasing, increasing or constant", cause)
	case c.OwnNoise:
		return fault.New("noise from the stock's own CVs", "Give the noise in each index and the animals measured", cause)
	}
	return nil
}
