package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// tagTerm is minus the log chance of each recapture's class, for one sex. Tagged animals
// moult and grow as in the first year, and are seen through the recapturing gear.
func (m *Model) tagTerm(sex general.Sex, h *history) Vector {
	classes := m.sizes.Len()
	var rows []Vector
	var places, rowOf []int
	var counts []float64
	// fates holds the sizes after each number of years, by class at release.
	fates := make([][]Vector, classes)
	for _, tag := range m.Stock.Tags {
		if tag.Sex != sex {
			continue
		}
		fate := &fates[tag.Released-1]
		if *fate == nil {
			*fate = []Vector{engine.Of(1).Pool([]int{tag.Released - 1}, classes)}
		}
		for len(*fate) <= tag.Liberty {
			moulted, stayed := h.moults[0][sex.Index()].split((*fate)[len(*fate)-1])
			*fate = append(*fate, moulted.Plus(stayed))
		}
		seen := (*fate)[tag.Liberty].Times(h.gears[m.Stock.FleetIndex(tag.Fleet)][sex.Index()][m.place(tag.Year)].capture)
		if !slices.Contains(rows, seen) {
			rows = append(rows, seen)
		}
		row := slices.Index(rows, seen)
		rowOf = append(rowOf, row)
		places = append(places, row*classes+tag.Recaptured-1)
		counts = append(counts, tag.Count)
	}
	if counts == nil {
		return engine.Of(0)
	}
	table := engine.Join(rows...)
	totals := table.Dots(m.everyClass(1)).Shift(seed)
	chances := table.Pick(places).Shift(1e-20).Over(totals.Pick(rowOf))
	return engine.Of(counts...).Dot(chances.Shift(1e-5).Log()).Scale(-1)
}

// incrementTerm gives each of one sex's increments a lognormal error about the first year's mean.
func (m *Model) incrementTerm(sex general.Sex) Vector {
	var sizes, growths, sds []float64
	for _, one := range m.Stock.Increments {
		if one.Sex == sex {
			sizes = append(sizes, one.Size)
			growths = append(growths, one.Growth)
			sds = append(sds, one.CV)
		}
	}
	if sizes == nil {
		return engine.Of(0)
	}
	means := m.meanSteps(sex, engine.Of(sizes...), m.Stock.FirstYear).AtLeast(engine.Of(leastStep))
	return normal(engine.Of(growths...).Over(means).Log(), engine.Of(sds...))
}
