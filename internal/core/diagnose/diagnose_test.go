package diagnose

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestJitterAndProfilesSeeThatAFitIsNotTheMode(t *testing.T) {
	s, _ := known(1, 0)
	subject := atMode(s)
	subject.Options.Starts = 6
	expect(t, check[*Jitter]("jitter", subject), Pass, "6 of 6")

	off := slices.Clone(subject.Fit.Mode.Parameters)
	off[model.M] *= 1.2
	subject = at(s, posterior.Descend(testkit.Must(model.New(s)), off, model.M).Parameters)
	subject.Options.Starts = 6
	expect(t, check[*Jitter]("jitter", subject), Fail, "not the best mode", "lnR0 18.")
	expect(t, check[*Profiles]("profiles", subject), Fail, "not the best mode")
}

func TestAProfileIsAFitWithTheParameterFixed(t *testing.T) {
	s := zone1a()
	subject := atMode(s)
	p := check[*Profiles]("profiles", subject)
	if want := []string{"CPUE", "catch sizes"}; !slices.Equal(p.Terms[:p.Data], want) {
		t.Errorf("data sources %q", p.Terms[:p.Data])
	}
	for _, one := range p.Profiles {
		for _, step := range one.Steps {
			testkit.Near(t, one.Name+": the parts' sum", stats.Sum(step.Parts), step.Total, 1e-9)
		}
		if len(one.Steps) < 9 || !(*one.Low < one.Estimate && one.Estimate < *one.High) {
			t.Errorf("%s: %d steps, %s", one.Name, len(one.Steps), one.interval())
		}
	}
	// The prior on ln R0 is flat, so fixing it changes no term.
	for _, edge := range []float64{*p.Profiles[0].Low, *p.Profiles[0].High} {
		held := s.Clone()
		held.SetPrior(stock.LnR0, stock.Prior{Lower: 5, Upper: 50, Distribution: stock.Fixed, Centre: edge})
		testkit.Near(t, "the rise at an end of the interval", atMode(held).Fit.Mode.Objective()-subject.Fit.Mode.Objective(), 1.92, 0.05)
	}
}

func TestProfilesFindConflictAndAWrongFixedValue(t *testing.T) {
	s, _ := known(0, 0)
	expect(t, check[*Profiles]("profiles", atMode(s)), Pass)

	s = s.Clone()
	s.SetPrior(stock.M, stock.Prior{Lower: 0.01, Upper: 1, Distribution: stock.Fixed, Centre: 0.3})
	expect(t, check[*Profiles]("profiles", atMode(s)), Caution, "holds M at 0.300", "near 0.1")

	s = s.Clone()
	s.SetPrior(stock.M, stock.Prior{Lower: 0.01, Upper: 1, Distribution: stock.Lognormal, Centre: 0.3, Spread: 0.05})
	expect(t, check[*Profiles]("profiles", atMode(s)), Caution, "much better for", "catch sizes")
}

func TestEachCaseChangesOneThing(t *testing.T) {
	s, _ := known(1, 0)
	s = surveyed(s)
	before := s.Clone()
	v := variantsOf(s)
	var names []string
	for i, c := range v.cases {
		changed, parts := v.stocks[i], 0
		for _, same := range []bool{reflect.DeepEqual(changed.Options, s.Options), reflect.DeepEqual(changed.Priors, s.Priors), reflect.DeepEqual(changed.Indices, s.Indices)} {
			if !same {
				parts++
			}
		}
		if names = append(names, c.Name); parts != 1 || changed.Validate() != nil {
			t.Errorf("%s changes %d parts: %v", c.Name, parts, changed.Validate())
		}
	}
	want := []string{
		"legal exploitation rule", "total exploitation rule", "prior on M a third lower", "prior on M half as high again", "priors twice as wide", "Cauchy priors",
		"more variable recruitment", "normal index likelihood", "t index likelihood", "multinomial sizes", "dirichlet-multinomial sizes", "without CPUE", "without dive",
	}
	if !slices.Equal(names, want) || !reflect.DeepEqual(s, before) {
		t.Errorf("cases %q", names)
	}
}

