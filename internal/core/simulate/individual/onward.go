package individual

import (
	"cmp"

	"echino/internal/core/general"
)

// Change multiplies one year's natural mortality and its recruits. A zero is no change.
type Change struct{ Deaths, Births float64 }

func (c Change) deaths() float64 { return cmp.Or(c.Deaths, 1) }
func (c Change) births() float64 { return cmp.Or(c.Births, 1) }

// Later is a year after the data. It is like the last, but for its recruits and its directed fishery.
type Later struct {
	Change
	// Cohort is the year whose recruits it has, before the Change.
	Cohort int
	// Effort is the directed fleets' F on males. They share it as in the last year that they fished.
	Effort float64
	// Luck decides the fate of each animal.
	Luck uint64
}

// Onward lives through a later year. It returns the history with that year in it, and leaves the old one as it was.
func (l *Life) Onward(past *History, later Later) *History {
	s, now := l.stock, len(past.Years)-1
	h := &herd{Life: l, groups: s.Groups(), scale: past.Scale, dice: dice(later.Luck), change: later.Change}
	h.animals = past.Years[now].Seasons[0].Start
	usual, effort := l.LastDirected()
	year := h.year(s.LastYear, later.Cohort, func(sex general.Sex, season int) (gears []gear) {
		for i, fleet := range s.Fleets {
			t, multiple := general.Time{Year: s.LastYear, Season: season}, 1.0
			if fleet.Directed && effort > 0 {
				t.Year, multiple = usual, later.Effort/effort
			}
			f := multiple * l.F(fleet.Name, sex, t)
			if f > 0 {
				gears = append(gears, h.gear(i, sex, t.Year, f))
			}
		}
		return gears
	})
	return &History{Scale: past.Scale, Years: append(past.Years[:now:now], year, h.begun())}
}

// LastDirected returns the last year in which directed fleets fished, and their F on males then.
func (l *Life) LastDirected() (year int, effort float64) {
	for year = l.stock.LastYear; year >= l.stock.FirstYear; year-- {
		for _, fleet := range l.stock.Fleets {
			for season := 1; fleet.Directed && season <= len(l.stock.Calendar.Seasons); season++ {
				effort += l.F(fleet.Name, general.Male, general.Time{Year: year, Season: season})
			}
		}
		if effort > 0 {
			return year, effort
		}
	}
	return l.stock.LastYear, 0
}
