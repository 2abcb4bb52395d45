package cli

import (
	"flag"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/growth"
	"echino/internal/core/growth/curvefit"
	"echino/internal/core/growth/tags"
	"echino/internal/core/mortality/read"
	"echino/internal/core/mortality/survey"
	"echino/internal/fault"
	"echino/internal/table"
)

func init() {
	register(command{name: "mortality surveys", args: "DENSITIES [SIZES]", summary: "Estimate natural mortality from repeated density surveys", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		readSeries, curves, factor := seriesFlags(flags), surveyGrowthFlags(flags), sizeFactorFlag(flags)
		req, asJSON := &survey.Request{}, jsonFlag(flags)
		surveySettingFlags(flags, &req.Settings)
		return func(e *env, args []string) error {
			series, err := readSeries(args)
			if err != nil {
				return err
			}
			e.read(series.Readings...)
			if req.Growth, err = curves.read(e); err != nil {
				return err
			}
			if req.Surveys, err = series.In(curves.unit, *factor); err != nil {
				return err
			}
			result, err := survey.Fit.Call(e.ctx, e.runner, *req, nil)
			if err != nil {
				return fault.In(args[0], err)
			}
			result.Warnings = append([]string{}, slices.Concat(series.Warnings, curves.warnings, result.Warnings)...)
			e.warn(result.Warnings)
			if *asJSON {
				return e.json(result)
			}
			e.printSurveyFit(result)
			return nil
		}
	}})
}

func surveySettingFlags(flags *flag.FlagSet, s *survey.Settings) {
	d := survey.Defaults()
	numberVar(flags, &s.Threshold, "threshold", d.Threshold,
		"`size` from which animals are in the large group, in the unit of the growth curve")
	flags.BoolVar(&s.Paper, "as-published", false, "take the size samples as exact, and use the paper's prior on the spread among areas")
	flags.IntVar(&s.Chains, "chains", d.Chains, "`number` of chains")
	flags.IntVar(&s.Draws, "draws", d.Draws, "`number` of draws in each chain")
	flags.Uint64Var(&s.Seed, "seed", d.Seed, "`number` that fixes the random draws")
}

// seriesFlags declares the flags of the densities and of their sizes. Columns
// are named once for both tables, and each table has its own filter.
func seriesFlags(flags *flag.FlagSet) func(args []string) (read.Series, error) {
	readDensities := mortalityTableFlags(flags, read.SurveyFields)
	var whereSizes func(*table.Table) (*table.Table, error)
	prefixed(flags, "sizes-", func(own *flag.FlagSet) { whereSizes = whereFlag(own) })
	return func(args []string) (read.Series, error) {
		if len(args) != 1 && len(args) != 2 {
			return read.Series{}, fault.New("", "Name a table of densities and then one of sizes, or one table with both", "expected one or two tables, but got %d arguments", len(args))
		}
		densities, err := readDensities(args[0])
		sizes := read.Source{Chosen: densities.Chosen}
		if err == nil && len(args) == 2 {
			if sizes.Table, err = readTable(args[1]); err == nil {
				sizes.Table, err = whereSizes(sizes.Table)
			}
		}
		if err != nil {
			return read.Series{}, err
		}
		return read.Surveys(densities, sizes)
	}
}

// surveyGrowth says where the growth curves of mortality surveys come from.
type surveyGrowth struct {
	table, tagged, kind string
	readTags            func(path string) (tags.Data, error)

	unit     string
	warnings []string
}

func surveyGrowthFlags(flags *flag.FlagSet) *surveyGrowth {
	g := &surveyGrowth{}
	flags.StringVar(&g.table, "curves", "", "`file` of growth curves, with the columns area, curve, sd and one for each parameter")
	flags.StringVar(&g.tagged, "tags", "", "`file` of tag returns, to which one curve is fitted for all areas that --curves leaves out")
	flags.StringVar(&g.kind, "curve", "", "`name` of the curve to fit to --tags (default the best by AIC)")
	prefixed(flags, "tag-", func(own *flag.FlagSet) { g.readTags = tagFlags(own) })
	return g
}

func (g *surveyGrowth) read(e *env) (map[string]growth.Estimate, error) {
	curves := map[string]growth.Estimate{}
	if g.table == "" && g.tagged == "" {
		return nil, fault.New("", "Add --tags TAGS or --curves FILE", "the method needs a growth curve")
	}
	if g.table != "" {
		t, err := readTable(g.table)
		if err != nil {
			return nil, err
		}
		var reading columns.Reading
		curves, reading, err = read.Curves(t)
		if err != nil {
			return nil, err
		}
		e.read(reading)
		g.warnings = t.Notes
		if g.tagged == "" {
			return curves, nil
		}
	}
	kinds := growth.Kinds()
	if g.kind != "" {
		kind, err := growth.ParseKind(g.kind)
		if err != nil {
			return nil, err
		}
		kinds = []growth.Kind{kind}
	}
	data, err := g.readTags(g.tagged)
	if err != nil {
		return nil, renameFlags(err, "tag-")
	}
	e.read(data.Reading)
	fits, err := curvefit.All(e.ctx, e.runner, data.Returns, kinds, false, nil)
	if err != nil {
		return nil, fault.In(g.tagged, err)
	}
	curves[""], g.unit, g.warnings = fits[0].Estimate, data.Unit, slices.Concat(g.warnings, data.Notes)
	if w := fits[0].Warning(); w != "" {
		g.warnings = append(g.warnings, w)
	}
	return curves, nil
}

func (e *env) printSurveyFit(r survey.Result) {
	e.table(r.Table())
	e.printf("\n%v.\n", r.Diagnostics)
}
