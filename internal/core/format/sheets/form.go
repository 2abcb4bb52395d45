package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// Blank is something that a new stock needs and no settings table gives. It is filled in
// through Options.Answers, under its Key.
type Blank struct {
	Key string
	// Part groups the blanks, as in "Size classes".
	Part              string
	Label, Unit, Hint string
	// Choices is nil for a number or a name.
	Choices []string
	// Value is what the user gave or, failing that, what the tables suggest.
	Value    string
	Optional bool
}

// The parts of the form.
const (
	StockPart     = "The stock"
	ClassesPart   = "Size classes"
	WeightPart    = "Weight at size"
	GrowthPart    = "Growth"
	MortalityPart = "Natural mortality"
)

// The keys of the blanks that are not settings.
const (
	weightIn   = "weight_a_unit"
	weightFrom = "weight_a_size_unit"
	keyOfM     = "m"
	spreadOfM  = "m_cv"
)

// formName stands for the file in a fault about a blank.
const formName = "the new stock's settings"

// Missing returns the blanks that must yet be filled in.
func (r *Result) Missing() []Blank {
	return slices.DeleteFunc(slices.Clone(r.Form), func(b Blank) bool { return b.Optional || b.Value != "" })
}

// Filled returns the value of a blank, or "".
func (r *Result) Filled(key string) string {
	if i := slices.IndexFunc(r.Form, func(b Blank) bool { return b.Key == key }); i >= 0 {
		return r.Form[i].Value
	}
	return ""
}

func (r *Result) number(key string) float64 {
	x, _ := table.Number(r.Filled(key))
	return x
}

// FilledClasses returns the size classes in the form, with zeros for what is blank.
func (r *Result) FilledClasses() stock.Classes {
	return stock.Classes{First: r.number("first_size"), Width: r.number("class_width"), Count: int(r.number("classes"))}
}

// offer adds a blank, whose Value is what the tables suggest, and returns what it comes to hold.
func (r *reader) offer(b Blank) string {
	if e, ok := r.given(b.Key); ok {
		b.Value = e.text()
	}
	text, key := r.said(b.Key)
	switch {
	case b.Choices != nil:
		b.Value = cmp.Or(r.answer(b.Key, b.Choices), b.Value)
	case key != "":
		b.Value, r.Heard = strings.TrimSpace(text), append(r.Heard, key)
	}
	r.Form = append(r.Form, b)
	return b.Value
}

// fillForm takes from the user's answers what a whole stock needs and its tables lack. Beside a
// settings table that is only what has no default. With none, it is all that a fit rests on.
func (r *reader) fillForm(s *source) error {
	if s != nil && !s.loose {
		r.offerGaps()
		return r.takeForm()
	}
	// Which stock is meant, and so which sizes, comes first.
	if err := r.prepare(); err != nil {
		return err
	}
	if s != nil {
		if err := r.listLoose(s); err != nil {
			return err
		}
	}
	r.offer(Blank{Key: "name", Part: StockPart, Label: "Name", Hint: "Harvesters see this.", Optional: true})
	declared := func(base string) string { return stockUnit(cmp.Or(r.headingUnits(base)...)) }
	sizeUnit := r.offer(Blank{Key: "size_unit", Part: StockPart, Label: "Sizes are in", Choices: sizeUnits, Value: declared("mm")})
	r.offer(Blank{Key: "weight_unit", Part: StockPart, Label: "Landings are in", Choices: weightUnits, Value: declared("t")})
	r.offer(Blank{Key: "model", Part: StockPart, Label: "Model", Value: string(adaptive.Adaptive),
		Choices: []string{string(adaptive.Adaptive), string(adaptive.Classic)},
		Hint:    "The adaptive model lets mortality and catchability drift."})
	classes := r.offerClasses(sizeUnit, r.proposeClasses(sizeUnit))
	r.offerWeight(sizeUnit, classes)
	r.offerGrowth(sizeUnit)
	if !r.priorOnM() {
		r.offer(Blank{Key: keyOfM, Part: MortalityPart, Label: "M", Unit: "a year", Value: r.looseM,
			Hint: "Your best estimate. The data seldom say much about it."})
		r.offer(Blank{Key: spreadOfM, Part: MortalityPart, Label: "Its uncertainty, as a CV", Value: "0.3",
			Hint: "The SD of the log, in a lognormal prior."})
	}
	if missing := r.Missing(); len(missing) > 0 {
		// Any question about the indices comes before the form too.
		if q, asked := errors.AsType[*Question](r.readIndices()); asked {
			r.Form = nil
			return q
		}
		keys := make([]string, len(missing))
		for i, b := range missing {
			keys[i] = b.Key
		}
		return &fault.Error{File: folder(r.sources[0].Name), Cause: "there is no settings table to give " + strings.Join(keys, ", "),
			Fix: "Add a file or sheet called settings, laid out as in the template"}
	}
	return r.takeForm()
}

