package gmacs

import (
	"slices"

	"echino/internal/core/general"
)

// openSeries reads the head of the catches, indices or sizes, and returns the number of series.
func (r *reader) openSeries(section string, least int) int {
	r.in("%s", section)
	if r.flag("format flag") {
		r.last.refuse("labelled tables of data (format flag is 1)")
	}
	return r.between("number of series", least, general.MaxSeries)
}

func (r *reader) rowCount(field string) int { return r.between(field, 1, general.MaxRows) }

// time reads a year and a season. A survey may be at the start of the year after the last.
func (r *reader) time(survey bool) (t general.Time) {
	t.Year = r.whole("year")
	year := r.last
	r.need(t.Year >= r.g.FirstYear-general.MaxYears && t.Year <= r.g.LastYear+general.MaxYears,
		"a year from %d to %d", r.g.FirstYear, r.g.LastYear)
	t.Season = r.between("season", 1, len(r.g.Calendar.Seasons))
	if !r.g.Years().Hold(t.Year) && (!survey || t != r.g.End()) {
		year.fail("Remove the row and lower the count of rows, or change the model's years",
			"Echino does not support rows outside the model years (this is season %d of %d, and the model runs through %v)",
			t.Season, t.Year, r.g.Years())
	}
	return t
}

func (r *reader) fleet() string { return r.g.Fleets[r.between("fleet", 1, len(r.g.Fleets))-1].Name }

func (r *reader) sex() general.Sex {
	code := r.between("sex", 0, len(r.g.Sexes))
	if code == 0 {
		return ""
	}
	return r.g.SexNames()[code-1]
}

// oneSex reads the sex of data that cannot be of both.
func (r *reader) oneSex(data string) general.Sex {
	sex := r.sex()
	if sex == "" && len(r.g.Sexes) == 2 {
		r.last.refuse("%s of both sexes together in a two-sex model (sex is 0)", data)
	}
	return sex
}

func (r *reader) part() general.Part {
	return []general.Part{general.Total, general.Retained, general.Discarded}[r.between("type", 0, 2)]
}

func (r *reader) unit() general.Unit {
	return []general.Unit{general.Biomass, general.Numbers}[r.between("unit", 1, 2)-1]
}

func (r *reader) maturity() general.Maturity {
	return []general.Maturity{"", general.Mature, general.Immature}[r.between("maturity", 0, 2)]
}

// fleetYear is what a handling mortality belongs to.
type fleetYear struct {
	fleet string
	year  int
}

func (r *reader) catches() {
	handling := map[fleetYear]float64{}
	for i, rows := range each(r.scanner, r.openSeries("catch", 1), "rows of series", r.rowCount) {
		var series general.CatchSeries
		var values []spot
		for j := range rows {
			r.in("catch series %d, row %d", i+1, j+1)
			c, value := r.catch()
			agreed, seen := handling[fleetYear{c.Fleet, c.Year}]
			r.need(!seen || agreed == c.Handling, "%g, as in the other rows of %s in %d", agreed, c.Fleet, c.Year)
			handling[fleetYear{c.Fleet, c.Year}] = c.Handling
			series.Rows = append(series.Rows, c)
			values = append(values, value)
		}
		r.checkEffort(series.Rows, values)
		r.g.Catches = append(r.g.Catches, series)
	}
	nameCatches(r.g.Catches)
}

// catch reads a row, and returns the place of its value too.
func (r *reader) catch() (c general.Catch, value spot) {
	r.row(11)
	c.Time = r.time(false)
	calendar := r.g.Calendar
	r.need(calendar.Seasons[c.Season-1] != general.Instant || calendar.SharesIn(c.Year)[c.Season-1] == 0,
		"a season that is continuous, or has no natural mortality in %d", c.Year)
	c.Fleet = r.fleet()
	c.Sex = r.sex()
	c.Value = r.nonNegative("value")
	value = r.last
	c.CV = r.positive("cv")
	c.Part = r.part()
	c.Unit = r.unit()
	c.Value *= r.nonNegative("multiplier")
	c.Effort = r.nonNegative("effort")
	c.Handling = r.share("handling mortality")
	if c.Value == 0 && c.Effort == 0 {
		value.fail("Give the catch or the effort, or remove the row and lower the count of rows",
			"Echino does not support a catch of 0 with no effort")
	}
	return c, value
}

