package generalsheets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"echino/internal/fault"
)

// trace records that a row holds one of the places that Stock.Validate may name, such as
// "catches, Pots retained, 1995". The table's name comes first, and empty parts are left out.
func (x row) trace(table string, parts ...any) {
	place := table
	for _, part := range parts {
		text := fmt.Sprint(part)
		if text != "" {
			place += ", " + text
		}
	}
	x.reader.origins[place] = append(x.reader.origins[place], x)
}

// subjects leads from the start of a cause to the columns, or the setting, that it may be about.
var subjects = [][2]string{
	{"the CV", "cv"}, {"the catch", "catch"}, {"the effort", "effort"}, {"the handling", "handling"},
	{"the timing", "timing"},
	{"the value", "index value"}, {"its starting value", "value"}, {"the season is", "season"}, {"the sex is", "sex"},
	{"the year is", "year"}, {"the year after", "year"}, {"the year of recapture", "year"},
	{"the sample size", "effective_n"},
	{"the weight", "weight"}, {"the precision", "precision"}, {"the count", "count"}, {"the size is", "size"},
	{"the increment", "increment"}, {"the phase", "phase"}, {"the SD of the prior", "spread"}, {"the median", "centre"},

	{"the first year", "first_year"}, {"the last year", "last_year"}, {"the tier", "tier"}, {"the target", "target_share"},
	{"gamma", "gamma"}, {"alpha", "alpha"}, {"beta", "beta"}, {"the ABC", "abc_share"},
	{"the season of growth", "growth_season"}, {"the season of recruitment", "recruitment_season"},
	{"the season of mating", "mating_season"},
}

func subject(cause string) []string {
	for _, s := range subjects {
		if strings.HasPrefix(cause, s[0]) {
			return strings.Fields(s[1])
		}
	}
	return nil
}

// validate points whatever the stock itself refuses at the table, row and column that it came from.
func (r *reader) validate() {
	e, ok := errors.AsType[*fault.Error](r.stock.Validate())
	if !ok {
		return
	}
	name, about, _ := strings.Cut(e.Place, ", ")
	rows, keys := r.origins[e.Place], subject(e.Cause)
	for _, key := range keys {
		if x, ok := r.settings[key]; ok && about == "" {
			rows, keys = []row{x}, []string{"value"}
		}
	}
	if rows == nil {
		r.fail(name, &fault.Error{Place: about, Cause: e.Cause, Fix: e.Fix})
		return
	}
	var lines []string
	for _, x := range rows {
		key := ""
		i := slices.IndexFunc(keys, func(key string) bool { return x.source.columns[key].Found() })
		if i >= 0 {
			key = keys[i]
		}
		x.fail(key, e.Fix, "%s", e.Cause)
		lines = append(lines, num(x.source.table.Line(x.index)))
	}
	first := r.mistakes[0].Fault
	if len(rows) > 1 { // such as the males and the females of one series and year
		first.Place = strings.Replace(first.Place, "row "+lines[0], "row "+alternatives(lines), 1)
	}
	if about != "" && !strings.HasPrefix(about, "row ") {
		first.Place += " (" + about + ")"
	}
}
