package diagnose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Jitter is where searches from scattered starting values ended.
type Jitter struct {
	Finding
	Basis
	WeightUnit string `json:"weightUnit"`
	// Starts counts the searches. One that ended on no fit at all is not in Ends.
	Starts int   `json:"starts"`
	Ends   []End `json:"ends"`
	// Better holds every parameter, by name, of a general stock's best mode if that is not the fit.
	Better map[string]float64 `json:"better,omitempty"`
}

// End is where one search ended.
type End struct {
	Start int `json:"start"` // counted from 1
	// Excess is its objective less that of the fit.
	Excess float64 `json:"excess"`
	M      float64 `json:"M"`
	// TotalBiomass is for the year after the data. It is nil if the fit is unbounded.
	TotalBiomass *float64 `json:"totalBiomass"`
	Outcome

	Parameters []float64 `json:"-"`
}

const (
	// sameMode is the gap in the objective within which two searches found the same mode.
	sameMode = 0.01
	// Plausible is the rise in the objective at the edge of a 95% profile interval.
	Plausible = 1.92
)

type jitterRequest struct {
	Stock *stock.Stock
	Mode  []float64
	Seed  uint64
	Start int
}

var jitterTask = job.Define("diagnose.jitter", func(req jitterRequest, _ job.Progress) (*End, error) {
	m, err := surfaceOf(req.Stock)
	if err != nil {
		return nil, err
	}
	mode := m.descend(m.scatter(req.Mode, rng.New(req.Seed, "jitter", req.Start)))
	if !stats.Finite(mode.Objective) {
		return nil, nil
	}
	end := m.summarise(mode.Parameters)
	end.Start = req.Start
	end.Excess = mode.Objective - m.objective(req.Mode)
	end.Parameters = mode.Parameters
	return &end, nil
})

func jitter(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Jitter, error) {
	requests := make([]jitterRequest, s.Options.WithDefaults().Starts)
	for i := range requests {
		requests[i] = jitterRequest{s.Fit.Stock, s.Fit.Mode.Parameters, s.Seed, i + 1}
	}
	ends, err := jitterTask.Map(ctx, r, requests, progress)
	if err != nil {
		return nil, err
	}
	j := &Jitter{Basis: basisOf(s.Stock), WeightUnit: s.Stock.WeightUnit, Starts: len(ends)}
	for _, end := range ends {
		if end == nil {
			continue
		}
		if s.Fit.Unbounded {
			end.TotalBiomass = nil
			end.Outcome = Outcome{}
		}
		j.Ends = append(j.Ends, *end)
	}
	j.judge(s)
	return j, nil
}

func (j *Jitter) judge(s *Subject) {
	var problems []Finding
	same, groups := 0, j.groups()
	for i, group := range groups {
		end := group[0]
		switch {
		case math.Abs(end.Excess) <= sameMode:
			same += len(group)
		case i == 0 && end.Excess < 0:
			problems = append(problems, j.adopt(s.Fit, group))
		case end.Excess < Plausible && problems == nil:
			gap := end.biomassGap(s.Fit)
			if math.Abs(gap) > 0.1 {
				problems = append(problems, found(Caution, "Report both modes, and check that the posterior’s interval for biomass covers them.",
					"Another mode fits nearly as well, with a biomass that differs by %s.", change(gap).Text))
			}
		}
	}
	if 2*same < j.Starts {
		problems = append(problems, found(Caution, "Try more starts, and tighten the prior of any parameter that differs between the modes.",
			"Only %d of %s came back to the fit.", same, words.Count(j.Starts, "start")))
	}
	j.Finding = gravest(problems, passed("%d of %s came back to the fit, and none found a better one.", same, words.Count(j.Starts, "start")))
	j.Summary += j.rivals(s.Fit)
}

// rivals is a sentence to add if a general stock has other modes that fit about as well.
func (j *Jitter) rivals(f *fit.Result) string {
	ofls := []float64{f.Mode.Values["OFL"]}
	for _, group := range j.groups() {
		end := group[0]
		if end.OFL != nil && end.Excess < Plausible && math.Abs(end.Excess) > sameMode {
			ofls = append(ofls, *end.OFL)
		}
	}
	if len(ofls) < 2 {
		return ""
	}
	return fmt.Sprintf(" Over the %d modes that fit about as well or better, the OFL runs from %s to %s %s.",
		len(ofls), numfmt.Number(slices.Min(ofls)), numfmt.Number(slices.Max(ofls)), j.WeightUnit)
}