func TestSensitivityAgreesWithFitsMadeByHand(t *testing.T) {
	s, _ := known(1, 0)
	s.CatchSizes = stock.Sizes{}
	subject := withDraws(s, 20)
	subject.Options.Catch = new(1234.0)
	status, risk := check[*Sensitivity]("sensitivity", subject), check[*RiskSensitivity]("risk", subject)

	legal := s.Clone()
	legal.Options.Exploitation = stock.Legal
	mode := atMode(legal).Fit.Mode
	testkit.Close(t, "biomass over the target", status.Cases[1].Status.Biomass, mode.TotalBiomass[15]/mode.AsFished.Biomass, 1e-12)
	own := testkit.Must(advice.NewPosterior(testkit.Must(subject.Fit.Sample())))
	if want := testkit.Must(own.Project(advice.DefaultScenario(s).WithCatch(1234))).Risk; risk.Cases[0].At(1234).Risk != want {
		t.Errorf("the fit's own risk is %+v, want %+v", risk.Cases[0].At(1234), want)
	}
	// The index is all that this stock has.
	last := len(status.Cases) - 1
	if a, b := status.Cases[last], risk.Cases[last]; a.Label() != "Without CPUE (no upper bound)" || a.Status != nil || b.Case != a.Case || b.Levels != nil {
		t.Errorf("%+v, %+v", a, b)
	}
}

func TestSensitivityVerdicts(t *testing.T) {
	for other, want := range map[[2]float64]Verdict{{0.9, 0.8}: Pass, {1.02, 0.8}: Pass, {0.7, 0.8}: Caution, {1.1, 0.8}: Fail, {0.95, 1.1}: Fail} {
		s := Sensitivity{Cases: []StatusCase{
			{asFitted, &Status{TotalBiomass: 1, Biomass: 0.95, Exploitation: 0.8}}, {Case{}, &Status{TotalBiomass: 1, Biomass: other[0], Exploitation: other[1]}},
		}}
		s.judge()
		expect(t, &s, want)
	}
	for other, want := range map[advice.Risk]Verdict{{TotalBiomassLower: 0.35}: Pass, {TotalBiomassLower: 0.15}: Caution, {TotalBiomassLower: 0.3, BelowTarget: 0.3}: Fail} {
		s := RiskSensitivity{Cases: []RiskCase{{Levels: []RiskLevel{{Risk: advice.Risk{TotalBiomassLower: 0.3}}}}, {Levels: []RiskLevel{{Risk: other}}}}}
		s.judge()
		expect(t, &s, want, "30 in 100")
	}
}

func TestConvergenceFollowsTheDiagnostics(t *testing.T) {
	s, _ := known(1, 0)
	subject := withDraws(s, 20)
	expect(t, check[*Convergence]("convergence", subject), Fail, "have not converged")
	d := &subject.Fit.Diagnostics
	d.MaxRhat, d.MinBulkESS, d.MinTailESS = 1, 1000, 1000
	for divergences, want := range []Verdict{Pass, Caution, Caution, Fail} { // of 40 draws
		d.Converged, d.Divergences = want != Fail, divergences
		expect(t, check[*Convergence]("convergence", subject), want, "of 40 draws diverged")
	}
}

func TestResultsDependOnTheSeedAndNotOnTheCores(t *testing.T) {
	s, _ := known(1, 0)
	base := withDraws(s, 100)
	run := func(workers int, seed uint64) Results {
		results, shares := Results{}, []float64{}
		subject := &Subject{Stock: s, Fit: base.Fit, Seed: seed, Options: Options{Starts: 3, Peels: 2}}
		err := RunAll(t.Context(), job.Local(workers), subject, slices.DeleteFunc(slices.Clone(Checks), Check.Slow),
			func(done float64) { shares = append(shares, done) }, func(c Check, r Result) { results[c.Name] = r })
		if err != nil || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
			t.Errorf("%v, progress %v", err, shares)
		}
		return results
	}
	one := run(1, 1)
	if !reflect.DeepEqual(one, run(3, 1)) || reflect.DeepEqual(one, run(3, 2)) {
		t.Error("the results must follow the seed alone")
	}
}

func TestCancelAndBadOptionsStopACheck(t *testing.T) {
	s, _ := known(1, 0)
	subject := withDraws(s, 10)
	for _, name := range []string{"jitter", "retrospective", "profiles", "sensitivity", "risk"} {
		ctx, cancel := context.WithCancel(t.Context())
		if result, err := named(name).Run(ctx, job.Local(1), subject, func(float64) { cancel() }); !errors.Is(err, context.Canceled) || result != nil {
			t.Errorf("%s: %v", name, err)
		}
		cancel()
	}
	for _, subject.Options = range []Options{{Peels: -1}, {Peels: MaxPeels + 1}, {Starts: MaxStarts + 1}, {Catch: new(-1.0)}} {
		if _, err := named("jitter").Run(t.Context(), job.Local(1), subject, nil); !fault.Is(err) {
			t.Errorf("%+v: %v", subject.Options, err)
		}
	}
}
