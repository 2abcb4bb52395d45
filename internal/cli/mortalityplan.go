package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/mortality/plan"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/fault"
	"echino/internal/tabular"
)

func init() {
	register(command{name: "mortality plan", summary: "Simulate how good an estimate from so many sizes and tags will be", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		name := flags.String("case", "baseline", "`name` of a case of the paper's study to start from, or all")
		replicates := flags.Int("replicates", 200, "`number` of simulated studies")
		change, asJSON, seed := designFlags(flags), jsonFlag(flags), seedFlag(flags)
		return func(e *env, args []string) error {
			cases, err := chooseCases(*name, args)
			if err != nil {
				return err
			}
			designs := make([]plan.Design, len(cases))
			for i, c := range cases {
				if designs[i] = change(c.Design); designs[i] != c.Design {
					cases[i].Title, cases[i].Paper = "Changed from "+c.Name, nil
				}
			}
			outcomes, err := plan.Study(e.ctx, e.runner, designs, *replicates, *seed, e.progress("simulating"))
			if err != nil {
				return err
			}
			reports := make([]plan.Report, len(cases))
			for i := range cases {
				reports[i] = plan.Report{Case: cases[i], Outcome: outcomes[i]}
			}
			if *asJSON {
				return e.json(map[string]any{"cases": reports})
			}
			e.printPlans(reports)
			return nil
		}
	}})
}

func chooseCases(name string, args []string) ([]plan.Case, error) {
	if err := noArgs(args); err != nil {
		return nil, err
	}
	cases := plan.Cases()
	if name == "all" {
		return cases, nil
	}
	var names []string
	for _, c := range cases {
		names = append(names, c.Name)
	}
	i := slices.Index(names, name)
	if i < 0 {
		return nil, fault.New("--case", "Choose all, or one of "+strings.Join(names, ", "), "there is no case %q", name)
	}
	return cases[i : i+1], nil
}

// designFlags declares the flags of a design, and returns a function that applies those that were given.
func designFlags(flags *flag.FlagSet) func(plan.Design) plan.Design {
	declare := func(flags *flag.FlagSet, d *plan.Design) {
		flags.IntVar(&d.Sizes, "sizes", d.Sizes, "`number` of animals measured")
		flags.IntVar(&d.Tags, "tags", d.Tags, "`number` of tag returns")
		numberVar(flags, &d.Years, "years", d.Years, "`time` at liberty")
		numberVar(flags, &d.ClassWidth, "class-width", d.ClassWidth, "`width` of the size classes")
		numberVar(flags, &d.LegalSize, "legal-size", d.LegalSize, "`size` from which F acts")
		numberVar(flags, &d.RecruitmentCV, "recruitment-cv", d.RecruitmentCV, "`CV` of recruitment from month to month")
		numberVar(flags, &d.TaggedGrowth, "tagged-growth", d.TaggedGrowth,
			"how many `times` faster tagged animals grow than wild ones")
		flags.BoolVar(&d.TagCatch, "tag-as-caught", d.TagCatch, "tag animals as they are caught, not evenly over the sizes")
		flags.BoolVar(&d.IgnoreSigmaK, "ignore-sigma-k", d.IgnoreSigmaK, "fit with sigmaK held at 0")
		flags.BoolVar(&d.IgnoreError, "ignore-error", d.IgnoreError, "fit with measurementError held at 0")
	}
	declare(flags, new(plan.Baseline()))
	truth := map[sizefreq.Name]float64{}
	assignFlag(flags, "truth", "true parameters as `name=value`, such as muL=80,Z=0.2", func(n sizefreq.Name, x float64) { truth[n] = x })
	return func(d plan.Design) plan.Design {
		own := flag.NewFlagSet("", flag.ContinueOnError)
		declare(own, &d)
		flags.Visit(func(f *flag.Flag) { _ = own.Set(f.Name, f.Value.String()) }) // fails only for flags that are no part of a design
		for n, x := range truth {
			*d.Truth.At(n) = x
		}
		return d
	}
}

func (e *env) printPlans(reports []plan.Report) {
	tables := make([]tabular.Table, len(reports))
	for i, r := range reports {
		d := r.Outcome.Design
		tables[i] = r.Table(sizefreq.Name.Typed)
		tables[i].Title = fmt.Sprintf("%s (%d sizes, %d tags, %d replicates)", r.Title, d.Sizes, d.Tags, r.Replicates)
		if i < len(reports)-1 {
			tables[i].Caption = "" // the last one serves for all
		}
	}
	e.table(tables...)
}
