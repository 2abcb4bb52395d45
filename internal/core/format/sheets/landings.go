package sheets

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

var landingsField = table.Field{Key: "landings", Label: "the landings",
	Names: []string{"landing", "landed", "catch", "catches", "totallandings", "totalcatch", "harvest", "yield"}}

var (
	landingsWords = []string{"landings", "landing", "landed", "catch", "catches", "harvest", "yield", "removals"}
	// otherRemovals are often kept apart from the commercial landings.
	otherRemovals = []string{
		"recreational", "rec", "sport", "illegal", "iuu", "unreported", "customary", "indigenous", "subsistence",
	}
	gearWords = slices.Concat(otherRemovals, []string{
		"fleet", "gear", "sector", "commercial", "comm", "artisanal", "industrial", "dive", "diver", "divers", "diving",
		"drag", "dragger", "draggers", "dredge", "trawl", "trap", "traps", "pot", "pots", "creel", "net", "gillnet", "line",
		"longline", "hand", "rake", "seine", "male", "males", "female", "females", "jig", "hoop", "scuba", "hookah",
	})
	// notLandings mark a column that is about the landings, but is not a weight landed.
	notLandings = []string{
		"value", "price", "revenue", "usd", "rate", "limit", "quota", "tac", "tacc", "discard", "discards", "discarded",
		"bycatch", "mean", "size", "length", "count", "number", "numbers", "no", "n", "num",
	}
)

// findLandings returns the columns whose sum is the landings.
func (r *reader) findLandings(s *source) ([]table.Column, error) {
	possible := columns.Keep(s.free(), couldBeLandings)
	named, err := s.table.Optional(landingsField, "")
	if named.Found() && err == nil {
		return r.addOtherRemovals(s, named, possible)
	}
	said := columns.Keep(possible, func(c table.Column) bool { return columns.Says(c, landingsWords...) })
	if len(said) > 0 {
		possible = columns.Keep(possible, func(c table.Column) bool {
			return columns.Says(c, landingsWords...) || namesTotal(c) || namesRest(c)
		})
	}
	byGear, totals := columns.Keep(possible, namesPart), columns.Keep(possible, namesTotal)
	_, key := r.said(s.id(landingsField.Key))
	switch {
	case err != nil || key != "":
	case len(byGear) > 0 && len(totals) == 1 && len(byGear)+1 == len(possible):
		return totals, nil
	case len(byGear) > 1 && len(byGear) == len(possible):
		return r.addFleets(s, byGear)
	case len(possible) == 1 && len(said) == 1:
		return said, nil
	case len(possible)-len(totals) > 1: // a total stands for all of them
		return r.chooseAlike(s, slices.DeleteFunc(possible, namesTotal), landingsField.Label, addedUp)
	}
	c, err := r.column(s, landingsField, true)
	return []table.Column{c}, err
}

// couldBeLandings reports whether a column's name, unit and contents allow it to be a weight landed.
func couldBeLandings(c table.Column) bool {
	measures := columns.Measures(c)
	isGear := columns.Says(c, gearWords...) && !columns.Says(c, "effort", "hours", "days", "lifts", "hauls")
	// "Pot" may head the pots' catch, but "fleet" only names a fleet.
	isLabel := slices.Contains(allGroups, table.Key(c.Name)) || slices.Contains(columns.SampleWords, table.Key(c.Name)) && !isGear
	return c.IsNumbers() && (measures == columns.Unstated || measures == columns.Weight) && indexKind(c.Header) == "" &&
		!isLimit(c) && !isLabel && (isGear || !isAside(c) || columns.Says(c, landingsWords...)) &&
		!columns.Says(c, slices.Concat(notLandings, errorWords, []string{"effort", "lower", "upper", "lwr", "upr"})...)
}

func namesTotal(c table.Column) bool { return columns.Says(c, "total", "all", "sum") }

func namesRest(c table.Column) bool { return columns.Says(c, "other", "others", "misc", "unknown") }

// partOfYear matches the name of a month or a quarter.
var partOfYear = regexp.MustCompile(`(?i)(^|[^a-z])(q[1-4]|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec|` +
	`january|february|march|april|june|july|august|september|october|november|december)([^a-z]|$)`)

// namesPart reports whether a column is named as one share of a stock's landings.
func namesPart(c table.Column) bool {
	return !namesTotal(c) && (columns.Says(c, gearWords...) || namesRest(c) || partOfYear.MatchString(c.Name))
}

// addFleets adds up the landings of several fleets, unless the user chooses one. It asks if one
// of them is the sum of the others.
func (r *reader) addFleets(s *source, fleets []table.Column) ([]table.Column, error) {
	q := Question{
		ID: s.id("fleets"), Prompt: s.whichColumn(landingsField), Choices: append(columns.Headers(fleets), addedUp), Answer: addedUp,
	}
	switch total := totalAmong(fleets); {
	case !total.Found():
	case !couldNameTotal(total.Header, total.Index == fleets[len(fleets)-1].Index):
		r.note(s.kind, "%.40q is the sum of the other landings. Check that it is a fleet, and not their total.", total.Header)
	default:
		q.Answer, q.Fault = "", total.Fault(-1, `Call it "landings"`, "this column is the sum of the other landings")
	}
	answer, err := r.put(q)
	if answer == addedUp {
		return fleets, nil
	}
	return []table.Column{s.named(answer)}, err
}

// addOtherRemovals asks about a column such as "recreational catch" beside the landings.
func (r *reader) addOtherRemovals(s *source, landings table.Column, possible []table.Column) ([]table.Column, error) {
	others := columns.Keep(possible, func(c table.Column) bool { return columns.Says(c, otherRemovals...) })
	if others == nil || columns.Says(landings, "total") {
		return []table.Column{landings}, nil
	}
	const add, leave = "Add to the landings", "Leave out"
	e := others[0].Fault(-1, "Add it into the landings, or delete it", "cannot tell whether this is part of %.40q", landings.Header)
	prompt := fmt.Sprintf("What is to be done with %s of %s?", columns.Quote(columns.Headers(others)), s.title())
	answer, err := r.ask(s.id("other removals"), prompt, e, add, leave)
	if answer != add {
		s.setAside(others...)
		others = nil
	}
	return append([]table.Column{landings}, others...), err
}

// readLandings returns each row's landings in the stock's unit, or NaN if it has none.
func (r *reader) readLandings(s *source) ([]float64, error) {
	total := slices.Repeat([]float64{math.NaN()}, len(s.table.Rows))
	for _, c := range s.landings {
		values, err := r.measured(s, s.again(c), r.Stock.WeightUnit)
		if err == nil && r.unitCheck {
			err = refuseCodes(s.again(c), "year's catch")
		}
		if err != nil {
			return nil, err
		}
		for row, x := range values {
			switch {
			case math.IsNaN(total[row]):
				total[row] = x
			case !math.IsNaN(x):
				total[row] = tidy(total[row] + x)
			}
		}
	}
	if len(s.landings) > 1 {
		r.note(Fishery, "the landings are the sum of %s. A blank among them counts as 0.", list(columns.Headers(s.landings)))
	}
	return total, nil
}
