package general_test

import (
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/fault"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestAStockIsRefusedOrCanBeEvaluated(t *testing.T) {
	testkit.FewCases(t, 40)
	bases := []*general.Stock{stocks.Crab().General, stocks.Crab().General}
	terminalAndFished(bases[1])
	rapid.Check(t, func(t *rapid.T) {
		// Each change that is refused is undone, so that those that are not add up.
		s := bases[rapid.IntRange(0, 1).Draw(t, "base")]
		for range 15 {
			changed := s.Clone()
			mutate(t, reflect.ValueOf(changed).Elem())
			err := changed.Validate()
			if err == nil {
				s = changed
			} else if !fault.Is(err) {
				t.Fatal(err)
			}
		}
		m := testkit.Must(dynamics.New(s))
		objective := m.Evaluate(m.Start(), make([]float64, len(m.Parameters)))
		if math.IsNaN(objective) || math.IsInf(objective, 0) {
			t.Fatalf("the objective is %g", objective)
		}
		m.Report(m.Start())
	})
}

// choose is even, where rapid favours the first choices.
func choose(t *rapid.T, n int) int { return int(rapid.Uint32().Draw(t, "choice")*2654435761>>8) % n }

func one[T any](t *rapid.T, choices ...T) T { return choices[choose(t, len(choices))] }

// mutate changes one thing, anywhere in a value.
func mutate(t *rapid.T, v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		i := choose(t, v.NumField())
		t.Log(v.Type().Field(i).Name)
		mutate(t, v.Field(i))
		return
	case reflect.Array:
		mutate(t, v.Index(choose(t, v.Len())))
		return
	case reflect.Slice:
		mutateList(t, v)
		return
	case reflect.Bool:
		v.SetBool(!v.Bool())
	case reflect.Int:
		v.SetInt(one(t, 0, 1, 2, -1, v.Int()+1, v.Int()-1, 6, 7, 2010, 2025, math.MaxInt64, math.MinInt64))
	case reflect.Float64:
		v.SetFloat(one(t, 0, 1, -1, v.Float()*2, v.Float()/2, 1e-9, 50, 1e300, math.NaN(), math.Inf(1)))
	case reflect.String:
		v.SetString(one(t, append(wordsFor(v.Type().Name()), "", "nonsense")...))
	default:
		t.Fatalf("a stock now has a %v", v.Type())
	}
	t.Log(v)
}

func mutateList(t *rapid.T, v reflect.Value) {
	n := v.Len()
	switch what := choose(t, 12); {
	case n == 0:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	case what == 0:
		v.SetZero()
	case what == 1:
		v.Set(v.Slice(1, n))
	case what == 2:
		v.Set(v.Slice(0, n-1))
	case what == 3:
		v.Set(reflect.Append(v, v.Index(choose(t, n))))
	default:
		mutate(t, v.Index(choose(t, n)))
	}
}

func wordsFor(typeName string) []string {
	return map[string][]string{
		"string":         {"Pots", "Trawl", "Survey"},
		"Sex":            {"male", "female"},
		"Maturity":       {"mature", "immature"},
		"Shell":          {"new", "old"},
		"Start":          {"unfished", "fished", "free", "scaled"},
		"Season":         {"continuous", "instant"},
		"Growth":         {"table", "gamma-increment", "normal-increment", "gamma-size"},
		"Step":           {"linear", "by-class", "von-bertalanffy"},
		"Moult":          {"always", "logistic"},
		"ScheduleKind":   {"weight", "mature", "maturing", "growth"},
		"Form":           {"logistic", "falling", "none", "all", "copied", "as-males"},
		"Part":           {"total", "retained", "discarded"},
		"Unit":           {"weight", "numbers"},
		"SizeLikelihood": {"multinomial", "robust"},
		"Prior":          {"uniform", "normal", "lognormal"},
		"Kind":           {"M", "lnMChange", "unused", "recruitDeviation", "startF", "extraCV"},
	}[typeName]
}
