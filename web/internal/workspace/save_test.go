package workspace

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

// storedAs returns a browser that holds the version 1 fixture, after any replacements.
func storedAs(t *testing.T, replacements ...string) *tab {
	return holding(t, "storage-v1.json", replacements...)
}

func holding(t *testing.T, fixture string, replacements ...string) *tab {
	text := strings.NewReplacer(replacements...).Replace(string(testkit.Read(t, "testdata/"+fixture)))
	var values map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &values); err != nil {
		t.Fatal(err)
	}
	host := uitest.NewHost()
	for key, value := range values {
		if err := host.Store.Set(key, []byte(strings.Trim(string(value), `"`))); err != nil {
			t.Fatal(err)
		}
	}
	return openTab(t, host)
}

func TestVersion1StorageIsRead(t *testing.T) {
	b := storedAs(t)
	if b.landings() != 120 || b.Settings().Seed != 7 || b.Drafts()["fishery-2020-landings"].Text != "12o" ||
		Section[notes](b.Workspace, "notes").Text != "Ask about 2020" || len(b.Projects()) != 1 {
		t.Fatalf("misread: %+v", b.doc.Project)
	}
	b.setLandings(130)
	b.settle()
	if keys, _ := b.host.Store.List("project/"); len(keys) != 1 || b.reload().landings() != 130 {
		t.Errorf("after an edit the records are %v", keys)
	}
}

func TestVersion2StorageHoldsAGeneralStockAndItsRuns(t *testing.T) {
	b := holding(t, "storage-v2.json")
	catch := func(b *tab) float64 { return b.Stock().General.Catches[0].Rows[0].Value }
	if catch(b) != 1107 || b.Settings().Seed != 7 || !strings.Contains(b.Drafts()["table-increments"].Text, "8o") {
		t.Fatalf("misread: %+v", b.doc.Project)
	}
	b.EditCells("mending", "", func(_ *stock.Stock, drafts Drafts) { clear(drafts) })
	b.ExpectFit()(b.run())
	if err := b.Keep("first"); err != nil || b.Stale() {
		t.Fatalf("keeping gave %v, and staleness %v", err, b.Stale())
	}
	b.Edit("the catch", func(s *stock.Stock) { s.General.Catches[0].Rows[0].Value = 1 })
	b.settle()
	after := b.reload()
	if catch(after) != 1 || !after.Stale() || after.Kept()[0].Stock.General.Catches[0].Rows[0].Value != 1107 || after.doc.place.record.Version != 2 {
		t.Errorf("after an edit: %+v", after.doc)
	}
	if b.Undo(); catch(b) != 1107 || b.Stale() {
		t.Error("Undo did not bring back the stock that was fitted")
	}
	if b.addStock("Bay"); b.doc.place.record.Version != 1 {
		t.Errorf("a classic stock is stored as version %d", b.doc.place.record.Version)
	}
}

func TestStorageThatCannotBeReadIsLeftAlone(t *testing.T) {
	for want, change := range map[string][]string{
		"saved by a newer Echino": {`"version": 1`, `"version": 4`},
		"damaged or gone":         {`"firstYear": 2019`, `"firstYear": []`},
		"from 2 to 300":           {`"count": 3`, `"count": 3000`},
	} {
		b := storedAs(t, change...)
		b.bar.Expect(want)
		b.setLandings(1)
		b.settle()
		if keys, _ := b.host.Store.List("project/bay/"); len(keys) != 2 {
			t.Errorf("%s: the project's records are now %v", want, keys)
		}
	}
}

func TestEachTabReloadsIntoItsOwnProject(t *testing.T) {
	a := newBrowser(t)
	a.addStock("North")
	b := a.another()
	b.addStock("South")
	if got := a.reload().Stock().Name + ", " + b.reload().Stock().Name; got != "North, South" {
		t.Errorf("the tabs came back as %s", got)
	}
}

// firstLandings opens every stored project in a new tab.
func firstLandings(t *testing.T, b *tab) []float64 {
	var all []float64
	fresh := b.another()
	for _, e := range fresh.Projects() {
		if err := fresh.Open(e.ID); err != nil {
			t.Fatal(err)
		}
		all = append(all, fresh.landings())
	}
	slices.Sort(all)
	return all
}

