package core

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/fault"
	"echino/internal/job"
)

// Settings say how to sample. A zero is the saved project's choice, or else the default.
type Settings struct {
	// Seed is 1 by default.
	Seed uint64
	// Chains is 4 by default, and Draws 1,000 in each. Chains that have not
	// converged are extended, up to eight times that. For a stock with fleets
	// the default is 500, extended up to 2,000.
	Chains, Draws int
}

// Assessment is a stock's posterior. Its methods may be called from many goroutines.
type Assessment struct {
	stock  *Stock
	result *fit.Result
}

func everyCore() job.Runner { return job.Local(runtime.GOMAXPROCS(0)) }

// under returns the stock's own settings, changed by those that are given.
func (s *Stock) under(settings Settings) fit.Settings {
	chosen := s.settings
	chosen.Seed = cmp.Or(settings.Seed, chosen.Seed)
	chosen.Chains = cmp.Or(settings.Chains, chosen.Chains)
	chosen.Draws = cmp.Or(settings.Draws, chosen.Draws)
	if chosen.Sampler == fit.Metropolis && settings.Draws != 0 {
		chosen.Iterations = settings.Draws * chosen.WithDefaults().Thin
	}
	return chosen
}

// Fit finds the mode and samples the posterior. A fit that cannot be trusted is
// no error: see [Assessment.Warnings] and [Assessment.Check].
func (s *Stock) Fit(ctx context.Context, settings Settings) (*Assessment, error) {
	result, err := fit.Run(ctx, everyCore(), s.stock, s.under(settings), nil)
	if err != nil {
		return nil, err
	}
	return &Assessment{s, result}, nil
}

// Converged reports whether the chains met the usual bar for every quantity.
func (a *Assessment) Converged() bool { return a.result.Diagnostics.Converged }

// Warnings are whole sentences, the gravest first. Show them with any result.
func (a *Assessment) Warnings() []string { return slices.Clone(a.result.Warnings) }

// Interval is the median of a posterior, and its 5% and 95% points.
type Interval struct{ Q05, Median, Q95 float64 }

// Quantity is a parameter, or a number that follows from the parameters.
type Quantity struct {
	// Name is its key, such as "totalBiomass" or, for a stock with fleets, "OFL".
	// Label says it in words.
	Name, Label, Unit string
	Interval
	// Draws holds the chains end to end.
	Draws []float64
	// Mode is its value at the mode, and StandardError is from the Hessian there.
	// That is 0 for what is fixed or on a bound, and if the Hessian gives none.
	Mode, StandardError float64
}

// Names lists the quantities that the data determine.
func (a *Assessment) Names() (names []string) {
	for _, q := range a.result.Quantities {
		if a.result.Known(&q) {
			names = append(names, q.Name)
		}
	}
	return names
}

// Quantity returns one of those in [Assessment.Names]. Where the data put no upper
// bound on biomass, whatever depends on the size of the stock is an error.
func (a *Assessment) Quantity(name string) (Quantity, error) {
	q := a.result.Quantity(name)
	if q == nil {
		return Quantity{}, fault.New("", "Use one that Names lists", "there is no quantity named %q", name)
	}
	if !a.result.Known(q) {
		return Quantity{}, fault.New(name, "See the warnings", "the data put no upper bound on biomass, so this is not known")
	}
	return Quantity{
		Name:          q.Name,
		Label:         q.Label,
		Unit:          q.Unit,
		Interval:      Interval{Q05: q.Q05, Median: q.Median, Q95: q.Q95},
		Draws:         slices.Clone(q.Draws),
		Mode:          a.result.Mode.Values[name],
		StandardError: a.result.StandardErrors[name],
	}, nil
}
