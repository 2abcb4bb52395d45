package sheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// fromEffort heads the column of CPUE that is worked out from the catch and the effort.
const fromEffort = "cpue"

// findSeries finds the indices among the free columns of a table with one row a year. In the
// fishery table, whose limits are given, a column may also turn out to be one of those.
func (r *reader) findSeries(s *source, limits *limitColumns) ([]series, error) {
	k := &casting{reader: r, s: s, limits: limits, kinds: map[string]stock.IndexKind{}, catch: s.landings}
	if c, _ := s.table.Optional(landingsField, ""); c.Found() && s.kind == Indices {
		k.catch = []table.Column{c}
	}
	r.setAsideOtherMembers(s)
	// Among other points of the compass, SE is one too.
	compass := slices.ContainsFunc(s.free(), func(c table.Column) bool { return indexKind(c.Header) != "" && columns.Says(c, "ne", "nw", "sw") })
	isError := func(c table.Column) bool {
		words := columns.Words(c.Name)
		place := columns.Says(c, "se") && (compass && len(words) == 2 || namesPlace(c) && words[len(words)-1] != "se")
		return columns.Says(c, errorWords...) && (!place || columns.Says(c, "cv", "sd", "log"))
	}
	if err := k.nameKinds(slices.DeleteFunc(s.free(), isError)); err != nil {
		return nil, err
	}
	var found []series
	for _, c := range slices.DeleteFunc(s.free(), isError) {
		role, err := k.role(c)
		switch {
		case err != nil:
			return nil, err
		case role == asUnused:
		case slices.Contains(limitRoles, role):
			i := slices.Index(limitRoles, role)
			limits[i] = c
			s.reading.Add(limitFields[i].Label, c)
		default:
			x, err := k.series(c, role)
			if err != nil {
				return nil, err
			}
			found = append(found, x)
		}
	}
	repeated := func(a, b series) bool {
		return a.values.Name == b.values.Header && strings.Trim(a.values.Unit, "0123456789") == ""
	}
	if err := checkNames(found, repeated); err != nil {
		return nil, err
	}
	found, err := k.chooseVersions(found)
	if err == nil {
		err = checkNames(found, func(a, b series) bool { return table.Key(a.name) == table.Key(b.name) })
	}
	if err == nil {
		err = s.attachErrors(found, columns.Keep(s.free(), isError))
	}
	if err != nil {
		return nil, err
	}
	return r.splitByFleet(s, found)
}

// checkNames refuses a series that clashes with an earlier one.
func checkNames(found []series, clash func(later, earlier series) bool) error {
	for i, a := range found {
		if slices.ContainsFunc(found[:i], func(b series) bool { return clash(a, b) }) {
			return a.values.Fault(-1, "Give each series its own name, such as cpue_north and cpue_south", "two columns have this name")
		}
	}
	return nil
}

// splitByFleet asks about a series whose fleet changes over the years, since each has its own catchability.
func (r *reader) splitByFleet(s *source, found []series) (split []series, err error) {
	fleets := columns.Keep(s.free(), func(c table.Column) bool {
		return slices.Contains([]string{"fleet", "gear", "method"}, table.Key(c.Name))
	})
	for _, x := range found {
		values, _ := x.values.Numbers() // a bad one is reported when the series is read
		var levels []string
		for row, value := range values {
			if fleets != nil && value > 0 && !slices.Contains(levels, fleets[0].Text(row)) {
				levels = append(levels, fleets[0].Text(row))
			}
		}
		if len(levels) < 2 {
			split = append(split, x)
			continue
		}
		const one = "One series"
		each := "A series for each " + fleets[0].Name
		e := x.values.Fault(-1, "Give each its own column", "this index comes from both %.30q and %.30q", levels[0], levels[1])
		answer, err := r.ask(s.id("fleets of "+x.values.Header), e.Error(), e, each, one)
		switch {
		case err != nil:
			return nil, err
		case answer == one:
			split = append(split, x)
			continue
		}
		s.reading.Add(fmt.Sprintf("a series for each %.40q", fleets[0].Header), x.values)
		for _, level := range levels {
			own, name := slices.Clone(values), x.name+" "+level
			for row := range own {
				if fleets[0].Text(row) != level {
					own[row] = math.NaN()
				}
			}
			s.table = s.table.With(name, own)
			split = append(split, series{name, x.kind, s.named(name), x.error})
		}
	}
	return split, nil
}

// series makes an index of a column with a role.
func (k *casting) series(c table.Column, role string) (series, error) {
	s := k.s
	switch role {
	case asLog:
		values, err := c.Numbers()
		for row, x := range values {
			values[row] = math.Exp(x)
		}
		if err != nil {
			return series{}, err
		}
		s.table = s.table.With(c.Header, values)
		return series{name: strings.Join(core(c), "_"), kind: k.kinds[c.Header], values: s.again(c)}, nil
	case asEffort:
		return k.perEffort(c)
	}
	x := series{name: seriesName(c), kind: kindOfRole[role], values: c}
	if m := memberOf(c.Header); slices.ContainsFunc(k.members, m.is) {
		x.name = string(x.kind)
	}
	return x, nil
}

// perEffort divides the catch by the effort.
func (k *casting) perEffort(c table.Column) (series, error) {
	s := k.s
	effort, err := amounts(c, 1)
	if err != nil {
		return series{}, err
	}
	rates := make([]float64, len(effort))
	for _, part := range k.catch {
		catch, err := amounts(s.again(part), 1)
		if err != nil {
			return series{}, err
		}
		for row := range rates {
			if catch[row] > 0 && effort[row] > 0 {
				rates[row] += catch[row] / effort[row]
			}
		}
	}
	for row, rate := range rates {
		rates[row] = cmp.Or(rate, math.NaN())
	}
	s.table = s.table.With(fromEffort, rates)
	s.reading.Add("the catch behind the CPUE", columns.Keep(k.catch, func(c table.Column) bool { return !s.reading.Uses(c) })...)
	s.reading.Add("the effort", c)
	k.note(s.kind, "CPUE was worked out as the catch over %.40q, and is not standardised.", c.Header)
	return series{name: fromEffort, kind: stock.CPUE, values: s.named(fromEffort)}, nil
}

// attachErrors gives each series the column of its errors, if it has one.
func (s *source) attachErrors(found []series, errs []table.Column) error {
	for _, c := range errs {
		words := slices.DeleteFunc(columns.Words(columns.Spaced(c.Name)), func(w string) bool {
			return w == "log" || w == "pct" || w == "percent" || slices.Contains(errorWords, w)
		})
		owner := strings.Join(words, "")
		owns := func(x series) bool { return table.Key(x.name) == owner || table.Key(x.values.Name) == owner }
		i := slices.IndexFunc(found, owns)
		if i < 0 && owner == "" && len(found) == 1 {
			i = 0
		}
		leftOut := slices.ContainsFunc(s.table.Columns(), func(other table.Column) bool { return table.Key(other.Name) == owner })
		switch {
		case i >= 0 && !found[i].error.Found():
			found[i].error = c
		case i < 0 && !leftOut && (indexKind(c.Header) != "" || owner == "") && len(found) > 0 && c.IsNumbers():
			return c.Fault(-1, fmt.Sprintf("Name it after its series, as in %q", found[0].name+"_cv"),
				"cannot tell which index this column belongs to")
		}
	}
	return nil
}
