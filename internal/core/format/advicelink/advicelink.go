// Package advicelink packs a fit's answers, and none of its data, into a text
// short enough for a message or a printed QR code. docs/formats.md gives its limits.
//
// The body is a row of variable-length integers. They give the stock (its name, date, units,
// years, standard scenario, last landings and verdicts), its state against the target and
// the limit, and its biomass in the first year and up to 20 others. A track record's
// forecasts are kept to about 1%, and rounding never turns a miss into a hit.
//
// It holds the stock's standard scenario at every catch. Under each outlook for
// recruitment there are the Dangers and the landings at the horizon. Under the
// first there is also the course of the stock. Version 2 is for a general stock, and
// adds what its control rule says. Version 3 is for a stock of either kind, and adds
// the model and the track record. A brief is written in the first version that holds it.
package advicelink

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/format/envelope"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
)

// MaxLength leaves 200 of 1,200 characters for the site's address and a scenario.
const MaxLength = 1000

const (
	plainVersion   = 1
	generalVersion = 2
	version        = 3
	// maxName is in bytes.
	maxName = 120
	// maxHalvings bounds how finely a step between round catches is divided.
	maxHalvings = 14
)

// The things that a link names by their place in a list.
var (
	weightUnits = []string{"t", "kg", "lb", "thousand t", "thousand lb", "million lb"}
	sizeUnits   = []string{"mm", "cm", "in"}
	origins     = []string{"", "zone1", "zone1a", "zone2", "zone2a"}
	indexKinds  = []stock.IndexKind{"", stock.CPUE, stock.Survey}
	spawners    = []general.Sex{"", general.Male, general.Female}
	verdicts    = []trust.Verdict{trust.Unchecked, trust.Pass, trust.Caution, trust.Fail, trust.Skipped}
	checks      = strings.Fields("convergence jitter residuals predictive priors retrospective hindcast profiles sensitivity risk")
	models      = []adaptive.Model{"", adaptive.Classic, adaptive.Adaptive}
	parts       = []adaptive.Part{
		adaptive.MortalityDrift, adaptive.CatchabilityDrift, adaptive.RecruitmentSpread, adaptive.StockRecruit,
		adaptive.IndexError, adaptive.SizeWeight, adaptive.Hyperstability,
	}
)

// detail is how much a link holds: how many outlooks, years ahead, years of history and past forecasts.
type detail struct{ outlooks, ahead, past, tested int }

// details are tried in turn until the link is short enough. No chance ever loses accuracy.
var details = []detail{
	{4, 4, 20, 25}, {4, 4, 8, 25}, {4, 2, 20, 25}, {4, 2, 8, 25}, {4, 1, 8, 25},
	{2, 2, 8, 25}, {2, 1, 4, 25}, {2, 1, 4, 10}, {2, 1, 4, 0},
}

// Encode returns the text for a brief from brief.New, as sent on a day.
func Encode(b *brief.Brief, day time.Time) (string, error) {
	needed, ruled := plainVersion, b.Stock.General != nil
	switch {
	case !b.Stock.Model().Unnamed() || hasTrack(b.Trust):
		needed = version
	case ruled:
		needed = generalVersion
	}
	for _, d := range details {
		for halvings := 4; halvings <= maxHalvings; halvings += 2 {
			var w writer
			w.stock(b, day)
			w.standing(b)
			if needed == version {
				w.flag(ruled)
			}
			if ruled {
				w.rule(b)
			}
			if needed == version {
				w.model(b)
				w.track(b, d.tested)
			}
			w.history(b, d.past)
			if !w.curves(b, d, halvings) {
				continue
			}
			text := envelope.Seal(needed, w.data)
			if len(text) <= MaxLength {
				return text, nil
			}
			break
		}
	}
	return "", errors.New("this stock’s risks change too abruptly for a short link: send the full link instead")
}

