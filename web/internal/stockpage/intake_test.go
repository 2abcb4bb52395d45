package stockpage

import (
	"encoding/json"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/format/sheets"
	_ "echino/internal/core/format/workbook" // its tasks
	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
	"echino/web/internal/workspace"
)

func (u *user) drop(files ...ui.File) {
	u.t.Helper()
	u.Upload("stock-file", files...)
	u.host.Until(u.t, func() bool { return u.Attr("import-status", "data-state") != "running" })
}

// download presses a button and returns the file that it saves.
func (u *user) download(button, name string) ui.File {
	u.Click(button)
	u.host.Until(u.t, func() bool { return u.host.Downloads[name] != nil })
	return ui.File{Name: name, Data: u.host.Downloads[name]}
}

// smallTables returns the small stock's tables, with texts replaced in them.
func smallTables(replacements ...string) []ui.File {
	var files []ui.File
	for _, f := range sheets.Write(smallStock()) {
		files = append(files, ui.File{Name: f.Name, Data: []byte(strings.NewReplacer(replacements...).Replace(string(f.Data)))})
	}
	return files
}

func (u *user) expectFit(s *stock.Stock) {
	u.t.Helper()
	if project.Fingerprint(u.ws.Stock()) != project.Fingerprint(s) {
		u.t.Fatalf("the stock is\n%+v\nwant\n%+v", u.ws.Stock(), s)
	}
}

func TestEveryExportComesBackAsTheSameStock(t *testing.T) {
	from := editing(t, "Biology")
	from.Type("settings-name", "=SUM(A1)<script>")
	from.ws.SetSettings(fit.Settings{Seed: 9})
	from.Click("Export")
	for button, ending := range map[string]string{"export-workbook": ".xlsx", "export-zip": ".zip", "export-project": project.Extension} {
		u := visit(t, uitest.NewHost())
		if u.drop(from.download(button, "sum-a1-script"+ending)); ending != project.Extension {
			u.Expect("What was read", "Years of landings 3")
			u.Click("import-accept")
		} else if u.ws.Settings().Seed != 9 {
			t.Errorf("the seed is %d", u.ws.Settings().Seed)
		}
		u.expectFit(smallStock())
		if u.ws.Stock().Name != "=SUM(A1)<script>" || strings.Contains(u.HTML(), "<script>") {
			t.Errorf("%s: the name is %q, or became markup", ending, u.ws.Stock().Name)
		}
	}
}

func TestTheTemplatesAreStocks(t *testing.T) {
	for button, name := range map[string]string{"template-workbook": "stock-template.xlsx", "template-zip": "stock-template.zip"} {
		u := visit(t, uitest.NewHost())
		u.drop(u.download(button, name))
		u.Click("Use as a new stock")
		u.Expect("Ready to fit")
	}
}

func TestADatFileReplacesAnImportUnderWay(t *testing.T) {
	u := editing(t, "Overview")
	u.drop(smallTables()...)
	u.drop(ui.File{Name: "zone1a.dat", Data: testkit.Read(t, "../../../internal/core/format/dat/testdata/zone1a.dat")})
	u.Expect("What was assumed")
	u.expectStock(unchanged)
	u.Click("import-replace")
	u.expectFit(testkit.Must(maine.Stock("zone1a")))
	u.Click("undo")
	u.expectStock(unchanged)
}

func TestAQuestionIsAskedAndOutlastsAReload(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.drop(smallTables("landings", "Ertrag")...)
	u.Type("stock-paste", "half a thought")
	u = u.reload()
	u.Expect("Answer the question", "Read from fishery.csv", "half a thought")
	u.Choose("import-answer", "Ertrag")
	u.Click("import-accept")
	u.expectFit(smallStock())
	if u = u.reload(); u.ws.SelectBuiltIn("zone1a") != nil || strings.Contains(u.Text(), "Check the import") {
		t.Error("the finished import is still under way")
	}
}

func TestABadFileChangesNothingAndCanBeCorrected(t *testing.T) {
	u := editing(t, "Overview")
	u.drop(ui.File{Name: "huge.csv", Err: fault.New("", "Trim it", "this is over the limit")})
	u.Expect("huge.csv: this is over the limit")
	u.drop(ui.File{Name: "old.echino.json", Data: []byte(`{"format": "echino-project", "version": 99}`)})
	u.Expect("newer Echino")
	u.Click("import-cancel")
	u.drop(smallTables("2020,90", "2020,ninety")...)
	u.Expect("fishery.csv: row 3", "ninety")
	u.expectStock(unchanged)
	for _, f := range smallTables("2020,90", "2020,91") {
		if f.Name == "fishery.csv" {
			u.drop(f)
		}
	}
	if u.Click("import-accept"); u.ws.Stock().Seasons[1].Landings != 91 || len(u.ws.Projects()) != 2 {
		t.Errorf("%v in %d projects", u.ws.Stock().Seasons, len(u.ws.Projects()))
	}
}

