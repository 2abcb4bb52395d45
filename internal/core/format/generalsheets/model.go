package generalsheets

import (
	"slices"
	"strings"

	"echino/internal/core/adaptive"
)

// readModel reads the rows for the setting "model". Between them they say "general", and
// perhaps which model to fit, as in "general adaptive".
func (r *reader) readModel() {
	const fix = `Write "general", "general adaptive" or "general classic"`
	first, ok := r.needSetting(modelKey)
	declared := false
	for _, x := range r.rows(Settings) {
		if !called(x.text("setting"), modelKey, "") {
			continue
		}
		x.checkUncut()
		for _, name := range strings.Fields(strings.ReplaceAll(x.text("value"), ",", " ")) {
			model, known := match(name, adaptive.Models)
			switch {
			case called(name, generalModel, ""):
				declared = true
			case !known:
				x.fail("value", fix, "%.40q is not a model", name)
			case r.g.Model != "" && r.g.Model != model:
				x.fail("value", fix, "the model is both %s and %s", r.g.Model, model)
			default:
				r.g.Model = model
			}
		}
	}
	if ok && !declared {
		first.fail("value", fix, "these tables must be declared general")
	}
}

// parts reads a list of those of the adaptive model.
func (x row) parts() []adaptive.Part {
	x.checkUncut()
	parts := adaptive.Split(x.text("value"))
	for _, part := range parts {
		if !slices.Contains(adaptive.Parts, part) {
			x.fail("value", suggest(string(part), texts(adaptive.Parts)), "%.40q is not a part of the model", part)
		}
	}
	return parts
}

// checkUncut refuses a list whose comma has pushed a word into the next cell.
func (x row) checkUncut() {
	cells, next := x.source.table.Rows[x.index], x.source.columns["value"].Index+1
	if next >= len(cells) {
		return
	}
	word := strings.ToLower(strings.TrimSpace(cells[next]))
	if slices.Contains(slices.Concat(texts(adaptive.Parts), texts(adaptive.Models)), word) {
		x.fail("value", "Put all the words in one cell, with spaces between", "%q is in the next cell", word)
	}
}