// Decode returns the brief that a text holds. It has no Sample, so it answers no other what-if.
func Decode(text string) (*brief.Brief, error) {
	body, err := envelope.Open(text, version)
	if err != nil {
		return nil, err
	}
	r, b := reader{data: body}, &brief.Brief{}
	r.stock(b)
	r.standing(b)
	v := envelope.Version(text)
	if v == generalVersion || v == version && r.flag() {
		r.rule(b)
	}
	if v == version {
		r.model(b)
		r.track(b)
	}
	r.history(b)
	r.curves(b)
	if r.bad || len(r.data) > 0 {
		return nil, envelope.ErrNoStock
	}
	return b, nil
}

// cut returns a name in at most so many bytes. One that was longer ends in an ellipsis.
func cut(name string, most int) string {
	if len(name) <= most {
		return name
	}
	return strings.ToValidUTF8(name[:most-len("…")], "") + "…"
}

func (w *writer) stock(b *brief.Brief, day time.Time) {
	s, sc := b.Stock, advice.DefaultScenario(b.Stock)
	w.text(cut(s.Name, maxName))
	w.whole(day.Year(), int(day.Month()), day.Day())
	w.whole(slices.Index(weightUnits, s.WeightUnit), slices.Index(sizeUnits, s.SizeUnit), slices.Index(origins, b.Origin))
	w.whole(s.FirstYear, len(s.Seasons), sc.Seasons(s), b.Draws)
	w.decimal(b.LastLandings(), sc.Landings[0], sc.MinSize, sc.MaxSize, sc.Tolerance)
	for pair := range slices.Chunk(checks, 2) {
		w.whole(len(verdicts)*slices.Index(verdicts, b.Trust.Of(pair[0])) + slices.Index(verdicts, b.Trust.Of(pair[1])))
	}
	w.whole(int(min(b.Trust.Miss, maxWhole)))
}

func (r *reader) stock(b *brief.Brief) {
	s := &stock.Stock{Name: r.text()}
	b.Stock = s
	b.Sent = brief.Day{Year: r.whole(0, 9999), Month: time.Month(r.whole(1, 12)), Day: r.whole(1, 31)}
	s.WeightUnit, s.SizeUnit, b.Origin = pick(r, weightUnits), pick(r, sizeUnits), pick(r, origins)
	s.FirstYear = r.whole(0, 9000)
	s.Seasons = make([]stock.Season, r.whole(1, stock.MaxYears))
	s.Outlook.Horizon = s.LastYear() + 1 + r.whole(1, advice.MaxSeasons)
	b.Draws = r.whole(1, maxWhole)
	last := &s.Seasons[len(s.Seasons)-1]
	last.Landings, s.Outlook.Landings = r.decimal(), r.decimal()
	last.Limits = stock.Limits{MinSize: r.decimal(), MaxSize: r.decimal(), Tolerance: r.decimal()}
	r.need(advice.DefaultScenario(s).Validate(s) == nil)
	for pair := range slices.Chunk(checks, 2) {
		both := r.whole(0, len(verdicts)*len(verdicts)-1)
		b.Trust = b.Trust.With(pair[0], verdicts[both/len(verdicts)]).With(pair[1], verdicts[both%len(verdicts)])
	}
	b.Trust.Miss = float64(r.whole(0, maxWhole))
}

// shares are the parts of a Standing that are kept to four decimals, and the most that each can be.
func shares(s *advice.Standing) (values []*float64, most []float64) {
	values = []*float64{
		&s.Depletion.Q05, &s.Depletion.Median, &s.Depletion.Q95, &s.Trend, &s.IndexTrend,
		&s.Target, &s.Limit, &s.BelowTarget, &s.BelowLimit, &s.Fallen,
	}
	return values, []float64{1e4, 1e4, 1e4, 1e4, 1e4, 1e4, 1, 1, 1, 1}
}

