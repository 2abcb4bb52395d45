package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/format/advicelink"
	"echino/internal/core/format/link"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestTheLinksCarryTheChecksAndTheRisksOfTheCommand(t *testing.T) {
	s, path := stocks.Collapsed(), filepath.Join(t.TempDir(), "bay.json")
	s.Reference = stock.Reference{Target: 0.4, Limit: 0.25}
	if err := writeTables(path, &project.Project{Stock: s, Settings: fit.Settings{Draws: 250, MaxDraws: 250}}, nil); err != nil {
		t.Fatal(err)
	}
	out, notes, _ := run(t, "export", path, "--advice-link", "--link", "--date", "2010-04-01")
	links := strings.Fields(out)
	if len(links) != 2 || len(links[0]) > 1100 || !strings.Contains(notes, "Harvesters will read “Failed") {
		t.Fatalf("%s\n%s", out, notes)
	}
	short := testkit.Must(advicelink.Decode(strings.TrimPrefix(links[0], "#/risk?advice=")))
	full := testkit.Must(link.Decode(strings.TrimPrefix(links[1], "#/risk?data=")))
	if short.Trust.Verdict() != trust.Fail || short.Trust.Line() != full.Checks.Line() || short.Sent.String() != "1 April 2010" {
		t.Errorf("the links hold %v and %v, of %s", short.Trust, full.Checks, short.Sent)
	}

	var want struct {
		Standing advice.Standing
		Risk     []struct {
			Catch float64
			advice.Risk
		}
	}
	runJSON(t, &want, "risk", path, "--catch", "0,60,333,710,1234,9000")
	testkit.Near(t, "limit", want.Standing.Limit, 0.25, 0)
	testkit.Near(t, "depletion", short.Standing.Depletion.Median, want.Standing.Depletion.Median, 1e-4)
	for _, level := range want.Risk {
		got := short.Curves[0].Dangers(level.Catch)
		testkit.Near(t, "smaller", got.TotalBiomassLower, level.TotalBiomassLower, 0.01)
		testkit.Near(t, "below target", got.BelowTarget, level.BelowTarget, 0.01)
		testkit.Near(t, "below limit", got.BelowLimit, level.BelowLimit, 0.01)
		testkit.Near(t, "shortfall", got.Shortfall, level.Shortfall, 0.01)
	}
	refused(t, []string{"export", path, "--advice-link", "--date", "1/4/2010"}, "not a date", "year-month-day")
}

func TestShrimpUnderTheFatTailFailsWithItsResult(t *testing.T) {
	shrimp := testkit.Shared(t, "data/public/stocks/maine-shrimp")
	out, _, _ := run(t, "assess", shrimp, "--index-likelihood", "fat-tail", "--mode-only")
	if !strings.Contains(out, "This fit fails") || !strings.Contains(out, "21 standard errors above") {
		t.Error(out)
	}
}
