package read

import (
	"cmp"
	"errors"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/growth"
	"echino/internal/fault"
	"echino/internal/table"
)

// areaOfCurve has no flag to choose it.
var areaOfCurve = table.Field{Key: Area.Key, Label: Area.Label, Names: Area.Names}

// Curves reads growth curves, a row an area: "area", "curve", a column for each
// parameter, and "sd" for the scatter of annual increments. A row with no area
// comes back under "", and serves every area that has no row.
func Curves(t *table.Table) (map[string]growth.Estimate, columns.Reading, error) {
	reading := columns.Reading{Table: "growth curves"}
	area, err := Source{Table: t}.optional(areaOfCurve)
	if err != nil {
		return nil, reading, err
	}
	kind, err := t.Column(table.Field{Key: "curve", Label: "the name of the curve", Names: []string{"model"}}, "")
	if err != nil {
		return nil, reading, err
	}
	reading.Add(Area.Label, area)
	reading.Add("the name of the curve", kind)
	curves := map[string]growth.Estimate{}
	for row := range t.Rows {
		name := ""
		if area.Found() {
			name = spellings{}.of(area.Text(row))
		}
		if _, twice := curves[name]; twice {
			return nil, reading, t.Fault(row, "Give one row for each area", "this is a second curve for the same area")
		}
		curves[name], err = curveAt(t, kind, row, &reading)
		if err != nil {
			return nil, reading, err
		}
	}
	reading.Close(t)
	return curves, reading, nil
}

func curveAt(t *table.Table, kind table.Column, row int, reading *columns.Reading) (e growth.Estimate, err error) {
	if e.Curve.Kind, err = growth.ParseKind(kind.Text(row)); err != nil {
		return e, onRow(t, row, err)
	}
	number := func(key, label string) (float64, error) {
		c, err := t.Column(table.Field{Key: key, Label: label}, "")
		if err != nil {
			return 0, err
		}
		if table.Missing(c.Text(row)) {
			return 0, c.Fault(row, "Fill it in", "%s is blank", label)
		}
		reading.Add(label, c)
		x, err := c.Number(row)
		return x, cmp.Or(err, columns.Yearly(c))
	}
	for i, name := range e.Curve.Kind.Names() {
		if e.Curve.P[i], err = number(name, "parameter "+name); err != nil {
			return e, err
		}
	}
	sd, err := number("sd", "the SD of annual increments")
	if err != nil {
		return e, err
	}
	e.Spread = growth.ConstantSpread(sd)
	return e, onRow(t, row, e.Validate())
}

// onRow moves a fault to a row of a table.
func onRow(t *table.Table, row int, err error) error {
	if f, ok := errors.AsType[*fault.Error](err); ok {
		return t.Fault(row, f.Fix, "%s", strings.TrimPrefix(f.Place+": ", ": ")+f.Cause)
	}
	return err
}
