package bench_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"testing"

	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// gmacsSeconds are GMACS's for a fit with its Hessian; docs/gmacs.md says how they were taken.
var gmacsSeconds = map[string]float64{"smbkc": 19, "nsrkc": 55, "eag": 72, "wag": 57, "bbrkc": 303, "snow": 133}

// BenchmarkCrabs times the mode and Hessian of each official assessment, from its control
// file's starting values, in a program that has just started.
func BenchmarkCrabs(b *testing.B) {
	for _, name := range stocks.Officials {
		b.Run(name, func(b *testing.B) {
			s := stocks.Official(b, name)
			source := fmt.Appendf(nil, "package main\n\nconst stockJSON = %q\n", testkit.Must(json.Marshal(s.General)))
			files := map[string][]byte{"bench/crabs/stock.go": source}
			var native, chromium struct {
				Seconds, Objective, OFL, Gradients float64
				Definite                           bool
			}
			lastLine(b, exec.CommandContext(b.Context(), "go", "run", "-overlay", overlay(b, files), "./crabs"), &native)
			runInChromium(b, "./crabs", files, true, &chromium)
			if !native.Definite || !chromium.Definite {
				b.Error("the Hessian is not positive definite")
			}
			b.Logf("natively %+v; in Chromium %+v", native, chromium)
			b.ReportMetric(native.Seconds, "native-s")
			b.ReportMetric(chromium.Seconds, "chromium-s")
			b.ReportMetric(gmacsSeconds[name]/chromium.Seconds, "times-GMACS")
			b.ReportMetric(0, "ns/op")
		})
	}
}
