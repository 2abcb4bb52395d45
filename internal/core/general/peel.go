package general

import "slices"

// Peel returns a valid stock as it would have stood with its last years not yet fished.
// A series that runs to the start of the year after the last still does. The result is
// valid too, so long as it has two years and some directed catch.
func (s *Stock) Peel(years int) *Stock {
	p := s.Clone()
	p.LastYear -= years
	ahead := map[string]bool{}
	for _, point := range s.Points {
		ahead[point.Index] = ahead[point.Index] || point.Time == s.End()
	}
	p.Points = slices.DeleteFunc(p.Points, func(point Point) bool {
		return point.Year > p.LastYear && (!ahead[point.Index] || point.Time != p.End() || point.Timing != 0)
	})
	for i := range p.Sizes {
		series := &p.Sizes[i]
		reaches := slices.ContainsFunc(series.Tables[0].Samples, func(x Sample) bool { return x.Time == s.End() })
		series.dropRows(func(x Sample) bool { return x.Year > p.LastYear && (!reaches || x.Time != p.End()) })
	}
	for i := range p.Catches {
		p.Catches[i].endIn(p.LastYear)
	}
	p.Tags = slices.DeleteFunc(p.Tags, func(tag Tag) bool { return years > 0 && tag.Year > p.LastYear })
	p.clipBlocks()
	p.clipRule(s.LastYear)
	p.prune()
	return p
}

// BlindFrom returns a stock without the indices, sizes and tags of a year and those after
// it. The catches stay, so that a fit can predict what was left out.
func (s *Stock) BlindFrom(year int) *Stock {
	b := s.Clone()
	b.Points = slices.DeleteFunc(b.Points, func(p Point) bool { return p.Year >= year })
	for i := range b.Sizes {
		b.Sizes[i].dropRows(func(x Sample) bool { return x.Year >= year })
	}
	b.Tags = slices.DeleteFunc(b.Tags, func(tag Tag) bool { return tag.Year >= year })
	b.prune()
	return b
}

// WithoutIndex returns a stock without the points of one index.
func (s *Stock) WithoutIndex(name string) *Stock {
	w := s.Clone()
	w.Points = slices.DeleteFunc(w.Points, func(p Point) bool { return p.Index == name })
	w.prune()
	return w
}

// dropRows removes from every table the rows in which some table has an unwanted sample.
func (z *SizeSeries) dropRows(unwanted func(Sample) bool) {
	for row := len(z.Tables[0].Samples) - 1; row >= 0; row-- {
		if !slices.ContainsFunc(z.Tables, func(t SizeTable) bool { return unwanted(t.Samples[row]) }) {
			continue
		}
		for i := range z.Tables {
			z.Tables[i].Samples = slices.Delete(z.Tables[i].Samples, row, row+1)
		}
	}
}

// endIn drops the rows after a year, and any effort that only they could turn into catch.
func (c *CatchSeries) endIn(year int) {
	c.Rows = slices.DeleteFunc(c.Rows, func(x Catch) bool { return x.Year > year })
	if !slices.ContainsFunc(c.Rows, func(x Catch) bool { return x.Value > 0 && x.Effort > 0 }) {
		c.Rows = slices.DeleteFunc(c.Rows, func(x Catch) bool { return x.Value == 0 && x.Effort > 0 })
	}
}

// clipBlocks ends every block of years by the year after the last. An estimated one that
// starts only then stays if its fleet has data there, and otherwise the one before runs on.
func (s *Stock) clipBlocks() {
	next := s.End().Year
	s.Calendar.Shares = slices.DeleteFunc(s.Calendar.Shares, func(x Shares) bool { return x.Years.First >= next })
	for i := range s.Calendar.Shares {
		s.Calendar.Shares[i].Years.endBy(next)
	}
	s.Schedules = slices.DeleteFunc(s.Schedules, func(x Schedule) bool { return x.Years.First > next })
	for i := range s.Schedules {
		s.Schedules[i].Years.endBy(next)
	}
	observed, runsOn := s.fleetsObserved(Year(next)), map[Key]bool{}
	s.Parameters = slices.DeleteFunc(s.Parameters, func(p Parameter) bool {
		if p.Years.First == next && p.Estimated() && !p.Kind.Deviation() && !observed[p.Of] {
			runsOn[p.Base()] = true
			return true
		}
		return p.Years.First > next
	})
	taken := map[Key]bool{}
	for i, p := range slices.Backward(s.Parameters) {
		if p.Years.Last == s.LastYear && runsOn[p.Base()] {
			p.Years.Last = next
		}
		p.Years.endBy(next)
		// Two blocks may now have the same years, and the later wins.
		s.Parameters[i] = p
		if taken[p.Key] {
			s.Parameters = slices.Delete(s.Parameters, i, i+1)
		}
		taken[p.Key] = true
	}
}

