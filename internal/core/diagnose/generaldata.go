package diagnose

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// compareGeneral leaves out the series that have no weight. The others' weights go into
// their errors and their sample sizes.
func compareGeneral(s *stock.Stock, r *dynamics.Report) (c comparison) {
	g, fitted := s.General, fittedIndices(s.General)
	for i, index := range g.Indices {
		if slices.Contains(fitted, index) {
			c.series = append(c.series, strands(index.Name, indexRows(g, index), r.Indices[i], index.Weight)...)
			c.data = append(c.data, term{index.Name, index.Weight * r.Indices[i].Value})
		}
	}
	for i, series := range g.Sizes {
		if series.Weight > 0 {
			c.sizes = append(c.sizes, tablesOf(s, series, r.Sizes[i])...)
			c.data = append(c.data, term{sizesName(series.Name), series.Weight * r.Sizes[i].Value})
		}
	}
	catches := 0.0
	for i, series := range g.Catches {
		if series.Weight > 0 {
			c.series = append(c.series, strands(series.Name, catchRows(s, series), r.Catches[i], series.Weight)...)
			catches += series.Weight * r.Catches[i].Value
		}
	}
	c.data = append(c.data, term{"catches", catches})
	if len(g.Tags)+len(g.Increments) > 0 {
		c.data = append(c.data, term{"growth data", g.TagWeight*stats.Sum(r.Tags) + stats.Sum(r.Increments)})
	}
	c.assumed = []term{{recruitmentPrior, r.RecruitTerm}, {"other priors", r.Priors + r.SexRatioTerm}, {"penalties", r.Penalty}}
	return c
}

// fittedIndices lists those that say anything: as for a classic stock, one point may only set a catchability.
func fittedIndices(s *general.Stock) []general.Index {
	return slices.DeleteFunc(slices.Clone(s.Indices), func(index general.Index) bool {
		points := len(s.PointsOf(index.Name))
		return index.Weight == 0 || points == 0 || points == 1 && !assumed(catchability(s, index))
	})
}

func catchability(s *general.Stock, index general.Index) general.Parameter {
	return parameter(s, general.Key{Kind: general.Catchability, Of: index.Name})
}

func hasSizes(s *general.Stock) bool {
	return slices.ContainsFunc(s.Sizes, func(z general.SizeSeries) bool { return z.Weight > 0 })
}

// row is one observation of an index or a catch.
type row struct {
	// place is that in its series.
	place int
	general.Time
	value float64
	// source lacks its name, and traits say what was counted.
	source Source
	traits []string
}

func indexRows(s *general.Stock, index general.Index) (rows []row) {
	for i, p := range s.PointsOf(index.Name) {
		rows = append(rows, row{i, p.Time, p.Value, Source{}, p.Traits()})
	}
	return rows
}

// catchRows leaves out those known only by their effort.
func catchRows(s *stock.Stock, series general.CatchSeries) (rows []row) {
	for i, c := range series.Rows {
		source := Source{Unit: s.WeightUnit, Catch: true}
		if c.Unit == general.Numbers {
			source.Unit = "animals"
		}
		traits := []string{ofAnimals(general.Group{Sex: c.Sex}), string(c.Part), "by " + c.Fleet, "in " + string(c.Unit)}
		if c.Value > 0 {
			rows = append(rows, row{i, c.Time, c.Value, source, traits})
		}
	}
	return rows
}

// strands splits a series into those that count the same thing year after year, such as
// a survey's males and its females. Seasons are told apart only if they share a year.
func strands(name string, rows []row, f dynamics.SeriesFit, weight float64) (all []measured) {
	slices.SortStableFunc(rows, func(a, b row) int { return a.Year - b.Year })
	var times []general.Time
	var traits [][]string
	for _, r := range rows {
		times = append(times, r.Time)
		traits = append(traits, r.traits)
	}
	general.AddSeasons(traits, times)
	for i, full := range general.Distinguish(name, traits) {
		r := rows[i]
		k := slices.IndexFunc(all, func(m measured) bool { return m.Name == full })
		if k < 0 {
			k = len(all)
			r.source.Name = full
			all = append(all, measured{Source: r.source, key: fmt.Sprintf("%q %q", name, traits[i])})
		}
		m := &all[k]
		m.years = append(m.years, r.Year)
		m.observed = append(m.observed, r.value)
		m.predicted = append(m.predicted, f.Predicted[r.place])
		m.sd = append(m.sd, f.SD[r.place]/math.Sqrt(weight))
		m.residuals = append(m.residuals, f.Residuals[r.place]*math.Sqrt(weight))
	}
	return all
}

func ofAnimals(g general.Group) string { return "of " + g.Plural() }
