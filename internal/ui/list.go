package ui

import (
	"errors"
	"fmt"
	"strings"

	g "maragu.dev/gomponents"

	"echino/internal/numfmt"
)

// List is a field for several numbers, or none.
func (f *Form) List(field Field, values []float64, set func([]float64)) g.Node {
	field.Lazy = true
	return f.input(field, FormatList(values), func(text string) error {
		values, err := parseList(text)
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

// oneNumber reports whether a word has commas that could group thousands or mark decimals.
func oneNumber(word string) bool {
	whole, fraction, found := strings.Cut(word, ",")
	decimal := !strings.ContainsAny(fraction, ".,") && (!strings.Contains(whole, ".") || grouped(strings.ReplaceAll(whole, ".", ",")))
	return found && (decimal || grouped(word))
}

// laterGroup reports whether a word looks like the end of a number such as "1 050".
func laterGroup(word string) bool {
	whole, _, _ := strings.Cut(word, ".")
	return len(whole) == 3 && whole[0] == '0' && !strings.Contains(whole, ",")
}

// parseList reads numbers between spaces, semicolons or commas, and refuses what
// could be either one number or several. Semicolons settle that, as in "0,5; 1,5".
func parseList(text string) (values []float64, err error) {
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, ";", " ")) {
		word = strings.Trim(word, ",")
		parts := strings.Fields(strings.ReplaceAll(word, ",", " "))
		switch one := oneNumber(word); {
		case one && strings.Contains(text, ";"):
			parts = []string{word}
		case one, len(values) > 0 && laterGroup(word):
			return nil, errors.New("put a comma and a space between numbers, and no comma or space inside one, as in 0.5, 1500")
		}
		for _, part := range parts {
			x, err := ParseNumber(part)
			if err != nil {
				return nil, fmt.Errorf("“%.20s” is not a number", part)
			}
			values = append(values, x)
		}
	}
	return values, nil
}
