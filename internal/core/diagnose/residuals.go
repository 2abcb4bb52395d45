package diagnose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Residuals are the gaps between the data and the mode.
type Residuals struct {
	Finding
	Basis
	Series []ResidualSeries `json:"series"`
	Sizes  []SizeResiduals  `json:"sizes"`
}

// ResidualSeries is one source's residuals, in order of year.
type ResidualSeries struct {
	Source
	Points []Residual `json:"points"`
	// RMS is their root mean square, which is near 1 if the stated errors are right.
	RMS  float64 `json:"rms"`
	Runs int     `json:"runs"`
	// P is the chance of so few runs. It is nil for a series too short to test, and for
	// catches that the fit follows closely.
	P *float64 `json:"p"`
}

// Residual compares one year's value with the model. Z is in standard errors,
// on the log scale for an index.
type Residual struct {
	Year      int     `json:"year"`
	Observed  float64 `json:"observed"`
	Predicted float64 `json:"predicted"`
	Z         float64 `json:"z"`
}

// SizeResiduals are the Pearson residuals of the size samples from one source.
type SizeResiduals struct {
	Source
	Years []int     `json:"years"`
	Sizes []float64 `json:"sizes"`
	// Z is by year and size.
	Z [][]float64 `json:"z"`
}

// The chances below which a test gives cause for caution, and fails.
const (
	unlikely     = 0.05
	veryUnlikely = 0.01
)

func residuals(_ context.Context, _ job.Runner, s *Subject, _ job.Progress) (*Residuals, error) {
	out, c := &Residuals{Basis: basisOf(s.Stock)}, comparisonOf(s.Fit)
	for _, m := range c.series {
		series := ResidualSeries{Source: m.Source}
		for i, year := range m.years {
			series.Points = append(series.Points, Residual{year, m.observed[i], m.predicted[i], m.residuals[i]})
		}
		out.add(series)
	}
	for _, z := range c.sizes {
		series := ResidualSeries{Source: z.meanSize()}
		grid := SizeResiduals{Source: Source{Name: z.name, Unit: z.unit}, Years: z.years, Sizes: z.fit.Sizes}
		for i, year := range z.years {
			observed, predicted, se := z.fit.MeanSize(i)
			series.Points = append(series.Points,
				Residual{year, observed, predicted, (observed - predicted) / max(se, 1e-9*predicted, 1e-30)})
			grid.Z = append(grid.Z, pearson(z.joined.Observed[i], z.joined.Predicted[i], z.joined.N[i]))
		}
		out.add(series)
		out.Sizes = append(out.Sizes, grid)
	}
	out.judge()
	return out, nil
}

// pearson has the robust likelihood's floor on the variance, so that one animal
// where none is expected does not swamp the rest.
func pearson(observed, predicted []float64, n float64) []float64 {
	z := make([]float64, len(observed))
	for k, p := range predicted {
		z[k] = math.Round(100*(observed[k]-p)*math.Sqrt(n/(p*(1-p)+0.1/float64(len(z))))) / 100
	}
	return z
}

// followedClosely is the root mean square below which a series of catches is taken to set its
// fleet's F. The signs of what is left over then mean nothing.
const followedClosely = 0.5

func (r *Residuals) add(s ResidualSeries) {
	z, squares := make([]float64, len(s.Points)), 0.0
	for i, p := range s.Points {
		z[i], squares = p.Z, squares+p.Z*p.Z
	}
	s.RMS = math.Sqrt(squares / float64(len(z)))
	s.Runs, s.P = runsTest(z)
	if s.Catch && s.RMS < followedClosely {
		s.P = nil
	}
	r.Series = append(r.Series, s)
}

// largestRMS is the root mean square that n standard normal values exceed one
// time in 20, by the Wilson–Hilferty approximation.
func largestRMS(n int) float64 {
	v := 2 / (9 * float64(n))
	return math.Pow(1-v+stats.NormalQuantile(1-unlikely)*math.Sqrt(v), 1.5)
}

