package general

import "slices"

// Clone returns a copy that shares no memory with s, which may be nil.
func (s *Stock) Clone() *Stock {
	if s == nil {
		return nil
	}
	c := *s
	c.Edges = slices.Clone(s.Edges)
	c.Sexes = slices.Clone(s.Sexes)
	c.Schedules = cloneEach(s.Schedules, func(x *Schedule) { x.Values = slices.Clone(x.Values) })
	c.Mortality = slices.Clone(s.Mortality)
	c.Calendar.Seasons = slices.Clone(s.Calendar.Seasons)
	c.Calendar.Shares = cloneEach(s.Calendar.Shares, func(x *Shares) { x.BySeason = slices.Clone(x.BySeason) })
	c.Fleets = cloneEach(s.Fleets, func(f *Fleet) {
		f.Capture = slices.Clone(f.Capture)
		f.Retention = slices.Clone(f.Retention)
	})
	c.Catches = cloneEach(s.Catches, func(x *CatchSeries) { x.Rows = slices.Clone(x.Rows) })
	c.Indices = slices.Clone(s.Indices)
	c.Points = slices.Clone(s.Points)
	c.Sizes = cloneEach(s.Sizes, func(z *SizeSeries) {
		z.Tables = cloneEach(z.Tables, func(t *SizeTable) {
			t.Samples = cloneEach(t.Samples, func(x *Sample) { x.Counts = slices.Clone(x.Counts) })
		})
	})
	c.Tags = slices.Clone(s.Tags)
	c.Increments = slices.Clone(s.Increments)
	c.Parameters = slices.Clone(s.Parameters)
	c.Conventions = slices.Clone(s.Conventions)
	c.Penalties.Fleets = slices.Clone(s.Penalties.Fleets)
	return &c
}

// cloneEach copies a list, and has detach copy what each element points to.
func cloneEach[T any](list []T, detach func(*T)) []T {
	list = slices.Clone(list)
	for i := range list {
		detach(&list[i])
	}
	return list
}
