package stock

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/fault"
)

// The largest stock that Echino takes.
const (
	MaxYears   = 200
	MaxClasses = 300
	MaxIndices = 30
	MaxBlocks  = 20
	// MaxHorizon is the longest projection, in years.
	MaxHorizon = 50
)

// checker keeps the first fault that it is told of.
type checker struct {
	first *fault.Error
	// fitted lets pass the size limits that a stored run may have been fitted with.
	fitted bool
}

// need records a fault unless ok. Conditions are written so that NaN fails them.
func (c *checker) need(ok bool, place, fix, cause string, args ...any) {
	if !ok && c.first == nil {
		c.first = fault.New(place, fix, cause, args...)
	}
}

func positive(x float64) bool    { return x > 0 && x < 1e100 }
func nonNegative(x float64) bool { return x == 0 || positive(x) }

// Validate returns the first fault that would stop the model from running. Its
// Place starts with the name of a stock table, such as "fishery, 1995".
func (s *Stock) Validate() error { return s.validate(checker{}) }

// ValidateFitted is Validate for the stock of a stored run, which earlier releases may
// have fitted under size limits that exclude every class.
func (s *Stock) ValidateFitted() error { return s.validate(checker{fitted: true}) }

func (s *Stock) validate(c checker) error {
	if err := s.Model().Validate(); err != nil {
		return err
	}
	if s.General != nil {
		return s.validateGeneral()
	}
	for _, check := range []func(*checker){s.checkSettings, s.checkGrowth, s.checkFishery, s.checkIndices, s.checkSizes, s.checkOptions, s.checkReference, s.checkPriors} {
		if check(&c); c.first != nil {
			return c.first
		}
	}
	return nil
}

func (s *Stock) checkSizeUnit(c *checker) {
	c.need(slices.Contains([]string{"mm", "cm", "in"}, s.SizeUnit), "settings, size_unit", "Use mm, cm or in",
		"%q is not a unit of size", s.SizeUnit)
}

func (s *Stock) checkSettings(c *checker) {
	k := s.Classes
	s.checkSizeUnit(c)
	c.need(slices.Contains([]string{"t", "kg", "lb"}, s.WeightUnit), "settings, weight_unit", "Use t, kg or lb", "%q is not a unit of landings", s.WeightUnit)
	c.need(k.Count >= 2 && k.Count <= MaxClasses, "settings, classes", fmt.Sprintf("Use from 2 to %d classes", MaxClasses), "there are %d size classes", k.Count)
	c.need(positive(k.First), "settings, first_size", "Give the midpoint of the smallest class", "the first size is %g", k.First)
	c.need(positive(k.Width), "settings, class_width", "Give a width above zero", "the class width is %g", k.Width)
	c.need(positive(s.WeightA), "settings, weight_a", "Give a in weight = a·size^b, in the unit of the landings", "weight_a is %g", s.WeightA)
	c.need(s.WeightB >= 0 && s.WeightB <= 6, "settings, weight_b", "Give b in weight = a·size^b, which is usually near 3", "weight_b is %g", s.WeightB)
	c.need(s.Maturity50 == 0 && s.Maturity95 == 0 || positive(s.Maturity50) && positive(s.Maturity95-s.Maturity50), "settings, maturity_95",
		"Give both sizes, with maturity_95 the larger, or leave both out", "the sizes at 50%% and 95%% maturity are %g and %g", s.Maturity50, s.Maturity95)
	c.need(s.RecruitLag >= 0 && s.RecruitLag <= 30, "settings, recruit_lag", "Give the years from spawning to recruitment, from 0 to 30", "the lag is %d", s.RecruitLag)
}

