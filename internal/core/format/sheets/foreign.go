package sheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/textfile"
)

// The question of whether tables change the open stock, and its answers.
const (
	WholeQuestion = "whole"
	NewStock      = "A new stock"
	Changes       = "Changes to the open stock"
)

// Foreign says why some tables plainly belong to another stock than the base, or is "".
func Foreign(files []textfile.File, o Options) string {
	r := newReader(o)
	if r.identify(files) != nil {
		return ""
	}
	return r.foreign()
}

func (r *reader) foreign() string {
	if s := r.source(Settings); s != nil && !s.loose {
		return "" // which may give the stock other classes
	}
	low, high := r.base.Classes.Edge(0), r.base.Classes.Edge(r.base.Classes.Count)
	if g := r.base.General; g != nil {
		low, high = g.Edges[0], g.Edges[len(g.Edges)-1]
	}
	for _, s := range r.sources {
		sizes, animals, unit := s.glance()
		if len(sizes) > 0 && !r.couldLieIn(low, high, sizes, animals, unit) {
			return fmt.Sprintf("The sizes in %s run from %s to %s, but the open stock's classes from %s to %s %s.",
				s.title(), size(slices.Min(sizes)), size(slices.Max(sizes)), size(low), size(high), r.base.SizeUnit)
		}
	}
	if s := r.source(Fishery); s != nil && r.base.General == nil {
		return r.otherLandings(s)
	}
	return ""
}

// glance returns the sizes in a table of sizes or of growth, with their animals and any
// unit that it names, as far as they can be read with no question.
func (s *source) glance() (sizes, animals []float64, unit string) {
	switch s.kind {
	case Growth:
		if m, err := s.table.Matrix(); err == nil {
			sizes = labelSizes(m.ColumnLabels)
		}
		return sizes, slices.Repeat([]float64{1}, len(sizes)), ""
	case Sizes, SurveySizes:
		l, err := columns.FindSizes(s.table, sizeChoices(s.table))
		if err != nil {
			return nil, nil, ""
		}
		unit = l.Size.Unit
		_, _ = l.Each(func(e columns.Entry) error { // a bad cell is reported when the table is read
			if e.N > 0 {
				unit = cmp.Or(unit, e.Label.Unit)
				sizes = append(sizes, (e.Label.Low+e.Label.High)/2*columns.Rescale(e.Label.Unit, unit))
				animals = append(animals, e.N)
			}
			return nil
		})
		return sizes, animals, unit
	}
	return nil, nil, ""
}

// couldLieIn reports whether a quarter of some animals lie between two sizes, in their unit
// or, if none is named, in any.
func (r *reader) couldLieIn(low, high float64, sizes, animals []float64, unit string) bool {
	units := sizeUnits
	if _, named := table.Convert(unit, "mm"); named {
		units = []string{unit}
	}
	return slices.ContainsFunc(units, func(unit string) bool {
		factor, _ := table.Convert(unit, r.base.SizeUnit)
		var inside, all float64
		for i, x := range sizes {
			all += animals[i]
			if factor*x >= low && factor*x <= high {
				inside += animals[i]
			}
		}
		return 4*inside >= all
	})
}

// otherLandings says so if a table's years lie far from the base's, or if most of its landings
// are under half or over twice the base's, and not by one factor, as a change of unit would be.
func (r *reader) otherLandings(s *source) string {
	year := plainYear(s.table)
	if !year.Found() {
		return ""
	}
	years, _, _ := columns.Years(year)
	listed := rising(years)
	n := len(listed)
	if n >= 5 && (listed[0] > r.base.LastYear()+3 || listed[n-1] < r.base.FirstYear-3) {
		return fmt.Sprintf("The landings in %s run from %d to %d, but the open stock's from %d to %d.",
			s.title(), listed[0], listed[n-1], r.base.FirstYear, r.base.LastYear())
	}
	landings, _ := s.table.Optional(landingsField, "")
	if !landings.Found() || n < len(years) {
		return ""
	}
	factor, known := table.Convert(landings.Unit, r.base.WeightUnit)
	if !known {
		factor = 1
	}
	var ratios []float64
	far := 0
	for row, year := range years {
		x, _ := landings.Number(row)
		if was := landingsIn(r.base, year); x > 0 && was > 0 {
			ratios = append(ratios, math.Log(factor*x/was))
			if math.Abs(ratios[len(ratios)-1]) > math.Ln2 {
				far++
			}
		}
	}
	if len(ratios) < 5 || 3*far < 2*len(ratios) || slices.Max(ratios)-slices.Min(ratios) < math.Ln2 {
		return ""
	}
	return fmt.Sprintf("The landings in %s are nothing like the open stock's in the same years.", s.title())
}

func landingsIn(s *stock.Stock, year int) float64 {
	if t := year - s.FirstYear; t >= 0 && t < len(s.Seasons) {
		return s.Seasons[t].Landings
	}
	return 0
}
