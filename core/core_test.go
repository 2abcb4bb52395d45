package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestTheLibraryGivesTheIndependentResults(t *testing.T) {
	s := testkit.Must(BuiltIn("zone1a"))
	a := testkit.Must(s.Fit(t.Context(), Settings{}))
	want := testkit.Expected(t)
	testkit.Close(t, "M at the mode", testkit.Must(a.Quantity("M")).Mode, want.Mode["zone1a"]["M"], 0.002)
	biomass := testkit.Must(a.Quantity("totalBiomass"))
	testkit.Close(t, "median biomass", biomass.Median, want.Posterior["zone1a"]["totalBiomass"].Median, 0.05)

	for cause, scenario := range map[string]Scenario{
		"there are 0":       {},
		"there are 5":       {Landings: []float64{1, 2, 3, 4, 5}},
		"cannot be landed":  {Landings: []float64{math.NaN()}},
		"to 1990":           {Landings: []float64{1}, Horizon: 1990},
		"not an outlook":    {Landings: []float64{1}, Recruitment: "good"},
		"protects no anima": {Landings: []float64{1}, MinSize: new(5.2)},
	} {
		if _, err := a.Risks(t.Context(), scenario); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", cause, err)
		}
	}
}

func TestAStockWithNoUpperBoundGivesNoBiomassAndNoRisks(t *testing.T) {
	s := testkit.Must(BuiltIn("zone1a"))
	s.stock.Indices = nil
	s.stock.CatchSizes = stock.Sizes{}
	a := testkit.Must(s.Fit(t.Context(), Settings{Chains: 1, Draws: 20}))
	_, quantityErr := a.Quantity("totalBiomass")
	_, riskErr := a.Risks(t.Context(), Scenario{Landings: []float64{500}})
	if quantityErr == nil || riskErr == nil || slices.Contains(a.Names(), "totalBiomass") || !slices.Contains(a.Names(), "M") {
		t.Errorf("%v; %v; %v", quantityErr, riskErr, a.Names())
	}
	if !strings.Contains(a.Warnings()[0], "no upper bound") || !slices.Contains(a.Warnings(), s.Notes()[0]) {
		t.Errorf("the warnings on %s are %q", s.Name(), a.Warnings())
	}
}

func TestAFolderOfGMACSFilesGivesAnOFLAndRisks(t *testing.T) {
	files := fstest.MapFS{}
	for _, file := range stocks.GMACSFiles() {
		files["crab/"+file.Name] = &fstest.MapFile{Data: file.Data}
	}
	s := testkit.Must(Load(files, "crab"))
	if first, last := s.Years(); first != 2010 || last != 2024 {
		t.Errorf("the years are %d to %d", first, last)
	}
	s.settings.MaxDraws = 20
	a := testkit.Must(s.Fit(t.Context(), Settings{Chains: 1, Draws: 20}))
	ofl := testkit.Must(a.Quantity("OFL"))
	if !(ofl.StandardError > 0 && math.Abs(ofl.Median-ofl.Mode) < 3*ofl.StandardError) || len(ofl.Draws) != 20 {
		t.Errorf("the OFL is %+v", ofl)
	}
	after := func(landings float64) Risk {
		return testkit.Must(a.Risks(t.Context(), Scenario{Landings: []float64{landings}}))[3]
	}
	if closed, heavy := after(0), after(3*ofl.Mode); heavy.TotalBiomass.Median >= closed.TotalBiomass.Median || heavy.Year != 2029 {
		t.Errorf("no fishing gives %+v, and three times the OFL %+v", closed, heavy)
	}
	_, err := a.Risks(t.Context(), Scenario{Landings: []float64{1}, MinSize: new(100.0)})
	if err == nil || !strings.Contains(err.Error(), "no size limits") {
		t.Error(err)
	}
}

func TestBadInputIsAnErrorThatSaysWhere(t *testing.T) {
	files := fstest.MapFS{"zone1a/fishery.csv": {Data: []byte("year,landings\n2001,many\n")}}
	for name, place := range map[string]string{"zone1a": "zone1a", "absent": "absent: there is no such file or folder"} {
		if _, err := Load(files, name); err == nil || !strings.Contains(err.Error(), place) {
			t.Errorf("%s: %v", name, err)
		}
	}
	s := testkit.Must(BuiltIn("zone1a"))
	if _, err := s.Fit(t.Context(), Settings{Chains: -1}); err == nil || !strings.Contains(err.Error(), "chains") {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Fit(ctx, Settings{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
