package estimate

import (
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
)

// Space is minus the log posterior, as an infer.Density. Its coordinates are a one-to-one
// map of the parameters, with its Jacobian, so they change how fast a sampler mixes and
// never what it draws.
//
// A logarithm is its own coordinate until it nears a bound, so that the ridges between
// logarithms stay straight. So are the intercept and the slope of growth, which make another.
// Any other parameter has the logit of its place between its bounds.
// The data fix the sum of a mean and a deviation far better than either, so a deviation's
// coordinate is that sum. They also fix sums of neighbouring years' recruits, so those are
// on their own scale above a knee, and on the log scale only below it. A catch fixes F times
// the weight within reach of the gear, so the coordinates of F have the log of that added.
// Where the adaptive model loosens the indices, that weight follows all the other parameters.
type Space struct {
	m *dynamics.Model
	// knee is the log of half the mode's median recruitment.
	knee float64
	// units has the size of 1 in each coordinate that is straight, and 0 for a logit.
	units []float64
	// One program takes x to the parameters. The other takes the gradient by them back to x.
	forward, back             *engine.Program
	x, p, jacobian            []float64
	backX, byParameters, byXs []float64
}

// bend is the scale of a straight coordinate's approach to its bounds.
const bend = 0.25

// NewSpace records the map from the coordinates to the parameters, around a mode.
func NewSpace(m *dynamics.Model, mode []float64) *Space {
	s, g, n := &Space{m: m, knee: -math.Ln2}, new(engine.Graph), len(m.Parameters)
	for i, p := range m.Parameters {
		if p.Kind == general.LnRecruits {
			s.knee += mode[i]
		}
		s.units = append(s.units, unitOf(p, mode[i]))
	}
	x, byParameters := g.Input(n), g.Input(n)

	recruits := placesOf(m, general.RecruitDeviation)
	z := x.Pick(recruits)
	lnRecruits := softplus(z).Shift(1e-300).Log()
	sums := x.Plus(lnRecruits.Shift(s.knee).Minus(z).Pool(recruits, n))
	jacobian := softplus(z.Scale(-1)).Plus(lnRecruits).Sum()

	if ratios := placesOf(m, general.SexRatio); ratios != nil {
		logits, lnSlope := sexRatios(x.Pick(ratios), m.Stock.Follows(general.CentredSexRatio))
		sums = sums.Plus(logits.Minus(x.Pick(ratios)).Pool(ratios, n))
		jacobian = jacobian.Minus(lnSlope)
	}

	// Each stage needs only parameters that the stage before has got right.
	deviations, means := deviationPlaces(m)
	apart := func(sums engine.Vector) (p, lnSlopes engine.Vector) {
		p, _ = s.withinBounds(sums)
		return s.withinBounds(sums.Minus(p.Pick(means).Pool(deviations, n)))
	}
	lnReach := m.LnReach
	p, _ := s.withinBounds(sums)
	if m.Stock.Loosens() {
		lnReach = m.LnPresence
		p, _ = apart(sums)
	}
	p, lnSlopes := apart(sums.Minus(shear(m, lnReach(p, mode))))
	jacobian = jacobian.Minus(lnSlopes.Sum())

	s.forward = engine.Outlets{&s.x: x, &s.p: p, &s.jacobian: jacobian}.Compile()
	s.back = engine.Outlets{
		&s.backX:        x,
		&s.byParameters: byParameters,
		&s.byXs:         engine.Gradient(p.Dot(byParameters).Plus(jacobian), x),
	}.Compile()
	return s
}

// unitOf keeps the bend of a line of growth to a twentieth of its value, so that its ridge is clear of it.
func unitOf(p general.Parameter, mode float64) float64 {
	switch width := p.Upper - p.Lower; {
	case p.Kind.Logarithm():
		return 1
	case p.Kind == general.StepIntercept, p.Kind == general.StepDecline:
		return min(max(math.Abs(mode)/5, width/1000), width/10)
	}
	return 0
}

// shear returns what is added to each parameter of F for the reach of its gear, which is
// given for each of a fleet's openings.
func shear(m *dynamics.Model, lnReach [][]engine.Vector) engine.Vector {
	parts := make([]engine.Vector, len(m.Parameters))
	for i, p := range m.Parameters {
		parts[i] = engine.Of(0)
		switch f := m.Stock.FleetIndex(p.Of); p.Kind {
		case general.LnF, general.FDeviation:
			parts[i] = lnReach[f][0]
		case general.LnFemaleF, general.FemaleDeviation:
			parts[i] = lnReach[f][1].Minus(lnReach[f][0])
		}
		switch {
		case parts[i].Len() == 1: // not of F, or of a fleet with one opening
		case p.Kind.Deviation():
			at := general.Time{Year: p.Years.First, Season: p.Season}
			parts[i] = parts[i].At(slices.Index(m.Stock.Openings(p.Of, ""), at))
		default:
			parts[i] = parts[i].Mean()
		}
	}
	return engine.Join(parts...)
}

