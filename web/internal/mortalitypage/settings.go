package mortalitypage

import (
	"errors"

	g "maragu.dev/gomponents"

	"echino/internal/core/mortality/sizefreq"
	"echino/internal/fault"
	"echino/internal/ui"
)

// settings are the choices behind a fit to sizes and tags.
func (b *sizesBench) settings(in *sizesInputs) g.Node {
	use := func(id, label string, o *optionalTable) g.Node {
		return g.If(!o.Table.Empty(), ui.Checkbox(ui.Field{ID: "sizes-use-" + id, Label: label}, !o.Skip, func(on bool) {
			o.Skip = !on
			b.changed()
		}))
	}
	size := func(id, label, blank, hint string, to *float64) g.Node {
		field := ui.Field{ID: "sizes-" + id, Label: label, Unit: b.prepared().request.Unit, Placeholder: blank, Hint: hint, Optional: true, Max: 1e6, Lazy: true}
		return b.form.Number(field, *to, setter(to, b.changed))
	}
	s := &in.Settings
	return g.Group{
		g.If(!in.Sizes.Table.Empty() || !in.Tags.Table.Empty(), ui.Fields(
			use("sizes", "Fit the sizes", &in.Sizes), use("tags", "Fit the tag returns", &in.Tags),
			g.If(in.Sizes.used(), use("fished", "Fit the fished site", &in.Fished)))),
		ui.Fields(
			size("legal", "Legal size", "not fished", "F acts from this size up.", &s.LegalSize),
			size("width", "Class width", "automatic", "", &s.ClassWidth),
			size("from", "Leave out sizes below", "keep all", "For sizes that were not sampled fully.", &s.From),
			g.If(!b.simulated(), b.form.Number(factorField(b.id, "the tag returns"), in.Factor, setter(&in.Factor, b.changed)))),
		ui.Details("Fix or free the parameters", ui.Fields(g.Map(sizefreq.Names, func(n sizefreq.Name) g.Node { return b.parameter(s, n) }))),
	}
}

type treatment int

const (
	usual treatment = iota
	free
	fixed
)

// usually says what the fit does with a parameter that the user leaves alone.
func usually(n sizefreq.Name) string {
	switch n {
	case sizefreq.SigmaK, sizefreq.B:
		return "0"
	case sizefreq.F:
		return "free if fished"
	case sizefreq.MuPsi, sizefreq.SigmaPsi, sizefreq.MeasurementError:
		return "free if needed"
	}
	return "free"
}

func (b *sizesBench) parameter(s *sizefreq.Settings, n sizefreq.Name) g.Node {
	choose := func(c sizefreq.Choice) {
		if s.Parameters == nil {
			s.Parameters = map[sizefreq.Name]sizefreq.Choice{}
		}
		s.Parameters[n] = c
		b.changed()
	}
	choice, chosen := s.Parameters[n]
	current := usual
	if choice.Free {
		current = free
	} else if chosen {
		current = fixed
	}
	options := []ui.Option[treatment]{{Value: usual, Label: "Usual: " + usually(n)}, {Value: free, Label: "Free"}, {Value: fixed, Label: "Fixed"}}
	menu := ui.Select(ui.Field{ID: "sizes-treat-" + string(n), Label: n.Symbol(), Hint: n.Meaning()}, options, current, func(t treatment) {
		if choose(sizefreq.Choice{Free: t == free, Value: b.startingValue(n, t)}); t == usual {
			delete(s.Parameters, n)
		}
	})
	if current != fixed {
		return ui.Stack(menu)
	}
	field := ui.Field{ID: "sizes-value-" + string(n), Label: "Value of " + n.Symbol(), Lazy: true, Max: 1e6, Check: checkParameter(n)}
	return ui.Stack(menu, b.form.Number(field, choice.Value, func(x float64) { choose(sizefreq.Choice{Value: x}) }))
}

// startingValue is where a newly fixed parameter is held: at its last estimate, if there is one.
func (b *sizesBench) startingValue(n sizefreq.Name, t treatment) float64 {
	r := b.current().Result
	if t != fixed || r == nil {
		return 0
	}
	return rounded(r.Estimates[n].Value)
}

// checkParameter refuses a value in the few words that suit a field.
func checkParameter(n sizefreq.Name) func(float64) error {
	return func(x float64) error {
		if e, ok := errors.AsType[*fault.Error](n.Check(x)); ok {
			return errors.New(e.Fix)
		}
		return nil
	}
}
