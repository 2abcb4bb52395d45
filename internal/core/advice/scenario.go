package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Scenario is one way of fishing the years after the data.
type Scenario struct {
	// Landings are those asked for in each season, and the last holds until the
	// horizon. With none, the stock is fished at the exploitation rate Rate.
	Landings []float64 `json:"landings,omitempty"`
	Rate     float64   `json:"rate,omitempty"`
	// OFL, if it is above zero, has a general stock fished at that multiple of each draw's F_OFL instead.
	OFL float64 `json:"fOfl,omitempty"`
	stock.Limits
	// Horizon is the year at whose start the risks are counted.
	Horizon     int         `json:"horizon"`
	Recruitment Recruitment `json:"recruitment"`
	// Sigma is the SD of future log recruitment. The Fitted outlook has each draw's own instead.
	Sigma float64 `json:"sigma"`
	// ExtraM is added to natural mortality.
	ExtraM float64 `json:"extraM,omitempty"`
}

// MaxLandings is the most that a scenario may ask for.
const MaxLandings = 1e15

// MaxSeasons is the longest projection.
const MaxSeasons = stock.MaxHorizon

// DefaultScenario is the stock's own outlook. Where that is silent, it holds the
// last season's landings and limits for four seasons, with σ = 0.6.
func DefaultScenario(s *stock.Stock) Scenario {
	last, o := s.LastSeason(), s.Outlook
	sc := Scenario{
		Landings:    []float64{cmp.Or(o.Landings, last.Landings)},
		Horizon:     o.Horizon,
		Recruitment: Outlooks(s)[0],
		Sigma:       cmp.Or(o.Sigma, 0.6),
		Limits:      stock.Limits{MinSize: cmp.Or(o.MinSize, last.MinSize), MaxSize: cmp.Or(o.MaxSize, last.MaxSize), Tolerance: last.Tolerance},
	}
	if n := sc.Seasons(s); n < 1 || n > MaxSeasons { // none was given, or the data have caught up with it
		sc.Horizon = s.LastYear() + 5
	}
	return sc
}

// Seasons is the number of years fished before the horizon.
func (sc Scenario) Seasons(s *stock.Stock) int { return sc.Horizon - s.LastYear() - 1 }

// WithCatch returns the scenario with the same landings in every season.
func (sc Scenario) WithCatch(landings float64) Scenario {
	sc.Landings, sc.Rate, sc.OFL = []float64{landings}, 0, 0
	return sc
}

// WithOFL returns the scenario with a multiple of F_OFL in every season.
func (sc Scenario) WithOFL(multiple float64) Scenario {
	sc.Landings, sc.Rate, sc.OFL = nil, 0, multiple
	return sc
}

