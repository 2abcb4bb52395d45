package browsertest_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"echino/internal/browsertest"
	"echino/internal/core/project"
	"echino/internal/testkit"
)

func waitSaved(tab *browsertest.Tab) { tab.WaitAttr("save-state", "data-state", "saved") }

func expectCell(t *testing.T, tab *browsertest.Tab, id, want string) {
	t.Helper()
	tab.WaitFor(id)
	if got := tab.Text(id); got != want {
		t.Errorf("%s holds %q, want %q", id, got, want)
	}
}

func TestStockEditsOutlastAReload(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/stock?stock=zone1a")
	tab.Click("Add the 2002 season")
	tab.Press("1234.5\t9o") // with the caret still in the second cell
	waitSaved(tab)
	tab.Reload()
	expectCell(t, tab, "fishery-2002-landings", "1234.5")
	expectCell(t, tab, "fishery-2002-index1", "9o")
	tab.WaitText(`"9o" is not a number`)
	tab.Audit("stock-fishery")

	tab.Paste("fishery-2002-landings", "800\t120\n700\t110\n")
	expectCell(t, tab, "fishery-2003-index1", "110")
	tab.WaitText("Ready to fit")
	tab.Press("z", chromedp.ModifierCtrl)
	expectCell(t, tab, "fishery-2002-index1", "9o")
}

func TestStockTabsSuitEveryScreen(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/stock?view=export")
	for _, view := range []string{"growth", "sizes", "biology", "priors", "model", "export"} {
		tab.Go("#/stock?view=" + view)
		tab.Audit("stock-" + view)
	}
}

func TestStockTemplateAndADroppedRowAreImported(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/stock")
	tab.Upload("stock-file", tab.Download("template-workbook"))
	tab.WaitText("What was read")
	tab.Audit("stock-preview")
	tab.Click("import-accept")
	tab.WaitText("Ready to fit")
	tab.Audit("stock")

	tab.Exec(`const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%s], "fishery.csv"));
		probe.find("stock-name").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}))`, "Jahr;Ertrag\r\n2002;1512,5\r\n")
	tab.WaitFor("import-question")
	tab.Audit("stock-question")
	tab.Choose("import-answer", "Ertrag")
	tab.Click("Update the stock")
	tab.Click("Fishery")
	expectCell(t, tab, "fishery-2002-landings", "1512.5")
}

func TestTwoTabsDoNotOverwriteEachOther(t *testing.T) {
	t.Parallel()
	const cell = "fishery-2001-landings"
	first := browsertest.Open(t, "#/stock?view=fishery")
	first.Type(cell, "100")
	waitSaved(first)
	second := first.NewTab("#/stock?view=fishery")
	expectCell(t, second, cell, "100")

	first.Type(cell, "111")
	second.WaitFor("other-tab")
	second.Type(cell, "222")
	second.WaitText("Both versions are kept")
	for want, tab := range map[string]*browsertest.Tab{"111": first, "222": second} {
		waitSaved(tab)
		tab.Reload()
		expectCell(t, tab, cell, want)
	}
}

func TestStorageTroubleIsReportedAndLosesNothing(t *testing.T) {
	t.Parallel()
	const cell = "fishery-2001-landings"
	tab := browsertest.Options{Script: `
		window.trouble = sessionStorage.mended ? "" : "SecurityError";
		for (const [owner, name] of [[IDBFactory.prototype, "open"], [IDBObjectStore.prototype, "put"]]) {
			const real = owner[name];
			owner[name] = function (...args) {
				if (trouble) throw new DOMException("refused", trouble);
				return real.apply(this, args);
			};
		}`}.Open(t, "#/stock?view=fishery")
	tab.WaitText("storage is blocked")
	tab.Exec(`trouble = "QuotaExceededError"`)
	tab.Type(cell, "77")
	tab.WaitText("storage is full", "Not saved: see the top")
	tab.Screenshot("stock-not-saved")
	p, err := project.Decode(testkit.Read(t, tab.Download("rescue-project")))
	if err != nil || p.Stock.Seasons[14].Landings != 77 {
		t.Errorf("the rescued project lacks the edit: %v", err)
	}

	tab.Exec(`trouble = ""; sessionStorage.mended = "yes"`)
	tab.Click("Try again")
	waitSaved(tab)
	tab.Reload()
	expectCell(t, tab, cell, "77")
}
