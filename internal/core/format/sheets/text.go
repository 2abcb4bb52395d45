package sheets

import (
	"fmt"
	"strings"

	"echino/internal/numfmt"
	"echino/internal/table"
)

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// list joins the first few items.
func list[T any](items []T) string {
	var texts []string
	for _, item := range items[:min(len(items), 8)] {
		texts = append(texts, fmt.Sprint(item))
	}
	if more := len(items) - len(texts); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(texts, ", "), more)
	}
	return strings.Join(texts, ", ")
}

// span describes n years.
func span(n, first, last int) string {
	if n == 1 {
		return fmt.Sprintf("1 year, %d", first)
	}
	return fmt.Sprintf("%d years, %d to %d", n, first, last)
}

// tidy removes the noise that arithmetic leaves in the last digits.
func tidy(x float64) float64 { return numfmt.Round(x, 13) }

// scaled converts a value, and leaves it exact if the unit is the same.
func scaled(x, factor float64) float64 {
	if factor == 1 {
		return x
	}
	return tidy(x * factor)
}

// size writes a computed size.
func size(x float64) string { return table.Format(tidy(x)) }

// Nearest returns the name that a key is a slip of the fingers away from, or "".
func Nearest(key string, names []string) string {
	best, least := "", 1+min(2, len(key)/3)
	for _, name := range names {
		if len(key) > len(name)+2 {
			continue
		}
		if d := distance(key, table.Key(name)); d < least {
			best, least = name, d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
