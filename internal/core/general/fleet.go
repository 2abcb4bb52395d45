package general

import (
	"cmp"
	"slices"
)

// Fleet is a fishery or a survey. It fishes in the years and seasons that have some Catch.
type Fleet struct {
	Name string `json:"name"`
	// Directed fleets are those whose fishing the control rule and the harvester's
	// slider set. The others go on at their average.
	Directed bool `json:"directed,omitempty"`
	// Capture and Retention have a curve for each sex.
	Capture   []Curve `json:"capture"`
	Retention []Curve `json:"retention"`
	// Within names a fleet whose capture curve multiplies this one's.
	Within string `json:"within,omitempty"`
}

// Curve is the share of each class that is caught, or that is kept when caught.
type Curve struct {
	Form Form `json:"form"`
	// FreeClasses is the number of small classes that have their own share under Falling.
	FreeClasses int `json:"freeClasses,omitempty"`
	// Like names the earlier fleet whose curve is copied under Copied.
	Like string `json:"like,omitempty"`
	// ScaledToLast divides a capture curve that has parameters by its last value.
	ScaledToLast bool `json:"scaledToLast,omitempty"`
	// Released says that what a retention curve keeps is put back after all, and so
	// dies only as discards do.
	Released bool `json:"released,omitempty"`
}

// Form is the shape of a Curve.
type Form string

// The forms, with their parameters; x is size.
const (
	Logistic   Form = "logistic"    // 1/(1 + e^−(x − L50)/Width)
	Logistic95 Form = "logistic-95" // the same, by L50 and L95
	Falling    Form = "falling"     // 1/(1 + e^Slope·(x − L50)), but At in the FreeClasses
	Rising     Form = "rising"      // logistic by its Slope, and 0.999 in the last class
	ByClass    Form = "by-class"    // At, for each class
	SizeLimits Form = "size-limits" // all from MinSize to MaxSize, and the share Tolerance of the rest
	None       Form = "none"
	All        Form = "all"
	Copied     Form = "copied"   // that of the fleet that it is Like, for the same sex
	AsMales    Form = "as-males" // for females, the males' curve
)

// Use tells a fleet's two curves apart.
type Use string

// The uses.
const (
	Capture   Use = "capture"
	Retention Use = "retention"
)

// Curve returns one of the fleet's curves.
func (f *Fleet) Curve(use Use, sex Sex) Curve {
	if use == Capture {
		return f.Capture[sex.Index()]
	}
	return f.Retention[sex.Index()]
}

// FleetIndex is the place of the fleet with a name, or −1.
func (s *Stock) FleetIndex(name string) int {
	return slices.IndexFunc(s.Fleets, func(f Fleet) bool { return f.Name == name })
}

// Time is a season of a year.
type Time struct {
	Year   int `json:"year"`
	Season int `json:"season"`
}

// Compare is negative if t is the earlier of two times, and positive if it is the later.
func (t Time) Compare(other Time) int { return cmp.Or(t.Year-other.Year, t.Season-other.Season) }

// Fishes reports whether a fleet has any Openings. One that has none is a survey.
func (s *Stock) Fishes(fleet string) bool { return s.Openings(fleet, "") != nil }

// Openings lists, in order, the times at which a fleet has a Catch: of females alone
// if the sex is Female, and otherwise of any animals.
func (s *Stock) Openings(fleet string, sex Sex) (times []Time) {
	for _, series := range s.Catches {
		for _, c := range series.Rows {
			if c.Fleet == fleet && c.Value+c.Effort > 0 && (sex != Female || c.Sex == Female) {
				times = append(times, c.Time)
			}
		}
	}
	slices.SortFunc(times, Time.Compare)
	return slices.Compact(times)
}

// Yields reports whether the forms of a fleet's own curves allow a catch above zero.
func (s *Stock) Yields(c Catch) bool {
	f := &s.Fleets[s.FleetIndex(c.Fleet)]
	return slices.ContainsFunc(s.SexNames(), func(sex Sex) bool {
		kept := f.Curve(Retention, sex).Form
		return agree(c.Sex, sex) && f.Curve(Capture, sex).Form != None &&
			(c.Part != Retained || kept != None) && (c.Part != Discarded || kept != All)
	})
}

// Fitted reports whether a curve of the form has parameters of its own.
func (f Form) Fitted() bool {
	return f == Logistic || f == Logistic95 || f == Falling || f == Rising || f == ByClass || f == SizeLimits
}
