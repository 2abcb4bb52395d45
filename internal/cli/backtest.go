package cli

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/backtest"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

func init() {
	register(command{
		name: "backtest", args: "STOCK…", summary: "Refit to earlier years, and score the forecasts against what happened",
		setup: setupBacktest,
	})
}

func setupBacktest(flags *flag.FlagSet) func(*env, []string) error {
	load, cuts, asJSON := fitFlags(flags), cutsFlag(flags), jsonFlag(flags)
	flags.Lookup("chains").Usage = "`number` of chains for each cut (2, or 1 for metropolis)"
	flags.Lookup("draws").Usage = "`number` of draws in each chain (300)"
	flags.Lookup("max-draws").Usage = "`number` of draws up to which chains are extended until they converge (--draws)"
	return func(e *env, args []string) error {
		if len(args) == 0 {
			return fault.New("", "Name one or more; add --help for the usage", "expected a STOCK, but got none")
		}
		var plans []backtest.Plan
		var skipped []string
		for i, arg := range args {
			if slices.Contains(args[:i], arg) {
				return fault.New(arg, "Name each stock once", "the stock is named twice")
			}
			s, settings, err := load(e, []string{arg})
			if err != nil {
				return err
			}
			e.fits(s)
			if s.Name == "" || slices.ContainsFunc(plans, func(p backtest.Plan) bool { return p.Stock.Name == s.Name }) {
				s.Name = strings.TrimSpace(fmt.Sprintf("%s (stock %d)", s.Name, i+1))
			}
			suited, problems := suitedCuts(s, *cuts)
			for _, problem := range problems {
				if len(args) == 1 {
					return fault.In(arg, problem)
				}
				skipped = append(skipped, fmt.Sprintf("%s: %s, so that is skipped.", s.Name, problem.Cause))
			}
			plans = append(plans, backtest.Plan{Stock: s, Settings: settings, Cuts: suited})
		}
		result, err := backtest.Run(e.ctx, e.runner, plans, e.progress("backtesting"))
		if err != nil {
			return err
		}
		result.Warnings = append(append([]string{}, skipped...), result.Warnings...)
		if err := result.Empty(); err != nil {
			return err
		}
		e.warn(result.Warnings)
		if *asJSON {
			return e.json(result)
		}
		e.printBacktest(result)
		return nil
	}
}

// suitedCuts returns those of the cuts asked for that suit a stock, and what is wrong with the rest.
func suitedCuts(s *stock.Stock, asked []int) (cuts []int, problems []*fault.Error) {
	if asked == nil {
		cuts = backtest.Cuts(s)
		if cuts == nil {
			problems = append(problems, backtest.TooShort())
		}
	}
	for _, year := range asked {
		if err := backtest.CheckCut(s, year); err != nil {
			problems = append(problems, err)
		} else {
			cuts = append(cuts, year)
		}
	}
	return cuts, problems
}

// cutsFlag declares the flag that names the backtest's cuts. They come back in order, each once.
func cutsFlag(flags *flag.FlagSet) *[]int {
	var cuts []int
	const usage = "`years` after which the backtest cuts the data, between commas (up to five, spaced out)"
	flags.Func("cuts", usage, func(text string) error {
		for word := range strings.SplitSeq(text, ",") {
			year, err := strconv.Atoi(strings.TrimSpace(word))
			if err != nil {
				return errors.New("write years between commas, such as 2002,2005")
			}
			cuts = append(cuts, year)
		}
		slices.Sort(cuts)
		cuts = slices.Compact(cuts)
		if len(cuts) > backtest.MaxCuts {
			return fmt.Errorf("give at most %d years", backtest.MaxCuts)
		}
		return nil
	})
	return &cuts
}

func (e *env) printBacktest(r *backtest.Result) {
	for _, g := range r.ByStock {
		own := slices.DeleteFunc(slices.Clone(r.Forecasts), func(f backtest.Forecast) bool { return f.Stock != g.Stock })
		e.table(backtest.ForecastTable(g.Stock, own))
		e.printf("\n")
	}
	e.table(r.ScoreTable())
	e.printf("\n%s For longer chains, use --chains and --draws.\n", r.Sampling())
}
