package cli

import (
	"flag"
	"time"

	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/fault"
)

// linkOptions say which of the harvester's links export prints.
type linkOptions struct {
	full, short, unchecked bool
	day                    time.Time
}

func linkFlags(flags *flag.FlagSet) *linkOptions {
	o := &linkOptions{day: time.Now()}
	flags.BoolVar(&o.short, "advice-link", false, "fit and check the stock, and print what to add to a site's address for the short link: answers, and no data")
	flags.BoolVar(&o.full, "link", false, "the same for the full link, which holds the data and allows every what-if")
	flags.BoolVar(&o.unchecked, "unchecked", false, "run no checks, so that the link is quick to make and says that it is not checked")
	flags.Func("date", "`day` that the short link carries, such as 2026-03-31 (today)", func(text string) (err error) {
		if o.day, err = time.Parse(time.DateOnly, text); err != nil {
			return fault.New("", "Write it as year-month-day, such as 2026-03-31", "%.40q is not a date", text)
		}
		return nil
	})
	return o
}

func (o *linkOptions) wanted() bool { return o.full || o.short }

// printLinks prints the short link and then the full one, whichever are wanted.
func (e *env) printLinks(p *project.Project, o *linkOptions) error {
	var checks trust.Record
	if !o.short { // what no link can hold is refused before a long wait
		if _, err := publish.Address(p.Stock, p.Settings, checks); err != nil {
			return err
		}
	}
	if o.short || !o.unchecked && publish.BuiltIn(p.Stock, p.Settings) == "" {
		result, err := fit.Run(e.ctx, e.runner, p.Stock, p.Settings, e.progress("sampling"))
		if err != nil {
			return err
		}
		if checks, err = e.vet(p, result, o); err != nil {
			return err
		}
		if o.short {
			if err := e.printShortLink(result, checks, o.day); err != nil {
				return err
			}
		}
	}
	if !o.full {
		return nil
	}
	text, err := publish.Address(p.Stock, p.Settings, checks)
	if err == nil {
		e.printf("%s\n", text)
	}
	return err
}

// vet checks a fit, unless told not to, and says what harvesters will read of it.
func (e *env) vet(p *project.Project, result *fit.Result, o *linkOptions) (checks trust.Record, err error) {
	checks = result.Trust()
	if !o.unchecked {
		if checks, err = diagnose.Vet(e.ctx, e.runner, p.Stock, result, e.progress("checking")); err != nil {
			return checks, err
		}
	}
	e.warn(result.Warnings[:len(result.Warnings)-len(result.Stock.Notes)]) // export has shown the notes
	if checks.Warning() == "" {
		e.note("Harvesters will read “%s”.", checks.Line())
	} else {
		e.note("warning: Harvesters will read “%s”, and no catch will be shown as safe. \"echino diagnose\" has the details.", checks.Line())
	}
	return checks, nil
}

func (e *env) printShortLink(result *fit.Result, checks trust.Record, day time.Time) error {
	b, err := publish.Brief(e.ctx, e.runner, result, checks, nil)
	if err != nil {
		return err
	}
	text, err := publish.AdviceAddress(b, day)
	if err == nil {
		e.printf("%s\n", text)
	}
	return err
}
