package simulate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/simulate/individual"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// highestF bounds the number of times that one animal is caught in a season, and so the work.
const highestF = 100

// borrowGeneral takes the whole truth from a general stock's mode. It rounds it, so that
// processors which differ in the last bit agree.
func (w *world) borrowGeneral() error {
	r, err := fit.Mode(context.Background(), job.Local(1), w.Stock)
	if err != nil {
		return err
	}
	g := w.Stock.General
	var mode []float64
	for _, value := range r.Mode.Parameters {
		mode = append(mode, numfmt.Round(value, 4))
	}
	w.Truth = withEstimates(g.AllParameters(), mode)
	life := individual.NewLife(g, w.Truth)
	for _, fleet := range g.Fleets {
		for _, sex := range g.SexNames() {
			for _, t := range g.Openings(fleet.Name, "") {
				f := life.F(fleet.Name, sex, t) * slices.Max(life.Curve(fleet.Name, general.Capture, sex, t.Year))
				if !(f <= highestF) {
					return fault.New(fmt.Sprintf("%s, %d", fleet.Name, t.Year), "Mend the fit first",
						"at the stock's mode an animal is caught %.3g times in a season, which cannot be simulated", f)
				}
			}
		}
	}
	return nil
}

// truthOf returns the true parameters under a case's pattern, which keeps the mode's mean recruitment.
func (w *world) truthOf(c Case) []general.Parameter {
	if c.Pattern == Fitted {
		return w.Truth
	}
	truth := slices.Clone(w.Truth)
	var deviations []*general.Parameter
	var fitted []float64
	for i, p := range truth {
		if p.Kind == general.RecruitDeviation {
			deviations = append(deviations, &truth[i])
			fitted = append(fitted, math.Exp(p.Value))
		}
	}
	for t, share := range c.Recruitment(len(deviations)) {
		deviations[t].Value = math.Log(stats.Mean(fitted) * share)
	}
	return truth
}

// generalFishery simulates the history of a replicate.
func (req *request) generalFishery(progress job.Progress) *generalFishery {
	w, c := &req.World, req.Cases[0]
	luck := rng.New(w.Seed, "animals", req.Number)
	return fishGeneral(w.Stock.General, w.truthOf(c), w.natureOf(c, req.Number), w.Animals, luck, progress)
}

// generalData returns the stock as a case observes and fits it, and how many of its
// observations are sparse. It keeps its own priors, starting values and conventions.
func (req *request) generalData(f *generalFishery, c Case) (_ *stock.Stock, sparse int) {
	o := generalObserver{generalFishery: f, Flaws: c.Flaws, seed: req.World.Seed, replicate: req.Number}
	s := req.World.Stock.Clone()
	s.Name = NamePrefix + strings.TrimPrefix(s.Name, NamePrefix)
	s.Notes = []string{fmt.Sprintf("These data are simulated from another stock's mode, with %s recruitment.", c.Pattern)}
	s.General = o.data()
	s.SetModel(req.World.Model)
	for i, p := range s.General.Parameters {
		if c.PriorFactor != 0 && isPriorOnM(p) {
			s.General.Parameters[i].Centre *= c.PriorFactor
		}
	}
	for i := range s.General.Sizes {
		if c.SizeLikelihood != "" {
			s.General.Sizes[i].Likelihood = general.SizeLikelihood(c.SizeLikelihood)
		}
	}
	return s, o.sparse
}
