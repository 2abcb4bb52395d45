package gmacs

import (
	"math"
	"slices"
	"strconv"

	"echino/internal/core/general"
)

func (r *reader) catchability() {
	for i := range r.g.Indices {
		index := &r.g.Indices[i]
		r.in("catchability options of series %d", i+1)
		r.row(10)
		r.off("analytic", "analytic catchability")
		index.Precision = r.positive("lambda")
		index.Weight = r.nonNegative("emphasis")
		r.off("mirror", "mirrored catchability")
		r.off("block group", "blocks on catchability")
		r.variation()
	}
	for _, index := range r.g.Indices {
		p := r.shortRow(general.Key{Kind: general.Catchability, Of: index.Name}, 7)
		r.layout.last = append(r.layout.last, r.keep(p, natural))
	}
}

func (r *reader) extraCVs() {
	g := r.g
	// owners has the index whose parameter each index uses.
	var owners []string
	for i, index := range g.Indices {
		r.in("additional CV options of series %d", i+1)
		r.row(7)
		mirror := r.whole("mirror")
		r.need(mirror >= 0 && mirror <= i, "0, or the number of an earlier series")
		owners = append(owners, index.Name)
		if mirror > 0 {
			owners[i] = owners[mirror-1]
		}
		r.off("block group", "blocks on an additional CV")
		r.variation()
	}
	// errs says whose additional CV can be all of a point's error.
	errs := map[string]bool{}
	for i, index := range g.Indices {
		if owners[i] != index.Name {
			continue
		}
		p := r.shortRow(general.Key{Kind: general.ExtraCV, Of: index.Name}, 7)
		if p.Estimated() && p.Prior != general.Uniform {
			p.prior.refuse("a %s prior on an estimated additional CV (only prior type 0)", p.Prior)
		}
		errs[index.Name] = p.Estimated() || p.Value >= 0.01
		r.layout.last = append(r.layout.last, r.keep(p, logarithm))
	}
	for i, series := range r.cvSeries {
		at, zero := r.zeroCVs[i]
		if zero && !errs[owners[series]] {
			at.fail("Give the CV, or an additional CV that is estimated or at least 0.01",
				"this is 0, and the index has next to no additional CV, so it would be fitted exactly")
		}
		if owners[series] != g.Points[i].Index {
			g.Points[i].ExtraCVOf = owners[series]
		}
	}
}

// tiny is what GMACS adds to a starting F before it takes the logarithm.
const tiny = 1e-14

func (r *reader) fishing() {
	for _, fleet := range r.g.Fleets {
		r.in("fishing mortality of %s", fleet.Name)
		r.row(12)
		fishes := r.g.Fishes(fleet.Name)
		penalties := general.FleetPenalties{Fleet: fleet.Name}
		penalties.F = r.nonNegative("initial F")
		ratio := r.nonNegative("initial female ratio")
		r.number("sd_early")
		penalties.SD = r.number("sd_last")
		r.need(penalties.SD > 0 || !fishes, "above 0")
		phase := r.phase("phase")
		femalePhase := r.phase("female phase")
		add := func(used bool, kind general.Kind, bounds string, value float64, phase int) {
			lower, upper := r.bounds(" of " + bounds)
			if used {
				r.add(general.Key{Kind: kind, Of: fleet.Name}, value, lower, upper, phase)
			}
		}
		females := fishes && len(r.g.Sexes) == 2
		add(fishes, general.LnF, "ln F", math.Log(penalties.F+tiny), phase)
		add(fishes, general.FDeviation, "the deviations", 0, phase)
		add(females, general.LnFemaleF, "the female offset", math.Log(ratio+tiny), femalePhase)
		if females {
			penalties.FemaleF = ratio
			if len(r.g.Openings(fleet.Name, general.Female)) < 2 {
				femalePhase = 0
			}
			r.add(general.Key{Kind: general.FemaleDeviation, Of: fleet.Name}, 0, -10, 10, femalePhase)
		}
		if fishes {
			r.g.Penalties.Fleets = append(r.g.Penalties.Fleets, penalties)
		}
	}
}

