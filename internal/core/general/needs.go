package general

import (
	"cmp"
	"math"
	"slices"
)

// Need is a base parameter that a stock's structure calls for.
type Need struct {
	// Parameter is its default, unless it is Required.
	Parameter
	Required bool
	// Blocks says that it may change in blocks of years.
	Blocks bool
}

// Needs lists them, with those of parts that are off. The stock's fleets and sexes must be valid.
func (s *Stock) Needs() []Need {
	n := needs{Stock: s, span: s.Edges[s.Classes()] - s.Edges[0]}
	n.recruitment()
	n.start()
	for _, sex := range s.SexNames() {
		n.growth(sex)
		n.mortality(sex)
	}
	for i := range s.Fleets {
		for _, sex := range s.SexNames() {
			n.curve(&s.Fleets[i], Capture, sex)
			n.curve(&s.Fleets[i], Retention, sex)
		}
		n.fishing(s.Fleets[i].Name)
	}
	for _, index := range s.Indices {
		n.require(Key{Kind: Catchability, Of: index.Name}, false)
		n.fix(Key{Kind: ExtraCV, Of: index.Name}, 0)
	}
	n.adaptive()
	return n.all
}

type needs struct {
	*Stock
	span float64 // of the size classes
	all  []Need
}

func (n *needs) require(key Key, blocks bool) {
	n.all = append(n.all, Need{Parameter: Parameter{Key: key}, Required: true, Blocks: blocks})
}

func (n *needs) fix(key Key, value float64) {
	n.all = append(n.all, Need{Parameter: Parameter{Key: key, Value: value, Lower: value, Upper: value}})
}

func (n *needs) estimate(key Key, value, lower, upper float64, phase int) {
	n.all = append(n.all, Need{Parameter: Parameter{Key: key, Value: value, Lower: lower, Upper: upper, Phase: phase}})
}

func (n *needs) recruitment() {
	n.require(Key{Kind: LnRecruits}, false)
	n.estimate(Key{Kind: RecruitDeviation}, 0, -12, 12, 2)
	n.fix(Key{Kind: LnSigmaR}, math.Log(0.6))
	n.fix(Key{Kind: RecruitRho}, 0)
	n.fix(Key{Kind: RecruitSize}, (n.Edges[0]+n.Edges[1])/2)
	n.fix(Key{Kind: RecruitScale}, n.span/100)
	if len(n.Sexes) == 2 {
		n.fix(Key{Kind: SexRatio}, 0)
		n.fix(Key{Kind: LnFemaleSize}, 0)
		n.fix(Key{Kind: LnFemaleScale}, 0)
	}
}

func (n *needs) start() {
	if n.Start == Scaled {
		n.require(Key{Kind: LnStartTotal}, false)
	}
	for _, g := range n.Groups() {
		for class := 1; class <= n.Classes() && (n.Start == Free || n.Start == Scaled); class++ {
			n.require(Key{Kind: LnStart, Group: g, Class: class}, false)
		}
	}
	for _, fleet := range n.Fleets {
		if n.Start == Fished && fleet.Directed {
			n.estimate(Key{Kind: StartF, Of: fleet.Name}, 0.2, 0, 3, 1)
		}
	}
}

func (n *needs) growth(sex Sex) {
	b := n.Sexes[sex.Index()]
	require := func(kinds ...Kind) {
		for _, kind := range kinds {
			n.require(Key{Kind: kind, Group: Group{Sex: sex}}, true)
		}
	}
	switch b.Step {
	case LinearStep:
		require(StepIntercept, StepDecline)
	case BertalanffyStep:
		require(Linf, K)
	case StepByClass:
		for class := 1; class <= n.Classes(); class++ {
			n.require(Key{Kind: StepAt, Group: Group{Sex: sex}, Class: class}, true)
		}
	}
	if b.Growth != GivenGrowth {
		require(GrowthScale)
	}
	if b.Moult == LogisticMoult {
		require(MoultL50, MoultCV)
	}
}

func (n *needs) mortality(sex Sex) {
	for _, maturity := range n.Maturities() {
		g := Group{Sex: sex, Maturity: maturity}
		if n.Links(g).RelativeTo == (Group{}) {
			n.require(Key{Kind: M, Group: g}, true)
		} else {
			n.fix(Key{Kind: LnMRatio, Group: g}, 0)
		}
	}
}

