package growthpage

import (
	"context"

	g "maragu.dev/gomponents"

	"echino/internal/core/lefkovitch"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/tableinput"
)

// matrixFile is a projection matrix that the user brought.
type matrixFile struct {
	lefkovitch.File
	key string
}

func (p *Page) matrixFileView() g.Node {
	c, state := p.choices(), opened(&p.tables().Matrix, exampleMatrix)
	input := ui.Card("A projection matrix", p.input(tableinput.Input{
		ID: "projection-table", Label: "Projection matrix", Hint: "A square table of yearly rates, with or without the names of its classes.",
		Example: "0,1.5,3\n0.4,0.5,0\n0,0.3,0.8",
	}, state, nil, ui.Option[string]{Value: exampleMatrix, Label: "Show the example"}))
	t, err := tableOf(state, "")
	if err != nil {
		return input
	}
	file, err := p.file.get(reading{t, keyOf(c.RowIsFrom)}, func() (matrixFile, error) {
		f, err := lefkovitch.Read(t, c.RowIsFrom)
		return matrixFile{f, keyOf(f.Labels, f.Values)}, err
	})
	if err != nil {
		return g.Group{input, p.blocked(err, p.step)}
	}
	request, key := lefkovitch.ModelRequest{Matrix: file.Values, Start: c.FileStart}, keyOf(file.key, c.FileStart)
	results := p.analysing.need(p, work[lefkovitch.Model]{
		id: "model", key: key, label: "Analysing the matrix", into: &p.model,
		run: func(ctx context.Context, progress job.Progress) (lefkovitch.Model, error) {
			return lefkovitch.ModelTask.Call(ctx, p.host.Runner(), request, progress)
		},
	})
	if results == nil {
		results = p.analysisView(analysis{lefkovitch.Population{Model: p.model.Value}, file.Labels, namedAxis(file.Labels), key})
	}
	return g.Group{input, ui.Card("Its analysis", ui.Fields(
		ui.Select(ui.Field{ID: "matrix-direction", Label: "A starting class is"},
			[]ui.Option[bool]{{Label: "A column"}, {Value: true, Label: "A row"}}, c.RowIsFrom, set(p, &c.RowIsFrom)),
		p.startFields(&c.FileStart)), tableinput.Readings("matrix-columns-read", file.Reading), results)}
}
