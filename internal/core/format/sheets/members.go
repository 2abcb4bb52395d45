package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// stockWords head the columns that tell one stock from another.
var stockWords = slices.Concat(columns.StockWords,
	[]string{"sp", "speciesname", "fishstock", "fu", "sau", "qma", "division", "subarea", "managementarea"})

// member is one of several stocks that share some tables, such as block 12. The column
// "catch_block12" and the rows whose "block" is 12 have the same one.
type member struct{ sort, name string }

func memberOf(text string) (m member) {
	name, _ := table.SplitUnit(text)
	for _, word := range columns.Words(columns.Spaced(name)) {
		letters := strings.TrimRight(word, "0123456789")
		switch {
		case slices.Contains(stockWords, letters):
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
	e := s.table.Fault(-1, "Keep the column of this stock, or make one of them all",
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

// checkMembers looks for tables that are labelled as another stock's: by the user's choice, by
// a column that holds one value, or by their names. Labels in words may only be other spellings,
// so those are asked about only against a choice.
func (r *reader) checkMembers() error {
	known := slices.Clone(r.members)
	for _, s := range r.sources {
		if s.kind == Unused || s.whole == nil {
			continue
		}
		for _, label := range s.stockLabels() {
			m := memberOf(label)
			at := slices.IndexFunc(known, func(other member) bool {
				return other.sort == m.sort && other.name != addedUp && !other.is(m) && !slices.ContainsFunc(known, m.is)
			})
			if m.sort == "" || m.name == "" {
				continue
			}
			if at < 0 {
				known = append(known, m)
				continue
			}
			other := known[at].sort + " " + known[at].name
			if at >= len(r.members) && strings.Trim(m.name+known[at].name, "0123456789") != "" {
				r.note(s.kind, "this table is of %.60q, and another of %.60q. They were taken to be one stock.", label, other)
				continue
			}
			e := s.table.Fault(-1, "Bring the tables of one stock", "this table is of %.60q, but the stock is %.60q", label, other)
			if _, err := r.ask(s.id("other stock"), e.Error(), e, "Use it all the same"); err != nil {
				return err
			}
			r.note(s.kind, "this table is of %.60q, but was used for %.60q.", label, other)
		}
	}
	return nil
}

// stockLabels returns what a table's name and its columns of one value say of its stock, such as "zone 2".
func (s *source) stockLabels() (labels []string) {
	words := columns.Words(s.Stem())
	for i, word := range words {
		switch {
		case !columns.Mentions(word, stockWords...):
		case strings.ContainsAny(word, "0123456789"):
			labels = append(labels, word)
		case i+1 < len(words) && !isWord(words[i+1]) && len(words[i+1]) < 4:
			labels = append(labels, word+" "+words[i+1])
		}
	}
	for _, c := range s.table.Columns() {
		if slices.Contains(stockWords, table.Key(c.Name)) && len(c.Levels()) == 1 {
			labels = append(labels, table.Key(c.Name)+" "+c.Text(0))
		}
	}
	return labels
}
