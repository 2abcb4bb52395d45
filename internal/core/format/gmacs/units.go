package gmacs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/words"
)

// measure is a unit, with the ways in which people write it.
type measure struct {
	name string
	// size is in kg, or in animals.
	size      float64
	spellings string
}

const pound = 0.45359237

func weightUnits() []measure {
	return []measure{
		{"t", 1e3, "t mt ton tons tonne tonnes metricton metrictons 1000kg"},
		{"thousand t", 1e6, "kt kmt 1000t 1000mt 1000st 1000smt 1000ton 1000tons 1000tonnes thousandt thousandmt " +
			"thousandtons thousandtonnes kilotons kilotonnes"},
		{"kg", 1, "kg kgs kilogram kilograms"},
		{"lb", pound, "lb lbs pound pounds"},
		{"thousand lb", 1e3 * pound, "klb klbs 1000lb 1000lbs 1000slb 1000slbs 1000pounds " +
			"thousandlb thousandlbs thousandpounds"},
		{"million lb", 1e6 * pound, "mlb mlbs millionlb millionlbs millionslb millionslbs millionpounds millionspounds"},
	}
}

func numbersUnits() []measure {
	return []measure{
		{"single animals", 1, "1 1s one ones number numbers individuals crab crabs"},
		{"thousands", 1e3, "1000 1000s thousand thousands"},
		{"millions", 1e6, "1000000 1000000s million millions"},
	}
}

// labelled returns the unit that a label names, which is zero if it names none.
func labelled(units []measure, label string) measure {
	label = strings.NewReplacer("_of_", "", "_", "", "-", "", ",", "", ".", "", "'", "").Replace(strings.ToLower(label))
	for _, unit := range units {
		if slices.Contains(strings.Fields(unit.spellings), label) {
			return unit
		}
	}
	return measure{}
}

// What is taken as plausible. An animal's weight over its size cubed, in kg and mm, is
// about 7e-7 in crabs and 1e-8 in fish.
const (
	lightest     = 1e-8
	heaviest     = 5e-6
	largestCatch = 1e9 // kg
)

// weightUnit chooses the unit of weight, with a note unless both labels are plausible.
// GMACS does nothing with the labels, and so they are often wrong.
func (r *reader) weightUnit() (unit, note string) {
	saidWeight := labelled(weightUnits(), r.starter.weightLabel)
	saidNumbers := labelled(numbersUnits(), r.starter.numbersLabel)
	size, weight, catch := r.yardsticks()
	var bestWeight, bestNumbers measure
	best := -1
	for _, w := range weightUnits() {
		for _, n := range numbersUnits() {
			build := weight * w.size / n.size / (size * size * size)
			score := 0
			if w == saidWeight {
				score += 2
			}
			if n == saidNumbers {
				score++
			}
			if build >= lightest && build <= heaviest && catch*w.size <= largestCatch && score > best {
				bestWeight, bestNumbers, best = w, n, score
			}
		}
	}
	said := fmt.Sprintf("gmacs.dat gives the units as %q and %q", words.Clip(r.starter.weightLabel), words.Clip(r.starter.numbersLabel))
	switch best {
	case 3:
		return saidWeight.name, ""
	case -1:
		unit = cmp.Or(saidWeight.name, "t")
		return unit, fmt.Sprintf("%s, but no units make the animals' weights plausible. "+
			"Weights are labelled %s: check that.", said, unit)
	}
	return bestWeight.name, fmt.Sprintf("%s. Weights were taken to be in %s and numbers in %s, "+
		"so that an animal of %g mm weighs %.2g kg. No number was changed.",
		said, bestWeight.name, bestNumbers.name, size, weight*bestWeight.size/bestNumbers.size)
}

// yardsticks returns the size and weight of a male in the middle class, and about the
// largest catch by weight.
func (r *reader) yardsticks() (size, weight, catch float64) {
	middle := (r.g.Sexes[0].Classes - 1) / 2
	weight = r.g.Schedule(general.Weight, r.g.Sorts()[0], 0, r.g.LastYear)[middle]
	for _, series := range r.g.Catches {
		for _, c := range series.Rows {
			if c.Unit == general.Numbers {
				c.Value *= weight
			}
			catch = max(catch, c.Value)
		}
	}
	return r.g.Mids()[middle], weight, catch
}
