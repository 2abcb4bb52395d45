package cli

import (
	"errors"
	"flag"
	"fmt"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
)

// heading names a stock, and its model unless that is the classic one.
func heading(s *stock.Stock) string {
	if s.Model().Any() {
		return s.Name + ", by " + s.Model().Phrase()
	}
	return s.Name
}

// fits notes a stock that the command is to fit, for suggestModel.
func (e *env) fits(s *stock.Stock) { e.unnamed = e.unnamed || s.Model().Unnamed() }

// suggestModel has the last word of a command that was given no model, however many stocks it fitted.
func (e *env) suggestModel() {
	if e.unnamed {
		e.note("note: %s For that one, add --model adaptive.", adaptive.Better)
	}
}

// modelChoiceFlags declares --model, --with and --without. A stock's own choice goes Under what they set.
func modelChoiceFlags(flags *flag.FlagSet) *adaptive.Choice {
	var c adaptive.Choice
	choiceFlag(flags, &c.Model, "model", "`name` of the model, in place of the stock's own choice", adaptive.Models)
	partsFlag(flags, &c.With, &c.Without, "with", "`parts` of the adaptive model to switch on: "+adaptive.Join(adaptive.Parts))
	partsFlag(flags, &c.Without, &c.With, "without", "`parts` of the adaptive model to switch off")
	return &c
}

// partsFlag declares a flag that adds parts to one list, unless they are in the other.
func partsFlag(flags *flag.FlagSet, to, other *[]adaptive.Part, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		parts := adaptive.Split(text)
		unknown := func(part adaptive.Part) bool { return !slices.Contains(adaptive.Parts, part) }
		if len(parts) == 0 || slices.ContainsFunc(parts, unknown) {
			return errors.New("choose among " + adaptive.Join(adaptive.Parts))
		}
		for _, part := range parts {
			if slices.Contains(*other, part) {
				return fmt.Errorf("%s is switched both on and off", part)
			}
		}
		*to = append(*to, parts...)
		return nil
	})
}
