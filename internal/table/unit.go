package table

import (
	"slices"
	"strings"
)

// unit is a multiple of the base unit of its kind: mm, t or years.
type unit struct {
	base  string
	scale float64
}

func lookUpUnit(text string) (unit, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	multiple := 1.0
	for _, m := range []struct {
		factor   float64
		prefixes []string
	}{
		{1e6, []string{"millions of", "millions", "million"}},
		{1e3, []string{"thousands of", "thousands", "thousand", "x 1000", "x1000", "×1000", "1000s", "1,000", "1000", "'000s", "'000", "000s", "000"}},
		{1e2, []string{"100"}},
	} {
		if i := slices.IndexFunc(m.prefixes, func(p string) bool { return strings.HasPrefix(text, p) }); i >= 0 {
			text, multiple = text[len(m.prefixes[i]):], m.factor
		}
	}
	var u unit
	switch strings.Trim(text, " ._") {
	case "mm", "millimetre", "millimetres", "millimeter", "millimeters":
		u = unit{"mm", 1}
	case "cm", "centimetre", "centimetres", "centimeter", "centimeters":
		u = unit{"mm", 10}
	case "in", "inch", "inches":
		u = unit{"mm", 25.4}
	case "t", "mt", "tonne", "tonnes", "metric ton", "metric tons", "metric tonnes":
		u = unit{"t", 1}
	case "kt":
		u = unit{"t", 1e3}
	case "kg", "kgs", "kilogram", "kilograms", "kilos":
		u = unit{"t", 1e-3}
	case "g", "gram", "grams":
		u = unit{"t", 1e-6}
	case "lb", "lbs", "pound", "pounds":
		u = unit{"t", 0.45359237e-3}
	case "klb", "klbs":
		u = unit{"t", 0.45359237}
	case "mlb", "mlbs":
		u = unit{"t", 453.59237}
	case "short ton", "short tons":
		u = unit{"t", 0.90718474}
	case "y", "yr", "yrs", "year", "years":
		u = unit{"years", 1}
	case "mo", "month", "months":
		u = unit{"years", 1.0 / 12}
	case "wk", "week", "weeks":
		u = unit{"years", 7 / DaysInYear}
	case "d", "day", "days":
		u = unit{"years", 1 / DaysInYear}
	default:
		return unit{}, false
	}
	u.scale *= multiple
	return u, true
}

// Convert returns what a value in one unit is multiplied by to be in another.
// It knows lengths (mm, cm, in), weights (g, kg, t, lb, "1000 t") and times
// (days, weeks, months, years), and is false for anything else or a mismatch.
func Convert(from, to string) (float64, bool) {
	a, okA := lookUpUnit(from)
	b, okB := lookUpUnit(to)
	if !okA || !okB || a.base != b.base {
		return 0, false
	}
	return a.scale / b.scale, true
}

// SplitUnit parts a name from its unit, as in "Landings (t)", "size [mm]",
// "length_mm", "catch in tonnes" and "cpue_kg_per_hr".
func SplitUnit(header string) (name, unit string) {
	if strings.HasSuffix(header, "）") {
		header = strings.NewReplacer("（", "(", "）", ")").Replace(header)
	}
	if open := strings.LastIndexAny(header, "(["); open > 0 && strings.ContainsAny(header[len(header)-1:], ")]") {
		return strings.TrimRight(header[:open], " _"), strings.TrimSpace(header[open+1 : len(header)-1])
	}
	const gaps = " _.,/"
	for i := 1; i < len(header)-1 && len(header) < 100; i++ {
		if !strings.ContainsRune(gaps, rune(header[i])) {
			continue
		}
		unit = strings.Trim(header[i:], gaps)
		top := strings.ToLower(strings.ReplaceAll(unit, "_", " "))
		top, _, _ = strings.Cut(top, " per ")
		top, _, _ = strings.Cut(top, "/")
		u, known := lookUpUnit(top)
		// "tag_year" and "release day" name a date, not a unit.
		if known && (u.base != "years" || strings.HasSuffix(top, "s") || top == "yr" || top == "d") || unit == "%" {
			name = strings.TrimRight(header[:i], gaps)
			for _, in := range []string{" in", "_in", " IN"} {
				name = strings.TrimSuffix(name, in)
			}
			return name, strings.ReplaceAll(unit, "_", " ")
		}
	}
	return header, ""
}
