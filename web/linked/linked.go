// Package linked is the harvester's page for a link that carries its own stock.
// It is for Echino's own programs.
package linked

import (
	"echino/internal/core/format/advicelink"
	"echino/internal/core/format/link"
	"echino/internal/core/publish"
	"echino/internal/ui"
	"echino/web/internal/harvest"
)

// Page returns the page.
func Page(host ui.Host) ui.Page {
	return harvest.New(host, &harvest.FullLinks{
		Refit: publish.Link, Model: publish.LinkModel, Renew: link.Renew, Shorten: advicelink.Encode,
	})
}
