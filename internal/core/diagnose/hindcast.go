package diagnose

import (
	"context"
	"fmt"
	"math"

	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Hindcast is how well each peel predicted the data of the year after it.
type Hindcast struct {
	Finding
	Series []Skill `json:"series"`
}

// Skill is the hindcast of one source. Its errors are mean absolute log ratios.
type Skill struct {
	Source
	Points     []Forecast `json:"points"`
	ModelError float64    `json:"modelError"`
	NaiveError float64    `json:"naiveError"`
	// MASE is ModelError over NaiveError, or nil if the data never changed.
	MASE *float64 `json:"mase"`

	key string
}

// Forecast is one year's value. Predicted is nil unless a peel ended the year before.
type Forecast struct {
	Year      int      `json:"year"`
	Observed  float64  `json:"observed"`
	Predicted *float64 `json:"predicted"`
}

// fewestForecasts is the fewest from which a source's skill is judged.
const fewestForecasts = 3

func hindcast(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Hindcast, error) {
	if !hasData(s.Stock) {
		return &Hindcast{Finding: noData}, nil
	}
	forecaster := s.classicForecasts
	if s.Stock.General != nil {
		forecaster = s.generalForecasts
	}
	forecasts, err := forecaster(ctx, r, progress)
	if err != nil || len(forecasts) == 0 {
		return &Hindcast{Finding: tooShort}, err
	}
	all := observations(comparisonOf(s.Fit))
	for _, series := range all {
		// The first value has nothing before it to be compared with.
		for t := 1; t < len(series.Points); t++ {
			p := &series.Points[t]
			predicted := forecasts[p.Year][series.key]
			if predicted > 0 && p.Year > series.Points[t-1].Year {
				p.Predicted = ifFinite(predicted)
			}
		}
	}
	out := &Hindcast{}
	for _, series := range all {
		if series.score(); series.forecasts() > 0 {
			out.Series = append(out.Series, series)
		}
	}
	out.judge()
	return out, nil
}

// observations lists each index, and then the mean sizes. Catches are never forecast.
func observations(c comparison) (all []Skill) {
	for _, m := range c.series {
		series := Skill{Source: m.Source, key: m.key}
		for i, year := range m.years {
			series.Points = append(series.Points, Forecast{Year: year, Observed: m.observed[i]})
		}
		if !m.Catch {
			all = append(all, series)
		}
	}
	for _, z := range c.sizes {
		series := Skill{Source: z.meanSize(), key: z.key}
		for i, year := range z.years {
			observed, _, _ := z.fit.MeanSize(i)
			series.Points = append(series.Points, Forecast{Year: year, Observed: observed})
		}
		all = append(all, series)
	}
	return all
}

func (s *Skill) forecasts() (n int) {
	for _, p := range s.Points {
		if p.Predicted != nil {
			n++
		}
	}
	return n
}

// score compares the forecasts with the naive one, which is the last value observed.
func (s *Skill) score() {
	n := float64(s.forecasts())
	for t, p := range s.Points {
		if p.Predicted != nil {
			s.ModelError += math.Abs(math.Log(p.Observed / *p.Predicted)) / n
			s.NaiveError += math.Abs(math.Log(p.Observed/s.Points[t-1].Observed)) / n
		}
	}
	s.MASE = ifFinite(s.ModelError / s.NaiveError)
}

func (h *Hindcast) judge() {
	var better, worse []string
	verdict := Caution
	for _, s := range h.Series {
		if s.MASE == nil || s.forecasts() < fewestForecasts {
			continue
		}
		if named := fmt.Sprintf("%s (MASE %s)", s.Name, numfmt.Fixed(*s.MASE, 2)); *s.MASE < 1 {
			better = append(better, named)
		} else {
			worse = append(worse, named)
		}
		// From so few forecasts, a right model often scores a little over 1.
		if *s.MASE >= 2 && s.ModelError >= 0.1 {
			verdict = Fail
		}
	}
	const advice = "Lean on the projections less, assess every year, and check whether those data really follow the stock."
	switch {
	case better == nil && worse == nil:
		h.Finding = found(Skipped, "Use more peels, or run this again when there are more years of data.",
			"No series has the %d forecasts, and the change from year to year, that it takes to judge skill.", fewestForecasts)
	case worse == nil:
		h.Finding = passed("The model beats “no change” for %s.", list(better))
	case better != nil:
		h.Finding = found(Caution, advice, "The model does no better than “no change” for %s, but beats it for %s.", list(worse), list(better))
	default:
		h.Finding = found(verdict, advice, "The model does no better than “no change” for %s.", list(worse))
	}
}

// Table implements Result.
func (h *Hindcast) Table() tabular.Table {
	t := tabular.Table{
		Title: "Skill one year ahead", Caption: "Errors are mean absolute log ratios: 0.1 is about 10%. MASE is the model’s error over that of “no change”, so below 1 is skill.",
		Header: []string{"Data", "Forecasts", "Model’s error", "Error of “no change”", "MASE"},
	}
	for _, s := range h.Series {
		t.Add(tabular.Text(words.Capital(s.Name)), tabular.Int(s.forecasts()), tabular.Fixed(s.ModelError, 3),
			tabular.Fixed(s.NaiveError, 3), maybe(s.MASE, hundredths))
	}
	return t
}
