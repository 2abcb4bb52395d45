package generalise_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/format"
	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/generalise"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func mode(t *testing.T, s *stock.Stock) *fit.Result {
	return testkit.Must(fit.Mode(t.Context(), job.Local(1), s))
}

// averageFirstYear moves a fit to where its first year has R0 recruits.
func averageFirstYear(r *fit.Result) {
	m, p := testkit.Must(model.New(r.Stock)), slices.Clone(r.Mode.Parameters)
	p[model.LnR0] += 0.5
	for range 60 {
		state := m.Run(p)
		p[model.Eps] += 1 - state.Recruits[0]/state.R0
	}
	r.Mode = fit.At(m, p)
}

func TestTheClassicModelIsASimpleCaseOfTheGeneralOne(t *testing.T) {
	for _, variant := range []string{"default", "blocks", "selective", "fished start", "absolute", "survey ahead"} {
		t.Run(variant, func(t *testing.T) {
			s := stocks.Maine("zone1a")
			stocks.Variants[variant](s)
			s.SurveySizes = stock.Sizes{} // their bins are wider than the classes
			classic := mode(t, s)
			averageFirstYear(classic)
			wide := testkit.Must(generalise.Stock(classic))
			m := testkit.Must(dynamics.New(wide.General))
			r := m.Report(m.Start())

			same := func(what string, got, want []float64) {
				t.Helper()
				for i := range want {
					testkit.Close(t, fmt.Sprintf("%s %d", what, i), got[i], want[i], 1e-7)
				}
			}
			same("total biomass", r.Total, classic.Mode.TotalBiomass)
			same("spawning biomass", r.Mature, classic.Mode.SpawningBiomass)
			for i, season := range s.Seasons {
				testkit.Close(t, "landings", r.Catches[0].Predicted[i], season.Landings, 1e-7)
			}
			for i, index := range classic.Mode.Indices {
				for j, predicted := range index.Predicted {
					testkit.Close(t, "index", r.Indices[i].Predicted[j], predicted*s.Indices[i].Numbers.Size(), 1e-7)
				}
			}
			for i, shares := range classic.Mode.CatchSizes.Predicted {
				got := r.Sizes[0].Predicted[i][s.CatchSizes.Bins[0]:]
				for k := range shares {
					testkit.Close(t, "relative share", got[k]/got[10], shares[k]/shares[10], 1e-7)
				}
			}
		})
	}
}

func TestTheGeneralFormSurvivesAsTablesAndFitsAlike(t *testing.T) {
	classic := mode(t, stocks.Maine("zone1a"))
	wide := testkit.Must(generalise.Stock(classic))
	read := testkit.Must(format.Read(format.Tables(wide), sheets.Options{})).Stock
	if !reflect.DeepEqual(read.General, wide.General) {
		t.Error("the tables give another stock")
	}
	got, want := mode(t, read).Mode.Values, classic.Mode.Values
	testkit.Close(t, "first biomass", got["firstBiomass"], want["firstBiomass"], 0.25)
}

func TestWhatHasNoGeneralFormIsRefusedByName(t *testing.T) {
	s := stocks.Maine("zone1a")
	s.Options.CPUEPower = true
	_, err := generalise.Stock(mode(t, s))
	if err == nil || !strings.Contains(err.Error(), "cpue_power") {
		t.Errorf("got %v", err)
	}
}

func TestAnAdaptiveStockKeepsItsChoiceAndItsDrift(t *testing.T) {
	s := stocks.Maine("zone1a")
	s.SurveySizes = stock.Sizes{}
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive, Without: []adaptive.Part{adaptive.CatchabilityDrift}})
	plain := mode(t, s)
	wide := testkit.Must(generalise.Stock(plain))
	if !reflect.DeepEqual(wide.Model(), s.Model()) {
		t.Errorf("the choice is %+v", wide.Model())
	}
	m := testkit.Must(dynamics.New(wide.General))
	r := m.Report(m.Start())
	for year, want := range testkit.Must(model.New(s)).Run(plain.Mode.Parameters).Mortality {
		testkit.Close(t, "M", r.CountedM[year], want, 1e-9)
	}
	for _, p := range m.Parameters {
		if p.Kind == general.Steepness || p.Kind == general.SigmaR || p.Kind == general.Power {
			testkit.Close(t, p.Name(), p.Value, plain.Mode.Values[string(p.Kind)], 1e-12)
		}
	}
}
