package generalsheets

import (
	"cmp"

	"echino/internal/core/general"
)

func (r *reader) readIndices() {
	g := r.g
	for _, x := range r.rows(Indices) {
		animals := x.group()
		p := general.Point{
			Time: x.time(), Fleet: x.fleet(), Sex: animals.Sex, Maturity: animals.Maturity,
			Unit: word(x, "unit", unitWords, general.Biomass), Value: x.number("index"), CV: x.number("cv"),
			Timing: x.numberOr("timing", 0), ExtraCVOf: x.text("extra_cv_of"),
		}
		p.Index = cmp.Or(x.text("series"), seriesName(p.Fleet, animals, ""))
		findOrAdd(&g.Indices, func(i general.Index) bool { return i.Name == p.Index },
			general.Index{Name: p.Index, Weight: 1, Precision: 1})
		g.Points = append(g.Points, p)
		x.trace(Indices, p.Index, p.Year)
	}
}

func (w *writer) writeIndices() {
	for _, p := range w.g.Points {
		animals := general.Group{Sex: p.Sex, Maturity: p.Maturity}
		row := w.observed(p.Time, p.Fleet, animals)
		row["index"], row["cv"], row["unit"] = num(p.Value), num(p.CV), string(p.Unit)
		row["timing"], row["extra_cv_of"] = numUnless(p.Timing, 0), p.ExtraCVOf
		row["series"] = unless(p.Index, seriesName(p.Fleet, animals, ""))
		w.add(Indices, row)
	}
}
