package sheets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/fault"
	"echino/internal/table"
)

// Question is something that the tables do not settle. As an error it unwraps to
// Fault, which says how to mend the file where there is no one to ask.
type Question struct {
	ID      string
	Prompt  string
	Choices []string
	Answer  string // empty while the question is open
	Fault   *fault.Error
}

func (q *Question) Error() string { return q.Fault.Error() }
func (q *Question) Unwrap() error { return q.Fault }

// assume returns the user's answer to a question that has a default.
func (r *reader) assume(id, prompt, answer string, choices ...string) string {
	if given, ok := r.answers[id]; ok && slices.Contains(choices, given) {
		answer = given
	}
	r.Questions = append(r.Questions, Question{ID: id, Prompt: prompt, Choices: choices, Answer: answer})
	return answer
}

// ask returns the user's answer or, if there is none, the *Question.
func (r *reader) ask(id, prompt string, e *fault.Error, choices ...string) (string, error) {
	if given, ok := r.answers[id]; !ok || !slices.Contains(choices, given) {
		return "", &Question{ID: id, Prompt: prompt, Choices: choices, Fault: e}
	}
	return r.assume(id, prompt, "", choices...), nil
}

// id names a question about one file.
func (s *source) id(about string) string { return s.Name + "#" + about }

// title is how prompts speak of a file.
func (s *source) title() string { return s.Name[strings.LastIndexAny(s.Name, `/\`)+1:] }

// column finds a field's column, and asks if it cannot be told.
func (r *reader) column(s *source, f table.Field, required bool) (table.Column, error) {
	find := s.table.Optional
	if required {
		find = s.table.Column
	}
	c, err := find(f, "")
	q, ok := errors.AsType[*table.Question](err)
	if !ok {
		return c, err
	}
	header, err := r.ask(s.id(f.Key), fmt.Sprintf("Which column of %s holds %s?", s.title(), f.Label), q.Fault, q.Choices...)
	if err != nil {
		return c, err
	}
	return find(f, header)
}

// others returns the columns that are not among those used.
func (s *source) others(used ...table.Column) []table.Column {
	return slices.DeleteFunc(s.table.Columns(), func(c table.Column) bool {
		return slices.ContainsFunc(used, func(u table.Column) bool { return u.Found() && u.Index == c.Index })
	})
}

// ignore notes the columns that were not read.
func (r *reader) ignore(s *source, columns []table.Column) {
	var names []string
	for _, c := range columns {
		if !slices.Contains([]string{"note", "notes", "comment", "comments", "remarks", "meaning"}, table.Key(c.Name)) {
			names = append(names, fmt.Sprintf("%.40q", c.Header))
		}
	}
	if len(names) > 0 {
		r.note(s.kind, "%s not used: %s.", plural(len(names), "this column was", "these columns were"), list(names))
	}
}

// groupNames head columns that tell one stock or one kind of data from another.
var groupNames = []string{"species", "spp", "speciescode", "classcode", "taxon", "commonname", "scientificname", "stock", "zone", "block", "area", "region", "fleet", "gear", "type", "source", "sex"}

// chooseGroups keeps one group's rows where a table holds several. pool is the
// answer that keeps them all, or "" if rows cannot be added up.
func (r *reader) chooseGroups(s *source, pool string, used ...table.Column) error {
	for _, c := range s.others(used...) {
		if !slices.Contains(groupNames, table.Key(c.Name)) {
			continue
		}
		c = s.table.At(c.Index)
		levels := c.Levels()
		if len(levels) < 2 {
			continue
		}
		fix := "Keep the rows of one"
		choices := slices.DeleteFunc(levels[:min(len(levels), 200)], func(level string) bool { return level == "" })
		if pool != "" {
			fix, choices = fix+", or delete the column to add them up", append(choices, pool)
		}
		e := c.Fault(-1, fix, "the table mixes %d groups, such as %.30q and %.30q", len(levels), choices[0], choices[len(choices)/2])
		level, err := r.ask(s.id("group "+c.Header), fmt.Sprintf("Which %s in %s is this stock's?", c.Name, s.title()), e, choices...)
		if err != nil {
			return err
		}
		if level != pool {
			s.table = s.table.Where(func(row int) bool { return c.Text(row) == level })
			r.note(s.kind, "only the rows whose %.40s is %.40q were used.", c.Name, level)
		}
	}
	return nil
}

// merges reports whether rows for some years update the base's, of which there
// are have, as opposed to replacing the whole table.
func (r *reader) merges(s *source, years, have int) bool {
	const merge, replace = "Add or change only these years", "Replace the whole table"
	if r.base == nil || have == 0 {
		return false
	}
	usual := replace
	if 2*years <= have || years == 1 {
		usual = merge
	}
	return r.assume(s.id("merge"), fmt.Sprintf("What should the rows of %s do?", s.title()), usual, merge, replace) == merge
}
