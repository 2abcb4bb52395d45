package advicelink

import (
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
)

// series is one column of a curve, in one of the years that a link keeps.
type series struct {
	year   int
	column brief.Column
}

// contents lists what a link holds of a curve with some years.
func contents(b *brief.Brief, years int, withCourse bool) (all []series) {
	for _, column := range append(slices.Clip(brief.Dangers), brief.Landed) {
		all = append(all, series{years - 1, column})
	}
	for year := 0; year < years && withCourse; year++ {
		all = append(all, series{year, brief.Q05}, series{year, brief.Median}, series{year, brief.Q95})
		if year < years-1 {
			all = append(all, series{year, b.Watched()})
		}
	}
	return all
}

// seasonsKept lists the seasons, from 0, that a link describes under an outlook.
func seasonsKept(b *brief.Brief, outlook, ahead int) []int {
	if outlook > 0 {
		ahead = 1
	}
	return brief.Spread(advice.DefaultScenario(b.Stock).Seasons(b.Stock), ahead)
}

// outlooks lists a stock's in the order in which a link holds them: its default, and then the poor one.
func outlooks(b *brief.Brief) []advice.Recruitment {
	switch {
	case b.Stock.Model().CarriesRecruitment():
		return []advice.Recruitment{advice.Fitted, advice.Poor, advice.Recent, advice.Average}
	case b.Stock.General != nil:
		return []advice.Recruitment{advice.Recent, advice.Poor, advice.Average}
	}
	return []advice.Recruitment{advice.Ricker, advice.Poor, advice.Recent, advice.Average}
}

func keyOf(b *brief.Brief, outlook int) string {
	sc := advice.DefaultScenario(b.Stock)
	sc.Recruitment = outlooks(b)[outlook]
	return brief.Key(sc)
}

// curves reports whether every series could be followed closely enough, with
// each step between round catches halved that many times.
func (w *writer) curves(b *brief.Brief, d detail, halvings int) bool {
	count := min(d.outlooks, len(outlooks(b)))
	w.decimal(b.Catches[1])
	w.whole(len(b.Catches)-1, halvings, count, d.ahead)
	unit := math.Ldexp(b.Catches[1], -halvings)
	for outlook := range count {
		c, seasons := b.Curve(keyOf(b, outlook)), seasonsKept(b, outlook, d.ahead)
		levels := subdivide(c.Levels, 12)
		for _, s := range contents(b, len(seasons), outlook == 0) {
			value := func(level float64) float64 { return c.Value(level, seasons[s.year], s.column) }
			l := line{scale: scaleOf(s.column), unit: unit}
			if !l.follow(value, levels) {
				return false
			}
			w.line(l)
		}
	}
	return true
}

func (r *reader) curves(b *brief.Brief) {
	step := r.decimal()
	r.need(step > 1e-30 && step <= advice.MaxLandings)
	for i := range 1 + r.whole(1, 100) {
		b.Catches = append(b.Catches, float64(i)*step)
	}
	unit := math.Ldexp(step, -r.whole(0, maxHalvings))
	count, ahead := r.whole(2, len(outlooks(b))), r.whole(1, 4)
	for outlook := 0; outlook < count && !r.bad; outlook++ {
		c := &brief.Curve{Key: keyOf(b, outlook)}
		for _, season := range seasonsKept(b, outlook, ahead) {
			c.Years = append(c.Years, b.Stock.LastYear()+2+season)
		}
		held := contents(b, len(c.Years), outlook == 0)
		lines := make([]line, len(held))
		for i, s := range held {
			lines[i] = r.line(scaleOf(s.column), unit)
		}
		fill(c, held, lines)
		b.Curves = append(b.Curves, c)
	}
}

// fill gives a curve its rows, at levels close enough to keep the lines' shapes.
func fill(c *brief.Curve, held []series, lines []line) {
	var knots []float64
	for _, l := range lines {
		knots = append(knots, l.levels...)
	}
	slices.Sort(knots)
	c.Levels = subdivide(slices.Compact(knots), 8)
	var unknown brief.Row
	for column := range unknown {
		unknown[column] = float32(math.NaN())
	}
	for _, level := range c.Levels {
		rows := slices.Repeat([]brief.Row{unknown}, len(c.Years))
		for i, s := range held {
			rows[s.year][s.column] = float32(lines[i].at(level))
		}
		c.Rows = append(c.Rows, rows)
	}
	c.NeverFall()
}

// subdivide cuts each step between levels into parts.
func subdivide(levels []float64, parts int) (finer []float64) {
	for i, to := range levels[1:] {
		for part := range parts {
			finer = append(finer, levels[i]+(to-levels[i])*float64(part)/float64(parts))
		}
	}
	return append(finer, levels[len(levels)-1])
}
