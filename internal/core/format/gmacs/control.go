package gmacs

import (
	"cmp"
	"math"

	"echino/internal/core/general"
)

// control reads the control file.
func (r *reader) control() {
	r.blockGroups()
	if !r.version.noTreatments {
		r.in("")
		r.off("number of environmental treatments", "environmental treatments")
	}
	reference := r.settings()
	r.mainParameters()
	r.firstNumbers(reference)
	r.weights()
	r.maturityAndRecruits()
	r.growth()
	r.mortality()
	r.selectivity()
	r.catchability()
	r.extraCVs()
	r.fishing()
	r.compositions()
	r.emphasis()
	r.end()
}

// settings reads the nineteen, and returns the reference cell of a scaled start.
func (r *reader) settings() (reference int) {
	g := r.g
	r.in("settings")
	r.recruitYears()
	moult := r.whole("3 (terminal moult)")
	r.later(moult == 2, "2.20.35", "terminal moult 2")
	r.need(moult == 0 || moult == 1, "0 or 1")
	if (moult == 1) != g.TerminalMoult {
		r.last.refuse("terminal moult %d with the data file's number of maturity states (%d)", moult, len(g.Maturities()))
	}
	r.recruitDeviations()
	r.initialState()
	reference = r.whole("8 (reference cell)")
	cells := len(g.Groups()) * g.Classes()
	r.need(g.Start != general.Scaled || reference >= 1 && reference <= cells, "from 1 to %d", cells)
	lambda := r.share("9 (lambda)")
	if lambda != 1 {
		r.last.refuse("females in the mature biomass (lambda is %g, not 1)", lambda)
	}
	if r.flag("10 (stock–recruit curve)") {
		r.last.refuse("Beverton–Holt recruitment (stock–recruit curve 1)")
	}
	r.flag("11 (sex-ratio rule)")
	g.SpinUp = r.between("12 (years to equilibrium)", 2, general.MaxSpinUp)
	r.phase("13 (phase of random walks)")
	for i, field := range []string{"14", "15", "16", "17"} {
		g.Recruitment.Ramp[i] = r.between(field+" (year of the bias ramp)", 0, general.LatestYear)
	}
	if r.version.lackedSettings < 2 && r.flag("18 (recruit size form)") {
		r.last.refuse("the Tanner crab form of recruit sizes (recruit size form 1)")
	}
	if r.version.lackedSettings < 1 && r.flag("19 (copy male growth)") {
		r.last.refuse("copying male growth to females (setting 19 is 1)")
	}
	return reference
}

func (r *reader) recruitYears() {
	first := cmp.Or(r.whole("1 (first year of recruitment deviations)"), r.g.FirstYear)
	r.need(r.g.Years().Hold(first), "0, or from %d to %d", r.g.FirstYear, r.g.LastYear)
	last := r.between("2 (last year of recruitment deviations)", first, r.g.LastYear)
	r.g.Recruitment.Years = general.Years{First: first, Last: last}
}

func (r *reader) recruitDeviations() {
	r.add(general.Key{Kind: general.RecruitDeviation}, 0, -12, 12, r.phase("4 (phase of recruitment deviations)"))
	phase := r.phase("5 (phase of the sex ratio)")
	males := r.share("6 (male share of recruits)")
	if len(r.g.Sexes) == 2 {
		r.need(males > 0 && males < 1, "above 0 and below 1")
		r.add(general.Key{Kind: general.SexRatio}, math.Log(males/(1-males)), -100, 100, phase)
	}
}

// add keeps a parameter that has no row of its own, and no prior.
func (r *reader) add(key general.Key, value, lower, upper float64, phase int) {
	p := general.Parameter{Key: key, Value: value, Lower: lower, Upper: upper, Phase: phase}
	r.keep(row{Parameter: p, value: r.last}, natural)
}

