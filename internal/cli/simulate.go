package cli

import (
	"flag"
	"os"
	"strings"

	"echino/internal/core/simulate"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

func init() {
	register(command{name: "simulate", args: "[STOCK]", summary: "Fit a simulated fishery, and compare the estimates with the truth", setup: simulateCommand})
	register(command{name: "simulate harvest", args: "[STOCK]", summary: "Try harvest rules on a simulated fishery that is assessed every year", setup: harvestCommand})
	register(command{name: "simulate merge", args: "FILE…", summary: "Join the JSON of a simulation that was run in parts", setup: mergeCommand})
}

func simulateCommand(flags *flag.FlagSet) func(*env, []string) error {
	load, choose, asJSON := simulationFlags(flags, 1, simulate.Fitted, everyPattern), studyFlags(flags), jsonFlag(flags)
	out := flags.String("out", "", "`folder` (or .zip, .xlsx or project file) for the data of the first replicate, as a stock")
	force := flags.Bool("force", false, "let --out replace what is not a simulated stock")
	return func(e *env, args []string) error {
		sim, err := load(e, args)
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
		sim, err := load(e, args)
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
	e.fits(sim.stock)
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
		e.table(r.RuleTable())
		return nil
	}
	var tables []tabular.Table
	rep := r.Replicates[0]
	if len(r.Replicates) == 1 && rep.Estimate != nil {
		tables = append(tables, courseTable(r, rep))
		if r.General != nil {
			tables = append(tables, r.ParameterTable(rep))
		}
	}
	if r.General == nil {
		tables = append(tables, r.EstimateTable())
	}
	tables = append(tables, r.ScoreTable(r.Measures()...))
	if r.Calibration != nil {
		tables = append(tables, r.CalibrationTable())
	}
	gains := r.Gains()
	if gains != nil {
		tables = append(tables, simulate.GainTable(gains))
	}
	e.table(tables...)
	return nil
}

// courseTable sets one replicate's estimates beside the truth, year by year.
func courseTable(r *simulate.Results, rep simulate.Replicate) tabular.Table {
	t := tabular.Table{Header: []string{"Year"}}
	var columns [][]float64
	add := func(heading string, of func(*simulate.Course) []float64) {
		t.Header = append(t.Header, heading, "Estimate")
		columns = append(columns, of(&rep.Truth), of(rep.Estimate))
	}
	if r.General != nil {
		series := r.General.Series()
		add(words.WithUnit(series[0].Label, r.WeightUnit), series[0].Of)
		for _, m := range series[1:] {
			add(m.Label, m.Of)
		}
	} else {
		add(words.WithUnit("Total biomass", r.WeightUnit), func(c *simulate.Course) []float64 { return c.TotalBiomass })
		add(words.WithUnit("Exploitable", r.WeightUnit), func(c *simulate.Course) []float64 { return c.ExploitableBiomass })
		add("Recruits", func(c *simulate.Course) []float64 { return c.Recruits })
		add("Exploitation", func(c *simulate.Course) []float64 { return c.Exploitation })
	}
	for year := range columns[0] {
		row := []tabular.Cell{tabular.Year(r.FirstYear + year)}
		for _, series := range columns {
			if year < len(series) {
				row = append(row, tabular.Num(numfmt.Round(series[year], 4)))
			} else {
				row = append(row, tabular.Missing())
			}
		}
		t.Add(row...)
	}
	return t
}
