package fit

import (
	"strconv"
	"strings"
	"unicode"
)

// plainNames writes L50[1998] as L50_1998, and keeps the names distinct. R's posterior
// package takes brackets for the indices of an array, so it mixes L50 up with L50[1998],
// pads eps[1987] with 1,986 missing values, and drops the index from a lone M[male].
func plainNames(names []string) []string {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	plain, taken := make([]string, len(names)), map[string]bool{}
	for i, name := range names {
		base := strings.Join(strings.FieldsFunc(name, isMark), "_")
		plain[i] = base
		for n := 2; taken[plain[i]]; n++ {
			plain[i] = base + "." + strconv.Itoa(n)
		}
		taken[plain[i]] = true
	}
	return plain
}
