package dynamics

import (
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// mortality returns M in each class, by year and group.
func (m *Model) mortality() [][]Vector {
	all := make([][]Vector, m.years())
	bases, rates := map[general.Group]Vector{}, map[general.Group][]Vector{}
	for _, group := range m.groups {
		group.Shell = ""
		links := m.Stock.Links(group)
		base := m.baseMortality(group, bases[links.RelativeTo])
		bases[group] = base
		rates[group] = m.blockedMortality(group, base)
		for t := range all {
			if links.Follows != (general.Group{}) {
				rates[group][t] = rates[links.Follows][t].Times(base.Over(bases[links.Follows]))
			}
			all[t] = append(all[t], rates[group][t])
		}
	}
	return all
}

// baseMortality is M outside every block, given that of any group that it is relative to.
func (m *Model) baseMortality(group general.Group, other Vector) (base Vector) {
	key := general.Key{Kind: general.M, Group: group}
	if m.Stock.Links(group).RelativeTo == (general.Group{}) {
		base = m.everyClass(1).Times(m.values.base(key))
	} else {
		base = other.Times(m.values.base(general.Key{Kind: general.LnMRatio, Group: group}).Exp())
	}
	for k, from := range m.eachClass(key) {
		if m.values.inForce(from, noYear) >= 0 {
			base = engine.Join(base.Slice(0, k), engine.Repeat(1, base.Len()-k).Times(m.values.base(from)))
		}
	}
	return base
}

// blockedMortality is M in each year. A block sets every class, or multiplies the base.
func (m *Model) blockedMortality(group general.Group, base Vector) []Vector {
	set := general.Key{Kind: general.M, Group: group}
	change := general.Key{Kind: general.LnMChange, Group: group}
	return yearly(m, []general.Key{set, change}, func(year int) Vector {
		switch {
		case m.values.inForce(set, year) != m.values.inForce(set, noYear):
			return m.everyClass(1).Times(m.values.in(set, year))
		case m.values.inForce(change, year) >= 0:
			return base.Times(m.values.in(change, year).Exp())
		}
		return base
	})
}
