package general

import (
	"fmt"
	"slices"
)

func (c *checker) calendar() {
	seasons := len(c.Calendar.Seasons)
	c.at("seasons")
	c.between("the number of seasons", seasons, 1, MaxSeasons)
	for _, season := range c.Calendar.Seasons {
		oneOf(c, "a season's kind", season, Continuous, Instant, Pulse)
	}
	c.between("the season of growth", c.Calendar.Growth, 1, seasons)
	c.between("the season of recruitment", c.Calendar.Recruitment, 1, seasons)
	c.between("the season of mating", c.Calendar.Mating, 1, seasons)
	c.atMost("rows of shares", len(c.Calendar.Shares), 2*MaxYears)
	for _, shares := range c.Calendar.Shares {
		c.at("seasons", yearsOrBlank(shares.Years))
		c.block(shares.Years)
		c.shares("shares of natural mortality", shares.BySeason, seasons)
		c.sumToOne("shares of natural mortality", shares.BySeason)
	}
	for _, year := range c.Years().Each() {
		c.at("seasons", year)
		c.need(c.Calendar.SharesIn(year) != nil, "Give each season's share, for this year or for all",
			"the seasons have no shares of natural mortality")
	}
}

func yearsOrBlank(y Years) string {
	if y == (Years{}) {
		return ""
	}
	return y.String()
}

func (c *checker) count(what string, values []float64, want int) {
	c.need(len(values) == want, fmt.Sprintf("Give %d", want), "there are %d %s", len(values), what)
}

func (c *checker) shares(what string, values []float64, want int) {
	c.count(what, values, want)
	for _, share := range values {
		c.within("one of the "+what, share, 0, 1)
	}
}

func (c *checker) sumToOne(what string, shares []float64) {
	sum, ok := SumsToOne(shares)
	c.need(ok, "Make them sum to 1", "the %s sum to %.4g", what, sum)
}

func (c *checker) biology() {
	for h, sex := range c.SexNames() {
		b := c.Sexes[h]
		c.at("sexes", sex)
		c.between("the number of classes that it grows through", b.Classes, 1, c.Classes())
		c.between("the number of classes that recruits enter", b.RecruitClasses, 1, b.Classes)
		oneOf(c, "the form of growth", b.Growth, GivenGrowth, GammaIncrement, NormalIncrement, GammaSize)
		if b.Growth == GivenGrowth {
			c.need(b.Step == "", "Leave it blank", "growth is given as a table, and so has no form of increment")
		} else {
			oneOf(c, "the form of the increment", b.Step, LinearStep, StepByClass, BertalanffyStep)
		}
		c.need(b.Growth != GammaSize || b.Classes == c.Classes(), "Let it use every class, or choose another form of growth",
			"growth by %s needs all %d classes", GammaSize, c.Classes())
		oneOf(c, "the form of moulting", b.Moult, AlwaysMoults, LogisticMoult)
	}
}

func (c *checker) schedules() {
	c.at("schedules")
	c.atMost("schedules", len(c.Schedules), MaxSchedules)
	for _, row := range c.Schedules {
		c.schedule(row)
	}
	for _, g := range c.Sorts() {
		c.covered(Weight, g, 0)
	}
	for h, sex := range c.SexNames() {
		if c.TerminalMoult {
			c.covered(Maturing, Group{Sex: sex}, 0)
		} else {
			c.covered(ShareMature, Group{Sex: sex}, 0)
		}
		for from := 1; c.first == nil && c.Sexes[h].Growth == GivenGrowth && from <= c.Sexes[h].Classes; from++ {
			c.covered(Transition, Group{Sex: sex}, from)
		}
	}
}

func fromClass(from int) string {
	if from == 0 {
		return ""
	}
	return fmt.Sprint("from class ", from)
}

