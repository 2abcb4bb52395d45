package individual

import (
	"math"

	"echino/internal/core/general"
)

// Counts are animals by their place in the stock's Groups, and then by class. Animals
// that share both are alike, so their number says all that there is to know of them.
type Counts [][]int

// Season is what became of the animals of a general stock in one season.
type Season struct {
	// Start is those alive at its start.
	Start Counts
	// Loss is the rate at which they leave the pool that may be caught, by group and class.
	Loss [][]float64
	// Retained and Discarded are each fleet's captures. An animal that was put back may be counted again.
	Retained, Discarded []Counts
}

// A gear is one fleet's fishing of one sex in a season.
type gear struct {
	fleet              int
	f, handling        float64
	capture, retention []float64
	released           bool
}

// A herd is the living animals of a general stock.
type herd struct {
	*Life
	groups  []general.Group
	animals Counts
	// scale is the number of real animals for which a simulated one stands.
	scale float64
	dice  dice
	// change is that of the year being lived.
	change Change
}

func (h *herd) none() Counts {
	counts := make(Counts, len(h.groups))
	for g := range counts {
		counts[g] = make([]int, len(h.mids))
	}
	return counts
}

// uniform is a draw from above 0 up to 1.
func (d *dice) uniform() float64 { return float64(d.Uint64()>>11+1) / (1 << 53) }

// gear returns a fleet's curves and handling in a year, fishing at a rate.
func (h *herd) gear(fleet int, sex general.Sex, year int, f float64) gear {
	of := &h.stock.Fleets[fleet]
	return gear{
		fleet:     fleet,
		f:         f,
		handling:  h.handling(of.Name, year),
		capture:   h.Curve(of.Name, general.Capture, sex, year),
		retention: h.Curve(of.Name, general.Retention, sex, year),
		released:  of.Curve(general.Retention, sex).Released,
	}
}

// endure takes every animal through the dangers of a season.
func (h *herd) endure(t general.Time, gears func(general.Sex) []gear) Season {
	s, survivors := Season{Start: h.animals, Loss: make([][]float64, len(h.groups))}, h.none()
	for range h.stock.Fleets {
		s.Retained = append(s.Retained, h.none())
		s.Discarded = append(s.Discarded, h.none())
	}
	share := h.stock.Calendar.SharesIn(t.Year)[t.Season-1]
	instant := h.stock.Calendar.Seasons[t.Season-1] == general.Instant
	for g, group := range h.groups {
		fishing := gears(group.Sex)
		for k, m := range h.Mortality(group, t.Year) {
			d := dangers{season: &s, group: g, class: k, gears: fishing, instant: instant, rate: share * m * h.change.deaths()}
			for _, gear := range fishing {
				d.rate += gear.f * gear.capture[k]
			}
			survivors[g][k] = d.survivors(h.animals[g][k], &h.dice)
			s.Loss[g] = append(s.Loss[g], d.loss())
		}
	}
	h.animals = survivors
	return s
}

// dangers are what the animals of one group and class meet in a season.
type dangers struct {
	season       *Season
	group, class int
	gears        []gear
	instant      bool
	// rate is that of captures and natural deaths together.
	rate float64
}

// loss is the rate, less that at which animals are put back alive to be caught again.
func (d *dangers) loss() float64 {
	loss := d.rate
	for _, gear := range d.gears {
		putBack := 1 - gear.retention[d.class]
		if gear.released {
			putBack = 1
		}
		if !d.instant {
			loss -= gear.f * gear.capture[d.class] * putBack * (1 - gear.handling)
		}
	}
	return loss
}

func (d *dangers) survivors(animals int, dice *dice) (alive int) {
	if d.rate == 0 {
		return animals
	}
	untouched := math.Exp(-d.rate)
	for range animals {
		draw := dice.uniform()
		if draw <= untouched || d.outlives(-math.Log(draw)/d.rate, dice) {
			alive++
		}
	}
	return alive
}

// outlives follows one animal from the first thing that befalls it, at a time from 0
// to 1, through each in turn. No catch equation is used.
func (d *dangers) outlives(time float64, dice *dice) bool {
	for ; time < 1; time -= math.Log(dice.uniform()) / d.rate {
		gear := d.captor(dice.uniform() * d.rate)
		if gear == nil {
			return false
		}
		kept := dice.uniform() <= gear.retention[d.class]
		if kept {
			d.season.Retained[gear.fleet][d.group][d.class]++
		} else {
			d.season.Discarded[gear.fleet][d.group][d.class]++
		}
		if kept && !gear.released || dice.uniform() <= gear.handling {
			return false
		}
		if d.instant {
			break
		}
	}
	return true
}

// captor is the gear on which a draw up to the rate falls, or nil for a natural death.
func (d *dangers) captor(draw float64) *gear {
	for i := range d.gears {
		gear := &d.gears[i]
		draw -= gear.f * gear.capture[d.class]
		if draw <= 0 {
			return gear
		}
	}
	return nil
}
