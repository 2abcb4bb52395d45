package simulate

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"reflect"
	"slices"
	"sync"
	"testing"

	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/testkit"
)

var rewrite = flag.Bool("rewrite-example", false, "make example.json again")

var exampleFishery = sync.OnceValue(func() *generalFishery {
	g, truth := exampleDesign()
	return fishGeneral(g, truth, nature{}, DefaultAnimals, rng.New(1, "example animals"), nil)
})

func TestTheExampleIsWhatItsTruthGives(t *testing.T) {
	o := generalObserver{generalFishery: exampleFishery(), Flaws: Flaws{OwnNoise: true}, seed: 1}
	made := stock.NewGeneral(NamePrefix+"two-sex crab", "mm", "t", o.data())
	made.Notes = []string{
		"These data are simulated, and describe no real stock. Replace them with your own.",
		"The true M is 0.2 for males and 0.28 for females, and the survey's true catchability is 0.85.",
	}
	if err := made.Validate(); err != nil {
		t.Fatal(err)
	}
	if *rewrite {
		if err := os.WriteFile("example.json", append(testkit.Must(json.Marshal(made)), '\n'), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	if !reflect.DeepEqual(made, Example()) {
		t.Error("example.json is not what the simulator makes; if that is meant, run this test with -rewrite-example")
	}
}

const pots, trawl, survey = "Pots", "Trawl", "Survey"

var males, females = general.Group{Sex: general.Male}, general.Group{Sex: general.Female}

// exampleDesign returns the example with a place for each observation, and its true parameters.
func exampleDesign() (*general.Stock, []general.Parameter) {
	bothSexes := []general.Curve{{Form: general.Logistic}, {Form: general.AsMales}}
	nothing := []general.Curve{{Form: general.None}, {Form: general.None}}
	g := &general.Stock{
		FirstYear: 1995,
		LastYear:  2024,
		Edges:     []float64{65, 75, 85, 95, 105, 115, 125, 135, 145, 155, 165, 175, 185},
		Sexes: []general.Biology{
			{Classes: 12, RecruitClasses: 3, Growth: general.GammaIncrement, Step: general.LinearStep, Moult: general.LogisticMoult},
			{Classes: 8, RecruitClasses: 3, Growth: general.GammaIncrement, Step: general.LinearStep, Moult: general.AlwaysMoults},
		},
		// The survey opens the year, the fleets fish in its middle, and mating follows.
		Calendar: general.Calendar{
			Seasons: slices.Repeat([]general.Season{general.Continuous}, 3),
			Shares:  []general.Shares{{BySeason: []float64{0.3, 0.3, 0.4}}},
			Growth:  3, Recruitment: 3, Mating: 3,
		},
		Start: general.Unfished,
		Fleets: []general.Fleet{
			{Name: pots, Directed: true, Capture: bothSexes, Retention: []general.Curve{{Form: general.Logistic}, {Form: general.None}}},
			{Name: trawl, Capture: bothSexes, Retention: nothing},
			{Name: survey, Capture: bothSexes, Retention: nothing},
		},
		Indices:   []general.Index{{Name: "Survey biomass", Weight: 1, Precision: 1}},
		TagWeight: 1,
		Rule:      general.DefaultRule(),
	}
	g.Rule.Spawners = general.Male
	g.Rule.Fishing = general.Years{First: 2020, Last: 2024}
	schedule := func(kind general.ScheduleKind, of general.Group, value func(size float64) float64) {
		row := general.Schedule{Kind: kind, Group: of}
		for _, size := range g.Mids() {
			row.Values = append(row.Values, numfmt.Round(value(size), 3))
		}
		g.Schedules = append(g.Schedules, row)
	}
	mature := func(l50 float64) func(float64) float64 {
		return func(size float64) float64 { return math.Round(100/(1+math.Exp((l50-size)/5))) / 100 }
	}
	schedule(general.Weight, males, func(size float64) float64 { return 4e-10 * math.Pow(size, 3.14) })
	schedule(general.Weight, females, func(size float64) float64 { return 3.6e-9 * math.Pow(size, 2.67) })
	schedule(general.ShareMature, males, mature(120))
	schedule(general.ShareMature, females, mature(90))
	exampleObservations(g)
	return g, exampleParameters(g)
}

func exampleObservations(g *general.Stock) {
	catches := func(name string, c general.Catch) {
		series := general.CatchSeries{Name: name, Weight: 1}
		for _, year := range g.Years().Each() {
			c.Time, c.Unit, c.Value = general.Time{Year: year, Season: 2}, general.Biomass, 1
			series.Rows = append(series.Rows, c)
		}
		g.Catches = append(g.Catches, series)
	}
	catches("Pot landings", general.Catch{Fleet: pots, Sex: general.Male, Part: general.Retained, CV: 0.05, Handling: 0.2})
	catches("Pot male discards", general.Catch{Fleet: pots, Sex: general.Male, Part: general.Discarded, CV: 0.2, Handling: 0.2})
	catches("Pot female discards", general.Catch{Fleet: pots, Sex: general.Female, Part: general.Discarded, CV: 0.25, Handling: 0.2})
	catches("Trawl bycatch", general.Catch{Fleet: trawl, Part: general.Discarded, CV: 0.2, Handling: 0.8})

	surveyed := general.Years{First: g.FirstYear, Last: g.LastYear + 1}.Each()
	for _, sex := range g.SexNames() {
		for _, year := range surveyed {
			g.Points = append(g.Points, general.Point{
				Index: g.Indices[0].Name, Time: general.Time{Year: year, Season: 1},
				Fleet: survey, Sex: sex, Unit: general.Biomass, CV: 0.15,
			})
		}
	}

	sizes := func(name, fleet string, part general.Part, season int, years []int, n float64, sexes ...general.Group) {
		series := general.SizeSeries{Name: name, Likelihood: general.Multinomial, Weight: 1, Precision: 1}
		for _, sex := range sexes {
			table := general.SizeTable{OfCatch: fleet != survey}
			for _, year := range years {
				table.Samples = append(table.Samples, general.Sample{
					Time: general.Time{Year: year, Season: season}, Fleet: fleet, Group: sex, Part: part,
					N: n / float64(len(sexes)), Counts: make([]float64, g.Sexes[sex.Sex.Index()].Classes),
				})
			}
			series.Tables = append(series.Tables, table)
		}
		g.Sizes = append(g.Sizes, series)
	}
	observed := general.Years{First: 2005, Last: g.LastYear}.Each()
	sizes("Pot landed sizes", pots, general.Retained, 2, g.Years().Each(), 100, males)
	sizes("Pot discard sizes", pots, general.Discarded, 2, observed, 100, males, females)
	sizes("Trawl sizes", trawl, general.Discarded, 2, observed[10:], 80, males, females)
	sizes("Survey sizes", survey, general.Total, 1, surveyed, 200, males, females)

	for class := 3; class <= 10; class++ {
		g.Tags = append(g.Tags, general.Tag{Sex: general.Male, Released: class, Liberty: 1, Fleet: pots, Year: 2010, Count: 40})
	}
	for i := range 20 {
		g.Increments = append(g.Increments, general.Increment{Sex: general.Male, Size: float64(70 + 4*i), CV: 0.2})
	}
	for i := range 20 {
		g.Increments = append(g.Increments, general.Increment{Sex: general.Female, Size: float64(70 + 3*i), CV: 0.25})
	}
}

// exampleParameters gives the stock its parameters, and returns the truth. Each prior
// is centred on the starting value, and not on the truth.
func exampleParameters(g *general.Stock) []general.Parameter {
	values := map[general.Key]float64{}
	add := func(kind general.Kind, of string, group general.Group, truth float64, p general.Parameter) {
		p.Key = general.Key{Kind: kind, Of: of, Group: group}
		g.Parameters = append(g.Parameters, p)
		values[p.Key] = truth
	}
	prior := func(family general.Prior) func(start, spread, lower, upper float64, phase int) general.Parameter {
		return func(start, spread, lower, upper float64, phase int) general.Parameter {
			return general.Parameter{Value: start, Lower: lower, Upper: upper, Phase: phase, Prior: family, Centre: start, Spread: spread}
		}
	}
	normal, lognormal, all := prior(general.Normal), prior(general.Lognormal), general.Group{}
	fixed := func(kind general.Kind, value float64) {
		add(kind, "", all, value, general.Parameter{Value: value, Lower: value, Upper: value})
	}
	add(general.LnRecruits, "", all, 14.2, normal(15, 2, 10, 20, 1))
	fixed(general.LnSigmaR, -0.7)
	add(general.RecruitSize, "", all, 74, normal(78, 10, 60, 95, 3))
	fixed(general.RecruitScale, 0.7)
	add(general.M, "", males, 0.2, lognormal(0.25, 0.4, 0.05, 0.8, 3))
	add(general.M, "", females, 0.28, lognormal(0.25, 0.4, 0.05, 0.8, 3))
	add(general.StepIntercept, "", males, 18, normal(15, 5, 0, 35, 3))
	add(general.StepDecline, "", males, 0.02, normal(0.01, 0.03, -0.15, 0.2, 3))
	add(general.GrowthScale, "", males, 0.8, lognormal(1, 0.7, 0.1, 5, 3))
	add(general.MoultL50, "", males, 150, normal(160, 25, 100, 220, 3))
	add(general.MoultCV, "", males, 0.1, lognormal(0.15, 0.7, 0.02, 0.5, 3))
	add(general.StepIntercept, "", females, 13, normal(15, 5, 0, 30, 3))
	add(general.StepDecline, "", females, 0.04, normal(0.02, 0.03, -0.15, 0.2, 3))
	add(general.GrowthScale, "", females, 0.8, lognormal(1, 0.7, 0.1, 5, 3))
	curve := func(use general.Use, fleet string, l50, width, startL50, startWidth float64) {
		add(use.Kind(general.L50), fleet, males, l50, normal(startL50, 20, 40, 180, 2))
		add(use.Kind(general.Width), fleet, males, width, lognormal(startWidth, 0.7, 1, 40, 2))
	}
	curve(general.Capture, pots, 115, 8, 105, 10)
	curve(general.Retention, pots, 135, 3, 130, 5)
	curve(general.Capture, trawl, 95, 10, 105, 8)
	curve(general.Capture, survey, 78, 6, 70, 8)
	add(general.LnFemaleF, pots, all, -0.7, normal(0, 1.5, -5, 3, 1))
	add(general.Catchability, g.Indices[0].Name, all, 0.85, lognormal(1, 0.3, 0.2, 3, 3))

	// The pot fishery grows until it takes too much, and is then cut back.
	potF := Stretch([]float64{0.08, 0.3, 0.7, 0.9, 0.45, 0.3, 0.3}, len(g.Years().Each()))
	r := rng.New(1, "example truth")
	truth := g.AllParameters()
	for i := range truth {
		p := &truth[i]
		switch {
		case p.Kind == general.RecruitDeviation:
			p.Value = math.Exp(-0.7) * r.NormFloat64()
		case p.Kind == general.FDeviation && p.Of == pots:
			p.Value = math.Log(potF[p.Years.First-g.FirstYear]/0.1) + 0.1*r.NormFloat64()
		case p.Kind == general.FDeviation:
			p.Value = math.Log(0.03/0.1) + 0.3*r.NormFloat64()
		case values[p.Key] != 0:
			p.Value = values[p.Key]
		}
	}
	return truth
}
