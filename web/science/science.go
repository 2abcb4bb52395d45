// Package science is the scientist's pages and their menu. It is for Echino's
// own programs.
package science

import (
	"sync"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// Pages returns what opens an address and what draws its page. Warm starts the
// workers, and is called whenever a page opens.
func Pages(host ui.Host, warm func()) (open func(ui.Route), view func() g.Node) {
	s := &site{host: host, warm: warm, pages: map[string]ui.Page{}}
	return s.open, s.view
}

type site struct {
	host   ui.Host
	warm   func()
	making sync.Mutex
	pages  map[string]ui.Page
	path   string

	rehearsal sync.Once
}

func (s *site) page(path string) ui.Page {
	s.making.Lock()
	defer s.making.Unlock()
	for _, entry := range menu {
		if entry.path == path && s.pages[path] == nil && entry.build != nil {
			s.pages[path] = entry.build(s.host)
		}
	}
	return s.pages[path]
}

func (s *site) open(route ui.Route) {
	page := s.page(route.Path)
	s.path = route.Path
	if page != nil {
		workspace.For(s.host).Welcome()
		page.Open(route.Query)
		s.warm()
	}
	if route.Path == "assess" {
		s.rehearsal.Do(func() { go rehearse(s.host.Runner()) })
	}
}

func (s *site) view() g.Node {
	links := make([]ui.Link, len(menu))
	for i, m := range menu {
		links[i] = ui.Link{Label: m.label, Address: "#/" + m.path, Current: m.path == s.path}
	}
	var content g.Node
	if page := s.pages[s.path]; page != nil {
		// The id keeps one page's elements from being reused by the next.
		content = h.Div(h.Class("stack"), h.ID("page-"+s.path), page.View())
	} else {
		content = ui.Header("There is no such page", "The link may be cut off, or made by a newer version of Echino.",
			ui.LinkButton("Go to the front page", "#/risk", ui.Primary))
	}
	return ui.Shell(links, ui.Link{Label: "Harvester’s page", Address: "#/risk"}, content)
}
