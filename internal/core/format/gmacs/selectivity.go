package gmacs

import (
	"slices"

	"echino/internal/core/general"
)

func (r *reader) selectivity() {
	g := r.g
	for i := range g.Fleets {
		g.Fleets[i].Capture = make([]general.Curve, len(g.Sexes))
		g.Fleets[i].Retention = make([]general.Curve, len(g.Sexes))
	}
	r.captureOptions()
	r.retentionOptions()
	for _, use := range []general.Use{general.Capture, general.Retention} {
		for _, sex := range g.SexNames() {
			for i := range g.Fleets {
				r.set(g.CurveKeys(&g.Fleets[i], use, sex), logarithm)
			}
		}
	}
}

// curve is one that a line of options is being read for.
type curve struct {
	*general.Curve
	fleet int
	sex   general.Sex
}

// curveLines reads a line for each sex, with a value for each fleet.
func (r *reader) curveLines(use general.Use, option string, read func(c curve, field string)) {
	for h, sex := range r.g.SexNames() {
		r.in("%s", of(string(use)+" "+option, sex))
		r.row(len(r.g.Fleets))
		for i, fleet := range r.g.Fleets {
			curves := fleet.Capture
			if use == general.Retention {
				curves = fleet.Retention
			}
			read(curve{&curves[h], i, sex}, fleet.Name)
		}
	}
}

func (r *reader) captureOptions() {
	r.forms(general.Capture)
	r.within()
	r.extraCounts(general.Capture)
	r.curveLines(general.Capture, "scale-to-last flag", func(c curve, field string) {
		c.ScaledToLast = r.flag(field) && c.Form.Fitted()
	})
	r.curveLines(general.Capture, "scale-to-class", func(c curve, field string) {
		class := r.between(field, 0, general.MaxClasses)
		if class > 0 && c.Form.Fitted() && !c.ScaledToLast {
			r.last.refuse("scaling selectivity to a chosen class (scale-to-class is %d)", class)
		}
	})
}

func (r *reader) retentionOptions() {
	r.forms(general.Retention)
	r.curveLines(general.Retention, "flag", func(c curve, field string) {
		c.Released = !r.flag(field) && c.Form != general.None
	})
	r.extraCounts(general.Retention)
	r.curveLines(general.Retention, "estimate-maximum flag", func(_ curve, field string) {
		if r.flag(field) {
			r.last.refuse("an estimated maximum retention (estimate-maximum flag is 1)")
		}
	})
}

// forms reads the sex-specific flags and the types.
func (r *reader) forms(use general.Use) {
	r.in("%s sex-specific flag", use)
	bySex := each(r.scanner, len(r.g.Fleets), "fleet", r.flag)
	r.curveLines(use, "type", func(c curve, field string) {
		code := r.whole(field)
		r.later(code == 15, "2.20.36–38", "selectivity type 15")
		r.need(code >= -c.fleet && code <= 14, "from 0 to 14, or minus the number of an earlier fleet")
		obeyed := code < 0 || code == 5 || code == 6 || code == 11
		switch {
		case c.sex == general.Female && !bySex[c.fleet] && !obeyed:
			c.Form = general.AsMales
		case code < 0:
			c.Form = general.Copied
			c.Like = r.g.Fleets[-code-1].Name
		default:
			c.Form = r.form(code)
		}
		if use == general.Retention && c.Form == general.All && r.hasDiscardSizes(field, c.sex) {
			r.last.refuse("size compositions of discards from a fleet that keeps everything (retention type 6)")
		}
	})
}

func (r *reader) form(code int) general.Form {
	var option string
	switch code {
	case 0:
		return general.ByClass
	case 2:
		return general.Logistic
	case 3:
		return general.Logistic95
	case 5:
		return general.None
	case 6:
		return general.All
	case 8:
		return general.Falling
	case 10:
		return general.Rising
	case 1:
		option = "selectivity by class that is level beyond some class"
	case 4, 7:
		option = "double normal selectivity"
	case 9:
		option = "selectivity as a spline"
	case 11:
		option = "a fixed table of selectivity"
	default:
		option = "this form of selectivity"
	}
	r.last.refuse("%s (selectivity type %d)", option, code)
	return ""
}

func (r *reader) hasDiscardSizes(fleet string, sex general.Sex) bool {
	return slices.ContainsFunc(r.tables, func(t sizeTable) bool {
		return slices.ContainsFunc(t.Samples, func(s general.Sample) bool {
			return s.Fleet == fleet && s.Sex == sex && s.Part == general.Discarded
		})
	})
}

func (r *reader) within() {
	fleets := r.g.Fleets
	r.in("capture within-fleet")
	r.row(len(fleets))
	for i := range fleets {
		number := r.between(fleets[i].Name, 0, len(fleets))
		if number == 0 {
			continue
		}
		r.need(number != i+1, "0, or the number of another fleet")
		holdsAnother := slices.ContainsFunc(fleets, func(f general.Fleet) bool { return f.Within == fleets[i].Name })
		if holdsAnother || fleets[number-1].Within != "" {
			r.last.refuse("a fleet within one that is itself within another")
		}
		fleets[i].Within = fleets[number-1].Name
	}
}

func (r *reader) extraCounts(use general.Use) {
	r.curveLines(use, "extra count", func(c curve, field string) {
		count := r.between(field, 0, r.g.Classes())
		if c.Form == general.Falling {
			c.FreeClasses = count
		}
	})
}
