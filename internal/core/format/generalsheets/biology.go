package generalsheets

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// readSexes also makes the schedules that its rows stand for: weights, then maturity.
func (r *reader) readSexes() {
	g, rows := r.g, r.rows(Sexes)
	if len(rows) == 2 && rows[0].sex() == general.Female {
		slices.Reverse(rows)
	}
	if rows == nil {
		rows = []row{r.blankRow(Sexes)}
	}
	g.Sexes = make([]general.Biology, min(len(rows), 2))
	var mature []general.Schedule
	for i, x := range rows {
		if i >= 2 || x.sex() != g.SexNames()[i] {
			x.fail("sex", "Give one row with the sex blank, or a row for male and a row for female",
				"the sexes are not as expected")
			return
		}
		sex := x.sex()
		if x.source.table != nil {
			x.trace(Sexes, sex)
		}
		g.Sexes[i] = x.biology(r.hasSchedule(general.Transition, sex))
		if x.has("weight_a") || x.has("weight_b") {
			weights := weightSchedule(g, sex, x.number("weight_a"), x.number("weight_b"))
			g.Schedules = append(g.Schedules, weights)
			doubt := weightDoubt(r.stock, weights)
			if doubt != "" {
				r.note(Sexes, "by weight_a and weight_b, %s. Check their units.", doubt)
			}
		}
		switch {
		case g.TerminalMoult && (x.has("maturity_50") || x.has("maturity_95")):
			x.fail("maturity_50", "Leave both sizes blank, and give a schedule of maturing",
				"with a terminal moult, animals mature as they moult")
		case x.has("maturity_50") || x.has("maturity_95"):
			half, most := x.number("maturity_50"), x.number("maturity_95")
			if most <= half {
				x.fail("maturity_95", "Give a size above maturity_50", "95%% are mature at %g, and half at %g", most, half)
			}
			mature = append(mature, maturitySchedule(g, sex, half, most))
		case !g.TerminalMoult && !r.hasSchedule(general.ShareMature, sex):
			r.note(Sexes, "no maturity was given for %ss, so all were taken to be mature.", animals(sex))
			mature = append(mature, byMidpoint(g, general.ShareMature, sex, func(float64) float64 { return 1 }))
		}
	}
	g.Schedules = append(g.Schedules, mature...)
}

func animals(sex general.Sex) string { return cmp.Or(string(sex), "animal") }

func (x row) biology(hasMatrix bool) general.Biology {
	b := general.Biology{
		Classes: x.wholeOr("classes", x.reader.g.Classes()), RecruitClasses: x.wholeOr("recruit_classes", 1),
		Growth: general.GammaIncrement, Moult: word(x, "moult", moultWords, general.AlwaysMoults),
	}
	if hasMatrix {
		b.Growth = general.GivenGrowth
	}
	b.Growth = word(x, "growth", growthWords, b.Growth)
	if b.Growth != general.GivenGrowth {
		b.Step = general.BertalanffyStep
	}
	b.Step = word(x, "increment", stepWords, b.Step)
	return b
}

// hasSchedule reports whether the schedules table has a row of some kind for a sex.
func (r *reader) hasSchedule(kind general.ScheduleKind, sex general.Sex) bool {
	return slices.ContainsFunc(r.rows(Schedules), func(x row) bool {
		return word(x, "schedule", scheduleWords, "") == kind && x.group().Takes(general.Group{Sex: sex})
	})
}

// byMidpoint rounds its values, so that they are the same on every machine.
func byMidpoint(g *general.Stock, kind general.ScheduleKind, sex general.Sex,
	value func(size float64) float64) general.Schedule {
	s := general.Schedule{Kind: kind, Group: general.Group{Sex: sex}}
	for _, size := range g.Mids() {
		s.Values = append(s.Values, numfmt.Round(value(size), 10))
	}
	return s
}

// weightSchedule is a·size^b.
func weightSchedule(g *general.Stock, sex general.Sex, a, b float64) general.Schedule {
	return byMidpoint(g, general.Weight, sex, func(size float64) float64 { return a * math.Pow(size, b) })
}

// maturitySchedule is the logistic curve through the sizes at which half and 95% are mature.
func maturitySchedule(g *general.Stock, sex general.Sex, half, most float64) general.Schedule {
	return byMidpoint(g, general.ShareMature, sex, func(size float64) float64 {
		return 1 / (1 + math.Pow(19, (half-size)/(most-half)))
	})
}

// weightDoubt says what an animal weighs if that is not from 0.001 to 5 g for each cm³ of its size cubed.
func weightDoubt(s *stock.Stock, weights general.Schedule) string {
	middle := s.General.Classes() / 2
	toGrams, _ := table.Convert(s.WeightUnit, "g")
	toCM, _ := table.Convert(s.SizeUnit, "cm")
	size, grams := s.General.Mids()[middle], toGrams*weights.Values[middle]
	cm := size * toCM
	density := grams / (cm * cm * cm)
	if density >= 0.001 && density <= 5 {
		return ""
	}
	return "an animal of " + numfmt.Short(size, 4) + " " + s.SizeUnit + " weighs " + numfmt.Short(grams, 3) + " g"
}

// hides reports whether a later schedule leaves nothing of an earlier one in force.
func hides(later, earlier general.Schedule) bool {
	return later.Kind == earlier.Kind && later.Years == general.Years{} && later.Maturity == "" &&
		(later.Sex == "" || later.Sex == earlier.Sex)
}

