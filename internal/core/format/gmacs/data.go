package gmacs

import (
	"fmt"
	"math"
	"reflect"

	"echino/internal/core/general"
)

// data reads the data file.
func (r *reader) data() {
	r.dimensions()
	r.shares()
	r.fleetNames()
	r.seasonTypes()
	r.catches()
	r.indices()
	r.sizes()
	r.growthData()
	if r.version.maleMaturity {
		r.between("male maturity", 0, 0)
	}
	r.laterVersions = "Echino reads format 2.20.34; from 2.20.35 a male-maturity section comes before the environment section"
	r.in("environment")
	r.flag("format flag")
	r.off("number of series", "environmental series")
	r.end()
}

func (r *reader) dimensions() {
	g := r.g
	g.FirstYear = r.between("first year", 1, general.LatestYear)
	g.LastYear = r.between("last year", g.FirstYear+1, min(g.FirstYear+general.MaxYears-1, general.LatestYear))
	seasons := r.between("number of seasons", 1, general.MaxSeasons)
	g.Calendar.Seasons = make([]general.Season, seasons)
	g.Fleets = make([]general.Fleet, r.between("number of fleets", 1, general.MaxFleets))
	g.Sexes = make([]general.Biology, r.between("number of sexes", 1, 2))
	g.Shells = r.between("number of shell states", 1, 2) == 2
	g.TerminalMoult = r.between("number of maturity states", 1, 2) == 2
	if g.Shells && g.TerminalMoult {
		r.last.refuse("two shell states together with two maturity states")
	}
	classes := r.between("number of size classes", 2, general.MaxClasses)
	g.Calendar.Recruitment = r.between("season of recruitment", 1, seasons)
	g.Calendar.Growth = r.between("season of growth", 1, seasons)
	g.Calendar.Mating = r.between("season of mature biomass", 1, seasons)
	r.between("season of reported numbers", 1, seasons)
	for h, sex := range g.SexNames() {
		g.Sexes[h].Classes = r.between(of("size classes", sex), 1, classes)
	}
	below := math.Inf(-1)
	g.Edges = each(r.scanner, classes+1, "class bound", func(field string) float64 {
		edge := r.nonNegative(field)
		r.need(edge > below, "above the bound before it")
		below = edge
		return edge
	})
}

// of is such as "size classes of females".
func of(what string, sex general.Sex) string {
	if sex == "" {
		return what
	}
	return what + " of " + string(sex) + "s"
}

func (r *reader) shares() {
	r.in("natural mortality by season")
	years := 1
	if r.between("type", 1, 2) == 2 {
		years = len(r.g.Years().Each())
	}
	var rows [][]float64
	for i := range years {
		r.in("natural mortality by season, row %d", i+1)
		rows = append(rows, each(r.scanner, len(r.g.Calendar.Seasons), "season", r.share))
		r.sumsToOne(rows[i], "the shares of this row")
	}
	for _, run := range runs(r.g.FirstYear, rows) {
		r.g.Calendar.Shares = append(r.g.Calendar.Shares, general.Shares{Years: run.years, BySeason: run.value})
	}
}

func (r *reader) sumsToOne(shares []float64, what string) {
	sum, ok := general.SumsToOne(shares)
	if !ok {
		r.last.fail(checkStep, "%s sum to %.4g, not to 1", what, sum)
	}
}

// run is a value that holds for some years.
type run[T any] struct {
	years general.Years
	value T
}

// runs merges a value for each year into runs of equal ones. The latest comes first
// and has no years, so that it holds wherever the others do not.
func runs[T any](firstYear int, values []T) []run[T] {
	all := []run[T]{{value: values[len(values)-1]}}
	for i, value := range values {
		switch {
		case reflect.DeepEqual(value, all[0].value):
		case i > 0 && reflect.DeepEqual(value, values[i-1]):
			all[len(all)-1].years.Last++
		default:
			all = append(all, run[T]{general.Year(firstYear + i), value})
		}
	}
	return all
}

// longestFleetName leaves room for the rest of a series' name.
const longestFleetName = general.MaxName / 2

func (r *reader) fleetNames() {
	r.in("fleet names")
	for i := range r.g.Fleets {
		name := r.name(fmt.Sprint("fleet ", i+1))
		r.need(general.GoodName(name) && len(name) <= longestFleetName, "a name of %d letters at most", longestFleetName)
		r.need(r.g.FleetIndex(name) < 0, "a name that no other fleet has")
		r.g.Fleets[i].Name = name
	}
}

func (r *reader) seasonTypes() {
	r.in("season types")
	r.g.Calendar.Seasons = each(r.scanner, len(r.g.Calendar.Seasons), "season", func(field string) general.Season {
		code := r.whole(field)
		r.later(code == 3, "2.20.36–38", "season type 3")
		r.need(code == 0 || code == 1, "0 (instantaneous) or 1 (continuous)")
		return []general.Season{general.Instant, general.Continuous}[code]
	})
}

func (r *reader) growthData() {
	r.in("growth data")
	kind := r.between("type", 0, 4)
	switch kind {
	case 2:
		r.last.refuse("tags given by size and not by class (growth data type 2)")
	case 4:
		r.last.refuse("growth data type 4")
	}
	rows := r.between("number of rows", 0, general.MaxRows)
	r.need(kind != 0 || rows == 0, "0, since the type is 0")
	for i := range rows {
		r.in("growth data, row %d", i+1)
		if kind == 1 {
			r.g.Increments = append(r.g.Increments, r.increment())
		} else {
			r.g.Tags = append(r.g.Tags, r.tag())
		}
	}
}

func (r *reader) increment() (x general.Increment) {
	r.row(4)
	x.Size = r.positive("premoult size")
	x.Sex = r.oneSex("growth data")
	x.Growth = r.positive("increment")
	x.CV = r.positive("cv")
	return x
}

func (r *reader) tag() (t general.Tag) {
	r.row(8)
	t.Released = r.between("release class", 1, r.g.Classes())
	t.Sex = r.oneSex("growth data")
	classes := r.g.Sexes[t.Sex.Index()].Classes
	r.need(t.Released <= classes, "a sex that grows to class %d", t.Released)
	t.Recaptured = r.between("recapture class", 1, classes)
	t.Liberty = r.between("years at liberty", 1, general.MaxLiberty)
	pattern := r.between("growth pattern", 1, general.MaxYears)
	if pattern != 1 {
		r.last.refuse("tags of any growth pattern but the first (growth pattern is %d)", pattern)
	}
	t.Fleet = r.fleet()
	t.Year = r.between("recapture year", r.g.FirstYear, r.g.LastYear+1)
	t.Count = r.nonNegative("count")
	return t
}
