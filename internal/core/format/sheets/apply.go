package sheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/adaptive"
	"echino/internal/fault"
	"echino/internal/table"
)

// apply puts a setting in the stock. A blank clears it. Units are seen to later.
func (r *reader) apply(e entry) error {
	text := e.text()
	if e.key == "unit_checks" {
		on, ok := YesOrNo(text)
		if r.unitCheck = on || table.Missing(text); !ok {
			return e.fault("Write yes or no", "%.40q is neither", text)
		}
	}
	if e.at == nil {
		return nil
	}
	switch to := e.at(r.Stock).(type) {
	case *string:
		*to = settingWord(e)
	case *bool:
		var ok bool
		*to, ok = YesOrNo(text)
		if !ok {
			return e.fault("Write yes or no", "%.40q is neither yes nor no", text)
		}
	case *float64:
		x, err := e.number()
		if *to = x; err == nil && x == 0 && !e.blank() {
			return r.applyZero(e, to)
		}
		return err
	case *int:
		x, err := e.number()
		if year, ok := table.Year(text); ok && err != nil && e.key == "projection_horizon" {
			x, err = float64(year), nil
		}
		if err == nil && (x != math.Trunc(x) || math.Abs(x) > 1e9) {
			err = e.fault("Give a whole number", "%.40q is not a count or a year", text)
		}
		*to = int(x)
		return err
	case *[]adaptive.Part:
		*to = nil
		if !e.blank() {
			*to = adaptive.Split(text)
		}
	case *[]int:
		*to = nil
		for _, word := range strings.FieldsFunc(text+" "+strings.Join(e.more, " "), func(r rune) bool { return strings.ContainsRune(" ,;|", r) }) {
			if year, ok := table.Year(word); ok {
				*to = append(*to, year)
			} else if !table.Missing(word) {
				return e.fault("List the first year of each new block, such as 1995 2000", "%.40q is not a year", word)
			}
		}
		slices.Sort(*to)
	}
	return nil
}

// applyZero keeps a zero from being read as "use the default", as a stock would.
func (r *reader) applyZero(e entry, to *float64) error {
	switch e.key {
	case "penalty_weight", "projection_sigma":
		*to = 1e-12
	case "projection_landings":
		r.note(Settings, "projection_landings of 0 was taken as blank. To see a closed fishery, set the landings of a scenario to 0.")
	case "growth_cv":
		return e.fault("Give a CV such as 0.1, or leave it blank", "with no spread, animals would stick in their classes")
	case "max_exploitation":
		return e.fault("Give a share above 0 and at most 1", "no fishing would be allowed")
	case "target_depletion", "limit_depletion":
		return e.fault("Give a share of the unfished biomass, such as 0.4, or leave it blank", "no stock can be below 0")
	case "sizes_weight", "survey_sizes_weight":
		return e.fault("To fit without these data, leave their table out", "a weight cannot be zero")
	}
	return nil
}

// settingWord returns a text setting in the spelling that a stock uses.
func settingWord(e entry) string {
	text := e.text()
	switch {
	case e.key == "name":
		// An unquoted name is cut at its commas.
		return strings.Join(append([]string{text}, slices.DeleteFunc(slices.Clone(e.more), func(cell string) bool { return cell == "" })...), ", ")
	case table.Missing(text):
		return ""
	case strings.HasSuffix(e.key, "_unit"):
		return cmp.Or(stockUnit(text), text)
	}
	word := strings.Join(columns.Words(text), "-")
	return cmp.Or(map[string]string{"fattail": "fat-tail", "student-t": "t", "dirichlet": "dirichlet-multinomial"}[word], word)
}

func (r *reader) requireSettings(s *source) error {
	var need []string
	_, curve := r.given("linf")
	switch {
	case r.source(Growth) != nil:
	case r.Whole:
		need = []string{"first_size", "class_width", "classes"}
		fallthrough
	case r.Stock.Growth.Matrix != nil:
		if curve {
			need = append(need, "k")
			r.Stock.Growth.Matrix = nil
			if _, ok := r.given("growth_correlation"); !ok && r.Stock.Growth.LinfSE*r.Stock.Growth.KSE > 0 {
				r.note(Settings, "no growth_correlation was given, so L∞ and K were taken to be uncorrelated.")
			}
		}
	}
	if r.Whole {
		need = append(need, "weight_a", "weight_b")
		if _, ok := r.given("recruit_lag"); !ok {
			r.Stock.RecruitLag = 3
			r.note(Settings, "no recruit_lag was given, so 3 years from spawning to recruitment were assumed.")
		}
	}
	for _, key := range need {
		if _, ok := r.given(key); !ok {
			meaning := settingKeys[table.Key(key)].meaning
			e := &fault.Error{File: formName, Cause: "the setting " + key + " has no value",
				Fix: fmt.Sprintf("Add a row for it (%s)", strings.ToLower(meaning[:1])+meaning[1:])}
			if s != nil {
				e.File = s.Name
			}
			return e
		}
	}
	return nil
}
