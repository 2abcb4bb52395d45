package cli

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/format/sheets"
	"echino/internal/fault"
	"echino/internal/load"
)

// answerFlag declares --answer, for a command that takes a STOCK.
func (e *env) answerFlag(flags *flag.FlagSet) {
	e.answers = map[string]string{}
	const usage = "`name=choice` that settles a question about the stock's tables, as its refusal names it; may be repeated"
	flags.Func("answer", usage, func(text string) error {
		name, choice, ok := strings.Cut(text, "=")
		if !ok || name == "" {
			return errors.New("write it as name=choice")
		}
		e.answers[name] = choice
		return nil
	})
}

// stock reads a STOCK argument, and lists on standard error what was made of its columns.
func (e *env) stock(arg string) (load.Loaded, error) {
	l, err := load.Answering(arg, e.answers)
	if err != nil {
		return l, withOption(l, err)
	}
	for _, name := range slices.Sorted(maps.Keys(e.answers)) {
		if !slices.Contains(l.Heard, name) {
			return l, unheard(l, arg, name, e.answers[name])
		}
	}
	e.listColumns(l.Readings())
	return l, nil
}

// withOption adds to a refusal the options that would settle it.
func withOption(l load.Loaded, err error) error {
	f, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	advised := *f
	if q, asked := errors.AsType[*sheets.Question](err); asked {
		advised.Fix += ". Or add " + option(*q)
		return &advised
	}
	var options []string
	for _, b := range l.Missing() {
		value := "NUMBER"
		if b.Choices != nil {
			value = strings.Join(b.Choices, "|")
		}
		options = append(options, "--answer "+b.Key+"="+value)
	}
	if options != nil {
		advised.Fix += ". Or add " + strings.Join(options, " ")
	}
	return &advised
}

func option(q sheets.Question) string {
	choices := q.Choices[:min(len(q.Choices), 20)]
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = fmt.Sprintf("%q", choice)
		if detail := q.Details[choice]; detail != "" {
			quoted[i] += " (" + detail + ")"
		}
	}
	return fmt.Sprintf("--answer %s=CHOICE, with one of these or a word that only it has: %s",
		sheets.Short(q.ID), strings.Join(quoted, ", "))
}

// unheard refuses an answer that fits no question, or none of its choices.
func unheard(l load.Loaded, arg, name, choice string) error {
	var names []string
	for _, q := range l.Questions {
		if sheets.Short(q.ID) == name {
			return fault.New("--answer", "Use "+option(q), "%q is not just one of the choices for %s", choice, name)
		}
		names = append(names, sheets.Short(q.ID))
	}
	for _, b := range l.Form {
		if b.Key == name {
			return fault.New("--answer", "Use one of "+columns.Quote(b.Choices), "%q is not a choice for %s", choice, name)
		}
		names = append(names, b.Key)
	}
	fix := "Leave it out"
	if names != nil {
		fix += ", or use one of " + strings.Join(names, ", ")
	}
	return &fault.Error{File: arg, Cause: fmt.Sprintf("nothing here is answered by --answer %s", name), Fix: fix}
}
