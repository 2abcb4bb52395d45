package workspace

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/ui"
	"echino/internal/words"
)

// modelLocked reports whether a general stock has unfinished tables, whose settings would undo a new choice.
func (w *Workspace) modelLocked() bool { return w.Stock().General != nil && len(w.Drafts()) > 0 }

func (w *Workspace) useModel(model adaptive.Model) { w.SetChoice(adaptive.Choice{Model: model}) }

// betterModel is the one line for a stock that names no model.
func (w *Workspace) betterModel() g.Node {
	if !w.Choice().Unnamed() || w.modelLocked() {
		return nil
	}
	return h.Div(h.Class("workspace-better"), ui.TestID("better-model"),
		h.P(g.Text(adaptive.Better)),
		ui.Row(
			ui.Button("Use adaptive", func() { w.useModel(adaptive.Adaptive) }, ui.TestID("use-adaptive")),
			ui.Button("Keep classic", func() { w.useModel(adaptive.Classic) }, ui.Quiet, ui.TestID("keep-classic"))))
}

// ModelChooser chooses between the models, and says what the one in force assumes.
func (w *Workspace) ModelChooser() g.Node {
	choice := w.Choice()
	if w.modelLocked() {
		return ui.Hint("This is " + choice.Phrase() + ". Mend the tables before you change it.")
	}
	var names []string
	for _, model := range adaptive.Models {
		names = append(names, words.Capital(string(model))+" model")
	}
	about := "Natural mortality and catchability do not drift."
	switch {
	case choice.With != nil || choice.Without != nil:
		about = "This is " + choice.Phrase() + "."
	case choice.Any():
		about = "Natural mortality and catchability may drift, and the data’s errors are estimated. It takes longer to fit."
	case w.Stock().General != nil:
		about = "The model just as its tables or GMACS’s files give it, with no drift added."
	}
	choose := func(i int) {
		if adaptive.Models[i] != choice.Name() || choice.Unnamed() { // which would drop the switches
			w.useModel(adaptive.Models[i])
		}
	}
	return h.Div(h.Class("workspace-model"), ui.TestID("model-choice"), h.Data("model", string(choice.Name())),
		ui.Segments("Model", names, slices.Index(adaptive.Models, choice.Name()), choose), ui.Hint(about))
}

// PartSwitches has a box for each part of the adaptive model.
func (w *Workspace) PartSwitches() g.Node {
	if w.modelLocked() {
		return nil
	}
	box := func(part adaptive.Part) g.Node {
		field := ui.Field{ID: "part-" + string(part), Label: part.Label() + " (" + string(part) + ")"}
		return ui.Checkbox(field, w.Choice().Has(part), func(on bool) { w.SetChoice(w.Choice().Switch(part, on)) })
	}
	return h.Div(h.Class("workspace-parts"), h.Role("group"), h.Aria("label", "Parts of the adaptive model"),
		g.Map(adaptive.Parts, box))
}
