// Package backtest judges a model on what then happened. It cuts a stock after a year,
// fits what is left, projects it under the landings that followed, and scores the
// forecasts of every index against the naive one. docs/checks.md gives the method.
//
// The JSON keys are part of the project format and of the command's output. Add to them;
// never rename or remove one.
package backtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

// Plan is the backtest of one stock.
type Plan struct {
	// Stock is the stock as it is given to a fit, before any reweighting.
	Stock *stock.Stock
	// Settings are those of each cut's fit. Short supplies the defaults.
	Settings fit.Settings
	// Cuts are years that CheckCut accepts.
	Cuts []int
}

// Short spells out the settings of a cut's fit. Unless they say otherwise, NUTS runs
// two chains of 300 draws, which are never extended.
func Short(s fit.Settings) fit.Settings {
	if s.Sampler != fit.Metropolis {
		s.Chains = cmp.Or(s.Chains, 2)
		s.Draws = cmp.Or(s.Draws, 300)
		s.MaxDraws = cmp.Or(s.MaxDraws, s.Draws)
	}
	return s.WithDefaults()
}

// Result is a finished backtest.
type Result struct {
	// Forecasts are in order of stock, cut, series and year.
	Forecasts []Forecast `json:"forecasts"`
	Summary   Scores     `json:"summary"`
	ByStock   []Group    `json:"byStock"`
	BySeries  []Group    `json:"bySeries"`
	ByHorizon []Group    `json:"byHorizon"`
	// Cuts are those that gave forecasts. The Warnings name any that did not.
	Cuts     []Cut    `json:"cuts"`
	Warnings []string `json:"warnings"`
}

// Empty returns an error, with the Warnings that explain it, if no cut gave a forecast.
func (r *Result) Empty() error {
	if len(r.Forecasts) > 0 {
		return nil
	}
	return fault.New("cuts", strings.Join(append(slices.Clone(r.Warnings), "Choose other cuts"), " "), "no cut gave a forecast")
}

// Group is the scores of the forecasts that share a stock, a series or a number of years ahead.
type Group struct {
	Stock   string `json:"stock,omitempty"`
	Series  string `json:"series,omitempty"`
	Horizon int    `json:"horizon,omitempty"`
	Scores
}

// Cut is how the fit to one cut went.
type Cut struct {
	Stock       string  `json:"stock"`
	Year        int     `json:"cut"`
	Chains      int     `json:"chains"`
	Draws       int     `json:"draws"`
	MaxRhat     float64 `json:"maxRhat"`
	Divergences int     `json:"divergences"`
	// Rough says that the chains plainly disagree, or often diverged.
	Rough bool `json:"rough"`
	// Unbounded says that the data up to the cut put no upper bound on biomass.
	Unbounded bool `json:"unbounded"`
	// Misses[k] is the chance, if the model is right, that k of the cut's observations
	// fall outside their 90% intervals.
	Misses []float64 `json:"-"`
}

// trial is one cut, with its forecasts or the reason that it has none.
type trial struct {
	cut       Cut
	forecasts []Forecast
	refusal   *fault.Error
}

// Run fits every cut of every plan on the runner's workers. A cut's forecasts depend on
// its stock, its year and its settings alone. Progress may be nil.
func Run(ctx context.Context, r job.Runner, plans []Plan, progress job.Progress) (*Result, error) {
	var single []Plan
	for _, p := range plans {
		p.Settings = Short(p.Settings)
		if err := cmp.Or(p.Stock.Validate(), p.Settings.Validate()); err != nil {
			return nil, err
		}
		for _, year := range slices.Compact(slices.Sorted(slices.Values(p.Cuts))) {
			if err := CheckCut(p.Stock, year); err != nil {
				return nil, err
			}
			single = append(single, Plan{p.Stock, p.Settings, []int{year}})
		}
	}
	work := func(ctx context.Context, i int, progress job.Progress) (trial, error) {
		p := single[i]
		t, err := try(ctx, r, p.Stock, p.Cuts[0], p.Settings, progress)
		refusal, refused := errors.AsType[*fault.Error](err)
		if refused {
			return trial{cut: Cut{Stock: p.Stock.Name, Year: p.Cuts[0]}, refusal: refusal}, nil
		}
		return t, err
	}
	trials, err := job.Together(ctx, len(single), r.Workers(), progress, work)
	if err != nil {
		return nil, err
	}
	return gather(trials), nil
}

// try fits one cut and scores its forecasts.
func try(
	ctx context.Context, r job.Runner, whole *stock.Stock, year int, settings fit.Settings, progress job.Progress,
) (trial, error) {
	f, err := fit.Run(ctx, r, cutAfter(whole, year), settings, progress.Part(0, 0.95))
	if err != nil {
		return trial{}, err
	}
	d := f.Diagnostics
	cut := Cut{
		Stock: whole.Name, Year: year, Chains: d.Chains, Draws: d.Draws,
		MaxRhat: min(d.MaxRhat, mostRhat), Divergences: d.Divergences, Rough: d.Rough(), Unbounded: f.Unbounded,
	}
	f.Unbounded = false // an index can be forecast whatever the size of the stock
	sample, err := f.Sample()
	if err != nil {
		return trial{}, err
	}
	later, err := laterSeasons(whole, f)
	if err != nil {
		return trial{}, err
	}
	reply, err := forecastTask.Call(ctx, r, forecastRequest{sample, later, targets(whole, f.Stock)}, nil)
	cut.Misses = reply.Misses
	return trial{cut: cut, forecasts: reply.Forecasts}, err
}

// mostRhat caps the R-hat that is reported for chains that barely moved.
const mostRhat = 1000

func gather(trials []trial) *Result {
	r := &Result{Forecasts: []Forecast{}, Cuts: []Cut{}, Warnings: []string{}}
	for _, t := range trials {
		warn := func(format string, args ...any) {
			said := fmt.Sprintf(format, args...)
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s, cut after %d: %s", t.cut.Stock, t.cut.Year, said))
		}
		if t.refusal != nil {
			warn("it has no forecasts, since %s.", t.refusal.Cause)
			continue
		}
		if t.cut.Rough {
			warn("the sampler did not settle (R-hat is %.2f, and %d of %d draws diverged), so its forecasts are rough.",
				t.cut.MaxRhat, t.cut.Divergences, t.cut.Draws)
		}
		if t.cut.Unbounded {
			warn("the data put no upper bound on biomass, so no risks would have been given. Its forecasts are still scored.")
		}
		r.Cuts = append(r.Cuts, t.cut)
		r.Forecasts = append(r.Forecasts, t.forecasts...)
	}
	r.Summary = Score(r.Forecasts)
	r.ByStock = groups(r.Forecasts, func(f Forecast) Group { return Group{Stock: f.Stock} })
	r.BySeries = groups(r.Forecasts, func(f Forecast) Group { return Group{Stock: f.Stock, Series: f.Series} })
	r.ByHorizon = groups(r.Forecasts, func(f Forecast) Group { return Group{Horizon: f.Year - f.Cut} })
	slices.SortFunc(r.ByHorizon, func(a, b Group) int { return a.Horizon - b.Horizon })
	return r
}

// groups scores the forecasts of each group, in the order in which the groups first appear.
func groups(forecasts []Forecast, groupOf func(Forecast) Group) []Group {
	all, members := []Group{}, map[Group][]Forecast{}
	for _, f := range forecasts {
		g := groupOf(f)
		if members[g] == nil {
			all = append(all, g)
		}
		members[g] = append(members[g], f)
	}
	for i, g := range all {
		all[i].Scores = Score(members[g])
	}
	return all
}
