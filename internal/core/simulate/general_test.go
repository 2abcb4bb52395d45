package simulate

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

// The example's truth was chosen before any fit, and its fit starts away from it.
func TestTheTwoSexTwoFleetExampleIsRecovered(t *testing.T) {
	g, parameters := exampleDesign()
	truth := exampleFishery().truth()
	r := testkit.Must(fit.Mode(t.Context(), job.Local(1), Example()))
	if err := r.EstimateErrors(t.Context(), job.Local(1)); err != nil {
		t.Fatal(err)
	}
	// Of some 140 normal errors, one passes 4 SEs in about 1 set of data in 100.
	var squares []float64
	check := func(name string, estimate, truth float64) {
		t.Helper()
		se := r.StandardErrors[name]
		testkit.Near(t, name, estimate, truth, 4*se)
		z := (estimate - truth) / se
		squares = append(squares, z*z)
	}
	for _, p := range parameters {
		if p.Estimated() { // M, growth, selectivity, retention, q, recruitment and each fleet's F in each year
			check(p.Name(), r.Mode.Values[p.Name()], p.Value)
		}
	}
	for i, year := range g.Years().Each() {
		name := fit.YearlyName("matureBiomass", year)
		check(name, r.Mode.SpawningBiomass[i], truth.SpawningBiomass[i])
		if cv := r.StandardErrors[name] / truth.SpawningBiomass[i]; cv > 0.12 {
			t.Errorf("%s has a CV of %.2f, which is too vague to show recovery", name, cv)
		}
	}
	if mean := stats.Mean(squares); mean > 2 {
		t.Errorf("the mean squared z of %d estimates is %.2f", len(squares), mean)
	}
}

func TestExactGeneralDataGiveBackTheTruth(t *testing.T) {
	d := Design{Cases: []Case{{Pattern: Drawn, Shape: []float64{10, 30, 20}}}}
	r := testkit.Must(Run(t.Context(), job.Local(1), Example(), d, 1, 1, nil))
	// What error is left comes from the priors, and from the chance fates of 200,000 animals.
	for _, name := range []string{
		"spawningBiomass", "totalBiomass", "recruits", "F[Pots]", "F[Trawl]", "M[male]", "M[female]",
		"stepIntercept[male]", "captureL50[Pots,male]", "retentionL50[Pots,male]", "q[Survey biomass]",
	} {
		score, scored := r.Summary[0].Scores[name]
		if !scored || score.Error > 0.04 {
			t.Errorf("%s: %+v", name, score)
		}
	}
	recruits := r.Replicates[0].Truth.Recruits
	testkit.Close(t, "the last recruits over the first", recruits[29]/recruits[0], 2, 1e-3)
}

func TestWhatCannotBeSimulatedIsNamed(t *testing.T) {
	flat := Example()
	for i := range flat.General.Parameters {
		flat.General.Parameters[i].Prior = ""
	}
	optioned := Example()
	optioned.Options.Francis = true
	one := func(f Flaws, m Method) Design { return Design{Cases: []Case{{Flaws: f, Method: m}}} }
	study := func(name string) Design { return Design{Cases: StudyCasesOf(flat, Case{}, name)} }
	for _, c := range []struct {
		stock  *stock.Stock
		design Design
		want   string
	}{
		{flat, Design{Trial: new(DefaultTrial(flat))}, "harvest rules cannot"},
		{optioned, Design{}, "single-fleet stock's options"},
		{flat, Design{M: 0.2}, "true M"},
		{flat, Design{PeakRate: 0.5}, "peak exploitation"},
		{flat, Design{Detail: true}, "detail"},
		{flat, Design{Animals: 5}, "animals"},
		{flat, one(Flaws{}, Method{Tails: stock.Cauchy}), "family of priors"},
		{flat, one(Flaws{}, Method{IndexLikelihood: stock.FatTail}), "likelihood for the indices"},
		{flat, one(Flaws{}, Method{CPUEPower: true}), "estimated power"},
		{flat, study("individual-growth"), "individual growth cannot"},
		{flat, study("hyperstable"), "no CPUE"},
		{flat, study("wrong-prior"), "no M that has"},
		{zone1a(), Design{Cases: []Case{{Pattern: Fitted}}}, "fitted recruitment"},
		{zone1a(), one(Flaws{OwnNoise: true}, Method{}), "own CVs"},
	} {
		_, err := Run(t.Context(), job.Local(1), c.stock, c.design, 1, 1, nil)
		if !fault.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", c.want, err)
		}
	}
}

func TestAStudyOfAGeneralStockKeepsTheCasesThatSuitIt(t *testing.T) {
	s := Example()
	d := Design{Animals: MinAnimals, Cases: StudyCasesOf(s, Case{}, EveryStudy)}.withDefaults(s)
	if err := d.validate(s); err != nil {
		t.Fatal(err)
	}
	g, truth := exampleDesign()
	req := request{World: world{Design: d, Stock: stock.NewGeneral("crab", "mm", "t", g), Truth: truth}, Cases: d.Cases}
	sample, data := req.simulate(nil), map[string]*general.Stock{}
	for _, c := range d.Cases {
		data[c.Name] = sample(c).data.General
	}
	if len(data) != 10 || data["outliers-robust"].Sizes[0].Likelihood != general.Robust {
		t.Errorf("cases: %+v", d.Cases)
	}
	m := slices.IndexFunc(g.Parameters, isPriorOnM)
	testkit.Close(t, "a high prior", data["high-prior"].Parameters[m].Centre, 1.5*g.Parameters[m].Centre, 1e-12)
	testkit.Close(t, "the CV under noise", data["noise"].Points[0].CV, g.Points[0].CV, 0)
}

func TestSavedResultsOpen(t *testing.T) {
	for version := classicVersion; version <= adaptiveVersion; version++ {
		saved := testkit.Read(t, fmt.Sprintf("testdata/results-v%d.json", version))
		r := testkit.Must(read(saved))
		for _, s := range r.Summary {
			for name, score := range s.Scores {
				if version < adaptiveVersion { // widths were not saved then
					score.Width = nil
					s.Scores[name] = score
				}
			}
		}
		var was, is any
		if err := json.Unmarshal(saved, &was); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(testkit.Must(json.Marshal(r)), &is); err != nil || fmt.Sprint(is) != fmt.Sprint(was) {
			t.Errorf("version %d is not written again as it was read: %v", version, err)
		}
	}
	damaged := strings.ReplaceAll(string(testkit.Read(t, "testdata/results-v3.json")), `"observed":0`, `"observed":7`)
	if _, err := read([]byte(damaged)); !fault.Is(err) {
		t.Errorf("with a share of 7: %v", err)
	}
	saved := string(testkit.Read(t, "testdata/results-v2.json"))
	for _, key := range []string{`"fleets"`, `"fishing"`, `"spawningBiomass"`, `"general"`} {
		if _, err := read([]byte(strings.ReplaceAll(saved, key, `"lost"`))); !fault.Is(err) {
			t.Errorf("without %s: %v", key, err)
		}
	}
}
