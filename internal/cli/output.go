package cli

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"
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

// columns writes rows to standard output with their cells lined up.
func (e *env) columns(rows [][]string) {
	w := tabwriter.NewWriter(e.stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	_ = w.Flush()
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
