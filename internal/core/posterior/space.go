package posterior

import (
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/infer"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// Space is minus the log posterior in a Frame's coordinates, as an infer.Density.
// There is a coordinate for each parameter that is not fixed, in the same order.
type Space struct {
	m     *model.Model
	frame Frame
	// free lists the parameters that have coordinates, and coordinatesOf those of each kind.
	free          []int
	coordinatesOf map[stock.Parameter][]int

	density *engine.Function
	// mapping takes x to p, and does no more.
	mapping *engine.Program
	x, p    []float64
}

// NewSpace records the map from a frame's coordinates, and the model behind it.
func NewSpace(m *model.Model, f *Frame) *Space {
	s := &Space{m: m, frame: *f, coordinatesOf: map[stock.Parameter][]int{}}
	for i, q := range m.Parameters {
		if !q.Fixed() {
			s.coordinatesOf[q.Kind] = append(s.coordinatesOf[q.Kind], len(s.free))
			s.free = append(s.free, i)
		}
	}
	input := new(engine.Graph).Input(len(s.free))
	x, lnWarps := warped(input, f.Warps)
	v, lnJacobian := s.withinBounds(x)
	lnJacobian = lnJacobian.Plus(lnWarps)
	if f.Basis != nil {
		innovations, lnSlope := f.Basis.innovations(x.Pick(s.coordinatesOf[stock.Eps]), v)
		v[stock.Eps] = innovations
		lnJacobian = lnJacobian.Plus(lnSlope)
	}
	if f.Anchor != nil {
		lnR0, lnSlope := f.Anchor.lnR0(m, x.Pick(s.coordinatesOf[stock.LnR0]), v)
		v[stock.LnR0] = lnR0
		lnJacobian = lnJacobian.Plus(lnSlope)
	}
	parameters := m.Join(v)
	s.mapping = engine.Outlets{&s.x: input, &s.p: parameters}.Compile()

	objective := m.Objective(m.History(m.Processes(v)), v)
	s.density = engine.NewFunction(input, objective.Total.Minus(lnJacobian)).With(parameters)
	return s
}

// warped returns the coordinates that y stands for, and the log of the Jacobian.
func warped(y engine.Vector, warps []infer.Warp) (x, lnJacobian engine.Vector) {
	x, lnJacobian = y, engine.Of(0)
	for _, w := range warps {
		stretched, lnSlope := w.Apply(y.At(w.Coordinate))
		x = engine.Join(x.Slice(0, w.Coordinate), stretched, x.Slice(w.Coordinate+1, x.Len()))
		lnJacobian = lnJacobian.Plus(lnSlope)
	}
	return x, lnJacobian
}

// takesLogit reports whether the frame leaves a kind of parameter to the logit.
func (f *Frame) takesLogit(kind stock.Parameter) bool {
	return (kind != stock.LnR0 || f.Anchor == nil) && (kind != stock.Eps || f.Basis == nil)
}

// withinBounds returns the parameters that are fixed, standard or take the logit, and the
// log of the Jacobian, but for a constant.
func (s *Space) withinBounds(x engine.Vector) (v model.Values, lnJacobian engine.Vector) {
	v = model.Values{}
	var kinds []stock.Parameter
	var coordinates []int
	for _, kind := range s.m.Kinds() {
		places := s.m.Places(kind)
		switch first := s.m.Parameters[places[0]]; {
		case first.Fixed():
			v[kind] = engine.Repeat(first.Prior.Value(), len(places))
		case s.m.Standard(kind):
			v[kind] = x.Pick(s.coordinatesOf[kind])
		case s.frame.takesLogit(kind):
			kinds = append(kinds, kind)
			coordinates = append(coordinates, s.coordinatesOf[kind]...)
		}
	}
	shares := x.Pick(coordinates).Logistic()
	from := 0
	for _, kind := range kinds {
		prior, _ := s.m.Stock.Prior(kind)
		to := from + len(s.coordinatesOf[kind])
		v[kind] = shares.Slice(from, to).Scale(prior.Upper - prior.Lower).Shift(prior.Lower)
		from = to
	}
	return v, shares.Times(shares.Complement()).Log().Sum()
}

// Parameters returns the parameters at x. The next call overwrites them.
func (s *Space) Parameters(x []float64) []float64 {
	copy(s.x, x)
	s.mapping.Run()
	return s.p
}

// Eval implements infer.Density.
func (s *Space) Eval(x, gradient []float64) float64 {
	value := s.density.Eval(x, gradient)
	p := s.density.Aside()
	for _, i := range s.free {
		prior := &s.m.Parameters[i].Prior
		if !(p[i] >= prior.Lower && p[i] <= prior.Upper) {
			return math.Inf(1)
		}
	}
	return value
}

// coordinates inverts Parameters, in a frame with no Warps.
func (s *Space) coordinates(p []float64) []float64 {
	x := make([]float64, len(s.free))
	for j, i := range s.free {
		x[j] = p[i]
		if !s.m.Standard(s.m.Parameters[i].Kind) {
			x[j] = boundsOf(s.m.Parameters[i].Prior).coordinate(p[i])
		}
	}
	v := s.m.Split(engine.Of(p...))
	if basis := s.frame.Basis; basis != nil {
		copy(x[s.coordinatesOf[stock.Eps][0]:], basis.coordinates(v).Values())
	}
	if anchor := s.frame.Anchor; anchor != nil {
		x[s.coordinatesOf[stock.LnR0][0]] = anchor.coordinate(s.m, v)
	}
	return x
}

// coordinatesAt returns those of the parameters at some places.
func (s *Space) coordinatesAt(places []int) (coordinates []int) {
	for _, i := range places {
		coordinates = append(coordinates, slices.Index(s.free, i))
	}
	return coordinates
}
