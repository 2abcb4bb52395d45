package browsertest_test

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/format/sheets"
	"echino/internal/core/maine"
	"echino/internal/table"
	"echino/internal/testkit"
)

func TestFromUploadToALinkInAFreshProfile(t *testing.T) {
	t.Parallel()
	// The catch is a round one, at which the harvester's page interpolates nothing.
	const name, catch = "<script>alert(1)</script> Bay", "2000"
	s := testkit.Must(maine.Stock("zone2"))
	s.Name = name
	s.Seasons[14].Landings *= 1.2
	var paths []string
	dir := t.TempDir()
	for _, f := range sheets.Write(s) {
		paths = append(paths, filepath.Join(dir, f.Name))
		if err := os.WriteFile(paths[len(paths)-1], f.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}

	sender := browsertest.Open(t, "#/stock")
	sender.Upload("stock-file", paths...)
	sender.Click("import-accept")
	sender.Click("next-step")
	sender.Click("settings")
	for id, text := range map[string]string{"draws": "50", "max-draws": "50", "seed": "5"} {
		sender.Type(id, text)
	}
	sender.Click("run-assessment")
	sender.WaitDone("run-status")
	sender.Type("catch-levels", catch)
	sender.WaitDone("risk-status")
	risks := testkit.Must(table.Cells(testkit.Read(t, sender.Download("risk-table-csv"))))
	want := testkit.Must(strconv.ParseFloat(risks[1][2], 64)) / 100
	link := sender.Text("share-link")
	if len(link) >= 8000 || want <= 0 || want >= 1 {
		t.Fatalf("the link has %d characters, and the risk is %g", len(link), want)
	}

	waitSaved(sender)
	sender.Reload()
	sender.WaitFor("results")
	if sender.Text("share-link") != link {
		t.Error("the link is another after a reload")
	}

	receiver := browsertest.Options{Size: browsertest.Tablet, Touch: true}.Open(t, link)
	receiver.WaitFor("risk-headline")
	receiver.WaitText(name)
	receiver.Type("catch-input", catch)
	receiver.WaitAttr("risk-headline", "data-catch", catch)
	got := testkit.Must(strconv.ParseFloat(receiver.Attr("risk-headline", "data-probability"), 64))
	testkit.Near(t, "the receiver's risk", got, want, 1e-5)
}
