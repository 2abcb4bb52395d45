package general

import (
	"fmt"
	"slices"
)

// time checks that of an observation. One that takes no part of a season may be at the End.
func (c *checker) time(t Time, mayBeAtEnd bool) bool {
	c.between("the season", t.Season, 1, len(c.Calendar.Seasons))
	if t.Year == c.LastYear+1 {
		return c.need(mayBeAtEnd && t == c.End(), "Make it the stock's last year, or leave the row out",
			"the year after the last can have only surveys, at the very start of season 1")
	}
	return c.between("the year", t.Year, c.FirstYear, c.LastYear)
}

func (c *checker) catches() {
	c.at("catches")
	c.atMost("series of catches", len(c.Catches), MaxSeries)
	type fleetYear struct {
		fleet string
		year  int
	}
	handling, taken, rows := map[fleetYear]float64{}, map[string]bool{}, 0
	for _, series := range c.Catches {
		c.at("catches", series.Name)
		c.newName(series.Name, taken)
		c.nonNegative("the weight", series.Weight)
		c.need(len(series.Rows) > 0, "Give its catches, or remove it", "the series has no rows")
		rows += len(series.Rows)
		c.atMost("rows of catches", rows, MaxRows)
		calibrated := slices.ContainsFunc(series.Rows, func(x Catch) bool { return x.Value > 0 && x.Effort > 0 })
		for _, x := range series.Rows {
			c.at("catches", series.Name, x.Year)
			c.catch(x)
			c.need(x.Value > 0 || x.Effort == 0 || calibrated, "Give both for at least one row of the series",
				"effort stands in for this catch, but no row has both a catch and an effort")
			agreed, seen := handling[fleetYear{x.Fleet, x.Year}]
			c.need(!seen || agreed == x.Handling, "Give a fleet one handling mortality in each year",
				"the handling mortality is %g, but is %g in another row of %s", x.Handling, agreed, x.Fleet)
			handling[fleetYear{x.Fleet, x.Year}] = x.Handling
		}
	}
}

func (c *checker) catch(x Catch) {
	if !c.time(x.Time, false) {
		return
	}
	c.need(c.Calendar.Seasons[x.Season-1] == Continuous || c.Calendar.SharesIn(x.Year)[x.Season-1] == 0,
		"Make the season continuous, or give it no share of natural mortality",
		"season %d is %s and is fished, but has natural deaths", x.Season, c.Calendar.Seasons[x.Season-1])
	c.fleet(x.Fleet)
	c.sex(x.Sex)
	oneOf(c, "the part", x.Part, Total, Retained, Discarded)
	oneOf(c, "the unit", x.Unit, Biomass, Numbers)
	c.nonNegative("the catch", x.Value)
	c.cv(x.CV)
	c.nonNegative("the effort", x.Effort)
	c.within("the handling mortality", x.Handling, 0, 1)
	if c.first == nil && x.Value > 0 && !c.Follows(Floors) && !c.Yields(x) { // GMACS fits even this
		c.need(false, "Change the fleet's capture or retention, or the row's sex or part",
			"by its curves, %s can have no %s catch of these animals", x.Fleet, x.Part)
	}
}

func (c *checker) cv(cv float64) { c.within("the CV", cv, 1e-9, 1e9) }

func (c *checker) index(name string) {
	c.need(slices.ContainsFunc(c.Indices, func(x Index) bool { return x.Name == name }),
		"Name one of the indices, or add this one", "there is no index %q", name)
}

func (c *checker) indices() {
	c.at("indices")
	if !c.atMost("indices", len(c.Indices), MaxSeries) || !c.atMost("rows of indices", len(c.Points), MaxRows) {
		return
	}
	taken := map[string]bool{}
	for _, index := range c.Indices {
		c.at("indices", index.Name)
		c.newName(index.Name, taken)
		c.nonNegative("the weight", index.Weight)
		c.positive("the precision", index.Precision)
	}
	for _, p := range c.Points {
		c.at("indices", p.Index, p.Year)
		c.index(p.Index)
		c.time(p.Time, p.Timing == 0)
		c.fleet(p.Fleet)
		c.sex(p.Sex)
		oneOf(c, "the maturity", p.Maturity, "", Mature, Immature)
		oneOf(c, "the unit", p.Unit, Biomass, Numbers)
		c.positive("the value", p.Value)
		c.cv(p.CV)
		c.within("the timing", p.Timing, 0, 1000)
		if p.ExtraCVOf != "" {
			c.index(p.ExtraCVOf)
		}
	}
}

