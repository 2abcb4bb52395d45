package simulatepage

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/general"
	"echino/internal/core/simulate"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// patterns lists those that the current stock can have.
func (p *page) patterns() (all []simulate.Pattern) {
	if p.general() {
		all = append(all, simulate.Fitted)
	}
	return append(append(all, simulate.Patterns...), simulate.Drawn)
}

// fishery is the card that describes the truth, for every view.
func (p *page) fishery() g.Node {
	st := p.settings()
	var patterns []ui.Option[simulate.Pattern]
	for _, pattern := range p.patterns() {
		patterns = append(patterns, ui.Option[simulate.Pattern]{Value: pattern, Label: pattern.Label()})
	}
	patterns[len(patterns)-1].Label = "Draw your own"
	hint, more := "Growth, size limits and landings are those of the stock.", "Mortality, selectivity, scatter and sampling"
	if p.general() {
		hint, more = "Growth, mortality, selectivity and each fleet's F are those of the stock's mode.", "Scatter, animals and seed"
	}
	return ui.Card("The true fishery",
		h.Div(h.Class("simulate-pattern"),
			ui.Select(ui.Field{ID: "pattern", Label: "Recruitment", Hint: hint}, patterns, st.Pattern, p.choosePattern),
			g.Iff(st.Pattern != simulate.Fitted, p.pad)),
		g.Iff(st.Pattern == simulate.Drawn, p.shapeField),
		h.Details(h.Summary(ui.TestID("truth-settings"), g.Text(more)), p.truthFields()))
}

func (p *page) truthFields() g.Node {
	st, s, scatter := p.settings(), p.ws.Stock(), "None"
	if p.view == studyView && st.Study == simulate.Forecasts.Name {
		scatter = fmt.Sprint(simulate.UsualScatter.RecruitSD, " in this study")
	}
	draws := g.Group{
		p.number(ui.Field{ID: "recruit-sd", Label: "Scatter of recruitment", Hint: "The SD of its log about the pattern.",
			Optional: true, Min: 0.01, Max: simulate.MaxRecruitSD, Placeholder: scatter}, &st.RecruitSD),
		p.number(ui.Field{ID: "recruit-correlation", Label: "Correlation of the scatter", Hint: "From one year to the next.",
			Max: simulate.MaxRecruitCorrelation}, &st.RecruitCorrelation),
		p.count(ui.Field{ID: "animals", Label: "Animals simulated", Hint: "Each stands for many real ones.",
			Min: simulate.MinAnimals, Max: maxAnimals}, &st.Animals),
		p.count(ui.Field{ID: "seed", Label: "Seed", Min: 1, Max: 1e9}, &st.Seed),
	}
	if p.general() {
		return ui.Fields(draws)
	}
	const fitted = "The stock's mode"
	m := fitted
	if p.ws.BuiltIn() != "" {
		m = fmt.Sprint(simulate.ReportM, ", as in the report")
	}
	return ui.Fields(
		p.number(ui.Field{ID: "true-m", Label: "Natural mortality a year",
			Optional: true, Min: simulate.MinM, Max: simulate.MaxM, Placeholder: m}, &st.M),
		p.number(ui.Field{ID: "true-l50", Label: "Size at half selection",
			Unit: s.SizeUnit, Optional: true, Positive: true, Placeholder: fitted}, &st.L50),
		p.number(ui.Field{ID: "true-slope", Label: "Slope of selectivity",
			Optional: true, Positive: true, Placeholder: fitted}, &st.Slope),
		p.percent(ui.Field{ID: "peak-rate", Label: "Highest exploitation rate", Hint: "It sets how large the stock is.",
			Min: 1, Max: 90}, &st.PeakRate),
		draws,
		p.check(ui.Field{ID: "own-years", Label: "Only the years with real data",
			Hint: "Otherwise every year has CPUE and sizes."}, &st.OwnYears),
	)
}

// span is the years over which a pattern is spread.
func (p *page) span() general.Years {
	s := p.ws.Stock()
	if s.General != nil {
		return s.General.RecruitYears()
	}
	return general.Years{First: s.FirstYear, Last: s.LastYear()}
}

