package mortalitypage

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/columns"
	"echino/internal/core/growth/tags"
	"echino/internal/core/mortality/example"
	"echino/internal/core/mortality/plan"
	"echino/internal/core/mortality/read"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/web/internal/growthpage"
	"echino/web/internal/tableinput"
)

// optionalTable is a table that can be kept but left out of the fit.
type optionalTable struct {
	Table tableinput.State `json:"table"`
	Skip  bool             `json:"skip,omitempty"`
}

func (o *optionalTable) used() bool { return !o.Skip && !o.Table.Empty() }

type sizesInputs struct {
	Sizes    optionalTable     `json:"sizes"`
	Tags     optionalTable     `json:"tags"`
	Fished   optionalTable     `json:"fished"`
	Factor   float64           `json:"factor,omitempty"`
	Settings sizefreq.Settings `json:"settings"`
}

type sizesRequest struct {
	sizefreq.Request
	Unit     string
	Warnings []string // from reading the tables
	// Readings are no part of the fingerprint, so that a column left out puts no result out of date.
	Readings []columns.Reading `json:"-"`
}

type sizesResult struct {
	sizefreq.Result
	LegalSize float64 `json:"legalSize,omitempty"`
}

// sizesBench is the tab for the method of Smith, Botsford and Wing.
type sizesBench struct {
	bench[sizesInputs, sizesRequest, sizesResult]
}

func newSizes(p *page) *sizesBench {
	b := &sizesBench{}
	b.page, b.id, b.label, b.makeExample, b.prepare = p, "sizes", "Fitting", sizesExample, prepareSizes
	b.run = func(ctx context.Context, req sizesRequest, progress job.Progress) (sizesResult, error) {
		r, err := sizefreq.Fit.Call(ctx, p.host.Runner(), req.Request, progress)
		r.Unit, r.Warnings = req.Unit, slices.Concat(req.Warnings, r.Warnings)
		return sizesResult{r, req.LegalSize}, err
	}
	return b
}

func sizesExample() (in sizesInputs) {
	sizes, returns, fished := example.Sizes()
	in.Sizes.Table.SetText("simulated-sizes.csv", string(sizes))
	in.Tags.Table.SetText("simulated-tags.csv", string(returns))
	in.Fished.Table.SetText("simulated-fished.csv", string(fished))
	in.Settings.LegalSize = plan.Baseline().LegalSize
	return in
}

func prepareSizes(in *sizesInputs) (req sizesRequest, err error) {
	if !in.Sizes.used() && !in.Tags.used() {
		return req, lacking("Add sizes, tag returns or both.")
	}
	joint := read.Joint{Factor: in.Factor}
	if joint.Sizes, err = readIfUsed(&in.Sizes, read.Sample); err != nil {
		return req, err
	}
	if joint.Tags, err = readIfUsed(&in.Tags, tags.Read); err != nil {
		return req, err
	}
	if in.Sizes.used() {
		if joint.Fished, err = readIfUsed(&in.Fished, read.Sample); err != nil {
			return req, err
		}
	}
	settings := in.Settings
	settings.Parameters, settings.Seed = maps.Clone(settings.Parameters), 1
	req.Request, req.Unit, err = joint.Request(settings)
	req.Warnings, req.Readings = joint.Warnings(), joint.Readings()
	return req, err
}

func readIfUsed[T any](o *optionalTable, reader func(*table.Table, map[string]string) (T, error)) (data T, err error) {
	if !o.used() {
		return data, nil
	}
	s, err := sourceOf(&o.Table)
	if err != nil {
		return data, err
	}
	return reader(s.Table, s.Chosen)
}

