package simulate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Scatter makes log recruitment wander about its pattern as an autoregression, which
// each replicate draws afresh. The zero value has none.
type Scatter struct {
	// RecruitSD is its long-run SD, and RecruitCorrelation that from one year to the next.
	RecruitSD          float64 `json:"recruitSd,omitempty"`
	RecruitCorrelation float64 `json:"recruitCorrelation,omitempty"`
}

// UsualScatter is that of the study of forecasts, unless another is asked for.
var UsualScatter = Scatter{RecruitSD: 0.6, RecruitCorrelation: 0.5}

// Shifts are lasting changes in the animals' lives. The zero value has none, and a
// year of zero is the ShiftYear.
type Shifts struct {
	// MJump multiplies natural mortality from MJumpYear on.
	MJump     float64 `json:"mJump,omitempty"`
	MJumpYear int     `json:"mJumpYear,omitempty"`
	// RecruitmentFall is the share of recruits that are lost from RecruitmentFallYear on.
	RecruitmentFall     float64 `json:"recruitmentFall,omitempty"`
	RecruitmentFallYear int     `json:"recruitmentFallYear,omitempty"`
}

// The bounds of Scatter and Shifts.
const (
	MaxRecruitSD          = 1.5
	MaxRecruitCorrelation = 0.99
	MinMJump              = 0.1
	MaxMJump              = 10
	MaxRecruitmentFall    = 0.99
)

// ShiftYear is two thirds of the way through a stock's years.
func ShiftYear(s *stock.Stock) int { return s.FirstYear + max(1, (s.LastYear()-s.FirstYear+1)*2/3) }

// dated gives each shift a year, if it has none.
func (f Shifts) dated(s *stock.Stock) Shifts {
	if f.MJump != 0 {
		f.MJumpYear = cmp.Or(f.MJumpYear, ShiftYear(s))
	}
	if f.RecruitmentFall != 0 {
		f.RecruitmentFallYear = cmp.Or(f.RecruitmentFallYear, ShiftYear(s))
	}
	return f
}

// validate checks dated shifts against the years that are simulated.
func (f Shifts) validate(first, last int) error {
	check := func(what string, size float64, year int) error {
		switch {
		case size == 0 && year != 0:
			return fault.New(what, "Give its size too, or leave the year out", "it has a year but no size")
		case size != 0 && (year <= first || year > last):
			return fault.New(what, fmt.Sprintf("Use a year from %d to %d", first+1, last), "it cannot begin in %d", year)
		}
		return nil
	}
	return cmp.Or(
		within("jump in M", cmp.Or(f.MJump, 1), MinMJump, MaxMJump),
		within("fall in recruitment", f.RecruitmentFall, 0, MaxRecruitmentFall),
		check("jump in M", f.MJump, f.MJumpYear),
		check("fall in recruitment", f.RecruitmentFall, f.RecruitmentFallYear),
	)
}

// deaths is the factor on natural mortality in a year.
func (f Shifts) deaths(year int) float64 {
	if f.MJump == 0 || year < f.MJumpYear {
		return 1
	}
	return f.MJump
}

// spared is the share of a year's recruits that the fall leaves.
func (f Shifts) spared(year int) float64 {
	if year < f.RecruitmentFallYear {
		return 1
	}
	return 1 - f.RecruitmentFall
}

// nature is how the years of one replicate depart from a steady M and a pattern of recruitment.
type nature struct {
	Shifts
	Scatter
	firstYear int
	// deviations are those of log recruitment, from the first year.
	deviations []float64
}

// natureOf draws a replicate's years, up to the one after the data.
func (w *world) natureOf(c Case, replicate int) nature {
	n := nature{Shifts: c.Shifts, Scatter: c.Scatter, firstYear: w.Stock.FirstYear}
	return n.until(w.Stock.LastYear()+1, rng.New(w.Seed, "recruits", replicate))
}

// until returns the same years, followed by fresh ones up to the last.
func (n nature) until(last int, r *rand.Rand) nature {
	n.deviations = slices.Clone(n.deviations)
	for t := len(n.deviations); t <= last-n.firstYear; t++ {
		deviation := n.RecruitSD * r.NormFloat64()
		if t > 0 {
			kept := n.RecruitCorrelation
			deviation = kept*n.deviations[t-1] + math.Sqrt(1-kept*kept)*deviation
		}
		n.deviations = append(n.deviations, deviation)
	}
	return n
}

// births is the factor on a year's recruits. Without a fall its mean is 1.
func (n nature) births(year int) float64 {
	if n.RecruitSD == 0 {
		return n.spared(year)
	}
	return n.spared(year) * math.Exp(n.deviations[year-n.firstYear]-n.RecruitSD*n.RecruitSD/2)
}
