package mortalitypage

import (
	"cmp"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/columns"
	"echino/internal/core/growth"
	"echino/internal/core/mortality/read"
	"echino/internal/core/mortality/survey"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/growthpage"
	"echino/web/internal/tableinput"
)

// The places that an area's curve may come from, the first that has one winning.
const (
	fromKept   = "kept from the Growth page"
	fromTable  = "from the table of curves"
	fromGrowth = "now on the Growth page"
)

// curves returns a function that finds an area's curve, and its origin or "".
func (b *surveysBench) curves(in *surveysInputs) (func(area string) (growthpage.Curve, string), columns.Reading, error) {
	var listed map[string]growth.Estimate
	var reading columns.Reading
	t, err := in.Curves.Table()
	if t != nil {
		listed, reading, err = read.Curves(t)
	}
	chosen, hasChosen := growthpage.Chosen(b.page.ws)
	return func(area string) (growthpage.Curve, string) {
		if c, ok := in.Kept[area]; ok {
			return c, fromKept
		}
		if e, ok := survey.CurveOf(listed, area); ok {
			return growthpage.Curve{Estimate: e}, fromTable
		}
		if hasChosen {
			return chosen, fromGrowth
		}
		return growthpage.Curve{}, ""
	}, reading, err
}

// addGrowth gives a request the curve of each of its areas, and their unit.
func (b *surveysBench) addGrowth(req *surveysRequest, in *surveysInputs) error {
	find, reading, err := b.curves(in)
	if err != nil {
		return err
	}
	req.Readings = append(req.Readings, reading)
	req.Growth = map[string]growth.Estimate{}
	for _, area := range survey.Areas(req.Surveys) {
		c, origin := find(area)
		switch {
		case origin == "":
			return lacking(area + " has no growth curve. Fit one on the Growth page, or add a table of curves.")
		case c.Unit != "" && req.Unit != "" && c.Unit != req.Unit:
			return fault.New("growth", "Fit them all in one unit", "the curve for %s is in %s, but another is in %s", area, c.Unit, req.Unit)
		case c.Example:
			req.Warnings = append(req.Warnings, area+": the growth curve comes from the Growth page’s example, not from your animals.")
		}
		req.Growth[area], req.Unit = c.Estimate, cmp.Or(req.Unit, c.Unit)
	}
	return nil
}

var curvesInput = tableinput.Input{
	ID: "curves-table", Label: "Curves", Example: "area\tcurve\tlinf\tk\tsd\nNorth\tvon Bertalanffy\t120\t0.2\t3",
	Hint: "A row for each area, with the curve’s name, its parameters and the SD of annual increments. A row with no area serves all the others.",
}

func (b *surveysBench) growthCard(in *surveysInputs) g.Node {
	find, _, _ := b.curves(in) // the error is shown beside the button
	var areas g.Group
	for i, area := range survey.Areas(b.prepared().request.Surveys) {
		c, origin := find(area)
		id, text := "surveys-keep-"+strconv.Itoa(i), "no curve yet."
		if origin != "" {
			text = cmp.Or(c.Label, c.Estimate.Curve.Kind.Title()) + " (" + parameterWords(c.Estimate.Curve) + "), " + origin + "."
		}
		var action g.Node
		switch origin {
		case fromKept:
			action = ui.Button("Forget", func() { delete(in.Kept, area); b.changed() }, ui.Quiet, ui.TestID(id), h.Aria("label", "Forget the curve of "+area))
		case fromGrowth:
			action = ui.Button("Keep for this area", func() {
				if in.Kept == nil {
					in.Kept = map[string]growthpage.Curve{}
				}
				in.Kept[area] = c
				b.changed()
			}, ui.Quiet, ui.TestID(id), h.Aria("label", "Keep for this area: "+area))
		}
		areas = append(areas, ui.Row(h.P(h.Strong(g.Text(area+": ")), g.Text(text)), action))
	}
	return ui.Card("Growth", ui.TestID("surveys-growth"),
		ui.Hint("Small animals are grown into the large group along the curve chosen on the Growth page. To give an area its own, fit that area’s tags there and keep the curve here."),
		areas, ui.LinkButton("Go to the Growth page", "#/growth"),
		ui.Details("A table of published curves", curvesInput.View(b.page.host, &in.Curves, b.changed)))
}

func parameterWords(c growth.Curve) string {
	var values []string
	for i, symbol := range c.Kind.Symbols() {
		values = append(values, symbol+" "+numfmt.Short(c.P[i], 3))
	}
	return strings.Join(values, ", ")
}
