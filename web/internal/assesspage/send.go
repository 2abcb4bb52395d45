package assesspage

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"time"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/brief"
	"echino/internal/core/format/link"
	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/fitview"
	"echino/web/internal/share"
	"echino/web/internal/trustview"
)

// send is the state of the links for harvesters.
type send struct {
	short, full share.Panel
	// task works out the answers that the short link holds.
	task ui.Task
}

// address is a link, with the checks that it was made under.
type address struct {
	checks   trust.Record
	fragment string
	problem  error
}

// under returns the address, made again if the checks are not those that it holds.
func (a *address) under(checks trust.Record, write func() (string, error)) (string, error) {
	if a.fragment == "" && a.problem == nil || !reflect.DeepEqual(checks, a.checks) {
		a.checks = checks
		a.fragment, a.problem = write()
	}
	return a.fragment, a.problem
}

func (r *run) fullLink(checks trust.Record) (string, error) {
	return r.full.under(checks, func() (string, error) { return publish.Address(r.inputs.Stock, r.inputs.Settings, checks) })
}

func (r *run) shortLink(checks trust.Record) (string, error) {
	return r.short.under(checks, func() (string, error) {
		b := *r.brief
		b.Trust = b.Trust.Join(checks)
		return publish.AdviceAddress(&b, time.Now())
	})
}

// outdated reports whether the data or settings have changed since a run.
func (p *page) outdated(r *run) bool { return p.ws.Outdates(r.inputs) }

// believe is the verdict on the stock as it now stands, which no earlier run can give.
func (p *page) believe(r *run, checks trust.Record) g.Node {
	if p.outdated(r) {
		return trustview.View(trust.Record{}, "The data or the settings have changed since the last run, so its verdict no longer holds.")
	}
	return trustview.View(r.Trust().Join(checks))
}

// prepareShortLink works out the run's answers for harvesters.
func (p *page) prepareShortLink() {
	r := p.current
	if r == nil || r.Unbounded || r.ModeOnly() {
		return
	}
	ui.Start(&p.send.task, p.host, "Making the short link", func(ctx context.Context, progress job.Progress) (*brief.Brief, error) {
		return publish.Brief(ctx, p.host.Runner(), r.Result, trust.Record{}, sparing(progress))
	}, func(b *brief.Brief) { r.brief = b })
}

func (p *page) sendCard(r *run, checks trust.Record) g.Node {
	const title = "Send to harvesters"
	if r.Unbounded {
		return ui.Card(title, fitview.Unbounded("the risks that harvesters would see"))
	}
	if r.ModeOnly() {
		return ui.Card(title, p.needsDraws("A link gives chances, so it needs"))
	}
	if p.outdated(r) {
		return ui.Card(title, ui.Notice(ui.Warning, "Run the assessment again first", ui.TestID("send-warning"),
			h.P(g.Text("A link to the last run would hold neither your latest changes nor any check of them."))))
	}
	return ui.Card(title, beforeSending(r.Trust().Join(checks)), p.shortOffer(r, checks), p.fullOffer(r, checks))
}

// beforeSending warns of a fit that failed or is unchecked.
func beforeSending(record trust.Record) g.Node {
	title, advice := "This fit has not had all its checks", "Run them before you send it."
	switch record.Verdict() {
	case trust.Fail:
		title, advice = "This fit has failed", record.Warning()+" Mend it before you send it, if you can."
	case trust.Unchecked:
	default:
		return nil
	}
	return ui.Notice(trustview.Level(record.Verdict()), title, ui.TestID("send-warning"),
		h.P(g.Textf("%s Harvesters will read “%s”, and no catch will be shown as safe.", advice, record.Line())),
		ui.LinkButton("Go to the checks", "#/checks"))
}

func (p *page) shortOffer(r *run, checks trust.Record) g.Node {
	task := &p.send.task
	if r.brief == nil {
		return task.View(ui.TestID("advice-status"), g.If(task.State() == ui.Idle && !r.saving, ui.Button("Make the short link", p.prepareShortLink)))
	}
	fragment, err := r.shortLink(checks)
	if err != nil {
		return ui.Error(err)
	}
	s := r.brief.Standing
	where := g.Group{g.Text("Set those two under Model, on the "), h.A(h.Href("#/stock"), g.Text("Data page")), g.Text(".")}
	if r.General() {
		where = nil
	}
	return h.Div(h.Class("stack"),
		h.P(ui.TestID("standing"),
			g.Textf("%s at %s of its unfished size. %s ", s.Subject(), numfmt.Percent(s.Depletion.Median, 0), s.Chances()), where),
		p.send.short.View(p.host, share.Link{ID: "advice", Label: "Short advice link", Title: r.Stock.Name, Fragment: fragment},
			ui.LinkButton("Open it", fragment, ui.TestID("advice-open"))),
		ui.Hint("It fits in a message or a printed code, and answers at once for any catch. It holds the answers and the verdict, and not your data."))
}

func (p *page) fullOffer(r *run, checks trust.Record) g.Node {
	fragment, err := r.fullLink(checks)
	switch {
	case errors.Is(err, link.ErrTooLong):
		return ui.Notice(ui.Info, "This stock is too large for a full link", ui.TestID("link-too-long"),
			h.P(g.Text("For every what-if, send the project file, or publish a site that holds it with “echino build --stock FILE”.")),
			ui.Button("Download the project file", func() { p.export.problem = p.ws.Download() }, ui.Disabled(r.saving)))
	case err != nil:
		return ui.Error(err)
	}
	about := "It holds all your data. The harvester’s device fits them again, and can then try size limits and every other what-if."
	if r.General() {
		about = "It holds all your data. The harvester’s device fits them again, which takes at least as long as it did here."
	}
	if !strings.Contains(fragment, "data=") {
		about = "This stock is built in, so the link opens the site’s own fit of it, with the verdict of the site’s own checks."
	}
	return h.Div(h.Class("stack"),
		p.send.full.View(p.host, share.Link{ID: "share", Label: "Full link", Title: r.Stock.Name, Fragment: fragment, Second: true},
			ui.LinkButton("Open it", fragment)),
		ui.Hint(about))
}
