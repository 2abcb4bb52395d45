package adaptive

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"echino/internal/core/engine"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// points has a gap, and a year that is seen twice.
var points = Catchability{
	Years:   []int{2000, 2001, 2004, 2004, 2005},
	Logs:    []float64{0.3, 0.1, -0.4, -0.1, 0.2},
	ErrorSD: []float64{0.1, 0.3, 0.2, 0.15, 0.25},
	DriftSD: 0.35,
}

func (c Catchability) filtered(level *Vector) Filtered {
	return Ratios{c.Years, engine.Of(c.Logs...), engine.Of(c.ErrorSD...), engine.Of(c.DriftSD), level}.Filter()
}

// shared is the covariance of ln q in two years, where its level has a normal prior.
func (c Catchability) shared(a, b int, levelSD float64) float64 {
	return levelSD*levelSD + c.DriftSD*c.DriftSD*math.Pow(CatchabilityCorrelation, math.Abs(float64(a-b)))
}

func (c Catchability) covariance(levelSD float64) *mat.SymDense {
	all := mat.NewSymDense(len(c.Years), nil)
	for i, a := range c.Years {
		for j, b := range c.Years {
			all.SetSym(i, j, c.shared(a, b, levelSD))
		}
		all.SetSym(i, i, all.At(i, i)+c.ErrorSD[i]*c.ErrorSD[i])
	}
	return all
}

// minusLogDensity leaves out the powers of 2π.
func (c Catchability) minusLogDensity(level, levelSD float64) float64 {
	gaps := mat.NewVecDense(len(c.Logs), engine.Of(c.Logs...).Shift(-level).Values())
	return (mat.Dot(gaps, c.solve(levelSD, gaps)) + math.Log(mat.Det(c.covariance(levelSD)))) / 2
}

// solve divides a vector by the covariance.
func (c Catchability) solve(levelSD float64, x *mat.VecDense) *mat.VecDense {
	var quotient mat.VecDense
	return testkit.Must(&quotient, quotient.SolveVec(c.covariance(levelSD), x))
}

// A level with this SD stands for one with a flat prior.
const vague = 1000

func TestTheFilterGivesTheMultivariateNormalDensity(t *testing.T) {
	for _, drift := range []float64{0, 0.35} {
		c := points
		c.DriftSD = drift
		minusLog := func(f Filtered) float64 { return f.Surprises.Dot(f.Surprises).Value()/2 + f.LnScale.Value() }
		testkit.Near(t, "with a level", minusLog(c.filtered(new(engine.Of(0.2)))), c.minusLogDensity(0.2, 0), 1e-10)
		testkit.Near(t, "without", minusLog(c.filtered(nil))+math.Log(vague), c.minusLogDensity(0, vague), 1e-5)
	}
}

func TestPathsHaveTheConditionalMeansAndSpreads(t *testing.T) {
	c, f := points, points.filtered(nil)
	c.Level, c.LevelSD = f.Level.Value(), f.LevelSD.Value()
	const first, years, draws = 1999, 10, 20_000
	byYear, r := make([][]float64, years), rng.New(1, "paths")
	for range draws {
		for i, lnQ := range c.Onward(r, first, years) {
			byYear[i] = append(byYear[i], lnQ)
		}
	}
	for i, drawn := range byYear {
		with := mat.NewVecDense(5, nil)
		for j, year := range c.Years {
			with.SetVec(j, c.shared(first+i, year, vague))
		}
		weights := c.solve(vague, with)
		mean := mat.Dot(weights, mat.NewVecDense(5, c.Logs))
		sd := math.Sqrt(c.shared(0, 0, vague) - mat.Dot(weights, with))
		testkit.Near(t, fmt.Sprint("mean of ", first+i), stats.Mean(drawn), mean, 4*sd/math.Sqrt(draws))
		testkit.Close(t, fmt.Sprint("SD of ", first+i), stats.SD(drawn), sd, 0.02) // 4 standard errors
		if first+i == 2005 {
			testkit.Near(t, "the filter's last ln q", c.Level+f.Drift.Value(), mean, 1e-5)
		}
	}
}

func TestSteepnessIsTheRecruitmentFromAFifthOfTheSpawners(t *testing.T) {
	shares := BevertonHolt(engine.Of(0, 0.2, 1), engine.Of(0.6)).Values()
	for i, want := range []float64{0, 0.6, 1} {
		testkit.Near(t, "share", shares[i], want, 1e-14)
	}
}
