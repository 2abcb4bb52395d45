package sheets

import (
	"fmt"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

// The answers that keep every group or column.
const (
	addedUp    = "All of them, added up"
	eachSeries = "All of them, each a series"
)

// sizeGroups head the columns by which sizes may not be added up unasked.
var sizeGroups = slices.Concat(stockWords,
	[]string{"type", "source", "part", "fate", "disposition", "catchtype", "fleet", "gear", "sex", "program", "programme"})

// chooseGroups keeps one group's rows of each column with one of some names. Pool is the
// answer that keeps them all, or "" if rows cannot be added up. It stops once done is true.
func (r *reader) chooseGroups(s *source, names []string, pool string, done func() bool) error {
	for _, name := range names {
		for _, c := range columns.Keep(s.free(), func(c table.Column) bool { return table.Key(c.Name) == name }) {
			if done != nil && done() {
				return nil
			}
			if err := r.chooseGroup(s, s.again(c), pool); err != nil {
				return err
			}
		}
	}
	return nil
}

// chooseUnknownGroups asks about columns of words that Echino does not know, such as "state",
// for as long as the rows of a year cannot be told apart without them.
func (r *reader) chooseUnknownGroups(s *source, pool string, distinct func() bool) error {
	for _, c := range s.free() {
		c = s.again(c)
		units := s.unitColumn()
		if c.IsNumbers() || s.tellsApart(c) || isRemark(c) || units.Found() && c.Index == units.Index {
			continue
		}
		if n := len(c.Levels()); n > 50 || n == c.Len() || distinct() {
			continue
		}
		if err := r.chooseGroup(s, c, pool); err != nil {
			return err
		}
	}
	return nil
}

// chooseByValues asks about any other column whose values name stocks, as "Zone 1" does.
func (r *reader) chooseByValues(s *source) error {
	for _, c := range s.free() {
		if namesMembers(c) && !slices.Contains(s.pooled, c.Header) {
			if err := r.chooseGroup(s, s.again(c), addedUp); err != nil {
				return err
			}
		}
	}
	return nil
}

// namesMembers reports whether a column that is no site's starts with a value such as "Zone 1".
func namesMembers(c table.Column) bool {
	m := memberOf(c.Text(0))
	return m.sort != "" && m.name != "" && !columns.Says(c, columns.SampleWords...) && !isRemark(c)
}

// tellsApart reports whether rows that differ in a column may be added up.
func (s *source) tellsApart(c table.Column) bool {
	return slices.Contains(s.pooled, c.Header) || columns.Says(c, slices.Concat(columns.FleetWords, columns.SampleWords)...)
}

func (r *reader) chooseGroup(s *source, c table.Column, pool string) error {
	levels := c.Levels()
	if len(levels) < 2 {
		return nil
	}
	choices := slices.DeleteFunc(slices.Clone(levels[:min(len(levels), 200)]), func(level string) bool { return level == "" })
	says := func(words ...string) bool {
		return slices.ContainsFunc(levels, func(level string) bool { return columns.Mentions(level, words...) })
	}
	q := Question{
		ID: s.id("group " + c.Header), Prompt: fmt.Sprintf("Which “%s” in %s is to be used?", c.Name, s.title()),
		Choices: choices, Details: s.coverage(c),
		Fault: c.Fault(-1, "Keep the rows of one",
			"the table mixes %d groups, such as %.30q and %.30q", len(levels), choices[0], choices[len(choices)/2]),
	}
	// A total would be counted twice.
	if pool != "" && !says("total", "totals", "all", "combined", "both", "tac", "quota") {
		q.Choices = append(q.Choices, pool)
		q.Fault.Fix += ", or delete the column to add them up"
		ofOneCatch := s.kind == Fishery && slices.Contains(columns.FleetWords, table.Key(c.Name))
		if ofOneCatch && !says("discard", "discards", "discarded", "bycatch", "survey") {
			q.Answer = pool
		}
	}
	put := r.put
	if namesMembers(c) {
		put = func(q Question) (string, error) { return r.chooseMember(q, "") }
	}
	if slices.Contains(stockWords, table.Key(c.Name)) {
		q.Prompt = fmt.Sprintf("Which %s in %s is this stock's?", c.Name, s.title())
		put = func(q Question) (string, error) { return r.chooseMember(q, c.Name) }
	}
	level, err := put(q)
	s.pooled = append(s.pooled, c.Header)
	if err == nil && level != pool {
		s.table = s.table.Where(func(row int) bool { return c.Text(row) == level })
		s.reading.Add("the choice of rows", c)
		r.note(s.kind, "only the rows whose %.40s is %.40q were used.", c.Name, level)
	}
	return err
}

// coverage says how many rows each of a column's values has, and for which years.
func (s *source) coverage(c table.Column) map[string]string {
	var years []int
	if s.year.Found() {
		years, _, _ = columns.Years(s.again(s.year))
	}
	of := map[string][]int{}
	for row, year := range years {
		of[c.Text(row)] = append(of[c.Text(row)], year)
	}
	details := map[string]string{}
	for level, years := range of {
		years = rising(years)
		details[level] = span(len(years), years[0], years[len(years)-1])
	}
	return details
}
