package diagnose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Sensitivity is the stock's status at the mode, with each assumption changed in turn.
type Sensitivity struct {
	Finding
	Basis
	FirstYear  int    `json:"firstYear"`
	WeightUnit string `json:"weightUnit"`
	// Cases starts with the fit itself.
	Cases []StatusCase `json:"cases"`
}

// StatusCase is one case's status. That is nil if its Note says why.
type StatusCase struct {
	Case
	Status *Status `json:"status"`
}

// Status is where the stock stands at a mode.
type Status struct {
	M float64 `json:"M"`
	// TotalBiomass is for the year after the data, and Depletion is that over the first year's.
	TotalBiomass float64 `json:"totalBiomass"`
	Depletion    float64 `json:"depletion"`
	// Biomass and Exploitation are over their values at F0.1, as fished. For a general stock
	// they are the rule's projected biomass over B_MSY, and the last directed F over F_MSY.
	Biomass      float64 `json:"biomassRatio"`
	Exploitation float64 `json:"exploitationRatio"`
	// Series is the Basis's biomass, year by year.
	Series []float64 `json:"series"`
	Outcome
}

func sensitivity(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Sensitivity, error) {
	base := statusOf(asFitted, s.Fit)
	if base.Status == nil {
		return &Sensitivity{Finding: unbounded}, nil
	}
	v := variantsOf(s.Stock)
	fits, err := modes(ctx, r, v.stocks, progress)
	if err != nil {
		return nil, err
	}
	out := &Sensitivity{Basis: basisOf(s.Stock), FirstYear: s.Stock.FirstYear, WeightUnit: s.Stock.WeightUnit,
		Cases: []StatusCase{base}}
	for i, f := range fits {
		c := statusOf(v.cases[i], f)
		c.weigh(f, s.Fit)
		out.Cases = append(out.Cases, c)
	}
	out.judge()
	return out, nil
}

// usable reports whether a case's fit has numbers, and otherwise notes why not.
func (c *Case) usable(f *fit.Result) bool {
	if f == nil || !f.Unbounded && !f.ModeOnly() && isStuck(f) {
		c.Note = noteRefused
	} else if f.Unbounded {
		c.Note = noteUnbounded
	}
	return c.Note == ""
}

func statusOf(c Case, f *fit.Result) StatusCase {
	if !c.usable(f) {
		return StatusCase{Case: c}
	}
	s := statusAt(f.Mode)
	if !stats.Finite(s.Depletion, s.Biomass, s.Exploitation) {
		c.Note, s = noteRefused, nil
	} else if !settled(f) {
		c.Note = noteUnconverged
	}
	return StatusCase{c, s}
}

func statusAt(mode fit.Estimate) *Status {
	v := mode.Values
	g := mode.General
	if g != nil {
		return &Status{
			M:            g.End.M,
			TotalBiomass: v["totalBiomass"],
			Depletion:    v["totalBiomass"] / v["firstBiomass"],
			Biomass:      v["status"],
			Exploitation: v["lastF"] / max(v["Fmsy"], 1e-12),
			Series:       rounded(mode.SpawningBiomass),
			Outcome:      outcomeOf(g.State, g.Rule),
		}
	}
	return &Status{
		M:            v["M"],
		TotalBiomass: v["totalBiomass"],
		Depletion:    v["depletion"],
		Biomass:      v["totalBiomass"] / mode.AsFished.Biomass,
		Exploitation: v["lastExploitation"] / max(mode.AsFished.Rate(), 1e-12),
		Series:       rounded(mode.TotalBiomass),
	}
}

// judged is the Basis's biomass.
func (s *Status) judged() float64 { return *cmp.Or(s.MatureBiomass, &s.TotalBiomass) }

// crosses reports whether two ratios lie on either side of 1, and more than 10% apart.
func crosses(a, b float64) bool { return a < 1 != (b < 1) && max(a, b) > 1.1*min(a, b) }

// dependsOn is the finding that some cases have no numbers, or none if all have.
func dependsOn(cases []Case) (problems []Finding) {
	lost := map[string][]string{}
	for _, c := range cases {
		lost[c.Note] = append(lost[c.Note], "“"+c.Name+"”")
	}
	if names := lost[noteUnbounded]; names != nil {
		problems = append(problems, found(Caution, "The size of the stock rests on what those cases change, so make sure that it is right.",
			"Biomass has no upper bound under %s.", list(names)))
	}
	if names := lost[noteRefused]; names != nil {
		problems = append(problems, found(Caution, "Make that change to the stock yourself to see why.", "The model cannot be fitted under %s.", list(names)))
	}
	return problems
}

