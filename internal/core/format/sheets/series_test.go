package sheets

import (
	"math"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/testkit"
)

var surveyed = toy.with("fishery", "year,landings,cpue,survey_tv\n2000,100,5,\n2001,120,4,900\n2002,90,3,800\n")

func (ts tables) setting(rows string) tables { return ts.with("settings", ts["settings"]+rows+"\n") }

func TestCatchabilityIsFixedOrGivenAPrior(t *testing.T) {
	fixed := stock.Prior{Lower: 0.01, Upper: 100, Distribution: stock.Fixed, Start: new(1.0)}
	for _, row := range []string{"survey_q,1", "Survey TV q,1"} {
		s := read(t, surveyed.setting(row))
		same(t, []stock.Prior{s.Indices[0].Catchability, s.Indices[1].Catchability}, []stock.Prior{{}, fixed})
	}
	prior := func(name string) tables {
		return surveyed.with("priors", "parameter,distribution,centre,spread\n"+name+",lognormal,0.5,0.2\n")
	}
	want := stock.Prior{Lower: 0.005, Upper: 50, Distribution: stock.Lognormal, Centre: 0.5, Spread: 0.2}
	for _, name := range []string{"q[survey_tv]", "q_survey_tv", "Survey catchability"} {
		same(t, read(t, prior(name)).Indices[1].Catchability, want)
	}
	base := read(t, prior("q_survey").setting("survey_numbers,millions"))
	later := onto(t, base, tables{"fishery": surveyed["fishery"] + "2003,80,3,700\n"}).Indices[1]
	same(t, []any{later.Catchability, later.Numbers, len(later.Points)}, []any{want, stock.Millions, 3})

	refused(t, prior("q"), "the name of one index")
	refused(t, prior("q_survey").setting("survey_q,1"), "also in the priors table")
	refused(t, surveyed.setting("survey_q,0"), "above zero")
	refused(t, surveyed.setting("survey_dive_q,1"), `no index called "survey_dive"`)
	refused(t, surveyed.with("priors", "parameter,start\nq_survey,1\n"), "has no range")
	refused(t, surveyed.setting("survey_q,1").edit("fishery", "survey_tv", "survey (kg)"), "taken to be in t, but this is in kg")
}

func TestAnIndexInNumbersNamesItsUnit(t *testing.T) {
	for text, want := range map[string]stock.Count{"Millions": stock.Millions, "1000": stock.Thousands, "animals": stock.Animals, "no": ""} {
		same(t, read(t, surveyed.setting("survey_numbers,"+text)).Indices[1].Numbers, want)
	}
	refused(t, surveyed.setting("survey_numbers,yes"), "thousands, millions")
	millions := surveyed.edit("fishery", "survey_tv", "survey (millions)")
	noted(t, read(t, millions), "taken to follow weight")
	refused(t, millions.setting("survey_q,1\nsurvey_numbers,thousands"), "this is in millions")
}

func TestOnlyASurveyMayFollowTheLastLandings(t *testing.T) {
	with := func(rows string) tables { return surveyed.with("fishery", surveyed["fishery"]+rows) }
	ahead := read(t, with("2003,,,750\n2004,,,\n"))
	same(t, []any{ahead.LastYear(), ahead.Indices[1].Points[2]}, []any{2002, stock.IndexPoint{Year: 2003, Value: 750}})
	noted(t, ahead, "only its survey was read")
	same(t, bare(onto(t, read(t, surveyed), tables{"fishery": "year,landings,survey_tv\n2003,,750\n"})), bare(ahead))
	refused(t, with("2003,,3,750\n"), "2003 has no landings")
	refused(t, with("2003,,,750\n2004,,,700\n"), "2003 has no landings")
	refused(t, surveyed.with("sizes", "year,45,55,65\n2003,5,9,2\n"), "outside the landings")
	refused(t, surveyed.with("survey_sizes", "year,45,55,65\n2004,5,9,2\n"), "one year past")
}

func TestAPriorOnU0AsksForAFishedStart(t *testing.T) {
	rate := toy.with("priors", "parameter,distribution,start\nU0,fixed,0.2\n")
	same(t, read(t, rate).Options.FishedStart, true)
	noted(t, read(t, rate.setting("fished_start,no")), "U0 was not used")
	refused(t, rate.edit("priors", "0.2", "20"), "between 0 and 0.9")
}

func TestGrowthWithNoErrorsGetsASpread(t *testing.T) {
	bareCurve := toy.edit("settings", "linf_se,8\n", "", "k_se,0.02\n", "", "growth_correlation,-0.5\n", "")
	s := read(t, bareCurve)
	same(t, s.Growth, stock.Growth{Linf: 80, K: 0.2, CV: 0.1})
	noted(t, s, "a CV of 0.1")
	if s = read(t, bareCurve.setting("growth_cv,20%")); s.Growth.CV != 0.2 || s.Notes != nil {
		t.Errorf("got %+v and %q", s.Growth, s.Notes)
	}
	refused(t, bareCurve.setting("growth_cv,0"), "stick")
	if s = read(t, bareCurve.setting("linf_se,0\nk_se,0")); s.Growth.CV != 0 || s.GrowthDoubt() == "" {
		t.Errorf("errors of 0 gave %+v and the doubt %q", s.Growth, s.GrowthDoubt())
	}
}

func TestScallopFollowsItsSurveyOnceThatIsAbsolute(t *testing.T) {
	scallop := inFolder(t, testkit.Shared(t, "data/public/stocks/kodiak-scallop"))
	overshoot := func(ts tables) (lnMean float64) {
		s := read(t, ts)
		biomass, survey := fitted(t, s).TotalBiomass, s.Indices[2].Points
		for _, p := range survey {
			lnMean += math.Log(biomass[p.Year-s.FirstYear]/p.Value) / float64(len(survey))
		}
		return lnMean
	}
	free, absolute := overshoot(scallop), overshoot(scallop.setting("survey_q,1"))
	t.Logf("biomass is %.2f times the survey with a free catchability, and %.2f times with it fixed", math.Exp(free), math.Exp(absolute))
	if free < math.Log(2) {
		t.Error("the free fit no longer overshoots")
	}
	testkit.Near(t, "log overshoot, within the error of one survey", absolute, 0, 0.18)
}
