package sheets

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// doubt is a value that the model could run with, but that looks like a slip of unit.
type doubt struct {
	*fault.Error
	// grave doubts stop a reading until the user confirms the value.
	grave bool
}

// Doubts describes the values in a stock that look like a slip of unit.
func Doubts(s *stock.Stock) []string {
	var texts []string
	for _, d := range doubts(s) {
		texts = append(texts, d.Error.Error())
	}
	return texts
}

func doubts(s *stock.Stock) []doubt {
	return slices.Concat(weightDoubts(s), landingsDoubts(s), sizeDoubts(s))
}

// typical returns the size of the middle class, and its weight in grams.
func typical(s *stock.Stock) (size, grams float64) {
	size = s.Classes.Mid(s.Classes.Count / 2)
	factor, _ := table.Convert(s.WeightUnit, "g")
	return size, factor * s.WeightA * math.Pow(size, s.WeightB)
}

// credible reports whether an animal's weight in grams is from 0.001 to 5 times
// the cube of its size in cm. That runs from an eel to beyond a crab measured
// across its shell. A power far from 3 is no body's weight, and is not judged.
func credible(s *stock.Stock) bool {
	size, grams := typical(s)
	cm, _ := table.Convert(s.SizeUnit, "cm")
	size *= cm
	density := grams / (size * size * size)
	return s.WeightB < 1.5 || s.WeightA <= 0 || density >= 0.001 && density <= 5
}

func weightDoubts(s *stock.Stock) []doubt {
	if credible(s) {
		return nil
	}
	mid, grams := typical(s)
	weighs := numfmt.Number(grams) + " g"
	if grams >= 1000 {
		weighs = numfmt.Number(grams/1000) + " kg"
	}
	return []doubt{{fault.New("settings, weight_a", `Give weight_a in the unit of the landings or name its own, as in "weight_a (g)", and check size_unit and weight_unit`,
		"an animal of %s %s would weigh %s, if weights and landings are in %s", size(mid), s.SizeUnit, weighs, s.WeightUnit), true}}
}

// landingsDoubts looks for years that are out of scale with their neighbours,
// and for more than any such fishery has landed.
func landingsDoubts(s *stock.Stock) (found []doubt) {
	var fished []float64
	for _, season := range s.Seasons {
		if season.Landings > 0 {
			fished = append(fished, season.Landings)
		}
	}
	slices.Sort(fished)
	// A fishery may start small or nearly close, but its usual years are of one scale.
	apart := false
	for i := 3; i < len(fished); i++ {
		apart = apart || fished[i] >= 50*fished[i-1]
	}
	for t := 1; t < len(s.Seasons) && found == nil; t++ {
		high, low := t, t-1
		if s.Seasons[high].Landings < s.Seasons[low].Landings {
			high, low = low, high
		}
		if a, b := s.Seasons[high].Landings, s.Seasons[low].Landings; b > 0 && a >= 200*b {
			found = append(found, doubt{fault.New(fmt.Sprintf("fishery, %d", s.FirstYear+high), "Check that every year is in the unit "+s.WeightUnit,
				"the landings, %s, are %s times those of %d", table.Format(a), numfmt.Number(a/b), s.FirstYear+low), apart})
		}
	}
	if tonnes, _ := table.Convert(s.WeightUnit, "t"); len(fished) > 0 && tonnes*slices.Max(fished) > maxTonnes {
		found = append(found, doubt{fault.New("fishery", `If they are in another unit, name it, as in "landings (kg)"`,
			"the landings reach %s %s a year, which few stocks yield", numfmt.Number(slices.Max(fished)), s.WeightUnit), false})
	}
	return found
}

const maxTonnes = 100_000

// tiny is the size below which a fished animal was more likely measured in another unit.
func tiny(c stock.Classes) float64 { return c.Edge(c.Count) / 9 }

