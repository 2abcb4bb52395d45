package tags

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

const blank = "Correct it, or leave the cell blank"

// unitOf returns the plainest name of the unit in which to work: that of the first column or, if
// it is one such as metres, that of another. It is "" if the first states none.
func unitOf(all ...table.Column) string {
	if _, isLength := columns.Millimetres(all[0].Unit); !isLength {
		return ""
	}
	for _, c := range all {
		if plain := columns.PlainUnit(c.Unit); plain != "" {
			return plain
		}
	}
	return all[0].Unit
}

// lengths reads a column in a unit, if both are known. Sizes must be above zero.
func lengths(c table.Column, unit string, sizes bool) ([]float64, error) {
	values, err := c.Numbers()
	if err != nil {
		return nil, err
	}
	for row, v := range values {
		if sizes && v < 1e-6 || math.Abs(v) > 1e6 {
			return nil, c.Fault(row, blank, "%g is not a possible size", v)
		}
	}
	if sizes {
		err = columns.Impossible(c, values, "size", false)
	} else {
		err = cmp.Or(refuseCodes(c, values, "increment"), refuse99(c, values))
	}
	factor := columns.Rescale(c.Unit, unit)
	for row := range values {
		values[row] *= factor
	}
	return values, err
}

// refuseCodes refuses a code for "missing" that stands apart from a column's other values: one
// such as −99, one from 999 up that is a fifth above the largest, or a 99 that is three times it.
func refuseCodes(c table.Column, values []float64, what string) error {
	var least, most float64
	for _, x := range values {
		if !math.IsNaN(x) && !columns.IsCode(math.Abs(x)) {
			least, most = min(least, x), max(most, x)
		}
	}
	for row, x := range values {
		if columns.IsCode(-x) && x < 2*least || columns.IsCode(x) && x >= 999 && most > 0 && x > 1.2*most {
			return c.Fault(row, "Leave the cell blank if the value is missing",
				"%s looks like a code for a missing value, since every other %s is far from it", c.Text(row), what)
		}
	}
	return columns.Impossible(c, values, what, false)
}

// refuse99 refuses an increment of 99 or 99.9 that is half as much again as the largest of ten others.
func refuse99(c table.Column, values []float64) error {
	others := slices.DeleteFunc(columns.Known(c), columns.IsCode)
	if len(others) < 10 {
		return nil
	}
	most := slices.Max(others)
	for row, x := range values {
		if !columns.IsCode(x) || x <= 1.5*most {
			continue
		}
		if err := columns.RefuseCode(c, row, "increment", most); err != nil {
			return err
		}
	}
	return nil
}

// readSizes returns the sizes at release and their increments. Years is nil if there are no times.
func (d *Data) readSizes(found map[string]table.Column, years []float64) (sizes, increments []float64, err error) {
	size, increment, recapture := found[Size], found[Increment], found[Recapture]
	increment.Unit = lengthIn(increment.Unit)
	unit := d.setUnit(size, increment, recapture)
	sizes, err = lengths(size, unit, true)
	if err != nil {
		return nil, nil, err
	}
	if !increment.Found() {
		increments, err = differences(size, recapture, sizes, unit)
		return sizes, increments, err
	}
	increments, err = lengths(increment, unit, false)
	if err == nil {
		err = d.accumulate(found[Increment], increments, years)
	}
	for row, grown := range increments {
		if grown <= -sizes[row] {
			return nil, nil, increment.Fault(row, "Correct it, or leave the cell blank if the value is missing",
				"the increment is %.4g, but no animal shrinks by more than its size, which is %.4g", grown, sizes[row])
		}
	}
	return sizes, increments, err
}

// lengthIn returns the unit of length in one such as "mm/yr" or "cm per day".
func lengthIn(unit string) string {
	for _, word := range columns.Words(unit) {
		if _, isLength := columns.Millimetres(word); isLength {
			return word
		}
	}
	return unit
}

// setUnit returns the unit in which to work, and reports it if the rest of Echino knows it.
func (d *Data) setUnit(all ...table.Column) string {
	unit := unitOf(all...)
	if _, known := table.Convert(unit, "mm"); known {
		d.Unit = unit
	}
	return unit
}

// accumulate turns rates of growth into increments, and refuses growth that is neither.
func (d *Data) accumulate(c table.Column, values, years []float64) error {
	period, length := columns.Period(c)
	yearly := !slices.ContainsFunc(years, func(x float64) bool { return x != 1 && !math.IsNaN(x) })
	switch kind := growthKind(c); {
	case kind == relative:
		return c.Fault(-1, "Give the increment in the unit of the sizes, or the size at recapture",
			"this is a share of the size or a change in weight, and not an increment")
	case kind == amount, yearly && (length == 1 || period == ""):
		return nil
	case period == "":
		return c.Fault(-1, `End the header with its unit, such as "(mm/yr)", or give the size at recapture`,
			"this is a rate, but for no stated unit of time")
	case years == nil:
		return c.Fault(-1, "Add the time at liberty, or give the growth in a year",
			"this rate of growth cannot be turned into an increment without a time")
	}
	for row := range values {
		values[row] *= years[row] / length
	}
	d.note("%q is a rate of growth, so it was multiplied by the time at liberty.", c.Header)
	return nil
}

// differences returns the growth from each size at release to that at recapture.
func differences(size, recapture table.Column, sizes []float64, unit string) ([]float64, error) {
	after, err := lengths(recapture, unit, true)
	if err != nil {
		return nil, err
	}
	coded := func(row int) table.Column {
		for _, c := range []table.Column{size, recapture} {
			if x, _ := c.Number(row); x >= 999 && columns.IsCode(x) {
				return c
			}
		}
		return table.Column{}
	}
	increments, most, leastRatio := make([]float64, len(after)), 0.0, math.Inf(1)
	for row := range after {
		increments[row] = after[row] - sizes[row]
		if !math.IsNaN(increments[row]) && !coded(row).Found() {
			most, leastRatio = max(most, math.Abs(increments[row])), min(leastRatio, after[row]/sizes[row])
		}
	}
	for row, grown := range increments {
		if c := coded(row); c.Found() && most > 0 && math.Abs(grown) > 1.5*most {
			return nil, c.Fault(row, "Leave the cell blank if the value is missing",
				"%s looks like a code for a missing value, since no other animal changed by over %.4g", c.Text(row), most)
		}
	}
	if most > 0 && leastRatio > 8 && (unit == "" || unitOf(recapture) == "") {
		return nil, recapture.Fault(-1, `End both headers with their units, such as "(cm)" and "(mm)", `+
			"or choose another size at release (on the command line, with --size)",
			"every animal is over 8 times its size in %q, so the two are in different units or of different things", size.Header)
	}
	return increments, nil
}
