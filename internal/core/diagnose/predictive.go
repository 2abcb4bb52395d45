package diagnose

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// Predictive compares the data with data replicated from the posterior.
type Predictive struct {
	Finding
	Replicates int                `json:"replicates"`
	Series     []PredictiveSeries `json:"series"`
}

// PredictiveSeries is one statistic of the data, year by year.
type PredictiveSeries struct {
	Source
	Points []Replicated `json:"points"`
	// P is the share of replicates that lie further from the model than the data do.
	P float64 `json:"p"`
}

// Replicated is one year's value, with the spread of its replicates.
type Replicated struct {
	Year     int     `json:"year"`
	Observed float64 `json:"observed"`
	stats.Interval
}

const (
	replicates = 1000
	// replicatesPerTask does not follow the number of workers, so that the result cannot.
	replicatesPerTask = 125
)

// replicas holds what the replicates of one series came to.
type replicas struct {
	Source
	Years    []int
	Observed []float64
	Values   [][]float64 // by year and replicate
	Further  float64     // the number that lie further from the model; a tie is a half
}

type predictiveRequest struct {
	Stock *stock.Stock
	Draws [][]float64
	Seed  uint64
	Part  int
}

var predictiveTask = job.Define("diagnose.predictive", func(req predictiveRequest, progress job.Progress) (all []replicas, err error) {
	m, err := surfaceOf(req.Stock)
	if err != nil {
		return nil, err
	}
	r := rng.New(req.Seed, "predictive", req.Part)
	for i, p := range req.Draws {
		all = pool(all, replicate(m.compare(p), r))
		progress(float64(i+1) / float64(len(req.Draws)))
	}
	return all, nil
})

// pool adds more replicates to all.
func pool(all, more []replicas) []replicas {
	if all == nil {
		return more
	}
	for i, series := range more {
		all[i].Further += series.Further
		for t, values := range series.Values {
			all[i].Values[t] = append(all[i].Values[t], values...)
		}
	}
	return all
}

