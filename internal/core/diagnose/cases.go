package diagnose

import (
	"fmt"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/words"
)

// Case is one assumption changed.
type Case struct {
	// Group is "exploitation", "priors", "likelihood", "index" or "adaptive". It is empty for the fit itself.
	Group string `json:"group,omitempty"`
	Name  string `json:"name"`
	// Note says why the case has no numbers, or why they are rough or not judged.
	Note string `json:"note,omitempty"`
}

// The notes on a Case.
const (
	noteRefused     = "cannot be fitted"
	noteUnbounded   = "no upper bound"
	noteUnconverged = "not converged"
	noteRejected    = "ruled out by the data"
)

// partsGroup is that of the cases that switch off a part of the adaptive model.
const partsGroup = "adaptive"

// ruledOut is the rise in the objective beyond which a part cannot reasonably be left off.
// A part that the stock does not need still gains a few units at the mode.
const ruledOut = 10

// weigh notes that the data rule a case out, if they do. Only a model with one part
// fewer can be compared with the fit by its objective.
func (c *Case) weigh(own, base *fit.Result) {
	if c.Group == partsGroup && own != nil && own.Mode.Objective()-base.Mode.Objective() > ruledOut {
		c.Note = noteRejected
	}
}

var asFitted = Case{Name: "as fitted"}

// Label is the case's name and note, as the heading of a row.
func (c Case) Label() string {
	if c.Note != "" {
		return words.Capital(c.Name) + " (" + c.Note + ")"
	}
	return words.Capital(c.Name)
}

// variants collects a stock's cases.
type variants struct {
	base   *stock.Stock
	cases  []Case
	stocks []*stock.Stock
}

func (v *variants) add(group, name string, change func(*stock.Stock)) {
	s := v.base.Clone()
	change(s)
	v.cases, v.stocks = append(v.cases, Case{Group: group, Name: name}), append(v.stocks, s)
}

// others adds a case for each choice but the current one.
func others[T ~string](v *variants, group, name string, choices []T, field func(*stock.Options) *T) {
	current := v.base.Options.WithDefaults()
	for _, choice := range choices {
		if choice != *field(&current) {
			v.add(group, fmt.Sprintf(name, choice), func(s *stock.Stock) { *field(&s.Options) = choice })
		}
	}
}

// variantsOf changes each assumption in turn.
func variantsOf(s *stock.Stock) *variants {
	v := &variants{base: s}
	if s.General != nil {
		v.addGeneral()
	} else {
		v.addPlain()
	}
	v.addParts()
	return v
}

func (v *variants) addPlain() {
	s := v.base
	others(v, "exploitation", "%s exploitation rule", stock.Exploitations, func(o *stock.Options) *stock.Exploitation { return &o.Exploitation })
	if s.Options.FishedStart {
		v.add("exploitation", "unfished at the start", func(s *stock.Stock) { s.Options.FishedStart = false })
	}
	v.addPriors()
	// The adaptive model's errors are normal, and estimated. A robust likelihood would hide what they are there to show.
	if hasIndex(s) && !s.Options.FiltersIndices() {
		others(v, "likelihood", "%s index likelihood", stock.IndexLikelihoods, func(o *stock.Options) *stock.IndexLikelihood { return &o.IndexLikelihood })
	}
	if len(s.CatchSizes.Samples)+len(s.SurveySizes.Samples) > 0 {
		likelihoods := stock.SizeLikelihoods
		if s.Options.Has(adaptive.SizeWeight) {
			likelihoods = []stock.SizeLikelihood{stock.Multinomial, stock.DirichletMultinomial}
		}
		others(v, "likelihood", "%s sizes", likelihoods, func(o *stock.Options) *stock.SizeLikelihood { return &o.SizeLikelihood })
	}
	for i, index := range s.Indices {
		if index.Informative() {
			v.add("index", "without "+indexName(index), func(s *stock.Stock) { s.Indices = slices.Delete(s.Indices, i, i+1) })
		}
		if index.Absolute() && len(index.Points) > 1 {
			v.add("index", "free catchability for "+indexName(index),
				func(s *stock.Stock) { s.Indices[i].Catchability = stock.Prior{} })
		}
	}
}

