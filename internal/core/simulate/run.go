package simulate

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// The versions of the JSON of Results. Each result takes the lowest that holds it.
const (
	classicVersion = 1
	generalVersion = 2
	// adaptiveVersion adds the Model, Scatter, Shifts and Falls, for either kind of stock.
	adaptiveVersion = 3
)

// Results are some replicates of one design. Their JSON is what With reads.
type Results struct {
	Version int `json:"simulation"`
	Setting
	// Summary and Replicates are set for a study, and Rules and Futures for a trial.
	Summary []Summary `json:"summary,omitempty"`
	// Calibration is that of every case together.
	Calibration []Fifth       `json:"calibration,omitempty"`
	Rules       []Performance `json:"rules,omitempty"`
	Replicates  []Replicate   `json:"replicates,omitempty"`
	Futures     []Future      `json:"futures,omitempty"`
}

// Setting is what results must share to be merged.
type Setting struct {
	Stock string `json:"stock"`
	// Fingerprint changes with anything in the stock.
	Fingerprint string `json:"fingerprint"`
	FirstYear   int    `json:"firstYear"`
	LastYear    int    `json:"lastYear"`
	// Horizon is the year at whose start a fall is judged, in a design that has Falls.
	Horizon    int    `json:"horizon,omitempty"`
	WeightUnit string `json:"weightUnit"`
	SizeUnit   string `json:"sizeUnit"`
	// Method is the stock's own. Its Tails are the family of the prior on M.
	Method Method `json:"method"`
	// Model is the one fitted, if it has any part of the adaptive model.
	Model  adaptive.Choice `json:"model,omitzero"`
	Design Design          `json:"design"`
	// General is set for a general stock, which has no Method.
	General *Outline `json:"general,omitempty"`
}

func (s Setting) version() int {
	changing := func(c Case) bool { return c.Scatter != Scatter{} || c.Shifts != Shifts{} }
	switch {
	case s.Model.Any() || s.Design.Falls || slices.ContainsFunc(s.Design.Cases, changing):
		return adaptiveVersion
	case s.General != nil:
		return generalVersion
	}
	return classicVersion
}

func prepare(ctx context.Context, r job.Runner, s *stock.Stock, d Design, first int, progress job.Progress) (world, error) {
	d = d.withDefaults(s)
	if err := s.Validate(); err != nil {
		return world{}, err
	}
	if err := cmp.Or(d.validate(s), within("first replicate", first, 0, 1_000_000_000)); err != nil {
		return world{}, err
	}
	w := world{Design: d, Stock: s.Clone(), Model: s.Model()}
	w.Stock.SetModel(adaptive.Choice{})
	return worldTask.Call(ctx, r, w, progress)
}

// Run simulates count replicates from the number first. Each depends on the
// stock, the design and its number alone. Progress may be nil.
func Run(ctx context.Context, r job.Runner, s *stock.Stock, d Design, first, count int, progress job.Progress) (*Results, error) {
	if err := within("replicates", count, 1, MaxReplicates); err != nil {
		return nil, err
	}
	setup := 1 / float64(2+count)
	w, err := prepare(ctx, r, s, d, first, progress.Part(0, setup))
	if err != nil {
		return nil, err
	}
	var requests []request
	for n := first; n < first+count; n++ {
		for i, c := range w.Cases {
			if !slices.ContainsFunc(w.Cases[:i], c.sameFishery) {
				requests = append(requests, request{w, n, slices.DeleteFunc(slices.Clone(w.Cases), func(o Case) bool { return !c.sameFishery(o) })})
			}
		}
	}
	text, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(text)
	out := &Results{Setting: Setting{
		Stock: s.Name, Fingerprint: fmt.Sprintf("%x", sum[:8]), FirstYear: s.FirstYear, LastYear: s.LastYear(),
		WeightUnit: s.WeightUnit, SizeUnit: s.SizeUnit, Design: w.Design, General: w.outline(),
	}}
	if s.General == nil {
		options := s.Options.WithDefaults()
		prior, _ := s.Prior(stock.M)
		out.Method = Method{options.IndexLikelihood, options.SizeLikelihood, prior.Distribution, options.CPUEPower}
	}
	if w.Model.Any() {
		out.Model = adaptive.Choice{}.Under(w.Model)
	}
	if d.Falls {
		out.Horizon = advice.DefaultScenario(s).Horizon
	}
	out.Version = out.version()
	if d.Trial != nil {
		out.Futures, err = gather(trialTask.Map(ctx, r, requests, progress.Part(setup, 1)))
	} else {
		out.Replicates, err = gather(replicateTask.Map(ctx, r, requests, progress.Part(setup, 1)))
	}
	if err != nil {
		return nil, err
	}
	out.summarise()
	return out, nil
}

func gather[T any](parts [][]T, err error) ([]T, error) { return slices.Concat(parts...), err }

// Data returns the stock that Run fits for one replicate of a design's first case.
func Data(ctx context.Context, r job.Runner, s *stock.Stock, d Design, replicate int, progress job.Progress) (*stock.Stock, error) {
	d.Cases = d.Cases[:min(1, len(d.Cases))]
	w, err := prepare(ctx, r, s, d, replicate, progress.Part(0, 0.3))
	if err != nil {
		return nil, err
	}
	return dataTask.Call(ctx, r, request{w, replicate, w.Cases}, progress.Part(0.3, 1))
}

// place orders the replicates or futures of a design: by number, and then by case or rule.
type place struct{ number, within int }

func (a place) compare(b place) int { return cmp.Or(a.number-b.number, a.within-b.within) }

func (r *Results) replicatePlace(rep Replicate) place {
	return place{rep.Number, slices.IndexFunc(r.Design.Cases, func(c Case) bool { return c.Name == rep.Case })}
}

func (r *Results) futurePlace(f Future) place {
	return place{f.Number, slices.Index(r.Design.Trial.Rules, f.Rule)}
}

func (r *Results) summarise() {
	r.Summary, r.Calibration, r.Rules = nil, nil, nil
	if trial := r.Design.Trial; trial != nil {
		slices.SortFunc(r.Futures, func(a, b Future) int { return r.futurePlace(a).compare(r.futurePlace(b)) })
		for _, rule := range trial.Rules {
			r.Rules = append(r.Rules, trial.performance(rule, r.Futures))
		}
		return
	}
	slices.SortFunc(r.Replicates, func(a, b Replicate) int { return r.replicatePlace(a).compare(r.replicatePlace(b)) })
	for _, c := range r.Design.Cases {
		r.Summary = append(r.Summary, summarise(c, r.Measures(), r.Replicates))
	}
	r.Calibration = calibrate(r.Replicates)
}
