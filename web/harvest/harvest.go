// Package harvest is the harvester's page, for the stocks that the site was built
// with and for short links. It is for Echino's own programs.
package harvest

import (
	g "maragu.dev/gomponents"

	"echino/internal/core/brief"
	"echino/internal/ui"
	"echino/web/internal/harvest"
)

// Page returns the page.
func Page(host ui.Host) ui.Page { return harvest.New(host, nil) }

// FirstScreen is the page at the site's own address, to be written into its HTML.
func FirstScreen(site []*brief.Brief) g.Node { return harvest.FirstScreen(site) }
