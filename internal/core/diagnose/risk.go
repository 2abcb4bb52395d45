package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// RiskSensitivity is the risk of a catch, with each assumption changed in turn
// and the posterior sampled again.
type RiskSensitivity struct {
	Finding
	Basis
	WeightUnit string `json:"weightUnit"`
	// Catch is the landings a year that the verdict is for, until the start of Horizon.
	Catch   float64 `json:"catch"`
	Horizon int     `json:"horizon"`
	// Cases starts with the fit itself.
	Cases []RiskCase `json:"cases"`
}

// RiskCase holds one case's risks, in rising order of catch. It has none if its Note says why.
type RiskCase struct {
	Case
	// BelowTargetNow is the chance that biomass is already below its target.
	BelowTargetNow float64     `json:"belowTargetNow"`
	Levels         []RiskLevel `json:"levels"`
}

// RiskLevel is the risk of one catch.
type RiskLevel struct {
	Catch float64 `json:"catch"`
	advice.Risk
}

// At returns the case's risks at a catch, or nil.
func (c RiskCase) At(catch float64) *RiskLevel {
	if i := slices.IndexFunc(c.Levels, func(l RiskLevel) bool { return l.Catch == catch }); i >= 0 {
		return &c.Levels[i]
	}
	return nil
}

type riskRequest struct {
	Sample  advice.Sample
	Catches []float64
}

var riskTask = job.Define("diagnose.risk", func(req riskRequest, progress job.Progress) (out RiskCase, err error) {
	p, err := advice.NewPosterior(req.Sample)
	if err != nil {
		return out, err
	}
	out.BelowTargetNow = p.Standing().BelowTarget
	for _, catch := range req.Catches {
		risks, err := p.Risks(advice.DefaultScenario(p.Stock).WithCatch(catch))
		if err != nil {
			return out, err
		}
		out.Levels = append(out.Levels, RiskLevel{catch, risks[len(risks)-1]})
		progress(float64(len(out.Levels)) / float64(len(req.Catches)))
	}
	return out, nil
})

func riskSensitivity(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*RiskSensitivity, error) {
	if s.Fit.Unbounded {
		return &RiskSensitivity{Finding: unbounded}, nil
	}
	if isStuck(s.Fit) {
		return &RiskSensitivity{Finding: stuck}, nil
	}
	out := &RiskSensitivity{
		Basis:      basisOf(s.Stock),
		WeightUnit: s.Stock.WeightUnit,
		Catch:      s.Options.CatchFor(s.Fit.Stock),
		Horizon:    advice.DefaultScenario(s.Fit.Stock).Horizon,
	}
	catches := slices.Compact(slices.Sorted(slices.Values(append(s.Fit.CatchLevels(), out.Catch))))

	v, settings := variantsOf(s.Stock), caseSettings(s.Fit.Settings, out.Adaptive)
	work := func(ctx context.Context, i int, progress job.Progress) (RiskCase, error) {
		if i == 0 {
			return out.riskOf(ctx, r, asFitted, s.Fit, catches)
		}
		f, err := unlessRefused(fit.Run(ctx, r, v.stocks[i-1], settings, progress))
		if err != nil {
			return RiskCase{}, err
		}
		c, err := out.riskOf(ctx, r, v.cases[i-1], f, catches)
		c.weigh(f, s.Fit)
		return c, err
	}
	var err error
	out.Cases, err = job.Together(ctx, 1+len(v.cases), 1+r.Workers()/4, progress, work)
	if err != nil {
		return nil, err
	}
	out.judge()
	return out, nil
}

// caseSettings ask for half as many draws as the fit began with, and at most 500 a chain, or
// twice that if a case needs them to converge. The adaptive model's draws cost several times
// as much, so its cases have at most 250, and need only not be rough.
func caseSettings(own fit.Settings, adaptive bool) fit.Settings {
	settings := fit.Settings{Seed: own.Seed, Draws: min(max(own.Draws/2, 10), 500)}
	settings.MaxDraws = min(2*settings.Draws, own.MaxDraws)
	if adaptive {
		settings.Draws = min(settings.Draws, 250)
		settings.MaxDraws = settings.Draws
	}
	if own.Sampler == fit.NUTS {
		settings.Chains = own.Chains
	}
	return settings
}

