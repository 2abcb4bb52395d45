// Package columns gives a table's columns their meaning, for every reader: of stocks,
// tag returns, sizes, surveys and matrices.
//
// A name only makes a column a candidate. Its unit and its contents must agree. Where
// a column that would be left out could change the answer, the reader asks; and every
// reader reports a Reading, so that nothing is dropped in silence.
package columns

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/table"
)

// None is the choice of no column at all, where a reader would otherwise guess or ask.
const None = "none"

// Reading says what was made of one table's columns. Its keys are part of the commands' JSON.
type Reading struct {
	// Table is the part that the table plays, such as "sizes", and never a path.
	Table string `json:"table"`
	Used  []Use  `json:"used"`
	// LeftOut heads the columns of numbers or dates that were not used.
	LeftOut []string `json:"leftOut"`
}

// Use is one column, and what it was taken to hold.
type Use struct {
	Column string `json:"column"`
	As     string `json:"as"` // such as "the landings"
}

// Add records that some columns were used. It passes over any that is absent.
func (r *Reading) Add(as string, used ...table.Column) {
	for _, c := range used {
		if use := (Use{c.Header, as}); c.Found() && !slices.Contains(r.Used, use) {
			r.Used = append(r.Used, use)
		}
	}
}

// Uses reports whether a column was used.
func (r *Reading) Uses(c table.Column) bool {
	return slices.ContainsFunc(r.Used, func(u Use) bool { return u.Column == c.Header })
}

// Close lists what was left out of a table, once every use has been added.
func (r *Reading) Close(t *table.Table) {
	r.LeftOut = []string{}
	for _, c := range t.Columns() {
		if !r.Uses(c) && (c.IsNumbers() || c.IsDates()) {
			r.LeftOut = append(r.LeftOut, c.Header)
		}
	}
}

// String puts the reading in a line. A long run of columns with one use is given by its ends.
func (r Reading) String() string {
	var uses []string
	for rest := r.Used; len(rest) > 0; {
		var run []string
		as := rest[0].As
		for len(rest) > 0 && rest[0].As == as {
			run, rest = append(run, rest[0].Column), rest[1:]
		}
		headers := Quote(run)
		if len(run) > 8 {
			headers = fmt.Sprintf("the %d columns from %.40q to %.40q", len(run), run[0], run[len(run)-1])
		}
		uses = append(uses, headers+" as "+as)
	}
	text := r.Table + ": " + strings.Join(uses, "; ") + "."
	if len(r.LeftOut) > 0 {
		text += " Left out: " + Quote(r.LeftOut) + "."
	}
	return text
}

// Quote lists headers, each in quotation marks.
func Quote(headers []string) string {
	quoted := make([]string, len(headers))
	for i, header := range headers {
		quoted[i] = fmt.Sprintf("%.40q", header)
	}
	return strings.Join(quoted, ", ")
}

// Headers returns each column's header.
func Headers(all []table.Column) []string {
	headers := make([]string, len(all))
	for i, c := range all {
		headers[i] = c.Header
	}
	return headers
}

// Others returns a table's columns that are not among those given.
func Others(t *table.Table, used ...table.Column) []table.Column {
	taken := map[int]bool{}
	for _, c := range used {
		taken[c.Index] = taken[c.Index] || c.Found()
	}
	return slices.DeleteFunc(t.Columns(), func(c table.Column) bool { return taken[c.Index] })
}

// Keep returns the columns of which something is true.
func Keep(all []table.Column, wanted func(table.Column) bool) (kept []table.Column) {
	for _, c := range all {
		if wanted(c) {
			kept = append(kept, c)
		}
	}
	return kept
}
