package workspace

import (
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/ui"
)

// visit goes to an address as the site does.
func (b *tab) visit(address string) *tab {
	b.host.Replace(address)
	b.Welcome()
	_ = b.Follow(ui.ParseRoute(address).Query) // the bar shows the error
	return b
}

func (b *tab) refresh() *tab { return b.reload().visit(b.host.Address()) }

func (b *tab) expectModel(model string, told bool) {
	b.t.Helper()
	if got := b.Choice().Describe(); got != model || strings.Contains(b.bar.Text(), adaptive.Better) != told {
		b.t.Errorf("at %s the model is %s, want %s; the bar says: %s", b.host.Address(), got, model, b.bar.Text())
	}
}

func TestTheModelOfAFirstVisit(t *testing.T) {
	for address, want := range map[string]struct {
		model string
		told  bool
	}{
		"#/assess":                                        {"adaptive", false},
		"#/assess?model=classic":                          {"classic", false},
		"#/assess?stock=zone1a":                           {"classic", true},
		"#/checks?stock=zone2":                            {"classic", true},
		"#/assess?stock=zone2&model=classic":              {"classic", false},
		"#/stock?stock=zone2&model=adaptive":              {"adaptive", false},
		"#/assess?stock=zone1a&with=m-drift":              {"classic with m-drift", false},
		"#/assess?model=adaptive&without=q-drift,m-drift": {"adaptive without m-drift, q-drift", false},
	} {
		b := newBrowser(t).visit(address)
		b.expectModel(want.model, want.told)
		b.refresh().expectModel(want.model, want.told)
		b.visit("#/checks").refresh().expectModel(want.model, want.told)
		if b.BuiltIn() == "" || len(b.Projects()) != 0 {
			t.Errorf("%s left the projects %v", address, b.Projects())
		}
	}
}

func TestAnAddressWithAnUnknownModelIsRefused(t *testing.T) {
	b := newBrowser(t).visit("#/assess?stock=zone1a&model=best")
	b.bar.Expect(`"best" is not a model`)
	b.expectModel("classic", true)
}

func TestEarlierWorkKeepsTheClassicModelUntilItsOwnerChooses(t *testing.T) {
	b := storedAs(t).visit("#/assess")
	b.expectModel("classic", true)
	was := b.Fingerprint()
	b.bar.Click("keep-classic")
	b.settle()
	b.refresh().expectModel("classic", false)
	if b.Fingerprint() != was || b.doc.place.record.Version != 1 {
		t.Errorf("naming the classic model changed the fit, or gave version %d", b.doc.place.record.Version)
	}
	b.Undo()
	b.bar.Click("use-adaptive")
	b.settle()
	b.refresh().expectModel("adaptive", false)
	if b.Fingerprint() == was || b.doc.place.record.Version != 3 {
		t.Errorf("the adaptive model has the classic one's fingerprint, or version %d", b.doc.place.record.Version)
	}
}

func TestABuiltInStockStaysBuiltInUnderAnotherModel(t *testing.T) {
	b := newBrowser(t).visit("#/assess?stock=zone1a")
	b.ExpectFit()(b.run())
	b.bar.Click("use-adaptive")
	b.settle()
	if b.BuiltIn() != "zone1a" || !b.Stale() || b.host.Address() != "#/assess?model=adaptive&stock=zone1a" {
		t.Errorf("%q is at %s", b.Stock().Name, b.host.Address())
	}
	b.refresh().expectModel("adaptive", false)
	if builtInStock("zone1a").Model().Any() {
		t.Error("the built-in stock itself was changed")
	}
	b.visit("#/assess?stock=zone1a").expectModel("classic", true)
	if b.Fit() == nil || b.Stale() {
		t.Error("the classic run was lost")
	}
}

func TestVersion3StorageHoldsTheAdaptiveModel(t *testing.T) {
	b := holding(t, "storage-v3.json").visit("#/assess")
	b.setLandings(130)
	b.settle()
	after := b.refresh()
	after.expectModel("adaptive without q-drift", false)
	if after.Stock().Priors[stock.Steepness].Centre != 0.6 || after.landings() != 130 || after.doc.place.record.Version != 3 {
		t.Errorf("misread: %+v", after.Stock())
	}
}
