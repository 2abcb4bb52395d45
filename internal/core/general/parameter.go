package general

import (
	"fmt"
	"strconv"
	"strings"
)

// Parameter is a number that is estimated or fixed. All are on their natural scale.
type Parameter struct {
	Key
	// Value is where the search for the mode starts, or where the parameter is fixed.
	Value float64 `json:"value"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// Phase is the stage of the search in which it is freed, from 1. With 0 or less it is fixed.
	Phase int `json:"phase,omitempty"`
	// Prior counts only if it is estimated.
	Prior  Prior   `json:"prior,omitempty"`
	Centre float64 `json:"centre,omitempty"`
	Spread float64 `json:"spread,omitempty"`
}

// Estimated reports whether the parameter is free.
func (p Parameter) Estimated() bool { return p.Phase > 0 }

// Prior is the family of a prior, which is cut at the bounds. A blank is flat, and
// adds nothing to the objective.
type Prior string

// The families.
const (
	Uniform   Prior = "uniform"   // flat, and adds ln(Upper − Lower)
	Normal    Prior = "normal"    // mean Centre, SD Spread
	Lognormal Prior = "lognormal" // median Centre, SD of the log Spread
)

// Centred reports whether a prior of the family has a Centre and a Spread.
func (p Prior) Centred() bool { return p == Normal || p == Lognormal }

// HasPrior reports whether the parameter is estimated, with a prior that is more than its bounds.
func (p Parameter) HasPrior() bool { return p.Estimated() && p.Prior.Centred() }

// Key says which parameter is meant. Each Kind uses some of the other fields.
//
// With no Years, a parameter is the base, which holds in every year. One with Years
// is a block, and replaces the base in those years; where blocks overlap, the later
// wins. A deviation is different: the one with no Years stands for all, each
// estimated by itself, and one with a year (and Season) sets just that one.
type Key struct {
	Kind Kind `json:"kind"`
	// Of names a fleet, an index or a series of sizes.
	Of string `json:"of,omitempty"`
	Group
	Class  int   `json:"class,omitempty"`
	Years  Years `json:"years,omitzero"`
	Season int   `json:"season,omitempty"`
}

// Kind is the job that a parameter does.
type Kind string

// The kinds. Each comment starts with the fields of the Key that it uses.
const (
	LnRecruits       Kind = "lnRecruits"       // log of the median recruits of one sex
	RecruitDeviation Kind = "recruitDeviation" // a deviation
	SexRatio         Kind = "sexRatio"         // a deviation: the logit of the males' share
	LnSigmaR         Kind = "lnSigmaR"         // log of the deviations' SD
	RecruitRho       Kind = "recruitRho"       // their correlation from year to year
	RecruitSize      Kind = "recruitSize"      // the mean of a gamma distribution, and its scale
	RecruitScale     Kind = "recruitScale"
	LnFemaleSize     Kind = "lnFemaleSize" // the logs of the females' two over the males'
	LnFemaleScale    Kind = "lnFemaleScale"

	LnStart      Kind = "lnStart" // Group, Class
	LnStartTotal Kind = "lnStartTotal"
	StartF       Kind = "startF" // Of a directed fleet

	StepIntercept Kind = "stepIntercept" // Sex, blocks; and so down to MoultCV
	StepDecline   Kind = "stepDecline"
	StepAt        Kind = "stepAt" // Class too
	Linf          Kind = "linf"
	K             Kind = "k"
	GrowthScale   Kind = "growthScale"
	MoultL50      Kind = "moultL50"
	MoultCV       Kind = "moultCV"

	// M has Sex and Maturity. With a Class it holds from that class upward. A block
	// sets every class.
	M         Kind = "M"
	LnMRatio  Kind = "lnMRatio"  // Sex, Maturity: see Mortality.RelativeTo
	LnMChange Kind = "lnMChange" // Sex, Maturity, and always Years, in which M is e^it times the base

	LnF             Kind = "lnF"             // Of a fleet that has catches; and so the next three
	FDeviation      Kind = "fDeviation"      // a deviation, with Season
	LnFemaleF       Kind = "lnFemaleF"       // log of the females' F over the males'
	FemaleDeviation Kind = "femaleDeviation" // a deviation, with Season

	Catchability Kind = "q"       // Of an index
	ExtraCV      Kind = "extraCV" // Of an index

	// The adaptive model's. Each counts only while its part is on.
	SigmaR      Kind = "sigmaR" // the long-run SD of log recruitment; replaces LnSigmaR
	Persistence Kind = "rho"    // the square of its correlation; replaces RecruitRho
	Steepness   Kind = "steepness"
	SigmaM      Kind = "sigmaM"  // the long-run SD of ln M
	MDrift      Kind = "mDrift"  // a deviation: a year's innovation in ln M
	SigmaQ      Kind = "sigmaQ"  // the long-run SD of ln q
	ExtraSD     Kind = "extraSD" // Of an index whose ExtraCV is fixed
	Power       Kind = "power"   // Of an index of fleets that fish
	Theta       Kind = "theta"   // Of a series of sizes

	// Unused has only its prior. Of is its name. GMACS's files can estimate such a one.
	Unused Kind = "unused"
)

// Shape is one parameter of a Curve.
type Shape string

// The shapes.
const (
	L50   Shape = "L50"
	L95   Shape = "L95"
	Width Shape = "Width"
	Slope Shape = "Slope"
	At    Shape = "At" // with a Class

	MinSize   Shape = "MinSize"
	MaxSize   Shape = "MaxSize"
	Tolerance Shape = "Tolerance"
)

// Kind is such as "captureL50". Its Key is Of a fleet, with a Sex, and may have blocks.
func (use Use) Kind(shape Shape) Kind { return Kind(string(use) + string(shape)) }

// Deviation reports whether there is one of the kind for each year or opening.
func (k Kind) Deviation() bool {
	return k == RecruitDeviation || k == SexRatio || k == FDeviation || k == FemaleDeviation || k == MDrift
}

// Logarithm reports whether a parameter of the kind is one, or is a logit.
func (k Kind) Logarithm() bool { return k.Deviation() || strings.HasPrefix(string(k), "ln") }

// Base is the key without its time.
func (k Key) Base() Key {
	k.Years = Years{}
	k.Season = 0
	return k
}

// Name is such as "M" or "captureL50[Pots,male,2005-2024]". No two keys share one.
func (k Key) Name() string {
	details := k.details()
	if details == nil {
		return string(k.Kind)
	}
	return fmt.Sprintf("%s[%s]", k.Kind, strings.Join(details, ","))
}

// Label says the key in words.
func (k Key) Label() string {
	return strings.Join(append([]string{k.Kind.Label()}, k.details()...), ", ")
}

func (k Key) details() (details []string) {
	add := func(has bool, detail string) {
		if has {
			details = append(details, detail)
		}
	}
	add(k.Of != "", k.Of)
	add(k.Group != Group{}, fmt.Sprint(k.Group))
	add(k.Class != 0, "class "+strconv.Itoa(k.Class))
	add(k.Years != Years{}, k.Years.String())
	add(k.Season != 0, "season "+strconv.Itoa(k.Season))
	return details
}

// String is such as "1998" or "2005-2024".
func (y Years) String() string {
	if y.First == y.Last {
		return strconv.Itoa(y.First)
	}
	return fmt.Sprintf("%d-%d", y.First, y.Last)
}