func TestANewStockIsPastedTableByTable(t *testing.T) {
	u := visit(t, uitest.NewHost())
	for i, f := range smallTables() {
		if u.paste("stock-paste", string(f.Data)); i == 0 {
			u.Click("Start a new stock")
			u.Expect("fishery table")
		}
	}
	u.Click("import-accept")
	u.expectFit(smallStock())
}

func TestAPastedRowFinishesOnlyItsOwnCells(t *testing.T) {
	u := editing(t, "Fishery")
	u.Click("add-season")
	u.Click("add-season")
	u.paste("fishery-2022-landings", "Year\tLandings (kg)\n2022\t65000\n")
	u.Click("Update the stock")
	if s := u.ws.Stock(); s.Seasons[3].Landings != 65 || s.Seasons[0].Landings != 120 || len(u.ws.Drafts()) != 1 {
		t.Errorf("the seasons are %v, with drafts %v", s.Seasons, u.ws.Drafts())
	}
	u.Expect("Fishery, 2023, landings: this is blank")
}

func TestLargeTablesAreReadInAWorker(t *testing.T) {
	u := editing(t, "Overview")
	const rows = largeBytes/len("2020,55,north\n") + 1
	u.drop(ui.File{Name: "sizes.csv", Data: []byte("year,size,zone\n2020,65,south\n" + strings.Repeat("2020,55,north\n", rows))})
	u.WaitFor("Which zone")
	u.Choose("import-answer", "north (1 year, 2020)")
	u.WaitFor("Update the stock")
	u.Click("import-accept")
	if first := u.ws.Stock().CatchSizes.Samples[0]; first.Year != 2020 || stats.Sum(first.Counts) != float64(rows) {
		t.Errorf("the first sample is %+v", first)
	}
}

func TestGrowthWorkFollowsToAnImportedStock(t *testing.T) {
	u := visit(t, uitest.NewHost())
	for _, name := range []string{"growthTables", "checks"} {
		*workspace.Section[string](u.ws, name) = "mine"
		u.ws.Save(name)
	}
	u.drop(smallTables()...)
	u.Click("import-accept")
	if p, _ := u.reload().ws.Snapshot(); p.Sections["checks"] != nil || string(p.Sections["growthTables"]) != `"mine"` {
		t.Errorf("the new project holds %s", p.Sections)
	}
}

func TestVersion1OfAnImportUnderWayIsRead(t *testing.T) {
	u := visit(t, uitest.NewHost())
	const stored = `{"typed": "a note", "files": [{"name": "fishery.csv", "data": "eWVhcixFcnRyYWcKMjAyMiw1Cg=="}],
		"answers": {"fishery.csv#landings": "Ertrag"}}`
	u.ws.Add(project.Project{Stock: smallStock(), Sections: map[string]json.RawMessage{"import": json.RawMessage(stored)}})
	u.Expect("a note", "5 t in 2022")
}

// FuzzPaste pastes anything into a table, and accepts whatever is offered.
func FuzzPaste(f *testing.F) {
	for _, seed := range []string{"1\t2\n3\t4", "2020-21\t5\t", "year\tlandings\n2022\t1e3", "{", "\t\n\t", "size,year\n55,2019"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		u := editing(t, "Fishery")
		if u.paste("fishery-2020-landings", text); strings.Contains(u.HTML(), `data-testid="import-accept"`) {
			u.Click("import-accept")
		}
		if p, err := u.ws.Snapshot(); err != nil || p.Check() != nil {
			t.Fatalf("the project is misshapen: %v, %v", err, p.Check())
		}
	})
}

func TestProjectsAreCopiedAndDeleted(t *testing.T) {
	u := editing(t, "Export")
	u.Click("duplicate-project")
	u = u.reload()
	u.Click("Export")
	u.Expect("Bay (copy)")
	u.Click("delete-" + u.ws.Projects()[0].ID)
	u.Click("Delete for good")
	if list := u.reload().ws.Projects(); len(list) != 1 || list[0].Name != "Bay" {
		t.Errorf("left with %+v", list)
	}
}
