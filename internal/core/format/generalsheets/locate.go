package generalsheets

import (
	"errors"
	"strings"

	"echino/internal/fault"
)

// validate points whatever the stock itself refuses at the table that it came from.
func (r *reader) validate() {
	e, ok := errors.AsType[*fault.Error](r.stock.Validate())
	if !ok {
		return
	}
	name, rest, _ := strings.Cut(e.Place, ", ")
	r.fail(name, &fault.Error{Place: rest, Cause: e.Cause, Fix: e.Fix})
}
