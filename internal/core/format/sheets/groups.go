package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// The answers that keep every group or column.
const (
	addedUp    = "All of them, added up"
	eachSeries = "All of them, each a series"
)

// member is one of several stocks that share some tables, such as block 12. The column
// "catch_block12" and the rows whose "block" is 12 have the same one.
type member struct{ sort, name string }

func memberOf(text string) (m member) {
	name, _ := table.SplitUnit(text)
	for _, word := range columns.Words(columns.Spaced(name)) {
		letters := strings.TrimRight(word, "0123456789")
		switch {
		case slices.Contains(columns.StockWords, letters):
			m.sort = letters
			m.name += strings.TrimLeft(word[len(letters):], "0")
		case !slices.Contains(landingsWords, word) && indexKind(word) == "":
			m.name += strings.TrimLeft(word, "0")
		}
	}
	return m
}

func (m member) is(other member) bool {
	unsorted := (m.sort == "" || other.sort == "") && m.name != addedUp
	return m.name != "" && m.name == other.name && (m.sort == other.sort || unsorted)
}

// chooseMember asks which of a question's choices is this stock, unless an answer about another
// table has settled that. Prefix completes each choice, as "block" does 12.
func (r *reader) chooseMember(q Question, prefix string) (string, error) {
	sort := cmp.Or(memberOf(prefix+" "+q.Choices[0]).sort, prefix)
	meant := func(choice string) member {
		if choice == addedUp || choice == eachSeries {
			return member{sort, addedUp}
		}
		return memberOf(prefix + " " + choice)
	}
	for _, choice := range q.Choices {
		if slices.ContainsFunc(r.members, meant(choice).is) {
			return choice, nil
		}
	}
	if _, key := r.said(q.ID); key == "" && r.members == nil {
		q.ID = "stock"
	}
	answer, err := r.put(q)
	r.members = append(r.members, meant(answer))
	return answer, err
}

// chooseAlike keeps one of several like columns, or all of them, and sets the others aside.
func (r *reader) chooseAlike(s *source, alike []table.Column, holding, all string) ([]table.Column, error) {
	e := s.table.Fault(-1, "Keep the column of one stock",
		"%d columns, from %.40q to %.40q, could hold %s", len(alike), alike[0].Header, alike[len(alike)-1].Header, holding)
	answer, err := r.chooseMember(Question{
		ID: s.id("stock"), Prompt: fmt.Sprintf("Which column of %s is this stock's?", s.title()),
		Choices: append(columns.Headers(alike), all), Fault: e,
	}, "")
	if err != nil || answer == all {
		return alike, err
	}
	s.setAside(columns.Keep(alike, func(c table.Column) bool { return c.Header != answer })...)
	return []table.Column{s.named(answer)}, nil
}

// setAsideOtherMembers leaves out the columns of other stocks, where one of their like is this stock's.
func (r *reader) setAsideOtherMembers(s *source) {
	free := s.free()
	for _, own := range free {
		m := memberOf(own.Header)
		if !slices.ContainsFunc(r.members, m.is) {
			continue
		}
		s.setAside(columns.Keep(free, func(c table.Column) bool {
			other := memberOf(c.Header)
			alike := other.sort == m.sort && indexKind(c.Header) == indexKind(own.Header)
			return alike && other.name != "" && !strings.HasPrefix(other.name, m.name) && c.IsNumbers() && !isAside(c) ||
				alike && m.sort != "" && other.name != m.name && strings.Trim(other.name, "0123456789") == ""
		})...)
	}
}

// sizeGroups head the columns by which sizes may not be added up unasked.
var sizeGroups = slices.Concat(columns.StockWords,
	[]string{"type", "source", "part", "fate", "disposition", "catchtype", "fleet", "gear", "sex"})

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
	if pool != "" && !says("total", "totals", "all", "combined", "both") {
		q.Choices = append(q.Choices, pool)
		q.Fault.Fix += ", or delete the column to add them up"
		ofOneCatch := s.kind == Fishery && slices.Contains(columns.FleetWords, table.Key(c.Name))
		if ofOneCatch && !says("discard", "discards", "discarded", "bycatch", "survey") {
			q.Answer = pool
		}
	}
	put := r.put
	if slices.Contains(columns.StockWords, table.Key(c.Name)) {
		q.Prompt = fmt.Sprintf("Which %s in %s is this stock's?", c.Name, s.title())
		put = func(q Question) (string, error) { return r.chooseMember(q, c.Name) }
	}
	level, err := put(q)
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
