package simulate

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// Fall sets the chance that a fit states of a smaller stock at the horizon against the truth.
type Fall struct {
	// Catch is landed in each season of the stock's default scenario.
	Catch float64 `json:"catch"`
	// Stated is the totalBiomassLower of the risk command.
	Stated float64 `json:"stated"`
	// Observed is the share of the replicate's TrueFutures that end with a smaller stock.
	Observed float64 `json:"observed"`
}

func (f Fall) damaged() bool { return min(f.Stated, f.Observed) < 0 || max(f.Stated, f.Observed) > 1 }

// TrueFutures is how many times the true stock is run on under each catch.
const TrueFutures = 10

// fifths is the number of parts into which the scale of chances is cut.
const fifths = 5

func fifthOf(chance float64) int { return min(max(int(chance*fifths), 0), fifths-1) }

// A fate runs the true stock through a scenario of one catch, with the luck of a
// numbered future, and reports whether it ends smaller.
type fate func(sc advice.Scenario, future int) bool

// testFalls states a fit's chances of a fall, and only then tries them on the truth.
func testFalls(r *fit.Result, fell fate) ([]Fall, error) {
	sample, err := r.Sample()
	if err != nil {
		return nil, err
	}
	p, err := advice.NewPosterior(sample)
	if err != nil {
		return nil, err
	}
	sc := advice.DefaultScenario(r.Stock)
	falls, err := spreadCatches(slices.Max(r.Mode.TotalBiomass), func(catch float64) (float64, error) {
		risks, err := p.Risks(sc.WithCatch(catch))
		if err != nil {
			return 0, err
		}
		return risks[len(risks)-1].TotalBiomassLower, nil
	})
	for i := range falls {
		count := 0.0
		for future := range TrueFutures {
			if fell(sc.WithCatch(falls[i].Catch), future) {
				count++
			}
		}
		falls[i].Observed = count / TrueFutures
	}
	return falls, err
}

// spreadCatches looks, from none to the most, for a catch whose stated chance is near the
// middle of each fifth of the scale. A fifth that no catch reaches is left out.
func spreadCatches(most float64, chance func(catch float64) (float64, error)) (falls []Fall, _ error) {
	const (
		near  = 0.03
		steps = 12
	)
	var tried []Fall // by catch
	try := func(place int, catch float64) (err error) {
		f := Fall{Catch: numfmt.Round(catch, 4)}
		f.Stated, err = chance(f.Catch)
		tried = slices.Insert(tried, place, f)
		return err
	}
	for place, catch := range []float64{0, most} {
		if err := try(place, catch); err != nil {
			return nil, err
		}
	}
	for fifth := range fifths {
		middle := (float64(fifth) + 0.5) / fifths
		miss := func(f Fall) float64 { return math.Abs(f.Stated - middle) }
		nearest := func() Fall {
			return slices.MinFunc(tried, func(a, b Fall) int { return cmp.Compare(miss(a), miss(b)) })
		}
		for range steps {
			above := slices.IndexFunc(tried, func(f Fall) bool { return f.Stated > middle })
			if above < 1 || miss(nearest()) <= near {
				break
			}
			if err := try(above, (tried[above-1].Catch+tried[above].Catch)/2); err != nil {
				return nil, err
			}
		}
		if fifthOf(nearest().Stated) == fifth {
			falls = append(falls, nearest())
		}
	}
	return falls, nil
}

// fell is the fate of a classic stock. Its recruitment, its shifts and its unreported catch go on as they were.
func (o *observer) fell(sc advice.Scenario, future int) bool {
	f := o.clone(rng.New(o.Seed, "true animals", o.replicate, future))
	f.nature = f.nature.until(sc.Horizon, rng.New(o.Seed, "true recruits", o.replicate, future))
	f.expose(sc.Limits)
	for range sc.Seasons(o.Stock) {
		f.fish(sc.Landings[0]/(1-o.Unreported), o.Stock.Options.WithDefaults().MaxExploitation)
		f.begin(f.due(), sc.Limits)
	}
	return f.now().total < o.now().total
}

// Fifth sets the stated chances in one fifth of the scale against what happened.
type Fifth struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Forecasts counts the stated chances, and Falls the true futures in which the stock fell.
	Forecasts int `json:"forecasts"`
	Falls     int `json:"falls"`
	// Stated and Observed are means over the Forecasts. SE is the standard error of their
	// difference between replicates, and is nil with only one.
	Stated   float64  `json:"stated"`
	Observed float64  `json:"observed"`
	SE       *float64 `json:"se,omitempty"`
}

// Gap is how much more often the stock fell than was stated.
func (f Fifth) Gap() float64 { return f.Observed - f.Stated }

// calibrate returns those fifths that hold a stated chance. The replicates are in order.
func calibrate(replicates []Replicate) (all []Fifth) {
	for fifth := range fifths {
		var numbers []int
		var stated, observed []float64
		for _, rep := range replicates {
			for _, f := range rep.Falls {
				if fifthOf(f.Stated) == fifth {
					numbers = append(numbers, rep.Number)
					stated = append(stated, f.Stated)
					observed = append(observed, f.Observed)
				}
			}
		}
		if numbers == nil {
			continue
		}
		f := Fifth{
			From: float64(fifth) / fifths, To: float64(fifth+1) / fifths,
			Forecasts: len(numbers), Falls: int(math.Round(stats.Sum(observed) * TrueFutures)),
			Stated: stats.Mean(stated), Observed: stats.Mean(observed),
		}
		// The cases of one replicate share their luck, so their gaps count as one.
		var gaps []float64
		for i, number := range numbers {
			if i == 0 || number != numbers[i-1] {
				gaps = append(gaps, 0)
			}
			gaps[len(gaps)-1] += observed[i] - stated[i] - f.Gap()
		}
		if len(gaps) > 1 {
			f.SE = new(stats.SD(gaps) * math.Sqrt(float64(len(gaps))) / float64(f.Forecasts))
		}
		all = append(all, f)
	}
	return all
}
