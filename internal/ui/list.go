package ui

import (
	"strings"

	g "maragu.dev/gomponents"

	"echino/internal/numfmt"
	"echino/internal/numparse"
)

// List is a field for several numbers, or none.
func (f *Form) List(field Field, values []float64, set func([]float64)) g.Node {
	field.Lazy = true
	return f.input(field, FormatList(values), func(text string) error {
		values, err := numparse.TypedList(text)
		if err == nil && field.CheckList != nil {
			err = field.CheckList(values)
		}
		if err == nil {
			set(values)
		}
		return err
	})
}

// FormatList writes numbers as a List field shows them.
func FormatList(values []float64) string {
	words := make([]string, len(values))
	for i, x := range values {
		words[i] = numfmt.Exact(numfmt.Round(x, 12))
	}
	return strings.Join(words, ", ")
}
