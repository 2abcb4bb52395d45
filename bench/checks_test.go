package bench_test

import (
	"testing"

	"echino/internal/browsertest"
)

// BenchmarkChecks times the checks on Zone 1A with default settings, in a fresh
// profile, from the press of the button to the last verdict. The fit is included.
func BenchmarkChecks(b *testing.B) {
	for _, c := range []struct{ name, button, last string }{{"mode-based", "run-quick-checks", "sensitivity"}, {"all", "run-checks", "risk"}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				tab := browsertest.Open(b, "#/checks?stock=zone1a")
				b.StartTimer()

				tab.Click(c.button)
				tab.WaitDone("checks-status")
				tab.WaitFor("show-" + c.last)
			}
		})
	}
}
