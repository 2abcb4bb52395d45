package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// Report is everything that the model says under one parameter vector, but for the
// control rule. It owns its memory. Yearly slices start in the stock's first year.
type Report struct {
	Parameters []float64
	*State
	Objective float64
	// Penalty is its part from all the penalties, with their weights.
	Penalty float64

	// The fits are in the order of the stock's series. Every term is before its weight.
	Catches, Indices []SeriesFit
	Sizes            []SizesFit
	// Tags and Increments are by sex, and Penalties by GMACS's numbers less 1.
	Tags, Increments, Penalties                     []float64
	RecruitTerm, SexRatioTerm, Priors, StartPenalty float64

	// Landings are the weights that the directed fleets were seen to keep each year.
	// The model gives the mean weight of those counted in numbers, and any not seen.
	Landings []float64
	// RecruitsBySex is then by year, and RecruitSizes then by class.
	RecruitsBySex, RecruitSizes [][]float64
	// Numbers are those at the start of each year to T+1, by group and class.
	Numbers [][][]float64
	// Mortality is by year, group and class.
	Mortality [][][]float64
	// Fleets are in the stock's order, and Growth is by sex.
	Fleets []FleetFit
	Growth []GrowthFit
}

// SeriesFit compares a series of catches, or an index, with the model.
type SeriesFit struct {
	Value float64
	// One for each of its rows or points. A residual is ln(observed/predicted)/SD. For a
	// catch known by effort alone, what that effort would take stands for the observation.
	// Where q drifts, each point is predicted from those before it.
	Predicted, SD, Residuals []float64
}

// SizesFit compares a series of size compositions with the model.
type SizesFit struct {
	Value float64
	// Shares by sample and bin, with the bins of the series' tables end to end.
	Observed, Predicted [][]float64
	// N is each sample's effective size, times the series' precision. Where the weight of the
	// sizes is estimated, it is what that leaves.
	N []float64
}

// FleetFit is how a fleet fishes. Each field is by sex, and then by year.
type FleetFit struct {
	// F is the sum of φ over a year's seasons.
	F [][]float64
	// The curves run to T+1.
	Capture, Retention [][][]float64
}

// GrowthFit is how a sex grows in each year, by class.
type GrowthFit struct {
	// Moulting is the chance of a moult, and MeanSize the mean midpoint after one.
	Moulting, MeanSize [][]float64
}

// Report evaluates the model at p.
func (m *Model) Report(p []float64) *Report {
	if m.report == nil {
		m.report = m.compileReport()
	}
	copy(m.report.Values(m.input), p)
	m.report.Run()
	r := m.describe(func(x Vector) []float64 { return slices.Clone(m.report.Values(x)) })
	r.Parameters = slices.Clone(p)
	r.State = m.Run(p).Clone()
	r.Landings = m.seenLandings(r)
	return r
}

// compileReport finds what describe reads by having it read zeros.
func (m *Model) compileReport() *engine.Program {
	wanted := []Vector{m.input}
	m.describe(func(x Vector) []float64 {
		wanted = append(wanted, x)
		return make([]float64, x.Len())
	})
	return engine.Compile(wanted...)
}

// reader returns a copy of a vector's values.
type reader func(Vector) []float64

func (read reader) number(x Vector) float64 { return read(x)[0] }

func (read reader) each(list []Vector) (all [][]float64) {
	for _, x := range list {
		all = append(all, read(x))
	}
	return all
}

func (read reader) series(t seriesTerm) SeriesFit {
	return SeriesFit{read.number(t.value), read(t.predicted), read(t.sd), read(t.residuals.Over(t.sd))}
}

func (m *Model) describe(read reader) *Report {
	o, h := m.recordedObjective(), m.recordedHistory()
	r := &Report{
		Objective:     read.number(o.total),
		Penalty:       read.number(o.penalties.total),
		Tags:          read(engine.Join(o.tags...)),
		Increments:    read(engine.Join(o.increments...)),
		Penalties:     read(engine.Join(o.penalties.raw[:]...)),
		RecruitTerm:   read.number(o.recruits),
		SexRatioTerm:  read.number(o.sexRatio),
		Priors:        read.number(o.priors),
		StartPenalty:  read.number(o.penalties.start),
		RecruitsBySex: read.each(h.recruitment.numbers),
		RecruitSizes:  read.each(h.recruitment.entry),
	}
	for _, t := range o.catches {
		r.Catches = append(r.Catches, read.series(t))
	}
	for _, t := range o.indices {
		r.Indices = append(r.Indices, read.series(t.seriesTerm))
	}
	for _, t := range o.sizes {
		rows := func(table Vector) [][]float64 { return slices.Collect(slices.Chunk(read(table), t.bins)) }
		r.Sizes = append(r.Sizes, SizesFit{read.number(t.value), rows(t.observed), rows(t.predicted), read(t.n)})
	}
	for _, starts := range h.starts {
		r.Numbers = append(r.Numbers, read.each(starts[0]))
	}
	for t, mortality := range h.mortality {
		r.Mortality = append(r.Mortality, read.each(drifted(mortality, h.drift.At(t))))
	}
	for f := range m.Stock.Fleets {
		r.Fleets = append(r.Fleets, m.fleetFit(f, h, read))
	}
	for sex := range m.Stock.Sexes {
		var fit GrowthFit
		for _, moults := range h.moults {
			fit.Moulting = append(fit.Moulting, read(moults[sex].chance))
			fit.MeanSize = append(fit.MeanSize, read(moults[sex].growth.mean(m.sizes)))
		}
		r.Growth = append(r.Growth, fit)
	}
	return r
}

func (m *Model) fleetFit(f int, h *history, read reader) (fit FleetFit) {
	for sex, gears := range h.gears[f] {
		var capture, retention []Vector
		for _, g := range gears {
			capture = append(capture, g.capture)
			retention = append(retention, g.landed)
		}
		rates := make([]float64, m.years())
		for t, seasons := range h.hauls {
			for _, hauls := range seasons {
				one, fished := haulOf(hauls, f)
				if fished {
					rates[t] += read.number(one.f[sex])
				}
			}
		}
		fit.F = append(fit.F, rates)
		fit.Capture = append(fit.Capture, read.each(capture))
		fit.Retention = append(fit.Retention, read.each(retention))
	}
	return fit
}

// seenLandings scales each year's predicted landings as the directed fleets' retained
// catches stand to their predictions. Those in weight count if there are any.
func (m *Model) seenLandings(r *Report) []float64 {
	landings := slices.Clone(r.Landed)
	for _, unit := range []general.Unit{general.Numbers, general.Biomass} {
		seen, predicted := make([]float64, m.years()), make([]float64, m.years())
		for i, series := range m.Stock.Catches {
			for j, c := range series.Rows {
				directed := m.Stock.Fleets[m.Stock.FleetIndex(c.Fleet)].Directed
				if directed && c.Part == general.Retained && c.Unit == unit && c.Value > 0 {
					seen[m.place(c.Year)] += c.Value
					predicted[m.place(c.Year)] += r.Catches[i].Predicted[j]
				}
			}
		}
		for t := range landings {
			if predicted[t] > 0 {
				landings[t] = r.Landed[t] * seen[t] / predicted[t]
			}
		}
	}
	return landings
}
