package gmacs

import (
	"fmt"
	"slices"

	"echino/internal/core/general"
)

// inGroup names a section that there is one of for each sort of animal.
func (r *reader) inGroup(section string, group general.Group) {
	if group != (general.Group{}) {
		section += ", " + group.String()
	}
	r.in("%s", section)
}

// schedule adds values for each year from the first, or for all if there is one row.
func (r *reader) schedule(like general.Schedule, byYear ...[]float64) {
	for _, run := range runs(r.g.FirstYear, byYear) {
		like.Years = run.years
		like.Values = make([]float64, r.g.Classes())
		copy(like.Values, run.value)
		r.g.Schedules = append(r.g.Schedules, like)
	}
}

func (r *reader) weights() {
	r.in("weights")
	years := 1
	switch r.between("type", 1, 3) {
	case 1:
		r.last.refuse("weights from an allometric formula (weight type 1)")
	case 3:
		years = len(r.g.Years().Each()) + 1
	}
	for _, group := range r.g.Sorts() {
		var byYear [][]float64
		for i := range years {
			r.inGroup(fmt.Sprintf("weights, row %d", i+1), group)
			byYear = append(byYear, each(r.scanner, r.g.Classes(), "class", r.nonNegative))
		}
		r.schedule(general.Schedule{Kind: general.Weight, Group: group}, byYear...)
	}
}

func (r *reader) maturityAndRecruits() {
	g := r.g
	for _, sex := range g.SexNames() {
		r.in("%s", of("share mature", sex))
		mature := each(r.scanner, g.Classes(), "class", r.share)
		if !g.TerminalMoult {
			r.schedule(general.Schedule{Kind: general.ShareMature, Group: general.Group{Sex: sex}}, mature)
		}
	}
	for _, sex := range g.SexNames() {
		r.in("%s", of("share legal", sex))
		each(r.scanner, g.Classes(), "class", r.share)
	}
	r.in("")
	for h, sex := range g.SexNames() {
		g.Sexes[h].RecruitClasses = r.between(of("highest recruit class", sex), 1, g.Sexes[h].Classes)
	}
	if r.flag("functional maturity flag") {
		r.last.refuse("functional maturity (functional maturity flag is 1)")
	}
}

// growth reads the options, then the parameters, then the fixed tables.
func (r *reader) growth() {
	sexes := r.g.SexNames()
	steps := make([][]general.Key, len(sexes))
	matrixBlocks := make([][]general.Years, len(sexes))
	maturingBlocks := make([][]general.Years, len(sexes))
	for h, sex := range sexes {
		r.in("%s", of("growth options", sex))
		r.row(3)
		r.matrixType(&r.g.Sexes[h])
		steps[h] = r.incrementType(sex)
		matrixBlocks[h] = r.blockGroup()
	}
	for h, sex := range sexes {
		r.in("%s", of("moult options", sex))
		r.row(2)
		r.g.Sexes[h].Moult = r.moultType()
		r.blockGroup()
	}
	for h := 0; r.g.TerminalMoult && h < len(sexes); h++ {
		r.in("%s", of("maturing options", sexes[h]))
		r.row(2)
		r.maturingType()
		maturingBlocks[h] = r.blockGroup()
	}

	for _, keys := range steps {
		r.set(keys, natural)
	}
	for h, sex := range sexes {
		if r.g.Sexes[h].Moult == general.LogisticMoult {
			r.set(keysOf(sex, general.MoultL50, general.MoultCV), natural)
		}
	}

	for h, sex := range sexes {
		if r.g.Sexes[h].Growth == general.GivenGrowth {
			r.matrices(sex, matrixBlocks[h])
		}
	}
	for h := 0; r.g.TerminalMoult && h < len(sexes); h++ {
		r.maturing(sexes[h], maturingBlocks[h])
	}
}

func keysOf(sex general.Sex, kinds ...general.Kind) (keys []general.Key) {
	for _, kind := range kinds {
		keys = append(keys, general.Key{Kind: kind, Group: general.Group{Sex: sex}})
	}
	return keys
}

