package general_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/general"
	"echino/internal/fault"
	"echino/internal/testkit/stocks"
)

// Stock is short for that of package general.
type Stock = general.Stock

// row returns the crab's parameter with a name.
func row(s *Stock, name string) *general.Parameter {
	return &s.Parameters[slices.IndexFunc(s.Parameters, func(p general.Parameter) bool { return p.Name() == name })]
}

func add(key general.Key) func(*Stock) {
	return func(s *Stock) { s.Parameters = append(s.Parameters, general.Parameter{Key: key, Value: 0.5}) }
}

var males, females = general.Group{Sex: general.Male}, general.Group{Sex: general.Female}

func TestAFaultIsRefusedWithItsPlace(t *testing.T) {
	crab := stocks.Crab().General
	for want, change := range map[string]func(*Stock){
		"settings: the last year is 2300":                 func(s *Stock) { s.LastYear = 2300 },
		"settings: the number of size classes is 0":       func(s *Stock) { s.Edges = nil },
		"settings: the class bound 80 is out of order":    func(s *Stock) { s.Edges[2] = 80 },
		"settings: the number of years run":               func(s *Stock) { s.SpinUp = 1e6 },
		"settings: the rule's years of fishing":           func(s *Stock) { s.Rule.Fishing.Last = 2025 },
		"settings: a convention cannot":                   func(s *Stock) { s.Conventions[0] = "rounding" },
		"seasons: the shares of natural mortality sum to": func(s *Stock) { s.Calendar.Shares[0].BySeason[1] = 0.5 },
		"seasons, 2024: the seasons have no shares": func(s *Stock) {
			s.Calendar.Shares[0].Years = general.Years{First: 2010, Last: 2023}
		},
		"sexes, female: growth by gamma-size": func(s *Stock) {
			s.Sexes[1].Growth, s.Sexes[1].Step = general.GammaSize, general.LinearStep
		},
		"schedules, weight, male: there is none for 2025": func(s *Stock) { s.Schedules[0].Years = s.Years() },
		"schedules, weight, female: there are 2 weights":  func(s *Stock) { s.Schedules[1].Values = []float64{1, 2} },
		"schedules, maturing, male: there is none":        func(s *Stock) { s.TerminalMoult = true },
		"mortality, female: its natural mortality cannot": func(s *Stock) { s.Mortality[0].Follows = females },
		"fleets, Pots: this name is used twice":           func(s *Stock) { s.Fleets[1].Name = "Pots" },
		"fleets, Pots: it is within": func(s *Stock) {
			s.Fleets[0].Within, s.Fleets[1].Within = "Trawl", "Pots"
		},
		"fleets, Pots, male, capture: it cannot copy": func(s *Stock) {
			s.Fleets[0].Capture[0] = general.Curve{Form: general.Copied, Like: "Pots"}
		},
		"fleets, Pots, male, retention: the form": func(s *Stock) { s.Fleets[0].Retention[0].Form = general.AsMales },
		"fleets: no directed fleet": func(s *Stock) {
			s.Fleets[0].Directed, s.Fleets[2].Directed = false, true
		},
		"catches, Trawl discarded, 2010: the CV is NaN": func(s *Stock) { s.Catches[3].Rows[0].CV = math.NaN() },
		"catches, Trawl discarded, 2010: effort stands": func(s *Stock) {
			s.Catches[3].Rows[0].Value, s.Catches[3].Rows[0].Effort = 0, 5
		},
		"catches, Trawl discarded, 2010: season 1 is": func(s *Stock) {
			s.Catches[3].Rows[0].Season, s.Calendar.Seasons[0] = 1, general.Instant
		},
		"catches, Pots discarded males, 2011: the handl": func(s *Stock) { s.Catches[1].Rows[1].Handling = 0.5 },
		"indices, Survey, 2025: the year after the last": func(s *Stock) { s.Points[15].Timing = 0.5 },
		"indices, Survey, 2010: there is no index":       func(s *Stock) { s.Points[0].ExtraCVOf = "Dive" },
		"sizes, Survey, 2025: the year after the last":   func(s *Stock) { s.Sizes[2].Tables[1].OfCatch = true },
		"sizes, Survey: the tables that are joined":      func(s *Stock) { s.Sizes[2].Tables[1].Samples[0].Year = 2011 },
		"sizes, Survey, 2010: the stock does not keep": func(s *Stock) {
			s.Sizes[2].Tables[0].Samples[0].Shell = general.OldShell
		},
		"sizes, Pots retained males, 2010: the sample": func(s *Stock) { s.Sizes[0].Tables[0].Samples[0].N = 0 },
		"tags, row 1: the class at recapture is 5": func(s *Stock) {
			s.Tags = []general.Tag{{Sex: general.Female, Released: 1, Recaptured: 5}}
		},
		"increments, row 1: increments can be fitted": func(s *Stock) { s.Increments[0].Sex = general.Female },
		"penalties, Dredge: there is no fleet":        func(s *Stock) { s.Penalties.Fleets[0].Fleet = "Dredge" },

		"parameters, M[male]: the value is 0":                     func(s *Stock) { row(s, "M[male]").Value = 0 },
		"parameters, M[male]: it is estimated, but":               func(s *Stock) { row(s, "M[male]").Upper = 0.05 },
		"parameters, M[male]: the median":                         func(s *Stock) { row(s, "M[male]").Centre = 0 },
		"parameters, M[male]: the model needs":                    func(s *Stock) { row(s, "M[male]").Years = general.Year(2015) },
		"parameters, M[male]: this parameter is given twice":      add(general.Key{Kind: general.M, Group: males}),
		"parameters, M[female]: the model has no use":             add(general.Key{Kind: general.M, Group: females}),
		"parameters, M[male,1990]: it holds none":                 add(general.Key{Kind: general.M, Group: males, Years: general.Year(1990)}),
		"parameters, lnMChange[male]: this is no change":          add(general.Key{Kind: general.LnMChange, Group: males}),
		"parameters, q[Survey,2015]: this parameter cannot":       add(general.Key{Kind: general.Catchability, Of: "Survey", Years: general.Year(2015)}),
		"parameters, fDeviation[Pots,2015]: there is no deviati":  add(general.Key{Kind: general.FDeviation, Of: "Pots", Years: general.Year(2015)}),
		"parameters, captureL50[Trawl,male]: the curve is scaled": func(s *Stock) { row(s, "captureL50[Trawl,male]").Value = 1e5 },
		"parameters, captureL50[Trawl,male]: the sizes at 50%": func(s *Stock) {
			s.Fleets[1].Capture[0].Form = general.Logistic95
			p := row(s, "captureWidth[Trawl,male]")
			p.Kind, p.Value = general.Capture.Kind(general.L95), 100
		},
	} {
		s := crab.Clone()
		change(s)
		e, ok := errors.AsType[*fault.Error](s.Validate())
		if !ok || !strings.HasPrefix(e.Place+": "+e.Cause, want) || e.Fix == "" {
			t.Errorf("want %q, got %v", want, e)
		}
	}
}

