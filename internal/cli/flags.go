package cli

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"echino/internal/fault"
)

func jsonFlag(flags *flag.FlagSet) *bool {
	return flags.Bool("json", false, "write JSON instead of a table")
}

func seedFlag(flags *flag.FlagSet) *uint64 {
	return flags.Uint64("seed", 1, "`number` that fixes the random draws")
}

// choiceFlag declares a flag that sets *to to one of a few words.
func choiceFlag[T ~string](flags *flag.FlagSet, to *T, name, usage string, choices []T) {
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	flags.Func(name, usage+": "+strings.Join(words, ", "), func(text string) error {
		if !slices.Contains(words, text) {
			return errors.New("choose one of " + strings.Join(words, ", "))
		}
		*to = T(text)
		return nil
	})
}

// thousands matches what follows the comma in 1,000 or 2,050.
var thousands = regexp.MustCompile(`^0\d\d$`)

// numbersFlag declares a flag that takes finite numbers separated by commas.
func numbersFlag(flags *flag.FlagSet, name, usage string) *[]float64 {
	var list []float64
	flags.Func(name, usage, func(text string) error {
		for i, word := range strings.Split(text, ",") {
			x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
			if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
				return fmt.Errorf("%q is not a number", word)
			}
			if i > 0 && thousands.MatchString(word) {
				return errors.New("commas separate the values, so write numbers with no thousands separator")
			}
			list = append(list, x)
		}
		return nil
	})
	return &list
}

var (
	unknownFlag = regexp.MustCompile(`^flag provided but not defined: -(.*)`)
	emptyFlag   = regexp.MustCompile(`^flag needs an argument: -(.*)`)
	wrongFlag   = regexp.MustCompile(`^invalid (?:boolean )?value (".*") for (?:flag )?-([\w-]+): (.*)`)
)

// flagFault words an error of the flag package as the rest of the program would.
func flagFault(flags *flag.FlagSet, err error) error {
	help := fmt.Sprintf(`Run "echino %s --help" for the options`, flags.Name())
	if m := unknownFlag.FindStringSubmatch(err.Error()); m != nil {
		return fault.New(flags.Name(), help, "there is no option --%s", m[1])
	}
	if m := emptyFlag.FindStringSubmatch(err.Error()); m != nil {
		return fault.New("--"+m[1], help, "the value is missing")
	}
	m := wrongFlag.FindStringSubmatch(err.Error())
	if m == nil || flags.Lookup(m[2]) == nil {
		return fault.New(flags.Name(), help, "%v", err)
	}
	cause := m[3]
	if value, ok := flags.Lookup(m[2]).Value.(flag.Getter); ok && cause == "parse error" {
		switch value.Get().(type) {
		case int, uint64:
			cause = "write a whole number from 0 up, in digits alone"
		case float64:
			cause = "write one number, with a decimal point and no unit"
		case bool:
			cause = "this option takes no value"
		}
	}
	return fault.New("--"+m[2], help, "%s cannot be used: %s", m[1], cause)
}

// given reports whether the user set a flag.
func given(flags *flag.FlagSet, name string) (set bool) {
	flags.Visit(func(f *flag.Flag) { set = set || f.Name == name })
	return set
}

// oneArg returns a command's only argument; what names it in the error.
func oneArg(args []string, what string) (string, error) {
	if len(args) != 1 {
		return "", fault.New("", "Name exactly one; add --help for the usage", "expected one %s, but got %d arguments", what, len(args))
	}
	return args[0], nil
}
