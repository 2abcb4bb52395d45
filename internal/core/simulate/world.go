package simulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/posterior"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// A world is a Design with nothing left open. Every replicate starts from it.
type world struct {
	Design
	// Stock has the classic model, so that the truth is the same whichever Model is fitted.
	Stock *stock.Stock
	Model adaptive.Choice
	// Later holds the selectivity of each block after the first.
	Later  []logistic
	Survey *logistic // nil: a survey sees every animal
	// Truth is set for a general stock alone. It holds its AllParameters, at their true values.
	Truth []general.Parameter
}

type logistic struct{ L50, Slope float64 }

// shares returns the share of each class that is selected. A nil curve selects all.
func (l *logistic) shares(classes stock.Classes) []float64 {
	shares := slices.Repeat([]float64{1}, classes.Count)
	for k := 0; l != nil && k < classes.Count; k++ {
		shares[k] = 1 / (1 + math.Exp(-l.Slope*(classes.Mid(k)-l.L50)))
	}
	return shares
}

func (w *world) selectivity(year int) []float64 {
	curve := logistic{w.L50, w.Slope}
	for i, from := range w.Stock.Options.SelectivityBlocks {
		if year >= from {
			curve = w.Later[i]
		}
	}
	return curve.shares(w.Stock.Classes)
}

var worldTask = job.Define("simulate.world", func(w world, progress job.Progress) (world, error) {
	if w.Stock.General != nil {
		err := w.borrowGeneral()
		return w, err
	}
	if err := w.borrow(); err != nil {
		return w, err
	}
	for i := range w.Cases {
		c := &w.Cases[i]
		if same := slices.IndexFunc(w.Cases[:i], c.sameFishery); same >= 0 {
			c.R0 = w.Cases[same].R0
		} else if c.R0 = w.level(*c, nature{Shifts: c.Shifts}); c.R0 == 0 {
			return w, fault.New("", "Check that growth carries animals to the legal sizes, and that the true L50 is among them",
				"no level of recruitment can bear the landings")
		}
		progress(float64(i+1) / float64(len(w.Cases)))
	}
	return w, nil
})

func (c Case) sameFishery(o Case) bool {
	return c.Pattern == o.Pattern && slices.Equal(c.Shape, o.Shape) && c.OwnGrowth == o.OwnGrowth &&
		c.Scatter == o.Scatter && c.Shifts == o.Shifts
}

// borrow takes from the stock's own mode whatever truth the design leaves open.
// It rounds them, so that processors which differ in the last bit agree.
func (w *world) borrow() error {
	if !slices.ContainsFunc(w.Stock.Seasons, func(s stock.Season) bool { return s.Landings > 0 }) {
		return fault.New("fishery", "Give the landings of at least one year", "the stock has never been fished, so there is no fishery to simulate")
	}
	if err := simulable(w.Stock); err != nil {
		return err
	}
	m, mode, err := posterior.Fit(w.Stock)
	if err != nil {
		return err
	}
	names := m.Names()
	value := func(name string) float64 { return numfmt.Round(mode.Parameters[slices.Index(names, name)], 3) }
	w.M, w.L50, w.Slope = cmp.Or(w.M, min(max(value("M"), MinM), MaxM)), cmp.Or(w.L50, value("L50")), cmp.Or(w.Slope, value("slope"))
	for _, year := range w.Stock.Options.SelectivityBlocks {
		w.Later = append(w.Later, logistic{value(fmt.Sprintf("L50[%d]", year)), value(fmt.Sprintf("slope[%d]", year))})
	}
	if w.Stock.Options.SurveySelectivity {
		w.Survey = &logistic{value("surveyL50"), value("surveySlope")}
	}
	return nil
}

// simulable refuses what the simulated fishery cannot stand for.
func simulable(s *stock.Stock) error {
	if s.Options.FishedStart {
		return fault.New("settings, fished_start", "Turn it off for the simulation",
			"the simulated animals start unfished, so a stock that was fished before its first year cannot be simulated")
	}
	for _, index := range s.Indices {
		if index.Kind == stock.CPUE && (index.Absolute() || index.Numbers != "") {
			return fault.New("fishery, "+index.Name, "For the simulation, let it follow weight, with a free catchability",
				"CPUE in numbers, or with a given catchability, cannot be simulated")
		}
	}
	return nil
}

