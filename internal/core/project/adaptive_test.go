package project

import (
	"bytes"
	"encoding/json"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
)

// The fixtures are never regenerated: they fix the order of the adaptive model's parameters.
func TestVersion3HoldsAdaptiveRuns(t *testing.T) {
	data := testkit.Read(t, "testdata/v3.echino.json")
	p := testkit.Must(Decode(data))
	if !bytes.Equal(testkit.Must(Encode(p)), data) || p.Stock.Model().Model != adaptive.Adaptive {
		t.Error("the file came back changed")
	}
	var medians []map[string]float64
	if err := json.Unmarshal(testkit.Read(t, "testdata/v3-medians.json"), &medians); err != nil {
		t.Fatal(err)
	}
	for i, run := range append([]Run{*p.Fit}, p.Kept...) {
		var saved fit.Saved
		if err := json.Unmarshal(run.Result, &saved); err != nil {
			t.Fatal(err)
		}
		r := testkit.Must(fit.Restore(t.Context(), job.Local(1), run.Stock, run.Settings, saved))
		for name, median := range medians[i] {
			if r.Quantity(name) == nil {
				t.Fatalf("%s has lost %s", run.Stock.Name, name)
			}
			testkit.Close(t, name, r.Quantity(name).Median, median, 1e-6)
		}
		if r.Series.Mortality == nil || r.Series.Catchability == nil {
			t.Errorf("%s has lost its drifts", run.Stock.Name)
		}
	}
}

func TestOnlyTheAdaptiveModelsPartsAndPriorsNeedVersion3(t *testing.T) {
	named := func(c adaptive.Choice) func(*stock.Stock) { return func(s *stock.Stock) { s.SetModel(c) } }
	for i, c := range []struct {
		change  func(*stock.Stock)
		version int
	}{
		{named(adaptive.Choice{Model: adaptive.Classic}), 1},
		{named(adaptive.Choice{Model: adaptive.Adaptive, Without: adaptive.Parts}), 1},
		{named(adaptive.Choice{With: []adaptive.Part{adaptive.SizeWeight}}), 3},
		{func(s *stock.Stock) { s.SetPrior(stock.SigmaM, stock.Prior{Upper: 1, Distribution: stock.Uniform}) }, 3},
	} {
		p := decoded(t)
		was := Fingerprint(p.Kept[0].Stock)
		c.change(p.Kept[0].Stock)
		if same := Fingerprint(p.Kept[0].Stock) == was; p.Version() != c.version || same != (c.version == 1) {
			t.Errorf("case %d has version %d, and the same fingerprint: %v", i, p.Version(), same)
		}
	}
}
