package cli

import (
	"encoding/base64"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/maine"
	"echino/internal/testkit"
)

var shortRun = []string{"--chains", "2", "--draws", "40", "--max-draws", "40"}

func writeReport(t *testing.T, args ...string) string {
	t.Helper()
	out, errs, code := run(t, slices.Concat([]string{"report"}, args)...)
	if code != 0 {
		t.Fatalf("%v: exit %d: %s", args, code, errs)
	}
	return out
}

func TestReportIsSelfContainedAndRepeatsItsRun(t *testing.T) {
	s, dir := testkit.Must(maine.Stock("zone1a")), t.TempDir()
	s.Name = "</title><script>alert(1)</script>"
	if err := writeStock(filepath.Join(dir, "stock"), s); err != nil {
		t.Fatal(err)
	}
	page := writeReport(t, append(shortRun, filepath.Join(dir, "stock"), "--seed", "5", "--preset", "report")...)
	for _, want := range []string{"made with Echino 1.", ">Summary<", ">Advice<", ">Fit to the data<", ">Checks<", ">Settings and inputs<", "did not converge", "13228"} {
		if !strings.Contains(page, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if outside := regexp.MustCompile(`\ssrc=|href="[^#d]|url\(|@import|<script>alert|data-on-`).FindString(page); outside != "" {
		t.Errorf("the report holds %q", outside)
	}
	attached := regexp.MustCompile(`base64,([^"]*)" download="[^"]*\.echino\.json"`).FindStringSubmatch(page)
	if attached == nil {
		t.Fatal("the report holds no project")
	}
	saved := filepath.Join(dir, "again.echino.json")
	if err := os.WriteFile(saved, testkit.Must(base64.StdEncoding.DecodeString(attached[1])), 0o600); err != nil {
		t.Fatal(err)
	}
	if writeReport(t, saved) != page {
		t.Error("the report's project gives another report")
	}
}

func TestReportWritesFilesThatPosteriorReads(t *testing.T) {
	dir := t.TempDir()
	page, draws := filepath.Join(dir, "report.html"), filepath.Join(dir, "draws.csv")
	if out := writeReport(t, append(shortRun, "zone2", "--compare", "zone2a", "--out", page, "--draws-out", draws, "--charts-out", dir)...); out != "" {
		t.Errorf("standard output holds %.80s", out)
	}
	for name, want := range map[string]string{"report.html": "Summaries side by side", "stock-status.svg": "<svg", "risk-table.csv": "Landings achieved", "draws.csv": "\n2,40,80,"} {
		if !strings.Contains(string(testkit.Read(t, filepath.Join(dir, name))), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
	refused(t, []string{"report", "zone2", "--out", page}, "report.html", "--force")
	refused(t, []string{"report", "zone2", "--draws-out", filepath.Join(dir, "none", "draws.csv")}, "no such folder")
	refused(t, []string{"report", "zone2", "--compare", "zone9"}, "zone9")

	t.Run("in R", func(t *testing.T) {
		if _, err := exec.LookPath("Rscript"); err != nil {
			t.Skip("R is not installed")
		}
		r := exec.CommandContext(t.Context(), "Rscript", "-e", `if (!requireNamespace("posterior", quietly = TRUE)) quit(status = 7)`,
			"-e", `d <- posterior::as_draws_df(read.csv("draws.csv", check.names = FALSE))`,
			"-e", `s <- posterior::summarise_draws(d, "median", "rhat", "ess_bulk"); ours <- read.csv("parameter-table.csv", check.names = FALSE)`,
			"-e", `stopifnot(posterior::nchains(d) == 2, s$variable == ours$Name, abs(s[2:4] / ours[c("Median", "R-hat", "Bulk ESS")] - 1) < 1e-6)`)
		r.Dir = dir
		if out, err := r.CombinedOutput(); r.ProcessState.ExitCode() == 7 {
			t.Skip("R has no posterior package")
		} else if err != nil {
			t.Errorf("%v: %s", err, out)
		}
	})
}

func TestReportOfAGeneralStock(t *testing.T) {
	const crab = "../testkit/stocks/crab"
	sampled := writeReport(t, crab, "--chains", "1", "--draws", "20", "--max-draws", "20", "--f-ofl", "1")
	for _, want := range []string{"OFL by fleet", "1 × F_OFL", "Below half of B_MSY", "Year by year", "Posteriors beside their priors"} {
		if !strings.Contains(sampled, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	mode := writeReport(t, crab, "--mode-only")
	if !strings.Contains(mode, "of the mode alone") || !strings.Contains(mode, "Input table: fleets") || strings.Contains(mode, "Traces") {
		t.Error("the report of the mode lacks its inputs, or shows draws")
	}
	refused(t, []string{"report", crab, "--min-size", "100"}, "no size limits")
	refused(t, []string{"report", crab, "--compare", "zone2"}, "the same kind")
	refused(t, []string{"report", crab, "--mode-only", "--draws-out", filepath.Join(t.TempDir(), "draws.csv")}, "has no draws")
	refused(t, []string{"report", "zone2", "--mode-only"}, "only a stock with fleets")
}
