// Package generalise writes a classic stock as the simplest case of a general one, to
// which fleets, sexes and seasons can then be added.
package generalise

import (
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

// The classic year is three seasons. Recruits join the first class at the end of the
// second, and so grow with the rest in the third.
const (
	fishing = iota + 1
	dying
	growing
)

// The two fleets.
const (
	fishery = "Fishery"
	survey  = "Survey"
)

// landingsCV stands in for landings that are known exactly.
const landingsCV = 0.02

const note = "This stock was made from a single-fleet one, whose mode gave the starting values. " +
	"Its population moves in the same way, but its fit will differ: landings have a CV of 0.02, " +
	"indices are lognormal, the first year has average recruits, %sand the stock is judged by the tier 3 rule."

// Fit finds a classic stock's mode, and returns its general form.
func Fit(ctx context.Context, runner job.Runner, s *stock.Stock) (*stock.Stock, error) {
	if s.General != nil {
		return nil, fault.New("", "Edit its tables", "this stock has fleets already")
	}
	r, err := fit.Mode(ctx, runner, s)
	if err != nil {
		return nil, err
	}
	return Stock(r)
}

// Stock returns the general form of a classic fit's stock, which starts at that fit's mode.
func Stock(r *fit.Result) (*stock.Stock, error) {
	if err := refusal(r); err != nil {
		return nil, err
	}
	s := r.Stock
	w := writer{Result: r, g: &general.Stock{
		FirstYear: s.FirstYear,
		LastYear:  s.LastYear(),
		Start:     general.Unfished,
		Rule:      general.DefaultRule(),
		Calendar: general.Calendar{
			Seasons:     []general.Season{general.Pulse, general.Continuous, general.Continuous},
			Shares:      []general.Shares{{BySeason: []float64{0, 1, 0}}},
			Mating:      dying,
			Recruitment: dying,
			Growth:      growing,
		},
	}}
	w.biology()
	w.recruitment()
	w.fishery()
	w.survey()
	w.indices()
	w.sizes("Catch sizes", s.CatchSizes, fishery, general.Retained)
	w.sizes("Survey sizes", s.SurveySizes, survey, general.Total)
	w.adaptive()

	out := stock.NewGeneral(s.Name, s.SizeUnit, s.WeightUnit, w.g)
	out.Outlook = stock.Outlook{Landings: s.Outlook.Landings, Horizon: s.Outlook.Horizon, Sigma: s.Outlook.Sigma}
	spread := "recruitment's spread and persistence are fixed, "
	if w.g.Has(adaptive.RecruitmentSpread) {
		spread = ""
	}
	out.Notes = slices.Concat(s.Notes, []string{fmt.Sprintf(note, spread)}, w.notes)
	return out, out.Validate()
}

// refusal names what the general model has no form of.
func refusal(r *fit.Result) error {
	s, o := r.Stock, r.Stock.Options.WithDefaults()
	lacks := func(place, fix, what string) error {
		return fault.New(place, fix, "a stock with fleets cannot have %s", what)
	}
	switch {
	case r.Unbounded:
		return fault.New("", "Mend the single-fleet fit first", "the data put no upper bound on biomass")
	case o.Exploitation != stock.Balanced:
		return lacks("settings, exploitation", "Use balanced", "the "+string(o.Exploitation)+" rule of exploitation")
	case o.CPUEPower && !o.Has(adaptive.Hyperstability):
		return lacks("settings, cpue_power", "Turn it off, and switch on hyperstability",
			"CPUE that follows a power of biomass")
	}
	for _, bins := range [][]int{s.CatchSizes.Bins, s.SurveySizes.Bins} {
		if len(bins) > 0 && bins[len(bins)-1]-bins[0] != len(bins)-1 {
			return lacks("sizes", "Make the classes as wide as the bins", "sizes in bins that are wider than its classes")
		}
	}
	return nil
}

// writer fills in a general stock from a classic fit.
type writer struct {
	*fit.Result
	g     *general.Stock
	notes []string
}

func (w *writer) fix(key general.Key, value float64) {
	w.g.SetParameter(general.Parameter{Key: key, Value: value, Lower: value, Upper: value})
}

// carry gives a key the mode and the prior of the classic parameter with a name. If the
// general one is its inverse, so are the bounds and the centre.
func (w *writer) carry(key general.Key, name string, inverse bool) {
	prior := *w.Quantity(name).Prior
	p := general.Parameter{Key: key, Value: w.Mode.Values[name], Lower: prior.Lower, Upper: prior.Upper, Phase: 1}
	switch {
	case prior.Distribution == stock.Fixed:
		p.Lower, p.Upper, p.Phase = p.Value, p.Value, 0
	case prior.Distribution == stock.Uniform:
	case prior.Distribution == stock.Lognormal, prior.Distribution == stock.Normal && !inverse:
		p.Prior, p.Centre, p.Spread = general.Prior(prior.Distribution), prior.Centre, prior.Spread
	default:
		p.Prior, p.Centre, p.Spread = general.Lognormal, prior.Centre, prior.Spread
		if prior.Distribution == stock.Normal {
			p.Spread /= prior.Centre
		}
		w.notes = append(w.notes, "The "+string(prior.Distribution)+" prior on "+name+" was made lognormal.")
	}
	if inverse {
		p.Value, p.Lower, p.Upper = 1/p.Value, 1/p.Upper, 1/max(p.Lower, p.Value/1e6)
		if p.Centre != 0 {
			p.Centre = 1 / p.Centre
		}
	}
	w.g.SetParameter(p)
}

func (w *writer) biology() {
	s := w.Stock
	for k := range s.Classes.Count + 1 {
		w.g.Edges = append(w.g.Edges, s.Classes.Edge(k))
	}
	w.g.Sexes = []general.Biology{
		{Classes: s.Classes.Count, RecruitClasses: 1, Growth: general.GivenGrowth, Moult: general.AlwaysMoults},
	}
	w.g.Schedules = []general.Schedule{
		{Kind: general.Weight, Values: s.Weights()},
		{Kind: general.ShareMature, Values: s.Maturity()},
	}
	for k, row := range s.GrowthMatrix() {
		w.g.Schedules = append(w.g.Schedules, general.Schedule{Kind: general.Transition, From: k + 1, Values: row})
	}
	w.carry(general.Key{Kind: general.M}, string(stock.M), false)
	// Both models start at equilibrium, which takes longer to reach for slow animals.
	w.g.SpinUp = min(max(200, int(20/w.Mode.Values[string(stock.M)])), general.MaxSpinUp)
	if s.Options.FishedStart {
		w.g.Start = general.Fished
		w.carry(general.Key{Kind: general.StartF, Of: fishery}, string(stock.U0), false)
	}
}

// recruitment gives each year the recruits that the classic model has at the start of the next.
func (w *writer) recruitment() {
	values := w.Mode.Values
	innovations, _ := w.Stock.Prior(stock.Eps)
	rho := values[string(stock.Rho)]
	w.carry(general.Key{Kind: general.LnRecruits}, string(stock.LnR0), false)
	w.fix(general.Key{Kind: general.RecruitRho}, math.Sqrt(rho))
	if innovations.Distribution == stock.Normal {
		w.fix(general.Key{Kind: general.LnSigmaR}, math.Log(innovations.Spread*math.Sqrt(1-rho)))
	}
	for t, year := range w.g.Years().Each() {
		deviation := math.Log(w.Mode.Recruits[t+1]) - values[string(stock.LnR0)]
		w.start(general.Key{Kind: general.RecruitDeviation}.At(general.Time{Year: year}), deviation)
	}
}

// start sets where one deviation starts.
func (w *writer) start(key general.Key, value float64) {
	w.g.SetParameter(general.Parameter{Key: key, Value: value, Lower: min(value, 0) - 12, Upper: max(value, 0) + 12, Phase: 1})
}