func (r *reader) readSchedules() {
	formulas := slices.Clone(r.g.Schedules)
	for x, classes := range r.rowsByClass(Schedules) {
		x.need("schedule")
		s := general.Schedule{Kind: word(x, "schedule", scheduleWords, ""), Group: x.group(), Years: x.years("years")}
		from := ""
		if s.Kind == general.Transition || x.has("from") {
			s.From = x.class("from")
			from = "from class " + num(s.From)
		}
		for k, columns := range classes {
			value := x.cell(columns[0].Column)
			if math.IsNaN(value) {
				if s.Kind != general.Transition && k < classesOf(r.g, s.Sex) {
					x.refuse(columns[0].Column, "Fill it in, with 0 if need be", "the value is missing")
				}
				value = 0
			}
			s.Values = append(s.Values, value)
		}
		if slices.ContainsFunc(formulas, func(formula general.Schedule) bool { return hides(s, formula) }) {
			x.fail("schedule", "Delete this row, or clear those cells", "the sexes table gives this too, as a formula")
		}
		r.g.Schedules = append(r.g.Schedules, s)
		x.trace(Schedules, s.Kind, s.Group, from, yearsText(s.Years))
	}
	for _, sex := range r.g.SexNames() {
		weighs := func(s general.Schedule) bool { return s.Kind == general.Weight && s.Takes(general.Group{Sex: sex}) }
		if !slices.ContainsFunc(r.g.Schedules, weighs) {
			r.fail(Sexes, fault.New("", "Give weight_a and weight_b, or a schedule of weight",
				"nothing says what one %s weighs", animals(sex)))
		}
	}
}

// writeBiology writes the first schedules as formulas where these give them exactly.
func (w *writer) writeBiology() {
	g, schedules := w.g, w.g.Schedules
	var rows []cells
	for i, b := range g.Sexes {
		rows = append(rows, cells{
			"sex": string(g.SexNames()[i]), "growth": string(b.Growth), "increment": string(b.Step),
			"moult":   string(b.Moult),
			"classes": numUnless(b.Classes, g.Classes()), "recruit_classes": num(b.RecruitClasses),
		})
	}
	for _, formula := range []func(general.Sex, general.Schedule, cells) bool{w.asPower, w.asLogistic} {
		for i, sex := range g.SexNames() {
			hidden := func(later general.Schedule) bool { return hides(later, schedules[0]) }
			if len(schedules) > 0 && !slices.ContainsFunc(schedules[1:], hidden) && formula(sex, schedules[0], rows[i]) {
				schedules = schedules[1:]
			}
		}
	}
	for _, row := range rows {
		w.add(Sexes, row)
	}
	for _, s := range schedules {
		row := cells{"schedule": string(s.Kind), "years": yearsText(s.Years)}
		if s.From > 0 {
			row["from"] = w.sizeOf(s.From)
		}
		w.add(Schedules, row.with(s.Group), s.Values...)
	}
}

// typedDigits is the most significant digits that a formula's numbers are looked for in.
const typedDigits = 6

// asPower fills in weight_a and weight_b, if there are any that give a schedule.
func (w *writer) asPower(sex general.Sex, s general.Schedule, row cells) bool {
	mids, last := w.g.Mids(), len(s.Values)-1
	b := numfmt.Round(math.Log(s.Values[last]/s.Values[0])/math.Log(mids[last]/mids[0]), typedDigits)
	a := numfmt.Round(s.Values[last]/math.Pow(mids[last], b), typedDigits)
	if !reflect.DeepEqual(s, weightSchedule(w.g, sex, a, b)) || weightDoubt(w.stock, s) != "" {
		return false
	}
	row["weight_a"], row["weight_b"] = num(a), num(b)
	return true
}

// asLogistic fills in maturity_50 and maturity_95, if there are any that give a schedule.
func (w *writer) asLogistic(sex general.Sex, s general.Schedule, row cells) bool {
	// The curve is best seen in the two classes either side of a half.
	k := slices.IndexFunc(s.Values, func(share float64) bool { return share > 0.5 })
	if k < 0 {
		k = len(s.Values) - 1
	}
	k = max(k, 1)
	mids := w.g.Mids()
	odds := func(k int) float64 { return math.Log(s.Values[k]/(1-s.Values[k])) / math.Log(19) }
	spread := (mids[k] - mids[k-1]) / (odds(k) - odds(k-1))
	half := mids[k] - spread*odds(k)
	half, most := numfmt.Round(half, typedDigits), numfmt.Round(half+spread, typedDigits)
	if w.g.TerminalMoult || !(most > half) || !reflect.DeepEqual(s, maturitySchedule(w.g, sex, half, most)) {
		return false
	}
	row["maturity_50"], row["maturity_95"] = num(half), num(most)
	return true
}

func (r *reader) readMortality() {
	for _, x := range r.rows(Mortality) {
		r.g.Mortality = append(r.g.Mortality,
			general.Mortality{Group: x.group(), RelativeTo: x.named("relative_to"), Follows: x.named("follows")})
		x.trace(Mortality, x.group())
	}
}

// named reads words such as "mature male".
func (x row) named(key string) (g general.Group) {
	for name := range strings.FieldsSeq(x.text(key)) {
		sex, isSex := match(name, sexWords)
		maturity, isMaturity := match(name, maturityWords)
		switch {
		case isSex && g.Sex == "":
			g.Sex = sex
		case isMaturity && g.Maturity == "":
			g.Maturity = maturity
		default:
			x.fail(key, "Give a sex, a maturity or both, such as mature male", "%.40q is not a sort of animal", x.text(key))
		}
	}
	return g
}

func (w *writer) writeMortality() {
	for _, m := range w.g.Mortality {
		w.add(Mortality, cells{"relative_to": m.RelativeTo.String(), "follows": m.Follows.String()}.with(m.Group))
	}
}