func predictive(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (*Predictive, error) {
	if !hasData(s.Stock) {
		return &Predictive{Finding: noData}, nil
	}
	if isStuck(s.Fit) {
		return &Predictive{Finding: stuck}, nil
	}
	draws := s.Fit.Draws(replicates)
	var requests []predictiveRequest
	for part := range slices.Chunk(draws, replicatesPerTask) {
		requests = append(requests, predictiveRequest{s.Fit.Stock, part, s.Seed, len(requests)})
	}
	parts, err := predictiveTask.Map(ctx, r, requests, progress)
	if err != nil {
		return nil, err
	}
	var all []replicas
	for _, part := range parts {
		all = pool(all, part)
	}
	out := &Predictive{Replicates: len(draws)}
	for _, one := range all {
		series := PredictiveSeries{Source: one.Source, P: one.Further / float64(len(draws))}
		for t, year := range one.Years {
			series.Points = append(series.Points, Replicated{year, one.Observed[t], stats.Summarise(one.Values[t])})
		}
		out.Series = append(out.Series, series)
	}
	out.judge(s.Fit)
	return out, nil
}

// replicate draws every series once.
func replicate(c comparison, r *rand.Rand) (all []replicas) {
	for _, series := range c.series {
		all = append(all, replicateSeries(series, r))
	}
	for _, z := range c.sizes {
		cut := largeFrom(z.fit.Observed)
		large := make([]float64, len(z.edges))
		for k := cut; k < len(large); k++ {
			large[k] = 100
		}
		share := Source{Name: fmt.Sprintf("share of %s from %s %s up", z.from, numfmt.Short(z.edges[cut], 4), z.unit), Unit: "%"}
		all = append(all, replicateSizes(z.meanSize(), z, z.fit.Sizes, r), replicateSizes(share, z, large, r))
	}
	return all
}

// largeFrom returns the last bin, after the first, from which up lie at least a fifth of the animals.
func largeFrom(observed [][]float64) int {
	share, bin := 0.0, len(observed[0])-1
	for ; bin > 1; bin-- {
		for _, sample := range observed {
			share += sample[bin] / float64(len(observed))
		}
		if share >= 0.2 {
			break
		}
	}
	return bin
}

func (s *replicas) note(year int, observed, replicated float64) {
	s.Years, s.Observed, s.Values = append(s.Years, year), append(s.Observed, observed), append(s.Values, []float64{replicated})
}

func (s *replicas) compare(observed, replicated float64) {
	if replicated > observed {
		s.Further++
	} else if replicated == observed {
		s.Further += 0.5
	}
}

// replicateSeries draws from the series' likelihood. The fat tail is no
// distribution, so its normal part stands for it.
func replicateSeries(m measured, r *rand.Rand) replicas {
	out, z := replicas{Source: m.Source}, make([]float64, len(m.years))
	for i, year := range m.years {
		z[i] = r.NormFloat64()
		if m.likelihood == stock.StudentT { // χ² on 4 degrees is twice the sum of two exponentials
			z[i] /= math.Sqrt((r.ExpFloat64() + r.ExpFloat64()) / 2)
		}
		out.note(year, m.observed[i], m.predicted[i]*math.Exp(min(m.sd[i]*z[i], 50)))
	}
	// Where q drifts, the filter has already fitted its level to the data, with weights of its own.
	out.compare(m.scatter(m.residuals, m.rescaled && !m.filtered), m.scatter(z, m.rescaled))
	return out
}

// scatter is the sum of squared residuals, or what is left of it once a catchability has been fitted to them.
func (m measured) scatter(z []float64, rescale bool) float64 {
	var squares, pull, precision float64
	for i := range z {
		squares, pull, precision = squares+z[i]*z[i], pull+z[i]/m.sd[i], precision+1/(m.sd[i]*m.sd[i])
	}
	if !rescale {
		return squares
	}
	return squares - pull*pull/precision
}

// replicateSizes draws each sample afresh, and takes the mean of a score for
// each bin. It draws at most 100 animals, and shrinks their error to that of
// the effective sample size.
func replicateSizes(source Source, z sampled, scores []float64, r *rand.Rand) replicas {
	out, below := replicas{Source: source}, make([]float64, len(scores))
	var observedGap, replicatedGap float64
	for i, year := range z.years {
		n, sum := z.fit.N[i], 0.0
		for k, share := range z.fit.Predicted[i] {
			sum += share
			below[k] = sum
		}
		observed, _ := moments(scores, z.fit.Observed[i])
		expected, sd := moments(scores, z.fit.Predicted[i])
		animals, total := math.Floor(min(max(n, 1), 100)), 0.0
		for range int(animals) {
			k, _ := slices.BinarySearch(below, r.Float64()*sum)
			total += scores[k]
		}
		gap := (total/animals - expected) * math.Sqrt(animals/max(n, 1))
		out.note(year, observed, expected+gap)
		precision := n / max(sd*sd, 1e-12)
		observedGap, replicatedGap = observedGap+precision*(observed-expected)*(observed-expected), replicatedGap+precision*gap*gap
	}
	out.compare(observedGap, replicatedGap)
	return out
}

// inside counts the years whose value lies in the replicates' 90% interval.
func (s PredictiveSeries) inside() (n int) {
	for _, p := range s.Points {
		if p.Observed >= p.Q05 && p.Observed <= p.Q95 {
			n++
		}
	}
	return n
}

func (p *Predictive) judge(f *fit.Result) {
	var problems []Finding
	var far, near []string
	verdict, inside, points := Caution, 0, 0
	for _, s := range p.Series {
		inside, points = inside+s.inside(), points+len(s.Points)
		switch named := fmt.Sprintf("%s (p %s)", s.Name, pValue(s.P).Text); {
		case s.P < unlikely:
			far = append(far, named)
		case s.P > 1-veryUnlikely:
			near = append(near, named)
		}
		if s.P < veryUnlikely {
			verdict = Fail
		}
	}
	if far != nil {
		problems = append(problems, found(verdict, "Look for what the model lacks, such as a change in selectivity or growth; failing that, give those data a larger error or less weight.",
			"The model seldom strays as far as the data do for %s.", list(far)))
	}
	if near != nil {
		problems = append(problems, found(Caution, "Check the stated errors: those data may deserve more weight, or may have been smoothed.",
			"The data are much steadier than their stated error for %s.", list(near)))
	}
	p.Finding = gravest(append(problems, unconverged(f)...), passed("The replicated data look like the real ones: %d of %d values lie inside their 90%% intervals.", inside, points))
}

// Table implements Result.
func (p *Predictive) Table() tabular.Table {
	t := tabular.Table{
		Title: "The data against " + words.Count(p.Replicates, "replicate"), Caption: "P is the share of replicates that lie further from the model than the data do. Near 0 the model misses the data; near 1 their error is overstated.",
		Header: []string{"Data", "Years", "Inside the 90% interval", "p"},
	}
	for _, s := range p.Series {
		t.Add(tabular.Text(words.Capital(s.Name)), tabular.Int(len(s.Points)), tabular.Int(s.inside()), pValue(s.P))
	}
	return t
}