func (c *checker) schedule(row Schedule) {
	c.at("schedules", row.Kind, row.Group, fromClass(row.From), yearsOrBlank(row.Years))
	oneOf(c, "the kind", row.Kind, Weight, ShareMature, Maturing, Transition)
	c.group(row.Group)
	c.need(row.Shell == "", "Leave the shell blank", "a schedule holds for both shells")
	c.need(row.Maturity == "" || row.Kind == Weight, "Leave the maturity blank", "only weights may differ by maturity")
	c.block(row.Years)
	c.need(row.From == 0 || row.Kind == Transition, "Leave the class blank", "only growth starts from a class")
	if row.Kind == Weight {
		c.count("weights", row.Values, c.Classes())
		for _, w := range row.Values {
			c.nonNegative("a weight", w)
		}
		c.need(slices.ContainsFunc(row.Values, func(w float64) bool { return w >= smallest }),
			"Give the weight of one animal in each class", "every weight is 0")
		return
	}
	c.shares("shares", row.Values, c.Classes())
	if row.Kind != Transition || !c.between("the class that growth starts from", row.From, 1, c.Classes()) {
		return
	}
	for h, sex := range c.SexNames() {
		classes := c.Sexes[h].Classes
		if c.Sexes[h].Growth == GivenGrowth && row.Takes(Group{Sex: sex}) && row.From <= classes {
			c.sumToOne(fmt.Sprintf("chances of growing to classes 1 to %d", classes), row.Values[:classes])
			c.sumToOne("chances of growth", row.Values)
		}
	}
}

// covered checks that some schedule is in force in every year that the model reaches.
func (c *checker) covered(kind ScheduleKind, g Group, from int) {
	for year := c.FirstYear; c.first == nil && year <= c.LastYear+1; year++ {
		if c.Schedule(kind, g, from, year) == nil {
			c.at("schedules", kind, g, fromClass(from))
			c.need(false, fmt.Sprintf("Give one for all years, or for each up to %d", c.LastYear+1),
				"there is none for %d", year)
		}
	}
}

func (c *checker) mortality() {
	sorts := c.Sorts()
	linked := map[Group]bool{}
	for _, links := range c.Mortality {
		c.at("mortality", links.Group)
		place := slices.Index(sorts, links.Group)
		if !c.need(place >= 0, "Give the sex and the maturity that the stock keeps apart, and no shell",
			"these animals have no natural mortality of their own") {
			return
		}
		c.need(!linked[links.Group], "Keep one row", "these animals are linked twice")
		linked[links.Group] = true
		for _, other := range []Group{links.RelativeTo, links.Follows} {
			c.need(other == Group{} || slices.Contains(sorts[:place], other),
				"Link females to males, or immature animals to mature ones",
				"its natural mortality cannot rest on that of %q", other)
		}
	}
}

func (c *checker) fleets() {
	c.at("fleets")
	if !c.between("the number of fleets", len(c.Fleets), 1, MaxFleets) {
		return
	}
	taken := map[string]bool{}
	for i, f := range c.Fleets {
		c.at("fleets", f.Name)
		c.newName(f.Name, taken)
		if f.Within != "" && c.fleet(f.Within) {
			c.need(c.Fleets[c.FleetIndex(f.Within)].Within == "", "Name a fleet that is within no other",
				"it is within %q, which is itself within a fleet", f.Within)
		}
		if !c.need(len(f.Capture) == len(c.Sexes) && len(f.Retention) == len(c.Sexes),
			"Give it a capture curve and a retention curve for each sex", "its curves do not match the stock's sexes") {
			return
		}
		for _, sex := range c.SexNames() {
			c.curve(i, Capture, sex)
			c.curve(i, Retention, sex)
		}
	}
}

func (c *checker) curve(fleet int, use Use, sex Sex) {
	curve := c.Fleets[fleet].Curve(use, sex)
	c.at("fleets", c.Fleets[fleet].Name, sex, use)
	forms := []Form{Logistic, Logistic95, Falling, Rising, ByClass, SizeLimits, None, All, Copied}
	if sex == Female {
		forms = append(forms, AsMales)
	}
	oneOf(c, "the form", curve.Form, forms...)
	c.between("the number of free classes", curve.FreeClasses, 0, c.Classes())
	c.need(curve.FreeClasses == 0 || curve.Form == Falling, "Leave them blank", "only the form %q has free classes", Falling)
	c.need(curve.Like == "" || curve.Form == Copied, "Leave that blank", "only the form %q is like another fleet's", Copied)
	if curve.Form == Copied && c.fleet(curve.Like) {
		c.need(c.FleetIndex(curve.Like) < fleet, "Name a fleet that is listed before this one", "it cannot copy %q", curve.Like)
	}
	c.need(curve.Form != SizeLimits || use == Retention, "Give capture another form", "only retention can follow size limits")
	c.need(!curve.ScaledToLast || use == Capture, "Leave it unscaled", "only a capture curve can be scaled")
	c.need(!curve.Released || use == Retention, "Say so of the retention curve", "a capture curve cannot be released")
}