func (s ResidualSeries) worst() Residual {
	if len(s.Points) == 0 {
		return Residual{}
	}
	return slices.MaxFunc(s.Points, func(a, b Residual) int { return cmp.Compare(math.Abs(a.Z), math.Abs(b.Z)) })
}

// grossMisses has a finding for each index that is missed grossly.
func (r *Residuals) grossMisses() (problems []Finding) {
	for _, s := range r.Series {
		var points []fit.Miss
		for _, p := range s.Points {
			points = append(points, fit.Miss{Index: s.Name, Year: p.Year, Residual: p.Z})
		}
		if miss := fit.GrossMiss(points); miss != nil && s.Unit == "" {
			problems = append(problems, miss.Finding())
		}
	}
	return problems
}

func (r *Residuals) judge() {
	problems := r.grossMisses()
	var trending, noisy, outliers []string
	tested, verdict := 0, Caution
	for _, s := range r.Series {
		if s.P != nil {
			if tested++; *s.P < unlikely {
				trending = append(trending, fmt.Sprintf("%s (%s in %d years)", s.Name, words.Count(s.Runs, "run"), len(s.Points)))
			}
			if *s.P < veryUnlikely {
				verdict = Fail
			}
		}
		if worst := s.worst(); s.RMS > largestRMS(len(s.Points)) {
			noisy = append(noisy, fmt.Sprintf("%s (%s times)", s.Name, numfmt.Fixed(s.RMS, 1)))
		} else if math.Abs(worst.Z) > 3 {
			outliers = append(outliers, fmt.Sprintf("%s in %d", s.Name, worst.Year))
		}
	}
	if trending != nil {
		advice := "Look for a change in the year when the sign turns: try a selectivity block, or split the index there."
		if !r.Adaptive {
			advice += " If mean sizes lean one way throughout, try the multinomial likelihood."
		}
		problems = append(problems, found(verdict, advice,
			"The residuals stay on one side for too long in %s.", list(trending)))
	}
	if noisy != nil {
		advice := r.either("raise the SD of a noisy index, and for sizes try the multinomial likelihood or Francis weights.",
			"raise the CV of a noisy series or estimate an additional CV, and for sizes lower the effective sample size.")
		if r.Adaptive {
			advice = "look for a change that the model lacks, such as in selectivity or growth. For sizes, lower the " +
				"effective sample size, since an estimated weight does not see that neighbouring classes err together."
		}
		problems = append(problems, found(Caution, "The intervals are too narrow: "+advice,
			"The scatter is larger than the stated error for %s.", list(noisy)))
	}
	if outliers != nil {
		problems = append(problems, found(Caution, "Check those records, and keep a robust likelihood if they are right.",
			"The fit misses %s by more than three standard errors.", list(outliers)))
	}
	switch {
	case !slices.ContainsFunc(r.Series, func(s ResidualSeries) bool { return !s.Catch }):
		r.Finding = gravest(problems, noData)
	case tested == 0:
		r.Finding = gravest(problems, found(Skipped, "Read the plots by eye, and run this again when there are more years.",
			"No residual is too large, but the runs test needs a series of at least %d years.", fewestForRuns))
	default:
		r.Finding = gravest(problems, passed("No residual is too large, and the runs test finds no trend in the %d series long enough to test.", tested))
	}
}

// Table implements Result.
func (r *Residuals) Table() tabular.Table {
	t := tabular.Table{
		Title: "Residuals by data source", Caption: "Residuals are in standard errors, so their root mean square should be near 1. A p below 0.05 means too few runs of one sign.",
		Header: []string{"Data", "Years", "Root mean square", "Largest", "Runs", "Runs test p"},
	}
	t.Caption += r.either("", " Catches with a root mean square under 0.5 only set their fleet’s F, and are not tested for runs.")
	if r.Adaptive {
		t.Caption += " An estimated error counts as stated. Where catchability drifts, each point of an index is " +
			"predicted from those before it."
	}
	for _, s := range r.Series {
		t.Add(tabular.Text(words.Capital(s.Name)), tabular.Int(len(s.Points)), hundredths(s.RMS),
			hundredths(s.worst().Z), tabular.Int(s.Runs), maybe(s.P, pValue))
	}
	return t
}
