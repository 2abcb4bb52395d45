package sheets

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// tables holds the text of each file by its name, without the ending.
type tables map[string]string

const settings = "setting,value\nname,Toy\nfirst_size,42.5\nclass_width,5\nclasses,6\nweight_a,4e-10\nweight_b,3\n" +
	"linf,80\nlinf_se,8\nk,0.2\nk_se,0.02\ngrowth_correlation,-0.5\nrecruit_lag,2\ncpue_sd,0.2\n"

// toy is a small stock whose classes run from 40 to 70 mm.
var toy = tables{
	"settings": settings,
	"fishery":  "year,landings,cpue,min_size\n2000,100,5,50\n2001,120,4,50\n2002,90,3,52\n2003,80,3.5,52\n",
}

// with returns a copy with some tables added or replaced.
func (ts tables) with(pairs ...string) tables {
	c := maps.Clone(ts)
	for i := 0; i < len(pairs); i += 2 {
		c[pairs[i]] = pairs[i+1]
	}
	return c
}

// edit returns a copy with pieces of one table's text replaced.
func (ts tables) edit(name string, pairs ...string) tables {
	return ts.with(name, strings.NewReplacer(pairs...).Replace(ts[name]))
}

func (ts tables) files() (files []textfile.File) {
	for _, name := range slices.Sorted(maps.Keys(ts)) {
		files = append(files, textfile.File{Name: name + ".csv", Data: []byte(ts[name])})
	}
	return files
}

func inFolder(t testing.TB, dir string) tables {
	t.Helper()
	ts := tables{}
	for _, entry := range testkit.Must(os.ReadDir(dir)) {
		ts[strings.TrimSuffix(entry.Name(), ".csv")] = string(testkit.Read(t, filepath.Join(dir, entry.Name())))
	}
	return ts
}

// answering reads tables, and answers each question with the next choice that starts as given.
func answering(ts tables, base *stock.Stock, answers ...string) (*Result, error) {
	o := Options{Base: base, Answers: map[string]string{}}
	for {
		r, err := Read(ts.files(), o)
		q, asked := errors.AsType[*Question](err)
		if !asked || len(answers) == 0 {
			if err == nil && len(answers) > 0 {
				return nil, errors.New("no question was asked for " + answers[0])
			}
			return r, err
		}
		i := slices.IndexFunc(q.Choices, func(c string) bool { return strings.HasPrefix(c, answers[0]) })
		if i < 0 {
			return nil, errors.New(answers[0] + " is not among " + strings.Join(q.Choices, " | ") + ": " + err.Error())
		}
		o.Answers[q.ID], answers = q.Choices[i], answers[1:]
	}
}

func read(t *testing.T, ts tables, answers ...string) *stock.Stock {
	t.Helper()
	return onto(t, nil, ts, answers...)
}

func onto(t *testing.T, base *stock.Stock, ts tables, answers ...string) *stock.Stock {
	t.Helper()
	r, err := answering(ts, base, answers...)
	if err != nil {
		t.Fatalf("%.300q: %v", ts, err)
	}
	return r.Stock
}

func same(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func bare(s *stock.Stock) *stock.Stock {
	s = s.Clone()
	s.Notes = nil
	return s
}

func noted(t *testing.T, s *stock.Stock, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(s.Notes, "\n"), want) {
		t.Errorf("no note says %q: %q", want, s.Notes)
	}
}

func refused(t *testing.T, ts tables, want ...string) {
	t.Helper()
	_, err := Read(ts.files(), Options{})
	e, ok := errors.AsType[*fault.Error](err)
	if !ok || e.File == "" || e.Fix == "" {
		t.Errorf("for %q, got %#v", want, err)
		return
	}
	for _, w := range want {
		if !strings.Contains(err.Error(), w) {
			t.Errorf("%q does not mention %q", err, w)
		}
	}
}

