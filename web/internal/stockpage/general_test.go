package stockpage

import (
	"reflect"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/format/generalsheets"
	"echino/internal/core/general"
	"echino/internal/core/project"
	"echino/internal/core/simulate"
	"echino/internal/core/stock"
	"echino/internal/testkit/stocks"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

// editingExample opens the simulated stock, and presses some tabs.
func editingExample(t *testing.T, tabs ...string) *user {
	u := visit(t, uitest.NewHost())
	u.Click("template-example")
	for _, tab := range tabs {
		u.Click(tab)
	}
	return u
}

// expectExample compares the stock with the simulated one after a change.
func (u *user) expectExample(change func(*stock.Stock)) {
	u.t.Helper()
	want := simulate.Template()
	if change(want); !reflect.DeepEqual(u.ws.Stock(), want) || u.ws.Problem() != nil {
		u.t.Fatalf("with the problem %v, the stock is\n%+v\nwant\n%+v", u.ws.Problem(), u.ws.Stock().General, want.General)
	}
}

func TestTheSimulatedStockSaysSoAndShowsEveryTable(t *testing.T) {
	u := editingExample(t)
	u.Expect("Simulated: two-sex crab", "describe no real stock", "Two sexes", "Directed: Pots. Other fisheries: Trawl.",
		"Tier 3", "mature males", "Catches by fleet", "Female, discarded", "Survey biomass", "12 size classes")
	shown := 0
	for _, s := range sections {
		u.Click(s.name)
		for _, view := range s.views {
			if len(s.views) > 1 {
				u.Click(strings.ToUpper(string(view[:1])) + string(view[1:]))
			}
			if page := u.HTML(); !strings.Contains(page, `id="stock-`+string(view)+`"`) || strings.Contains(page, "NaN") {
				t.Errorf("%s is not drawn", view)
			}
			shown++
		}
	}
	if want := len(generalsheets.Layouts) + 2; shown != want {
		t.Errorf("there are %d views, want %d", shown, want)
	}
	book := u.download("export-workbook", "simulated-two-sex-crab.xlsx")
	u.drop(book)
	u.Click("import-accept")
	u.expectExample(unchanged)
}

func TestCellsAndSettingsOfAGeneralStockAreTypedOver(t *testing.T) {
	u := editingExample(t, "Settings")
	u.ws.ExpectFit()(project.Run{Stock: u.ws.Stock(), Result: []byte("{}")})
	if u.Type("settings-name", "<b>Bay</b>"); u.ws.Stale() || strings.Contains(u.HTML(), "<b>Bay") {
		t.Error("a new name made the fit stale, or became markup")
	}
	u.Type("settings-weight_unit", "kg")
	u.Click("Data")
	u.Type("catches-3-catch", "1200")
	u.Expect("Changed since the last fit.")
	changed := func(s *stock.Stock) {
		s.Name, s.WeightUnit, s.General.Catches[0].Rows[1].Value = "<b>Bay</b>", "kg", 1200
	}
	u.expectExample(changed)
	u.reload().expectExample(changed)
	for range 3 {
		u.Click("undo")
	}
	u.expectExample(unchanged)
}

func TestBadCellsOfAGeneralStockKeepTheirText(t *testing.T) {
	u := editingExample(t, "Data")
	u.Type("catches-3-catch", "12o")
	u.Type("catches-4-part", "kept")
	u.Type("catches-5-catch", "7")
	u = u.reload()
	u.Expect(`Catches, row 3, column "catch": "12o" is not a number.`)
	if u.Click("show-problem"); u.host.Focused != "catches-3-catch" || u.Attr("catches-3-catch", "value") != "12o" ||
		!strings.Contains(u.Attr("catches-4-part", "title"), "Write retained, discarded or total") {
		t.Fatalf("the caret is in %q, and the page says %s", u.host.Focused, u.Text())
	}
	u.Click("discard-tables")
	u.expectExample(unchanged)
	u.Click("undo")
	u.Type("catches-3-catch", "120")
	u.Type("catches-4-part", "landed")
	u.expectExample(func(s *stock.Stock) {
		s.General.Catches[0].Rows[1].Value, s.General.Catches[0].Rows[3].Value = 120,
			7
	})
}

func TestAChangeMaySpanTables(t *testing.T) {
	u := editingExample(t, "Fleets")
	u.Click("add-row")
	u.paste("fleets-6-fleet", "Divers\t\tno\t\tlogistic")
	u.Expect("captureL50[Divers,male]: the model needs this parameter")
	u.Click("Parameters")
	for _, row := range []string{"captureL50\tDivers\tmale\t90", "captureWidth\tDivers\tmale\t5"} {
		u.Click("add-row")
		u.paste(u.host.Focused, row)
	}
	if g := u.ws.Stock().General; u.ws.Problem() != nil || g.FleetIndex("Divers") != 3 ||
		g.Parameters[len(g.Parameters)-1].Value != 5 {
		t.Errorf("with the problem %v, the fleets are %v", u.ws.Problem(), g.Fleets)
	}
}

func TestNextYearsCatchTakesOneClickAndItsValue(t *testing.T) {
	u := editingExample(t, "Data")
	u.Click("catches-rows-next")
	if u.Click("catches-add-31"); u.ws.Problem() == nil {
		t.Error("a blank catch passed")
	}
	u.Type("catches-32-catch", "900")
	u.Click("catches-remove-30")
	u.expectExample(func(s *stock.Stock) {
		rows := s.General.Catches[0].Rows
		next := rows[29]
		next.Year, next.Value, s.General.LastYear = 2025, 900, 2025
		rows[28], rows[29] = rows[29], next
	})
}

func TestAPastedTableReplacesItsOwnAndLeavesOtherDrafts(t *testing.T) {
	u := editingExample(t, "Data")
	u.Type("catches-3-catch", "12o")
	u.Click("Increments")
	u.paste("increments-2-size", "sex\tsize\tincrement\tcv\nmale\t80\t15\t0.2\n")
	u.Click("Update the stock")
	u.Click("show-problem")
	u.Type("catches-3-catch", "120")
	u.expectExample(func(s *stock.Stock) {
		s.General.Catches[0].Rows[1].Value = 120
		s.General.Increments = []general.Increment{{Sex: general.Male, Size: 80, Growth: 15, CV: 0.2}}
	})
}

func TestOneKindOfStockReplacesTheOther(t *testing.T) {
	u := editing(t, "Fishery")
	u.Type("fishery-2020-landings", "9o")
	var files []ui.File
	for _, f := range stocks.GMACSFiles() {
		files = append(files, ui.File{Name: f.Name, Data: f.Data})
	}
	u.drop(files...)
	u.Click("import-replace")
	u.Expect("All of GMACS's", "Ready to fit.")
	u.Click("Data")
	u.Type("catches-3-catch", "12o")
	u.drop(smallTables()...)
	u.Click("import-replace")
	u.Expect("Ready to fit.")
	u.expectFit(smallStock())
}

func TestAClassicStockIsCopiedAsAGeneralOne(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.Click("Model")
	u.Click("generalise")
	u.host.Until(t, func() bool { return u.ws.Stock().General != nil })
	u.Expect("with fleets", "made from a single-fleet one", "Ready to fit.")
}

func TestAGeneralStocksModelOutlastsAChangeToItsTables(t *testing.T) {
	u := editingExample(t, "Settings")
	u.Check("part-m-drift", false)
	u.Type("settings-name", "Bay")
	u.expectExample(func(s *stock.Stock) {
		s.Name = "Bay"
		s.SetModel(s.Model().Switch(adaptive.MortalityDrift, false))
	})
}
