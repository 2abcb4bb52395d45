package simulate

import (
	"cmp"
	"fmt"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Trial compares harvest rules in a closed loop. Start from DefaultTrial.
type Trial struct {
	Rules []Rule `json:"rules"`
	Years int    `json:"years"`
	// Recruitment follows spawning biomass along a Beverton–Holt curve of that
	// Steepness. The curve passes through the last five years (advice.Recent)
	// or through the unfished stock (advice.Average).
	Recruitment advice.Recruitment `json:"recruitment"`
	Steepness   float64            `json:"steepness"`
	// Sigma is the SD of log recruitment about the curve.
	Sigma float64 `json:"sigma"`
	// Depleted is the share of the first year's total biomass below which the stock counts as depleted.
	Depleted float64 `json:"depleted"`
	// A Ramp closes the fishery at an estimated depletion of Limit, and reaches its full rate at Trigger.
	Limit   float64 `json:"limit"`
	Trigger float64 `json:"trigger"`
}

// Kind is a family of harvest rules.
type Kind string

// The kinds of rule.
const (
	Catch Kind = "catch" // the same quota every year
	Rate  Kind = "rate"  // a share of the estimated exploitable biomass
	Ramp  Kind = "ramp"  // a share that falls with the estimated stock
)

// Kinds lists every Kind.
var Kinds = []Kind{Catch, Rate, Ramp}

// Label names the kind in a legend.
func (k Kind) Label() string {
	return map[Kind]string{Catch: "Constant catch", Rate: "Constant rate", Ramp: "Ramp"}[k]
}

// Rule sets each year's quota. Its Level is a weight for Catch, and otherwise a rate.
type Rule struct {
	Kind  Kind    `json:"kind"`
	Level float64 `json:"level"`
}

// Amount writes the rule's level.
func (r Rule) Amount(weightUnit string) string {
	if r.Kind == Catch {
		return numfmt.Short(r.Level, 6) + " " + weightUnit
	}
	return numfmt.Short(100*r.Level, 4) + "%"
}

// Label names the rule in a table.
func (r Rule) Label(weightUnit string) string { return r.Kind.Label() + ", " + r.Amount(weightUnit) }

// The bounds of a Trial.
const (
	MaxRules      = 30
	MaxTrialYears = 50
)

// DefaultTrial tries three rules of each kind. The constant catches are a
// half, one and one and a half times the mean of its last three open seasons.
func DefaultTrial(s *stock.Stock) Trial {
	t := Trial{Years: 20, Recruitment: advice.Recent, Steepness: 0.7, Sigma: cmp.Or(s.Outlook.Sigma, 0.6), Depleted: 0.2, Limit: 0.1, Trigger: 0.4}
	var open []float64
	for _, season := range slices.Backward(s.Seasons) {
		if season.Landings > 0 && len(open) < 3 {
			open = append(open, season.Landings)
		}
	}
	for i := 1; open != nil && i <= 3; i++ {
		t.Rules = append(t.Rules, Rule{Catch, numfmt.Round(stats.Mean(open)*float64(i)/2, 2)})
	}
	for _, kind := range []Kind{Rate, Ramp} {
		t.Rules = append(t.Rules, Rule{kind, 0.15}, Rule{kind, 0.3}, Rule{kind, 0.5})
	}
	return t
}

func (t Trial) validate(s *stock.Stock) error {
	err := cmp.Or(
		within("number of rules", len(t.Rules), 1, MaxRules),
		within("years of the trial", t.Years, 2, MaxTrialYears),
		within("years of the stock and the trial together", len(s.Seasons)+t.Years, 3, stock.MaxYears),
		within("steepness", t.Steepness, 0.21, 1),
		within("SD of log recruitment", t.Sigma, 0, 1.5),
		within("depletion level", t.Depleted, 0.01, 1),
		within("ramp's trigger", t.Trigger, 0.01, 2),
	)
	if !(t.Limit >= 0 && t.Limit < t.Trigger) {
		err = cmp.Or(err, error(fault.New("ramp's limit", fmt.Sprintf("Use from 0 to below the trigger, %v", t.Trigger), "%v is out of range", t.Limit)))
	}
	if t.Recruitment != advice.Recent && t.Recruitment != advice.Average {
		return fault.New("recruitment", "Use recent or average", "%.40q is not an outlook for a trial", t.Recruitment)
	}
	for i, r := range t.Rules {
		switch {
		case !slices.Contains(Kinds, r.Kind):
			return fault.New("rule", "Use catch, rate or ramp", "%.40q is not a kind of rule", r.Kind)
		case slices.Contains(t.Rules[:i], r):
			return fault.New("rule", "Give each rule once", "%q is there twice", r.Label(s.WeightUnit))
		case r.Kind == Catch:
			err = cmp.Or(err, within("constant catch", r.Level, 0, 1e15))
		default:
			err = cmp.Or(err, within("exploitation rate of a rule", r.Level, 0, 1))
		}
	}
	return err
}

// quota is what a rule that follows the assessment allows.
func (t Trial) quota(r Rule, seen outlook) float64 {
	rate := r.Level
	if r.Kind == Ramp {
		rate *= min(max((seen.depletion-t.Limit)/(t.Trigger-t.Limit), 0), 1)
	}
	return rate * seen.base
}