func TestCleanTablesNeedNoNotes(t *testing.T) {
	same(t, read(t, toy), &stock.Stock{
		Name: "Toy", SizeUnit: "mm", WeightUnit: "t", Classes: stock.Classes{First: 42.5, Width: 5, Count: 6},
		WeightA: 4e-10, WeightB: 3, RecruitLag: 2, Growth: stock.Growth{Linf: 80, LinfSE: 8, K: 0.2, KSE: 0.02, Correlation: -0.5},
		FirstYear: 2000,
		Seasons: []stock.Season{
			{Landings: 100, Limits: stock.Limits{MinSize: 50}}, {Landings: 120, Limits: stock.Limits{MinSize: 50}},
			{Landings: 90, Limits: stock.Limits{MinSize: 52}}, {Landings: 80, Limits: stock.Limits{MinSize: 52}},
		},
		Indices: []stock.Index{{Name: "cpue", Kind: stock.CPUE, SD: 0.2,
			Points: []stock.IndexPoint{{Year: 2000, Value: 5}, {Year: 2001, Value: 4}, {Year: 2002, Value: 3}, {Year: 2003, Value: 3.5}}}},
	})
	same(t, read(t, inFolder(t, "testdata/zone1a")).Notes, []string(nil))
	template := testkit.Must(Read(Template(), Options{}))
	same(t, template.Notes, []string(nil))
	same(t, template.Stock.CatchSizes, read(t, inFolder(t, "testdata/zone1a")).CatchSizes)
}

func TestOtherLayoutsGiveTheSameStock(t *testing.T) {
	want := read(t, toy)
	for _, ts := range []tables{
		toy.with("fishery", "Toy fishery\n\nSeason;Catch (kg);CPUE (kg/h);Legal min (cm)\n2003-04;80 000;3,5;5,2\n2000-01;100 000;5;5\n2002-03;90 000;3;5,2\n2001-02;120 000;4;5\nTotal;390 000;;\n",
			"settings", settings+"weight_unit,tonnes\n"),
		toy.edit("fishery", "2003,80,3.5,52\n", "2003,80,3.5,52\n2004,,,52\n"),
		toy.edit("settings", "setting,value\n", ""),
		toy.edit("settings", "setting,value\n", "My stock\n\nSetting,Value\n\n", "first_size,42.5", "\nFirst size (cm),4.25\nsize_unit,MM", "weight_a,4e-10", "weight_a (g),0.0004"),
		toy.edit("settings", ",", "\t", ".", ","),
		toy.edit("settings", "setting,value", "setting,value,unit", "linf,80", "L∞,8,cm\nsize_unit,mm\nmaturity_50,NA\nmaturity_95,-1"),
		toy.with("settings", "name,first_size,class_width,classes,weight_a,weight_b,linf,linf_se,k,k_se,growth_correlation,recruit_lag,cpue_sd\nToy,42.5,5,6,4e-10,3,80,8,0.2,0.02,-0.5,2,20%\n"),
		toy.with("fishery", "year,landings,min_size\n2000,100,50\n2001,120,50\n2002,90,52\n2003,80,52\n", "cpue", "year,value\n2000,5\n2001,4\n2002,3\n2003,3.5\n"),
		toy.with("readme", "Anything, at all\n", "sizes", "year,size,count\n", "prices", "year,price\n2000,3\n", "fishery old", "year,landings\n1990,1\n"),
		{"Sheet1": toy["fishery"], "Sheet2": settings},
		{"toy_Fishery (1)": toy["fishery"], "toy settings": settings},
	} {
		same(t, bare(read(t, ts)), want)
	}
}

func TestEveryOption(t *testing.T) {
	s := read(t, toy.with(
		"settings", settings+"exploitation,Legal\nindex_likelihood,T\nsize_likelihood,Dirichlet multinomial\nfrancis,TRUE\nsurvey_selectivity,yes\ncpue_power,1\n"+
			"selectivity_blocks,2003,2001\nsurvey_sd,0.4\ncpue_south_sd,0.1\nsizes_weight,0.5\nmax_exploitation,80%\nprojection_horizon,2010\n",
		"fishery", "year,landings,cpue_north,cpue_south,cpue_south_cv (%),Dive survey,tolerance (%)\n2000,1,5,,,NA,10\n2001,1,,7,30,-1,\n2002,1,,8,,2,\n2003,1,,,,,\n",
		"indices", "series,kind,year,value,log_sd\nTrawl,survey,2001,9,0.5\n",
		"priors", "parameter,lower,upper,distribution,centre,spread,start\nm,,,Fixed,,,0.2\nsurvey_L50 (cm),4,6,normal,5,0.5,\npower,0.1,2,log-normal,0.5,0.3,\n"))
	same(t, s.Options, stock.Options{Exploitation: stock.Legal, IndexLikelihood: stock.StudentT, SizeLikelihood: stock.DirichletMultinomial,
		MaxExploitation: 0.8, SelectivityBlocks: []int{2001, 2003}, SurveySelectivity: true, CPUEPower: true, Francis: true})
	testkit.Near(t, "CV", s.Indices[3].Points[0].CV, 0.532940, 1e-6)
	s.Indices[3].Points[0].CV = 0
	same(t, s.Indices, []stock.Index{
		{Name: "cpue_north", Kind: stock.CPUE, SD: 0.2, Points: []stock.IndexPoint{{Year: 2000, Value: 5}}},
		{Name: "cpue_south", Kind: stock.CPUE, SD: 0.1, Points: []stock.IndexPoint{{Year: 2001, Value: 7, CV: 0.3}, {Year: 2002, Value: 8}}},
		{Name: "Dive survey", Kind: stock.Survey, SD: 0.4, Points: []stock.IndexPoint{{Year: 2002, Value: 2}}},
		{Name: "Trawl", Kind: stock.Survey, SD: 0.4, Points: []stock.IndexPoint{{Year: 2001, Value: 9}}},
	})
	same(t, []float64{s.Seasons[0].Tolerance, s.CatchSizes.Weight, s.Priors[stock.M].Value(), float64(s.Outlook.Horizon)}, []float64{0.1, 0.5, 0.2, 2010})
	same(t, s.Priors[stock.SurveyL50], stock.Prior{Lower: 40, Upper: 60, Distribution: stock.Normal, Centre: 50, Spread: 5})
}

