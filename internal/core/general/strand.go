package general

import (
	"fmt"
	"slices"
)

// Strand is the part of an index that counts the same thing year after year, such as a
// survey's males. It is what a chart joins, and what is forecast.
type Strand struct {
	Index Index
	// Name is the index's, and then whatever tells its strands apart: "Survey of males".
	Name string
	// Points are in order of year.
	Points []Point
	// bySeason says that some year has the same count in two seasons.
	bySeason bool
}

// Strands lists those of every index that has a weight.
func (s *Stock) Strands() (all []Strand) {
	for _, index := range s.Indices {
		if index.Weight == 0 {
			continue
		}
		points := s.PointsOf(index.Name)
		slices.SortStableFunc(points, func(a, b Point) int { return a.Year - b.Year })
		var times []Time
		var traits [][]string
		for _, p := range points {
			times = append(times, p.Time)
			traits = append(traits, p.Traits())
		}
		bySeason, first := AddSeasons(traits, times), len(all)
		for i, name := range Distinguish(index.Name, traits) {
			k := slices.IndexFunc(all[first:], func(one Strand) bool { return one.Name == name })
			if k < 0 {
				k = len(all) - first
				all = append(all, Strand{Index: index, Name: name, bySeason: bySeason})
			}
			all[first+k].Points = append(all[first+k].Points, points[i])
		}
	}
	return all
}

// Latest is the strand's last point.
func (s Strand) Latest() Point { return s.Points[len(s.Points)-1] }

// Takes reports whether a point of any year would belong to the strand.
func (s Strand) Takes(p Point) bool {
	like := s.Latest()
	return p.Index == like.Index && slices.Equal(p.Traits(), like.Traits()) && (!s.bySeason || p.Season == like.Season)
}

// Traits say in words what a point counts.
func (p Point) Traits() []string {
	return []string{"of " + Group{Sex: p.Sex, Maturity: p.Maturity}.Plural(), "by " + p.Fleet, "in " + string(p.Unit)}
}

// AddSeasons adds its season to the traits of each of some rows, which are in order of year,
// if two with the same traits share a year. It reports whether it did.
func AddSeasons(traits [][]string, times []Time) (added bool) {
	for i := range times {
		for j := i - 1; j >= 0 && times[j].Year == times[i].Year; j-- {
			added = added || slices.Equal(traits[j], traits[i])
		}
	}
	for i := 0; added && i < len(times); i++ {
		traits[i] = append(traits[i], fmt.Sprint("in season ", times[i].Season))
	}
	return added
}

// Distinguish names some things by a name that they share, and the traits in which they differ.
func Distinguish(name string, traits [][]string) []string {
	names := slices.Repeat([]string{name}, len(traits))
	for k := 0; len(traits) > 0 && k < len(traits[0]); k++ {
		if !slices.ContainsFunc(traits, func(own []string) bool { return own[k] != traits[0][k] }) {
			continue
		}
		for i, own := range traits {
			names[i] += " " + own[k]
		}
	}
	return names
}