func (n *needs) curve(f *Fleet, use Use, sex Sex) {
	for _, key := range n.CurveKeys(f, use, sex) {
		n.require(key, true)
	}
}

// CurveKeys lists the base parameters of one of a fleet's curves, in GMACS's order.
func (s *Stock) CurveKeys(f *Fleet, use Use, sex Sex) (keys []Key) {
	add := func(classes int, shapes ...Shape) {
		for _, shape := range shapes {
			keys = append(keys, Key{Kind: use.Kind(shape), Of: f.Name, Group: Group{Sex: sex}})
		}
		for class := 1; class <= classes; class++ {
			keys = append(keys, Key{Kind: use.Kind(At), Of: f.Name, Group: Group{Sex: sex}, Class: class})
		}
	}
	switch c := f.Curve(use, sex); c.Form {
	case Logistic:
		add(0, L50, Width)
	case Logistic95:
		add(0, L50, L95)
	case Falling:
		add(c.FreeClasses, L50, Slope)
	case Rising:
		add(0, Slope)
	case SizeLimits:
		add(0, MinSize, MaxSize, Tolerance)
	case ByClass:
		add(s.Classes())
	}
	return keys
}

// fishing holds the means by default, so that each opening's F follows from its catch alone.
func (n *needs) fishing(fleet string) {
	if !n.Fishes(fleet) {
		return
	}
	n.fix(Key{Kind: LnF, Of: fleet}, math.Log(0.1))
	n.estimate(Key{Kind: FDeviation, Of: fleet}, 0, -20, 5, 1)
	if len(n.Sexes) == 2 {
		n.fix(Key{Kind: LnFemaleF, Of: fleet}, 0)
		n.fix(Key{Kind: FemaleDeviation, Of: fleet}, 0)
	}
}

// RecruitYears are those with a deviation and a sex ratio. They run to the last year if
// projections are to carry recruitment on from there.
func (s *Stock) RecruitYears() Years {
	years := cmp.Or(s.Recruitment.Years, s.Years())
	if s.CarriesRecruitment() {
		years.Last = s.LastYear
	}
	return years
}

// Times lists those at which there is a deviation with a base key. Only those of
// F have a Season.
func (s *Stock) Times(base Key) (times []Time) {
	years := s.RecruitYears()
	switch base.Kind {
	case FDeviation:
		return s.Openings(base.Of, "")
	case FemaleDeviation:
		return s.Openings(base.Of, Female)
	case MDrift:
		years = s.Years()
	}
	for _, year := range years.Each() {
		times = append(times, Time{Year: year})
	}
	return times
}

// At returns the key of a deviation at one time.
func (k Key) At(t Time) Key {
	k.Years = Year(t.Year)
	k.Season = t.Season
	return k
}

// AllParameters lists every parameter that a valid stock uses: those given, in their order,
// and then the defaults. The deviations are spelled out, one for each time. This is
// the order of a parameter vector, and so of saved draws.
func (s *Stock) AllParameters() (all []Parameter) {
	given := map[Key]Parameter{}
	for _, p := range s.Parameters {
		given[p.Key] = p
	}
	add := func(p Parameter) {
		switch {
		case !s.uses(p.Key):
		case !p.Kind.Deviation():
			all = append(all, p)
		case p.Key == p.Base():
			for _, t := range s.Times(p.Key) {
				one := p
				one.Key = p.At(t)
				all = append(all, cmp.Or(given[one.Key], one))
			}
		}
	}
	for _, p := range s.Parameters {
		add(p)
	}
	for _, need := range s.Needs() {
		_, has := given[need.Key]
		if !has {
			add(need.Parameter)
		}
	}
	return all
}

// SetParameter replaces the parameter with the same key, or adds it.
func (s *Stock) SetParameter(p Parameter) {
	i := slices.IndexFunc(s.Parameters, func(given Parameter) bool { return given.Key == p.Key })
	if i < 0 {
		s.Parameters = append(s.Parameters, p)
	} else {
		s.Parameters[i] = p
	}
}
