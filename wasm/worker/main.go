//go:build js && wasm

// Worker runs the heavy tasks. Importing a package links in its tasks.
package main

import (
	_ "echino/internal/core/brief"
	_ "echino/internal/core/diagnose"
	_ "echino/internal/core/fit"
	_ "echino/internal/core/growth/bayes"
	_ "echino/internal/core/growth/curvefit"
	_ "echino/internal/core/lefkovitch"
	_ "echino/internal/core/mortality/plan"
	_ "echino/internal/core/mortality/sizefreq"
	_ "echino/internal/core/mortality/survey"
	_ "echino/internal/core/simulate"
	"echino/wasm/internal/browser"
)

func main() { browser.Serve() }
