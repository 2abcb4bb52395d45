package cli

import (
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"

	"echino/internal/core/simulate"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

func init() {
	register(command{name: "simulate", args: "[STOCK]", summary: "Fit a simulated fishery, and compare the estimates with the truth", setup: simulateCommand})
	register(command{name: "simulate harvest", args: "[STOCK]", summary: "Try harvest rules on a simulated fishery that is assessed every year", setup: harvestCommand})
	register(command{name: "simulate merge", args: "FILE…", summary: "Join the JSON of a simulation that was run in parts", setup: mergeCommand})
}

func simulateCommand(flags *flag.FlagSet) func(*env, []string) error {
	load, choose, asJSON := simulationFlags(flags, 1, everyPattern), studyFlags(flags), jsonFlag(flags)
	out := flags.String("out", "", "`folder` (or .zip, .xlsx or project file) for the data of the first replicate, as a stock")
	force := flags.Bool("force", false, "let --out replace what is not a simulated stock")
	return func(e *env, args []string) error {
		sim, err := load(args)
		if err != nil {
			return err
		}
		if err := choose(&sim); err != nil {
			return err
		}
		if *out != "" {
			if err := e.writeSimulated(sim, *out, *force); err != nil {
				return err
			}
		}
		return e.simulate(sim, *asJSON)
	}
}

func (e *env) writeSimulated(sim simulation, path string, force bool) error {
	if n := len(sim.design.Cases); n > 1 {
		return fault.New("--out", "Use one --pattern and no --study", "there are %d cases, and only one stock can be written", n)
	}
	if err := checkFree(path, force); err != nil {
		if old, unread := loadStock(path); unread != nil || !strings.HasPrefix(old.Name, simulate.NamePrefix) {
			return err
		}
	}
	s, err := simulate.Data(e.ctx, e.runner, sim.stock, sim.design, sim.first, nil)
	if err != nil {
		return err
	}
	if err := writeStock(path, s); err != nil {
		return err
	}
	e.note("wrote the data of replicate %d to %s", sim.first, path)
	return nil
}

func harvestCommand(flags *flag.FlagSet) func(*env, []string) error {
	load, trial, asJSON := simulationFlags(flags, 20), trialFlags(flags), jsonFlag(flags)
	exact := flags.Bool("exact", false, "leave out the observation noise that a trial otherwise has")
	return func(e *env, args []string) error {
		sim, err := load(args)
		if err != nil {
			return err
		}
		if sim.design.Trial = trial(sim.stock); !*exact {
			sim.design.Cases[0].Flaws = sim.base.Noisy()
		}
		return e.simulate(sim, *asJSON)
	}
}

func (e *env) simulate(sim simulation, asJSON bool) error {
	r, err := simulate.Run(e.ctx, e.runner, sim.stock, sim.design, sim.first, sim.count, e.progress("simulating"))
	if err != nil {
		return err
	}
	return e.printSimulation(r, asJSON)
}

func mergeCommand(flags *flag.FlagSet) func(*env, []string) error {
	asJSON := jsonFlag(flags)
	return func(e *env, paths []string) error {
		if len(paths) == 0 {
			return fault.New("", `Name the files written by "echino simulate --json"`, "there is nothing to merge")
		}
		var merged *simulate.Results
		for _, path := range paths {
			data, err := os.ReadFile(path) // a large study passes the limit on data files
			if err != nil {
				data, err = readFile(path)
			}
			if err == nil {
				merged, err = merged.With(data)
			}
			if err != nil {
				return fault.In(path, err)
			}
		}
		numbers := merged.Numbers()
		for i, n := range numbers[1:] {
			if n > numbers[i]+1 {
				e.note("warning: no file has the replicates between %d and %d.", numbers[i], n)
			}
		}
		return e.printSimulation(merged, *asJSON)
	}
}

func (e *env) printSimulation(r *simulate.Results, asJSON bool) error {
	if e.warn(r.Warnings()); asJSON {
		return e.json(r)
	}
	e.printf("%s\n%s\n\n", r.Stock, r.Describe())
	if r.Design.Trial != nil {
		e.printRules(r)
		return nil
	}
	if len(r.Replicates) == 1 && r.Replicates[0].Estimate != nil {
		e.printCourse(r, r.Replicates[0])
	}
	rows := [][]string{{"Case", "True M", "Estimate", "True ln q", "Estimate"}}
	scores := [][]string{{"Case", "Quantity", "Bias", "Error", "Coverage"}}
	for _, s := range r.Summary {
		if s.Fits == 0 {
			continue
		}
		rows = append(rows, []string{s.Label, numfmt.Fixed(r.Design.M, 4), numfmt.Fixed(s.M, 4), numfmt.Fixed(simulate.LnQ, 3), numfmt.Fixed(s.Catchability(), 3)})
		label := s.Label
		for _, m := range simulate.Measures {
			if score, ok := s.Scores[m.Name]; ok {
				scores, label = append(scores, []string{label, m.Label, simulate.Signed(score.Bias), numfmt.Percent(score.Error, 1), score.CoverageText()}), ""
			}
		}
	}
	e.columns(rows)
	e.printf("\n")
	e.columns(scores)
	if gains := r.Gains(); gains != nil {
		rows = [][]string{{"Method and data", "Quantity", "Error without", "Error with"}}
		for _, g := range gains {
			rows = append(rows, []string{g.Label, g.Measure, numfmt.Percent(g.Without, 1), numfmt.Percent(g.With, 1)})
		}
		e.printf("\n")
		e.columns(rows)
	}
	e.printf("\n%s\n", r.Legend())
	return nil
}

func (e *env) printCourse(r *simulate.Results, rep simulate.Replicate) {
	unit := " (" + r.WeightUnit + ")"
	rows := [][]string{{"Year", "Total biomass" + unit, "Estimate", "Exploitable" + unit, "Estimate", "Recruits", "Estimate", "Exploitation", "Estimate"}}
	truth, estimate := rep.Truth, rep.Estimate
	for t := range truth.TotalBiomass {
		row := []string{strconv.Itoa(r.FirstYear + t)}
		for _, series := range [][]float64{
			truth.TotalBiomass, estimate.TotalBiomass, truth.ExploitableBiomass, estimate.ExploitableBiomass,
			truth.Recruits, estimate.Recruits, truth.Exploitation, estimate.Exploitation,
		} {
			if t < len(series) {
				row = append(row, numfmt.Number(numfmt.Round(series[t], 4)))
			} else {
				row = append(row, numfmt.Missing)
			}
		}
		rows = append(rows, row)
	}
	e.columns(rows)
	e.printf("\n")
}

func (e *env) printRules(r *simulate.Results) {
	rows := [][]string{{"Rule", fmt.Sprintf("Yield (%s a year)", r.WeightUnit), "5% to 95%", "Variability", "Risk", "Ever depleted", "Shortfall"}}
	for _, p := range r.Rules {
		rows = append(rows, []string{
			p.Label(r.WeightUnit), numfmt.Number(p.Yield.Median), numfmt.Interval(p.Yield.Q05, p.Yield.Q95), numfmt.Percent(p.Variability.Median, 0),
			numfmt.ChanceShort(p.Risk), numfmt.ChanceShort(p.EverDepleted), numfmt.ChanceShort(p.Shortfall),
		})
	}
	e.columns(rows)
	e.printf("\n%s\n", r.Legend())
}
