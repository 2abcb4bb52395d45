package growthpage

import (
	"context"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/growth"
	"echino/internal/core/growth/bayes"
	"echino/internal/core/growth/curvefit"
	"echino/internal/core/growth/transition"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// source is the curve in use, whichever way it was found.
type source struct {
	Curve
	growth    transition.Source
	posterior *bayes.Fit // if the curve is the Bayesian one
	warnings  []string
	key       string
}

func newSource(from transition.Source, detail, unit string, example bool, data string) source {
	c := Curve{from.Estimate, unit, "the " + from.Estimate.Curve.Kind.Title() + " curve " + detail, example}
	return source{Curve: c, growth: from, key: keyOf(c, from.Published, data)}
}

// source returns the curve in use or, until there is one, the view to show instead.
func (p *Page) source() (s source, waiting g.Node) {
	switch p.choices().origin() {
	case fromSites:
		result, err := p.analyseSites()
		if err != nil {
			return s, p.blocked(err, p.stepOfSitesError())
		}
		table := p.sitesTable()
		s = newSource(transition.FromPublished(result.Curve), "from "+nameOf(table), p.unit(isExample(table), ""), isExample(table), "")
		s.warnings = result.Warnings
		return s, nil
	case fromTyped:
		from, err := p.typed().source()
		if err != nil {
			return s, p.blocked(err, dataStep)
		}
		if p.choices().Typed == nil {
			return newSource(from, "for red abalone", "mm", true, ""), nil
		}
		return newSource(from, "that you entered", p.unit(false, ""), false, ""), nil
	default:
		return p.fittedSource()
	}
}

func (p *Page) fittedSource() (s source, waiting g.Node) {
	data, err := p.readTags()
	if err != nil {
		return s, p.blocked(err, dataStep)
	}
	c, r, sizeSpread := p.choices(), p.results(), p.choices().SizeSpread
	waiting = p.fitting.need(p, work[[]curvefit.Fit]{
		id: "fit", key: keyOf(data.key, sizeSpread), label: "Fitting five curves", into: &r.Fits, saved: true,
		run: func(ctx context.Context, progress job.Progress) ([]curvefit.Fit, error) {
			return curvefit.All(ctx, p.host.Runner(), data.Returns, growth.Kinds(), sizeSpread, progress)
		},
	})
	if waiting != nil {
		return s, waiting
	}
	fit := p.chosenFit()
	from, how := transition.Source{Estimate: fit.Estimate, Returns: data.Returns}, "fitted to "
	var warnings []string
	if w := fit.Warning(); w != "" {
		warnings = []string{w}
	}
	posterior := p.posteriorOf(data, fit.Estimate.Curve.Kind)
	if c.UseLikeliest {
		posterior = nil
	}
	if posterior != nil {
		from.Estimate, how, warnings = posterior.Estimate, "from the Bayesian fit to ", append(warnings, posterior.Warnings...)
		if sizeSpread { // the Bayesian fit has one error for every size
			from.Estimate.Spread = fit.Estimate.Spread
		}
	}
	table := p.tagsTable()
	s = newSource(from, how+nameOf(table), p.unit(isExample(table), data.Unit), isExample(table), data.key)
	s.posterior, s.warnings = posterior, warnings
	return s, nil
}

// chosenFit is the curve that the user picked, or else the best.
func (p *Page) chosenFit() curvefit.Fit {
	fits := p.results().Fits.Value
	return fits[max(slices.IndexFunc(fits, func(f curvefit.Fit) bool { return f.Estimate.Curve.Kind == p.choices().Kind }), 0)]
}

// publish lets other pages have the curve.
func (p *Page) publish(c Curve) {
	if stored := workspace.Section[Curve](p.ws, curveSection); p.touched && keyOf(stored) != keyOf(c) {
		*stored = c
		p.ws.Save(curveSection)
	}
}

// note says which curve is in use, and any reason to distrust it.
func (s source) note() g.Node {
	text := "This uses " + s.Label + "."
	if s.Example {
		text += " It is a worked example."
	}
	return g.Group{ui.Hint(text), ui.Warnings("", s.warnings)}
}

func (p *Page) seed() uint64 { return p.ws.Settings().WithDefaults().Seed }
