// Package cli is the command line. Each command has a file that registers it.
package cli

import (
	"context"
	"errors"
	"flag"
	"io"
	"io/fs"
	"runtime"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/tabular"
	"echino/web/report"
)

// command is one verb, or a verb and a noun such as "growth fit".
type command struct {
	name    string
	args    string // the arguments, for the usage line: "STOCK"
	summary string
	// setup declares the flags, and returns what to run once they are parsed.
	// Flags and arguments may come in any order.
	setup func(flags *flag.FlagSet) func(e *env, args []string) error
}

var commands []command

func register(c command) { commands = append(commands, c) }

// env is what a command may touch.
type env struct {
	ctx    context.Context //nolint:containedctx // an env lives for one command
	stdout io.Writer
	stderr io.Writer
	runner job.Runner
	// Source holds the module's files, from which the site is built.
	Source fs.FS
	// unnamed says that a stock was given the classic model because none was named.
	unnamed bool
	// answers settle questions about a stock's tables, by their names.
	answers map[string]string
	// readings say what was made of the columns of the command's tables.
	readings []columns.Reading
}

// Run carries out a command line and returns the exit code: 0 for success, 2
// for bad input and 1 for any other failure.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, source fs.FS) int {
	e := &env{ctx: ctx, stdout: stdout, stderr: stderr, runner: job.Local(runtime.GOMAXPROCS(0)), Source: source}
	err := e.dispatch(args)
	if err == nil {
		e.suggestModel()
		return 0
	}
	e.note("echino: %v", err)
	if fault.Is(err) {
		return 2
	}
	return 1
}

func (e *env) dispatch(args []string) error {
	switch {
	case len(args) > 1 && args[0] == "help":
		args = append(slices.Clone(args[1:]), "--help")
	case len(args) > 0 && (args[0] == "help" || isHelp(args[0])):
		return e.listCommands("")
	case len(args) == 1 && (args[0] == "version" || args[0] == "--version"):
		e.printf("Echino %s\n", report.Version)
		return nil
	case len(args) == 0 || strings.HasPrefix(args[0], "-"):
		args = append([]string{"serve"}, args...)
	}
	for words := min(2, len(args)); words > 0; words-- {
		name := strings.Join(args[:words], " ")
		if i := slices.IndexFunc(commands, func(c command) bool { return c.name == name }); i >= 0 {
			return e.execute(commands[i], args[words:])
		}
	}
	var family []string
	for _, c := range commands {
		if strings.HasPrefix(c.name, args[0]+" ") {
			family = append(family, `"echino `+c.name+`"`)
		}
	}
	switch {
	case family == nil:
		return fault.New("", `Run "echino help" for the list`, "there is no command %q", args[0])
	case slices.ContainsFunc(args, isHelp):
		return e.listCommands(args[0])
	}
	return fault.New("", "Use "+strings.Join(family, " or "), "%q needs a second word", args[0])
}

func isHelp(arg string) bool { return arg == "-h" || arg == "-help" || arg == "--help" }

func (e *env) execute(c command, words []string) error {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	run := c.setup(flags)
	if strings.Contains(c.args, "STOCK") || flags.Lookup("stock") != nil {
		e.answerFlag(flags)
	}
	var args []string
	for {
		if err := flags.Parse(words); errors.Is(err, flag.ErrHelp) {
			return e.describe(c, flags)
		} else if err != nil {
			return flagFault(flags, err)
		}
		if flags.NArg() == 0 {
			if strings.Contains(c.args, "STOCK") {
				e.warnOfNamesakes(args)
			}
			e.warn(listDoubts(flags))
			return run(e, args)
		}
		args, words = append(args, flags.Arg(0)), flags.Args()[1:]
	}
}

func (e *env) listCommands(prefix string) error {
	var list tabular.Table
	for _, c := range commands {
		if strings.HasPrefix(c.name, prefix) {
			list.Add(tabular.Text("  echino "+c.name+" "+c.args), tabular.Text(c.summary))
		}
	}
	slices.SortFunc(list.Rows, func(a, b []tabular.Cell) int { return strings.Compare(a[0].Text, b[0].Text) })
	e.printf("Echino: stock assessment for animals that can be measured but not aged.\n\n")
	e.table(list)
	e.printf("\nWith no command, echino serves the site. Add --help to a command for its options; --version prints the version.\n")
	return nil
}

func (e *env) describe(c command, flags *flag.FlagSet) error {
	e.printf("Usage: %s [options]\n\n%s\n\n", strings.TrimSpace("echino "+c.name+" "+c.args), c.summary)
	var list tabular.Table
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "false"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		list.Add(tabular.Text("  --"+f.Name+" "+value), tabular.Text(usage))
	})
	e.table(list)
	return nil
}
