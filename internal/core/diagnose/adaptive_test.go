package diagnose

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

func adaptiveStock() *stock.Stock {
	s, _ := known(1, 0)
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	return s
}

func TestAnAdaptiveStocksCasesSwitchItsParts(t *testing.T) {
	s := adaptiveStock()
	v := variantsOf(s)
	var names []string
	for i, c := range v.cases {
		names = append(names, c.Name)
		off := slices.DeleteFunc(slices.Clone(adaptive.Parts), v.stocks[i].Model().Has)
		_, reshaped := v.stocks[i].Priors[stock.SigmaM]
		if (len(off) == 1) != (c.Group == "adaptive") || reshaped || v.stocks[i].Validate() != nil {
			t.Errorf("%s has %v off: %v", c.Name, off, v.stocks[i].Validate())
		}
	}
	want := []string{
		"legal exploitation rule", "total exploitation rule", "prior on M a third lower", "prior on M half as high again",
		"priors twice as wide", "Cauchy priors", "multinomial sizes", "without CPUE",
		"constant M", "constant catchability", "recruitment that ignores spawners", "CPUE in proportion to the stock",
	}
	if !slices.Equal(names, want) {
		t.Errorf("cases %q", names)
	}
}

func TestOnlyAClearlyBetterModeFailsAnAdaptiveFit(t *testing.T) {
	subject := atMode(adaptiveStock())
	subject.Options.Starts = 2
	expect(t, check[*Jitter]("jitter", subject), Pass)
	for excess, want := range map[float64]Verdict{0: Pass, -1: Caution, -3: Fail} {
		j := Jitter{Basis: basisOf(subject.Stock), Starts: 1, Ends: []End{{Excess: excess, Parameters: subject.Fit.Mode.Parameters}}}
		j.judge(subject)
		expect(t, &j, want)
	}
}

func TestThePartsOwnPriorsAreJudgedOnlyForConflict(t *testing.T) {
	s := adaptiveStock()
	// drawn is a quantity whose draws are its lognormal prior's, times a factor.
	drawn := func(name string, kind stock.Parameter, factor float64) fit.Quantity {
		prior, _ := s.Prior(kind)
		q := fit.Quantity{Name: name, Prior: &prior}
		for i := range 200 {
			q.Draws = append(q.Draws, factor*prior.Centre*math.Exp(prior.Spread*stats.NormalQuantile((float64(i)+0.5)/200)))
		}
		q.Interval = stats.Summarise(q.Draws)
		return q
	}
	judged := func(all ...fit.Quantity) *Priors {
		f := &fit.Result{Quantities: all, Diagnostics: fit.Diagnostics{Draws: 200, MinBulkESS: 200, Converged: true}}
		return check[*Priors]("priors", &Subject{Stock: s, Fit: f})
	}
	expect(t, judged(drawn("extraSD[cpue]", stock.ExtraSD, 1), drawn("theta", stock.Theta, 500)), Pass, "say little of extraSD[cpue]")
	expect(t, judged(drawn("M", stock.M, 1)), Caution, "hardly narrow")
	expect(t, judged(drawn("sigmaM", stock.SigmaM, 0.01)), Fail, "tail of its prior")
}

func TestConstantMIsRuledOutOnlyAfterADieOff(t *testing.T) {
	for _, jump := range []float64{0, 8} {
		s, truth := known(0, 0)
		s.SetModel(adaptive.Choice{With: []adaptive.Part{adaptive.MortalityDrift}})
		s.Options.IndexLikelihood = stock.NormalIndex
		m := testkit.Must(model.New(s))
		p := slices.Concat(truth, []float64{0.6}, make([]float64, len(s.Seasons)))
		p[m.Places(stock.MDrift)[11]] = jump
		report := m.Report(p)
		for year := range s.Seasons {
			s.Indices[0].Points[year].Value = report.ExploitableBiomass[year]
			s.CatchSizes.Samples[year].Counts = report.CatchSizes.Predicted[year]
		}
		constant, c := s.Clone(), Case{Group: partsGroup}
		constant.SetModel(adaptive.Choice{})
		c.weigh(atMode(constant).Fit, atMode(s).Fit)
		if (c.Note == noteRejected) != (jump > 0) {
			t.Errorf("after a jump of %g the note is %q", jump, c.Note)
		}
	}
	s := Sensitivity{Cases: []StatusCase{
		{asFitted, &Status{TotalBiomass: 1, Biomass: 0.1}},
		{Case{Name: "constant M", Note: noteRejected}, &Status{TotalBiomass: 50, Biomass: 2.5}},
	}}
	s.judge()
	expect(t, &s, Pass, "leaves aside “constant M”")
}

// The prior of the drift in M is ½·Σ innovation², and the rest of the priors do not move with it.
func TestTheDriftOfMIsATermOfItsOwn(t *testing.T) {
	s := adaptiveStock()
	s.SetPrior(stock.LnR0, stock.Prior{Lower: 5, Upper: 50, Distribution: stock.Normal, Centre: 18, Spread: 1})
	m := testkit.Must(model.New(s))
	p := slices.Clone(atMode(s).Fit.Mode.Parameters)
	for _, place := range m.Places(stock.MDrift) {
		p[place] = 0
	}
	before := classicSurface{m}.compare(p).assumed
	p[m.Places(stock.MDrift)[3]] = 0.5
	after := classicSurface{m}.compare(p).assumed
	if after[1].name != mortalityPrior || after[2].name != "other priors" {
		t.Fatal(after)
	}
	testkit.Near(t, "the drift", after[1].value-before[1].value, 0.125, 1e-9)
	testkit.Near(t, "the other priors", after[2].value, before[2].value, 1e-9)
}

func TestPredictivePValuesAreUniformWhereCatchabilityDrifts(t *testing.T) {
	const sigmaQ, errorSD = 0.3, 0.05
	kept := adaptive.CatchabilityCorrelation
	s, truth := known(0, 0)
	s.SetModel(adaptive.Choice{With: []adaptive.Part{adaptive.CatchabilityDrift}})
	r := rng.New(1, "drift")
	var ps []float64
	for range 150 {
		drifted, drift := s.Clone(), sigmaQ*r.NormFloat64()
		for i := range drifted.Indices[0].Points {
			drifted.Indices[0].Points[i].Value *= math.Exp(drift + errorSD*r.NormFloat64())
			drift = kept*drift + sigmaQ*math.Sqrt(1-kept*kept)*r.NormFloat64()
		}
		series := classicSurface{testkit.Must(model.New(drifted))}.compare(append(slices.Clone(truth), sigmaQ)).series[0]
		further := 0.0
		for range 100 {
			further += replicateSeries(series, r).Further / 100
		}
		ps = append(ps, further)
	}
	testkit.Near(t, "the mean p", stats.Mean(ps), 0.5, 0.06)
	testkit.Near(t, "its SD", stats.SD(ps), math.Sqrt(1.0/12), 0.04)
}
