package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"echino/internal/columns"
	"echino/internal/tabular"
)

// printf writes results to standard output.
func (e *env) printf(format string, args ...any) { _, _ = fmt.Fprintf(e.stdout, format, args...) }

// note writes a line of progress or a warning to standard error.
func (e *env) note(format string, args ...any) { _, _ = fmt.Fprintf(e.stderr, format+"\n", args...) }

// warn writes each warning to standard error.
func (e *env) warn(warnings []string) {
	for _, w := range warnings {
		e.note("warning: %s", w)
	}
}

// read lists what was made of some tables' columns, and keeps that for json.
func (e *env) read(readings ...columns.Reading) {
	e.readings = append(e.readings, e.listColumns(readings)...)
}

// listColumns writes to standard error, and returns, the readings that used any column.
func (e *env) listColumns(readings []columns.Reading) (listed []columns.Reading) {
	for _, r := range readings {
		if len(r.Used) > 0 {
			e.note("columns of %v", r)
			listed = append(listed, r)
		}
	}
	return listed
}

// json writes v to standard output. If it is an object and tables were read, it gains "columnsRead".
func (e *env) json(v any) error {
	text, err := indented(v)
	if err != nil {
		return err
	}
	if body, isObject := bytes.CutSuffix(text, []byte("\n}\n")); isObject && e.readings != nil {
		more, err := indented(map[string]any{"columnsRead": e.readings})
		if err != nil {
			return err
		}
		text = slices.Concat(body, []byte(","), more[1:])
	}
	_, err = e.stdout.Write(text)
	return err
}

func indented(v any) ([]byte, error) {
	var text bytes.Buffer
	enc := json.NewEncoder(&text)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	err := enc.Encode(v)
	return text.Bytes(), err
}

// table writes tables to standard output, with a blank line between them.
func (e *env) table(tables ...tabular.Table) {
	for i, t := range tables {
		if i > 0 {
			e.printf("\n")
		}
		e.printf("%s", t.Plain())
	}
}

// progress returns a job.Progress that notes each quarter of the work.
func (e *env) progress(label string) func(done float64) {
	next := 0.25
	return func(done float64) {
		if done >= next {
			e.note("%s: %.0f%%", label, 100*done)
			for next <= done {
				next += 0.25
			}
		}
	}
}
