package harvest

import (
	"context"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	g "maragu.dev/gomponents"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/format/advicelink"
	"echino/internal/job"
	"echino/internal/ui"
)

// FullLinks is the code for links that carry a stock's data, which only one of
// the page's programs has room for.
type FullLinks struct {
	// Refit fits the stock that a text holds, under its own model unless another is named.
	Refit func(context.Context, job.Runner, string, adaptive.Model, job.Progress) (*brief.Brief, error)
	// Model is that stock's own.
	Model func(text string) adaptive.Choice
	// Renew returns a text in the present version of its format.
	Renew func(text string) string
	// Shorten returns the text of a fit's short link.
	Shorten func(b *brief.Brief, day time.Time) (string, error)
}

// linked is the stock of a link's cargo.
type linked struct {
	Text string
	// Override is the model that was fitted in place of the sender's, if any.
	Override adaptive.Model
	Brief    *brief.Brief
}

// override is the model that an address names for a full link's stock, unless it is the sender's anyway.
func (p *Page) override(text string, query url.Values) adaptive.Model {
	model := adaptive.Model(query.Get(modelKey))
	if query.Has("stock") || !slices.Contains(adaptive.Models, model) || p.full.Model(text).IsJust(model) {
		return ""
	}
	return model
}

// unpack sets p.linked and calls then, or else leaves the page saying why not.
func (p *Page) unpack(c cargo, override adaptive.Model, then func()) {
	if c.key == dataKey {
		p.fitLinked(c.text, override, then)
		return
	}
	b, err := advicelink.Decode(c.text)
	if p.problem = err; err == nil {
		p.linked = linked{Text: c.text, Brief: b}
		then()
	}
}

// A few fits are kept on the device, so that a link is slow only once. They
// are of use to one edition of the site alone, and losing one loses nothing.
const (
	fitsPrefix = "harvest/fit/"
	fitsKept   = 4
)

func (p *Page) fitLinked(data string, override adaptive.Model, then func()) {
	if p.full == nil {
		p.problem = errEdited
		return
	}
	host, refit, current := p.host, p.full.Refit, fitsPrefix+p.edition+"/"
	ui.Start(&p.task, host, "Fitting the model on this device", func(ctx context.Context, progress job.Progress) (linked, error) {
		store, key := host.Storage(), path.Join(current, string(override), hash([]byte(data)))
		stored, _ := store.Get(key)
		if kept, err := job.Unpack[linked](stored); err == nil && kept.Text == data && kept.Brief != nil {
			return kept, nil
		}
		b, err := refit(ctx, host.Runner(), data, override, progress)
		if err != nil {
			return linked{}, err
		}
		keys, _ := store.List(fitsPrefix)
		for i, old := range keys {
			if i >= fitsKept-1 || !strings.HasPrefix(old, current) {
				_ = store.Delete(old)
			}
		}
		_ = store.Set(key, job.Pack(linked{data, override, b}))
		return linked{data, override, b}, nil
	}, func(fitted linked) {
		p.linked = fitted
		then()
	})
}

// fitting is the page while a link's stock is fitted, or after that has stopped.
func (p *Page) fitting() g.Node {
	title, lead := "Working out the answer", "This link carries a stock’s data, and your device runs the assessment. That takes a little while, the first time only."
	if p.task.State() == ui.Failed {
		title, lead = "This link’s stock could not be assessed", ""
	}
	return ui.Card("",
		ui.Header(title, lead),
		p.task.View(ui.TestID("refit-status")),
		g.If(!p.task.Running(), ui.Row(
			g.If(p.task.State() == ui.Idle, ui.Button("Start again", func() { p.show(p.query) }, ui.Primary)),
			g.If(p.query.Has(modelKey), ui.LinkButton("Use the sender’s model", "#/risk?data="+cargoOf(p.query).text)),
			ui.LinkButton("Start from the front page", "#/risk"))))
}
