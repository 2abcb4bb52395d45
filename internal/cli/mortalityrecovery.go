package cli

import (
	"flag"

	"echino/internal/core/mortality/survey"
	"echino/internal/numfmt"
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
			rows := [][]string{{"Area", "True M", "Mean estimate", "Spread", "Reported SD", "Covered", "Ebert's Z"}}
			for _, a := range areas {
				ebert := ""
				if a.Ebert > 0 {
					ebert = numfmt.Fixed(a.Ebert, 3)
				}
				rows = append(rows, []string{a.Area, numfmt.Fixed(a.Truth, 3), numfmt.Fixed(a.Mean, 3), numfmt.Fixed(a.Spread, 3), numfmt.Fixed(a.Reported, 3), numfmt.Percent(a.Coverage, 1), ebert})
			}
			e.columns(rows)
			return nil
		}
	}})
}
