package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/fault"
	"echino/internal/tabular"
)

func init() {
	register(command{name: "diagnose", args: "STOCK", summary: "Fit the model and check whether the fit can be trusted", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		load, plan, asJSON := fitFlags(flags), checkFlags(flags), jsonFlag(flags)
		return func(e *env, args []string) error {
			s, settings, err := load(e, args)
			if err != nil {
				return err
			}
			e.fits(s)
			checks, options, err := plan()
			if err != nil {
				return err
			}
			if err := options.CheckCuts(s); err != nil {
				return fault.In(args[0], err)
			}
			subject := &diagnose.Subject{Stock: s, Seed: settings.WithDefaults().Seed, Options: options}
			if slices.ContainsFunc(checks, func(c diagnose.Check) bool { return c.NeedsDraws }) {
				subject.Fit, err = fit.Run(e.ctx, e.runner, s, settings, e.progress("sampling"))
			} else {
				subject.Fit, err = fit.Search(e.ctx, e.runner, s, e.progress("fitting"))
			}
			if err != nil {
				return err
			}
			results := diagnose.Results{}
			if err := diagnose.RunAll(e.ctx, e.runner, subject, checks, e.progress("checking"), func(c diagnose.Check, r diagnose.Result) { results[c.Name] = r }); err != nil {
				return err
			}
			if e.warn(subject.Fit.Warnings); *asJSON {
				return e.json(map[string]any{
					"stock": s.Name, "unbounded": subject.Fit.Unbounded, "checks": results, "verdict": results.Trust(subject.Fit, options).Verdict(),
					"warnings": append([]string{}, subject.Fit.Warnings...),
				})
			}
			e.printChecks(heading(s), checks, results)
			return nil
		}
	}})
}

// checkFlags declares the flags that choose the checks, and returns a function that reads them.
func checkFlags(flags *flag.FlagSet) func() ([]diagnose.Check, diagnose.Options, error) {
	var names, chosen []string
	for _, c := range diagnose.Checks {
		names = append(names, c.Name)
	}
	flags.Func("checks", "`names` of the checks to run, between commas (all): "+strings.Join(names, ", "), func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); !slices.Contains(names, name) {
				return fmt.Errorf("%q is not a check; choose from %s", name, strings.Join(names, ", "))
			}
			chosen = append(chosen, name)
		}
		return nil
	})
	modeOnly := flags.Bool("mode-only", false, "run only the checks that need no posterior draws")
	o := diagnose.Options{}.WithDefaults()
	flags.IntVar(&o.Peels, "peels", o.Peels, "`number` of years that the retrospective and hindcast remove")
	flags.IntVar(&o.Starts, "starts", o.Starts, "`number` of jittered starts")
	catch := numberFlag(flags, "catch", 0, "`landings` a year at which risks are compared (the stock's own outlook)")
	cuts := cutsFlag(flags)
	return func() (checks []diagnose.Check, _ diagnose.Options, _ error) {
		if o.Peels == 0 || o.Starts == 0 {
			return nil, o, fault.New("", "Use 1 or more, and leave a check out with --checks", "--peels and --starts cannot be 0")
		}
		override(flags, "catch", &o.Catch, catch)
		o.Cuts = *cuts
		for _, c := range diagnose.Checks {
			switch named, barred := slices.Contains(chosen, c.Name), *modeOnly && c.NeedsDraws; {
			case named && barred:
				return nil, o, fault.New("--checks", "Leave out --mode-only", "%s needs posterior draws", c.Name)
			case named || chosen == nil && !barred:
				checks = append(checks, c)
			}
		}
		return checks, o, o.Validate()
	}
}

func (e *env) printChecks(name string, checks []diagnose.Check, results diagnose.Results) {
	e.printf("%s\n\n", name)
	overview := tabular.Table{Header: []string{"Check", "Verdict"}}
	for _, c := range checks {
		overview.Add(tabular.Text(c.Title), tabular.Text(results[c.Name].Judgement().Verdict.Label()))
	}
	e.table(overview)
	for _, c := range checks {
		finding := results[c.Name].Judgement()
		e.printf("\n== %s: %s ==\n%s\nWhat to do: %s\n", c.Title, finding.Verdict.Label(), finding.Summary, finding.Advice)
		t := results[c.Name].Table()
		if len(t.Rows) > 0 {
			e.printf("\n")
			e.table(t)
		}
	}
}
