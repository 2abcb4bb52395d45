package workspace

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/ui/uitest"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// tab is a workspace in one tab of a browser, and its bar.
type tab struct {
	*Workspace
	t    *testing.T
	host *uitest.Host
	bar  *uitest.Screen
}

func openTab(t *testing.T, host *uitest.Host) *tab {
	w := For(host)
	return &tab{w, t, host, host.Show(t, w.Bar)}
}

func newBrowser(t *testing.T) *tab { return openTab(t, uitest.NewHost()) }

func (b *tab) another() *tab { return openTab(b.t, b.host.NewTab()) }

func (b *tab) reload() *tab {
	host := b.host.NewTab()
	host.SetTabNote(b.host.TabNote())
	host.Replace(b.host.Address())
	return openTab(b.t, host)
}

// settle waits until saving has ended, well or badly.
func (b *tab) settle() { b.host.Until(b.t, func() bool { return !b.saver.busy }) }

func (b *tab) setLandings(x float64) {
	b.Edit("the landings", func(s *stock.Stock) { s.Seasons[0].Landings = x })
}

func (b *tab) landings() float64 { return b.Stock().Seasons[0].Landings }

// addStock opens a project of the user's own, and waits for it to be saved.
func (b *tab) addStock(name string) {
	s := testkit.Must(maine.Stock("zone2"))
	s.Name = name
	b.Add(project.Project{Stock: s})
	b.settle()
}

func (b *tab) run() project.Run {
	return project.Run{Stock: b.Stock(), Settings: b.Settings(), Result: json.RawMessage(`{}`)}
}

type notes struct {
	Text string `json:"text"`
}

func TestEditingABuiltInStockStartsAProject(t *testing.T) {
	b := newBrowser(t)
	b.host.Replace("#/stock?stock=zone1")
	if err := b.Follow(url.Values{"stock": {"zone1"}}); err != nil || b.BuiltIn() != "zone1" || len(b.Projects()) != 0 {
		t.Fatalf("opened %q with %v, %v", b.BuiltIn(), b.Projects(), err)
	}
	b.setLandings(5)
	if b.BuiltIn() != "" || !strings.HasSuffix(b.Stock().Name, "(edited)") || b.host.Address() != "#/stock" {
		t.Errorf("%q at %s could be taken for the published data", b.Stock().Name, b.host.Address())
	}
	if builtInStock("zone1").Seasons[0].Landings == 5 {
		t.Error("the built-in stock itself was changed")
	}
	if b.Undo(); b.BuiltIn() != "zone1" {
		t.Error("undoing the only edit did not bring the built-in stock back")
	}
}

func TestAnAddressNeverReplacesTheUsersStock(t *testing.T) {
	b := newBrowser(t)
	b.addStock("<script>Bay")
	if err := b.Follow(url.Values{"stock": {"zone9"}}); err == nil || b.Stock().Name != "<script>Bay" {
		t.Errorf("an unknown stock gave %v and opened %q", err, b.Stock().Name)
	}
	b.bar.Expect("no built-in stock called")
	if err := b.Follow(url.Values{"stock": {"zone1a"}}); err != nil || strings.Contains(b.bar.HTML(), "<script>") {
		t.Errorf("%v: %s", err, b.bar.HTML())
	}
	b.bar.Click("Go back to it")
	if b.Stock().Name != "<script>Bay" {
		t.Errorf("came back to %q", b.Stock().Name)
	}
}

func TestUndoAndRedoRetraceAnyEdits(t *testing.T) {
	b := newBrowser(t)
	rapid.Check(t, func(t *rapid.T) {
		b.addStock("Bay")
		states, at := []float64{b.landings()}, 0
		for i, action := range rapid.SliceOfN(rapid.SampledFrom([]string{"edit", "undo", "redo"}), 0, 20).Draw(t, "actions") {
			switch action {
			case "edit":
				b.setLandings(float64(i))
				states, at = append(states[:at+1], float64(i)), at+1
			case "undo":
				b.Undo()
				at = max(0, at-1)
			case "redo":
				b.Redo()
				at = min(len(states)-1, at+1)
			}
			if b.landings() != states[at] {
				t.Fatalf("the landings are %g, want %g", b.landings(), states[at])
			}
		}
		b.settle()
		if d, err := b.load(b.doc.place.id); err != nil || d.Stock.Seasons[0].Landings != states[at] {
			t.Fatalf("storage does not hold the last state: %v", err)
		}
	})
}

func TestKeystrokesInOneCellAreUndoneTogether(t *testing.T) {
	b := newBrowser(t)
	before := b.landings()
	for _, x := range []float64{1, 12, 125} {
		b.EditCells("the landings", "a cell", func(s *stock.Stock, _ Drafts) { s.Seasons[0].Landings = x })
	}
	b.Undo()
	if undo, redo := b.Undoable(); b.landings() != before || undo != "" || redo != "the landings" {
		t.Errorf("landings %g, undo %q, redo %q", b.landings(), undo, redo)
	}
}

func TestAFitGoesToTheProjectThatStartedIt(t *testing.T) {
	b := newBrowser(t)
	b.addStock("First")
	first, run, finish := b.Projects()[0].ID, b.run(), b.ExpectFit()
	b.addStock("Second")
	if finish(run); b.Fit() != nil {
		t.Error("the second project got the first one's fit")
	}
	b.settle()
	if err := b.Open(first); err != nil || b.Fit() == nil || b.Stale() {
		t.Fatalf("the first has fit %v, stale %v: %v", b.Fit() != nil, b.Stale(), err)
	}
	if b.Edit("the name", func(s *stock.Stock) { s.Name = "Renamed" }); b.Stale() {
		t.Error("a new name made the fit stale")
	}
	if b.setLandings(1); !b.Stale() {
		t.Error("new landings did not make the fit stale")
	}
	b.Undo()
	if b.SetSettings(fit.Settings{Seed: 2}); !b.Stale() {
		t.Error("a new seed did not make the fit stale")
	}
}

func TestTheProjectFileHoldsEverything(t *testing.T) {
	b := newBrowser(t)
	b.addStock(`../Île "=1"`)
	b.ExpectFit()(b.run())
	Section[notes](b.Workspace, "notes").Text = "typed just now"
	b.Save("notes")
	for _, err := range []error{b.Keep("A"), b.Keep("B"), b.Duplicate(), b.Download()} {
		if err != nil {
			t.Fatal(err)
		}
	}
	p, err := project.Decode(b.host.Downloads["île-1-copy.echino.json"])
	if err != nil || p.Fit == nil || len(p.Kept) != 2 || !strings.Contains(string(p.Sections["notes"]), "typed just now") {
		t.Fatalf("read %+v, %v", p, err)
	}
	if b.Drop(0); len(b.Kept()) != 1 || b.Kept()[0].Name != "B" {
		t.Errorf("kept %d runs", len(b.Kept()))
	}
}

func TestDeletingLeavesNothingBehind(t *testing.T) {
	b := newBrowser(t)
	b.addStock("Bay")
	Section[notes](b.Workspace, "notes").Text = strings.Repeat("x", 2*inlineBytes)
	b.Save("notes")
	b.settle()
	if err := b.Delete(b.Projects()[0].ID); err != nil || b.BuiltIn() != defaultStock {
		t.Fatalf("%q is open: %v", b.Stock().Name, err)
	}
	if keys, _ := b.host.Store.List(""); !slices.Equal(keys, []string{lastOpenKey}) {
		t.Errorf("storage still holds %v", keys)
	}
}