func (s *Stock) checkGrowth(c *checker) {
	g, n := s.Growth, s.Classes.Count
	if g.Matrix == nil {
		c.need(g.Linf != 0 || g.K != 0, "growth", "Add a growth table, or the settings linf, linf_se, k, k_se and growth_correlation", "the stock has no growth")
		c.need(positive(g.Linf-s.Classes.First), "settings, linf", "Give an L∞ above the first size, in the same unit", "L∞ is %g, so nothing grows from the first size, %g", g.Linf, s.Classes.First)
		c.need(positive(g.K), "settings, k", "Give a growth rate above zero", "K is %g", g.K)
		c.need(nonNegative(g.LinfSE), "settings, linf_se", "Give a standard error of zero or more", "the error of L∞ is %g", g.LinfSE)
		c.need(nonNegative(g.KSE), "settings, k_se", "Give a standard error of zero or more", "the error of K is %g", g.KSE)
		c.need(math.Abs(g.Correlation) <= 1, "settings, growth_correlation", "Give a value from −1 to 1", "the correlation is %g", g.Correlation)
		c.need(g.CV >= 0 && g.CV <= 1, "settings, growth_cv", "Give a CV above 0 and at most 1, such as 0.1",
			"the CV of growth is %g", g.CV)
		return
	}
	c.need(len(g.Matrix) == n, "growth", "Give one row and one column for each class", "the matrix has %d rows, but there are %d classes", len(g.Matrix), n)
	for i, row := range g.Matrix {
		place, sum := fmt.Sprintf("growth, row %g", s.Classes.Mid(i)), stats.Sum(row)
		c.need(len(row) == n, place, "Give one column for each class", "the row has %d values, but there are %d classes", len(row), n)
		c.need(!slices.ContainsFunc(row, func(p float64) bool { return !nonNegative(p) }), place, "Give shares from 0 to 1", "a share is negative or not a number")
		c.need(math.Abs(sum-1) <= 0.05, place, "Each row is one starting size and must sum to 1; if the columns do, transpose the matrix", "the row sums to %.4g", sum)
	}
}

func (s *Stock) checkLimits(c *checker, place string, l Limits) {
	c.need(nonNegative(l.MinSize) && nonNegative(l.MaxSize), place, "Give sizes above zero, or none", "the size limits are %g and %g", l.MinSize, l.MaxSize)
	c.need(l.MaxSize == 0 || l.MinSize < l.MaxSize, place, "Give a maximum above the minimum", "the minimum size, %g, is not below the maximum, %g", l.MinSize, l.MaxSize)
	c.need(l.Tolerance >= 0 && l.Tolerance <= 1, place, "Give a share from 0 to 1, such as 0.05 for 5%", "the tolerance is %g", l.Tolerance)
	c.need(c.fitted || !s.Excludes(l), place, "Check that the limits are for this stock, and in "+s.SizeUnit,
		"the size limits leave no legal animals between %g and %g", s.Classes.Edge(0), s.Classes.Edge(s.Classes.Count))
}

func (s *Stock) checkFishery(c *checker) {
	n := len(s.Seasons)
	c.need(n >= 1 && n <= MaxYears, "fishery", fmt.Sprintf("Give from 1 to %d years of landings", MaxYears), "there are %d years", n)
	c.need(n < MaxYears || !s.SurveyedAhead(), "fishery",
		fmt.Sprintf("Use at most %d years, that one included", MaxYears), "a survey follows %d years of landings", n)
	c.need(s.FirstYear >= 0 && s.FirstYear <= 9000, "fishery", "Give calendar years, such as 2001", "the first year is %d", s.FirstYear)
	for t, season := range s.Seasons {
		place := fmt.Sprintf("fishery, %d", s.FirstYear+t)
		c.need(nonNegative(season.Landings), place, "Give the landings, or 0 for a closed year", "the landings are %g", season.Landings)
		s.checkLimits(c, place, season.Limits)
	}
	s.checkOutlook(c)
}

func (s *Stock) checkOutlook(c *checker) {
	o := s.Outlook
	s.checkLimits(c, "settings, projection", Limits{MinSize: o.MinSize, MaxSize: o.MaxSize})
	c.need(nonNegative(o.Landings), "settings, projection", "Give landings of zero or more", "the projected landings are %g", o.Landings)
	c.need(o.Sigma >= 0 && o.Sigma <= 3, "settings, projection", "Give a value from 0 to 3", "the SD of future recruitment is %g", o.Sigma)
}

