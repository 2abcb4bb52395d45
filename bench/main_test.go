// Package bench_test holds the benchmarks that run in Chromium.
package bench_test

import (
	"testing"

	"echino/internal/browsertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }
