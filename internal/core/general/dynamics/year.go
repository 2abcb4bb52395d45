package dynamics

import "echino/internal/core/general"

// population has the numbers in each class, for each group.
type population []Vector

// conditions are what a population meets in one year.
type conditions struct {
	// deaths is by season and group.
	deaths [][]deaths
	// These are by sex. The recruits are in each class.
	moults   []moult
	recruits []Vector
}

// advance takes the numbers at the start of a year through its seasons. In each the
// animals die, then moult and then recruit. It returns the numbers at the start of
// each season, and last those at the start of the next year.
func (m *Model) advance(numbers population, c conditions) (starts []population) {
	calendar := m.Stock.Calendar
	starts = append(starts, numbers)
	for j, season := range c.deaths {
		survivors := make(population, len(numbers))
		for g := range numbers {
			survivors[g] = numbers[g].Times(season[g].survival)
		}
		numbers = survivors
		if j+1 == calendar.Growth {
			numbers = m.moult(numbers, c.moults)
		}
		if j+1 == calendar.Recruitment {
			m.recruit(numbers, c.recruits)
		}
		starts = append(starts, numbers)
	}
	return starts
}

// recruit adds each sex's recruits to its immature, new-shell group.
func (m *Model) recruit(numbers population, recruits []Vector) {
	for h, sex := range m.Stock.SexNames() {
		g := m.groupOf(general.Group{Sex: sex, Maturity: general.Immature, Shell: general.NewShell})
		numbers[g] = numbers[g].Plus(recruits[h])
	}
}

// equilibrium starts from nothing, and returns the last year of the stock's spin-up
// under constant conditions.
func (m *Model) equilibrium(c conditions) (starts []population) {
	starts = []population{m.empty()}
	for range m.Stock.SpinUpYears() - 1 {
		starts = m.advance(starts[len(starts)-1], c)
	}
	return starts
}

func (m *Model) empty() (numbers population) {
	for range m.groups {
		numbers = append(numbers, m.everyClass(0))
	}
	return numbers
}

// weights returns that of one animal in each group and class, in a year.
func (m *Model) weights(year int) (weights []Vector) {
	for _, group := range m.groups {
		weights = append(weights, m.schedule(general.Weight, group, year))
	}
	return weights
}

// shareOf returns the share of a group's animals that have a maturity. A blank takes all.
func (m *Model) shareOf(maturity general.Maturity, group general.Group, year int) Vector {
	switch {
	case maturity == "" || maturity == group.Maturity:
		return m.everyClass(1)
	case m.Stock.TerminalMoult:
		return m.everyClass(0)
	case maturity == general.Mature:
		return m.schedule(general.ShareMature, group, year)
	}
	return m.schedule(general.ShareMature, group, year).Complement()
}

// matureBiomass returns that of the sex that the rule counts, at the mating season of
// a year's starts, with the weights of a year.
func (m *Model) matureBiomass(starts []population, year int) Vector {
	numbers, weights := starts[m.Stock.Calendar.Mating-1], m.weights(year)
	return m.sumOver(general.Group{Sex: m.Stock.Rule.Spawners}, func(g int) Vector {
		return numbers[g].Dot(weights[g].Times(m.shareOf(general.Mature, m.groups[g], year)))
	})
}
