package general

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/fault"
)

// Validate returns the first fault that would stop the model from running. Its
// Place starts with the name of a table, such as "catches, Pots retained, 1995".
func (s *Stock) Validate() error {
	c := checker{Stock: s}
	// Each relies on those before it having found nothing.
	for _, check := range []func(){
		c.choice, c.extent, c.calendar, c.biology, c.schedules, c.mortality, c.fleets,
		c.catches, c.indices, c.sizes, c.tags, c.increments,
		c.rule, c.penalties, c.parameters,
	} {
		check()
		if c.first != nil {
			return c.first
		}
	}
	return nil
}

// checker keeps the first fault that it is told of.
type checker struct {
	*Stock
	// place has the parts of the place that is being checked.
	place []any
	first *fault.Error
}

// at names the place that the next checks are of. Its empty parts are left out.
func (c *checker) at(place ...any) { c.place = place }

// need records a fault unless ok, and reports whether all is well so far. Conditions
// are written so that NaN fails them.
func (c *checker) need(ok bool, fix, cause string, args ...any) bool {
	if !ok && c.first == nil {
		var parts []string
		for _, part := range c.place {
			parts = append(parts, fmt.Sprint(part))
		}
		parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
		c.first = fault.New(strings.Join(parts, ", "), fix, cause, args...)
	}
	return c.first == nil
}

// Numbers lie within these, so that no product or ratio of a few of them overflows.
const (
	smallest = 1e-30
	largest  = 1e30
)

func (c *checker) positive(what string, x float64) {
	if !(x >= smallest && x <= largest) {
		c.need(false, "Give a number above 0, of a sensible size", "%s is %g", what, x)
	}
}

func (c *checker) nonNegative(what string, x float64) {
	if !(x >= 0 && x <= largest) {
		c.need(false, "Give 0 or more, of a sensible size", "%s is %g", what, x)
	}
}

func (c *checker) within(what string, x, least, most float64) {
	if !(x >= least && x <= most) {
		c.need(false, fmt.Sprintf("Give a number from %g to %g", least, most), "%s is %g", what, x)
	}
}

func (c *checker) between(what string, n, least, most int) bool {
	if n < least || n > most {
		c.need(false, fmt.Sprintf("Use from %d to %d", least, most), "%s is %d", what, n)
	}
	return c.first == nil
}

func (c *checker) atMost(what string, n, most int) bool {
	return c.need(n <= most, "Pool some, or leave some out", "there are %d %s, and the limit is %d", n, what, most)
}

func oneOf[T ~string](c *checker, what string, word T, choices ...T) {
	if slices.Contains(choices, word) {
		return
	}
	var list []string
	for _, choice := range choices {
		list = append(list, cmp.Or(string(choice), "a blank"))
	}
	c.need(false, "Use one of: "+strings.Join(list, ", "), "%s cannot be %q here", what, word)
}

// newName checks a name, and adds it to those that are taken.
func (c *checker) newName(name string, taken map[string]bool) {
	c.need(GoodName(name), fmt.Sprintf("Give a name of up to %d letters, on one line", MaxName),
		"the name is missing or unusable")
	c.need(!taken[name], "Give each its own name", "this name is used twice")
	taken[name] = true
}

// yearsIn checks a range that may be zero, and otherwise lies within some years.
func (c *checker) yearsIn(what string, y, all Years) {
	c.need(y == Years{} || all.First <= y.First && y.First <= y.Last && y.Last <= all.Last,
		fmt.Sprintf("Give a first and a last year within %v", all), "%s are %d to %d", what, y.First, y.Last)
}

// block checks a range that may be zero, and otherwise holds some year that the model reaches.
func (c *checker) block(y Years) {
	c.yearsIn("the years", y, Years{1, LatestYear + 1})
	c.need(y == Years{} || y.First <= c.LastYear+1 && y.Last >= c.FirstYear,
		"Change its years, or remove it", "it holds none of the stock's years, %v", c.Years())
}

// sex checks one that may be blank.
func (c *checker) sex(sex Sex) {
	if len(c.Sexes) == 1 {
		c.need(sex == "", "Leave the sex blank", "the sex is %q, but the stock has only one", sex)
	}
	oneOf(c, "the sex", sex, "", Male, Female)
}

// group checks that a sort of animal is one that the stock keeps apart.
func (c *checker) group(g Group) {
	c.sex(g.Sex)
	oneOf(c, "the maturity", g.Maturity, "", Mature, Immature)
	oneOf(c, "the shell", g.Shell, "", NewShell, OldShell)
	c.need(g.Maturity == "" || c.TerminalMoult, "Leave the maturity blank, or give the stock a terminal moult",
		"the stock does not keep %s animals apart", g.Maturity)
	c.need(g.Shell == "" || c.Shells, "Leave the shell blank, or give the stock shell conditions",
		"the stock does not keep %s shells apart", g.Shell)
}

