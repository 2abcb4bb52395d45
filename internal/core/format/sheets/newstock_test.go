package sheets

import (
	"fmt"
	"maps"
	"math"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

// raw holds tables with no settings: sizes in bins of 2 mm from 120 to 180.
var raw = func() tables {
	sizes := "year,length_mm,count\n"
	for size := 120; size <= 180; size += 2 {
		sizes += fmt.Sprintf("2001,%d,%d\n", size, 40-max(size-150, 150-size))
	}
	return tables{"catch_t": "year,catch\n2000,100\n2001,120\n", "sizes": sizes}
}()

var typed = map[string]string{"weight_a": "0.0002", "weight_b": "3", "linf": "190", "k": "0.2", "m": "0.2"}

func with(answers map[string]string, pairs ...string) map[string]string {
	answers = maps.Clone(answers)
	for i := 0; i < len(pairs); i += 2 {
		answers[pairs[i]] = pairs[i+1]
	}
	return answers
}

func TestAFormTakesThePlaceOfSettings(t *testing.T) {
	r, err := Read(raw.files(), Options{})
	if err == nil || !strings.Contains(err.Error(), "no settings table to give weight_a, weight_b, weight_a_unit, linf, k, m") {
		t.Errorf("got %v", err)
	}
	same(t, []string{r.Filled("size_unit"), r.Filled("weight_unit")}, []string{"mm", "t"})

	s := testkit.Must(Read(raw.files(), Options{Answers: with(typed, "name", "=Bay")})).Stock
	// The classes are the data's bins, from 60% of the median size to the largest.
	same(t, []any{s.Name, s.Classes, s.Model().Model}, []any{"=Bay", stock.Classes{First: 90, Width: 2, Count: 46}, adaptive.Adaptive})
	same(t, []float64{s.WeightA, s.Growth.Linf, s.Priors[stock.M].Centre, s.Priors[stock.M].Spread}, []float64{2e-10, 190, 0.2, 0.3})
	same(t, bare(testkit.Must(Read(Write(s), Options{})).Stock), bare(s))

	inCentimetres := with(typed, "weight_a", "0.2", weightFrom, "cm")
	testkit.Close(t, "a", testkit.Must(Read(raw.files(), Options{Answers: inCentimetres})).Stock.WeightA, 2e-10, 1e-12)
	for _, wrong := range [][2]string{{"m", "20"}, {"k", "fast"}, {"classes", "900"}, {"linf", "19"}} {
		r, err := Read(raw.files(), Options{Answers: with(typed, wrong[:]...)})
		if err == nil || !strings.Contains(err.Error(), formName+": "+wrong[0]) || r.Filled(wrong[0]) != wrong[1] {
			t.Errorf("%v gave %v", wrong, err)
		}
	}
}

func TestTablesOfParametersAndWeightsFillInTheForm(t *testing.T) {
	weights := "size,weight (g)\n"
	for size := 100.0; size < 200; size += 20 {
		weights += fmt.Sprintf("%g,%g\n", size, 3e-4*math.Pow(size, 2.9))
	}
	ts := raw.with("weights", weights, "parameters", "parameter,north,south\nLinf,180,200\nK,0.2,0.3\nM,0.1,0.25\nL50,130,140\n")
	s := read(t, ts, "south")
	testkit.Close(t, "a", s.WeightA, 3e-10, 1e-5)
	same(t, []float64{s.WeightB, s.Growth.Linf, s.Growth.K, s.Priors[stock.M].Centre}, []float64{2.9, 200, 0.3, 0.25})
	noted(t, s, `not used: "L50"`)
	inCentimetres := read(t, ts.with("weights", "size (cm),weight (g)\n10,200\n15,675\n20,1600\n"), "south")
	testkit.Close(t, "a", inCentimetres.WeightA, 2e-10, 1e-5)
}

func TestAnotherStocksTablesStartANewOne(t *testing.T) {
	urchin := testkit.Must(maine.Stock("zone1a"))
	landings := func(first, years int, of func(t int) float64) tables {
		text := "year,landings\n"
		for t := range years {
			text += fmt.Sprintf("%d,%g\n", first+t, of(t))
		}
		return tables{"pasted cells": text}
	}
	for want, ts := range map[string]tables{
		"run from 120 to 180":   raw,
		"nothing like":          landings(1987, 15, func(int) float64 { return 20 }),
		"run from 2015 to 2022": landings(2015, 8, func(int) float64 { return 500 }),
	} {
		r, _ := Read(ts.files(), Options{Base: urchin})
		if !r.Whole || !strings.Contains(r.Foreign, want) {
			t.Errorf("want %q, got %q", want, r.Foreign)
		}
	}

	appended := onto(t, urchin, landings(2002, 8, func(int) float64 { return 500 }))
	same(t, []any{appended.FirstYear, appended.LastYear(), appended.Indices, appended.Outlook.Horizon},
		[]any{1987, 2009, urchin.Indices, urchin.Outlook.Horizon + 8})

	revised := landings(1987, 15, func(t int) float64 { return 1.1 * urchin.Seasons[t].Landings })
	kept := onto(t, urchin, revised)
	same(t, []any{kept.Indices, kept.LastSeason().Limits}, []any{urchin.Indices, urchin.LastSeason().Limits})
	replace := Options{Base: urchin, Answers: map[string]string{"pasted cells.csv#merge": "Replace the whole table"}}
	replaced := testkit.Must(Read(revised.files(), replace)).Stock
	same(t, []any{len(replaced.Indices), replaced.LastSeason().Limits, replaced.Outlook.MinSize}, []any{0, stock.Limits{}, 0.0})
	noted(t, replaced, `the series "cpue" was dropped`)

	survey := tables{"survey": "year,survey\n1995,3\n1996,3\n1997,3\n1998,3\n1999,2\n2000,2\n2001,1\n"}
	same(t, seriesOf(onto(t, urchin, survey)), []string{"cpue", "survey"})
	replace.Answers = map[string]string{"survey.merge": "replace"}
	same(t, seriesOf(testkit.Must(Read(survey.files(), replace)).Stock), []string{"survey"})
}
