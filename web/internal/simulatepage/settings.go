package simulatepage

import (
	"cmp"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/simulate"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// section names the page's part of a project.
const section = "simulate"

// Each worker holds a whole population, and the page every replicate.
const (
	maxAnimals    = 10_000_000
	maxReplicates = 1000
)

// settings are what the user has chosen. The JSON keys are part of the project format.
type settings struct {
	Version int `json:"version"`

	// The true fishery. A zero M, L50 or Slope takes its default.
	Pattern  simulate.Pattern `json:"pattern"`
	Shape    []float64        `json:"shape,omitempty"`
	M        float64          `json:"M,omitempty"`
	L50      float64          `json:"L50,omitempty"`
	Slope    float64          `json:"slope,omitempty"`
	PeakRate float64          `json:"peakRate"`
	Animals  int              `json:"animals"`
	Seed     int              `json:"seed"`
	OwnYears bool             `json:"ownYears,omitempty"`
	simulate.Scatter

	Views [3]viewSettings `json:"views"`
	Study string          `json:"study"`
	// Levels holds three of each kind of rule, in the order of simulate.Kinds. A zero is left out.
	Levels [3][3]float64  `json:"levels"`
	Trial  simulate.Trial `json:"trial"`
}

type viewSettings struct {
	simulate.Flaws
	First     int  `json:"first"`
	Count     int  `json:"count"`
	Intervals bool `json:"intervals,omitempty"`
	Draws     int  `json:"draws"`
	// Falls tests the chances of a fall in a study other than that of forecasts, which always does.
	Falls bool `json:"falls,omitempty"`
}

// settings returns the current project's, which are the defaults until they are changed.
func (p *page) settings() *settings {
	st := workspace.Section[settings](p.ws, section)
	if st.Version == 0 {
		*st = settings{
			Version: 1, PeakRate: simulate.DefaultPeakRate, Animals: simulate.DefaultAnimals, Seed: 1, Study: simulate.Studies[0].Name,
			Views: [3]viewSettings{
				truthView:   {First: 1, Count: 1, Draws: simulate.DefaultDraws},
				studyView:   {Flaws: simulate.Usual, First: 1, Count: 20, Intervals: true, Draws: simulate.DefaultDraws},
				harvestView: {Flaws: simulate.Flaws{}.Noisy(), First: 1, Count: 20},
			},
			Trial: simulate.DefaultTrial(p.ws.Stock()),
		}
		for i, kind := range simulate.Kinds {
			levels := st.Levels[i][:0]
			for _, rule := range st.Trial.Rules {
				if rule.Kind == kind {
					levels = append(levels, rule.Level)
				}
			}
		}
		st.Trial.Rules = nil
		if p.general() { // it has noise of its own
			st.Views[truthView].OwnNoise = true
			st.Views[studyView].IndexSD, st.Views[studyView].Measured = 0, 0
		}
	}
	if st.Version == 1 { // the second version adds Scatter, Shifts and Falls
		st.Version, st.RecruitCorrelation = 2, simulate.UsualScatter.RecruitCorrelation
		st.Views[studyView].Shifts = simulate.Usual.Shifts
	}
	if simulate.CheckShape(st.Shape) != nil {
		st.Shape = nil
	}
	if !slices.Contains(p.patterns(), st.Pattern) || st.Pattern == simulate.Drawn && st.Shape == nil {
		st.Pattern = simulate.DefaultPattern(p.ws.Stock())
	}
	return st
}

// order says what the current view's settings ask for.
func (p *page) order() order {
	st := p.settings()
	v := st.Views[p.view]
	d := simulate.Design{Seed: uint64(st.Seed), Animals: min(st.Animals, maxAnimals)}
	if !p.general() {
		d.M, d.L50, d.Slope, d.PeakRate, d.OwnYears = st.M, st.L50, st.Slope, st.PeakRate, st.OwnYears
	}
	if p.ws.BuiltIn() != "" && !p.general() {
		d.M = cmp.Or(d.M, simulate.ReportM)
	}
	if v.Intervals {
		d.Draws = v.Draws
	}
	base := simulate.Case{Pattern: st.Pattern, Scatter: st.Scatter, Flaws: p.offered(v.Flaws)}
	if st.Pattern == simulate.Drawn {
		base.Shape = slices.Clone(st.Shape)
	}
	switch p.view {
	case truthView:
		if p.general() {
			d.Cases = []simulate.Case{base}
			break
		}
		d.Cases, d.Detail = simulate.PatternCases(base), true
		if st.Shape != nil {
			base.Pattern, base.Shape = simulate.Drawn, slices.Clone(st.Shape)
			d.Cases = append(d.Cases, base)
		}
	case studyView:
		d.Cases = simulate.StudyCasesOf(p.ws.Stock(), base, st.Study)
		d.Falls = v.Falls || st.Study == simulate.Forecasts.Name
	case harvestView:
		d.Cases, d.Trial = []simulate.Case{base}, new(st.Trial)
		for i, levels := range st.Levels {
			for _, level := range levels {
				if level != 0 {
					d.Trial.Rules = append(slices.Clip(d.Trial.Rules), simulate.Rule{Kind: simulate.Kinds[i], Level: level})
				}
			}
		}
	}
	return order{p.ws.Fingerprint(), d, v.First, min(v.Count, maxReplicates)}
}

// saved returns a function that stores a setting.
func saved[T any](p *page, at *T) func(T) {
	return func(value T) {
		*at = value
		p.ws.Save(section)
	}
}

func (p *page) number(field ui.Field, at *float64) g.Node {
	return p.form.Number(field, *at, saved(p, at))
}

func (p *page) count(field ui.Field, at *int) g.Node { return p.form.Int(field, *at, saved(p, at)) }

func (p *page) check(field ui.Field, at *bool) g.Node { return ui.Checkbox(field, *at, saved(p, at)) }

// percent is a field for a share, whose bounds are in percent.
func (p *page) percent(field ui.Field, at *float64) g.Node {
	field.Unit = "%"
	return p.form.Number(field, numfmt.Round(100**at, 10), func(x float64) { saved(p, at)(numfmt.Round(x/100, 10)) })
}

// replicates are the fields for which replicates to run.
func (p *page) replicates() g.Node {
	v, name := &p.settings().Views[p.view], viewNames[p.view]
	first := ui.Field{ID: name + "-first", Label: "First replicate", Max: 1e9}
	if p.view == truthView {
		first.Label, first.Hint = "Replicate", "Each number is another fishery."
		return p.count(first, &v.First)
	}
	return g.Group{p.count(ui.Field{ID: name + "-count", Label: "Replicates", Min: 1, Max: maxReplicates}, &v.Count), p.count(first, &v.First)}
}

// intervals are the fields that choose between the mode and sampling.
func (p *page) intervals() g.Node {
	v, name := &p.settings().Views[p.view], viewNames[p.view]
	return g.Group{
		p.check(ui.Field{ID: name + "-intervals", Label: "90% intervals", Hint: "Samples each fit, which takes several times as long."}, &v.Intervals),
		g.Iff(v.Intervals, func() g.Node {
			return p.count(ui.Field{ID: name + "-draws", Label: "Draws in each of two chains", Min: 10, Max: 10_000}, &v.Draws)
		}),
	}
}
