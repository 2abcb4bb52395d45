package individual

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"echino/internal/core/general"
)

// Life is what the animals of a general stock face: its rates and chances, at true
// values of its parameters. It follows none of GMACS's conventions.
type Life struct {
	stock *general.Stock
	mids  []float64
	// values holds each base parameter, followed by its blocks or deviations.
	values map[general.Key][]general.Parameter
}

// NewLife takes a valid stock, and the true Value of each of its AllParameters.
func NewLife(s *general.Stock, truth []general.Parameter) *Life {
	l := &Life{stock: s, mids: s.Mids(), values: map[general.Key][]general.Parameter{}}
	for _, p := range truth {
		base := p.Base()
		place := len(l.values[base])
		if p.Key == base {
			place = 0
		}
		l.values[base] = slices.Insert(l.values[base], place, p)
	}
	return l
}

// find returns the value in force at a time. The zero time gives the base.
func (l *Life) find(key general.Key, t general.Time) (value float64, found bool) {
	for _, p := range slices.Backward(l.values[key]) {
		if p.Years.Hold(t.Year) && (p.Season == 0 || p.Season == t.Season) {
			return p.Value, true
		}
	}
	return 0, false
}

// Value is that of a parameter in a year, or 0 if the stock has none then.
func (l *Life) Value(key general.Key, year int) float64 {
	value, _ := l.find(key, general.Time{Year: year})
	return value
}

func (l *Life) ofSex(kind general.Kind, sex general.Sex, year int) float64 {
	return l.Value(general.Key{Kind: kind, Group: general.Group{Sex: sex}}, year)
}