func (c *checker) fleet(name string) bool {
	return c.need(c.FleetIndex(name) >= 0, "Name one of the fleets, or add this one", "there is no fleet %q", name)
}

func (c *checker) choice() { c.first = c.Choice.Validate() }

func (c *checker) extent() {
	c.at("settings")
	c.between("the first year", c.FirstYear, 1, LatestYear)
	c.between("the last year", c.LastYear, c.FirstYear+1, min(c.FirstYear+MaxYears-1, LatestYear))
	c.between("the number of size classes", max(c.Classes(), 0), 2, MaxClasses)
	for k, edge := range c.Edges {
		c.nonNegative("a class bound", edge)
		c.need(k == 0 || edge > c.Edges[k-1], "List the bounds in rising order", "the class bound %g is out of order", edge)
	}
	c.between("the number of sexes", len(c.Sexes), 1, 2)
	oneOf(c, "the start", c.Start, Unfished, Fished, Free, Scaled)
	if c.SpinUp != 0 {
		c.between("the number of years run to equilibrium", c.SpinUp, 2, MaxSpinUp)
	}
	c.yearsIn("the years of recruitment deviations", c.Recruitment.Years, c.Years())
	c.between("the lag of recruitment", c.RecruitLag(), 1, MaxLag)
	for _, year := range c.Recruitment.Ramp {
		c.between("a year of the bias ramp", year, 0, LatestYear)
	}
	for _, convention := range c.Conventions {
		oneOf(c, "a convention", convention, GMACS()...)
	}
	years := c.LastYear - c.FirstYear + 1 + cmp.Or(c.SpinUp, 200)
	cells := years * len(c.Calendar.Seasons) * len(c.Groups()) * c.Classes()
	c.need(cells <= MaxCells, "Use fewer classes, seasons or years",
		"the model is too large: years (with those run to equilibrium) × seasons × groups × classes is %d, and the limit is %d",
		cells, MaxCells)
}

func (c *checker) rule() {
	r := c.Rule
	c.at("settings")
	c.between("the tier", r.Tier, 3, 4)
	c.within("the target share of unfished biomass", r.Target, 0.001, 0.999)
	c.within("gamma", r.Gamma, 0, 100)
	c.need(r.Gamma > 0 || r.Tier == 3, "Give a number above 0, usually 1", "gamma is 0 under tier 4")
	c.within("alpha", r.Alpha, 0, 0.999)
	c.within("beta", r.Beta, 0, 0.999)
	c.within("the ABC's share of the OFL", r.ABC, 0.001, 1)
	oneOf(c, "the sex whose mature biomass counts", r.Spawners, "", Male, Female)
	c.yearsIn("the rule's years of recruitment", r.Recruits, c.Years())
	c.yearsIn("the rule's years of fishing", r.Fishing, c.Years())
	c.yearsIn("the rule's years of natural mortality", r.Mortality, c.Years())
	c.yearsIn("the rule's years of seasons", r.Seasons, c.Years())
	c.yearsIn("the rule's years of selectivity", r.Selectivity, Years{c.FirstYear, c.LastYear + 1})
	if r.GrowthYear != 0 {
		c.between("the rule's year of growth", r.GrowthYear, c.FirstYear, c.LastYear)
	}
	c.at("fleets")
	c.need(slices.ContainsFunc(c.Fleets, func(f Fleet) bool { return f.Directed && c.Fishes(f.Name) }),
		"Mark as directed the fishery that the rule is to manage, and give its catches", "no directed fleet has any catches")
}

func (c *checker) penalties() {
	p := c.Penalties
	weights := func(all ...float64) {
		for _, w := range all {
			c.nonNegative("a penalty's weight or setting", w)
		}
	}
	c.at("penalties")
	weights(p.MeanDeviation, p.MeanF, p.RecruitSteps, p.SexBalance, p.CurveSteps, p.StartSteps, p.Deviations, p.FemaleDeviations)
	taken := map[string]bool{}
	for _, own := range p.Fleets {
		c.at("penalties", own.Fleet)
		c.fleet(own.Fleet)
		c.newName(own.Fleet, taken)
		weights(own.MeanDeviation, own.MeanFemaleDeviation, own.Deviations, own.FemaleDeviations, own.F, own.FemaleF)
		if own.SD != 0 {
			c.positive("the SD of mean F", own.SD)
		}
	}
}