// compositions reads the options of the size tables, and joins them into series.
func (r *reader) compositions() {
	r.tables = slices.Clone(r.tables)
	// Each table is first a series by itself.
	all := make([]general.SizeSeries, len(r.tables))
	line := func(read func(i int)) {
		r.row(len(all))
		for i := range all {
			r.in("options of size table %d", i+1)
			read(i)
		}
	}
	line(func(i int) { all[i].Likelihood = r.sizeLikelihood() })
	line(func(int) { r.off("tail-compression flag", "tail compression") })
	line(func(int) {
		if r.number("tail-compression threshold") != 0 {
			r.last.refuse("tail compression (its threshold is not 0)")
		}
	})
	line(func(i int) { all[i].Number = r.aggregate(all[:i]) })
	line(func(i int) { r.tables[i].OfCatch = r.ofCatch(r.tables[i]) })
	line(func(i int) { all[i].Precision = r.positive("lambda") })
	line(func(i int) { all[i].Weight = r.nonNegative("emphasis") })
	line(func(i int) {
		series := r.between("index series", 0, len(r.g.Indices))
		if series > 0 {
			r.tables[i].CatchabilityOf = r.g.Indices[series-1].Name
		}
	})
	// The last table of an aggregate has the say.
	first := 0
	for i, series := range all {
		if i+1 < len(all) && all[i+1].Number == series.Number {
			continue
		}
		series.Tables = join(r.tables[first : i+1])
		r.g.Sizes = append(r.g.Sizes, series)
		r.lambdas = append(r.lambdas, series.Precision)
		first = i + 1
	}
	nameSizes(r.g.Sizes)
	r.multipliers()
}

func (r *reader) sizeLikelihood() general.SizeLikelihood {
	code := r.whole("likelihood type")
	r.later(code == 7, "2.20.35", "composition type 7")
	switch code {
	case 0:
		r.last.refuse("size compositions that are ignored (likelihood type 0)")
	case 5:
		r.last.refuse("the Dirichlet likelihood (likelihood type 5)")
	case 6:
		r.last.refuse("the Dirichlet-multinomial likelihood (likelihood type 6)")
	}
	r.need(code == 1 || code == 2, "1 (multinomial) or 2 (robust)")
	return []general.SizeLikelihood{general.Multinomial, general.Robust}[code-1]
}

// aggregate reads the number of the table after those given.
func (r *reader) aggregate(before []general.SizeSeries) int {
	number := r.between("aggregate number", 1, general.MaxSeries)
	first := slices.IndexFunc(before, func(s general.SizeSeries) bool { return s.Number == number })
	if first < 0 {
		return number
	}
	r.need(before[len(before)-1].Number == number, "a new number, or that of the table just before")
	sameYear := func(a, b general.Sample) bool { return a.Year == b.Year }
	r.need(slices.EqualFunc(r.tables[first].Samples, r.tables[len(before)].Samples, sameYear),
		"a new number, since this table's years are not those of table %d", first+1)
	return number
}

func (r *reader) ofCatch(table sizeTable) bool {
	kind := r.whole("kind")
	r.later(kind == -1 || kind == -2, "2.20.36–38", "composition kind %d", kind)
	r.need(kind == 1 || kind == 2, "1 (catch) or 2 (survey)")
	late := slices.ContainsFunc(table.Samples, func(s general.Sample) bool { return s.Time == r.g.End() })
	r.need(kind == 2 || !late, "2 (survey), since the table has a row in the year after the last")
	return kind == 1
}

// join returns the tables of one aggregate, each of whose joined rows must hold some animals.
func join(tables []sizeTable) (joined []general.SizeTable) {
	for _, table := range tables {
		joined = append(joined, table.SizeTable)
	}
	for i, at := range tables[0].spots {
		if general.EmptySample(joined, i) {
			at.fail("Remove the row and lower the count of rows", "this sample has a size of 0, or no animals in its bins")
		}
	}
	return joined
}

// multipliers reads one for every aggregate number up to the largest.
func (r *reader) multipliers() {
	for _, series := range r.g.Sizes {
		r.layout.aggregates = max(r.layout.aggregates, series.Number)
	}
	for number := 1; number <= r.layout.aggregates; number++ {
		p := r.shortRow(multiplierKey(number), 7)
		if p.Estimated() {
			r.last.refuse("an estimated sample-size multiplier (its phase is %d)", p.Phase)
		}
		r.multiply(number, p.Value, p.value)
	}
}

func multiplierKey(aggregate int) general.Key {
	return general.Key{Kind: general.Kind("sample-size multiplier " + strconv.Itoa(aggregate))}
}

// multiply sets the multiplier of an aggregate's sample sizes.
func (r *reader) multiply(aggregate int, by float64, at spot) {
	if by <= 0 || by > largest {
		at.fail(checkStep, "the multiplier is %g, but must be above 0 and no larger than %g", by, largest)
	}
	for i := range r.g.Sizes {
		if r.g.Sizes[i].Number == aggregate {
			r.g.Sizes[i].Precision = r.lambdas[i] * by
		}
	}
}
