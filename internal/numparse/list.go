package numparse

import (
	"errors"
	"fmt"
	"strings"
)

// FlagList reads a flag's numbers. Every comma separates two, so 1,500 is 1 and 500;
// but 1,000 and 2,050 are refused, since nobody writes a value as 000 or 050.
func FlagList(text string) (values []float64, err error) {
	for i, word := range strings.Split(text, ",") {
		x, err := Flag.Parse(strings.TrimSpace(word))
		if err != nil {
			return nil, fmt.Errorf("%q is %w", word, err)
		}
		if i > 0 && laterGroup(word) && strings.Trim(word, "0123456789") == "" {
			return nil, errors.New("commas separate the values, so write numbers with no thousands separator")
		}
		values = append(values, x)
	}
	return values, nil
}

// Regrouped returns a flag's list with what look like thousands separators taken out,
// so that 1,500,2,500 gives 1500,2500. An ordinary list, such as 50,100,150, is unchanged.
func Regrouped(text string) string {
	words := strings.Split(text, ",")
	var numbers []string
	for i := 0; i < len(words); {
		n := groupsAt(words, i)
		numbers = append(numbers, strings.Join(words[i:i+n], ""))
		i += n
	}
	return strings.Join(numbers, ",")
}

// groupsAt is how many words, from the i-th, seem to make one number. Those are one or two
// digits and then up to three groups of three, where a list would take a strange leap.
func groupsAt(words []string, i int) int {
	n := 0
	for n < 5 && i+n < len(words) {
		whole, _, _ := strings.Cut(strings.Join(words[i:i+n+1], ","), ".")
		if n > 0 && (strings.Count(whole, ",") < n || !inGroups(whole, ",", thousands)) {
			break
		}
		n++
	}
	if n < 2 || n > 4 || len(words[i]) > 2 {
		return 1
	}
	value := func(i int) float64 {
		x, _ := Flag.Parse(strings.TrimSpace(words[i]))
		return x
	}
	leap := 10.0
	if len(words) == 2 {
		leap = 2
	}
	stillRising := i > 0 && value(i-1) > 0 && value(i-1) < value(i)
	if value(i) < 1 || value(i+1) <= leap*value(i) || stillRising {
		return 1
	}
	return n
}

// TypedList reads a field's numbers, between spaces, semicolons or commas. It refuses
// what could be either one number or several. Semicolons settle that, as in "0,5; 1,5".
func TypedList(text string) (values []float64, err error) {
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, ";", " ")) {
		word = strings.Trim(word, ",")
		parts := strings.Fields(strings.ReplaceAll(word, ",", " "))
		switch {
		case oneNumber(word) && strings.Contains(text, ";"):
			parts = []string{word}
		case oneNumber(word), len(values) > 0 && laterGroup(word):
			return nil, errors.New("put a comma and a space between numbers, " +
				"and no comma or space inside one, as in 0.5, 1500")
		}
		for _, part := range parts {
			x, err := Typed(part)
			if err != nil {
				return nil, fmt.Errorf("“%.20s” is %w", part, err)
			}
			values = append(values, x)
		}
	}
	return values, nil
}

// oneNumber reports whether a word has commas that could mark decimals or group thousands.
func oneNumber(word string) bool {
	whole, fraction, found := strings.Cut(word, ",")
	wholeNumber := !strings.Contains(whole, ".") || inGroups(whole, ".", thousands)
	if found && wholeNumber && !strings.ContainsAny(fraction, ".,") {
		return true
	}
	whole, fraction, _ = strings.Cut(word, ".")
	return inGroups(whole, ",", thousands) && !strings.Contains(fraction, ",")
}

// laterGroup reports whether a word looks like the end of a number such as "1 050".
func laterGroup(word string) bool {
	whole, _, _ := strings.Cut(word, ".")
	return len(whole) == 3 && whole[0] == '0' && !strings.Contains(whole, ",")
}