// checkYear checks the next year of a series, given the one before. A survey is
// made at the start of its year, so it does not need that year's landings.
func (s *Stock) checkYear(c *checker, place string, year, before int, survey bool) {
	last, fix := s.LastYear(), "Add that year's landings to the fishery table, or remove the row"
	if survey {
		last++
		fix += ". A survey may be one year past the last landings"
	}
	c.need(year >= s.FirstYear && year <= last, place, fix,
		"the year is outside the landings, which run from %d to %d", s.FirstYear, s.LastYear())
	c.need(year > before, place, "Give each year once, in order", "the year is repeated or out of order")
}

func (s *Stock) checkIndices(c *checker) {
	c.need(len(s.Indices) <= MaxIndices, "fishery", fmt.Sprintf("Use at most %d", MaxIndices), "there are %d indices", len(s.Indices))
	for i, index := range s.Indices {
		c.need(index.Kind == CPUE || index.Kind == Survey, "fishery, "+index.Name, "Use cpue or survey", "%q is not a kind of index", index.Kind)
		c.need(index.Numbers == "" || slices.Contains(Counts, index.Numbers), "fishery, "+index.Name,
			"Use animals, thousands, millions or billions", "%q is not a unit of numbers", index.Numbers)
		twin := slices.ContainsFunc(s.Indices[:i], func(x Index) bool { return x.Name == index.Name && x.Absolute() })
		c.need(!twin || !index.Absolute(), "fishery, "+index.Name, "Give each index a name of its own",
			"two catchabilities have this name")
		namesake := slices.ContainsFunc(s.Indices[:i], func(x Index) bool { return x.Label() == index.Label() })
		c.need(!namesake || !s.Options.Uses(ExtraSD), "fishery, "+index.Label(), "Give each index a name of its own",
			"two indices have this name, so their estimated errors could not be told apart")
		before := math.MinInt
		for _, p := range index.Points {
			place := fmt.Sprintf("fishery, %d, %s", p.Year, index.Name)
			s.checkYear(c, place, p.Year, before, index.Kind == Survey)
			before = p.Year
			c.need(positive(p.Value), place, "An index is fitted on the log scale, so give a value above zero or leave the year blank", "the index is %g", p.Value)
			c.need(p.CV == 0 || p.CV >= 1e-4 && p.CV <= 100, place, "Give a CV such as 0.2, or none", "the CV is %g", p.CV)
			c.need(p.CV > 0 || index.SD >= 1e-4 && index.SD <= 100, fmt.Sprintf("settings, %s_sd", index.Kind), "Give the SD of the log of the index, such as 0.3", "the SD of %s is %g", index.Name, index.SD)
		}
	}
}

func (s *Stock) checkSizes(c *checker) {
	for i, z := range []Sizes{s.CatchSizes, s.SurveySizes} {
		if len(z.Samples) == 0 {
			continue
		}
		name, below := []string{"sizes", "survey_sizes"}[i], -1
		c.need(len(z.Bins) >= 2, name, "Check that the sizes are in "+s.SizeUnit+", like the classes", "the sizes cover fewer than two classes")
		for _, k := range z.Bins {
			c.need(k > below && k < s.Classes.Count, name, "Load the sizes again after changing the classes", "the bins do not match the model's classes")
			below = k
		}
		c.need(nonNegative(z.Weight), name, "Give a weight above zero", "the data weight is %g", z.Weight)
		before := math.MinInt
		for _, sample := range z.Samples {
			place := fmt.Sprintf("%s, %d", name, sample.Year)
			s.checkYear(c, place, sample.Year, before, name == "survey_sizes")
			before = sample.Year
			c.need(len(sample.Counts) == len(z.Bins), place, "Give one count for each size", "there are %d counts for %d sizes", len(sample.Counts), len(z.Bins))
			c.need(!slices.ContainsFunc(sample.Counts, func(n float64) bool { return !nonNegative(n) }), place, "Give counts of zero or more", "a count is negative or not a number")
			c.need(stats.Sum(sample.Counts) > 0, place, "Remove the year, or give its counts", "no animals were measured")
			c.need(sample.EffectiveN > 0 && sample.EffectiveN <= 1e9, place, "Give a size above zero, or leave it blank", "the effective sample size is %g", sample.EffectiveN)
		}
	}
}

