package growthpage

import (
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth"
	"echino/internal/core/growth/example"
	"echino/internal/core/growth/transition"
	"echino/internal/ui"
)

// typedCurve is a curve whose parameters the user enters.
type typedCurve struct {
	Curve  growth.Curve `json:"curve"`
	Margin float64      `json:"margin,omitempty"`
	SD     float64      `json:"sd,omitempty"`
	// The errors of a von Bertalanffy curve, which take the place of Margin.
	LinfSE      float64 `json:"linfSe,omitempty"`
	KSE         float64 `json:"kSe,omitempty"`
	Correlation float64 `json:"correlation,omitempty"`
	// Others holds what was entered for other kinds of curve.
	Others []growth.Curve `json:"others,omitempty"`
}

func (p *Page) typed() typedCurve {
	if t := p.choices().Typed; t != nil {
		return *t
	}
	return typedCurve{Curve: example.RedAbalone.Curve, Margin: example.RedAbalone.Margin}
}

func (t typedCurve) hasErrors() bool {
	return t.Curve.Kind == growth.Bertalanffy && (t.LinfSE != 0 || t.KSE != 0)
}

func (t typedCurve) source() (transition.Source, error) {
	s := transition.Source{Estimate: growth.Estimate{Curve: t.Curve, Margin: t.Margin}}
	if t.hasErrors() {
		v := growth.VonBertalanffy{Linf: t.Curve.P[0], K: t.Curve.P[1], LinfSE: t.LinfSE, KSE: t.KSE, Correlation: t.Correlation}
		if err := v.Validate(); err != nil {
			return s, err
		}
		s = transition.FromPublished(v)
	}
	s.Estimate.Spread = growth.ConstantSpread(t.SD)
	return s, s.Validate()
}

func (t *typedCurve) choose(kind growth.Kind) {
	next := growth.Curve{Kind: kind}
	if i := slices.IndexFunc(t.Others, func(c growth.Curve) bool { return c.Kind == kind }); i >= 0 {
		next, t.Others = t.Others[i], slices.Delete(slices.Clone(t.Others), i, i+1)
	}
	t.Curve, t.Others = next, append(t.Others, t.Curve)
}

var equations = map[growth.Kind]string{
	growth.Bertalanffy:     "(L∞ − L) × (1 − exp(−K))",
	growth.Gaussian:        "a × exp(−(L − μ)² / 2σ²)",
	growth.Tanaka:          "ln(2G + 2√(G² + f·a)) / √f + d − L, where G = E/4 − f·a/E + f and E = exp(√f × (L − d))",
	growth.DoseResponse:    "a / (1 + (L/b)^c)",
	growth.InverseLogistic: "a / (1 + 19^((L − L50) / (L95 − L50)))",
}

func (p *Page) typedView() (view g.Node, ready bool) {
	t, isExample := p.typed(), p.choices().Typed == nil
	keep := func() {
		if isExample {
			p.setUnit("mm")
		}
		set(p, &p.choices().Typed)(&t)
	}
	number := func(field ui.Field, value *float64) g.Node {
		field.Optional = true
		return p.number(field, *value, func(v float64) { *value = v; keep() })
	}
	unit, kind := p.unit(isExample, ""), t.Curve.Kind
	fields := g.Group{ui.Select(ui.Field{ID: "typed-kind", Label: "Curve"}, kindMenu(growth.Kinds()...), kind, func(next growth.Kind) {
		if next != kind {
			t.choose(next)
			keep()
		}
	})}
	for i, name := range kind.Names() {
		fields = append(fields, number(ui.Field{ID: "typed-" + name, Label: kind.Symbols()[i]}, &t.Curve.P[i]))
	}
	var errs g.Group
	if kind == growth.Bertalanffy {
		errs = g.Group{
			number(ui.Field{ID: "typed-linf-se", Label: "Standard error of L∞", Unit: unit, Max: math.Inf(1)}, &t.LinfSE),
			number(ui.Field{ID: "typed-k-se", Label: "Standard error of K", Max: math.Inf(1)}, &t.KSE),
			number(ui.Field{ID: "typed-correlation", Label: "Correlation of L∞ and K", Min: -1, Max: 1}, &t.Correlation),
		}
	}
	if !t.hasErrors() {
		errs = append(errs, p.number(ui.Field{ID: "typed-margin", Label: "95% limits of the increment", Unit: "± %", Max: 100, Optional: true},
			100*t.Margin, func(v float64) { t.Margin = v / 100; keep() }))
	}
	errs = append(errs, number(ui.Field{ID: "typed-sd", Label: "SD between animals", Unit: unit, Max: math.Inf(1)}, &t.SD))
	_, err := t.source()
	problem := p.blocked(err, dataStep)
	if t.Curve.P == [3]float64{} {
		problem = ui.Notice(ui.Info, "", h.P(g.Text("Enter the curve’s parameters.")))
	}
	return ui.Card("A curve from its parameters",
		g.If(isExample, ui.Notice(ui.Info, "Worked example", h.P(g.Text("This is red abalone, in mm, from Rogers-Bennett and Rogers (2006). Type over it to enter your own.")))),
		ui.Fields(fields, g.If(!isExample, p.unitMenu())), ui.Hint("A year’s growth from size L is "+equations[kind]+"."),
		h.H3(g.Text("Uncertainty, if known")), ui.Fields(errs), problem,
		g.If(!isExample, ui.Button("Replace with the example", func() { set(p, &p.choices().Typed)(nil) }, ui.Quiet)),
	), err == nil
}