// addParts switches off, in turn, each part of the adaptive model that is a belief about the stock.
func (v *variants) addParts() {
	choice := v.base.Model()
	add := func(part adaptive.Part, name string, matters bool) {
		if !choice.Has(part) || !matters {
			return
		}
		v.add(partsGroup, name, func(s *stock.Stock) {
			s.SetModel(choice.Switch(part, false))
			if s.General == nil { // whose default follows the parts
				s.Options.IndexLikelihood = v.base.Options.WithDefaults().IndexLikelihood
			}
		})
	}
	indices, catchRates := hasIndex(v.base), false
	for _, index := range v.base.Indices {
		catchRates = catchRates || v.base.Options.FollowsPower(index) && index.Informative() && !v.base.Options.CPUEPower
	}
	if g := v.base.General; g != nil {
		indices = len(fittedIndices(g)) > 0
		catchRates = slices.ContainsFunc(g.Points, func(p general.Point) bool { return g.Fishes(p.Fleet) })
	}
	add(adaptive.MortalityDrift, "constant M", true)
	add(adaptive.CatchabilityDrift, "constant catchability", indices)
	add(adaptive.StockRecruit, "recruitment that ignores spawners", true)
	add(adaptive.Hyperstability, "CPUE in proportion to the stock", catchRates)
}

var mortalityChanges = []struct {
	name   string
	factor float64
}{{"M a third lower", 2.0 / 3}, {"M half as high again", 1.5}}

func (v *variants) addPriors() {
	m, _ := v.base.Prior(stock.M)
	for _, change := range mortalityChanges {
		name := change.name
		if m.Distribution != stock.Fixed {
			name = "prior on " + name
		}
		v.add("priors", name, func(s *stock.Stock) { s.SetPrior(stock.M, scaled(m, change.factor)) })
	}
	// reshape changes every prior that is in use, other than on the innovations.
	reshape := func(name string, change func(*stock.Prior) bool) {
		changed := map[stock.Parameter]stock.Prior{}
		for _, kind := range inUse(v.base) {
			if p, _ := v.base.Prior(kind); change(&p) {
				changed[kind] = p
			}
		}
		if len(changed) > 0 {
			v.add("priors", name, func(s *stock.Stock) {
				for kind, p := range changed {
					s.SetPrior(kind, p)
				}
			})
		}
	}
	reshape("priors twice as wide", func(p *stock.Prior) bool { p.Spread *= 2; return hasSpread(*p) })
	for _, swap := range [][2]stock.Distribution{{stock.Lognormal, stock.Cauchy}, {stock.Cauchy, stock.Lognormal}} {
		reshape(map[stock.Distribution]string{stock.Cauchy: "Cauchy priors", stock.Lognormal: "lognormal priors"}[swap[1]], func(p *stock.Prior) bool {
			was := p.Distribution
			p.Distribution = swap[1]
			return was == swap[0] && p.Lower >= 0
		})
	}
	if eps, _ := v.base.Prior(stock.Eps); hasSpread(eps) && !v.base.Options.Has(adaptive.RecruitmentSpread) {
		eps.Spread *= 1.5
		v.add("priors", "more variable recruitment", func(s *stock.Stock) { s.SetPrior(stock.Eps, eps) })
	}
}

func hasSpread(p stock.Prior) bool {
	return p.Distribution != stock.Fixed && p.Distribution != stock.Uniform
}

// inUse lists the parameters of a stock's model, other than the innovations and those of the
// adaptive model's parts, which have cases of their own.
func inUse(s *stock.Stock) []stock.Parameter {
	unused := func(kind stock.Parameter) bool { return kind == stock.Eps || !s.Options.Uses(kind) || s.OfAPart(kind) }
	return append(slices.DeleteFunc(slices.Clone(stock.Parameters), unused), s.Catchabilities()...)
}

// scaled returns the prior of a multiple of M.
func scaled(p stock.Prior, factor float64) stock.Prior {
	p.Lower, p.Upper, p.Centre = p.Lower*factor, min(p.Upper*factor, 10), p.Centre*factor
	if p.Distribution == stock.Normal {
		p.Spread *= factor
	}
	if p.Start != nil {
		p.Start = new(*p.Start * factor)
	}
	return p
}
