package advice

import (
	"cmp"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// For a general stock, the biomass that is projected and judged is the mature biomass that
// its rule counts, as last counted before a year's fishing. It stands wherever total biomass
// does for a classic one. The target is B_MSY, and the limit half of that.

// MaxGeneralDraws is the most draws of a general stock that are projected. Each holds its
// fleets' curves and its growth, and so is a hundred times as large as a classic one.
const MaxGeneralDraws = 2000

// Overfished is the share of B_MSY below which a stock is so called.
const Overfished = 0.5

// generalStart is what a general stock's draw has beyond a start.
type generalStart struct {
	parameters []float64
	end        dynamics.End
	// The multiples of mean F that are F_MSY and F_OFL, and the most that a fishery can reach.
	msy, ofl, most float64
}

func (p *Posterior) startGeneral(draws [][]float64) error {
	m, err := dynamics.New(p.Stock.General)
	if err != nil {
		return err
	}
	if !belong(draws, len(m.Parameters)) {
		return errOtherDraws
	}
	memory, guess := store{draws: len(draws)}, 0.0
	for i, draw := range draws {
		// A mode alone is one draw many times over. The first is searched without a guess.
		if i > 1 && slices.Equal(draw, draws[i-1]) {
			p.starts = append(p.starts, p.starts[i-1])
			continue
		}
		state := m.Run(draw)
		end, standings, now := state.End, m.Standings(state), len(state.Recruits)
		rule := m.Future(end).Reference(guess)
		guess = cmp.Or(guess, rule.K)
		end.Numbers = memory.keep(end.Numbers)
		end.Average = memory.keep(end.Average)
		end.Parents = memory.keep(end.Parents)
		end.Recruits, end.F = slices.Clone(end.Recruits), slices.Clone(end.F)
		p.starts = append(p.starts, start{
			biomass:  standings[len(standings)-1],
			earlier:  standings[max(0, len(standings)-1-trendYears(p.Stock))],
			unfished: rule.B0,
			target:   rule.Bmsy,
			limit:    Overfished * rule.Bmsy,
			average:  stats.Sum(end.Recruits),
			recent:   stats.Mean(state.Recruits[max(0, now-5):]),
			last:     state.Recruits[now-1],
			present:  state.Recruits[now-1],
			carried:  end.Last,
			general: &generalStart{
				parameters: draw,
				end:        end,
				msy:        rule.K,
				ofl:        rule.K * rule.Multiplier,
				most:       max(2*rule.K, leastCap/dynamics.Directed(m.Stock, end.F)),
			},
		})
	}
	p.newFuture = func(sc Scenario) *future { return newGeneralFuture(m, sc, sc.Seasons(p.Stock), nil) }
	p.foresee = func(sc Scenario, _ []stock.Limits) []IndexForecast { return p.foreseeGeneral(m, sc) }
	return nil
}

// A directed fishery can reach twice F_MSY, and at least the F that takes 70% of the
// animals that it catches best. Landings that need more fall short.
const leastCap = 1.204

// newGeneralFuture fishes each season at the F that lands what is asked. Given a watch, it
// follows the strands too.
func newGeneralFuture(m *dynamics.Model, sc Scenario, seasons int, watch *dynamics.Watch) *future {
	f := &future{outlook: sc.Recruitment}
	for _, slice := range []*[]float64{&f.multipliers, &f.mortality, &f.recruits, &f.rate, &f.asked, &f.landed} {
		*slice = make([]float64, seasons)
	}
	f.total, f.exploitable = make([]float64, seasons+1), make([]float64, seasons+1)
	for j := 0; watch != nil && j < len(watch.Strands); j++ {
		f.followed = append(f.followed, make([]float64, seasons))
	}
	f.run = func(d *start) {
		years, k := m.Future(d.general.end), d.general.msy
		if watch != nil {
			watch.Load(d.general.parameters)
		}
		f.total[0] = d.biomass
		years.ExtraM = sc.ExtraM
		for t := range seasons {
			years.MultipleOfM = f.mortality[t]
			f.recruits[t] = d.meanRecruits(f.outlook) * f.multipliers[t]
			if f.outlook == Fitted {
				f.recruits[t] = years.Offspring() * f.multipliers[t]
			}
			recruits := f.recruits[t] / d.average
			f.exploitable[t] = years.Legal()
			if sc.OFL > 0 {
				k = sc.OFL * d.general.ofl
				f.landed[t] = years.Landed(k, recruits)
				f.asked[t] = f.landed[t]
			} else {
				f.asked[t] = sc.Rate * f.exploitable[t]
				if len(sc.Landings) > 0 {
					f.asked[t] = sc.landings(t)
				}
				k, f.landed[t] = years.ToLand(f.asked[t], recruits, k, d.general.most)
			}
			f.rate[t] = f.landed[t] / max(f.exploitable[t], tiny)
			if watch != nil {
				for j, seen := range watch.See(years, k, recruits) {
					f.followed[j][t] = seen
				}
			}
			f.total[t+1] = years.Advance(k, recruits)
		}
		f.exploitable[seasons] = years.Legal()
	}
	return f
}

// spawnersIndices returns a general stock's indices of the sex that its rule counts, as a
// classic stock would hold them. One from a fleet with catches is CPUE.
func spawnersIndices(s *general.Stock) (all []stock.Index) {
	if s == nil {
		return nil
	}
	spawners := general.Group{Sex: s.Rule.Spawners, Maturity: general.Mature}
	for _, index := range s.Indices {
		one := stock.Index{Kind: stock.Survey}
		for _, p := range s.PointsOf(index.Name) {
			if s.Fishes(p.Fleet) {
				one.Kind = stock.CPUE
			}
			if index.Weight > 0 && spawners.Takes(general.Group{Sex: p.Sex, Maturity: p.Maturity}) {
				one.Points = append(one.Points, stock.IndexPoint{Year: p.Year, Value: p.Value})
			}
		}
		all = append(all, one)
	}
	return all
}