func (s *Stock) checkOptions(c *checker) {
	o := s.Options.WithDefaults()
	c.need(slices.Contains(Exploitations, o.Exploitation), "settings, exploitation", "Use balanced, legal or total", "%q is not an exploitation rule", o.Exploitation)
	c.need(slices.Contains(IndexLikelihoods, o.IndexLikelihood), "settings, index_likelihood", "Use fat-tail, normal or t", "%q is not an index likelihood", o.IndexLikelihood)
	c.need(slices.Contains(SizeLikelihoods, o.SizeLikelihood), "settings, size_likelihood", "Use robust, multinomial or dirichlet-multinomial", "%q is not a size likelihood", o.SizeLikelihood)
	c.need(o.MaxExploitation > 0 && o.MaxExploitation <= 1, "settings, max_exploitation", "Give a share above 0 and at most 1", "the highest exploitation rate is %g", o.MaxExploitation)
	c.need(positive(o.PenaltyWeight), "settings, penalty_weight", "Give a weight above zero", "the penalty weight is %g", o.PenaltyWeight)
	c.need(len(o.SelectivityBlocks) <= MaxBlocks, "settings, selectivity_blocks", fmt.Sprintf("Use at most %d", MaxBlocks), "there are %d blocks", len(o.SelectivityBlocks))
	before := s.FirstYear
	for _, year := range o.SelectivityBlocks {
		c.need(year > before && year <= s.LastYear(), "settings, selectivity_blocks",
			fmt.Sprintf("List rising years from %d to %d", s.FirstYear+1, s.LastYear()), "a block cannot start in %d", year)
		before = year
	}
}

func (s *Stock) checkPriors(c *checker) {
	catchabilities := s.Catchabilities()
	known := -len(catchabilities)
	for _, name := range slices.Concat(Parameters, catchabilities) {
		p, given := s.Prior(name)
		if !given {
			continue
		}
		known++
		place := "priors, " + s.NameOf(name)
		c.need(slices.Contains(Distributions, p.Distribution), place, "Use uniform, normal, lognormal, cauchy or fixed", "%q is not a distribution", p.Distribution)
		c.need(stats.Finite(p.Lower, p.Upper, p.Centre, p.Spread, p.Value()), place, "Give finite numbers", "a value is not a number")
		lo, hi := p.Lower, p.Upper
		if p.Distribution == Fixed {
			lo, hi = p.Value(), p.Value()
			c.need(lo != 0 || name == Rho || name == Eps || name == U0, place, "Give the value to hold it at", "it is fixed at zero")
		} else {
			c.need(lo < hi, place, "Give a lower bound below the upper one, or fix the parameter", "the bounds are %g and %g", lo, hi)
			c.need(p.Distribution == Uniform || p.Spread > 0, place, "Give a spread above zero", "the spread is %g", p.Spread)
		}
		if p.Distribution == Lognormal || p.Distribution == Cauchy {
			c.need(p.Centre > 0, place, "Give a centre above zero, or use a normal prior", "the centre of a %s prior is %g", p.Distribution, p.Centre)
			c.need(lo >= 0 || p.Distribution == Cauchy, place, "Give a lower bound of zero or more, or use a normal prior", "a lognormal prior cannot reach %g", lo)
		}
		r := cmp.Or(ranges[name], [2]float64{0, 1e9})
		c.need(lo >= r[0] && hi <= r[1], place, fmt.Sprintf("Keep it between %g and %g", r[0], r[1]),
			"%s cannot run from %g to %g", s.NameOf(name), lo, hi)
	}
	rho, _ := s.Prior(Rho)
	c.need(!s.Options.CarriesRecruitment() || rho.Distribution != Fixed || rho.Value() < 1, "priors, rho",
		"Fix it below 1, or estimate it", "recruitment that never changes cannot follow a curve or have a spread")
	c.need(known == len(s.Priors), "priors", fmt.Sprintf("Use only %v", Parameters), "a prior is for an unknown parameter")
}

// ranges are the values that parameters can take, where that is not any positive number.
var ranges = map[Parameter][2]float64{
	LnR0: {-20, 100}, M: {0, 10}, Rho: {0, 1}, Eps: {-50, 50}, Power: {0, 10}, U0: {0, 0.9},
	SigmaR: {0, 10}, Steepness: {0.2, 1}, SigmaM: {0, 5}, SigmaQ: {0, 5}, ExtraSD: {0, 10},
}
