package individual

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/stats"
)

// History is the record of a general stock's animals.
type History struct {
	// Scale is the number of real animals for which a simulated one stands.
	Scale float64
	// Years ends with the one after the fishing, which has only the start of its first season.
	Years []Year
}

// Year is one year of a History.
type Year struct {
	Seasons []Season
	// Recruits are those of both sexes.
	Recruits int
}

// Live simulates the stock's years, each under its Change, with about so many animals when it is unfished.
func (l *Life) Live(animals int, change func(year int) Change, r *rand.Rand, progress func(done float64)) *History {
	s := l.stock
	h := &herd{Life: l, groups: s.Groups(), dice: dice(r.Uint64())}
	h.animals = h.none()
	h.scale = h.realAnimals() / float64(animals)
	h.start()
	history := &History{Scale: h.scale}
	for t, year := range s.Years().Each() {
		h.change = change(year)
		history.Years = append(history.Years, h.year(year, year, h.openings(year)))
		progress(float64(t+1) / float64(s.LastYear-s.FirstYear+1))
	}
	history.Years = append(history.Years, h.begun())
	return history
}

// begun is the year that the animals are about to live.
func (h *herd) begun() Year { return Year{Seasons: []Season{{Start: h.animals}}} }

// lowestM bounds the lifespans, and so the work, where some animals hardly die.
const lowestM = 0.02

// realAnimals is roughly the number in the unfished stock, or in the first year if that is more.
func (h *herd) realAnimals() float64 {
	var unfished, first float64
	for _, sex := range h.stock.SexNames() {
		var recruits, deaths []float64
		for _, year := range h.stock.Years().Each() {
			recruits = append(recruits, h.Recruits(sex, year))
			deaths = append(deaths, h.Mortality(general.Group{Sex: sex, Maturity: h.groups[0].Maturity}, year)...)
		}
		level := stats.Mean(recruits)
		if h.settles() {
			level = max(level, h.Recruits(sex, 0))
		}
		unfished += level / -math.Expm1(-max(stats.Mean(deaths), lowestM))
	}
	for _, numbers := range h.firstNumbers() {
		first += stats.Sum(numbers)
	}
	return max(unfished, first)
}

// settles reports whether the first year's animals are the survivors of earlier recruits.
func (h *herd) settles() bool {
	return h.stock.Start == general.Unfished || h.stock.Start == general.Fished
}

// firstNumbers are the real animals that a stock starts with, unless it settles.
func (h *herd) firstNumbers() (numbers [][]float64) {
	if h.settles() {
		return nil
	}
	total := 0.0
	for g, group := range h.groups {
		numbers = append(numbers, h.byClass(func(k int, _ float64) float64 {
			return math.Exp(h.Value(general.Key{Kind: general.LnStart, Group: group, Class: k + 1}, 0))
		}))
		total += stats.Sum(numbers[g])
	}
	if h.stock.Start == general.Scaled {
		factor := math.Exp(h.ofSex(general.LnStartTotal, "", 0)) / total
		for g := range numbers {
			numbers[g] = h.byClass(func(k int, _ float64) float64 { return numbers[g][k] * factor })
		}
	}
	return numbers
}

// start finds the animals of the first year. A stock that settles lives under that
// year's conditions until less than 1 in 3,000 of its first recruits would be left.
func (h *herd) start() {
	for g, numbers := range h.firstNumbers() {
		for k, n := range numbers {
			h.animals[g][k] = h.simulated(n)
		}
	}
	if !h.settles() {
		return
	}
	s, slowest := h.stock, math.Inf(1)
	for _, group := range h.groups {
		slowest = min(slowest, slices.Min(h.Mortality(group, s.FirstYear)))
	}
	for range min(cmp.Or(s.SpinUp, 200)-1, int(8/max(slowest, lowestM))+1) {
		h.year(s.FirstYear, 0, h.earlyFishing)
	}
}

// simulated is the number that stand for some real animals, rounded up or down at random.
func (h *herd) simulated(animals float64) int { return int(animals/h.scale + 1 - h.dice.uniform()) }

// fishing lists the gears that a sex meets in a season.
type fishing func(sex general.Sex, season int) []gear

