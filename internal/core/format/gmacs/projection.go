package gmacs

import (
	"cmp"
	"slices"

	"echino/internal/core/general"
)

// projection reads the projection file.
func (r *reader) projection() {
	r.flag("MSY flag")
	r.directed()
	r.averagingYears()
	r.controlRule()
	r.skipProjections()
	r.end()
}

// directed marks the free fleets. One with no catches counts too: where the others have
// been closed for all the years of average F, it takes an equal part of tier 4's F_MSY.
func (r *reader) directed() {
	fleets := r.g.Fleets
	for i, held := range each(r.scanner, len(fleets), "fixed-F flag of fleet", r.flag) {
		fleets[i].Directed = !held
	}
	if !slices.ContainsFunc(fleets, func(f general.Fleet) bool { return f.Directed && r.g.Fishes(f.Name) }) {
		r.last.fail("Give the directed fishery a 0", "no fleet with catches has its F scaled to find the reference points")
	}
}

func (r *reader) averagingYears() {
	rule, all, last := &r.g.Rule, r.g.Years(), general.Year(r.g.LastYear)
	r.in("years of mean recruitment")
	first := r.whole("first")
	if first == -1 {
		first = all.First + 1
	}
	rule.Recruits = r.yearsFrom(first, all)
	r.in("years of the sex ratio")
	each(r.scanner, 2, "year", r.whole)
	years := func(of string, usual general.Years) general.Years {
		r.in("years of %s", of)
		r.row(2)
		return r.yearsFrom(r.whole("first"), usual)
	}
	rule.Fishing = years("average F", all)
	r.oneSeasonAYear(rule.Fishing)
	rule.Mortality = years("average M", last)
	rule.Seasons = years("average season shares", last)
	r.in("")
	rule.GrowthYear = r.modelYear(r.whole("growth year"), last.Last)
	rule.Selectivity = years("average selectivity", last)
}

func (r *reader) oneSeasonAYear(years general.Years) {
	for _, fleet := range r.g.Fleets {
		times := r.g.Openings(fleet.Name, "")
		for i := 1; i < len(times); i++ {
			if times[i].Year == times[i-1].Year && years.Hold(times[i].Year) {
				r.last.refuse("an average F for a fleet that fishes in several seasons of a year (%s does in %d)",
					fleet.Name, times[i].Year)
			}
		}
	}
}

// yearsFrom reads the end of a range whose start has just been read.
func (r *reader) yearsFrom(first int, usual general.Years) (y general.Years) {
	y.First = r.modelYear(first, usual.First)
	y.Last = r.modelYear(r.whole("last"), usual.Last)
	r.need(y.Last >= y.First, "%d or later", y.First)
	return y
}

// modelYear checks the year that has just been read, for which 0 is the usual one.
func (r *reader) modelYear(year, usual int) int {
	year = cmp.Or(year, usual)
	r.need(r.g.Years().Hold(year), "0, or from %d to %d", r.g.FirstYear, r.g.LastYear)
	return year
}

func (r *reader) controlRule() {
	fraction := func(field string) float64 {
		x := r.share(field)
		r.need(x < 1, "below 1")
		return x
	}
	rule := &r.g.Rule
	r.in("control rule")
	rule.Spawners = general.Male
	rule.Target = fraction("target share")
	r.need(rule.Target > 0, "above 0")
	rule.Tier = r.between("tier", 3, 4)
	rule.Alpha = fraction("alpha")
	rule.Beta = fraction("beta")
	rule.Gamma = r.nonNegative("gamma")
	r.need(rule.Gamma > 0 || rule.Tier == 3, "above 0")
	rule.ABC = r.share("ABC as a share of OFL")
	r.need(rule.ABC > 0, "above 0")
	r.between("yield-curve flag", 0, 2)
}

// skipProjections reads the settings of GMACS's own projections, only to reach the end mark in step.
func (r *reader) skipProjections() {
	count := func(field string) int { return r.between(field, 0, general.MaxRows) }
	r.laterVersions = "Echino reads format 2.20.34; from 2.20.39 this file also has economic reference points"
	r.in("projections")
	r.between("last year", 0, general.LatestYear)
	strategy := r.whole("strategy type")
	r.later(strategy == 3, "2.20.39–45", "strategy type 3")
	r.need(strategy == 1 || strategy == 2, "1 or 2")
	each(r.scanner, count("number of strategies"), "level", r.number)
	r.flag("bycatch flag")
	r.whole("replicates")
	r.number("fixed B_MSY")
	each(r.scanner, 13, "averaging year", r.whole)
	r.between("recruitment type", 1, 4)
	r.whole("recruitment lag")
	each(r.scanner, 2, "resampling year", r.whole)
	for _, field := range []string{"mean recruitment", "sigma", "autocorrelation", "first deviation"} {
		r.number(field)
	}
	r.flag("federal rule flag")
	r.whole("state rule")
	each(r.scanner, count("number of state parameters"), "state parameter", r.number)
	r.whole("number of draws")
	r.whole("diagnostics flag")
}
