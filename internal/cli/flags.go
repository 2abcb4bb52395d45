package cli

import (
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"echino/internal/fault"
	"echino/internal/numparse"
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

// number is the value of a flag that takes one finite number.
type number float64

func (n *number) String() string { return strconv.FormatFloat(float64(*n), 'g', -1, 64) }

func (n *number) Set(text string) error {
	x, err := numparse.Flag.Parse(text)
	switch {
	case errors.Is(err, numparse.ErrNotFinite):
		return errors.New("write a finite number")
	case err != nil:
		return errors.New("write one number, with a decimal point and no unit")
	}
	*n = number(x)
	return nil
}

// numberVar declares a flag that sets *to, which is otherwise usual.
func numberVar(flags *flag.FlagSet, to *float64, name string, usual float64, usage string) {
	*to = usual
	flags.Var((*number)(to), name, usage)
}

// numberFlag declares a flag that takes one finite number.
func numberFlag(flags *flag.FlagSet, name string, usual float64, usage string) *float64 {
	var x float64
	numberVar(flags, &x, name, usual, usage)
	return &x
}

// pairsFlag declares a flag that takes pairs such as a=22,mu=62, and calls set with each.
func pairsFlag(flags *flag.FlagSet, name, usage string, set func(name string, x float64) error) {
	flags.Func(name, usage, func(text string) error {
		for pair := range strings.SplitSeq(text, ",") {
			key, value, _ := strings.Cut(pair, "=")
			x, err := numparse.Flag.Parse(strings.TrimSpace(value))
			switch {
			case errors.Is(err, numparse.ErrNotFinite):
				return fmt.Errorf("%q is %w", value, err)
			case err != nil:
				return errors.New("write each as name=number")
			}
			if err := set(key, x); err != nil {
				return err
			}
		}
		return nil
	})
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