func (h *herd) openings(year int) fishing {
	return func(sex general.Sex, season int) (gears []gear) {
		for i, fleet := range h.stock.Fleets {
			f := h.F(fleet.Name, sex, general.Time{Year: year, Season: season})
			if f > 0 {
				gears = append(gears, h.gear(i, sex, year, f))
			}
		}
		return gears
	}
}

// earlyFishing is that before the first year: each fleet fishes as at its first opening, but at its StartF.
func (h *herd) earlyFishing(sex general.Sex, season int) (gears []gear) {
	for i, fleet := range h.stock.Fleets {
		f := h.Value(general.Key{Kind: general.StartF, Of: fleet.Name}, 0)
		if f == 0 {
			continue
		}
		openings := h.stock.Openings(fleet.Name, "")
		if openings != nil && openings[0].Season == season {
			exposure := h.F(fleet.Name, sex, openings[0]) / h.F(fleet.Name, general.Male, openings[0])
			gears = append(gears, h.gear(i, sex, openings[0].Year, f*exposure))
		}
	}
	return gears
}

// year lives through the seasons under one year's conditions, with the recruits of another.
func (h *herd) year(year, cohort int, gears fishing) (y Year) {
	calendar := h.stock.Calendar
	for season := 1; season <= len(calendar.Seasons); season++ {
		t := general.Time{Year: year, Season: season}
		y.Seasons = append(y.Seasons, h.endure(t, func(sex general.Sex) []gear { return gears(sex, season) }))
		if season == calendar.Growth {
			h.moult(year)
		}
		if season == calendar.Recruitment {
			y.Recruits = h.recruit(cohort)
		}
	}
	return y
}

// place is that in the stock's Groups of animals of one sort.
func (h *herd) place(sex general.Sex, maturity general.Maturity, shell general.Shell) int {
	return slices.IndexFunc(h.groups, general.Group{Sex: sex, Maturity: maturity, Shell: shell}.Takes)
}

// moult lets each animal moult or not. One that does grows, and its moult may be its last.
func (h *herd) moult(year int) {
	after := h.none()
	var growths []*growthTable
	for _, sex := range h.stock.SexNames() {
		growths = append(growths, h.growth(sex, year))
	}
	for g, group := range h.groups {
		moulting, growth := h.moulting(group.Sex, year), growths[group.Sex.Index()]
		if group.Maturity == general.Mature {
			clear(moulting)
		}
		maturing := h.stock.Schedule(general.Maturing, general.Group{Sex: group.Sex}, 0, year)
		stayed := after[h.place(group.Sex, group.Maturity, general.OldShell)]
		grown := after[h.place(group.Sex, group.Maturity, general.NewShell)]
		matured := after[h.place(group.Sex, general.Mature, general.NewShell)]
		for from, animals := range h.animals[g] {
			moults := threshold(moulting[from])
			for range animals {
				draws := h.dice.Uint64()
				to := growth.draw(from, uint32(draws))
				switch {
				case draws>>32 >= moults:
					stayed[from]++
				case h.stock.TerminalMoult && h.dice.uniform() <= maturing[to]:
					matured[to]++
				default:
					grown[to]++
				}
			}
		}
	}
	h.animals = after
}

// recruit adds a year's recruits, and returns how many.
func (h *herd) recruit(year int) (all int) {
	for _, sex := range h.stock.SexNames() {
		g, entry := h.place(sex, general.Immature, general.NewShell), h.entry(sex)
		recruits := h.simulated(h.Recruits(sex, year) * h.change.births())
		for range recruits {
			h.animals[g][entry.draw(0, uint32(h.dice.Uint64()))]++
		}
		all += recruits
	}
	return all
}

// Tagged releases animals in one class, and counts them by class after some years of
// the first year's growth.
func (l *Life) Tagged(sex general.Sex, released, animals, years int, r *rand.Rand) []int {
	moulting, growth := l.moulting(sex, l.stock.FirstYear), l.growth(sex, l.stock.FirstYear)
	counts := make([]int, len(l.mids))
	for range animals {
		class := released
		for range years {
			if r.Float64() < moulting[class] {
				class = growth.draw(class, r.Uint32())
			}
		}
		counts[class]++
	}
	return counts
}
