package simulate

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/numfmt"
)

// With fewer replicates than this, risks come with a warning.
const fewReplicates = 20

// Describe says what was simulated, in a few sentences.
func (r *Results) Describe() string {
	d, numbers := r.Design, r.Numbers()
	count := fmt.Sprintf("%s replicates", numfmt.Int(len(numbers)))
	if len(numbers) == 1 {
		count = fmt.Sprintf("Replicate %d", numbers[0])
	}
	text := fmt.Sprintf("%s of seed %d, with %s animals in the unfished stock.", count, d.Seed, numfmt.Int(d.Animals))
	if r.General != nil {
		text += " The truth is the stock's own mode."
	} else {
		text += fmt.Sprintf(" The true M is %g a year, and half are selected at %g %s.", d.M, d.L50, r.SizeUnit)
	}
	if c := d.Cases[0]; len(d.Cases) == 1 || d.Cases[1].Pattern == c.Pattern {
		text += fmt.Sprintf(" Recruitment is %s.", c.Pattern.inWords())
	}
	text += r.describeNature()
	text += " The fits use " + r.Model.Phrase() + "."
	if d.Trial != nil {
		text += " The stock is a simulated one, so its yields compare the rules and are no quota for the real stock."
		if len(numbers) < fewReplicates {
			text += " With so few replicates, the risks are rough."
		}
	}
	return text
}

// describeNature gives the scatter and the shifts, which are the same in every case that has them.
func (r *Results) describeNature() (text string) {
	cases := r.Design.Cases
	if c := cases[0]; c.RecruitSD > 0 {
		text += fmt.Sprintf(" Log recruitment scatters with an SD of %g and a correlation of %g.",
			c.RecruitSD, c.RecruitCorrelation)
	}
	shift := func(sized func(Case) bool, inWords func(Case) string) {
		i := slices.IndexFunc(cases, sized)
		switch {
		case i > 0:
			text += fmt.Sprintf(" In case %d, %s.", i+1, inWords(cases[i]))
		case i == 0:
			text += " In truth, " + inWords(cases[i]) + "."
		}
	}
	shift(func(c Case) bool { return c.MJump != 0 }, func(c Case) string {
		return fmt.Sprintf("M is multiplied by %g from %d on", c.MJump, c.MJumpYear)
	})
	shift(func(c Case) bool { return c.RecruitmentFall != 0 }, func(c Case) string {
		return fmt.Sprintf("recruitment is %s%% lower from %d on",
			numfmt.Short(100*c.RecruitmentFall, 4), c.RecruitmentFallYear)
	})
	return text
}

// FallTitle names the event whose chances are tested.
func (r *Results) FallTitle() string {
	biomass := "total biomass"
	if r.General != nil {
		biomass = "the biomass of " + r.General.Spawning
	}
	return fmt.Sprintf("The chance that %s falls by %d", biomass, r.Horizon)
}

// FallCaveats gives any reasons to doubt the test of those chances, each after a space.
func (r *Results) FallCaveats() (text string) {
	if len(r.Numbers()) < fewReplicates {
		text += " With so few replicates, the gaps and their errors are rough."
	}
	if r.Design.Draws == 0 {
		text += " These chances come from the mode alone, and so are too sure."
	}
	if r.Design.Cases[0].RecruitSD == 0 && r.Design.Cases[0].Pattern != Fitted {
		text += " Recruitment has no scatter, so every replicate has almost the same future."
	}
	return text
}

func (f Fifth) gapText() string {
	text := numfmt.Fixed(100*f.Gap(), 0)
	if f.Gap() > 0.005 {
		text = "+" + text
	}
	if f.SE != nil {
		text += " ± " + numfmt.Fixed(100**f.SE, 0)
	}
	return text
}

// Legend says how to read the summaries.
func (r *Results) Legend() string {
	if t := r.Design.Trial; t != nil {
		return fmt.Sprintf("Yield and variability (the mean yearly change in catch) are medians between replicates. Risk is the seasons in 100 that end below %s%% of %d's total biomass, "+
			"and ever depleted the replicates in 100 with such a season. Shortfall is the seasons in 100 in which the stock cannot bear the quota.", numfmt.Short(100*t.Depleted, 3), r.FirstYear)
	}
	const errors = "Bias is the median of (estimate − truth)/truth, and error the median of its size."
	if r.Design.Draws == 0 {
		return "Estimates are posterior modes. " + errors
	}
	return "Estimates are posterior medians. " + errors +
		" Coverage is the share of 90% intervals that hold the truth, ± its standard error. " +
		"Width is their median length, as a share of the truth."
}

// Warnings name the fits that went wrong.
func (r *Results) Warnings() (warnings []string) {
	for _, s := range r.Summary {
		warn := func(n int, what string) {
			if n > 0 {
				warnings = append(warnings, fmt.Sprintf("%s: %d of %d fits %s", s.Label, n, s.Fits+s.Failed, what))
			}
		}
		for _, rep := range r.Replicates {
			if rep.Case == s.Case && rep.Estimate == nil {
				warn(s.Failed, "failed, and are left out. "+rep.Failure)
				break
			}
		}
		counted := "They are counted all the same."
		if r.Design.Falls {
			counted = "They state no chance of a fall, but are counted in the other scores."
		}
		warn(s.Unbounded, "found no upper bound on biomass, so their biomass is arbitrary. "+counted)
		warn(s.Unmixed, fmt.Sprintf("had an R-hat above %g. They are counted all the same; more draws would steady them.", unmixedRhat))
	}
	sparse := 0
	for _, rep := range r.Replicates {
		sparse = max(sparse, rep.Sparse)
	}
	if sparse > 0 {
		warnings = append(warnings, fmt.Sprintf("Up to %d size samples in a replicate are larger than the "+
			"simulated animals behind them, which may bias the fit. Simulate more animals.", sparse))
	}
	for _, p := range r.Rules {
		if p.Failure > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: in %s of seasons the fit gave no biomass, and the last quota was kept.", p.Label(r.WeightUnit), numfmt.Percent(p.Failure, 1)))
		}
	}
	return warnings
}

// Signed writes a relative error as a percentage with its sign.
func Signed(share float64) string {
	if share >= 0.0005 {
		return "+" + numfmt.Percent(share, 1)
	}
	return numfmt.Percent(share, 1)
}

// CoverageText writes the coverage with its standard error.
func (s Score) CoverageText() string {
	switch {
	case s.Coverage == nil:
		return numfmt.Missing
	case s.CoverageSE == nil:
		return numfmt.Percent(*s.Coverage, 0)
	}
	return numfmt.Percent(*s.Coverage, 0) + " ± " + numfmt.Fixed(100**s.CoverageSE, 0)
}

// Catchability is LnQ, or NaN for a stock with no CPUE.
func (s Summary) Catchability() float64 {
	if s.LnQ == 0 {
		return math.NaN()
	}
	return s.LnQ
}
