package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/backtest"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Backtest is how forecasts from earlier years turned out.
type Backtest struct {
	Finding
	// Scored has the keys of the command "backtest".
	Scored backtest.Result `json:"scored"`
	// Series are the indices, with every year that was observed.
	Series []backtest.Series `json:"series"`
	// P is the chance, if the model is right, of so many outcomes outside their 90% intervals.
	P float64 `json:"p"`
}

const (
	// fewestOutcomes is the fewest with which a backtest can pass.
	fewestOutcomes = 5
	// beyondChance is the P below which it fails.
	beyondChance = 0.05
)

// CheckCuts returns why a valid stock cannot be cut where the options say, or nil.
func (o Options) CheckCuts(s *stock.Stock) *fault.Error {
	for _, year := range o.Cuts {
		if err := backtest.CheckCut(s, year); err != nil {
			return err
		}
	}
	return nil
}

func pastForecasts(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Backtest, error) {
	plan := backtest.Plan{Stock: s.Stock, Settings: cutSettings(s), Cuts: s.Options.Cuts}
	if len(plan.Cuts) == 0 {
		plan.Cuts = backtest.Cuts(s.Stock)
	}
	why := s.Options.CheckCuts(s.Stock) // the data may have changed since the cuts were chosen
	if len(plan.Cuts) == 0 {
		why = backtest.TooShort()
	}
	if why != nil {
		skipped := found(Skipped, why.Fix+".", "%s.", words.Capital(why.Cause))
		return &Backtest{Finding: skipped, P: 1}, nil //nolint:nilerr // the other checks must still run
	}
	scored, err := backtest.Run(ctx, r, []backtest.Plan{plan}, progress)
	if err != nil {
		return nil, err
	}
	out := &Backtest{Scored: *scored, Series: backtest.SeriesOf(s.Stock)}
	inside, _ := out.outcomes()
	out.P = backtest.ChanceOfMisses(scored.Cuts, len(scored.Forecasts)-inside)
	out.judge(len(plan.Cuts))
	return out, nil
}

// cutSettings are the backtest's own, unless the fit's chains were shorter still.
func cutSettings(s *Subject) fit.Settings {
	own, usual := s.Fit.Settings, backtest.Short(fit.Settings{})
	return fit.Settings{Seed: s.Seed, Draws: min(own.Draws, usual.Draws)}
}

// outcomes counts those inside their 90% intervals, and those below.
func (b *Backtest) outcomes() (inside, below int) {
	for _, f := range b.Scored.Forecasts {
		switch f.Outcome() {
		case "inside":
			inside++
		case "below":
			below++
		}
	}
	return inside, below
}

func (b *Backtest) judge(cuts int) {
	n := len(b.Scored.Forecasts)
	inside, below := b.outcomes()
	held := fmt.Sprintf("From %s, %d of %d outcomes fell inside their 90%% intervals",
		words.Count(len(b.Scored.Cuts), "cut"), inside, n)
	var all []Finding
	switch {
	case n == 0:
		b.Finding = found(Caution, "Choose later cuts, or fit the earlier years yourself to see why.",
			"No cut gave a forecast. %s", strings.Join(b.Scored.Warnings, " "))
		return
	case b.P < beyondChance:
		all = append(all, found(Fail, "Take the true risks to be wider than those stated, and call no catch safe. "+
			"Look for what changed in the years that were missed, and try the parts of the adaptive model that are off.",
			"%s, with %d below and %d above. A right model misses so many with a chance of %s.",
			held, below, n-inside-below, pValue(b.P).Text))
	case n < fewestOutcomes:
		b.Finding = found(Skipped, "Run this again with more cuts, or when there are more years of data.",
			"%s, but it takes %d to judge.", held, fewestOutcomes)
		return
	default:
		all = append(all, passed("%s, which chance allows (p %s).", held, pValue(b.P).Text))
	}
	all = append(append(all, b.skill()), b.doubts(cuts)...)
	// The count comes first, whatever is gravest, since the rest is said of it.
	var sentences []string
	for _, f := range all {
		sentences = append(sentences, f.Summary)
	}
	b.Finding = gravest(all, Finding{})
	b.Summary = strings.Join(append(sentences, b.Scored.Sampling()), " ")
}

// ratio is the CRPS ratio as a Track holds it. It is rounded down, so that any skill counts.
func (b *Backtest) ratio() int {
	ratio := b.Scored.Summary.CRPSRatio
	if ratio == nil {
		return trust.MaxRatio
	}
	return int(min(max(math.Floor(100**ratio), 1), trust.MaxRatio))
}

func (b *Backtest) skill() Finding {
	ratio := maybe(b.Scored.Summary.CRPSRatio, hundredths).Text
	if b.ratio() < 100 {
		return passed("The forecasts beat “the same as last year” (CRPS ratio %s).", ratio)
	}
	return found(Caution, "Rely on the range of a forecast, and not on its middle. Assess every year.",
		"The forecasts did not beat “the same as last year” (CRPS ratio %s).", ratio)
}

// doubts are findings on the fits to the cuts, of which so many were tried.
func (b *Backtest) doubts(tried int) (all []Finding) {
	var rough []string
	for _, c := range b.Scored.Cuts {
		if c.Rough {
			rough = append(rough, fmt.Sprint(c.Year))
		}
	}
	const advice = "Run “echino backtest” with more draws for the details."
	if rough != nil {
		all = append(all, found(Caution, advice, "The sampler did not settle on the data to %s.", list(rough)))
	}
	lost := tried - len(b.Scored.Cuts)
	if lost > 0 {
		all = append(all, found(Caution, advice, "%s gave no forecast.", words.Count(lost, "more cut")))
	}
	return all
}

// track is what travels to harvesters.
func (b *Backtest) track() *trust.Track {
	if b.Verdict == Skipped || len(b.Scored.BySeries) == 0 {
		return nil
	}
	most := slices.MaxFunc(b.Scored.BySeries, func(x, y backtest.Group) int { return x.Count - y.Count })
	t := &trust.Track{Forecasts: len(b.Scored.Forecasts), Ratio: b.ratio(), Index: most.Series}
	t.Inside, t.Below = b.outcomes()
	for _, f := range b.Scored.Forecasts {
		if f.Series == t.Index {
			t.Points = append(t.Points, trust.Point{
				Cut: f.Cut, Year: f.Year, Observed: numfmt.Round(f.Observed, 4),
				Low: numfmt.Round(f.Q05, 4), Median: numfmt.Round(f.Median, 4), High: numfmt.Round(f.Q95, 4),
			})
		}
	}
	t.Points = t.Points[max(0, len(t.Points)-trust.MaxPoints):]
	return t
}

// Table implements Result.
func (b *Backtest) Table() tabular.Table {
	if b.Verdict == Skipped {
		return tabular.Table{}
	}
	return b.Scored.ScoreTable()
}
