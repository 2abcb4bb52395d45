package read

import (
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// standardErrors is the column that gives the error of each density. It may be absent.
type standardErrors struct {
	table.Column
	// relative means that it gives a share of the density.
	relative bool
	// transects is the number of those, if the column gives the scatter among them.
	transects table.Column
}

// findErrors finds the standard errors, and says how they are given.
func (s Source) findErrors(density table.Column, together bool, said *Series) (e standardErrors, err error) {
	e.Column, err = s.optional(SE)
	if err == nil && together && !e.Found() {
		err = s.ask(SE)
	}
	if err != nil || !e.Found() {
		return e, err
	}
	said.Readings[0].Add(SE.Label, e.Column)
	_, e.transects = s.overRoot(s.Chosen[SE.Key])
	// The error of a percentage, such as cover, is in points of it.
	e.relative = columns.Says(e.Column, "cv", "rse", "relative") || isPercent(e.Column) && !isPercent(density)
	switch n := s.transectCounts(e.Column); {
	case e.transects.Found():
		said.Readings[0].Add("the number of transects", e.transects)
	case n.Found() && !together && s.Chosen[SE.Key] == "":
		return e, columns.Offer(s.Table, SE, []string{rootChoice(e.Column, n), e.Header}, ", which takes it as it stands",
			"%q beside %q may be the scatter among transects, and not a standard error", e.Header, n.Header)
	case isSD(e.Column):
		said.warn("%s: column %q is taken as the standard error of each density, not the scatter among transects.",
			s.Name, e.Header)
	}
	if e.relative {
		said.warn("%s: column %q is taken as a share of each density.", s.Name, e.Header)
	}
	return e, nil
}

func isSD(c table.Column) bool {
	return slices.Contains([]string{"sd", "densitysd"}, table.Key(c.Name))
}

func isPercent(c table.Column) bool {
	hasSign := func(cell string) bool { return strings.HasSuffix(cell, "%") }
	return columns.Measures(c) == columns.Share || slices.ContainsFunc(c.Levels(), hasSign)
}

// transectCounts returns the column that seems to give the number of values behind an SD, if any does.
func (s Source) transectCounts(sd table.Column) table.Column {
	counts := table.Field{Key: "n", Names: []string{"transects", "n transects", "quadrats", "n quadrats", "replicates"}}
	if matches := columns.Matches(s.Columns(), counts); isSD(sd) && matches != nil && matches[0].IsNumbers() {
		return matches[0].Column
	}
	return table.Column{}
}

func rootChoice(sd, n table.Column) string { return sd.Header + " / sqrt(" + n.Header + ")" }

// overRoot parts a choice such as "sd / sqrt(n)". Any other is a header, and has no n.
func (s Source) overRoot(choice string) (header string, n table.Column) {
	header, root, _ := strings.Cut(choice, " / sqrt(")
	if at := slices.Index(s.Header, strings.TrimSuffix(root, ")")); at >= 0 {
		return header, s.At(at)
	}
	return choice, table.Column{}
}

// at returns the standard error of the density in a row.
func (e standardErrors) at(row int, density float64) (float64, error) {
	se, err := e.Number(row)
	if err != nil {
		return 0, err
	}
	if e.relative {
		switch {
		case strings.HasSuffix(e.Text(row), "%"):
		case columns.Measures(e.Column) == columns.Share:
			se /= 100
		case se > 3:
			return 0, e.Fault(row, `If it is a percentage, end the header with "(%)"`, "a CV of %g is not believable", se)
		}
		se *= density
	}
	if !e.transects.Found() {
		return se, nil
	}
	n, err := e.transects.Number(row)
	if err == nil && !(n >= 1) {
		err = e.transects.Fault(row, "Give the number of transects", "%.40q is not such a number", e.transects.Text(row))
	}
	return se / math.Sqrt(n), err
}
