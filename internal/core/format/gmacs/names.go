package gmacs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/general"
)

// subject is what the rows of a series have in common. GMACS's series have no names, so they are named by it.
type subject struct {
	rows  int
	fleet string
	part  general.Part
	group general.Group
	years general.Years
}

func (s *subject) add(fleet string, part general.Part, group general.Group, year int) {
	if s.rows == 0 {
		*s = subject{0, fleet, part, group, general.Year(year)}
	}
	s.rows++
	keepIfSame(&s.fleet, fleet)
	keepIfSame(&s.part, part)
	keepIfSame(&s.group.Sex, group.Sex)
	keepIfSame(&s.group.Maturity, group.Maturity)
	keepIfSame(&s.group.Shell, group.Shell)
	s.years = general.Years{First: min(s.years.First, year), Last: max(s.years.Last, year)}
}

func keepIfSame[T ~string](kept *T, next T) {
	if *kept != next {
		*kept = ""
	}
}

// name is such as "Pot_Fishery retained males". Noun stands in for several fleets.
func (s *subject) name(noun string) string {
	animals := s.group.String()
	if s.group.Sex != "" && s.group.Shell == "" {
		animals += "s"
	}
	return strings.Join(strings.Fields(cmp.Or(s.fleet, noun)+" "+string(s.part)+" "+animals), " ")
}

// names tells namesakes apart by their years or, failing that, by their numbers.
func names(subjects []subject, noun string) []string {
	var all []string
	for _, s := range subjects {
		all = append(all, s.name(noun))
	}
	extend := func(ending func(i int) string) {
		before := slices.Clone(all)
		for i, name := range before {
			if slices.Index(before, name) != i || slices.Contains(before[i+1:], name) {
				all[i] += ending(i)
			}
		}
	}
	extend(func(i int) string { return " " + subjects[i].years.String() })
	extend(func(i int) string { return fmt.Sprintf(" (%d)", i+1) })
	return all
}

func nameCatches(catches []general.CatchSeries) {
	subjects := make([]subject, len(catches))
	for i, series := range catches {
		for _, c := range series.Rows {
			subjects[i].add(c.Fleet, c.Part, general.Group{Sex: c.Sex}, c.Year)
		}
	}
	for i, name := range names(subjects, "Catch") {
		catches[i].Name = name
	}
}

// nameIndices names the indices, and each point's Index by its place among them.
func nameIndices(g *general.Stock, series []int) {
	subjects := make([]subject, len(g.Indices))
	for i, p := range g.Points {
		subjects[series[i]].add(p.Fleet, "", general.Group{Sex: p.Sex, Maturity: p.Maturity}, p.Year)
	}
	for i, name := range names(subjects, "Index") {
		g.Indices[i].Name = name
	}
	for i := range g.Points {
		g.Points[i].Index = g.Indices[series[i]].Name
	}
}

func nameSizes(sizes []general.SizeSeries) {
	subjects := make([]subject, len(sizes))
	for i, series := range sizes {
		for _, table := range series.Tables {
			for _, s := range table.Samples {
				if !table.OfCatch && s.Part != general.Retained {
					s.Part = "" // a survey's
				}
				subjects[i].add(s.Fleet, s.Part, s.Group, s.Year)
			}
		}
	}
	for i, name := range names(subjects, "Sizes") {
		sizes[i].Name = name
	}
}
