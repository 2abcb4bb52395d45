package cli

import (
	"flag"
	"fmt"
	"strings"

	"echino/internal/numparse"
)

// numberList is the value of a flag that takes finite numbers separated by commas.
type numberList struct {
	values []float64
	typed  []string // once for each time that the flag was given
}

func (l *numberList) String() string { return strings.Join(l.typed, ",") }

func (l *numberList) Set(text string) error {
	values, err := numparse.FlagList(text)
	l.values = append(l.values, values...)
	l.typed = append(l.typed, text)
	return err
}

// numbersFlag declares a flag that takes finite numbers separated by commas.
func numbersFlag(flags *flag.FlagSet, name, usage string) *[]float64 {
	var list numberList
	flags.Var(&list, name, usage)
	return &list.values
}

// listDoubts returns a warning for each list that seems to hold thousands separators.
func listDoubts(flags *flag.FlagSet) (doubts []string) {
	flags.Visit(func(f *flag.Flag) {
		list, ok := f.Value.(*numberList)
		if !ok {
			return
		}
		for _, text := range list.typed {
			meant := numparse.Regrouped(text)
			if meant == text {
				continue
			}
			words := strings.Split(text, ",")
			last := len(words) - 1
			doubts = append(doubts, fmt.Sprintf("--%s %s was read as %d numbers, %s and %s, since every comma separates two. "+
				"If you meant a thousands separator, leave it out and write --%[1]s %[6]s.",
				f.Name, text, len(words), strings.Join(words[:last], ", "), words[last], meant))
		}
	})
	return doubts
}
