package harvest

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/ui"
)

// choice is the model that answers the question.
func (q question) choice() adaptive.Choice { return q.brief.Stock.Model() }

func other(model adaptive.Model) adaptive.Model {
	if model == adaptive.Classic {
		return adaptive.Adaptive
	}
	return adaptive.Classic
}

// named returns one of the site's stocks under a model, or nil. With no model named it is the
// stock's own, which for Maine's is the classic one.
func named(site []*brief.Brief, name string, model adaptive.Model) *brief.Brief {
	i := slices.IndexFunc(site, func(b *brief.Brief) bool { return b.Name == name && (model == "" || b.Model() == model) })
	if i < 0 {
		return nil
	}
	return site[i]
}

// frontModel is that of the bare address: the adaptive one, if the site has it for its first stock.
func frontModel(site []*brief.Brief) adaptive.Model {
	if named(site, site[0].Name, adaptive.Adaptive) != nil {
		return adaptive.Adaptive
	}
	return ""
}

// refits reports whether the stock on show came in a full link, so that this device fitted it.
func (p *Page) refits() bool { return p.cargo.key == dataKey && p.brief == p.linked.Brief }

// canSwitch reports whether the other model can answer for the stock on show.
func (p *Page) canSwitch() bool {
	return p.refits() || named(p.site, p.brief.Name, other(p.brief.Model())) != nil
}

// switchModel asks the same question of the other model.
func (p *Page) switchModel() {
	model := other(p.brief.Model())
	if !p.refits() {
		p.edit("", func() {
			p.model = model
			p.choose(named(p.site, p.brief.Name, model))
		})
		return
	}
	next := p.state
	next.model = model
	if own := p.full.Model(p.cargo.text); own.Name() == model && !own.Unnamed() {
		next.model = "" // naming it would undo the sender's switches
	}
	p.host.Navigate(next.fragment())
}

// modelLine says which model answers, and offers the other.
func (p *Page) modelLine() g.Node {
	choice := p.choice()
	told := p.model == "" && choice.Unnamed()
	name, gist := "Classic model.", " It assumes that the sea stays the same."
	if p.brief.Model() == adaptive.Adaptive {
		name, gist = "Adaptive model.", " It allows for changes in the sea."
	}
	switch {
	case told && p.brief.Stock.General != nil: // the adaptive model has its record on single-fleet stocks only
		gist += " The adaptive model does not, and the scientist can try it."
	case told && p.canSwitch():
		gist = " There is now a better one."
	case told:
		gist = " There is now a better one: ask the scientist for the adaptive model’s answer."
	case !choice.IsJust(choice.Name()):
		gist = " The scientist has altered it."
	}
	offer := "See the " + string(other(p.brief.Model())) + " answer"
	return h.Div(h.Class("hero-model"), ui.TestID("model"), h.Data("model", string(p.brief.Model())),
		h.P(g.If(told, ui.TestID("better-model")), h.B(g.Text(name)), g.Text(gist)),
		g.If(p.canSwitch(), ui.Button(offer, p.switchModel, ui.TestID("switch-model"))))
}

// assumed says what each model takes for granted, by the part that changes it.
var assumed = []struct {
	part              adaptive.Part
	classic, adaptive string
}{
	{
		adaptive.MortalityDrift,
		"Natural deaths stay the same.",
		"Natural deaths can rise or fall for years, as with disease or warm water.",
	},
	{
		adaptive.RecruitmentSpread,
		"Each year ahead has a fresh chance of many young animals.",
		"Poor years for young animals come in runs, and a run may go on.",
	},
	{
		adaptive.StockRecruit,
		"Any link from breeders to young is added only for the years ahead.",
		"Few breeders mean fewer young.",
	},
	{
		adaptive.CatchabilityDrift,
		"The animals are always as easy to catch or count.",
		"The animals can get easier or harder to catch or count.",
	},
	{
		adaptive.Hyperstability,
		"Catch rates fall in step with the stock.",
		"Catch rates can stay high while the stock falls.",
	},
	{
		adaptive.IndexError,
		"It is told how far to trust catch rates and surveys.",
		"It works out how far to trust catch rates and surveys.",
	},
	{
		adaptive.SizeWeight,
		"It is told how far to trust the measured sizes.",
		"It works out how far to trust the measured sizes.",
	},
}

// twoModels says how the models differ, and which to weigh.
func (p *Page) twoModels() g.Node {
	side := func(model adaptive.Model, title string) g.Node {
		choice := adaptive.Choice{Model: model}
		if model == p.brief.Model() {
			choice, title = p.choice(), title+", shown here"
		}
		var items g.Group
		for _, a := range assumed {
			text := a.classic
			if choice.Has(a.part) {
				text = a.adaptive
			}
			items = append(items, h.Li(g.Text(text)))
		}
		return h.Div(ui.TestID("assumes-"+string(model)), h.H3(g.Text(title)), h.Ul(items))
	}
	return ui.Card("Two models: which to weigh?", h.ID("models"),
		h.P(g.Text("Both read the same data. The classic model assumes that little changes but the fishing, "+
			"so it is often too sure of itself, and can miss a collapse. The adaptive model allows for change, "+
			"so it is usually less sure of the stock.")),
		h.P(h.B(g.Text("Where they disagree, give the adaptive one more weight,")),
			g.Text(" unless its track record for this stock is the worse. Never pick a model because it allows more catch.")),
		ui.Details("What each assumes", side(adaptive.Adaptive, "Adaptive"), side(adaptive.Classic, "Classic"),
			ui.Hint("A scientist can loosen some of the classic model’s assumptions for one stock.")))
}
