package sheets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Question is something that the tables do not settle. As an error it unwraps to
// Fault, which says how to mend the file where there is no one to ask.
type Question struct {
	ID      string
	Prompt  string
	Choices []string
	// Details may say more of each choice, such as the years that its rows cover.
	Details map[string]string
	Answer  string // empty while the question is open
	Fault   *fault.Error
}

func (q *Question) Error() string { return q.Fault.Error() }
func (q *Question) Unwrap() error { return q.Fault }

// Short is a question's ID as it is typed on a command line, such as "sizes.count".
// Options.Answers may use either.
func Short(id string) string {
	joined := func(text string) string { return strings.Join(columns.Words(text), "_") }
	file, about, ofFile := strings.Cut(id, "#")
	if !ofFile {
		return joined(id)
	}
	return joined(textfile.File{Name: file}.Stem()) + "." + joined(about)
}

// said returns what the user gave under an ID, and the key that they gave it under.
func (r *reader) said(id string) (text, key string) {
	for _, key := range []string{id, Short(id)} {
		if text, ok := r.answers[key]; ok {
			return text, key
		}
	}
	return "", ""
}

// answer returns the choice that the user made, or "". Words that only one choice has will do for it.
func (r *reader) answer(id string, choices []string) string {
	text, key := r.said(id)
	for _, means := range []func(choice string) bool{
		func(choice string) bool { return choice == text },
		func(choice string) bool { return table.Key(choice) == table.Key(text) },
		func(choice string) bool {
			lacks := func(word string) bool { return !slices.Contains(columns.Words(choice), word) }
			return table.Key(text) != "" && !slices.ContainsFunc(columns.Words(text), lacks)
		},
	} {
		meant := slices.DeleteFunc(slices.Clone(choices), func(choice string) bool { return !means(choice) })
		if len(meant) == 1 && text != "" {
			r.Heard = append(r.Heard, key)
			return meant[0]
		}
	}
	return ""
}

// put returns the user's answer to a question, or else the Answer that it comes with.
// With neither, the error is the question.
func (r *reader) put(q Question) (string, error) {
	if given := r.answer(q.ID, q.Choices); given != "" {
		q.Answer = given
	}
	if q.Answer == "" {
		return "", &q
	}
	q.Fault = nil
	if !slices.ContainsFunc(r.Questions, func(earlier Question) bool { return earlier.ID == q.ID }) {
		r.Questions = append(r.Questions, q)
	}
	return q.Answer, nil
}

// assume returns the user's answer to a question that has a default.
func (r *reader) assume(id, prompt, usual string, choices ...string) string {
	answer, _ := r.put(Question{ID: id, Prompt: prompt, Choices: choices, Answer: usual})
	return answer
}

// ask returns the user's answer or, if there is none, the *Question.
func (r *reader) ask(id, prompt string, e *fault.Error, choices ...string) (string, error) {
	return r.put(Question{ID: id, Prompt: prompt, Choices: choices, Fault: e})
}

// id names a question about one file.
func (s *source) id(about string) string { return s.Name + "#" + about }

// title is how prompts speak of a file.
func (s *source) title() string { return s.Name[strings.LastIndexAny(s.Name, `/\`)+1:] }

func (s *source) whichColumn(f table.Field) string {
	return fmt.Sprintf("Which column of %s holds %s?", s.title(), f.Label)
}

// column finds a field's column, and asks if it cannot be told.
func (r *reader) column(s *source, f table.Field, required bool) (table.Column, error) {
	find := s.table.Optional
	if required {
		find = s.table.Column
	}
	c, err := find(f, "")
	if q, ok := errors.AsType[*table.Question](err); ok {
		var header string
		header, err = r.ask(s.id(f.Key), s.whichColumn(f), q.Fault, s.untaken(q.Choices)...)
		if err == nil {
			c, err = find(f, header)
		}
	}
	s.reading.Add(f.Label, c)
	return c, err
}

// untaken returns those of some headers whose columns have no use yet, unless that is none of them.
func (s *source) untaken(headers []string) []string {
	open := slices.DeleteFunc(slices.Clone(headers), func(header string) bool { return s.reading.Uses(s.named(header)) })
	if len(open) == 0 {
		return headers
	}
	return open
}

// again returns a column as it now stands, since the table's rows may have been chosen or pooled.
func (s *source) again(c table.Column) table.Column {
	if !c.Found() {
		return c
	}
	now := s.table.At(c.Index)
	now.Name, now.Unit = c.Name, c.Unit
	return now
}

// named returns the column with a header, or one that is absent.
func (s *source) named(header string) table.Column {
	if i := slices.Index(s.table.Header, header); i >= 0 {
		return s.table.At(i)
	}
	return table.Column{}
}

// free returns the columns that have been neither used nor set aside.
func (s *source) free() []table.Column {
	return columns.Keep(s.table.Columns(), func(c table.Column) bool { return !s.reading.Uses(c) && !s.aside[c.Header] })
}

// setAside takes columns out of the running. They are still listed as left out.
func (s *source) setAside(others ...table.Column) {
	for _, c := range others {
		s.aside[c.Header] = true
	}
}

func isRemark(c table.Column) bool {
	return slices.Contains([]string{"note", "notes", "comment", "comments", "remarks", "meaning"}, table.Key(c.Name))
}

// noteLeftOut notes the columns that were not read.
func (r *reader) noteLeftOut(s *source) {
	var names []string
	for _, c := range s.whole.Columns() {
		if !s.reading.Uses(c) && !isRemark(c) {
			names = append(names, fmt.Sprintf("%.40q", c.Header))
		}
	}
	if len(names) > 0 {
		r.note(s.kind, "%s not used: %s.", plural(len(names), "this column was", "these columns were"), list(names))
	}
}
