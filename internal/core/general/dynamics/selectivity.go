package dynamics

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// gear is how a fleet meets one sex in one year.
type gear struct {
	capture   Vector // S
	retention Vector // R
	// landed is R, or 0 if what is retained is released.
	landed Vector
	// discards is the share that samples of discards follow.
	discards Vector
}

// gears returns them by fleet, sex and year, to T+1.
func (m *Model) gears() (all [][][]gear) {
	captures, retentions := m.curves(general.Capture), m.curves(general.Retention)
	for f, fleet := range m.Stock.Fleets {
		all = append(all, make([][]gear, len(m.Stock.Sexes)))
		for h := range m.Stock.Sexes {
			for t, retention := range retentions[f][h] {
				g := gear{capture: captures[f][h][t], retention: retention, landed: retention}
				if fleet.Within != "" {
					g.capture = g.capture.Times(captures[m.Stock.FleetIndex(fleet.Within)][h][t])
				}
				if fleet.Retention[h].Released {
					g.landed = m.everyClass(0)
				}
				g.discards = m.gmacs.floorDiscards(retention.Complement(), fleet.Retention[h].Form)
				all[f][h] = append(all[f][h], g)
			}
		}
	}
	return all
}

// counted returns S·K, the share of each class that a part of the catch counts.
func (g gear) counted(part general.Part) Vector {
	switch part {
	case general.Retained:
		return g.capture.Times(g.retention)
	case general.Discarded:
		return g.capture.Times(g.retention.Complement())
	}
	return g.capture
}

// sampled is counted, for a size composition.
func (g gear) sampled(part general.Part) Vector {
	if part == general.Discarded {
		return g.capture.Times(g.discards)
	}
	return g.counted(part)
}

// curves returns those of one use by fleet, sex and year.
func (m *Model) curves(use general.Use) (all [][][]Vector) {
	for f := range m.Stock.Fleets {
		fleet := &m.Stock.Fleets[f]
		all = append(all, make([][]Vector, len(m.Stock.Sexes)))
		for h, sex := range m.Stock.SexNames() {
			switch c := fleet.Curve(use, sex); c.Form {
			case general.Copied:
				all[f][h] = all[m.Stock.FleetIndex(c.Like)][h]
			case general.AsMales:
				all[f][h] = all[f][0]
			default:
				keys := m.Stock.CurveKeys(fleet, use, sex)
				all[f][h] = yearly(m, keys, func(year int) Vector {
					curve := m.curve(c, m.values.joined(keys, year))
					if c.ScaledToLast && use == general.Capture && keys != nil {
						return curve.Over(curve.At(curve.Len() - 1))
					}
					return curve
				})
			}
		}
	}
	return all
}

// curve returns the value in each class, from the parameters in the order of CurveKeys.
func (m *Model) curve(c general.Curve, p Vector) Vector {
	classes := m.sizes.Len()
	switch c.Form {
	case general.Logistic:
		return m.sizes.Minus(p.At(0)).Over(p.At(1)).Logistic()
	case general.Logistic95:
		return m.sizes.Minus(p.At(0)).Over(p.At(1).Minus(p.At(0))).Scale(math.Log(19)).Logistic()
	case general.Falling:
		falling := p.At(0).Minus(m.sizes).Times(p.At(1)).Logistic()
		return engine.Join(p.Slice(2, p.Len()), falling.Slice(c.FreeClasses, classes))
	case general.Rising:
		const top = 0.999
		return m.sizes.Minus(m.sizes.At(classes - 1)).Times(p).Shift(math.Log(top / (1 - top))).Logistic()
	case general.SizeLimits:
		lower, upper := engine.Of(m.Stock.Edges[:classes]...), engine.Of(m.Stock.Edges[1:]...)
		legal := upper.AtMost(p.At(1)).Minus(lower.AtLeast(p.At(0))).AtLeast(engine.Of(0)).Over(upper.Minus(lower))
		return legal.Plus(legal.Complement().Times(p.At(2)))
	case general.ByClass:
		return p
	}
	return m.everyClass(m.gmacs.level(c.Form))
}
