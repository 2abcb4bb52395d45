package posterior

import (
	"maps"
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Anchor samples, in place of ln R0, a coordinate θ that is roughly the log of the
// biomass in the year when the stock is most depleted. That biomass is a small
// difference between past recruitment and past landings, R0·A − B, so the posterior
// of ln R0 and the deviations is a thin curved ridge, and this straightens it:
//
//	ln R0 = ln(Removed + e^θ) + leastSlope·θ + offset
//	offset = Level − ln A + Σ Slopes·p + Curvature·ΔM²
//	A = Σₜ Cohorts[t]·(Rₜ/R0)·s^(Year − t) + Virgin·s^VirginAge
//
// where ΔM = M − Mortality and s = e^−ΔM. After a fished start, Virgin is instead
// Σ Survivors·N*, over the start's numbers per recruit. The map is exact however rough A and B are.
type Anchor struct {
	Year int
	// Removed is B, as a share of R0·A.
	Removed float64
	// Cohorts weighs each year's recruits, and Virgin the animals there before the first.
	Cohorts           []float64
	Virgin, VirginAge float64
	// Survivors weighs each class of a fished start, whose size is far from linear in U0.
	Survivors []float64
	// Slopes are those of ln R0 at a fixed biomass, by each parameter that is
	// not one of recruitment.
	Slopes                      map[stock.Parameter][]float64
	Level, Mortality, Curvature float64
	// Selectivity has the slopes by each class of each block's curve. If set, it stands for
	// those by L50 and slope, whose effect is far from linear.
	Selectivity []float64
	// Drift is set where M drifts.
	Drift *Drift
}

// withoutSlopes are the parameters whose whole effect on biomass is in A and B, or that have none.
var withoutSlopes = []stock.Parameter{
	stock.LnR0, stock.Rho, stock.Eps, stock.SigmaR, stock.Steepness, stock.SigmaM, stock.MDrift, stock.SigmaQ, stock.ExtraSD,
}

// leastSlope lets θ reach every ln R0, even those at which R0·A is less than B.
const leastSlope = 0.002

// lnR0 returns ln R0 from θ and the other parameters, and the log of its slope by θ.
func (a *Anchor) lnR0(m *model.Model, theta engine.Vector, v model.Values) (lnR0, lnSlope engine.Vector) {
	standing := theta.Exp()
	produced := standing.Plus(a.removed(m, v))
	lnR0 = produced.Log().Plus(theta.Scale(leastSlope)).Plus(a.offset(m, v))
	return lnR0, standing.Over(produced).Shift(leastSlope).Log()
}

func (a *Anchor) offset(m *model.Model, v model.Values) engine.Vector {
	extraM := v[stock.M].Shift(-a.Mortality)
	production := a.production(m, v)
	return a.linearPart(m, v).Plus(extraM.Square().Scale(a.Curvature)).Minus(production.Log()).Shift(a.Level)
}

// production returns A.
func (a *Anchor) production(m *model.Model, v model.Values) engine.Vector {
	var ages []float64
	for t := range a.Cohorts {
		ages = append(ages, float64(a.Year-t))
	}
	extraM := v[stock.M].Shift(-a.Mortality)
	deaths := engine.Of(append(ages, a.VirginAge)...).Times(extraM)
	if a.Drift != nil {
		since := a.deathsSince(m, v)
		deaths = engine.Join(since, since.At(0).Plus(extraM.Scale(a.VirginAge-float64(a.Year))))
	}
	survival := deaths.Scale(-1).Exp()
	start := engine.Of(1)
	if a.Survivors != nil {
		start = m.Start(v).Numbers.Dot(engine.Of(a.Survivors...))
	}
	recruited := engine.Join(model.RelativeRecruitment(v).Slice(0, a.Year+1), start)
	return recruited.Times(survival).Dot(engine.Of(append(slices.Clone(a.Cohorts), a.Virgin)...))
}

func (a *Anchor) linearPart(m *model.Model, v model.Values) engine.Vector {
	sum := engine.Of(0)
	if a.Selectivity != nil {
		sum = engine.Join(m.FisherySelectivity(v)...).Dot(engine.Of(a.Selectivity...))
	}
	for _, kind := range slices.Sorted(maps.Keys(a.Slopes)) {
		sum = sum.Plus(v[kind].Dot(engine.Of(a.Slopes[kind]...)))
	}
	return sum
}

// coordinate finds the θ of some constant parameters, by bisection.
func (a *Anchor) coordinate(m *model.Model, v model.Values) float64 {
	want := v[stock.LnR0].Minus(a.offset(m, v)).Value()
	removed := a.removed(m, v).Value()
	low, high := -1e4, 100.0
	for range 60 {
		theta := (low + high) / 2
		if math.Log(removed+math.Exp(theta))+leastSlope*theta < want {
			low = theta
		} else {
			high = theta
		}
	}
	return high
}

// newAnchor linearises the model at p. It returns nil if there is no ridge to
// straighten, or if the bounds on ln R0 are near enough to matter.
func newAnchor(m *model.Model, p []float64) *Anchor {
	lnR0 := m.Parameters[model.LnR0]
	if lnR0.Fixed() || p[model.LnR0] < lnR0.Prior.Lower+1.5 || p[model.LnR0] > lnR0.Prior.Upper-5 {
		return nil
	}
	// The elasticity of biomass to R0 is R0·A/(R0·A − B).
	elasticities := biomassSlopes(m, p, model.LnR0)
	elasticity := slices.Max(elasticities)
	if !(elasticity > 1.05) {
		return nil
	}
	if m.Stock.Options.FishedStart {
		elasticity = firstHighPeak(elasticities)
	}
	// The adaptive model knows its last years so poorly that the tightest is the one fished hardest.
	rates := m.Run(p).Exploitation
	hardest := elasticities[slices.Index(rates, slices.Max(rates))]
	if Spreads(m) != nil && hardest > 1.05 {
		elasticity = hardest
	}
	a := &Anchor{
		Year:      slices.Index(elasticities, elasticity),
		Removed:   1 - 1/elasticity,
		Slopes:    map[stock.Parameter][]float64{},
		Mortality: p[model.M],
	}
	for i, q := range m.Parameters {
		if !slices.Contains(withoutSlopes, q.Kind) {
			a.Slopes[q.Kind] = append(a.Slopes[q.Kind], -biomassSlopes(m, p, i)[a.Year]/elasticity)
		}
	}
	v := m.Split(engine.Of(p...))
	a.weighCohorts(m, v, elasticity)
	if m.Stock.Options.FishedStart && a.Virgin > 1e-6 {
		a.weighSurvivors(m, p)
	}
	if Spreads(m) != nil && !m.Stock.Options.FishedStart {
		a.weighSelectivity(m, v, elasticity)
	}
	if m.Stock.Options.Uses(stock.SigmaM) && a.Year > 0 {
		a.followDrift(m, p, elasticity)
	}
	a.Level = p[model.LnR0] - a.linearPart(m, v).Value()
	a.straighten(m, v, elasticity)
	return a
}

// firstHighPeak returns the first peak that is within a tenth of the highest. A stock that
// was always fished hard has several, and the later the year, the more it curves with M.
func firstHighPeak(elasticities []float64) float64 {
	highest := slices.Max(elasticities)
	for t, e := range elasticities[:len(elasticities)-1] {
		if e > 1+0.9*(highest-1) && e >= elasticities[t+1] {
			return e
		}
	}
	return highest
}

// biomassSlopes returns the slope of each year's log biomass by one parameter.
func biomassSlopes(m *model.Model, p []float64, place int) []float64 {
	const step = 1e-6
	slopes := slices.Clone(m.Run(p).Base[:m.Years()])
	moved := slices.Clone(p)
	moved[place] += step
	for t, biomass := range m.Run(moved).Base[:m.Years()] {
		slopes[t] = math.Log(biomass/slopes[t]) / step
	}
	return slopes
}

// weighCohorts sets the terms of A, and takes their slope in M out of the Slopes.
func (a *Anchor) weighCohorts(m *model.Model, v model.Values, elasticity float64) {
	// The inputs change the log of each year's recruits, and last that of the virgin survival.
	changes := new(engine.Graph).Input(m.Years() + 2)
	factors := changes.Exp()
	processes := m.Processes(v)
	processes.Recruits = processes.Recruits.Times(factors.Slice(0, m.Years()+1))
	processes.Start = m.StartUnder(v, processes.Survival.Times(factors.At(m.Years()+1)))
	lnBiomass := m.History(processes).Exposure[a.Year].Base.Log()
	shares := make([]float64, changes.Len())
	engine.NewFunction(changes, lnBiomass.Scale(1/elasticity)).Eval(make([]float64, len(shares)), shares)

	a.Virgin = 1
	a.VirginAge = float64(a.Year)
	for t, relative := range model.RelativeRecruitment(v).Values()[:a.Year+1] {
		share := max(0, shares[t])
		a.Cohorts = append(a.Cohorts, share/relative)
		a.Virgin = max(0, a.Virgin-share)
		a.Slopes[stock.M][0] -= share * float64(a.Year-t)
	}
	if a.Virgin > 1e-6 {
		a.VirginAge += max(0, shares[m.Years()+1]) / a.Virgin
	}
	a.Slopes[stock.M][0] -= a.Virgin * a.VirginAge
}

// weighSurvivors sets the Survivors, and takes the slopes that they add to A out of the Slopes.
func (a *Anchor) weighSurvivors(m *model.Model, p []float64) {
	processes := m.Processes(m.Split(engine.Of(p...)))
	start := processes.Start.Numbers.Values()
	numbers := new(engine.Graph).Input(len(start))
	processes.Start.Numbers = numbers
	weights := make([]float64, len(start))
	engine.NewFunction(numbers, m.History(processes).Exposure[a.Year].Base).Eval(start, weights)
	sum := engine.Of(weights...).Dot(engine.Of(start...)).Value()
	if !(sum > 0) || slices.Min(weights) < 0 {
		return
	}
	before := a.productionSlopes(m, p)
	a.Survivors = engine.Of(weights...).Scale(1 / sum).Values()
	a.VirginAge = float64(a.Year)
	after := a.productionSlopes(m, p)
	for kind, slopes := range a.Slopes {
		for j, place := range m.Places(kind) {
			slopes[j] += after[place] - before[place]
		}
	}
}

// weighSelectivity sets Selectivity, and takes L50 and slope out of the Slopes.
func (a *Anchor) weighSelectivity(m *model.Model, v model.Values, elasticity float64) {
	processes := m.Processes(v)
	curves := engine.Join(processes.Selectivity...).Values()
	input, classes := new(engine.Graph).Input(len(curves)), m.Stock.Classes.Count
	for block := range processes.Selectivity {
		processes.Selectivity[block] = input.Slice(block*classes, (block+1)*classes)
	}
	lnBiomass := m.History(processes).Exposure[a.Year].Base.Log()
	a.Selectivity = make([]float64, len(curves))
	engine.NewFunction(input, lnBiomass.Scale(-1/elasticity)).Eval(curves, a.Selectivity)
	delete(a.Slopes, stock.L50)
	delete(a.Slopes, stock.Slope)
}

// productionSlopes returns the slope of ln A by each parameter.
func (a *Anchor) productionSlopes(m *model.Model, p []float64) []float64 {
	parameters := new(engine.Graph).Input(len(p))
	slopes := make([]float64, len(p))
	engine.NewFunction(parameters, a.production(m, m.Split(parameters)).Log()).Eval(p, slopes)
	return slopes
}

// straighten cancels the curvature in M that is left in the biomass at a fixed θ.
func (a *Anchor) straighten(m *model.Model, v model.Values, elasticity float64) {
	p := slices.Clone(m.Join(v).Values())
	theta := engine.Of(a.coordinate(m, v))
	rest := p[model.LnR0] - a.offset(m, v).Value()
	lnBiomass := func(mortality float64) float64 {
		p[model.M] = mortality
		p[model.LnR0] = rest + a.offset(m, m.Split(engine.Of(p...))).Value()
		if a.Drift != nil { // B moves with M too
			lnR0, _ := a.lnR0(m, theta, m.Split(engine.Of(p...)))
			p[model.LnR0] = lnR0.Value()
		}
		return math.Log(m.Run(p).Base[a.Year])
	}
	step := 0.05 * a.Mortality
	sag := 2*lnBiomass(a.Mortality) - lnBiomass(a.Mortality-step) - lnBiomass(a.Mortality+step)
	curvature := sag / (2 * step * step * elasticity)
	if stats.Finite(curvature) {
		a.Curvature = curvature
	}
}
