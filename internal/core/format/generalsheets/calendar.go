package generalsheets

import (
	"cmp"
	"slices"

	"echino/internal/core/general"
	"echino/internal/fault"
)

func plainYear() general.Calendar {
	return general.Calendar{
		Seasons: []general.Season{general.Continuous}, Shares: []general.Shares{{BySeason: []float64{1}}},
		Growth: 1, Recruitment: 1, Mating: 1,
	}
}

func (r *reader) readSeasons() {
	c := &r.g.Calendar
	*c = plainYear()
	rows := r.rows(Seasons)
	if rows != nil {
		r.listSeasons(rows)
	}
	for _, event := range []struct {
		key    string
		season *int
	}{{"growth_season", &c.Growth}, {"recruitment_season", &c.Recruitment}, {"mating_season", &c.Mating}} {
		_, given := r.settings[event.key]
		if given || len(c.Seasons) > 1 {
			if x, ok := r.needSetting(event.key); ok {
				*event.season = x.whole("value")
			}
		}
	}
}

// listSeasons starts another set of shares at each row for season 1.
func (r *reader) listSeasons(rows []row) {
	c, kinds := &r.g.Calendar, map[string]general.Season{}
	c.Seasons, c.Shares = nil, nil
	for _, x := range rows {
		season, years := x.whole("season"), x.years("years")
		if season == 1 || c.Shares == nil {
			c.Shares = append(c.Shares, general.Shares{Years: years})
			if x.has("years") {
				x.trace(Seasons, years)
			}
		}
		shares := &c.Shares[len(c.Shares)-1]
		shares.BySeason = append(shares.BySeason, x.number("mortality_share"))
		due := len(shares.BySeason)
		if season != due {
			x.fail("season", "List the seasons in order, from 1", "season %d comes where %d should", season, due)
			return
		}
		if years != shares.Years {
			x.fail("years", "Give the same years for all the seasons of a set", "the years differ from those of season 1")
		}
		if x.has("kind") {
			agree(x, "kind", kinds, "season "+num(season), word(x, "kind", seasonWords, ""))
		}
	}
	for i := range c.Shares[0].BySeason {
		c.Seasons = append(c.Seasons, cmp.Or(kinds["season "+num(i+1)], general.Continuous))
	}
}

func (w *writer) writeSeasons() {
	c := w.g.Calendar
	if slices.Equal(c.Seasons, plainYear().Seasons) && len(c.Shares) == 1 &&
		c.Shares[0].Years == (general.Years{}) && c.Shares[0].BySeason[0] == 1 {
		return
	}
	for set, shares := range c.Shares {
		for i, share := range shares.BySeason {
			row := cells{"season": num(i + 1), "mortality_share": num(share), "years": yearsText(shares.Years)}
			if set == 0 {
				row["kind"] = string(c.Seasons[i])
			}
			w.add(Seasons, row)
		}
	}
}

// catchYears returns the years that the catches span, and whether each of them has one.
func catchYears(g *general.Stock) (span general.Years, unbroken bool) {
	var years []int
	for _, series := range g.Catches {
		for _, c := range series.Rows {
			years = append(years, c.Year)
		}
	}
	if years == nil {
		return span, false
	}
	slices.Sort(years)
	years = slices.Compact(years)
	span = general.Years{First: years[0], Last: years[len(years)-1]}
	return span, len(years) == span.Last-span.First+1
}

// settleYears takes the years from the catches, unless a gap may be a slip.
func (r *reader) settleYears() {
	span, unbroken := catchYears(r.g)
	first, hasFirst := r.settings["first_year"]
	last, hasLast := r.settings["last_year"]
	if hasFirst {
		span.First = first.year("value")
	}
	if hasLast {
		span.Last = last.year("value")
	}
	r.g.FirstYear, r.g.LastYear, r.stock.FirstYear = span.First, span.Last, span.First
	switch {
	case hasFirst && hasLast:
	case r.g.Catches == nil:
		r.fail(Catches, fault.New("", "Give a row for each catch", "the table has no rows of data"))
	case !unbroken:
		r.fail(Catches, fault.New("",
			"Add the rows or, if the fishery was closed, give first_year and last_year in the settings",
			"some years from %d to %d have no catch", span.First, span.Last))
	}
}
