package gmacs

import (
	"cmp"
	"slices"

	"echino/internal/core/general"
)

// block is a range of years in a block group.
type block struct {
	general.Years
	spot spot
}

func (r *reader) blockGroups() {
	r.in("block groups")
	groups := r.between("number of groups", 0, general.MaxYears)
	counts := each(r.scanner, groups, "blocks in group", func(field string) int {
		return r.between(field, 0, general.MaxYears+1)
	})
	r.blocks = make([][]block, groups)
	for i, count := range counts {
		for j := range count {
			r.in("block group %d, block %d", i+1, j+1)
			var b block
			b.First = r.between("first year", 0, general.LatestYear+1)
			b.Last = r.between("last year", 0, general.LatestYear+1)
			b.spot = r.last
			r.blocks[i] = append(r.blocks[i], b)
		}
	}
}

// blockGroup reads the number of a group, and returns its blocks. Those that hold some of
// the model's years are cut to them.
func (r *reader) blockGroup() (blocks []general.Years) {
	number := r.between("block group", 0, len(r.blocks))
	if number == 0 {
		return nil
	}
	for _, b := range r.blocks[number-1] {
		years := general.Years{First: b.First, Last: cmp.Or(b.Last, r.g.LastYear)}
		if b.Last != 0 && b.Last < b.First {
			b.spot.fail("Correct the block's years", "the block %v ends before it starts", b.Years)
		}
		if r.reaches(years) {
			years = general.Years{First: max(years.First, r.g.FirstYear), Last: min(years.Last, r.g.LastYear+1)}
		}
		if slices.ContainsFunc(blocks, func(y general.Years) bool { return y.First <= years.Last && years.First <= y.Last }) {
			b.spot.fail("Put each year in one block at most", "the block %v overlaps another of its group", years)
		}
		blocks = append(blocks, years)
	}
	return blocks
}

// reaches reports whether a block holds any of the model's years, or the one after.
func (r *reader) reaches(block general.Years) bool {
	return max(block.First, r.g.FirstYear) <= min(block.Last, r.g.LastYear+1)
}

// phase reads one. What would be freed after the highest phase is fixed.
func (r *reader) phase(field string) int {
	phase := r.between(field, -1000, 1000)
	if phase < 0 || phase > r.starter.lastPhase {
		return 0
	}
	return phase
}

func (r *reader) bounds(of string) (lower, upper float64) {
	lower = r.number("lower bound" + of)
	upper = r.number("upper bound" + of)
	r.need(lower <= upper, "at least the lower bound, %g", lower)
	return lower, upper
}

// row is a parameter as a file gives it.
type row struct {
	general.Parameter
	// The places of its value and of its type of prior.
	value, prior spot
}

// shortRow reads the seven values that every row starts with. Width is the number in the whole row.
func (r *reader) shortRow(key general.Key, width int) row {
	r.in("%s", key.Name())
	if key.Kind == general.Unused {
		r.in("%s", key.Of)
	}
	r.row(width)
	p := row{Parameter: general.Parameter{Key: key}}
	p.Value = r.number("initial value")
	p.value = r.last
	p.Lower, p.Upper = r.bounds("")
	prior := r.whole("prior type")
	p.prior = r.last
	r.later(prior == -1, "2.20.36–38", "prior type -1")
	r.need(prior >= 0 && prior <= 4, "from 0 to 4")
	centre := r.number("p1")
	spread := r.number("p2")
	p.Phase = r.phase("phase")
	switch {
	case prior == 0:
		p.Prior = general.Uniform
	case prior <= 2:
		p.Prior = []general.Prior{general.Normal, general.Lognormal}[prior-1]
		p.Centre, p.Spread = centre, spread
	case p.Estimated():
		p.prior.refuse("a %s prior on an estimated parameter (prior type %d)", []string{"beta", "gamma"}[prior-3], prior)
	}
	return p
}

// variation reads the five values that would link a parameter to the environment or let it wander.
func (r *reader) variation() {
	r.off("env_link", "environmental links")
	r.whole("env_var")
	r.off("rw", "random walks")
	r.whole("rw_block")
	r.number("rw_sigma")
}

// longRow reads a row of 14, and returns its blocks too.
func (r *reader) longRow(key general.Key, mayHaveBlocks bool) (p row, blocks []general.Years) {
	p = r.shortRow(key, 14)
	if mayHaveBlocks {
		blocks = r.blockGroup()
	} else {
		r.off("block group", "blocks on the main parameters")
	}
	r.flag("block_fn")
	r.variation()
	return p, blocks
}

// set reads a long row for each key, and then a row for each block of each.
func (r *reader) set(keys []general.Key, storedAs scale) {
	var extras []general.Key
	for _, key := range keys {
		p, blocks := r.longRow(key, true)
		r.layout.first = append(r.layout.first, r.keep(p, storedAs))
		for _, years := range blocks {
			key.Years = years
			extras = append(extras, key)
		}
	}
	for _, key := range extras {
		p := r.shortRow(key, 8)
		if r.flag("relative") {
			r.last.refuse("a block's parameter that is relative to the base (relative is 1)")
		}
		r.layout.first = append(r.layout.first, r.keep(p, storedAs))
	}
}

// scale says how a .par file stores a parameter.
type scale bool

const (
	natural   scale = false
	logarithm scale = true
)

// unused is the key of a row that the model has no use for.
func unused(name string) general.Key { return general.Key{Kind: general.Unused, Of: name} }

// keep adds a parameter to the stock, unless it is unused and fixed.
func (r *reader) keep(p row, storedAs scale) Place {
	if storedAs == logarithm && (p.Value < 0 || p.Estimated() && p.Value == 0) {
		p.value.fail("Start it above 0", "this is %g, but GMACS works with its logarithm", p.Value)
	}
	if p.Kind != general.Unused && p.Years != (general.Years{}) && !r.reaches(p.Years) {
		r.notes = append(r.notes, p.Name()+" has no effect, since its block holds none of the model's years.")
		p.Key = unused(p.Name())
	}
	if p.Kind == general.Unused {
		if !p.Estimated() {
			return Place{}
		}
		if p.Years != (general.Years{}) {
			p.Key = unused(p.Of + " in " + p.Years.String())
		}
	}
	r.g.Parameters = append(r.g.Parameters, p.Parameter)
	r.spots[p.Name()] = p.value
	return Place{Key: p.Key, Log: storedAs == logarithm}
}
