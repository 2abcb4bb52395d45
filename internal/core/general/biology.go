package general

import (
	"cmp"
	"slices"
	"strings"
)

// Sex, Maturity and Shell sort animals. A blank takes them all.
type (
	// Sex is Male, Female or blank.
	Sex string
	// Maturity is Mature, Immature or blank.
	Maturity string
	// Shell is NewShell, OldShell or blank.
	Shell string
)

// The sorts.
const (
	Male     Sex      = "male"
	Female   Sex      = "female"
	Mature   Maturity = "mature"
	Immature Maturity = "immature"
	NewShell Shell    = "new"
	OldShell Shell    = "old"
)

// Group is a sort of animal.
type Group struct {
	Sex      Sex      `json:"sex,omitempty"`
	Maturity Maturity `json:"maturity,omitempty"`
	Shell    Shell    `json:"shell,omitempty"`
}

// Takes reports whether one of a stock's Groups is of this sort. What the stock does
// not keep apart excludes none.
func (g Group) Takes(other Group) bool {
	return agree(g.Sex, other.Sex) && agree(g.Maturity, other.Maturity) && agree(g.Shell, other.Shell)
}

func agree[T ~string](a, b T) bool { return a == "" || b == "" || a == b }

// String is such as "mature male" or "old shell". It is empty for all animals.
func (g Group) String() string {
	shell := string(g.Shell)
	if shell != "" {
		shell += " shell"
	}
	return spaced(string(g.Maturity), string(g.Sex), shell)
}

// Plural is such as "mature males" or "old shell animals".
func (g Group) Plural() string {
	noun := cmp.Or(string(g.Sex), "animal") + "s"
	g.Sex = ""
	return spaced(g.String(), noun)
}

// spaced joins the words that are not empty.
func spaced(words ...string) string {
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), " ")
}

// SexNames lists the Sex of each of the Sexes: one blank, or Male and Female.
func (s *Stock) SexNames() []Sex {
	if len(s.Sexes) == 2 {
		return []Sex{Male, Female}
	}
	return []Sex{""}
}

// Maturities lists those that the stock keeps apart: one blank, or Mature and Immature.
func (s *Stock) Maturities() []Maturity {
	if s.TerminalMoult {
		return []Maturity{Mature, Immature}
	}
	return []Maturity{""}
}

// Groups lists the sorts that the model follows: by sex, then maturity, then shell.
func (s *Stock) Groups() (groups []Group) {
	shells := []Shell{""}
	if s.Shells {
		shells = []Shell{NewShell, OldShell}
	}
	for _, sex := range s.SexNames() {
		for _, maturity := range s.Maturities() {
			for _, shell := range shells {
				groups = append(groups, Group{sex, maturity, shell})
			}
		}
	}
	return groups
}

// Sorts lists the Groups without their shells: those that have their own weights and natural mortality.
func (s *Stock) Sorts() (sorts []Group) {
	for _, g := range s.Groups() {
		g.Shell = ""
		sorts = append(sorts, g)
	}
	return slices.Compact(sorts)
}

// Index is a sex's place in Stock.Sexes, and in a Fleet's curves.
func (sex Sex) Index() int {
	if sex == Female {
		return 1
	}
	return 0
}

// Biology is how one sex grows and recruits.
type Biology struct {
	// Classes is the number that it grows through. The last of them is its plus group.
	Classes int `json:"classes"`
	// RecruitClasses is the number that its recruits spread over.
	RecruitClasses int    `json:"recruitClasses"`
	Growth         Growth `json:"growth"`
	// Step is blank under GivenGrowth.
	Step  Step  `json:"step,omitempty"`
	Moult Moult `json:"moult"`
}

// Growth is how the sizes after a moult spread about their mean. All but the first
// have the parameter GrowthScale.
type Growth string

// The forms of growth.
const (
	GivenGrowth     Growth = "table"            // the Transition schedules
	GammaIncrement  Growth = "gamma-increment"  // the increment is gamma
	NormalIncrement Growth = "normal-increment" // the increment is normal, and the scale its SD
	GammaSize       Growth = "gamma-size"       // the new size is gamma; the sex must use every class
)

// Step is how the mean increment changes with size.
type Step string

// The forms of the mean increment.
const (
	LinearStep      Step = "linear"          // StepIntercept − StepDecline·size
	StepByClass     Step = "by-class"        // a StepAt for each class
	BertalanffyStep Step = "von-bertalanffy" // (Linf − size)·(1 − e^−K)
)

// Moult is the chance of moulting in a year.
type Moult string

// The forms of moulting.
const (
	AlwaysMoults  Moult = "always"
	LogisticMoult Moult = "logistic" // falls with size: MoultL50 and MoultCV
)

// Schedule gives one number for each size class. A later one overrides an earlier
// one for the animals and years that both cover.
type Schedule struct {
	Kind ScheduleKind `json:"kind"`
	// Group has no Shell, and a Maturity only for Weight.
	Group
	// From is the class that a Transition starts in.
	From   int       `json:"from,omitempty"`
	Years  Years     `json:"years,omitzero"`
	Values []float64 `json:"values"`
}

// ScheduleKind is what a Schedule gives.
type ScheduleKind string

// The schedules.
const (
	Weight      ScheduleKind = "weight"   // of one animal, in the stock's unit
	ShareMature ScheduleKind = "mature"   // needed without a terminal moult
	Maturing    ScheduleKind = "maturing" // the chance that a moult to this class is terminal
	Transition  ScheduleKind = "growth"   // the chance that a moult ends in this class
)

// Schedule returns the values in force, or nil. From is 0 except for a Transition.
func (s *Stock) Schedule(kind ScheduleKind, g Group, from, year int) []float64 {
	for i := len(s.Schedules) - 1; i >= 0; i-- {
		row := &s.Schedules[i]
		if row.Kind == kind && row.From == from && row.Years.Hold(year) && row.Takes(g) {
			return row.Values
		}
	}
	return nil
}

// Mortality links the natural mortality of one sex and maturity to that of another,
// which comes before it in Stock.Groups. No Group here has a Shell.
type Mortality struct {
	Group
	// RelativeTo makes its base rate e^LnMRatio times the other's, in place of an M.
	RelativeTo Group `json:"relativeTo,omitzero"`
	// Follows makes it change through the years in proportion to the other's.
	Follows Group `json:"follows,omitzero"`
}

// Links returns the Mortality of a sex and maturity, which is zero if it has none.
func (s *Stock) Links(g Group) Mortality {
	for _, links := range s.Mortality {
		if links.Group == g {
			return links
		}
	}
	return Mortality{}
}