// sizeDoubts looks for sizes that are about ten times too small or large for the classes.
func sizeDoubts(s *stock.Stock) (found []doubt) {
	low, top := s.Classes.Edge(0), s.Classes.Edge(s.Classes.Count)
	check := func(place, what string, slipped bool, x float64) {
		if slipped && found == nil {
			found = append(found, doubt{fault.New(place, fmt.Sprintf(`Give it in %s, or name its unit in brackets after its name`, s.SizeUnit),
				"%s is %s, but the classes run from %s to %s %s", what, size(x), size(low), size(top), s.SizeUnit), true})
		}
	}
	far := func(x float64) bool { return x > 0 && (x < max(low/2, tiny(s.Classes)) || x > 3*top) }
	for t, season := range s.Seasons {
		place := fmt.Sprintf("fishery, %d", s.FirstYear+t)
		check(place, "the minimum size", far(season.MinSize), season.MinSize)
		// 999 and 9999 are old ways to write no limit.
		check(place, "the maximum size", far(season.MaxSize) && season.MaxSize/10 < top && season.MaxSize != 999, season.MaxSize)
	}
	check("settings, linf", "L∞", s.Growth.Matrix == nil && far(s.Growth.Linf), s.Growth.Linf)
	check("settings, maturity_50", "the size at maturity", far(s.Maturity50) && far(s.Maturity95), s.Maturity50)
	check("settings, projection_min_size", "the minimum size", far(s.Outlook.MinSize), s.Outlook.MinSize)
	for _, name := range []stock.Parameter{stock.L50, stock.SurveyL50} {
		if p, given := s.Prior(name); given && p.Distribution != stock.Fixed {
			check("priors, "+string(name), "the upper bound", p.Upper < max(low, tiny(s.Classes)), p.Upper)
			check("priors, "+string(name), "the lower bound", p.Lower > top, p.Lower)
			check("priors, "+string(name), "the centre", p.Distribution != stock.Uniform && far(p.Centre), p.Centre)
		}
	}
	return found
}

const asGiven = "It is right as it stands"

// checkUnits stops at each grave doubt, and notes the rest.
func (r *reader) checkUnits() error {
	if !r.unitCheck {
		return nil
	}
	var old []string
	if r.base != nil {
		old = Doubts(r.base)
	}
	if d := weightDoubts(r.Stock); d != nil && !slices.Contains(old, d[0].Error.Error()) {
		if err := r.settleWeight(d[0]); err != nil {
			return err
		}
	}
	for _, d := range doubts(r.Stock) {
		if slices.Contains(old, d.Error.Error()) {
			continue
		}
		if d.grave && d.Place != "settings, weight_a" {
			if _, err := r.ask("doubt "+d.Place, d.Error.Error(), r.refusal(d), asGiven); err != nil {
				return err
			}
		}
		r.Notes = append(r.Notes, d.Error.Error())
	}
	return nil
}

func (r *reader) refusal(d doubt) *fault.Error {
	e := r.locate(d.Error)
	e.Fix += `. If it is right, add the setting unit_checks with the value "no"`
	return e
}

// settleWeight offers each reading under which the animals' weight is credible.
// None changes the biomass as a number: only its unit, or the count of animals.
func (r *reader) settleWeight(d doubt) error {
	s := r.Stock
	var choices []string
	readings := map[string]stock.Stock{}
	offer := func(choice, landings, animal string) {
		trial := *s
		factor, _ := table.Convert(animal, landings)
		if trial.WeightUnit, trial.WeightA = landings, scaled(s.WeightA, factor); credible(&trial) {
			choices, readings[choice] = append(choices, choice), trial
		}
	}
	const inKilograms = "Both weight_a and the landings are in kg"
	if r.weightGuessed {
		offer(inKilograms, "kg", "kg")
		offer("Both weight_a and the landings are in lb", "lb", "lb")
	}
	if trial, ok := readings[inKilograms]; ok && slices.ContainsFunc(s.Seasons, func(y stock.Season) bool { return y.Landings > maxTonnes }) {
		*s = trial
		if r.assume("weight unit", "Which units are meant?", inKilograms, choices...) != inKilograms {
			s.WeightUnit = "lb"
		}
		r.note(Settings, "no weight_unit was given. Weights and landings were taken to be in %s, going by their size.", s.WeightUnit)
		return nil
	}
	for _, unit := range []string{"g", "kg", "lb", "t"} {
		offer(fmt.Sprintf("weight_a is in %s, and the landings in %s", unit, s.WeightUnit), s.WeightUnit, unit)
	}
	answer, err := r.ask("weight unit", d.Error.Error(), r.refusal(d), append(choices, asGiven)...)
	if trial, ok := readings[answer]; ok {
		*s = trial
	}
	return err
}
