package cli

import (
	"flag"
	"maps"
	"slices"
	"strings"

	"echino/internal/core/mortality/example"
	"echino/internal/fault"
)

func init() {
	register(command{name: "mortality example", args: "TABLE", summary: "Write one of the simulated example tables as CSV", setup: func(*flag.FlagSet) func(*env, []string) error {
		return func(e *env, args []string) error {
			tables := map[string][]byte{}
			tables["sizes"], tables["tags"], tables["fished"] = example.Sizes()
			tables["densities"], tables["survey-sizes"], tables["curves"] = example.Surveys()
			name := strings.Join(args, " ")
			if tables[name] == nil {
				return fault.New("", "Name one of "+strings.Join(slices.Sorted(maps.Keys(tables)), ", "), "there is no example table %q", name)
			}
			e.printf("%s", tables[name])
			return nil
		}
	}})
}