func (w *writer) standing(b *brief.Brief) {
	values, most := shares(&b.Standing)
	for i, x := range values {
		w.whole(int(math.Round(1e4 * min(*x, most[i]))))
	}
	w.whole(b.Stock.LastYear()+1-b.Standing.Since, weights.code(b.Standing.Unfished), slices.Index(indexKinds, b.Standing.IndexKind))
}

func (r *reader) standing(b *brief.Brief) {
	values, most := shares(&b.Standing)
	for i, x := range values {
		*x = float64(r.whole(0, int(1e4*most[i]))) / 1e4
	}
	b.Standing.Since = b.Stock.LastYear() + 1 - r.whole(1, stock.MaxYears)
	b.Standing.Unfished = weights.value(r.whole(0, weights.most))
	b.Standing.IndexKind = pick(r, indexKinds)
}

// figures are the parts of a general stock's Standing that are kept to seven figures.
func figures(s *advice.Standing) []*float64 {
	l := s.Limits
	return []*float64{&l.OFL, &l.ABC, &l.ConsistentOFL, &l.LandedAtOFL, &l.LandedAtABC, &l.Bmsy}
}

func (w *writer) rule(b *brief.Brief) {
	s := &b.Standing
	w.flag(s.Limits.Closed)
	w.whole(slices.Index(spawners, s.Limits.Spawners))
	for _, x := range figures(s) {
		w.decimal(*x)
	}
	for _, share := range []float64{s.OfBmsy.Q05, s.OfBmsy.Median, s.OfBmsy.Q95} {
		w.whole(int(math.Round(1e4 * min(share, 1e4))))
	}
}

func (r *reader) rule(b *brief.Brief) {
	b.MakeGeneral()
	r.need(b.Origin == "" && advice.DefaultScenario(b.Stock).Validate(b.Stock) == nil)
	s := &b.Standing
	s.Limits = &advice.CatchLimits{Closed: r.flag(), Spawners: pick(r, spawners)}
	for _, x := range figures(s) {
		*x = r.decimal()
	}
	for _, share := range []*float64{&s.OfBmsy.Q05, &s.OfBmsy.Median, &s.OfBmsy.Q95} {
		*share = float64(r.whole(0, 1e8)) / 1e4
	}
	s.Limit = advice.Overfished * s.Target
}

// model writes the model's name, and a bit for each part that is on.
func (w *writer) model(b *brief.Brief) {
	choice, bits := b.Stock.Model(), 0
	for i, part := range parts {
		if choice.Has(part) {
			bits |= 1 << i
		}
	}
	w.whole(slices.Index(models, choice.Model), bits)
}

func (r *reader) model(b *brief.Brief) {
	choice := adaptive.Choice{Model: pick(r, models)}
	bits := r.whole(0, 1<<len(parts)-1)
	for i, part := range parts {
		choice = choice.Switch(part, bits>>i&1 == 1)
	}
	b.Stock.SetModel(choice)
}

// history keeps the first year, and others at even steps back from the last.
func (w *writer) history(b *brief.Brief, most int) {
	history := b.History
	kept := slices.Compact(append([]int{0}, brief.Spread(len(history), most)...))
	w.whole(len(kept))
	var before [3]int
	for _, t := range kept {
		w.whole(history[t].Year - b.Stock.FirstYear)
		for i, x := range []float64{history[t].Q05, history[t].Median, history[t].Q95} {
			w.change(&before[i], weights.code(x))
		}
	}
}

func (r *reader) history(b *brief.Brief) {
	var before [3]int
	t, years := -1, len(b.Stock.Seasons)
	for range r.whole(1, years+1) {
		t = r.whole(t+1, years)
		year := brief.Biomass{Year: b.Stock.FirstYear + t}
		for i, x := range []*float64{&year.Q05, &year.Median, &year.Q95} {
			*x = weights.value(r.change(&before[i], weights.most))
		}
		year.Q25, year.Q75 = math.NaN(), math.NaN()
		b.History = append(b.History, year)
	}
	r.need(t == years)
}
