package cli

import (
	"errors"
	"flag"
	"strings"

	"echino/internal/core/mortality/read"
	"echino/internal/fault"
	"echino/internal/table"
)

// mortalityTableFlags declares --where and a flag for each column, and returns a
// function that reads a table with them.
func mortalityTableFlags(flags *flag.FlagSet, fields []table.Field) func(path string) (read.Source, error) {
	chosen, where := columnFlags(flags, fields), whereFlag(flags)
	return func(path string) (read.Source, error) {
		t, err := readTable(path)
		if err == nil {
			t, err = where(t)
		}
		return read.Source{Table: t, Chosen: chosen}, err
	}
}

func sizeFactorFlag(flags *flag.FlagSet) *float64 {
	return numberFlag(flags, "size-factor", 1,
		"`number` that multiplies the sizes, such as 10 for cm to mm; not needed if the headers give units")
}

// prefixed declares a second table's flags, each with a prefix to its name.
func prefixed(flags *flag.FlagSet, prefix string, declare func(*flag.FlagSet)) {
	own := flag.NewFlagSet(prefix, flag.ContinueOnError)
	declare(own)
	own.VisitAll(func(f *flag.Flag) { flags.Var(f.Value, prefix+f.Name, f.Usage) })
}

// needs refuses a flag with a prefix if the flag that names its file is missing.
func needs(flags *flag.FlagSet, prefix, file string) (err error) {
	flags.Visit(func(f *flag.Flag) {
		if strings.HasPrefix(f.Name, prefix) && !given(flags, file) {
			err = fault.New("--"+f.Name, "Add --"+file+" FILE", "there is no table for it to apply to")
		}
	})
	return err
}

// renameFlags adds a prefix to the flags that an error advises.
func renameFlags(err error, prefix string) error {
	if e, ok := errors.AsType[*fault.Error](err); ok {
		e.Fix = strings.ReplaceAll(e.Fix, " --", " --"+prefix)
	}
	return err
}

// inFlag fits a fault into the sentence that reports a bad flag.
func inFlag(err error) error { return errors.New(strings.TrimSuffix(err.Error(), ".")) }
