package diagnose

import (
	"math"
	"slices"

	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/job"
)

// Step is the best fit with one parameter held at a value. Total and Parts are
// the objective and its terms, each less its value at the mode.
type Step struct {
	Value float64   `json:"value"`
	Total float64   `json:"total"`
	Parts []float64 `json:"parts"`
}

// terms splits the objective: first by data source, and then what is assumed.
func (c comparison) terms() []term { return slices.Concat(c.data, c.assumed) }

// armRequest asks for one side of a profile.
type armRequest struct {
	Axis      axis
	Direction float64
}

const (
	// armHeight is the rise in the objective at which an arm ends.
	armHeight = 5
	armSteps  = 16
)

// armTask walks away from the mode, in steps that it adapts so that √(2·rise),
// which is the distance in standard errors, grows by about a half each time.
var armTask = job.Define("diagnose.profile", func(req armRequest, progress job.Progress) (steps []Step, err error) {
	a := req.Axis
	m, err := surfaceOf(a.Stock)
	if err != nil {
		return nil, err
	}
	origin, base := m.compare(a.Mode).terms(), m.objective(a.Mode)
	end, stride, last, distance := req.end(), 0.05, a.Mode, 0.0
	for try := 0; try < 2*armSteps && len(steps) < armSteps && (end-last[a.Place])*req.Direction > 1e-9; try++ {
		progress(max(float64(len(steps))/armSteps, distance/math.Sqrt(2*armHeight)) * 0.99)
		value := last[a.Place] + req.Direction*stride
		if a.Rate {
			value = max(last[a.Place], 0.001) * math.Exp(req.Direction*stride)
		}
		if (value-end)*req.Direction > 0 {
			value = end
		}
		best := a.hold(m, last, value)
		rise := best.Objective - base
		reached := math.Sqrt(2 * max(rise, 0))
		if !stats.Finite(rise) || reached-distance > 1 && stride > 1e-3 {
			stride /= 3
			continue
		}
		var parts []float64
		for i, t := range m.compare(best.Parameters).terms() {
			parts = append(parts, t.value-origin[i].value)
		}
		if steps = append(steps, Step{value, rise, parts}); rise > armHeight {
			break
		}
		stride *= min(2, 0.5/max(math.Abs(reached-distance), 0.01))
		last, distance = best.Parameters, reached
	}
	return steps, nil
})

// end is as far as the arm may go.
func (req armRequest) end() float64 {
	a := req.Axis
	at := a.Profile.Estimate
	end := at * math.Pow(5, req.Direction)
	if !a.Rate { // a mode on the plateau may be far above the smallest stock that fits
		end = min(at+40*req.Direction, at+8)
	} else if req.Direction > 0 {
		end = max(end, 0.5)
	}
	if a.Profile.Fixed {
		return end
	}
	return min(max(end, a.Lower), a.Upper)
}

// hold finds the best fit at a value, from the last step. A classic stock has a second
// start, since one search alone can follow a false mode. For a general one that would take
// minutes, and the jittered starts look for other modes.
func (a axis) hold(m surface, last []float64, value float64) posterior.Mode {
	near, afresh := slices.Clone(last), slices.Clone(a.Mode)
	near[a.Place] = value
	afresh[a.Place] = value
	best := m.descend(near, a.Place)
	classic, twice := m.(classicSurface)
	if twice && a.Rate {
		afresh = posterior.Rescale(classic.m, afresh, 0.5)
	}
	if !twice || slices.Equal(near, afresh) {
		return best
	}
	other := m.descend(afresh, a.Place)
	if other.Objective < best.Objective-1e-6 {
		return other
	}
	return best
}
