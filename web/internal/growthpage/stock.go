package growthpage

import (
	"context"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth/transition"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// sent records the last matrix that went to the stock.
type sent struct {
	Before stock.Growth `json:"before"`
	// Was and Fingerprint are those of the stock before and after. Key is the matrix's.
	Was         string   `json:"was"`
	Fingerprint string   `json:"fingerprint"`
	Key         string   `json:"key"`
	Label       string   `json:"label"`
	Warnings    []string `json:"warnings,omitempty"`
}

const (
	editLabel   = "the new growth matrix"
	exampleNote = "The growth matrix comes from a worked example, and not from this stock's animals."
)

// onStock is a matrix on a stock's classes, in the form that the stock keeps.
type onStock struct {
	growth   stock.Growth
	warnings []string
}

func forStock(ctx context.Context, runner job.Runner, s source, method transition.Method, st *stock.Stock, seed uint64) (onStock, error) {
	classes, err := classesOf(st, s.Unit)
	if err != nil {
		return onStock{}, err
	}
	m, err := transition.Task.Call(ctx, runner, transition.Request{Source: s.growth, Method: method, Classes: classes, Seed: seed}, nil)
	switch {
	case err != nil:
		return onStock{}, err
	case m.EmptyRows() > 0:
		return onStock{}, fault.New("", "Choose a method that follows the curve", "no animal was counted in %d of the stock's %d classes", m.EmptyRows(), classes.Count())
	case s.Estimate.Curve.Increment(classes.Mid(0), 1) < classes.Width(0)/100:
		return onStock{}, fault.New("", "Check the unit of size, and that the curve is for this species",
			"on this curve, animals of the stock's first size (%g %s) do not grow", st.Classes.First, st.SizeUnit)
	}
	out := onStock{stock.Growth{Matrix: m.Values}, slices.Concat(s.warnings, m.Warnings)}
	for _, row := range m.Values {
		for j, share := range row {
			row[j] = math.Round(share*1e9) / 1e9 // the assessment skips zeros
		}
	}
	switch v, factor := s.growth.Published, convert(s.Unit, st.SizeUnit); method {
	case transition.Delta: // the stock builds the same matrix, on any classes
		out.growth = stock.Growth{Linf: factor * v.Linf, LinfSE: factor * v.LinfSE, K: v.K, KSE: v.KSE, Correlation: v.Correlation}
	case transition.SemiEmpirical:
		out.warnings = append(out.warnings, "In this matrix all animals of one size grow alike, so year classes stay sharper than they are in nature.")
	default:
	}
	return out, nil
}

// notesAfter drops what a stock's notes said about its old growth.
func notesAfter(st *stock.Stock, example bool) (notes []string) {
	for _, note := range st.Notes {
		switch assumed := strings.Contains(note, "holds no growth or maturity"); {
		case assumed && st.Maturity95 == 0:
			notes = append(notes, "The data file holds no maturity, so every animal counts as mature.")
		case !assumed && note != exampleNote && !strings.Contains(note, "growth_cv") && !strings.HasPrefix(note, "growth: "):
			notes = append(notes, note)
		}
	}
	if example {
		notes = append(notes, exampleNote)
	}
	return notes
}

func (p *Page) send(s source, key string) {
	st, method, seed := p.ws.Stock(), p.method(s), p.seed()
	p.sendingKey = key
	ui.Start(&p.sending, p.host, "Building the matrix on the stock’s classes", func(ctx context.Context, _ job.Progress) (onStock, error) {
		return forStock(ctx, p.host.Runner(), s, method, st, seed)
	}, func(m onStock) {
		if p.ws.Stock() != st {
			return // the user has moved on
		}
		was := p.ws.Fingerprint()
		p.ws.Edit(editLabel, func(st *stock.Stock) { st.Growth, st.Notes = m.growth, notesAfter(st, s.Example) })
		p.results().Sent = &sent{st.Growth, was, p.ws.Fingerprint(), key, s.Label + " (" + methods[method].name + ")", m.warnings}
		p.save(resultsSection)
	})
}

func (p *Page) stockView(s source) g.Node {
	st, last, key := p.ws.Stock(), p.results().Sent, keyOf(s.key, p.method(s))
	if p.lending {
		return nil // the open stock is not the one that this curve is for
	}
	if st.General != nil {
		return ui.Card("In the assessment", ui.TestID("general-growth"),
			h.P(g.Textf("A matrix cannot be sent to %s. It is a general stock, whose growth is by sex and by moult, "+
				"and can be estimated in its fit.", st.Name)),
			ui.Hint("On the Data page, give linf and k in its parameters table, or add its tags or increments."),
			ui.LinkButton("Open its parameters", "#/stock?view=parameters"))
	}
	if last != nil && last.Fingerprint != p.ws.Fingerprint() {
		last = nil
	}
	if p.sendingKey != key {
		p.sending.Reset()
	}
	view := g.Group{
		s.note(), p.methodMenu(s),
		h.P(g.Textf("The matrix is built on the %d classes of %s, from %s to %s %s, and replaces its growth. You can undo that.",
			st.Classes.Count, st.Name, numfmt.Short(st.Classes.Edge(0), 5), numfmt.Short(st.Classes.Edge(st.Classes.Count), 5), st.SizeUnit)),
		ui.Button("Send the matrix to the stock", func() { p.send(s, key) }, ui.Primary, ui.TestID("send-matrix"),
			ui.Disabled(p.sending.Running() || last != nil && last.Key == key)),
		p.sending.View(ui.TestID("send-status")),
	}
	if last != nil {
		undo, _ := p.ws.Undoable()
		view = append(view,
			ui.Notice(ui.Good, "The stock has its new growth", h.Role("status"), h.P(g.Text("It comes from "+last.Label+".")), ui.Row(
				ui.LinkButton("Run the full assessment", "#/assess"),
				g.If(undo == editLabel, ui.Button("Undo", p.ws.Undo, ui.Quiet, ui.TestID("undo-matrix"))))),
			ui.Warnings("", last.Warnings), p.changeView(last))
	}
	return ui.Card("In the assessment", view)
}
