// Package static holds the site's styles and its few scripts. It is for Echino's own
// programs, and is no part of the library.
//
// Everything in css/ becomes one style sheet, and everything in js/ the page's
// one script, each in order of name. Both the page's script and the workers'
// begin with engine/start-go.js. The pages hold engine/arrive.js and
// engine/not-found.js inline.
package static

import (
	"embed"
	"io/fs"
)

//go:embed css js engine
var files embed.FS

// Join puts the files that match each pattern after start.
func Join(start []byte, patterns ...string) []byte {
	out := append([]byte{}, start...)
	for _, pattern := range patterns {
		// The files are compiled in, so reading them cannot fail.
		names, _ := fs.Glob(files, pattern)
		for _, name := range names {
			data, _ := files.ReadFile(name)
			out = append(append(out, data...), '\n')
		}
	}
	return out
}
