// Echino assesses fish stocks whose animals can be measured but not aged. Run
// with no arguments, it builds the site and serves it; "echino help" lists the rest.
package main

import (
	"context"
	"embed"
	"os"
	"os/signal"

	"echino/internal/cli"
)

// source lets an installed program compile the site's WebAssembly without the clone.
//
//go:embed go.mod go.sum internal static wasm web
var source embed.FS

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr, source))
}