func (r *reader) matrixType(b *general.Biology) {
	code := r.whole("matrix type")
	r.later(code >= 9 && code <= 12, "2.20.35", "growth type %d", code)
	switch code {
	case 1:
		b.Growth = general.GivenGrowth
	case 2:
		r.last.refuse("a fixed size-transition matrix (growth matrix type 2)")
	case 3:
		b.Growth = general.GammaIncrement
	case 4:
		b.Growth = general.GammaSize
		r.need(b.Classes == r.g.Classes(), "another type, since this sex does not use every size class")
	case 5, 6, 7:
		r.last.refuse("von Bertalanffy growth that varies among animals (growth matrix type %d)", code)
	case 8:
		b.Growth = general.NormalIncrement
	default:
		r.need(false, "1, 3, 4 or 8")
	}
}

// incrementType reads one, and returns the keys of its rows.
func (r *reader) incrementType(sex general.Sex) (keys []general.Key) {
	b := &r.g.Sexes[sex.Index()]
	switch code := r.whole("increment type"); code {
	case 1:
		b.Step = general.LinearStep
		keys = keysOf(sex, general.StepIntercept, general.StepDecline, general.GrowthScale)
	case 2:
		r.last.fail("Use type 3, which is the same", "Echino does not support increment type 2 (an increment for each class)")
	case 3:
		b.Step = general.StepByClass
		for class := 1; class <= r.g.Classes(); class++ {
			keys = append(keys, general.Key{Kind: general.StepAt, Group: general.Group{Sex: sex}, Class: class})
		}
		keys = append(keys, keysOf(sex, general.GrowthScale)...)
	case 4, 5:
		r.last.refuse("power-law increments (increment type %d)", code)
	default:
		r.need(b.Growth == general.GivenGrowth, "1 or 3, since the growth matrix is not a fixed one")
	}
	if b.Growth == general.GivenGrowth {
		b.Step = ""
		for i, key := range keys {
			keys[i] = unused(key.Label())
		}
	}
	measured := slices.ContainsFunc(r.g.Increments, func(x general.Increment) bool { return x.Sex == sex })
	r.need(!measured || b.Step == general.LinearStep, "1, with a matrix that is not fixed, since the data have increments")
	return keys
}

func (r *reader) moultType() general.Moult {
	switch r.between("moult type", 0, 3) {
	case 0:
		r.last.refuse("a fixed table of moult probabilities (moult type 0)")
	case 1:
		return general.AlwaysMoults
	case 3:
		r.last.refuse("free moult probabilities (moult type 3)")
	}
	return general.LogisticMoult
}

func (r *reader) maturingType() {
	code := r.whole("maturing type")
	if code == 2 || code == 3 {
		r.last.refuse("estimated maturing (maturing type %d)", code)
	}
	r.need(code == 0, "0")
}

// byBlock reads a table for each block, and one for the years in none, in the order in
// which they first apply. It returns that of each year, up to the one after the last.
func byBlock[T any](r *reader, blocks []general.Years, read func(year int) T) (byYear []T) {
	tables := map[int]T{}
	for year := r.g.FirstYear; year <= r.g.LastYear+1; year++ {
		label := slices.IndexFunc(blocks, func(y general.Years) bool { return y.Hold(year) })
		if _, has := tables[label]; !has {
			tables[label] = read(year)
		}
		byYear = append(byYear, tables[label])
	}
	return byYear
}

func (r *reader) matrices(sex general.Sex, blocks []general.Years) {
	classes := r.g.Sexes[sex.Index()].Classes
	matrices := byBlock(r, blocks, func(year int) [][]float64 {
		matrix := make([][]float64, classes)
		for to := range classes {
			r.in("%s for %d, row %d", of("growth matrix", sex), year, to+1)
			for from, chance := range each(r.scanner, classes, "column", r.share) {
				matrix[from] = append(matrix[from], chance)
			}
		}
		for from := range classes {
			r.sumsToOne(matrix[from], fmt.Sprintf("the chances of growing from class %d, in column %[1]d,", from+1))
		}
		return matrix
	})
	for from := range classes {
		var byYear [][]float64
		for _, matrix := range matrices {
			byYear = append(byYear, matrix[from])
		}
		r.schedule(general.Schedule{Kind: general.Transition, Group: general.Group{Sex: sex}, From: from + 1}, byYear...)
	}
}

func (r *reader) maturing(sex general.Sex, blocks []general.Years) {
	byYear := byBlock(r, blocks, func(year int) []float64 {
		r.in("%s for %d", of("maturing table", sex), year)
		return each(r.scanner, r.g.Sexes[sex.Index()].Classes, "class", r.share)
	})
	r.schedule(general.Schedule{Kind: general.Maturing, Group: general.Group{Sex: sex}}, byYear...)
}