func TestZeroIsNotTheDefault(t *testing.T) {
	s := read(t, toy.with("settings", settings+"penalty_weight,0\nprojection_sigma,0\nmax_exploitation,-1\n"))
	same(t, []float64{s.Options.WithDefaults().PenaltyWeight, s.Outlook.Sigma, s.Options.WithDefaults().MaxExploitation}, []float64{1e-12, 1e-12, 0.7})
}

func TestMistakesNameTheirPlace(t *testing.T) {
	const priors = "parameter,lower,upper,distribution,centre,spread,start\n"
	for _, c := range []struct {
		tables tables
		want   string
	}{
		{tables{"fishery": toy["fishery"]}, "no settings table"},
		{tables{"settings": settings}, "no fishery table"},
		{toy.with("Fishery", toy["fishery"]), "both seem to be the fishery table"},
		{toy.edit("settings", "weight_b,3\n", ""), "weight_b has no value"},
		{toy.edit("settings", "linf,80\n", "", "k,0.2\n", ""), "no growth"},
		{toy.edit("settings", "recruit_lag", "recruit_lga"), `row 13: there is no setting "recruit_lga". Write "recruit_lag"`},
		{toy.edit("settings", "weight_b,3", "weight_b,2,9"), `row 7 (weight_b): the value "2" is followed by another`},
		{toy.edit("settings", "weight_b,3", "weight_b,three"), `row 7 (weight_b): "three" is not a number`},
		{toy.edit("settings", "classes,6", "classes,301"), "settings.csv: row 5 (classes): there are 301"},
		{toy.edit("settings", "classes,6", "classes,6.5"), "whole number"},
		{toy.with("settings", settings+"k,0.3\n"), "given twice"},
		{toy.with("settings", settings+"sizes_weight,0\n"), "cannot be zero"},
		{toy.with("settings", settings+"M,0.3\n"), "priors table"},
		{toy.with("settings", settings+"francis,maybe\n"), "yes or no"},
		{toy.with("settings", settings+"size_unit,feet\n"), "row 15 (size_unit)"},
		{toy.with("settings", settings+"cpue_east_sd,0.3\n"), `no index called "cpue_east"`},
		{toy.with("settings", settings+"selectivity_blocks,1990\n"), "cannot start in 1990"},
		{toy.edit("fishery", "2001,120", "2000,120"), `row 3, column "year": 2000 is also in row 2`},
		{toy.edit("fishery", "2001,120", "2001,"), `row 3, column "landings": 2001 has no landings`},
		{toy.edit("fishery", "2003,80", "2003,NA"), "2003 has no landings"},
		{toy.edit("fishery", "120,4", "120,-4"), `row 3, column "cpue": -4 is negative`},
		{toy.edit("fishery", "landings", "landings (numbers)"), "cannot be converted"},
		{toy.edit("fishery", "min_size", "cpue"), "two columns have this name"},
		{toy.edit("fishery", "min_size", "cpue_cv"), "a CV of 50"},
		{toy.edit("fishery", "min_size", "tolerance"), "row 2 (2000): the tolerance is 50"},
		{toy.with("cpue", "year,cpue\n2001,4\n"), `"cpue" is also in fishery.csv`},
		{toy.with("survey", "year,survey\n2009,4\n"), "survey.csv: row 2"},
		{toy.with("priors", priors+"Z,0,1,uniform,,,\n"), `"Z" is not a parameter`},
		{toy.with("priors", priors+"M,0,1,,0.2,0.1,\n"), "no distribution"},
		{toy.with("priors", priors+"M,0,1,beta,0.2,0.1,\n"), "priors.csv: row 2 (M)"},
		{toy.with("priors", priors+"M,0,1,fixed,,,\n"), "has no value"},
		{toy.with("priors", priors+"M,0,1,,,,\nM,0,2,,,,\n"), "two priors"},
	} {
		refused(t, c.tables, c.want)
	}
}

