package cli

import (
	"errors"
	"flag"
	"slices"
	"strings"

	"echino/internal/core/growth/tags"
	"echino/internal/table"
)

// tagFlags declares the flags that choose the columns and rows of a table of
// tag returns, and returns a function that reads one.
func tagFlags(flags *flag.FlagSet) func(path string) (tags.Data, error) {
	chosen, where := columnFlags(flags, tags.Fields), whereFlag(flags)
	return func(path string) (tags.Data, error) {
		t, err := readTable(path)
		if err == nil {
			t, err = where(t)
		}
		if err != nil {
			return tags.Data{}, err
		}
		return tags.Read(t, chosen)
	}
}

// otherChoices ends the help of the flags that take more than one column's header.
var otherChoices = map[string]string{
	tags.Years:         `, with any unit that its header lacks, as in "time (days)"; or none, for one year`,
	tags.ReleaseDate:   ", or columns as year+month+day",
	tags.RecaptureDate: ", or columns as year+month+day",
	"year":             ", or columns as year+month+day",
	"count":            "; or several to add up, as males+females; or none, for one animal a row",
}

// columnFlags declares a flag for each field, and returns the headers that they name, by key.
func columnFlags(flags *flag.FlagSet, fields []table.Field) map[string]string {
	chosen := map[string]string{}
	for _, f := range fields {
		flags.Func(f.Key, "`column` that holds "+f.Label+otherChoices[f.Key], func(header string) error {
			chosen[f.Key] = header
			return nil
		})
	}
	return chosen
}

// whereFlag declares --where, and returns a function that applies it to a table.
func whereFlag(flags *flag.FlagSet) func(*table.Table) (*table.Table, error) {
	var filters [][2]string
	flags.Func("where", "keep only the rows with `column=value`, or one of several values between commas; may be repeated", func(text string) error {
		header, values, ok := strings.Cut(text, "=")
		if !ok || header == "" {
			return errors.New("write it as column=value")
		}
		filters = append(filters, [2]string{header, values})
		return nil
	})
	return func(t *table.Table) (*table.Table, error) {
		for _, filter := range filters {
			column, err := t.Column(table.Field{Label: "the groups", Fix: "Name one of them in --where"}, filter[0])
			if err != nil {
				return nil, err
			}
			levels, wanted := column.Levels(), strings.Split(filter[1], ",")
			if slices.Contains(levels, filter[1]) {
				wanted = []string{filter[1]}
			}
			for _, value := range wanted {
				if !slices.Contains(levels, value) {
					return nil, column.Fault(-1, "Choose from values such as "+strings.Join(levels[:min(len(levels), 10)], ", "), "no row has %q", value)
				}
			}
			t = t.Where(func(row int) bool { return slices.Contains(wanted, column.Text(row)) })
		}
		return t, nil
	}
}
