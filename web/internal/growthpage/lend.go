package growthpage

import (
	"echino/web/internal/tableinput"
	"echino/web/internal/workspace"
)

// OwnTags returns the tag returns that the user gave this page, which must not
// be changed, or nil if there are only an example's.
func OwnTags(ws *workspace.Workspace) *tableinput.State {
	if s := workspace.Section[tables](ws, tablesSection).Tags; s != nil && !s.Empty() && !isExample(s) {
		return s
	}
	return nil
}
