package curvefit

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
)

// problem is one curve and its data. Parameters are those of Curve.Free, and only
// a curve with no optimum reaches their bounds.
type problem struct {
	infer.LeastSquares // with equal weights
	kind               growth.Kind
	returns            []growth.Return
	smallest, largest  float64 // sizes at release
	rate               float64 // a typical annual increment
}

func newProblem(kind growth.Kind, returns []growth.Return) *problem {
	p := &problem{kind: kind, returns: returns}
	p.smallest, p.largest = growth.SizeRange(returns)
	p.Predict = p.increments
	p.Weights = slices.Repeat([]float64{1}, len(returns))
	var grown, years float64
	for _, r := range returns {
		p.Observed = append(p.Observed, r.Increment)
		grown += max(r.Increment, 0)
		years += r.Years
	}
	p.rate = grown / years
	span, lnRate := p.largest-p.smallest, math.Log(p.rate)
	switch kind {
	case growth.Bertalanffy:
		// At the least K, growth slows by one part in ten million over the sizes tagged.
		p.Lower = []float64{lnRate - 12, math.Log(1e-7 * p.rate / p.largest)}
		p.Upper = []float64{lnRate + 12, math.Log(50)}
		p.Scale = []float64{1, 1}
	case growth.DoseResponse:
		lnSize := math.Log(p.largest)
		p.Lower = []float64{lnRate - 12, lnSize - 9, -math.Log(200)}
		p.Upper = []float64{lnRate + 9, lnSize + 5, math.Log(100)}
		p.Scale = []float64{1, 1, 1}
	default:
		p.Lower = []float64{lnRate - 12, p.smallest - 10*span, math.Log(span / 200)}
		p.Upper = []float64{lnRate + 9, p.largest + 10*span, math.Log(span * 100)}
		p.Scale = []float64{1, span, 1}
	}
	return p
}

// increments writes the expected increment of each return.
func (p *problem) increments(x, expected []float64) {
	curve := growth.FromFree(p.kind, x)
	for i, r := range p.returns {
		expected[i] = curve.Increment(r.Size, r.Years)
	}
}

// starts searches a grid of shapes scaled to the data, gives each its best
// height, and returns the most promising.
func (p *problem) starts() [][]float64 {
	const kept = 6
	type candidate struct {
		x       []float64
		squares float64
	}
	var candidates []candidate
	for _, x := range p.shapes() {
		p.setHeight(x)
		p.Clamp(x)
		candidates = append(candidates, candidate{x, p.Squares(x)})
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.squares, b.squares) })
	starts := make([][]float64, kept)
	for i := range starts {
		starts[i] = candidates[i].x
	}
	return starts
}

func (p *problem) shapes() (shapes [][]float64) {
	span, lnRate := p.largest-p.smallest, math.Log(p.rate)
	if p.kind == growth.Bertalanffy {
		for _, times := range []float64{0.6, 0.8, 1, 1.3, 2, 5, 100} {
			linf := times * p.largest
			shapes = append(shapes, growth.Curve{Kind: p.kind, P: [3]float64{linf, 2 * p.rate / linf}}.Free())
		}
		return shapes
	}
	for _, along := range []float64{-1, -0.3, 0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1.1, 2} {
		for _, wide := range []float64{0.05, 0.12, 0.25, 0.5, 1, 3} {
			centre, width := p.smallest+along*span, wide*span
			if p.kind == growth.DoseResponse {
				centre = max(centre, p.largest/20)
				centre, width = math.Log(centre), width/centre/2
			}
			shapes = append(shapes, []float64{lnRate, centre, math.Log(width)})
		}
	}
	return shapes
}

// setHeight scales the curve to the data by linear least squares, which is
// exact for the curves that scale an annual increment and close for the others.
func (p *problem) setHeight(x []float64) {
	curve := growth.FromFree(p.kind, x)
	var cross, square float64
	for _, r := range p.returns {
		expected := curve.Increment(r.Size, r.Years)
		cross, square = cross+expected*r.Increment, square+expected*expected
	}
	if cross <= 0 || square == 0 {
		return
	}
	x[0] += math.Log(cross / square)
	if p.kind == growth.Bertalanffy {
		x[1] += math.Log(cross / square) // L∞ stays put
	}
}
