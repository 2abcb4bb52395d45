package cli

import (
	"encoding/json"
	"fmt"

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

// json writes v to standard output.
func (e *env) json(v any) error {
	enc := json.NewEncoder(e.stdout)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(v)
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
