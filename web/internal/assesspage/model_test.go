package assesspage

import (
	"testing"

	"echino/internal/core/adaptive"
)

func TestTheOtherModelIsOneTapAway(t *testing.T) {
	f := quick(t)
	f.Click("Adaptive model")
	f.press("run-assessment")
	f.Expect("Results of the adaptive model", "Carried on from the fit")
	if s, _ := f.linked(); s.Model().Model != adaptive.Adaptive || !f.shows("mortality-drift") || f.shows("sigma") {
		t.Errorf("the link holds %+v, and the page says %s", s.Model(), f.Text())
	}
	f.Check("part-q-drift", false)
	f.Expect("You have since chosen the adaptive model without q-drift")

	f.press("fit-other-model")
	f.Expect("Results of the classic model")
	if f.shows("stale") || f.shows("mortality-drift") || f.shows("better-model") || !f.shows("sigma") {
		t.Errorf("the page says %s", f.Text())
	}
	f.Click("Compare")
	f.Expect("Earlier 1: " + f.ws.Stock().Name + " (adaptive, ")
}