// deviationPlaces pairs the place of each deviation with that of its mean, if that is estimated.
func deviationPlaces(m *dynamics.Model) (deviations, means []int) {
	meanOf := map[general.Kind]general.Kind{
		general.RecruitDeviation: general.LnRecruits,
		general.FDeviation:       general.LnF,
		general.FemaleDeviation:  general.LnFemaleF,
	}
	for i, p := range m.Parameters {
		key := general.Key{Kind: meanOf[p.Kind], Of: p.Of}
		mean := slices.IndexFunc(m.Parameters, func(q general.Parameter) bool { return q.Key == key })
		if mean >= 0 {
			deviations = append(deviations, i)
			means = append(means, mean)
		}
	}
	return deviations, means
}

// withinBounds returns the parameters, and the log of each one's slope, but for a constant.
func (s *Space) withinBounds(x engine.Vector) (p, lnSlopes engine.Vector) {
	var straight, others []int
	var lower, upper []float64
	for i, q := range s.m.Parameters {
		if s.units[i] > 0 {
			straight = append(straight, i)
		} else {
			others = append(others, i)
		}
		lower = append(lower, q.Lower)
		upper = append(upper, q.Upper)
	}
	low, high := engine.Of(lower...), engine.Of(upper...)

	y, units := x.Pick(straight), engine.Of(s.units...).Pick(straight)
	under := softplus(low.Pick(straight).Over(units).Minus(y).Scale(1 / bend))
	over := softplus(y.Minus(high.Pick(straight).Over(units)).Scale(1 / bend))
	p = y.Plus(under.Minus(over).Scale(bend)).Times(units).Pool(straight, x.Len())

	logits := x.Pick(others)
	p = p.Plus(logits.Logistic().Times(high.Minus(low).Pick(others)).Plus(low.Pick(others)).Pool(others, x.Len()))
	return p, engine.Join(under, over, softplus(logits), softplus(logits.Scale(-1))).Scale(-1)
}

// softplus is ln(1 + eᵃ), in a form that cannot overflow.
func softplus(a engine.Vector) engine.Vector {
	positive := a.AtLeast(engine.Of(0))
	return positive.Plus(a.Minus(positive.Scale(2)).Exp().Shift(1).Log())
}

// Parameters returns the parameters at x. The next call overwrites them.
func (s *Space) Parameters(x []float64) []float64 {
	copy(s.x, x)
	s.forward.Run()
	return s.p
}

// Eval implements infer.Density.
func (s *Space) Eval(x, gradient []float64) float64 {
	if gradient == nil {
		return s.m.Evaluate(s.Parameters(x), nil) + s.jacobian[0]
	}
	value := s.m.Evaluate(s.Parameters(x), s.byParameters)
	copy(s.backX, x)
	s.back.Run()
	copy(gradient, s.byXs)
	return value + s.jacobian[0]
}

// coordinates inverts Parameters, at the mode, once that is moved off its bounds.
func (s *Space) coordinates(p []float64) []float64 {
	x := make([]float64, len(p))
	for i, q := range s.m.Parameters {
		above, below := p[i]-q.Lower, q.Upper-p[i]
		if onBound(q, p[i]) {
			margin := 1e-3 * (q.Upper - q.Lower)
			above, below = max(above, margin), max(below, margin)
		}
		x[i] = math.Log(above / below)
		if unit := s.units[i]; unit > 0 {
			x[i] = (q.Lower+above)/unit + bend*math.Log(math.Expm1(-above/unit/bend)/math.Expm1(-below/unit/bend))
		}
	}
	deviations, means := deviationPlaces(s.m)
	for j, i := range deviations {
		x[i] += p[means[j]]
	}
	for _, i := range placesOf(s.m, general.RecruitDeviation) {
		recruits := math.Exp2((x[i] - s.knee) * math.Log2E)
		x[i] = recruits + math.Log(-math.Expm1(-recruits))
	}
	ratios := placesOf(s.m, general.SexRatio)
	logits := engine.Of(x...).Pick(ratios).Values()
	for j, value := range sexRatioCoordinates(logits, s.m.Stock.Follows(general.CentredSexRatio)) {
		x[ratios[j]] = value
	}
	return x
}
