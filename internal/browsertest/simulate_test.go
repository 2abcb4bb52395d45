package browsertest_test

import (
	"strings"
	"testing"

	"echino/internal/browsertest"
)

func TestSimulateADrawnPattern(t *testing.T) {
	t.Parallel()
	tab := browsertest.Options{Size: browsertest.Tablet, Touch: true}.Open(t, "#/simulate?stock=zone1a")
	tab.Choose("pattern", "Draw your own")
	tab.Swipe("pad", 0.02, 0.2, 0.45)
	if shape := strings.Split(tab.Text("shape"), ", "); len(shape) != 15 || !strings.HasPrefix(shape[0], "1.2") || shape[3] != shape[0] || shape[6] != shape[0] || shape[7] != "1.58" {
		t.Errorf("a stroke halfway up the first seven years gave %v", shape)
	}
	tab.Focus("run-truth") // Chromium can take a tap just after a swipe as stopping a fling
	tab.Press("\r")
	tab.WaitDone("truth-status")
	tab.WaitText("Drawn recruitment", "Maine report's M")
	for _, figure := range []string{"true-recruits", "true-total-biomass", "true-exploitable-biomass", "true-exploitation", "true-cpue", "size-differences"} {
		tab.WaitFor(figure)
	}
	tab.Audit("simulate-truth")
}

func TestSimulateAStudyAndATrial(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/simulate?stock=zone1a&view=studies")
	tab.Stall("simulate.replicate")
	tab.Click("run-studies")
	tab.Click("cancel")
	tab.WaitText("Cancelled.")
	tab.Stall("")

	tab.Choose("study", "Outliers")
	tab.Type("studies-count", "2")
	tab.Type("studies-draws", "30")
	tab.Click("run-studies")
	tab.WaitDone("studies-status")
	tab.WaitText("2 replicates", "Robust likelihoods, outliers", "Bias and coverage")
	tab.Audit("simulate-study")

	tab.Click("Harvest rules")
	tab.Type("harvest-count", "2")
	tab.Type("years", "4")
	tab.Click("run-harvest")
	tab.WaitDone("harvest-status")
	tab.WaitText("Ramp, 30%", "Yield against risk")
	tab.Audit("simulate-harvest")
}
