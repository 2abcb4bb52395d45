package cli

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

// run carries out a command line in the test's process.
func run(t *testing.T, args ...string) (stdout, stderr string, code int) {
	t.Helper()
	var out, errs strings.Builder
	code = Run(t.Context(), args, &out, &errs, os.DirFS("../.."))
	return out.String(), errs.String(), code
}

// runJSON runs a command that must succeed, and decodes its --json output.
func runJSON(t *testing.T, into any, args ...string) {
	t.Helper()
	out, errs, code := run(t, append(args, "--json")...)
	if code != 0 {
		t.Fatalf("%v: exit %d: %s", args, code, errs)
	}
	if err := json.Unmarshal([]byte(out), into); err != nil {
		t.Fatalf("%v: %v", args, err)
	}
}

// refused runs a command that must exit with 2 and mention each of want.
func refused(t *testing.T, args []string, want ...string) {
	t.Helper()
	out, errs, code := run(t, args...)
	if code != 2 || out != "" {
		t.Errorf("%v: exit %d, output %q, errors %q", args, code, out, errs)
	}
	for _, w := range want {
		if !strings.Contains(errs, w) {
			t.Errorf("%v: %q does not mention %q", args, errs, w)
		}
	}
}

func TestEveryCommandHasHelpAndRefusesUnknownFlags(t *testing.T) {
	list, _, _ := run(t, "help")
	for _, c := range commands {
		words := strings.Fields(c.name)
		if out, _, code := run(t, append(words, "--help")...); code != 0 || !strings.Contains(out, c.summary) || !strings.Contains(list, c.name) {
			t.Errorf("%s: exit %d, help %q", c.name, code, out)
		}
		refused(t, append(words, "--nonsense"), "nonsense", "--help")
	}
	refused(t, []string{"fish"}, `"fish"`, "echino help")
}