// biomassGap is how far the biomass by which the stock is judged lies from the fit's, as a share of it.
func (e End) biomassGap(f *fit.Result) float64 {
	switch {
	case e.MatureBiomass != nil:
		return *e.MatureBiomass/f.Mode.Values["matureBiomass"] - 1
	case e.TotalBiomass != nil:
		return *e.TotalBiomass/f.Mode.Values["totalBiomass"] - 1
	}
	return 0
}

// outdone is the verdict on a fit whose objective is above another mode's. The adaptive model
// can often explain the data in several nearly equal ways, and its advice rests on draws, not on the mode.
func (b Basis) outdone(by float64) Verdict {
	if b.Adaptive && by < Plausible {
		return Caution
	}
	return Fail
}

// adopt returns the finding that some searches ended on a better mode than the fit, with
// how to get there. For a general stock it sets Better.
func (j *Jitter) adopt(f *fit.Result, group []End) Finding {
	end := group[0]
	summary := fmt.Sprintf("The fit is not the best mode: %s found an objective lower by %s.",
		words.Count(len(group), "start"), numfmt.Number(-end.Excess))
	if !j.General() {
		return found(j.outdone(-end.Excess),
			"Fit again with these as the priors’ starting values: "+startingValues(f, end.Parameters)+".", "%s", summary)
	}
	j.Better = map[string]float64{}
	for i, value := range end.Parameters {
		j.Better[f.Quantities[i].Name] = value
	}
	if end.OFL != nil {
		summary += fmt.Sprintf(" There the OFL is %s %s, against the fit’s %s.",
			numfmt.Number(*end.OFL), j.WeightUnit, numfmt.Number(f.Mode.Values["OFL"]))
	}
	const advice = "Report how far the modes differ, and fix the parameters that differ between them or give them priors. " +
		"“echino diagnose --checks jitter --json” lists those of the best."
	return found(j.outdone(-end.Excess), advice, "%s", summary)
}

func startingValues(f *fit.Result, p []float64) string {
	var values []string
	for i, q := range f.Quantities[:model.Eps] {
		if q.Prior.Distribution != stock.Fixed {
			values = append(values, fmt.Sprintf("%s %.4g", q.Name, p[i]))
		}
	}
	return list(values)
}

// groups sorts the ends into modes, the best first.
func (j *Jitter) groups() (groups [][]End) {
	for _, end := range slices.SortedStableFunc(slices.Values(j.Ends), func(a, b End) int { return cmp.Compare(a.Excess, b.Excess) }) {
		if n := len(groups); n == 0 || end.Excess-groups[n-1][0].Excess > sameMode {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], end)
	}
	return groups
}

// Table implements Result.
func (j *Jitter) Table() tabular.Table {
	t := tabular.Table{
		Title: "Where the searches ended", Caption: "A mode whose objective is more than about 2 above the fit’s has little support.",
		Header: []string{"Mode", "Starts", "Objective above the fit’s", "Natural mortality (a year)",
			"Latest " + j.Biomass() + " (" + j.WeightUnit + ")"},
	}
	if j.General() {
		t.Header = append(t.Header, words.WithUnit("OFL", j.WeightUnit))
	}
	for _, group := range j.groups() {
		end, name := group[0], "The fit"
		if end.Excess < -sameMode {
			name = "Better"
		} else if end.Excess > sameMode {
			name = "Worse"
		}
		row := []tabular.Cell{tabular.Text(name), tabular.Int(len(group)), hundredths(end.Excess), tabular.Num(end.M)}
		if j.General() {
			t.Add(append(row, maybe(end.MatureBiomass, tabular.Num), maybe(end.OFL, tabular.Num))...)
		} else {
			t.Add(append(row, maybe(end.TotalBiomass, tabular.Num))...)
		}
	}
	return t
}