// setAside is a sentence to add if the data rule out some cases.
func setAside(cases []Case) string {
	var names []string
	for _, c := range cases {
		if c.Note == noteRejected {
			names = append(names, "“"+c.Name+"”")
		}
	}
	if names == nil {
		return ""
	}
	return fmt.Sprintf(" That leaves aside %s, which the data rule out.", list(names))
}

func (s *Sensitivity) judge() {
	base := s.Cases[0].Status
	var flipped, moved []string
	var cases []Case
	low, high := base.Biomass, base.Biomass
	for _, c := range s.Cases {
		if cases = append(cases, c.Case); c.Status == nil || c.Note == noteRejected {
			continue
		}
		low, high = min(low, c.Status.Biomass), max(high, c.Status.Biomass)
		gap := c.Status.Biomass/base.Biomass - 1
		other := c.Status.judged()/base.judged() - 1
		if math.Abs(other) > math.Abs(gap) {
			gap = other
		}
		overfished := s.General() && crosses(base.Biomass/advice.Overfished, c.Status.Biomass/advice.Overfished)
		if overfished || crosses(base.Biomass, c.Status.Biomass) || crosses(base.Exploitation, c.Status.Exploitation) {
			flipped = append(flipped, "“"+c.Name+"”")
		} else if math.Abs(gap) > 0.2 {
			moved = append(moved, fmt.Sprintf("“%s” (%s)", c.Name, change(gap).Text))
		}
	}
	var problems []Finding
	if flipped != nil {
		problems = append(problems, found(Fail, "Do not state one status as settled: report these cases beside the fit, and seek evidence that tells them apart.",
			"%s under %s.", s.either("Biomass or exploitation moves to the other side of its F0.1 reference point",
				"Biomass moves to the other side of B_MSY or of half of it, or F to the other side of F_MSY,"), list(flipped)))
	}
	if moved != nil {
		problems = append(problems, found(Caution, "Report these cases beside the fit: its own intervals leave out this uncertainty.",
			"Biomass, or its ratio to the target, moves by more than 20%% under %s.", list(moved)))
	}
	s.Finding = gravest(append(problems, dependsOn(cases)...),
		passed("The status holds in all %s: biomass stays between %s and %s times %s.",
			words.Count(len(s.Cases)-1, "case"), numfmt.Fixed(low, 2), numfmt.Fixed(high, 2), s.either("that at F0.1", "B_MSY")))
	s.Summary += setAside(cases) + s.spanOfOFL()
}

// spanOfOFL is a sentence to add for a general stock.
func (s *Sensitivity) spanOfOFL() string {
	var all []float64
	for _, c := range s.Cases {
		if c.Status != nil && c.Status.OFL != nil && c.Note != noteRejected {
			all = append(all, *c.Status.OFL)
		}
	}
	if len(all) < 2 {
		return ""
	}
	return fmt.Sprintf(" The OFL is %s %s as fitted, and runs from %s to %s.",
		numfmt.Number(all[0]), s.WeightUnit, numfmt.Number(slices.Min(all)), numfmt.Number(slices.Max(all)))
}

// Table implements Result.
func (s *Sensitivity) Table() tabular.Table {
	t := tabular.Table{
		Title: "Status under each assumption", Caption: "Each row is a new mode with one thing changed. Biomass is for the year after the data, and exploitation for their last year.",
		Header: []string{"Case", "M (a year)", "Total biomass (" + s.WeightUnit + ")", "Biomass over the first year’s", "Biomass over that at F0.1", "Exploitation over that at F0.1"},
	}
	if s.General() {
		t.Caption = "Each row is a new mode with one thing changed. Biomass and F are for the last year. " +
			"The OFL, and the biomass that is set against B_MSY, are for the next."
		t.Header = append(t.Header[:2], words.WithUnit(words.Capital(s.Biomass()), s.WeightUnit), words.WithUnit("OFL", s.WeightUnit),
			"Biomass over B_MSY", "F over F_MSY")
	}
	for _, c := range s.Cases {
		v := c.Status
		if v == nil {
			addBlank(&t, c.Label())
			continue
		}
		second := hundredths(v.Depletion)
		if s.General() {
			second = maybe(v.OFL, tabular.Num)
		}
		t.Add(tabular.Text(c.Label()), tabular.Num(v.M), tabular.Num(v.judged()), second, hundredths(v.Biomass),
			hundredths(v.Exploitation))
	}
	return t
}
