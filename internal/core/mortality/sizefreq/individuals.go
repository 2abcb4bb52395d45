package sizefreq

import (
	"math"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"echino/internal/core/growth"
	"echino/internal/fault"
)

// Population simulates animals one life at a time. It shares no arithmetic with
// the fitted model, so each is a check on the other.
type Population struct {
	values    Values
	legalSize float64
	least     float64   // a mortality that every animal exceeds
	born      []float64 // cumulative survivors at that mortality, by month of birth, latest first
	random    *rand.Rand
}

// Animal is one simulated individual.
type Animal struct{ L, K, Size float64 }

// NewPopulation draws a history of recruitment: lognormal from month to month,
// with coefficient of variation recruitmentCV.
func NewPopulation(v Values, legalSize, recruitmentCV float64, random *rand.Rand) *Population {
	p := &Population{values: v, legalSize: legalSize, random: random}
	p.least = v.Z * math.Exp(-v.B*(v.MuL+6*v.SigmaL))
	if recruitmentCV > 0 {
		sd, total := math.Sqrt(math.Log1p(recruitmentCV*recruitmentCV)), 0.0
		for month := range int(12*12/p.least) + 1 {
			total += math.Exp(sd*random.NormFloat64() - p.least*float64(month)/12)
			p.born = append(p.born, total)
		}
	}
	return p
}

// Catch returns n living animals, as selectivity finds them.
func (p *Population) Catch(n int) ([]Animal, error) {
	v := p.values
	caught := make([]Animal, 0, n)
	for tries := 0; len(caught) < n; tries++ {
		if tries > 1000*(len(caught)+20) {
			return nil, fault.New("design", "Lower the selectivity or the fishing mortality", "fewer than 1 in 1,000 animals would ever be sampled")
		}
		a, age := p.newborn(0), p.age()
		a.Size = a.sizeAt(age)
		if p.survives(a, age) && a.Size >= v.MuPsi+v.SigmaPsi*p.random.NormFloat64() {
			caught = append(caught, a)
		}
	}
	return caught, nil
}

// OfSize returns an animal of a given size, with any L above it.
func (p *Population) OfSize(size float64) Animal {
	a := p.newborn(size)
	a.Size = size
	return a
}

// Measure returns an animal's size as recorded.
func (p *Population) Measure(a Animal) float64 {
	return a.Size * (1 + p.values.MeasurementError/100*p.random.NormFloat64())
}

// Recapture grows an animal for a time, with its K multiplied by speed. As in
// the paper's equation 16, the error of both measurements falls on the increment.
func (p *Population) Recapture(a Animal, years, speed float64) growth.Return {
	grown := (a.L - a.Size) * -math.Expm1(-speed*a.K*years)
	noise := p.values.MeasurementError / 100 * math.Hypot(a.Size, a.Size+grown)
	return growth.Return{Size: a.Size, Increment: grown + noise*p.random.NormFloat64(), Years: years}
}

func (p *Population) newborn(leastL float64) Animal {
	v := p.values
	above := math.Erfc((leastL-v.MuL)/v.SigmaL/math.Sqrt2) * (1 - p.random.Float64())
	a := Animal{L: v.MuL + v.SigmaL*math.Sqrt2*math.Erfcinv(min(max(above, 1e-15), 2-1e-15)), K: v.MuK}
	a.L = max(a.L, leastL)
	if v.SigmaK > 0 {
		rate := v.MuK / (v.SigmaK * v.SigmaK)
		a.K = distuv.Gamma{Alpha: v.MuK * rate, Beta: rate, Src: p.random}.Rand()
	}
	return a
}

func (a Animal) sizeAt(age float64) float64 { return a.L * -math.Expm1(-a.K*age) }

// age draws the age of an animal that has survived the least mortality.
func (p *Population) age() float64 {
	age := p.random.ExpFloat64() / p.least
	if p.born == nil {
		return age
	}
	month := sort.SearchFloat64s(p.born, p.random.Float64()*p.born[len(p.born)-1])
	return float64(month)/12 + math.Mod(age, 1.0/12)
}

// survives plays out the rest of an animal's mortality by thinning: threats
// come at the highest rate, and each kills in proportion to the rate at its size.
func (p *Population) survives(a Animal, age float64) bool {
	v := p.values
	most := v.Z - p.least + v.F
	if most <= 0 {
		return true
	}
	for t := p.random.ExpFloat64() / most; t < age; t += p.random.ExpFloat64() / most {
		size := a.sizeAt(t)
		rate := v.Z*math.Exp(-v.B*size) - p.least
		if size >= p.legalSize {
			rate += v.F
		}
		if p.random.Float64()*most < rate {
			return false
		}
	}
	return true
}