func (b *sizesBench) view() g.Node {
	in, truth := b.inputs(), plan.Baseline()
	about := fmt.Sprintf("They are red sea urchins with μL %g mm, σL %g mm, μK %g and Z %g, at an unfished site and at one fished at F %g from %g mm.",
		truth.Truth.MuL, truth.Truth.SigmaL, truth.Truth.MuK, truth.Truth.Z, example.FishedF, truth.LegalSize)
	var tables g.Node
	if b.simulated() {
		tables = downloads(b.page.host, &in.Sizes.Table, &in.Tags.Table, &in.Fished.Table)
	} else {
		tables = b.tables(in)
	}
	return ui.Stack(h.ID("sizes-method"),
		ui.Card("Data",
			ui.Hint("In a steady population, the share of small animals shows how fast they die compared with how fast they grow. Tag returns give the growth (Smith, Botsford and Wing 1998)."),
			b.source(about), tables, tableinput.Readings("sizes-columns-read", b.prepared().request.Readings...)),
		ui.Card("Model", b.settings(in), b.controls("Fit")),
		b.results())
}

var (
	sizesInput = withColumns(tableinput.Input{
		ID: "sizes-table", Label: "Sizes", Example: "size (mm)\tcount\n42\t3\n43\t7",
		Hint: "A row for each animal, or a size and a count. Other columns, such as species and site, can filter the rows.",
	}, read.SizeFields, read.Size)
	fishedInput = withColumns(tableinput.Input{
		ID: "fished-table", Label: "Fished sizes", Example: sizesInput.Example,
		Hint: "For the two-step estimate of F. The sizes above must then come from an unfished site with the same growth and natural mortality.",
	}, read.SizeFields, read.Size)
)

// tagsInput asks for the usual columns, and for those of marked jaws if the table may need them.
func tagsInput(s *tableinput.State, problem error) tableinput.Input {
	in := tableinput.Input{
		ID: "tags-table", Label: "Tag returns", Example: "size (mm)\tincrement (mm)\tyears\n42\t21.5\t1\n97\t6\t1.2", Filter: true,
		Hint: "A row for each animal: its size at release, its increment or size at recapture, and its time at liberty or the two dates.",
		Fields: []tableinput.Field{
			{Key: tags.Size, Label: "Size at release", Optional: true}, {Key: tags.Increment, Label: "Increment", Optional: true},
			{Key: tags.Recapture, Label: "Size at recapture", Optional: true}, {Key: tags.Years, Label: "Time at liberty", Optional: true},
			{Key: tags.ReleaseDate, Label: "Date of release", Optional: true}, {Key: tags.RecaptureDate, Label: "Date of recapture", Optional: true},
		},
		Guess:  func(t *table.Table) map[string]string { return tags.Guess(t, s.Columns) },
		Offers: func(t *table.Table, key string) []string { return tags.Offers(t, s.Columns, key) },
	}
	jaws := []tableinput.Field{
		{Key: tags.Jaw, Label: "Jaw length at recapture", Optional: true},
		{Key: tags.JawGrowth, Label: "Growth of the jaw", Optional: true},
		{Key: tags.JawRelease, Label: "Jaw length at release", Optional: true},
	}
	question, asked := errors.AsType[*table.Question](problem)
	if slices.ContainsFunc(jaws, func(f tableinput.Field) bool {
		return s.Columns[f.Key] != "" || asked && question.Field.Key == f.Key
	}) {
		in.Fields = append(in.Fields, jaws...)
	}
	return in
}

func (b *sizesBench) tables(in *sizesInputs) g.Node {
	host, sizes, returns, fished := b.page.host, &in.Sizes.Table, &in.Tags.Table, &in.Fished.Table
	borrow := func(label, id string, from, to *tableinput.State) g.Node {
		return g.If(from != nil && !from.Empty() && to.Empty(), ui.Button(label, func() {
			*to = tableinput.State{Sheets: from.Sheets, Sheet: from.Sheet, Columns: maps.Clone(from.Columns), Filters: slices.Clone(from.Filters)}
			b.changed()
		}, ui.TestID(id)))
	}
	return g.Group{
		h.H3(g.Text("Sizes")), sizesInput.View(host, sizes, b.changed),
		h.H3(g.Text("Tag returns")),
		tagsInput(returns, b.prepared().err).View(host, returns, b.changed,
			borrow("Copy those on the Growth page", "tags-copy", growthpage.OwnTags(b.page.ws), returns)),
		ui.Details("Sizes from a fished site, to estimate F",
			fishedInput.View(host, fished, b.changed, borrow("Filter the table of sizes another way", "fished-copy", sizes, fished))),
	}
}
