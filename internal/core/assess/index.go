package assess

import (
	"math"

	"echino/internal/core/stock"
)

// series is one abundance index.
type series struct {
	cpue              bool
	points            []point
	biomass, dBiomass []float64 // by year
	value, lnQ        float64
}

type point struct {
	t            int
	lnIndex, sd  float64
	weight       float64 // the point's share of the precision
	lnB, z, pull float64 // pull is ∂ln q/∂ln(I/B)
}

func (m *Model) prepareIndices() {
	for _, index := range m.Stock.Indices {
		s := series{cpue: index.Kind == stock.CPUE, biomass: m.scratch.surveyed, dBiomass: m.scratch.dSurveyed}
		if s.cpue {
			s.biomass, s.dBiomass = m.state.ExploitableBiomass, m.scratch.dExploitable
		}
		precision := 0.0
		for _, o := range index.Points {
			p := point{t: o.Year - m.Stock.FirstYear, lnIndex: math.Log(o.Value), sd: index.SD}
			if o.CV > 0 {
				p.sd = math.Sqrt(math.Log1p(o.CV * o.CV))
			}
			if !s.cpue {
				m.surveyIn(p.t)
			}
			precision += 1 / (p.sd * p.sd)
			s.points = append(s.points, p)
		}
		for i, p := range s.points {
			s.points[i].weight = 1 / (p.sd * p.sd * precision)
		}
		m.indices = append(m.indices, s)
	}
}

// evaluate sets the series' value, adds its derivatives to dBiomass, and
// returns the derivative by the power. Catchability q is the weighted mean of
// I/B^power: geometric under the balanced rule, and otherwise arithmetic.
func (s *series) evaluate(o *stock.Options, cpuePower float64) (dPower float64) {
	power := 1.0
	if s.cpue {
		power = cpuePower
	}
	s.lnQ = 0
	for i := range s.points {
		p := &s.points[i]
		p.lnB = math.Log(s.biomass[p.t])
		p.pull = p.weight
		s.lnQ += p.weight * (p.lnIndex - power*p.lnB)
	}
	if o.Exploitation != stock.Balanced && len(s.points) > 0 {
		sum := 0.0
		for i := range s.points {
			p := &s.points[i]
			p.pull *= math.Exp(p.lnIndex - power*p.lnB - s.lnQ)
			sum += p.pull
		}
		for i := range s.points {
			s.points[i].pull /= sum
		}
		s.lnQ += math.Log(sum)
	}

	// Each point's derivative has its own part, and a part through q.
	s.value = 0
	dLnQ := 0.0
	add := func(p *point, dLnRatio float64) {
		s.dBiomass[p.t] -= dLnRatio * power / s.biomass[p.t]
		dPower -= dLnRatio * p.lnB
	}
	for i := range s.points {
		p := &s.points[i]
		p.z = (p.lnIndex - power*p.lnB - s.lnQ) / p.sd
		value, slope := indexTerm(o.IndexLikelihood, p.z, p.sd)
		s.value += value
		dLnQ -= slope / p.sd
		add(p, slope/p.sd)
	}
	for i := range s.points {
		add(&s.points[i], dLnQ*s.points[i].pull)
	}
	if !s.cpue {
		return 0
	}
	return dPower
}

// indexTerm returns minus the log likelihood of a standardised residual, and its derivative.
func indexTerm(kind stock.IndexLikelihood, z, sd float64) (value, slope float64) {
	switch kind {
	case stock.NormalIndex:
		return z * z / 2, z
	case stock.StudentT:
		return 2.5 * math.Log1p(z*z/4), 5 * z / (4 + z*z)
	default:
		bell := math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi * sd)
		return -math.Log(bell + 0.01), z * bell / (bell + 0.01)
	}
}