func (r *reader) initialState() {
	switch r.whole("7 (initial state)") {
	case 0:
		r.g.Start = general.Unfished
		if len(r.g.Sexes) == 2 {
			r.last.refuse("an unfished start with two sexes (initial state 0)")
		}
	case 1:
		r.last.refuse("a start at fished equilibrium (initial state 1)")
	case 2:
		r.g.Start = general.Free
	case 3:
		r.g.Start = general.Scaled
	case 5:
		r.last.refuse("an empty start (initial state 5)")
	default:
		r.need(false, "0, 2 or 3")
	}
}

func (r *reader) mainParameters() {
	usedIf := func(used bool, kind general.Kind, name string) {
		if used {
			r.mainRow(general.Key{Kind: kind})
		} else {
			r.mainRow(unused(name))
		}
	}
	usedIf(r.g.Start == general.Unfished, general.LnRecruits, "ln R0")
	usedIf(r.g.Start == general.Scaled, general.LnStartTotal, "ln Rinit")
	usedIf(r.g.Start != general.Unfished, general.LnRecruits, "ln Rbar")
	kinds := []general.Kind{general.RecruitSize, general.RecruitScale}
	if len(r.g.Sexes) == 2 {
		kinds = append(kinds, general.LnFemaleSize, general.LnFemaleScale)
	}
	for _, kind := range append(kinds, general.LnSigmaR) {
		r.mainRow(general.Key{Kind: kind})
	}
	r.mainRow(unused("steepness"))
	r.mainRow(general.Key{Kind: general.RecruitRho})
}

func (r *reader) firstNumbers(reference int) {
	if r.g.Start == general.Unfished {
		return
	}
	for i, group := range r.g.Groups() {
		for class := 1; class <= r.g.Classes(); class++ {
			key := general.Key{Kind: general.LnStart, Group: group, Class: class}
			if r.g.Start == general.Scaled && i*r.g.Classes()+class == reference {
				r.add(key, 0, 0, 0, 0)
			} else {
				r.mainRow(key)
			}
		}
	}
}

func (r *reader) mainRow(key general.Key) {
	if r.version.shortMainRows {
		each(r.scanner, 7, "value", r.number)
		r.need(r.startsLine(r.next), "the last of its line")
		return
	}
	p, _ := r.longRow(key, false)
	r.layout.first = append(r.layout.first, r.keep(p, natural))
}

func (r *reader) emphasis() {
	g := r.g
	r.in("emphasis")
	tags := r.nonNegative("tags")
	if g.Tags != nil {
		g.TagWeight = tags
	}
	for i, weight := range each(r.scanner, len(g.Catches), "catch series", r.nonNegative) {
		g.Catches[i].Weight = weight
	}
	for _, fleet := range g.Fleets {
		r.in("F penalties of %s", fleet.Name)
		u := each(r.scanner, 4, "weight", r.nonNegative)
		if u[0]+u[2] > 0 {
			r.layout.penalised = append(r.layout.penalised, general.Key{Kind: general.FDeviation, Of: fleet.Name})
		}
		if u[1]+u[3] > 0 && len(g.Sexes) == 2 {
			r.layout.penalised = append(r.layout.penalised, general.Key{Kind: general.FemaleDeviation, Of: fleet.Name})
		}
		for i := range g.Penalties.Fleets {
			p := &g.Penalties.Fleets[i]
			if p.Fleet == fleet.Name {
				p.MeanDeviation, p.MeanFemaleDeviation, p.Deviations, p.FemaleDeviations = u[0], u[1], u[2], u[3]
			}
		}
	}
	r.in("penalties")
	w := each(r.scanner, 13, "weight", r.nonNegative)
	g.Penalties = general.Penalties{
		MeanDeviation: w[0], MeanF: w[1], RecruitSteps: w[5], SexBalance: w[6], CurveSteps: w[8], StartSteps: w[9],
		Deviations: w[10], FemaleDeviations: w[11], Fleets: g.Penalties.Fleets,
	}
}