// byClass returns a function of each class, counted from 0, and its midpoint.
func (l *Life) byClass(f func(k int, size float64) float64) []float64 {
	values := make([]float64, len(l.mids))
	for k, size := range l.mids {
		values[k] = f(k, size)
	}
	return values
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// Mortality is the yearly rate of natural deaths in each class.
func (l *Life) Mortality(g general.Group, year int) []float64 {
	g.Shell = ""
	base := l.baseMortality(g)
	leader := l.stock.Links(g).Follows
	if leader != (general.Group{}) {
		now, usual := l.Mortality(leader, year), l.baseMortality(leader)
		return l.byClass(func(k int, _ float64) float64 { return base[k] * now[k] / usual[k] })
	}
	for _, block := range slices.Backward(l.values[general.Key{Kind: general.M, Group: g}]) {
		if block.Years != (general.Years{}) && block.Years.Hold(year) {
			return slices.Repeat([]float64{block.Value}, len(base))
		}
	}
	change := math.Exp(l.Value(general.Key{Kind: general.LnMChange, Group: g}, year))
	return l.byClass(func(k int, _ float64) float64 { return base[k] * change })
}

func (l *Life) baseMortality(g general.Group) []float64 {
	rates := slices.Repeat([]float64{l.Value(general.Key{Kind: general.M, Group: g}, 0)}, len(l.mids))
	other := l.stock.Links(g).RelativeTo
	if other != (general.Group{}) {
		theirs, factor := l.baseMortality(other), math.Exp(l.Value(general.Key{Kind: general.LnMRatio, Group: g}, 0))
		rates = l.byClass(func(k int, _ float64) float64 { return theirs[k] * factor })
	}
	for k := range rates {
		rate, breaks := l.find(general.Key{Kind: general.M, Group: g, Class: k + 1}, general.Time{})
		if breaks {
			copy(rates[k:], slices.Repeat([]float64{rate}, len(rates)))
		}
	}
	return rates
}

// F is a fleet's rate of capture of one sex in a season, where its curve is 1.
func (l *Life) F(fleet string, sex general.Sex, t general.Time) float64 {
	deviation, open := l.find(general.Key{Kind: general.FDeviation, Of: fleet}, t)
	if !open {
		return 0
	}
	if sex == general.Female {
		own, _ := l.find(general.Key{Kind: general.FemaleDeviation, Of: fleet}, t)
		deviation += own + l.Value(general.Key{Kind: general.LnFemaleF, Of: fleet}, 0)
	}
	return math.Exp(l.Value(general.Key{Kind: general.LnF, Of: fleet}, 0) + deviation)
}

// handling is the share of a fleet's discards that die in a year.
func (l *Life) handling(fleet string, year int) float64 {
	for _, series := range l.stock.Catches {
		for _, c := range series.Rows {
			if c.Fleet == fleet && c.Year == year {
				return c.Handling
			}
		}
	}
	return 0
}

// Curve is the share of each class that a fleet captures, or keeps once captured.
func (l *Life) Curve(fleet string, use general.Use, sex general.Sex, year int) []float64 {
	shares := l.ownCurve(fleet, use, sex, year)
	within := l.fleet(fleet).Within
	if use == general.Capture && within != "" {
		for k, share := range l.ownCurve(within, use, sex, year) {
			shares[k] *= share
		}
	}
	return shares
}

func (l *Life) fleet(name string) *general.Fleet { return &l.stock.Fleets[l.stock.FleetIndex(name)] }

func (l *Life) ownCurve(fleet string, use general.Use, sex general.Sex, year int) []float64 {
	curve := l.fleet(fleet).Curve(use, sex)
	switch curve.Form {
	case general.Copied:
		return l.ownCurve(curve.Like, use, sex, year)
	case general.AsMales:
		return l.ownCurve(fleet, use, general.Male, year)
	}
	value := func(shape general.Shape, class int) float64 {
		return l.Value(general.Key{Kind: use.Kind(shape), Of: fleet, Group: general.Group{Sex: sex}, Class: class}, year)
	}
	l50, slope, last := value(general.L50, 0), value(general.Slope, 0), len(l.mids)-1
	shares := l.byClass(func(k int, size float64) float64 {
		switch {
		case curve.Form == general.ByClass, curve.Form == general.Falling && k < curve.FreeClasses:
			return value(general.At, k+1)
		case curve.Form == general.Logistic:
			return logistic((size - l50) / value(general.Width, 0))
		case curve.Form == general.Logistic95:
			return logistic(math.Log(19) * (size - l50) / (value(general.L95, 0) - l50))
		case curve.Form == general.Falling:
			return logistic(slope * (l50 - size))
		case curve.Form == general.Rising:
			return logistic(slope*(size-l.mids[last]) + math.Log(999))
		case curve.Form == general.SizeLimits:
			lower, upper := l.stock.Edges[k], l.stock.Edges[k+1]
			legal := max(0, min(upper, value(general.MaxSize, 0))-max(lower, value(general.MinSize, 0))) / (upper - lower)
			return legal + (1-legal)*value(general.Tolerance, 0)
		case curve.Form == general.All:
			return 1
		}
		return 0
	})
	if curve.ScaledToLast && use == general.Capture && curve.Form != general.None {
		return l.byClass(func(k int, _ float64) float64 { return shares[k] / shares[last] })
	}
	return shares
}

// Step is the mean increment at a moult from a size in class k.
func (l *Life) Step(sex general.Sex, k int, size float64, year int) float64 {
	switch l.stock.Sexes[sex.Index()].Step {
	case general.LinearStep:
		return l.ofSex(general.StepIntercept, sex, year) - l.ofSex(general.StepDecline, sex, year)*size
	case general.BertalanffyStep:
		return (l.ofSex(general.Linf, sex, year) - size) * -math.Expm1(-l.ofSex(general.K, sex, year))
	}
	return l.Value(general.Key{Kind: general.StepAt, Group: general.Group{Sex: sex}, Class: k + 1}, year)
}

// moulting is the chance that an animal of each class moults in a year.
func (l *Life) moulting(sex general.Sex, year int) []float64 {
	l50, cv := l.ofSex(general.MoultL50, sex, year), l.ofSex(general.MoultCV, sex, year)
	return l.byClass(func(_ int, size float64) float64 {
		if l.stock.Sexes[sex.Index()].Moult == general.AlwaysMoults {
			return 1
		}
		return logistic((l50 - size) / (l50 * cv))
	})
}

// growth draws the class in which a moult ends. An animal with nowhere to go stays in its own.
func (l *Life) growth(sex general.Sex, year int) *growthTable {
	matrix := make([][]float64, len(l.mids))
	for from := range matrix {
		matrix[from] = sharesOr(l.moultsFrom(sex, from, year), from)
	}
	return newGrowthTable(matrix)
}

// moultsFrom weighs the classes in which a moult may end.
func (l *Life) moultsFrom(sex general.Sex, from, year int) []float64 {
	b, size := l.stock.Sexes[sex.Index()], l.mids[from]
	step, scale := l.Step(sex, from, size, year), l.ofSex(general.GrowthScale, sex, year)
	given := l.stock.Schedule(general.Transition, general.Group{Sex: sex}, from+1, year)
	// below is the chance of ending below the lower edge of a class.
	below := func(k int) float64 {
		edge := l.stock.Edges[k]
		switch {
		case b.Growth == general.GammaSize:
			return gammaBelow(edge, size+step, scale)
		case k == from:
			return 0
		case k == b.Classes:
			return 1
		case b.Growth == general.NormalIncrement:
			return math.Erfc((size+step-edge)/(scale*math.Sqrt2)) / 2
		}
		return gammaBelow(edge-size, step, scale)
	}
	return l.byClass(func(to int, _ float64) float64 {
		switch {
		case b.Growth == general.GivenGrowth && to < len(given):
			return given[to]
		case b.Growth == general.GivenGrowth, to < from, to >= b.Classes:
			return 0
		}
		return below(to+1) - below(to)
	})
}

// gammaBelow is the chance that a gamma variable with a mean and a scale is below x.
func gammaBelow(x, mean, scale float64) float64 {
	if !(mean > 0 && scale > 0) {
		return 1
	}
	return mathext.GammaIncReg(mean/scale, max(x, 0)/scale)
}

// sharesOr scales weights to sum to 1. If they are all zero, one class takes everything.
func sharesOr(weights []float64, class int) []float64 {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	if !(total > 0) {
		clear(weights)
		weights[class], total = 1, 1
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights
}

// Recruits is the expected number of one sex in a year. Outside the stock's years it is the median.
func (l *Life) Recruits(sex general.Sex, year int) float64 {
	recruits := math.Exp(l.ofSex(general.LnRecruits, "", year) + l.ofSex(general.RecruitDeviation, "", year))
	logit := l.ofSex(general.SexRatio, "", year)
	if sex == general.Female {
		logit = -logit
	}
	return 2 * recruits * logistic(logit)
}

// entry draws the class of a recruit, from its only row.
func (l *Life) entry(sex general.Sex) *growthTable {
	mean, scale := l.ofSex(general.RecruitSize, "", 0), l.ofSex(general.RecruitScale, "", 0)
	if sex == general.Female {
		mean *= math.Exp(l.ofSex(general.LnFemaleSize, "", 0))
		scale *= math.Exp(l.ofSex(general.LnFemaleScale, "", 0))
	}
	weights := l.byClass(func(k int, _ float64) float64 {
		if k >= l.stock.Sexes[sex.Index()].RecruitClasses {
			return 0
		}
		return gammaBelow(l.stock.Edges[k+1], mean, scale) - gammaBelow(l.stock.Edges[k], mean, scale)
	})
	return newGrowthTable([][]float64{sharesOr(weights, 0)})
}