func (s *RiskSensitivity) riskOf(
	ctx context.Context, r job.Runner, c Case, f *fit.Result, catches []float64,
) (RiskCase, error) {
	if !c.usable(f) {
		return RiskCase{Case: c}, nil
	}
	if f.Diagnostics.Rough() || !s.Adaptive && !f.Diagnostics.Converged {
		c.Note = noteUnconverged
	}
	sample, err := f.Sample()
	if err != nil {
		return RiskCase{}, err
	}
	out, err := riskTask.Call(ctx, r, riskRequest{sample, catches}, nil)
	out.Case = c
	return out, err
}

// The changes in a chance that give cause for caution, and for failure.
const (
	notableShift = 0.1
	graveShift   = 0.25
)

func (s *RiskSensitivity) judge() {
	base := s.Cases[0].At(s.Catch)
	var shifted, rough []string
	var cases []Case
	largest, low, high := 0.0, base.TotalBiomassLower, base.TotalBiomassLower
	for _, c := range s.Cases {
		at := c.At(s.Catch)
		if cases = append(cases, c.Case); at == nil || c.Note == noteRejected {
			continue
		}
		if c.Note == noteUnconverged {
			rough = append(rough, "“"+c.Name+"”")
		}
		shift := max(math.Abs(at.TotalBiomassLower-base.TotalBiomassLower), math.Abs(at.BelowTarget-base.BelowTarget))
		if shift > notableShift {
			shifted = append(shifted, "“"+c.Name+"”")
		}
		largest, low, high = max(largest, shift), min(low, at.TotalBiomassLower), max(high, at.TotalBiomassLower)
	}
	span := fmt.Sprintf("At %s %s a year, the chance that the stock falls is %s as fitted, and runs from %s to %s across the cases.",
		numfmt.Short(s.Catch, 6), s.WeightUnit, numfmt.Chance(base.TotalBiomassLower), numfmt.ChanceShort(low), numfmt.ChanceShort(high))
	var problems []Finding
	if shifted != nil {
		verdict := Caution
		if largest > graveShift {
			verdict = Fail
		}
		problems = append(problems, found(verdict, "Give the range and not the one chance, and prefer a catch that is acceptable in every case that you cannot rule out.",
			"%s That chance, or the chance of being below the target, moves by more than %s under %s.", span, numfmt.Chance(notableShift), list(shifted)))
	} else {
		problems = append(problems, passed("%s", span))
	}
	if problems = append(problems, dependsOn(cases)...); rough != nil {
		problems = append(problems, found(Caution, "Treat those cases’ chances as rough, or fit them yourself with more draws.", "The chains did not converge under %s.", list(rough)))
	}
	s.Finding = gravest(problems, Finding{})
	s.Summary += setAside(cases)
}

// Table implements Result.
func (s *RiskSensitivity) Table() tabular.Table {
	t := tabular.Table{
		Title:   fmt.Sprintf("Risks of landing %s %s a year, under each assumption", numfmt.Short(s.Catch, 6), s.WeightUnit),
		Caption: fmt.Sprintf("Chances in 100, at the start of %d unless marked “now”. The target is the stock’s own, or else the biomass at F0.1. Differences of up to about 5 can be sampling noise.", s.Horizon),
		Header:  []string{"Case", "Below target now", "Total biomass lower", "Exploitable biomass lower", "Below target", "Landings fall short"},
	}
	if s.General() {
		t.Caption = fmt.Sprintf("Chances in 100, after the %d season unless marked “now”. "+
			"Landings are what the directed fleets keep. "+
			"Differences of up to about 5 can be sampling noise.", s.Horizon-1)
		t.Header = []string{"Case", "Below B_MSY now", "Less weight of " + s.Spawners, "Legal biomass lower",
			"Below B_MSY", "Landings fall short"}
	}
	for _, c := range s.Cases {
		if at := c.At(s.Catch); at != nil {
			t.Add(tabular.Text(c.Label()), tabular.Chance(c.BelowTargetNow), tabular.Chance(at.TotalBiomassLower),
				tabular.Chance(at.ExploitableBiomassLower), tabular.Chance(at.BelowTarget), tabular.Chance(at.Shortfall))
		} else {
			addBlank(&t, c.Label())
		}
	}
	return t
}