func TestTwoTabsKeepBothVersions(t *testing.T) {
	a := newBrowser(t)
	a.addStock("Bay")
	b := a.another()
	a.setLandings(1)
	a.settle()
	b.settle()
	b.bar.Expect("changed in another tab")
	b.setLandings(2)
	b.settle()
	b.bar.Expect("Both versions are kept")
	a.setLandings(3)
	a.settle()
	if got := firstLandings(t, a); !slices.Equal(got, []float64{2, 3}) || b.reload().landings() != 2 {
		t.Errorf("storage holds %v", got)
	}
}

func TestATabCanCatchUpWithAnother(t *testing.T) {
	a := newBrowser(t)
	a.addStock("Bay")
	b := a.another()
	a.setLandings(1)
	a.settle()
	b.settle()
	b.bar.Click("Show the other tab's version")
	if b.landings() != 1 {
		t.Errorf("the landings are %g", b.landings())
	}
	b.setLandings(2)
	b.settle()
	if got := firstLandings(t, a); !slices.Equal(got, []float64{2}) {
		t.Errorf("storage holds %v", got)
	}
}

// interrupted is storage that calls before ahead of each write.
type interrupted struct {
	ui.Storage
	before func() error
}

func (s interrupted) Set(key string, value []byte) error {
	if err := s.before(); err != nil {
		return err
	}
	return s.Storage.Set(key, value)
}

func (s interrupted) Delete(key string) error {
	if err := s.before(); err != nil {
		return err
	}
	return s.Storage.Delete(key)
}

// editBoth changes a small part and a large one, which takes four writes to save.
func (b *tab) editBoth(n int) {
	b.setLandings(float64(n))
	Section[notes](b.Workspace, "notes").Text = strings.Repeat("x", inlineBytes+n)
	b.Save("notes")
	b.settle()
}

func TestACrashAtAnyPointLeavesOneWholeVersion(t *testing.T) {
	for allowed, want := range []int{1, 1, 2, 2, 2} {
		b := newBrowser(t)
		b.editBoth(1)
		writes := 0
		b.shelf.Storage = interrupted{b.host.Store, func() error {
			if writes++; writes > allowed {
				return errors.New("the tab has crashed")
			}
			return nil
		}}
		b.editBoth(2)
		after := b.reload()
		if text := Section[notes](after.Workspace, "notes").Text; after.landings() != float64(want) || len(text) != inlineBytes+want {
			t.Errorf("after %d writes: versions %g and %d, want %d", allowed, after.landings(), len(text)-inlineBytes, want)
		}
		after.editBoth(3)
		if got := firstLandings(t, after); !slices.Equal(got, []float64{3}) {
			t.Errorf("after %d writes and another edit, storage holds %v", allowed, got)
		}
	}
}

func TestASaveInTheMiddleOfAnotherLosesNeither(t *testing.T) {
	for moment := range 4 {
		a := newBrowser(t)
		a.editBoth(1)
		b, writes := a.another(), 0
		a.shelf.Storage = interrupted{a.host.Store, func() error {
			if writes++; writes == moment+1 {
				b.editBoth(3)
			}
			return nil
		}}
		a.editBoth(2)
		if got := firstLandings(t, a); !slices.Equal(got, []float64{2, 3}) {
			t.Errorf("interrupted at write %d: storage holds %v", moment, got)
		}
	}
}

func TestFailedSavingIsReportedAndLosesNothing(t *testing.T) {
	b := newBrowser(t)
	b.addStock("Bay")
	bay := b.Projects()[0].ID
	b.host.Store.Fail(errors.New("this browser's storage is full"))
	b.setLandings(7)
	b.settle()
	b.bar.Expect("Not saved", "This browser's storage is full.")
	b.bar.Click("rescue-project")
	if p, err := project.Decode(b.host.Downloads["bay.echino.json"]); err != nil || p.Stock.Seasons[0].Landings != 7 {
		t.Errorf("the rescued file: %v", err)
	}
	if b.SelectBuiltIn("zone1") != nil || b.Open(bay) != nil || b.landings() != 7 {
		t.Error("a look at another stock lost the edit")
	}
	b.host.Store.Fail(nil)
	b.bar.Click("Try again")
	b.settle()
	if b.bar.Expect("Saved in this browser"); b.reload().landings() != 7 {
		t.Error("the edit was not saved once there was room")
	}
}