func (y *Years) endBy(year int) { y.Last = min(y.Last, year) }

// clipRule brings the years of recruitment and of the rule's averages within the stock's,
// given the last year that it had. Those of recruitment are cut short. The others are
// recent conditions, and so move back and keep their length.
func (s *Stock) clipRule(oldLast int) {
	for _, y := range []*Years{&s.Recruitment.Years, &s.Rule.Recruits} {
		y.endBy(s.LastYear)
		y.First = min(y.First, y.Last)
	}
	for _, y := range []*Years{&s.Rule.Fishing, &s.Rule.Mortality, &s.Rule.Seasons, &s.Rule.Selectivity} {
		back := min(y.Last, oldLast) - s.LastYear
		if back > 0 {
			*y = Years{max(y.First-back, s.FirstYear), y.Last - back}
		}
	}
	s.Rule.GrowthYear = min(s.Rule.GrowthYear, s.LastYear)
}

// fleetsObserved names the fleets whose curves some data of some years rest on.
func (s *Stock) fleetsObserved(years Years) map[string]bool {
	observed := map[string]bool{}
	note := func(fleet string, year int) { observed[fleet] = observed[fleet] || years.Hold(year) }
	for _, series := range s.Catches {
		for _, c := range series.Rows {
			note(c.Fleet, c.Year)
		}
	}
	for _, p := range s.Points {
		note(p.Fleet, p.Year)
	}
	for _, series := range s.Sizes {
		for _, table := range series.Tables {
			for _, sample := range table.Samples {
				note(sample.Fleet, sample.Year)
			}
		}
	}
	for _, tag := range s.Tags {
		note(tag.Fleet, tag.Year)
	}
	// Each pass follows one more link from a fleet to another whose curve it uses.
	for range s.Fleets {
		for _, f := range s.Fleets {
			for _, curve := range slices.Concat(f.Capture, f.Retention) {
				observed[curve.Like] = observed[curve.Like] || observed[f.Name]
			}
			observed[f.Within] = observed[f.Within] || observed[f.Name]
		}
	}
	delete(observed, "")
	return observed
}

// prune removes the series and fleets that have no data, and the parameters that then
// have no part in the model.
func (s *Stock) prune() {
	s.Catches = slices.DeleteFunc(s.Catches, func(c CatchSeries) bool { return len(c.Rows) == 0 })
	s.Sizes = slices.DeleteFunc(s.Sizes, func(z SizeSeries) bool { return len(z.Tables[0].Samples) == 0 })
	used := map[string]bool{}
	for _, p := range s.Points {
		used[p.Index] = true
		used[p.ExtraCVOf] = true
	}
	for _, series := range s.Sizes {
		for _, table := range series.Tables {
			used[table.CatchabilityOf] = true
		}
	}
	s.Indices = slices.DeleteFunc(s.Indices, func(index Index) bool { return !used[index.Name] })
	observed := s.fleetsObserved(Years{})
	s.Fleets = slices.DeleteFunc(s.Fleets, func(f Fleet) bool { return !observed[f.Name] })
	s.Penalties.Fleets = slices.DeleteFunc(s.Penalties.Fleets, func(p FleetPenalties) bool { return !observed[p.Fleet] })

	roles := s.roles(s.Needs())
	s.Parameters = slices.DeleteFunc(s.Parameters, func(p Parameter) bool {
		_, needed := roles.needs[p.Base()]
		if p.Kind.Deviation() && p.Key != p.Base() {
			return !roles.times[p.Key]
		}
		return !needed && p.Kind != Unused && !roles.ofMortality(p.Key)
	})
}