// offerGaps offers what a settings table has left out, and cannot do without.
func (r *reader) offerGaps() {
	unit := r.settingText("size_unit")
	lacks := func(keys ...string) bool {
		return slices.ContainsFunc(keys, func(key string) bool { return r.settingText(key) == "" })
	}
	if r.source(Growth) == nil && lacks("first_size", "class_width", "classes") {
		r.offerClasses(unit, stock.Classes{})
	}
	if lacks("weight_a", "weight_b") {
		r.offer(Blank{Key: "weight_a", Part: WeightPart, Label: "a in weight = a × sizeᵇ", Hint: "In the unit of the landings."})
		r.offer(Blank{Key: "weight_b", Part: WeightPart, Label: "b", Hint: "Usually near 3."})
	}
	if lacks("linf", "k") {
		r.offerGrowth(unit)
	}
}

func (r *reader) settingText(key string) string {
	if e, ok := r.given(key); ok {
		return e.text()
	}
	return ""
}

// offerClasses returns the classes as they stand. A growth table's labels settle them.
func (r *reader) offerClasses(unit string, proposed stock.Classes) stock.Classes {
	if s := r.source(Growth); s != nil {
		sizes, _, _ := s.glance()
		if n := len(sizes); n > 1 {
			return stock.Classes{First: slices.Min(sizes), Width: (slices.Max(sizes) - slices.Min(sizes)) / float64(n-1), Count: n}
		}
		proposed = stock.Classes{Count: len(s.table.Rows)}
	}
	r.offer(Blank{Key: "first_size", Part: ClassesPart, Label: "Midpoint of the first", Unit: unit, Value: blank(proposed.First),
		Hint: "Recruits enter here, so start below the sizes that are fished."})
	r.offer(Blank{Key: "class_width", Part: ClassesPart, Label: "Width", Unit: unit, Value: blank(proposed.Width)})
	r.offer(Blank{Key: "classes", Part: ClassesPart, Label: "Number of classes", Value: blank(float64(proposed.Count)),
		Hint: "The last takes all larger animals."})
	classes := r.FilledClasses()
	if classes == proposed && proposed.Width > 0 {
		r.note(Settings, "the size classes were proposed from the sizes.")
	}
	return classes
}

// offerWeight offers a and b with their own units, which are seldom those of the landings.
func (r *reader) offerWeight(sizeUnit string, classes stock.Classes) {
	a, b, unit, tableUnit := r.proposeWeight()
	r.offer(Blank{Key: "weight_a", Part: WeightPart, Label: "a in weight = a × sizeᵇ", Value: blank(a)})
	r.offer(Blank{Key: "weight_b", Part: WeightPart, Label: "b", Value: blank(b), Hint: "Usually near 3."})
	from := r.offer(Blank{Key: weightFrom, Part: WeightPart, Label: "For a size in",
		Choices: sizeUnits, Value: cmp.Or(tableUnit, sizeUnit), Optional: true})
	factor, _ := table.Convert(sizeUnit, from)
	trial := stock.Stock{
		Classes:  stock.Classes{First: factor * classes.First, Width: factor * classes.Width, Count: classes.Count},
		SizeUnit: from, WeightA: r.number("weight_a"), WeightB: r.number("weight_b"),
	}
	known := trial.WeightA > 0 && trial.WeightB >= 1.5 && trial.Classes.First > 0 && classes.Count > 0
	units := []string{"g", "kg", "lb", "t"}
	believable := slices.DeleteFunc(slices.Clone(units), func(unit string) bool {
		trial.WeightUnit = unit
		return !known || !credible(&trial)
	})
	if e, ok := r.given("weight_a"); ok && slices.Contains(units, e.unitText) {
		unit = e.unitText
	}
	if len(believable) == 1 {
		unit = cmp.Or(unit, believable[0])
	}
	trial.WeightUnit = r.offer(Blank{Key: weightIn, Part: WeightPart, Label: "That gives a weight in", Choices: units, Value: unit})
	if mid := trial.Classes.Mid(classes.Count / 2); known {
		weight := numfmt.Short(trial.WeightA*math.Pow(mid, trial.WeightB), 3)
		example := fmt.Sprintf("An animal of %s %s weighs %s %s", size(mid), from, weight, trial.WeightUnit)
		r.Form[len(r.Form)-1].Hint = strings.TrimSpace(example) + "."
	}
}

