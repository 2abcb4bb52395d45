package mortalitypage

import (
	"strings"
	"testing"

	"echino/internal/ui/uitest"
)

func TestAPriorFromTheExampleKeepsThatLabel(t *testing.T) {
	v := open(t, uitest.NewHost(), "sizes")
	v.finish("sizes")
	v.Click("sizes-use-prior")
	notes := strings.Join(v.ws.Model().Notes, " ")
	if !strings.Contains(notes, "prior on M comes from a simulated example") {
		t.Errorf("the stock's notes are %q", notes)
	}
}
