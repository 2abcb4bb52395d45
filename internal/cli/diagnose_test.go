package cli

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestDiagnoseWritesEachCheckWithItsVerdict(t *testing.T) {
	var got struct {
		Checks map[string]struct {
			Verdict, Summary, Advice string
			Starts                   int
			Rho                      struct{ SpawningBiomass float64 }
			Peels                    []struct {
				Errors struct{ SpawningBiomass float64 }
			}
		}
	}
	runJSON(t, &got, "diagnose", "zone1a", "--mode-only", "--peels", "2", "--starts", "3")
	if names := slices.Sorted(maps.Keys(got.Checks)); !slices.Equal(names, []string{"hindcast", "jitter", "profiles", "residuals", "retrospective", "sensitivity"}) {
		t.Errorf("checks %q", names)
	}
	for name, c := range got.Checks {
		if !slices.Contains([]string{"pass", "caution", "fail", "skipped"}, c.Verdict) || c.Summary == "" || c.Advice == "" {
			t.Errorf("%s: %+v", name, c)
		}
	}
	retro := got.Checks["retrospective"]
	if got.Checks["jitter"].Starts != 3 || len(retro.Peels) != 2 || retro.Rho.SpawningBiomass != (retro.Peels[0].Errors.SpawningBiomass+retro.Peels[1].Errors.SpawningBiomass)/2 {
		t.Errorf("%+v", got.Checks)
	}

	out, _, code := run(t, "diagnose", "zone1a", "--checks", "residuals, convergence", "--draws", "20", "--max-draws", "20")
	for _, want := range []string{"== Convergence: Fail ==", "What to do: ", "Runs test p", "Mean size in the catch"} {
		if code != 0 || !strings.Contains(out, want) || strings.Contains(out, "Hindcast") {
			t.Errorf("exit %d, and %q in:\n%s", code, want, out)
		}
	}
}

func TestDiagnoseRefusesBadOptions(t *testing.T) {
	for flags, want := range map[string]string{
		"--checks retro": "retrospective", "--checks priors --mode-only": "needs posterior draws", "--peels 0": "1 or more", "--peels 99": "1 to 20",
		"--starts -3": "1 to 1000", "--catch -1": "cannot be landed", "--catch NaN": "write a finite number",
	} {
		refused(t, append([]string{"diagnose", "zone1a"}, strings.Fields(flags)...), want)
	}
}
