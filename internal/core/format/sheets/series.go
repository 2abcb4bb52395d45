package sheets

import (
	"maps"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// seriesSetting returns a series' own setting, or else that of its kind.
func (r *reader) seriesSetting(index stock.Index, ending string) (entry, bool) {
	if e, ok := r.given(seriesKey(index.Name, ending)); ok {
		return e, true
	}
	return r.given(seriesKey(string(index.Kind), ending))
}

// checkSeriesSettings refuses a setting that is for no series.
func (r *reader) checkSeriesSettings() error {
	for _, key := range slices.Sorted(maps.Keys(r.settings)) {
		e, given := r.given(key)
		for _, ending := range seriesSettings {
			name, ofSeries := strings.CutSuffix(key, "_"+ending)
			used := key == "cpue_sd" || key == "survey_sd" || slices.ContainsFunc(r.Stock.Indices, func(x stock.Index) bool {
				return key == seriesKey(x.Name, ending) || name == string(x.Kind)
			})
			if given && ofSeries && !used {
				return e.fault("Name it after the series' column, or delete the row", "there is no index called %q", name)
			}
		}
	}
	return nil
}

// assumedSD is the SD of the log of an index for which none is given.
const assumedSD = 0.3

func (r *reader) settleIndexSDs() error {
	for i := range r.Stock.Indices {
		index := &r.Stock.Indices[i]
		if slices.Contains(r.ownSD, index.Name) {
			continue
		}
		if e, ok := r.seriesSetting(*index, ofSD); ok {
			sd, err := e.number()
			if err != nil {
				return err
			}
			if sd > 3 && r.unitCheck {
				const fix = `Give the SD of the log, such as 0.2 for an error of 20%. ` +
					`If it is right, add the setting unit_checks with the value "no"`
				return e.fault(fix, "an SD of %g leaves the index no weight", sd)
			}
			index.SD = sd
		}
		key := seriesKey(string(index.Kind), ofSD)
		_, given := r.given(key)
		if index.SD == 0 && !given && slices.ContainsFunc(index.Points, func(p stock.IndexPoint) bool { return p.CV == 0 }) {
			index.SD = assumedSD
			r.note(Settings, "no %s was given, so the log of %.40s was assumed to have an SD of %g.", key, index.Name, assumedSD)
		}
	}
	return nil
}

const countFix = "Write animals, thousands, millions or billions, or no for an index of weight"

// parseCount reads the unit of an index in numbers. A blank or "no" is none.
func parseCount(text string) (count stock.Count, ok bool) {
	key := table.Key(text)
	size, _ := table.Number(text)
	for _, count := range stock.Counts {
		if key == string(count) || key+"s" == string(count) || key == table.Key(count.Label()) || size == count.Size() {
			return count, true
		}
	}
	yes, ok := YesOrNo(text)
	return "", ok && !yes // a yes does not say how many
}

// settleNumbers marks the series that are in numbers. A name alone does not, but draws a note.
func (r *reader) settleNumbers() error {
	for i := range r.Stock.Indices {
		index := &r.Stock.Indices[i]
		e, given := r.seriesSetting(*index, ofNumbers)
		switch {
		case given:
			count, ok := parseCount(e.text())
			if !ok {
				return e.fault(countFix, "%.40q is not a unit of numbers", e.text())
			}
			index.Numbers = count
		case index.Numbers == "" && r.seriesFrom[index.Name] != nil &&
			columns.Mentions(index.Name, "numbers", "animals", "thousands", "millions", "billions"):
			r.note(Settings, "%.40s was taken to follow weight. If it counts animals, give its unit in the setting %s.",
				index.Name, seriesKey(string(index.Kind), ofNumbers))
		}
	}
	return nil
}

// settleCatchabilities fixes those that the settings give, once the priors are read.
func (r *reader) settleCatchabilities() error {
	for i := range r.Stock.Indices {
		index := &r.Stock.Indices[i]
		e, given := r.seriesSetting(*index, ofQ)
		if given {
			q, err := e.number()
			place := "priors, " + r.Stock.NameOf(stock.Catchability(i))
			switch {
			case err != nil:
				return err
			case r.origins[place] != nil:
				return e.fault("Keep one of them", "the catchability of %.40s is also in the priors table", index.Name)
			case !(q > 0 && q <= 1e9):
				return e.fault("Give a number above zero, such as 1 for an absolute survey", "the catchability is %g", q)
			}
			index.Catchability = stock.Prior{Distribution: stock.Fixed, Start: &q}
			index.Catchability.Lower, index.Catchability.Upper = stock.CatchabilityBounds(q)
		}
		if err := r.checkAbsoluteUnit(*index); err != nil {
			return err
		}
	}
	return nil
}

// checkAbsoluteUnit refuses an index whose level counts, if its heading names
// another unit than the one in which the model takes it.
func (r *reader) checkAbsoluteUnit(index stock.Index) error {
	c := r.seriesColumns[index.Name]
	if !index.Absolute() || c.Unit == "" {
		return nil
	}
	factor, isWeight := table.Convert(c.Unit, r.Stock.WeightUnit)
	count, _ := parseCount(c.Unit)
	if isWeight && (index.Numbers != "" || math.Abs(factor-1) > 1e-9) || count != "" && count != index.Numbers {
		unit := r.Stock.UnitOf(index)
		return c.Fault(-1, "Give the values in "+unit+
			", or name their unit of numbers in the setting "+seriesKey(string(index.Kind), ofNumbers),
			"an index with a given catchability is taken to be in %s, but this is in %.30s", unit, c.Unit)
	}
	return nil
}

// lookUpCatchability finds the index of a name such as "q[survey]", "q_survey" or
// "survey catchability". A kind stands for its only series, and so does "q" alone.
func (r *reader) lookUpCatchability(name string) (stock.Parameter, bool) {
	s := r.Stock
	for i := range s.Indices {
		if name == s.NameOf(stock.Catchability(i)) {
			return stock.Catchability(i), true
		}
	}
	all := columns.Words(name)
	at := slices.IndexFunc(all, func(w string) bool { return w == ofQ || w == "catchability" })
	if at < 0 {
		return "", false
	}
	series := strings.Join(slices.Delete(all, at, at+1), "")
	var named, ofKind []stock.Parameter
	for i, index := range s.Indices {
		if series == strings.Join(columns.Words(index.Name), "") {
			named = append(named, stock.Catchability(i))
		}
		if series == "" || series == string(index.Kind) {
			ofKind = append(ofKind, stock.Catchability(i))
		}
	}
	if named == nil {
		named = ofKind
	}
	if len(named) != 1 {
		return "", false
	}
	return named[0], true
}