func TestQuestionsAreAskedAndAnswered(t *testing.T) {
	want := read(t, toy)
	same(t, read(t, toy.edit("fishery", "year,landings", "when,tonnage"), "when", "tonnage"), want)
	same(t, read(t, toy.edit("fishery", "min_size", "min_szie"), "The minimum"), want)
	same(t, read(t, toy.edit("fishery", "cpue", "abundance"), "A survey").Indices[0].Kind, stock.Survey)
	same(t, bare(read(t, tables{"settings": settings, "x": strings.Replace(toy["fishery"], "landings", "t", 1), "y": "a,b\n1,2\n"}, "fishery", "not used", "t")), want)
	same(t, read(t, toy.edit("fishery", "min_size", "cpue_se", ",50", ",1", ",52", ","), "A standard error").Indices[0].Points[1].CV, 0.25)
	same(t, read(t, toy.with("fishery", "zone,year,landings\nA,2000,1\nB,2000,7\n"), "B").Seasons, []stock.Season{{Landings: 7}})

	// What was assumed can be changed too.
	ts := toy.edit("fishery", "cpue", "divers")
	r := testkit.Must(Read(ts.files(), Options{}))
	noted(t, r.Stock, `not used: "divers"`)
	r = testkit.Must(Read(ts.files(), Options{Answers: map[string]string{r.Questions[0].ID: asCPUE}}))
	same(t, r.Stock.Indices[0].Points, want.Indices[0].Points)
}

func TestTablesOntoABase(t *testing.T) {
	base := read(t, toy.with("sizes", "year,42.5,47.5,52.5,57.5\n2000,1,3,8,4\n2001,0,1,2,1\n"))
	before := base.Clone()

	next := onto(t, base, tables{"pasted cells": "year\tlandings\tCPUE\n2004\t70\t2\n"})
	want := base.Clone()
	want.Seasons = append(want.Seasons, stock.Season{Landings: 70, Limits: stock.Limits{MinSize: 52}})
	want.Indices[0].Points = append(want.Indices[0].Points, stock.IndexPoint{Year: 2004, Value: 2})
	same(t, bare(next), want)
	noted(t, next, "carried over")

	more := onto(t, base, tables{"pasted cells": "year,size\n2003,44\n2003,53\n2003,54\n2003,66\n"})
	same(t, more.CatchSizes.Samples, append(slices.Clone(base.CatchSizes.Samples), stock.SizeSample{Year: 2003, EffectiveN: 2, Counts: []float64{1, 0, 2, 1}}))

	replaced := onto(t, base, tables{"fishery": "year,landings,survey,min_size\n2000,1,9,\n2001,2,,\n2002,3,,\n"})
	same(t, replaced.Seasons, []stock.Season{{Landings: 1}, {Landings: 2}, {Landings: 3}})
	same(t, len(replaced.Indices), 1)

	wider := onto(t, base, tables{"settings": "first_size,45\nclass_width,10\nclasses,3\n"})
	same(t, wider.CatchSizes.Samples[0], stock.SizeSample{Year: 2000, EffectiveN: 4, Counts: []float64{4, 12}})
	same(t, bare(testkit.Must(Reclass(base, wider.Classes))), bare(wider))
	same(t, bare(onto(t, base, tables{"growth": "from,45,55,65\n45,0,1,0\n55,0,0,1\n65,0,0,1\n"})).CatchSizes, wider.CatchSizes)
	finer := testkit.Must(Reclass(base, stock.Classes{First: 40.5, Width: 1, Count: 30}))
	same(t, finer.CatchSizes, stock.Sizes{Bins: []int{0, 5, 10, 15}, Samples: base.CatchSizes.Samples})

	whole := testkit.Must(Read(toy.files(), Options{Base: base}))
	same(t, []any{whole.Whole, whole.Stock}, []any{true, read(t, toy)})
	for _, ts := range []tables{{"fishery": "year,landings\n2006,1\n"}, {"settings": "size_unit,cm\nk,0.3\n"}} {
		if _, err := Read(ts.files(), Options{Base: base}); !fault.Is(err) {
			t.Errorf("%q gave %v", ts, err)
		}
	}
	same(t, base, before)
}
