package sheets

import (
	"fmt"
	"slices"

	"echino/internal/core/stock"
)

// merges reports whether rows for some years update the base's, as opposed to replacing the
// whole table. Both lists of years rise. By default they replace it only if they are most of
// it, and do not merely carry it on, and the base's has nothing that they lack.
func (r *reader) merges(s *source, years, had []int, lacking bool) bool {
	const merge, replace = "Add or change only these years", "Replace the whole table"
	if r.base == nil || len(had) == 0 || len(years) == 0 {
		return false
	}
	last := func(years []int) int { return years[len(years)-1] }
	later := years[0] > had[0] && last(years) > last(had)
	earlier := years[0] < had[0] && last(years) < last(had)
	usual := replace
	if 2*len(years) <= len(had) || len(years) == 1 || later || earlier || lacking {
		usual = merge
	}
	prompt := fmt.Sprintf("What should the rows of %s do?", s.title())
	return r.assume(s.id("merge"), prompt, usual, merge, replace) == merge
}

// mergesFishery is merges for the fishery table, with the limits and the series that it holds.
func (r *reader) mergesFishery(s *source, years []int, limits limitColumns, found []series) bool {
	var had []int
	lacking := len(found) == 0 && r.source(Indices) == nil && len(r.Stock.Indices) > 0
	for t, season := range r.Stock.Seasons {
		had = append(had, r.Stock.FirstYear+t)
		lacking = lacking || !limits.any() && season.Limits != stock.Limits{}
	}
	return r.merges(s, years, had, lacking)
}

// mergesIndices is merges for a table of indices with some names. One that replaces the
// base's drops every series that these tables do not bring.
func (r *reader) mergesIndices(s *source, years []int, names []string) bool {
	if r.base == nil || r.replacedFishery {
		return false
	}
	var had []int
	lacking := false
	for _, index := range r.base.Indices {
		lacking = lacking || !slices.Contains(names, index.Name)
		for _, p := range index.Points {
			had = append(had, p.Year)
		}
	}
	merge := r.merges(s, years, rising(had), lacking)
	r.replacedIndices = r.replacedIndices || !merge
	return merge
}

// dropReplacedSeries removes the base's series once the table that held them has been replaced.
func (r *reader) dropReplacedSeries() {
	if !r.replacedFishery && !r.replacedIndices {
		return
	}
	var dropped []string
	r.Stock.Indices = slices.DeleteFunc(r.Stock.Indices, func(x stock.Index) bool {
		if r.seriesFrom[x.Name] == nil {
			dropped = append(dropped, fmt.Sprintf("%.40q", x.Label()))
		}
		return r.seriesFrom[x.Name] == nil
	})
	if dropped != nil {
		r.note(Fishery, "the table was replaced, so the series %s %s dropped.", list(dropped), plural(len(dropped), "was", "were"))
	}
}

// followSeasons keeps the base's outlook in step with its new seasons.
func (r *reader) followSeasons(limits limitColumns) {
	if r.base == nil {
		return
	}
	o := &r.Stock.Outlook
	_, given := r.given("projection_horizon")
	if o.Horizon != 0 && !given {
		o.Horizon += r.Stock.LastYear() - r.base.LastYear() // to look as far ahead as before
	}
	if !r.replacedFishery {
		return
	}
	for key, to := range map[string]*float64{
		"projection_landings": &o.Landings, "projection_min_size": &o.MinSize, "projection_max_size": &o.MaxSize,
	} {
		if _, given := r.given(key); !given {
			*to = 0 // they then follow the last season
		}
	}
	if !limits.any() && r.base.LastSeason().Limits != (stock.Limits{}) {
		r.note(Fishery, "the table was replaced by one with no size limits, so there are none now.")
	}
}

// rising returns some years in order, each once.
func rising(years []int) []int { return slices.Compact(slices.Sorted(slices.Values(years))) }
