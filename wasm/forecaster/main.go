//go:build js && wasm

// Forecaster is the worker of the harvester's page: it fits a link's stock and
// projects what-ifs. It is apart from the science program so that a first
// visit stays small.
package main

import (
	_ "echino/internal/core/brief"
	_ "echino/internal/core/fit"
	"echino/wasm/internal/browser"
)

func main() { browser.Serve() }