func (r *reader) offerGrowth(sizeUnit string) {
	if r.source(Growth) != nil {
		return
	}
	r.offer(Blank{Key: "linf", Part: GrowthPart, Label: "Largest mean size, L∞", Unit: sizeUnit})
	r.offer(Blank{Key: "k", Part: GrowthPart, Label: "Growth rate, K", Unit: "a year"})
	r.offer(Blank{Key: "growth_cv", Part: GrowthPart, Label: "CV between animals", Optional: true,
		Hint: fmt.Sprintf("%g, if it is left blank.", stock.UsualGrowthCV)})
}

// priorOnM reports whether a priors table has a row for M.
func (r *reader) priorOnM() bool {
	s := r.source(Priors)
	if s == nil {
		return false
	}
	c, _ := s.table.Optional(parameterField, "")
	return c.Found() && slices.ContainsFunc(c.Levels(), func(name string) bool {
		p, _ := lookUpParameter(name)
		return p == stock.M
	})
}

// takeForm makes each blank that is filled in a setting, or the prior on M.
func (r *reader) takeForm() (err error) {
	var rows [][]string
	for _, b := range r.Form {
		rows = append(rows, []string{b.Value})
	}
	values := table.Of(formName, []string{"value"}, rows).At(0)
	prior := stock.Prior{Distribution: stock.Lognormal}
	for row, b := range r.Form {
		e := entry{setting: setting{key: b.Key}, column: values, row: row, typed: true}
		known, isSetting := settingKeys[table.Key(b.Key)]
		switch {
		case b.Key == keyOfM:
			prior.Centre, err = e.rate()
		case b.Key == spreadOfM:
			prior.Spread, err = e.rate()
		case isSetting && b.Value != r.settingText(b.Key):
			e.setting = known
			r.settings[b.Key] = e
			r.origins["settings, "+b.Key] = &fault.Error{File: formName}
		}
		if err != nil {
			return err
		}
	}
	if e, ok := r.settings["weight_a"]; ok && r.Filled(weightIn) != "" {
		e.unitText = r.Filled(weightIn)
		r.settings["weight_a"] = e
	}
	if prior.Centre > 0 {
		usual, _ := r.Stock.Prior(stock.M)
		prior.Lower, prior.Upper = min(usual.Lower, prior.Centre/4), max(usual.Upper, 3*prior.Centre)
		r.Stock.SetPrior(stock.M, prior)
	}
	return nil
}

// rate reads M or its CV.
func (e entry) rate() (float64, error) {
	x, err := e.number()
	if err == nil && !(x >= 0.001 && x <= 3) {
		err = e.fault("Give a number from 0.001 to 3, such as 0.2", "it cannot be %.30s", e.text())
	}
	return x, err
}

// convertFormWeight makes the form's weight_a, once it is in the stock, hold for sizes in the stock's unit.
func (r *reader) convertFormWeight() {
	if factor, ok := table.Convert(r.Stock.SizeUnit, r.Filled(weightFrom)); ok {
		r.Stock.WeightA = scaled(r.Stock.WeightA, math.Pow(factor, r.Stock.WeightB))
	}
}
