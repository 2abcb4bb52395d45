package stock

import "slices"

// Peel returns the stock as it would have stood with its last years not yet fished.
// A survey that runs a year past the landings still does.
func (s *Stock) Peel(years int) *Stock {
	p := s.Clone()
	if p.General != nil {
		p.General = p.General.Peel(years)
		return p
	}
	p.Seasons = p.Seasons[:len(p.Seasons)-years]
	last := p.LastYear()
	p.Options.SelectivityBlocks = slices.DeleteFunc(p.Options.SelectivityBlocks, func(year int) bool { return year > last })
	p.endData(func(series yearly) int {
		if series.Reaches(s.LastYear() + 1) {
			return last + 1
		}
		return last
	})
	return p
}

// BlindFrom returns the stock without the indices, sizes and tags of a year and those
// after it. The catches stay.
func (s *Stock) BlindFrom(year int) *Stock {
	b := s.Clone()
	if b.General != nil {
		b.General = b.General.BlindFrom(year)
	}
	b.endData(func(yearly) int { return year - 1 })
	return b
}

// yearly is an index, or the sizes from one source.
type yearly interface{ Reaches(year int) bool }

// endData drops what each series holds after its last year.
func (s *Stock) endData(lastYear func(series yearly) int) {
	for i, index := range s.Indices {
		last := lastYear(index)
		s.Indices[i].Points = slices.DeleteFunc(index.Points, func(p IndexPoint) bool { return p.Year > last })
	}
	for _, z := range []*Sizes{&s.CatchSizes, &s.SurveySizes} {
		last := lastYear(z)
		z.Samples = slices.DeleteFunc(z.Samples, func(sample SizeSample) bool { return sample.Year > last })
	}
}
