package dynamics

import "echino/internal/core/general"

// moult is how one sex moults in one year.
type moult struct {
	// chance is p, by size before the moult, and maturing π, by size after it.
	chance, maturing Vector
	growth           *growth
}

// moults returns them by year and sex.
func (m *Model) moults() [][]moult {
	all := make([][]moult, m.years())
	for _, sex := range m.Stock.SexNames() {
		chances, growths := m.moultChances(sex), m.growths(sex)
		for t := range all {
			one := moult{chance: chances[t], growth: growths[t], maturing: m.everyClass(0)}
			if m.Stock.TerminalMoult {
				one.maturing = m.schedule(general.Maturing, general.Group{Sex: sex}, m.Stock.FirstYear+t)
			}
			all[t] = append(all[t], one)
		}
	}
	return all
}

// moultChances returns p in each year: 1, or 1/(1 + e^((x − μ)/(μ·cv))).
func (m *Model) moultChances(sex general.Sex) []Vector {
	l50 := general.Key{Kind: general.MoultL50, Group: general.Group{Sex: sex}}
	cv := general.Key{Kind: general.MoultCV, Group: general.Group{Sex: sex}}
	return yearly(m, []general.Key{l50, cv}, func(year int) Vector {
		if m.Stock.Sexes[sex.Index()].Moult == general.AlwaysMoults {
			return m.everyClass(1)
		}
		half := m.values.in(l50, year)
		return half.Minus(m.sizes).Over(half.Times(m.values.in(cv, year))).Logistic()
	})
}

// split returns the animals that moult, at their new sizes, and those that do not.
func (mo moult) split(numbers Vector) (moulted, stayed Vector) {
	return mo.growth.apply(numbers.Times(mo.chance)), numbers.Times(mo.chance.Complement())
}

// moult returns a population after its moult. Those that moult have new shells, and
// the rest old ones. After a terminal moult an animal is mature, and moults no more.
func (m *Model) moult(numbers population, moults []moult) population {
	next := m.empty()
	put := func(animals Vector, sort general.Group, shell general.Shell) {
		sort.Shell = shell
		g := m.groupOf(sort)
		next[g] = next[g].Plus(animals)
	}
	for h, sex := range m.Stock.SexNames() {
		for _, maturity := range m.Stock.Maturities() {
			sort := general.Group{Sex: sex, Maturity: maturity}
			pooled := m.sumOver(sort, func(g int) Vector { return numbers[g] })
			if maturity == general.Mature {
				put(pooled, sort, general.OldShell)
				continue
			}
			moulted, stayed := moults[h].split(pooled)
			put(stayed, sort, general.OldShell)
			put(moulted.Times(moults[h].maturing.Complement()), sort, general.NewShell)
			put(moulted.Times(moults[h].maturing), general.Group{Sex: sex, Maturity: general.Mature}, general.NewShell)
		}
	}
	return next
}
