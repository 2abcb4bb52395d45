package cli

import (
	"flag"

	"echino/internal/core/mortality/survey"
	"echino/internal/tabular"
)

func init() {
	register(command{name: "mortality recovery", summary: "Test the survey method on surveys simulated to the paper's design", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		settings, asJSON := &survey.Settings{}, jsonFlag(flags)
		surveySettingFlags(flags, settings)
		replicates := flags.Int("replicates", 200, "`number` of simulated sets of surveys")
		return func(e *env, args []string) error {
			if err := noArgs(args); err != nil {
				return err
			}
			areas, err := survey.Recover(e.ctx, e.runner, *settings, *replicates, e.progress("simulating"))
			if err != nil {
				return err
			}
			if *asJSON {
				return e.json(map[string]any{"replicates": *replicates, "areas": areas})
			}
			e.table(recoveryTable(areas))
			return nil
		}
	}})
}

func recoveryTable(areas []survey.Recovery) tabular.Table {
	t := tabular.Table{Header: []string{
		"Area", "True M", "Mean estimate", "Spread", "Reported SD", "Covered", "Ebert's Z",
	}}
	for _, a := range areas {
		var ebert tabular.Cell
		if a.Ebert > 0 {
			ebert = tabular.Fixed(a.Ebert, 3)
		}
		t.Add(
			tabular.Text(a.Area), tabular.Fixed(a.Truth, 3), tabular.Fixed(a.Mean, 3),
			tabular.Fixed(a.Spread, 3), tabular.Fixed(a.Reported, 3), tabular.Percent(a.Coverage, 1), ebert,
		)
	}
	return t
}
