package dynamics

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// objective is minus the log posterior, on the natural scale and with no Jacobian.
// Its terms are as they are before their weights.
type objective struct {
	total Vector
	// steering holds still what the objective leaves free. It is not part of the total.
	steering Vector

	catches []seriesTerm
	indices []indexTerm
	sizes   []sizesTerm
	// tags and increments are by sex.
	tags, increments   []Vector
	recruits, sexRatio Vector
	priors             Vector
	penalties          penalties
}

func (m *Model) recordedObjective() *objective {
	if m.objective != nil {
		return m.objective
	}
	h := m.recordedHistory()
	o := &objective{
		recruits:  m.recruitTerm(h),
		sexRatio:  m.sexRatioTerm(h.recruitment),
		priors:    m.priors().Plus(m.scalePrior(h)),
		penalties: m.penalties(h),
		steering:  m.steering(),
	}
	o.total = o.recruits.Plus(o.sexRatio).Plus(o.priors).Plus(o.penalties.total)
	add := func(term Vector, weight float64) { o.total = o.total.Plus(term.Scale(weight)) }
	for i, series := range m.Stock.Catches {
		o.catches = append(o.catches, m.compareCatches(series, h))
		add(o.catches[i].value, series.Weight)
	}
	for i, index := range m.Stock.Indices {
		o.indices = append(o.indices, m.compareIndex(index, h))
		add(o.indices[i].value, index.Weight)
	}
	for i, series := range m.Stock.Sizes {
		o.sizes = append(o.sizes, m.compareSizes(series, h))
		add(o.sizes[i].value, series.Weight)
	}
	for i, sex := range m.Stock.SexNames() {
		o.tags = append(o.tags, m.tagTerm(sex, h))
		o.increments = append(o.increments, m.incrementTerm(sex))
		add(o.tags[i], m.Stock.TagWeight)
		add(o.increments[i], 1)
	}
	m.objective = o
	return o
}

const halfLn2Pi = 0.918938533204672741780329736406

// normal is minus the log density of some residuals, given one SD or one for each.
func normal(residuals, sd Vector) Vector {
	n := residuals.Len()
	if n == 0 {
		return engine.Of(0)
	}
	z := residuals.Times(engine.Of(1).Over(sd))
	lnSDs := sd.Log().Sum().Scale(float64(n / sd.Len()))
	return z.Dot(z).Scale(0.5).Plus(lnSDs).Shift(halfLn2Pi * float64(n))
}

// priors is minus the log density of those of the estimated parameters.
func (m *Model) priors() Vector {
	flat := 0.0
	var plain, logged []int
	for i, p := range m.Parameters {
		switch p.Prior {
		case general.Uniform:
			flat += math.Log(p.Upper - p.Lower)
		case general.Normal:
			plain = append(plain, i)
		case general.Lognormal:
			logged = append(logged, i)
		}
	}
	var centres, spreads []float64
	for _, i := range append(plain, logged...) {
		centres = append(centres, m.Parameters[i].Centre)
		spreads = append(spreads, m.Parameters[i].Spread)
	}
	for i := len(plain); i < len(centres); i++ {
		centres[i] = math.Log(centres[i])
	}
	logs := m.input.Pick(logged).Log()
	residuals := engine.Join(m.input.Pick(plain), logs).Minus(engine.Of(centres...))
	return normal(residuals, engine.Of(spreads...)).Plus(logs.Sum()).Shift(flat)
}
