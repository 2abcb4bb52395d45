// Package static holds the site's styles and its few scripts.
//
// Everything in css/ becomes one style sheet, and everything in js/ the page's
// one script, each in order of name. Both the page's script and the workers'
// begin with engine/start-go.js.
package static

import "embed"

// Files are the styles and scripts.
//
//go:embed css js engine
var Files embed.FS