// Validate returns what is wrong with the scenario for a stock, or nil.
func (sc Scenario) Validate(s *stock.Stock) error {
	within := func(x, lo, hi float64) bool { return x >= lo && x <= hi }
	for _, landings := range sc.Landings {
		if !within(landings, 0, MaxLandings) {
			return fault.New("landings", "Use a weight from 0 to 1e15", "%v cannot be landed", landings)
		}
	}
	switch n := sc.Seasons(s); {
	case n < 1 || n > MaxSeasons:
		return fault.New("horizon", fmt.Sprintf("Use a year from %d to %d", s.LastYear()+2, s.LastYear()+1+MaxSeasons),
			"the data end in %d, so the stock cannot be projected to %d", s.LastYear(), sc.Horizon)
	case len(sc.Landings) > MaxSeasons:
		return fault.New("landings", fmt.Sprintf("Give at most %d", MaxSeasons), "there are landings for %d seasons", len(sc.Landings))
	case !within(sc.Rate, 0, 1):
		return fault.New("exploitation rate", "Use a share from 0 to 1", "%v is not a share of the stock", sc.Rate)
	case !stats.Finite(sc.MinSize, sc.MaxSize) || min(sc.MinSize, sc.MaxSize) < 0:
		return fault.New("size limits", "Use a positive size, or 0 for no limit", "%v to %v is not a range of sizes", sc.MinSize, sc.MaxSize)
	case sc.MaxSize > 0 && sc.MaxSize <= sc.MinSize:
		return fault.New("size limits", "Lower the minimum or raise the maximum", "the maximum size, %v, is not above the minimum, %v", sc.MaxSize, sc.MinSize)
	case !within(sc.Tolerance, 0, 1):
		return fault.New("tolerance", "Use a share from 0 to 1", "%v is not a share of the catch", sc.Tolerance)
	case s.General != nil && sc.Limits != stock.Limits{}:
		return fault.New("size limits", "Change its retention curves, and fit it again",
			"a stock with fleets has no size limits to set")
	case s.General != nil && sc.Recruitment == Ricker:
		return fault.New("recruitment", "Use another outlook", "a stock with fleets has no Ricker curve")
	case !within(sc.OFL, 0, 100):
		return fault.New("F_OFL", "Use a multiple from 0 to 100", "%v is not a multiple of F_OFL", sc.OFL)
	case s.General == nil && sc.OFL > 0:
		return fault.New("F_OFL", "Give landings or an exploitation rate", "only a stock with fleets has a control rule")
	case sc.Recruitment == Fitted && !s.Model().CarriesRecruitment():
		return fault.New("recruitment", "Use the adaptive model, or another outlook",
			"the classic model has no recruitment of its own to carry on")
	case !slices.Contains(Recruitments, sc.Recruitment):
		return fault.New("recruitment", "Use fitted, ricker, recent, average or poor", "%.40q is not an outlook", sc.Recruitment)
	case !within(sc.Sigma, 0, 3):
		return fault.New("sigma", "Use from 0 to 3", "%v cannot be the SD of log recruitment", sc.Sigma)
	case !within(sc.ExtraM, 0, 3):
		return fault.New("extra mortality", "Use from 0 to 3 a year", "%v cannot be added to natural mortality", sc.ExtraM)
	}
	return nil
}

// Doubts returns a sentence for each new size limit that looks like a slip of unit.
func (sc Scenario) Doubts(s *stock.Stock) (doubts []string) {
	lower, upper := s.Classes.Edge(0), s.Classes.Edge(s.Classes.Count)
	doubt := func(limit string, size float64, effect string) {
		doubts = append(doubts, fmt.Sprintf("The %s size of %g lies outside the size classes (%g to %g %s), so it %s. Check its unit.", limit, size, lower, upper, s.SizeUnit, effect))
	}
	last := s.LastSeason()
	switch {
	case sc.MinSize > 0 && sc.MinSize < lower && sc.MinSize != last.MinSize:
		doubt("minimum", sc.MinSize, "protects no animal")
	case sc.MinSize > 0 && sc.MinSize >= upper:
		doubt("minimum", sc.MinSize, "leaves no animal legal")
	}
	if sc.MaxSize > 0 && sc.MaxSize <= lower {
		doubt("maximum", sc.MaxSize, "leaves no animal legal")
	}
	if sc.Recruitment == Fitted && sc.Sigma != DefaultScenario(s).Sigma {
		const unused = "The σ of %g is not used, since the fitted outlook has its own. Choose another outlook to set it."
		doubts = append(doubts, fmt.Sprintf(unused, sc.Sigma))
	}
	return doubts
}

// CatchLevels returns round landings to compare, from none to about twice the
// mean of the last three open seasons.
func CatchLevels(s *stock.Stock) []float64 {
	var open []float64
	for _, season := range slices.Backward(s.Seasons) {
		if season.Landings > 0 && len(open) < 3 {
			open = append(open, season.Landings)
		}
	}
	if open == nil {
		return []float64{0}
	}
	return LevelsAround(stats.Mean(open))
}

// LevelsAround returns round landings from none to about twice some that are usual.
func LevelsAround(usual float64) []float64 {
	rough := usual / 4
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := power
	for _, round := range []float64{2, 2.5, 5} {
		if round*power <= rough*1.2 {
			step = round * power
		}
	}
	var levels []float64
	for _, steps := range []float64{0, 1, 2, 3, 4, 6, 8} {
		levels = append(levels, steps*step)
	}
	return levels
}