func TestWhatOnlyTablesCanSayIsValid(t *testing.T) {
	for name, change := range map[string]func(*Stock){
		"a catch that only opens its fleet": func(s *Stock) { s.Catches[3].Rows[0].Value = 0 },
		"an index of both sexes": func(s *Stock) {
			s.Points[0].Sex, s.Points[0].Maturity = "", general.Mature
		},
		"a fixed value beyond its bounds": func(s *Stock) { row(s, "recruitScale").Value = 9 },
		"a block of a relative M":         add(general.Key{Kind: general.M, Group: females, Years: general.Years{First: 2020, Last: 2030}}),
		"one deviation":                   add(general.Key{Kind: general.FDeviation, Of: "Pots", Years: general.Year(2015), Season: 2}),
		"shells with a terminal moult":    terminalAndFished,
	} {
		s := stocks.Crab().General
		change(s)
		if err := s.Validate(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// terminalAndFished gives the crab shells, a terminal moult, tags, effort and a fished start.
func terminalAndFished(s *Stock) {
	s.Shells, s.TerminalMoult, s.Start, s.SpinUp = true, true, general.Fished, 20
	s.Conventions = nil
	s.Schedules = append(s.Schedules, general.Schedule{Kind: general.Maturing, Values: []float64{0, 0.1, 0.3, 0.6, 1, 1}})
	s.Mortality = nil
	for _, sort := range s.Sorts()[1:] {
		s.Mortality = append(s.Mortality, general.Mortality{Group: sort, RelativeTo: s.Sorts()[0], Follows: s.Sorts()[0]})
	}
	row(s, "M[male]").Maturity = general.Mature
	s.Parameters = slices.DeleteFunc(s.Parameters, func(p general.Parameter) bool { return p.Kind == general.LnStart || p.Kind == general.LnMRatio })
	s.Tags, s.TagWeight = []general.Tag{{Sex: general.Male, Released: 1, Recaptured: 2, Liberty: 2, Fleet: "Pots", Year: 2015, Count: 3}}, 1
	rows := s.Catches[1].Rows
	rows[0].Value, rows[0].Effort, rows[1].Effort = 0, 10, 12
}
