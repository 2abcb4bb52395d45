package cli

import (
	"strings"
	"testing"
)

func TestAListThatLooksLikeOneNumberDrawsAWarning(t *testing.T) {
	out, errs, code := run(t, "risk", "zone1a", "--mode-only", "--catch", "1,500", "--catch", "250,750", "--json")
	if code != 0 || !strings.Contains(out, `"catch": 1,`) || !strings.Contains(out, `"catch": 500,`) {
		t.Errorf("exit %d, or 1 and 500 were not run: %s", code, errs)
	}
	if !strings.Contains(errs, "--catch 1,500 was read as 2 numbers, 1 and 500") ||
		!strings.Contains(errs, "write --catch 1500.") || strings.Contains(errs, "750") {
		t.Errorf("the warnings are %q", errs)
	}
	matrix := savedAs(t, "matrix.csv", []byte("1,2\n2,1\n"))
	warnsOf(t, []string{"matrix", matrix, "--initial", "12,250"}, "write --initial 12250.")
}

func TestTheListOfCatchesHasALimit(t *testing.T) {
	catches := strings.Repeat("1000,", 199) + "1000"
	for _, command := range []string{"risk", "report"} {
		refused(t, []string{command, "zone1a", "--catch", catches, "--rate", "0.1"}, "there are 201", "at most 200")
	}
}