// checkEffort checks a series in which effort stands in for some catches.
func (r *reader) checkEffort(rows []general.Catch, values []spot) {
	unknown := slices.IndexFunc(rows, func(c general.Catch) bool { return c.Value == 0 })
	if unknown < 0 {
		return
	}
	pooled := slices.IndexFunc(rows, func(c general.Catch) bool { return c.Effort > 0 && c.Sex == "" })
	if pooled >= 0 && len(r.g.Sexes) == 2 {
		values[pooled].refuse("catch from effort for both sexes together (sex is 0, with an effort)")
	}
	if !slices.ContainsFunc(rows, func(c general.Catch) bool { return c.Value > 0 && c.Effort > 0 }) {
		values[unknown].fail("Give both for at least one row of the series",
			"effort stands in for this catch, but no row of its series has both a catch and an effort")
	}
}

func (r *reader) indices() {
	g := r.g
	g.Indices = each(r.scanner, r.openSeries("indices", 0), "type of series", func(field string) general.Index {
		return general.Index{Retained: r.between(field, 1, 2) == 2}
	})
	var series []int
	r.zeroCVs = map[int]spot{}
	for i := range r.between("number of rows", 0, general.MaxRows) {
		r.in("indices, row %d", i+1)
		r.row(11)
		number := r.between("cv series", 1, len(g.Indices))
		r.cvSeries = append(r.cvSeries, number-1)
		g.Points = append(g.Points, r.point())
		if !r.version.shortIndexRows {
			number = r.between("series", 1, len(g.Indices))
		}
		series = append(series, number-1)
	}
	if !r.version.shortIndexRows {
		r.in("indices")
		r.mark(999)
	}
	nameIndices(g, series)
}

// leastCV stands in for an index's CV of 0. Beside an additional CV it is lost to rounding.
const leastCV = 1e-9

func (r *reader) point() (p general.Point) {
	p.Time = r.time(true)
	p.Fleet = r.fleet()
	p.Sex = r.oneSex("an index")
	p.Maturity = r.maturity()
	if p.Maturity != "" && !r.g.TerminalMoult {
		r.last.refuse("an index of %s animals in a model with one maturity state (maturity is not 0)", p.Maturity)
	}
	p.Value = r.positive("value")
	p.CV = r.nonNegative("cv")
	if p.CV == 0 {
		p.CV = leastCV
		r.zeroCVs[len(r.g.Points)] = r.last
	}
	p.Unit = r.unit()
	p.Timing = r.nonNegative("timing")
	r.need(p.Timing == 0 || p.Time != r.g.End(), "0 in the year after the last")
	return p
}

// sizeTable is a table of size compositions, before the control file joins it to others.
type sizeTable struct {
	general.SizeTable
	// spots has the place of each row's sample size.
	spots []spot
}

func (r *reader) sizes() {
	rows := each(r.scanner, r.openSeries("size compositions", 0), "rows of table", r.rowCount)
	bins := each(r.scanner, len(rows), "bins of table", func(field string) int { return r.between(field, 1, r.g.Classes()) })
	for i := range rows {
		var table sizeTable
		for j := range rows[i] {
			r.in("size table %d, row %d", i+1, j+1)
			r.row(8 + bins[i])
			sample := r.sample()
			table.spots = append(table.spots, r.last)
			sample.Counts = each(r.scanner, bins[i], "bin", r.nonNegative)
			table.Samples = append(table.Samples, sample)
		}
		r.tables = append(r.tables, table)
	}
}

// sample reads a row up to its bins. GMACS heeds the shell or the maturity, never both.
func (r *reader) sample() (s general.Sample) {
	s.Time = r.time(true)
	s.Fleet = r.fleet()
	s.Sex = r.oneSex("a size composition")
	s.Part = r.part()
	shell := r.between("shell", 0, 2)
	r.need(shell < 2 || r.g.Shells || r.g.TerminalMoult, "0 or 1, since the model has one shell state")
	if r.g.Shells {
		s.Shell = []general.Shell{"", general.NewShell, general.OldShell}[shell]
	}
	maturity := r.maturity()
	if r.g.TerminalMoult {
		s.Maturity = maturity
	}
	s.N = r.nonNegative("sample size")
	return s
}
