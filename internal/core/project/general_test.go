package project

import (
	"bytes"
	"context"
	"encoding/json"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/job"
	"echino/internal/testkit"
)

const generalFixture = "testdata/v2.echino.json"

func TestVersion2IsReadAndWrittenWithoutLoss(t *testing.T) {
	data := testkit.Read(t, generalFixture)
	p := testkit.Must(Decode(data))
	if g := p.Stock.General; g.Years() != (general.Years{First: 2010, Last: 2024}) || g.Catches[0].Rows[0].Value != 1107 ||
		!strings.Contains(p.Problem().Error(), `"8o" is not a number`) {
		t.Errorf("misread: %+v", p)
	}
	if again := testkit.Must(Encode(p)); !bytes.Equal(again, data) {
		t.Errorf("the file came back as %s", again)
	}
}

func TestAKeptRunOfAGeneralStockNeedsVersion2(t *testing.T) {
	p := decoded(t)
	p.Kept[0].Stock = testkit.Must(Decode(testkit.Read(t, generalFixture))).Stock
	if data := testkit.Must(Encode(p)); !bytes.HasPrefix(data, []byte(`{"format":"echino-project","version":2,`)) {
		t.Errorf("the file starts %.60s", data)
	}
}

func TestADamagedGeneralStockIsRefused(t *testing.T) {
	for old, damage := range map[string]string{`"edges":[`: `"edges":[],"was":[`, `"fleet":"Pots"`: `"fleet":"Nets"`} {
		_, err := Decode(bytes.Replace(testkit.Read(t, generalFixture), []byte(old), []byte(damage), 1))
		if err == nil || !strings.Contains(err.Error(), "the project is damaged") {
			t.Errorf("with %s: got %v", damage, err)
		}
	}
}

// Otherwise a saved run would seem out of date as soon as its file was opened.
func TestAGeneralStockKeepsItsOwnDefaultSettings(t *testing.T) {
	s := testkit.Must(Decode(testkit.Read(t, generalFixture))).Stock
	reopened := testkit.Must(Decode(testkit.Must(Encode(&Project{Stock: s}))))
	if want := (fit.Settings{}).For(s); reopened.Settings != want {
		t.Errorf("the settings came back as %+v, not %+v", reopened.Settings, want)
	}
}

// The fixture is never regenerated: it fixes the order of a general stock's parameters.
func TestSavedRunsOfAGeneralStockAreRestored(t *testing.T) {
	data := testkit.Read(t, "testdata/v2-runs.echino.json")
	p := testkit.Must(Decode(data))
	if again := testkit.Must(Encode(p)); !bytes.Equal(again, data) {
		t.Error("the file came back changed")
	}
	restore := func(run Run) *fit.Result {
		var saved fit.Saved
		if err := json.Unmarshal(run.Result, &saved); err != nil {
			t.Fatal(err)
		}
		return testkit.Must(fit.Restore(context.Background(), job.Local(1), run.Stock, run.Settings, saved))
	}

	mode := restore(*p.Fit)
	if !p.Fit.ModeOnly || !mode.ModeOnly() || !(mode.StandardErrors["OFL"] > 0) {
		t.Errorf("the mode has %d draws, and the errors %v", mode.Diagnostics.Draws, mode.StandardErrors)
	}
	testkit.Close(t, "objective", mode.Mode.Objective(), -555.96817, 1e-6)
	testkit.Close(t, "OFL", mode.Mode.Values["OFL"], 2130.548, 1e-5)

	sampled := restore(p.Kept[0])
	if p.Kept[0].ModeOnly || sampled.Diagnostics.Draws != 20 {
		t.Errorf("the kept run has %d draws", sampled.Diagnostics.Draws)
	}
	testkit.Close(t, "median OFL", sampled.Quantity("OFL").Median, 2178.938, 1e-5)
}
