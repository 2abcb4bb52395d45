package model_test

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestAbsoluteIndicesMatchTheirFormulas(t *testing.T) {
	s := stocks.Maine("zone1a")
	stocks.Variants["absolute"](s)
	s.Options = stock.Options{IndexLikelihood: stock.NormalIndex, Exploitation: stock.Legal}
	m := testkit.Must(model.New(s))
	p := stocks.Somewhere(m)
	report, state := m.Report(p), m.Run(p)
	abundance := map[string]func(t int) float64{
		"dive": func(t int) float64 { return stats.Sum(state.Numbers[t]) / 1e6 },
		"drag": func(t int) float64 { return state.TotalBiomass[t] },
		"logbook": func(t int) (legal float64) {
			for k, kept := range s.Retention(s.Seasons[t].Limits) {
				legal += kept * state.Numbers[t][k] / 1e9
			}
			return legal
		},
	}
	for i, index := range s.Indices[1:] {
		got, q, want := report.Indices[i+1], p[slices.Index(m.Names(), "q["+index.Name+"]")], 0.0
		for j, point := range index.Points {
			predicted := q * abundance[index.Name](point.Year-s.FirstYear)
			testkit.Close(t, index.Name, got.Predicted[j], predicted, 1e-9)
			want += math.Pow(math.Log(point.Value/predicted)/got.SD[j], 2) / 2
		}
		testkit.Close(t, index.Name+" likelihood", got.Value, want, 1e-9)
	}
}

func TestASurveyAheadSeesItsOwnYearsRecruits(t *testing.T) {
	s := stocks.Maine("zone1a")
	stocks.Variants["survey ahead"](s)
	m := testkit.Must(model.New(s))
	p, next := stocks.Somewhere(m), len(s.Seasons)
	last := len(p) - 1
	if m.Names()[last] != "eps[2002]" {
		t.Fatalf("the parameters are %v", m.Names())
	}
	report := m.Report(p)
	dive := report.Indices[1]
	testkit.Close(t, "index", dive.Predicted[len(dive.Predicted)-1], dive.Q*report.TotalBiomass[next], 1e-9)
	factor := math.Exp(math.Sqrt(1-p[model.Rho]) * p[last])
	p[last] = 0
	testkit.Close(t, "recruits", report.Recruits[next], factor*m.Run(p).Recruits[next], 1e-9)
}