func (p *page) years() int { return min(max(1, p.span().Last-p.span().First+1), stock.MaxYears) }

// shape is the chosen pattern, with a value for each year.
func (p *page) shape() []float64 {
	st := p.settings()
	if st.Pattern == simulate.Fitted { // unknown until the stock is fitted, so a drawing starts level
		return slices.Repeat([]float64{1}, p.years())
	}
	values := simulate.Case{Pattern: st.Pattern, Shape: st.Shape}.Recruitment(p.years())
	if st.Pattern == simulate.Drawn {
		values = simulate.Stretch(st.Shape, p.years())
	}
	for i, v := range values {
		values[i] = numfmt.Round(v, 3)
	}
	return values
}

func (p *page) choosePattern(pattern simulate.Pattern) {
	st := p.settings()
	if pattern == simulate.Drawn && st.Shape == nil {
		st.Shape = p.shape()
	}
	saved(p, &st.Pattern)(pattern)
}

// padTop is the value at the top of the pad. Values near 1 keep one scale, so that it holds still under a finger.
func padTop(shape []float64) float64 {
	if most := slices.Max(shape); most > 2.5 || most < 0.05 {
		return most
	}
	return 2.5
}

// pad shows the pattern as bars. The user's own can be drawn on it; static/js/sketch.js reports the strokes.
func (p *page) pad() g.Node {
	shape, span, drawn := p.shape(), p.span(), p.settings().Pattern == simulate.Drawn
	var bars strings.Builder
	for t, value := range shape {
		fmt.Fprintf(&bars, "M%d.1 1v-%.3fh.8V1z", t, value/padTop(shape))
	}
	caption := "Recruits by year"
	if drawn {
		caption = "Draw across the bars"
	}
	return h.Div(h.Class("simulate-pad"),
		h.Div(ui.TestID("pad"), g.If(drawn, g.Group{h.Data("sketch", ""), h.Input(h.Type("hidden"), ui.TestID("stroke"), ui.OnInput(p.stroke))}),
			h.SVG(g.Attr("viewBox", fmt.Sprintf("0 0 %d 1", len(shape))), g.Attr("preserveAspectRatio", "none"), h.Role("img"),
				h.Aria("label", "Recruits by year: "+ui.FormatList(shape)), g.El("path", g.Attr("d", bars.String())))),
		h.P(h.Class("hint"), h.Span(g.Text(strconv.Itoa(span.First))), h.Span(g.Text(caption)),
			h.Span(g.Text(strconv.Itoa(span.Last)))))
}

// stroke sets the years under a line, whose ends are shares of the pad from its bottom left.
func (p *page) stroke(line string) {
	var x0, y0, x1, y1 float64
	if _, err := fmt.Sscan(line, &x0, &y0, &x1, &y1); err != nil || math.IsNaN(x0+y0+x1+y1) {
		return
	}
	shape := p.shape()
	year := func(x float64) int { return int(min(max(x*float64(len(shape)), 0), float64(len(shape)-1))) }
	from, to, top := year(x0), year(x1), padTop(shape)
	for t := min(from, to); t <= max(from, to); t++ {
		y := y1
		if from != to {
			y = y0 + (y1-y0)*float64(t-from)/float64(to-from)
		}
		shape[t] = numfmt.Round(top*min(max(y, 0.02), 1), 3)
	}
	if simulate.CheckShape(shape) == nil {
		saved(p, &p.settings().Shape)(shape)
	}
}

func (p *page) shapeField() g.Node {
	st := p.settings()
	field := ui.Field{
		ID: "shape", Label: "Or type the recruits", Hint: "On any scale. They are spread evenly over the years.",
		CheckList: func(shape []float64) error {
			if f, bad := errors.AsType[*fault.Error](simulate.CheckShape(shape)); bad {
				return fmt.Errorf("%s. %s", f.Cause, f.Fix)
			}
			return nil
		},
	}
	return p.form.List(field, st.Shape, saved(p, &st.Shape))
}
