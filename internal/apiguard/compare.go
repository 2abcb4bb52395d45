package apiguard

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

var (
	errBroken   = errors.New("these promises of api.txt no longer hold, so restore them in the code")
	errUnlisted = errors.New("these are exported but not listed; unexport them, or promise them in api.txt")
)

// compare sets the lines of describe against a listing, in which # starts a line of comment.
func compare(listing string, described []string) error {
	var promised []string
	for line := range strings.Lines(listing) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "#") {
			promised = append(promised, line)
		}
	}
	return errors.Join(
		missing(errBroken, promised, described),
		missing(errUnlisted, described, promised),
	)
}

// missing returns the problem with those of the lines that are not among the others, if any.
func missing(problem error, lines, others []string) error {
	absent := slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		return slices.Contains(others, line)
	})
	if len(absent) == 0 {
		return nil
	}
	return fmt.Errorf("%w:\n%s", problem, strings.Join(absent, "\n"))
}