// level finds the R0 at which exploitation peaks at PeakRate, or 0 if there is
// none. It bisects on a pilot population that no seed changes.
func (w *world) level(c Case, n nature) float64 {
	const pilot = 50_000
	start := w.unfished(c, pilot, rng.New(0, "pilot"), nil)
	bears := func(r0 float64) bool {
		c.R0 = r0
		f := w.history(c, n, start.Clone(rng.New(0, "pilot", 1)), pilot, nil)
		for t, season := range w.Stock.Seasons {
			if season.Landings > w.PeakRate*f.years[t].open {
				return false
			}
		}
		return true
	}
	heaviest := slices.MaxFunc(w.Stock.Seasons, func(a, b stock.Season) int { return cmp.Compare(a.Landings, b.Landings) })
	// At lo the whole stock weighs less than one season's landings.
	lo := heaviest.Landings / slices.Max(w.Stock.Weights()) / (1/-math.Expm1(-w.M) + float64(len(w.Stock.Seasons)))
	hi := lo * 256
	for tries := 0; !bears(hi); tries++ {
		if lo, hi = hi, hi*256; tries == 4 {
			return 0
		}
	}
	for range 11 {
		if mid := math.Sqrt(lo) * math.Sqrt(hi); bears(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return numfmt.Round(hi, 3)
}

// NamePrefix begins the name of every simulated stock.
const NamePrefix = "Simulated: "

// model returns the stock as a case fits it, with no data yet. Priors keep the
// stock's families and spreads, and move to the truth.
func (w *world) model(c Case) *stock.Stock {
	s := w.Stock.Clone()
	s.Name, s.Seasons = NamePrefix+s.Name, nil
	s.Notes = []string{fmt.Sprintf("These data are simulated, with %s recruitment and a true M of %g.", c.Pattern, w.M)}
	s.SetModel(w.Model)
	o := &s.Options
	o.IndexLikelihood, o.SizeLikelihood = cmp.Or(c.IndexLikelihood, o.IndexLikelihood), cmp.Or(c.SizeLikelihood, o.SizeLikelihood)
	o.CPUEPower = o.CPUEPower || c.CPUEPower

	factor := cmp.Or(c.PriorFactor, 1)
	if m, _ := s.Prior(stock.M); c.Tails != "" && m.Distribution != stock.Lognormal && m.Distribution != stock.Cauchy || factor != 1 && m.Distribution == stock.Uniform {
		m.Distribution, m.Spread, m.Lower, m.Upper = stock.Lognormal, 0.1, 0, w.M
		s.SetPrior(stock.M, m)
	}
	aim(s, stock.M, w.M, factor)
	aim(s, stock.L50, w.L50, 1)
	aim(s, stock.Slope, w.Slope, 1)
	aim(s, stock.LnR0, math.Log(c.R0), 1)
	for _, name := range stock.Parameters {
		p, _ := s.Prior(name)
		if c.Tails != "" && o.Uses(name) && (p.Distribution == stock.Lognormal || p.Distribution == stock.Cauchy) {
			p.Distribution, p.Lower = c.Tails, max(p.Lower, 0)
			s.SetPrior(name, p)
		}
	}
	return s
}

// highestM is the most that a prior on M may allow.
const highestM = 10

// aim centres a prior on the truth times a factor, and widens its bounds if
// they would shut out either. The search for the mode gets no hint.
func aim(s *stock.Stock, name stock.Parameter, truth, factor float64) {
	p, _ := s.Prior(name)
	centre := truth * factor
	if name == stock.M && p.Distribution != stock.Fixed { // known to two figures: Maine's 0.1462 as 0.15
		centre = numfmt.Round(numfmt.Round(truth, 2)*factor, 2)
	}
	if name == stock.M {
		centre = min(centre, highestM/2)
	}
	if p.Start = nil; p.Distribution != stock.Uniform {
		p.Centre = centre
	}
	if low := min(truth, centre); p.Lower >= low {
		p.Lower = low - math.Abs(low)/2
	}
	if high := max(truth, centre); p.Upper <= high {
		p.Upper = high + math.Abs(high)
	}
	s.SetPrior(name, p)
}
