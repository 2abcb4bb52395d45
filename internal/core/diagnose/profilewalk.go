package diagnose

import (
	"math"
	"slices"

	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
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
func terms(s *stock.Stock, r *model.Report) (names []string, values []float64, data int) {
	add := func(name string, value float64) { names, values = append(names, name), append(values, value) }
	for i, index := range s.Indices {
		if informative(index) {
			add(indexName(index), r.Indices[i].Value)
		}
	}
	for _, z := range sampledOf(s, r) {
		if len(z.Samples) > 0 {
			add(z.from+" sizes", z.fit.Value)
		}
	}
	data, innovations := len(names), 0.0
	if prior, _ := s.Prior(stock.Eps); prior.Distribution != stock.Fixed {
		var within []float64
		for _, eps := range r.Parameters[model.Eps:][:len(s.Seasons)] {
			within = append(within, min(max(eps, prior.Lower), prior.Upper))
		}
		for _, density := range model.PriorDensity(prior, within) {
			innovations -= math.Log(max(density, 1e-300))
		}
	}
	add("recruitment prior", innovations)
	add("other priors", r.Priors-innovations)
	add("exploitation limit", r.Penalty)
	return names, values, data
}

// armRequest asks for one side of a profile.
type armRequest struct {
	Stock     *stock.Stock
	Mode      []float64
	Place     int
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
	m, err := model.New(req.Stock)
	if err != nil {
		return nil, err
	}
	base := m.Report(req.Mode)
	_, origin, _ := terms(req.Stock, base)
	end, stride, last, distance := req.end(m.Parameters[req.Place].Prior), 0.05, req.Mode, 0.0
	for try := 0; try < 2*armSteps && len(steps) < armSteps && (end-last[req.Place])*req.Direction > 1e-9; try++ {
		progress(max(float64(len(steps))/armSteps, distance/math.Sqrt(2*armHeight)) * 0.99)
		value := last[req.Place] + req.Direction*stride
		if req.Place == model.M {
			value = max(last[req.Place], 0.001) * math.Exp(req.Direction*stride)
		}
		if (value-end)*req.Direction > 0 {
			value = end
		}
		best := req.hold(m, last, value)
		rise := best.Objective - base.Objective()
		reached := math.Sqrt(2 * max(rise, 0))
		if !stats.Finite(rise) || reached-distance > 1 && stride > 1e-3 {
			stride /= 3
			continue
		}
		_, parts, _ := terms(req.Stock, m.Report(best.Parameters))
		for i := range parts {
			parts[i] -= origin[i]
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
func (req armRequest) end(prior stock.Prior) float64 {
	at := req.Mode[req.Place]
	end := at * math.Pow(5, req.Direction)
	if req.Place == model.LnR0 { // a mode on the plateau may be far above the smallest stock that fits
		end = min(at+40*req.Direction, at+8)
	} else if req.Direction > 0 {
		end = max(end, 0.5)
	}
	if prior.Distribution == stock.Fixed {
		return end
	}
	return min(max(end, prior.Lower), prior.Upper)
}

// hold finds the best fit at a value, from the last step and from a second
// start, since one search alone can follow a false mode.
func (req armRequest) hold(m *model.Model, last []float64, value float64) posterior.Mode {
	near, afresh := slices.Clone(last), slices.Clone(req.Mode)
	if near[req.Place], afresh[req.Place] = value, value; req.Place != model.LnR0 {
		afresh = posterior.Rescale(m, afresh, 0.5)
	}
	best := posterior.Descend(m, near, req.Place)
	if slices.Equal(near, afresh) {
		return best
	}
	if other := posterior.Descend(m, afresh, req.Place); other.Objective < best.Objective-1e-6 {
		return other
	}
	return best
}
