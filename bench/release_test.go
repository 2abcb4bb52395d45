package bench_test

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"text/tabwriter"

	"echino/build"
	"echino/internal/browsertest"
	"echino/internal/testkit"
)

// firstRelease is the commit of version 1, whose gradient was written by hand.
const firstRelease = "1c46b9d"

// siteAt builds the site of a commit in the repository's history.
func siteAt(b *testing.B, commit string) build.Site {
	dir := b.TempDir()
	archive, out := filepath.Join(dir, "source.tar"), filepath.Join(dir, "dist")
	for _, args := range [][]string{
		{"git", "-C", testkit.Root(b), "archive", "-o", archive, commit},
		{"tar", "-xf", archive},
		{"go", "run", ".", "build", "--out", out},
	} {
		cmd := exec.CommandContext(b.Context(), args[0], args[1:]...)
		cmd.Dir = dir
		if text, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v: %v\n%s", cmd, err, text)
		}
	}
	site := build.Site{}
	err := fs.WalkDir(os.DirFS(out), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			site[name] = testkit.Read(b, filepath.Join(out, name))
		}
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
	return site
}

// BenchmarkBesideRelease times Zone 1A's fit for each effective draw, here and at the
// commit ECHINO_RELEASE. The two take turns, each in a fresh profile every time.
func BenchmarkBesideRelease(b *testing.B) {
	const profiles, laterPresses = 10, 2
	commit := cmp.Or(os.Getenv("ECHINO_RELEASE"), firstRelease)
	sides := []struct {
		name, base, settled string
		first, later        runs
	}{
		{name: commit, base: browsertest.Serve(b, weighed(siteAt(b, commit))), settled: "risk-table"},
		{name: "This tree", base: browsertest.Serve(b, weighed(browsertest.Site(b))), settled: "advice-link"},
	}
	for profile := range profiles {
		for i := range sides {
			side := &sides[i]
			b.Run(side.name, func(b *testing.B) { // so that the tab closes
				page := openFitPage(b, side.base, side.settled, 2, true)
				side.first = append(side.first, page.press(profile+1))
				for press := range laterPresses {
					side.later = append(side.later, page.press(profiles+profile*laterPresses+press+1))
				}
			})
		}
	}

	perDraw := func(r run) float64 { return 1e6 * r.seconds / r.ess }
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	row := func(format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }
	row("\nMedians, two workers\tFit, s\tSmallest bulk ESS\tGradients/ESS\tµs an effective draw\tAgainst %s\tWorker, MB", commit)
	describe := func(name string, r, old runs) {
		row("%s\t%.2f\t%.0f\t%.1f\t%.0f\t%.2f×\t%.0f", name,
			r.median(seconds), r.median(ess), r.median(effort), r.median(perDraw), r.median(perDraw)/old.median(perDraw),
			slices.MaxFunc(r, byMemory).megabytes)
	}
	for _, side := range sides {
		describe(side.name+", first press", side.first, sides[0].first)
		describe(side.name+", later presses", side.later, sides[0].later)
	}
	_ = w.Flush()
}