func (c *checker) sizes() {
	taken, tables, rows, bins := map[string]bool{}, 0, 0, 0
	for _, series := range c.Sizes {
		c.at("sizes", series.Name)
		c.newName(series.Name, taken)
		c.between("the aggregate number", series.Number, 0, MaxSeries)
		oneOf(c, "the likelihood", series.Likelihood, Multinomial, Robust)
		c.nonNegative("the weight", series.Weight)
		c.positive("the precision", series.Precision)
		if !c.need(len(series.Tables) > 0 && len(series.Tables[0].Samples) > 0,
			"Give its samples, or remove it", "the series has no samples") {
			return
		}
		for _, table := range series.Tables {
			c.sizeTable(series, table)
			tables++
			rows += len(table.Samples)
			for _, sample := range table.Samples {
				bins += len(sample.Counts)
			}
		}
		for row := 0; c.first == nil && row < len(series.Tables[0].Samples); row++ {
			c.at("sizes", series.Name, series.Tables[0].Samples[row].Year)
			c.need(!EmptySample(series.Tables, row), "Give its counts and its sample size, or leave the row out",
				"the sample has a size of 0, or no animals")
		}
	}
	c.at("sizes")
	c.atMost("tables of sizes", tables, MaxSeries)
	c.atMost("samples", rows, MaxRows)
	c.atMost("bins in all the samples", bins, MaxBins)
}

func (c *checker) sizeTable(series SizeSeries, table SizeTable) {
	c.at("sizes", series.Name)
	if table.CatchabilityOf != "" {
		c.index(table.CatchabilityOf)
	}
	c.need(slices.EqualFunc(table.Samples, series.Tables[0].Samples, func(a, b Sample) bool { return a.Year == b.Year }),
		"Give each the same years in the same order, or make them separate series",
		"the tables that are joined have different years")
	for _, sample := range table.Samples {
		c.at("sizes", series.Name, sample.Year)
		c.time(sample.Time, !table.OfCatch)
		c.fleet(sample.Fleet)
		c.group(sample.Group)
		oneOf(c, "the part", sample.Part, Total, Retained, Discarded)
		c.nonNegative("the sample size", sample.N)
		c.between("the number of bins", len(sample.Counts), 1, c.Classes())
		c.count("bins", sample.Counts, len(table.Samples[0].Counts))
		for _, count := range sample.Counts {
			c.nonNegative("a count", count)
		}
	}
}

// oneSex checks the sex of a single animal.
func (c *checker) oneSex(sex Sex) bool {
	c.sex(sex)
	return c.need(slices.Contains(c.SexNames(), sex), "Say male or female", "the sex is missing")
}

func (c *checker) tags() {
	c.at("tags")
	c.atMost("rows of tags", len(c.Tags), MaxRows)
	c.nonNegative("the weight", c.TagWeight)
	for i, tag := range c.Tags {
		c.at("tags", fmt.Sprint("row ", i+1))
		if !c.oneSex(tag.Sex) {
			return
		}
		classes := c.Sexes[tag.Sex.Index()].Classes
		c.between("the class at release", tag.Released, 1, classes)
		c.between("the class at recapture", tag.Recaptured, 1, classes)
		c.between("the number of years at liberty", tag.Liberty, 1, MaxLiberty)
		c.fleet(tag.Fleet)
		c.between("the year of recapture", tag.Year, c.FirstYear, c.LastYear+1)
		c.nonNegative("the count", tag.Count)
	}
}

func (c *checker) increments() {
	c.at("increments")
	c.atMost("increments", len(c.Increments), MaxRows)
	for i, x := range c.Increments {
		c.at("increments", fmt.Sprint("row ", i+1))
		if !c.oneSex(x.Sex) {
			return
		}
		step := c.Sexes[x.Sex.Index()].Step
		c.need(step == LinearStep || step == BertalanffyStep,
			"Make the increment linear or von Bertalanffy, or leave these data out",
			"increments can be fitted only by a curve of size")
		c.positive("the size", x.Size)
		c.positive("the increment", x.Growth)
		c.cv(x.CV)
	}
}
