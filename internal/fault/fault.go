// Package fault describes bad input: where it is, what is wrong and how to mend it.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// Error is a mistake in what the user supplied, as opposed to a failure of the program.
type Error struct {
	File  string // the file, sheet or table; may be empty
	Place string // such as `row 4, column "landings"`; may be empty
	Cause string // what is wrong, with no full stop
	Fix   string // what to do about it, with no full stop
}

// New returns an Error at place. Its cause is formatted as by fmt.Sprintf.
func New(place, fix, cause string, args ...any) *Error {
	return &Error{Place: place, Cause: fmt.Sprintf(cause, args...), Fix: fix}
}

func (e *Error) Error() string {
	var parts []string
	for _, p := range []string{e.File, e.Place, e.Cause} {
		if p != "" {
			parts = append(parts, p)
		}
	}
	text := strings.Join(parts, ": ") + "."
	if e.Fix != "" {
		text += " " + e.Fix + "."
	}
	return text
}

// In names the file of an Error that has none yet. Other errors pass through.
func In(file string, err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok || e.File != "" {
		return err
	}
	named := *e
	named.File = file
	return &named
}

// Is reports whether err is, or wraps, an Error.
func Is(err error) bool {
	var e *Error
	return errors.As(err, &e)
}
