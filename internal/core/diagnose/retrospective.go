package diagnose

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Retrospective sets the fit against fits to fewer years.
type Retrospective struct {
	Finding
	Basis
	FirstYear  int    `json:"firstYear"`
	WeightUnit string `json:"weightUnit"`
	// Rho is Mohn's rho: the mean of the peels' Errors.
	Rho   Each[*float64]  `json:"rho"`
	Full  Each[[]float64] `json:"full"`
	Peels []Peel          `json:"peels"`
}

// Each holds something for each quantity that a retrospective follows.
type Each[T any] struct {
	SpawningBiomass T `json:"spawningBiomass"`
	TotalBiomass    T `json:"totalBiomass"`
	Recruits        T `json:"recruits"`
	Exploitation    T `json:"exploitation"`
}

// Followed names the fields of Each, in the order of All.
func (b Basis) Followed() []string {
	return []string{words.Capital(b.spawning()), "Total biomass", "Recruits", "Exploitation rate"}
}

// All returns the fields in order.
func (e *Each[T]) All() []*T {
	return []*T{&e.SpawningBiomass, &e.TotalBiomass, &e.Recruits, &e.Exploitation}
}

// Peel is the fit to the data up to one year.
type Peel struct {
	LastYear int `json:"lastYear"`
	// Unbounded says that those data put no upper bound on biomass. The rest is then empty.
	Unbounded bool            `json:"unbounded"`
	Series    Each[[]float64] `json:"series"`
	// Errors are its estimates for LastYear over the full fit's, less 1.
	Errors Each[*float64] `json:"errors"`
}

// The usual range for Mohn's rho on the spawning biomass of a long-lived stock
// (Hurtado-Ferro et al. 2015).
const (
	LowestRho  = -0.15
	HighestRho = 0.20
)

// fewestPeels is the fewest that can show a pattern, and so fail a fit.
const fewestPeels = 3

func retrospective(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Retrospective, error) {
	if s.Fit.Unbounded {
		return &Retrospective{Finding: unbounded}, nil
	}
	fits, err := s.peels(ctx, r, progress)
	if err != nil || len(fits) == 0 {
		return &Retrospective{Finding: tooShort}, err
	}
	out := &Retrospective{Basis: basisOf(s.Stock), FirstYear: s.Stock.FirstYear,
		WeightUnit: s.Stock.WeightUnit, Full: followed(s.Fit)}
	for _, f := range fits {
		p := Peel{LastYear: f.Stock.LastYear(), Unbounded: f.Unbounded}
		if !f.Unbounded {
			p.Series = followed(f)
		}
		out.Peels = append(out.Peels, p)
	}
	out.mohn()
	out.judge()
	return out, nil
}

func followed(f *fit.Result) Each[[]float64] {
	m, years := f.Mode, len(f.Stock.Seasons)
	return Each[[]float64]{m.SpawningBiomass, m.TotalBiomass[:years], m.Recruits[:years], m.Exploitation}
}

// mohn sets each peel's Errors, and Rho. A closed year has no error in its exploitation rate.
func (r *Retrospective) mohn() {
	for k, full := range r.Full.All() {
		var errors []float64
		for i := range r.Peels {
			series := *r.Peels[i].Series.All()[k]
			if t := len(series) - 1; t >= 0 && (*full)[t] > 0 {
				e := series[t]/(*full)[t] - 1
				errors, *r.Peels[i].Errors.All()[k] = append(errors, e), &e
			}
		}
		if errors != nil {
			*r.Rho.All()[k] = ifFinite(stats.Mean(errors))
		}
	}
}

func (r *Retrospective) judge() {
	var lost []string
	var sizes []float64
	for _, p := range r.Peels {
		if e := p.Errors.SpawningBiomass; e != nil {
			sizes = append(sizes, math.Abs(*e))
		} else {
			lost = append(lost, strconv.Itoa(p.LastYear))
		}
	}
	var problems []Finding
	if lost != nil {
		problems = append(problems, found(Caution, "The size of the stock rests on the last few years of data, so check those records and keep a wide margin in the catch.",
			"The data up to %s put no upper bound on biomass, so Mohn’s rho leaves out %s.", list(lost), words.Count(len(lost), "peel")))
	}
	if r.Rho.SpawningBiomass == nil {
		r.Finding = gravest(problems, tooShort)
		return
	}
	rho := math.Round(100**r.Rho.SpawningBiomass) / 100 // as it is shown
	stated := fmt.Sprintf("Mohn’s rho for %s is %s over %s",
		r.either("", "the ")+r.spawning(), numfmt.Fixed(rho, 2), words.Count(len(sizes), "peel"))
	usual := fmt.Sprintf("the usual range of %s to %s", numfmt.Fixed(LowestRho, 2), numfmt.Fixed(HighestRho, 2))
	const causes = "Look for a change in mortality, selectivity or the reporting of landings."
	verdict := Fail
	if len(sizes) < fewestPeels {
		verdict = Caution
	}
	switch {
	case rho > HighestRho:
		advice := fmt.Sprintf("%s Until it is found, allow for a latest %s %s lower than estimated.",
			causes, r.spawning(), numfmt.Percent(rho/(1+rho), 0))
		problems = append(problems, found(verdict, advice,
			"%s, above %s: on average, earlier fits overestimated the stock.", stated, usual))
	case rho < LowestRho:
		problems = append(problems, found(verdict, causes+" Do not raise the catch on this pattern alone.",
			"%s, below %s: on average, earlier fits underestimated the stock.", stated, usual))
	case stats.Mean(sizes) > 0.3:
		problems = append(problems, found(Caution, "Expect next year’s data to move the estimate as much, and keep that margin in the catch.",
			"%s, but only because revisions averaging %s cancel out.", stated, numfmt.Percent(stats.Mean(sizes), 0)))
	case lost != nil:
		problems = append(problems, passed("%s, inside %s.", stated, usual))
	}
	r.Finding = gravest(problems, passed("%s, inside %s.", stated, usual))
}

// Table implements Result.
func (r *Retrospective) Table() tabular.Table {
	t := tabular.Table{
		Title: "How far each peel was from today’s estimate", Caption: "Each row is the peel’s last year against the full fit’s estimate for that year. Mohn’s rho is the mean of the column, as a share.",
		Header: append([]string{"Data up to"}, r.Followed()...),
	}
	add := func(name string, values Each[*float64], write func(float64) tabular.Cell) {
		row := []tabular.Cell{tabular.Text(name)}
		for _, value := range values.All() {
			row = append(row, maybe(*value, write))
		}
		t.Add(row...)
	}
	for _, p := range r.Peels {
		name := strconv.Itoa(p.LastYear)
		if p.Unbounded {
			name += " (no upper bound)"
		}
		add(name, p.Errors, change)
	}
	if len(r.Peels) > 0 {
		add("Mohn’s rho", r.Rho, hundredths)
	}
	return t
}
