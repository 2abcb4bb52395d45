package mortalitypage

import (
	"cmp"
	"context"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/columns"
	"echino/internal/core/mortality/example"
	"echino/internal/core/mortality/read"
	"echino/internal/core/mortality/survey"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/growthpage"
	"echino/web/internal/tableinput"
)

type surveysInputs struct {
	Densities tableinput.State `json:"densities"`
	Sizes     tableinput.State `json:"sizes"`
	// Curves is a table of growth curves. Kept holds copies of the Growth page's, by area.
	Curves tableinput.State            `json:"curves"`
	Kept   map[string]growthpage.Curve `json:"kept,omitempty"`
	Factor float64                     `json:"factor,omitempty"`
	// Settings that are zero take their defaults.
	Settings survey.Settings `json:"settings"`
}

type surveysRequest struct {
	survey.Request
	Unit, DensityUnit string
	Warnings          []string
	Readings          []columns.Reading `json:"-"`
}

type surveysResult struct {
	survey.Result
	DensityUnit string `json:"densityUnit,omitempty"`
}

// surveysBench is the tab for the method of Zhang, Campbell and Bureau.
type surveysBench struct {
	bench[surveysInputs, surveysRequest, surveysResult]
	area  string // whose sites are charted
	prior string // the estimate that is offered as a prior; "" is the overall mean
}

func newSurveys(p *page) *surveysBench {
	b := &surveysBench{}
	b.page, b.id, b.label, b.makeExample, b.prepare = p, "surveys", "Sampling", surveysExample, b.request
	b.run = func(ctx context.Context, req surveysRequest, progress job.Progress) (surveysResult, error) {
		r, err := survey.Fit.Call(ctx, p.host.Runner(), req.Request, progress)
		r.Warnings = slices.Concat(req.Warnings, r.Warnings)
		return surveysResult{r, req.DensityUnit}, err
	}
	return b
}

func surveysExample() (in surveysInputs) {
	densities, sizes, curves := example.Surveys()
	in.Densities.SetText("simulated-densities.csv", string(densities))
	in.Sizes.SetText("simulated-survey-sizes.csv", string(sizes))
	in.Curves.SetText("curves.csv", string(curves))
	return in
}

func (in *surveysInputs) settings() survey.Settings {
	s, d := in.Settings, survey.Defaults()
	s.Threshold, s.Chains, s.Draws, s.Seed = cmp.Or(s.Threshold, d.Threshold), cmp.Or(s.Chains, d.Chains), cmp.Or(s.Draws, d.Draws), cmp.Or(s.Seed, d.Seed)
	return s
}

// request keeps the surveys in what it returns even if their growth is wanting, so that the areas can be listed.
func (b *surveysBench) request(in *surveysInputs) (req surveysRequest, err error) {
	if in.Densities.Empty() {
		return req, lacking("Add the densities and the sizes measured in each survey.")
	}
	densities, err := sourceOf(&in.Densities)
	if err != nil {
		return req, err
	}
	sizes, err := sourceOf(&in.Sizes)
	if err != nil {
		return req, err
	}
	series, err := read.Surveys(densities, sizes)
	if err != nil {
		return req, err
	}
	req.Settings, req.Surveys, req.DensityUnit, req.Warnings = in.settings(), series.Surveys, series.DensityUnit, series.Warnings
	req.Readings = series.Readings
	if err := b.addGrowth(&req, in); err != nil {
		return req, err
	}
	req.Surveys, err = series.In(req.Unit, in.Factor)
	if req.Unit == "" && cmp.Or(in.Factor, 1) == 1 {
		req.Unit = series.Unit
	}
	return req, err
}

func (b *surveysBench) view() g.Node {
	in := b.inputs()
	var truths []string
	for _, s := range survey.Studies() {
		truths = append(truths, numfmt.Fixed(s.M, 3)+" ("+s.Name+")")
	}
	about := "They follow the paper’s sites, survey years and growth curves for red sea urchins. The true M is " + strings.Join(truths, ", ") + "."
	var tables, curves g.Node
	if b.simulated() {
		tables = downloads(b.page.host, &in.Densities, &in.Sizes, &in.Curves)
	} else {
		tables, curves = b.tables(in), b.growthCard(in)
	}
	return ui.Stack(h.ID("surveys-method"),
		ui.Card("Data",
			ui.Hint("At an unfished site, large animals decline only by dying, and are added to only by small ones growing. Recruitment need not be steady (Zhang, Campbell and Bureau 2008)."),
			b.source(about), tables, tableinput.Readings("surveys-columns-read", b.prepared().request.Readings...)),
		curves,
		ui.Card("Model", b.settings(in), b.controls("Estimate M")),
		b.results())
}

var (
	densitiesInput = withColumns(tableinput.Input{
		ID: "densities-table", Label: "Densities", Example: "area\tsite\tyear\tdensity\tse\nNorth\t1\t2019\t4.2\t0.6\nNorth\t1\t2021\t3.8\t0.5",
		Hint: "A row for each site and survey, with the density of all sizes and its standard error. With a row for each transect, leave the error out.",
	}, read.SurveyFields, read.Year, read.Density)
	surveySizesInput = withColumns(tableinput.Input{
		ID: "survey-sizes-table", Label: "Sizes", Example: "area\tsite\tyear\tsize (mm)\tcount\nNorth\t1\t2019\t42\t3\nNorth\t1\t2019\t43\t7",
		Hint: "The animals measured in each survey, a row each or as counts. Not needed if the table of densities holds them.",
	}, read.SurveySizeFields, read.Year, read.Size)
)

func (b *surveysBench) tables(in *surveysInputs) g.Node {
	return g.Group{
		h.H3(g.Text("Densities")), densitiesInput.View(b.page.host, &in.Densities, b.changed),
		h.H3(g.Text("Sizes in each survey")), surveySizesInput.View(b.page.host, &in.Sizes, b.changed),
	}
}

func (b *surveysBench) settings(in *surveysInputs) g.Node {
	s, now := &in.Settings, in.settings()
	whole := func(id, label string, low, high float64, value int, set func(int)) g.Node {
		return b.form.Int(ui.Field{ID: "surveys-" + id, Label: label, Min: low, Max: high, Lazy: true}, value, set)
	}
	return g.Group{
		ui.Fields(
			b.form.Number(ui.Field{
				ID: "surveys-threshold", Label: "Large group begins at", Unit: b.prepared().request.Unit, Positive: true, Lazy: true,
				Hint: "Surveys should miss no animal of this size or more.",
			}, now.Threshold, setter(&s.Threshold, b.changed)),
			g.If(!b.simulated(), b.form.Number(factorField(b.id, "the growth curve"), in.Factor, setter(&in.Factor, b.changed)))),
		ui.Details("Sampling", ui.Fields(
			whole("chains", "Chains", 2, survey.MostChains, now.Chains, setter(&s.Chains, b.changed)),
			whole("draws", "Draws in each chain", 100, survey.MostDraws, now.Draws, setter(&s.Draws, b.changed)),
			whole("seed", "Seed", 1, 1e9, int(min(now.Seed, 1e9)), func(n int) { s.Seed = uint64(n); b.changed() }),
			ui.Checkbox(ui.Field{
				ID: "surveys-paper", Label: "As published",
				Hint: "Takes the size samples as exact, and uses the paper’s prior on the spread among areas. Its intervals are too narrow.",
			}, s.Paper, setter(&s.Paper, b.changed)))),
	}
}
