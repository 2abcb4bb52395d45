package harvest

import (
	"fmt"
	"math"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/numfmt"
)

// outlooks name each recruitment outlook in a menu, over a column and in a list.
var outlooks = map[advice.Recruitment]struct{ option, column, phrase string }{
	advice.Fitted:  {"Carries on, as the model expects", "Expected", "recruitment as the model expects"},
	advice.Ricker:  {"Follows the breeding stock", "Follows stock", "recruitment follows the breeding stock"},
	advice.Recent:  {"Like the last five years", "Recent", "recruitment like the last five years"},
	advice.Average: {"Long-term average", "Average", "average recruitment"},
	advice.Poor:    {"Poor: half the last five years", "Poor", "poor recruitment"},
}

// now is the year with which the future is compared.
func (q question) now() int { return q.brief.Now() }

// season is how a year of the stock is labelled. A rule's count is of what the season before has left.
func (q question) season(year int) int {
	if q.ruled() {
		return year - 1
	}
	return year
}

// in says when a year of the stock is: "in 2006", or "after the 2005 season".
func (q question) in(year int) string {
	if q.ruled() {
		return fmt.Sprintf("after the %d season", q.season(year))
	}
	return fmt.Sprint("in ", year)
}

// briefly is in, where room is short.
func (q question) briefly(year int) string {
	return strings.TrimSuffix(strings.Replace(q.in(year), "the ", "", 1), " season")
}

// then is the time with which the future is compared, after "than".
func (q question) then() string {
	if q.ruled() {
		return "now"
	}
	return q.in(q.now())
}

// say puts a text about "the stock" and its "limit" into the terms of the stock's rule, if it has one.
func (q question) say(text string) string {
	if !q.ruled() {
		return text
	}
	counted := "he " + strings.TrimSpace("mature "+string(q.limits().Spawners)) + " stock"
	for _, swap := range [][2]string{{"he stock", counted}, {"its limit", "half of B_MSY"}, {"the limit", "half of B_MSY"}} {
		text = strings.ReplaceAll(text, swap[0], swap[1])
	}
	return text
}

// caution is shown beside every result from a fit that failed or is unchecked.
func (q question) caution() string { return q.brief.Trust.Warning() }

func (q question) warning() g.Node {
	return g.If(q.caution() != "", h.P(h.Class("chart-warning"), g.Text(q.caution())))
}

// probability gives scripts a chance that is shown in words.
func probability(name string, p float64) g.Node { return h.Data(name, exact(tidy(p, 5))) }

// whole writes a share as a whole percentage, which is never 0.
func whole(share float64) string {
	if share < 0.005 {
		return "under 1%"
	}
	return numfmt.Percent(share, 0)
}

// amount says how much is fished, in two parts: "1,000 t" and " a year".
func (u units) amount(q question) (number, rest string) {
	switch number = u.axis(q).text(q.steady().level()); {
	case q.yearly():
		return number, " a year on average"
	case len(q.Landings) == 0:
		return number, " of the fishable stock a year"
	}
	return number, " a year"
}

func (u units) plan(q question) string {
	number, rest := u.amount(q)
	return number + rest
}

// gear says which animals are taken.
func (u units) gear(q question) string {
	if q.ruled() {
		return "bycatch going on"
	}
	s := u.sizes(q)
	size := func(x float64) string { return strings.ReplaceAll(s.size(x), " ", "\u00a0") }
	least, most := s.withUnit(size(q.MinSize)), s.withUnit(size(q.MaxSize))
	switch {
	case q.MinSize > 0 && q.MaxSize > 0:
		return "sizes " + size(q.MinSize) + " to " + most
	case q.MinSize > 0:
		return "sizes from " + least
	case q.MaxSize > 0:
		return "sizes up to " + most
	}
	return "no size limits"
}

// until says how long the fishing goes on.
func (q question) until() string {
	if q.ruled() {
		return fmt.Sprintf("through the %d season", q.season(q.Horizon))
	}
	return fmt.Sprint("until ", q.Horizon)
}

func extraDeaths(m float64) string {
	return numfmt.Short(numfmt.Round(-100*math.Expm1(-m), 2), 2) + "% more die each year"
}

// conditions lists a question's what-ifs: all of them, or those that are not standard.
func (u units) conditions(q question, all bool) (list []string) {
	usual := standard(q.brief)
	add := func(changed bool, text string) {
		if changed || all {
			list = append(list, text)
		}
	}
	if q.yearly() {
		var each []string
		for _, x := range q.Landings {
			each = append(each, u.weights(q).text(x))
		}
		add(true, strings.Join(each, ", then "))
	}
	add(q.MinSize != usual.MinSize || q.MaxSize != usual.MaxSize, u.gear(q))
	if !q.ruled() {
		add(q.Tolerance != usual.Tolerance, percent.text(q.Tolerance)+" tolerance")
	}
	add(q.Horizon != usual.Horizon, q.until())
	add(q.Recruitment != usual.Recruitment, outlooks[q.Recruitment].phrase)
	if q.ExtraM > 0 {
		add(true, extraDeaths(q.ExtraM))
	}
	return list
}
