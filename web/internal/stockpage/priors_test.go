package stockpage

import (
	"strings"
	"testing"

	"echino/internal/core/stock"
	"echino/web/internal/workspace"
)

func TestASimulatedPriorIsLabelledUntilItIsReplaced(t *testing.T) {
	const label = "comes from a simulated example (M = 0.21)"
	prior := stock.Prior{Lower: 0.01, Upper: 1, Distribution: stock.Lognormal, Centre: 0.21, Spread: 0.1}
	u := editing(t, "Priors")
	u.ws.Edit("the prior", func(s *stock.Stock) { workspace.SetPriorOnM(s, prior, true) })
	u.Type("priors-M-spread", "0.2")
	u.Choose("priors-M", "fixed")
	u.Choose("priors-M", "normal")
	u.Expect(label)
	for how, replace := range map[string]func(){
		"a typed centre":  func() { u.Type("priors-M-centre", "0.3") },
		"a uniform prior": func() { u.Choose("priors-M", "uniform") },
		"the default":     func() { u.Click("priors-M-reset") },
		"a real estimate": func() { u.ws.Edit("it", func(s *stock.Stock) { workspace.SetPriorOnM(s, prior, false) }) },
	} {
		replace()
		if len(u.ws.Stock().Notes) > 0 || strings.Contains(u.Text(), label) {
			t.Errorf("after %s the notes are %q", how, u.ws.Stock().Notes)
		}
		u.ws.Undo()
		u.Expect(label)
	}
}
