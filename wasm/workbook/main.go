//go:build js && wasm

// Workbook is the worker that reads and writes .xlsx files, and reads large
// tables. It is apart from the others because it is large and seldom needed.
package main

import (
	_ "echino/internal/core/format"
	_ "echino/internal/core/format/workbook"
	"echino/wasm/internal/browser"
)

func main() { browser.Serve() }
