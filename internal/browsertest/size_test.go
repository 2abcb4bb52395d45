package browsertest_test

import (
	"testing"

	"echino/internal/browsertest"
)

// The count runs on until the results are on show, so it leaves out nothing that a fit needs.
func TestTheFitPageIsSmall(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	meter := browsertest.NewMeter(browsertest.Site(t))
	meter.Release()
	tab := openQuick(t, browsertest.Options{Base: browsertest.Serve(t, meter) + "/"})
	tab.Click("run-assessment")
	tab.WaitDone("run-status")
	tab.WaitFor("risk-table")
	tab.WaitFor("advice-link")
	sent, names := meter.Sent()
	t.Logf("%d bytes: %v", sent, names)
	if sent > 3_500_000 {
		t.Error("the budget is 3.5 MB")
	}
}

func TestEveryProgramUnpacksToWhatWasPacked(t *testing.T) {
	t.Parallel()
	const unpacks = `(async (name) => {
		const unzipped = (await siteFile(name)).stream().pipeThrough(new DecompressionStream("gzip"));
		const packed = await new Response(unzipped).arrayBuffer();
		const check = new PackedPart(new Uint8Array(packed)).part().bytes;
		const sum = await crypto.subtle.digest("SHA-256", unpackProgram(packed));
		return String(new Uint8Array(sum)) === String(check);
	})(%s)`
	tab := browsertest.Open(t, "")
	for _, name := range []string{"harvest", "linked", "forecaster", "science", "workbook"} {
		if !browsertest.Eval[bool](tab, unpacks, name+".wasm") {
			t.Errorf("the %s program has changed", name)
		}
	}
}
