package browsertest_test

import (
	"path/filepath"
	"slices"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

// dropRaw drops every file of a folder of public data on the Data page, where the urchin is open.
func dropRaw(t *testing.T, folder string) *browsertest.Tab {
	t.Helper()
	paths := testkit.Must(filepath.Glob(filepath.Join(testkit.Shared(t, "data/public/"+folder), "*.csv")))
	tab := browsertest.Open(t, "#/stock")
	tab.Upload("stock-file", paths...)
	tab.WaitText("These tables seem to be another stock’s")
	return tab
}

// acceptAndFit draws a short chain, and returns the project that the page then holds.
func acceptAndFit(t *testing.T, tab *browsertest.Tab) *project.Project {
	t.Helper()
	tab.Click("Use as a new stock")
	tab.Wait(`document.getElementById("stock-editor")?.getBoundingClientRect().top >= -1`)
	tab.Click("next-step")
	tab.Click("settings")
	for id, text := range map[string]string{"chains": "1", "draws": "50", "max-draws": "50"} {
		tab.Type(id, text)
	}
	tab.Click("run-assessment")
	tab.WaitDone("run-status")
	tab.Go("#/stock?view=export")
	p := testkit.Must(project.Decode(testkit.Read(t, tab.Download("export-project"))))
	if p.Fit == nil {
		t.Fatal("the project has no fit")
	}
	return p
}

func TestFromTheGoldenKingCrabsRawTablesToAFit(t *testing.T) {
	t.Parallel()
	tab := dropRaw(t, "golden-king-crab")
	for _, answer := range []string{
		"Retained (43 years, 1981 to 2023)", "Weigh them: they are thousands of animals", "1 (39 years, 1985 to 2023)",
		"actual_CV", "A CPUE series",
	} {
		tab.Choose("import-answer", answer)
	}
	tab.Type("new-name", "Golden king crab")
	tab.Choose("new-size_unit", "mm")
	tab.Choose("new-weight_unit", "t")
	tab.Choose("new-weight_a_unit", "kg")
	tab.Type("new-m", "0.22")
	tab.Click("import-continue")
	tab.WaitText("An animal of 143 mm weighs 1.71 kg", `Left out: "base_CV"`)
	tab.Audit("stock-new")

	s := acceptAndFit(t, tab).Fit.Stock
	if s.Name != "Golden king crab" || s.Classes != (stock.Classes{First: 103, Width: 5, Count: 17}) || len(s.Indices) != 3 ||
		s.LastSeason().Limits != (stock.Limits{}) || s.Seasons[1985-s.FirstYear].Landings != 2955.05 {
		t.Errorf("the stock is %+v", s)
	}
	// 662,280 crabs of about 2.15 kg.
	testkit.Close(t, "landings in 1983", s.Seasons[2].Landings, 1424, 0.01)
}

func TestFromTheAbalonesRawTablesToAFit(t *testing.T) {
	t.Parallel()
	tab := dropRaw(t, "tasmanian-abalone")
	tab.Choose("import-answer", "block12")
	tab.WaitText("Still needed: growth.")
	tab.Click("new-growth-page")
	tab.Upload("tags-file", testkit.Shared(t, "data/public/tags/abalone-black-island.csv"))
	tab.WaitText("abalone-black-island.csv")
	tab.Click("growth-next")
	tab.WaitText("Go back when you are content")
	tab.Click("growth-return")
	tab.Wait(`document.activeElement.id === "new-curve"`)
	tab.Click("new-curve")
	tab.WaitFor("new-curve-used")

	s := acceptAndFit(t, tab).Fit.Stock
	landings := func(year int) float64 { return s.Seasons[year-s.FirstYear].Landings }
	if !slices.Equal([]float64{landings(1966), landings(2020), s.LastSeason().MinSize, s.WeightA}, []float64{63, 227, 145, 5.64e-11}) ||
		len(s.Indices) != 1 || s.Indices[0].Points[0].Value != 100.19948 || len(s.Growth.Matrix) != s.Classes.Count {
		t.Errorf("the stock is %+v", s)
	}
}
