package harvest

import (
	"fmt"
	"math"
	"strings"

	"echino/internal/core/advice"
	"echino/internal/core/numfmt"
	"echino/internal/web/ui"
)

// outlooks are in the order of advice.Recruitments.
var outlooks = []ui.Option[advice.Recruitment]{
	{Value: advice.Ricker, Label: "Follows the breeding stock"},
	{Value: advice.Recent, Label: "Like the last five years"},
	{Value: advice.Average, Label: "Long-term average"},
	{Value: advice.Poor, Label: "Poor: half the last five years"},
}

var outlookNames = map[advice.Recruitment]string{advice.Ricker: "Follows stock", advice.Recent: "Recent", advice.Average: "Average", advice.Poor: "Poor"}

// now is the year with which the future is compared.
func (q question) now() int { return q.brief.Stock.LastYear() + 1 }

// caution is shown beside every result from a fit that did not converge.
func (q question) caution() string {
	if q.brief.Unsettled {
		return "The model’s fit did not converge, so do not rely on these numbers."
	}
	return ""
}

// amount says how much is fished, in two parts: "1,000 t" and " a year".
func (u units) amount(q question) (number, rest string) {
	switch number = u.axis(q).text(q.steady().level()); {
	case q.yearly():
		return number, " a year on average"
	case len(q.Landings) == 0:
		return number, " of the stock a year"
	}
	return number, " a year"
}

func (u units) plan(q question) string {
	number, rest := u.amount(q)
	return number + rest
}

func (u units) limits(q question) string {
	s := u.sizes(q)
	least, most := s.withUnit(s.size(q.MinSize)), s.withUnit(s.size(q.MaxSize))
	switch {
	case q.MinSize > 0 && q.MaxSize > 0:
		return "sizes " + s.size(q.MinSize) + " to " + most
	case q.MinSize > 0:
		return "sizes from " + least
	case q.MaxSize > 0:
		return "sizes up to " + most
	}
	return "no size limits"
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
	add(q.MinSize != usual.MinSize || q.MaxSize != usual.MaxSize, u.limits(q))
	add(q.Tolerance != usual.Tolerance, percent.text(q.Tolerance)+" tolerance")
	add(q.Horizon != usual.Horizon, fmt.Sprint("until ", q.Horizon))
	for _, o := range outlooks {
		if o.Value == q.Recruitment {
			add(o.Value != usual.Recruitment, "recruitment ("+strings.ToLower(o.Label)+")")
		}
	}
	if q.ExtraM > 0 {
		add(true, extraDeaths(q.ExtraM))
	}
	return list
}
