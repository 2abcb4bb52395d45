package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/testkit"
)

func TestDrawsCanHavePlainNames(t *testing.T) {
	draws := filepath.Join(t.TempDir(), "draws.csv")
	writeReport(t, append(shortRun, "zone2", "--catch", "0", "--draws-out", draws, "--plain-names")...)
	header, _, _ := strings.Cut(string(testkit.Read(t, draws)), "\n")
	if !strings.HasPrefix(header, ".chain,.iteration,.draw,") || !strings.Contains(header, ",eps_1990,") {
		t.Errorf("the columns are %s", header)
	}
	refused(t, []string{"report", "zone2", "--plain-names"}, "--draws-out")
}
