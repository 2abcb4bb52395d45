package gmacs_test

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/general"
	"echino/internal/core/maine"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

func expect(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

var males, females = general.Group{Sex: general.Male}, general.Group{Sex: general.Female}

func years(first, last int) general.Years { return general.Years{First: first, Last: last} }

func TestTheCrabIsReadAsItsFilesSay(t *testing.T) {
	s := stocks.Crab()
	g := s.General
	expect(t, "name, units and notes", []any{s.Name, s.SizeUnit, s.WeightUnit, len(s.Notes)}, []any{"Made-up crab", "mm", "t", 0})
	expect(t, "conventions", g.Conventions, general.GMACS())
	var names []string
	for _, series := range g.Catches {
		names = append(names, series.Name)
	}
	for _, series := range g.Sizes {
		names = append(names, series.Name)
	}
	expect(t, "names", strings.Join(names, "; "), "Pots retained males; Pots discarded males; Pots discarded females; "+
		"Trawl discarded; Pots retained males; Pots discarded males; Survey")
	expect(t, "a catch", g.Catches[0].Rows[0], general.Catch{Time: general.Time{Year: 2010, Season: 2}, Fleet: "Pots",
		Sex: general.Male, Part: general.Retained, Unit: general.Biomass, Value: 1107, CV: 0.05, Handling: 0.2})
	expect(t, "the pots", g.Fleets[0], general.Fleet{Name: "Pots", Directed: true,
		Capture:   []general.Curve{{Form: general.Logistic, ScaledToLast: true}, {Form: general.AsMales}},
		Retention: []general.Curve{{Form: general.Logistic}, {Form: general.None}}})
	expect(t, "female growth from class 2", g.Schedule(general.Transition, females, 2, 2015), []float64{0, 0.6, 0.4, 0, 0, 0})
	expect(t, "mortality", g.Mortality, []general.Mortality{{Group: females, RelativeTo: males}})
	expect(t, "M", parameter(g, "M[male]"), general.Parameter{Key: general.Key{Kind: general.M, Group: males},
		Value: 0.2, Lower: 0.05, Upper: 0.6, Phase: 4, Prior: general.Lognormal, Centre: 0.2, Spread: 0.15})
	expect(t, "a block's prior", parameter(g, "retentionL50[Pots,male,2018-2025]").Prior, general.Uniform)
	testkit.Near(t, "ln F", parameter(g, "lnF[Pots]").Value, math.Log(0.3), 1e-12)
	expect(t, "a survey's F", parameter(g, "lnF[Survey]"), general.Parameter{})
	expect(t, "the pots' penalties", g.Penalties.Fleets[0], general.FleetPenalties{Fleet: "Pots",
		MeanDeviation: 1, MeanFemaleDeviation: 1, Deviations: 0.5, FemaleDeviations: 2, F: 0.3, FemaleF: 0.5, SD: 50})
	last := general.Year(2024)
	expect(t, "the rule", g.Rule, general.Rule{Tier: 3, Target: 0.35, Gamma: 1, Alpha: 0.1, Beta: 0.25, ABC: 0.8,
		Spawners: general.Male, Recruits: years(2010, 2023), Fishing: years(2020, 2024),
		Mortality: last, Seasons: last, Selectivity: last, GrowthYear: 2024})
}

func TestHowTheFilesAreWrittenMakesNoDifference(t *testing.T) {
	files := edit(t, "jitter", "0 0.1", "data file", `..\Inputs\CRAB.dat`, "sexes", "2.0#é\xff").files
	for i := range files {
		files[i].Name = "run.zip/run/" + strings.ToUpper(files[i].Name)
		files[i].Data = bytes.ReplaceAll(files[i].Data, []byte("\n"), []byte("\t\r\n"))
	}
	var oneLine []string
	e := edited{files: files}.rewrite(2, func(v []string) []string { oneLine = append(oneLine, v...); return nil })
	e.files[2].Data = []byte("\ufeff" + strings.Join(oneLine, " "))
	slices.Reverse(e.files)
	e.files = append(e.files, stocks.CrabTruth(), textfile.File{Name: "other/crab.ctl", Data: []byte("1 2 3")})
	expect(t, "the stock", e.read(t), stocks.Crab().General)
}

func TestOptionsOfTheControlFile(t *testing.T) {
	g := edit(t, "highest phase", "3").read(t)
	expect(t, "phases", []int{parameter(g, "M[male]").Phase, parameter(g, "q[Survey]").Phase}, []int{0, 3})

	g = edit(t, "ln R0", "8 0 20 1 8 1 2"+plain).read(t)
	expect(t, "unused rows", []any{parameter(g, "unused[ln R0]").Prior, parameter(g, "unused[ln Rinit]").Kind},
		[]any{general.Normal, general.Kind("")})

	g = edit(t, "initial state", "3", "reference cell", "8", "first females 2", "").read(t)
	reference := parameter(g, "lnStart[female,class 2]")
	expect(t, "a scaled start", []any{reference.Kind, reference.Value, reference.Phase, parameter(g, "lnStartTotal").Value},
		[]any{general.LnStart, 0.0, 0, 9.0})

	g = edit(t, "male share", "0.75", "first recruitment deviation", "0", "last recruitment deviation", "2022").read(t)
	testkit.Near(t, "the sex ratio", parameter(g, "sexRatio").Value, math.Log(3), 1e-12)
	expect(t, "years of deviations", g.Recruitment.Years, years(2010, 2022))

	g = edit(t, "size lambda", "1 2 9 3", "size emphasis", "1 1 9 4", "likelihood", "1 1 1 2", "aggregate", "4 1 2 2",
		"multiplier 2", "0.5 0.1 5 0 0 0 -4", "multiplier 3", "¶ 2 0.1 5 0 0 0 -4", "size q", "0 0 0 1").read(t)
	joined := g.Sizes[2]
	expect(t, "joined tables", []any{joined.Number, joined.Precision, joined.Weight, joined.Likelihood, joined.Tables[1].CatchabilityOf},
		[]any{2, 1.5, 4.0, general.Robust, "Survey"})
	expect(t, "precisions", []float64{g.Sizes[0].Precision, g.Sizes[1].Precision}, []float64{2, 2})

	g = edit(t, "mean recruitment", "-1 0", "average F", "0 2012", "average M", "2015 0", "fixed F", "0 0 0").read(t)
	expect(t, "the rule's years", []general.Years{g.Rule.Recruits, g.Rule.Fishing, g.Rule.Mortality},
		[]general.Years{years(2011, 2024), years(2010, 2012), years(2015, 2024)})
	expect(t, "directed fleets", []bool{g.Fleets[1].Directed, g.Fleets[2].Directed}, []bool{true, true})
}

func TestBlocksAndBreaks(t *testing.T) {
	g := edit(t, "groups", "2", "blocks in each", "1 2", "block years", "2018 0  2010 2011 2020 2021",
		mRow, "0 0 0 2 0 2 1 0 0 0 0 0.3 0", "female M options", "1 0 0 0 0 1 0 0 0 0 0 0.3 1  3 5",
		"male M", "¶ 0.3 0 1 0 0 0 4  0.5 0 1 0 0 0 4  1 0 2 0 0 0 4  2 0 2 0 0 0 4", "female M offset", "¶ 0.4 0 1 0 0 0 4",
		"female growth", "1 -1 2", "females to class 4", "¶ 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1  0 0 0 0 0 0 0 0 0 0 0 0 1 1 1 1").read(t)
	for name, want := range map[string]float64{
		"M[male,class 3]": 0.3, "M[male,class 5]": 0.5, "lnMChange[male,2010-2011]": 1, "lnMChange[male,2020-2021]": 2,
		"M[female,2018-2024]": 0.4, "retentionL50[Pots,male,2018-2024]": 135,
	} {
		expect(t, name, parameter(g, name).Value, want)
	}
	expect(t, "links", g.Mortality, []general.Mortality{{Group: females, RelativeTo: males, Follows: males}})
	// The tables come in the order in which they first apply: block 1, no block, block 2.
	for year, want := range map[int][]float64{
		2011: {0.4, 0.6, 0, 0, 0, 0}, 2012: {1, 0, 0, 0, 0, 0}, 2020: {0, 0, 0, 1, 0, 0}, 2025: {1, 0, 0, 0, 0, 0},
	} {
		expect(t, fmt.Sprint("growth in ", year), g.Schedule(general.Transition, females, 1, year), want)
	}
}

func TestFemaleCurves(t *testing.T) {
	g := edit(t, "female capture type", "5 -1 6", "retention by sex", "0 0 0", "female retention type", "4 2 -1",
		"male retention flag", "0 0 0", "female retention flag", "1 0 0").read(t)
	var got []general.Curve
	for _, f := range g.Fleets {
		got = append(got, f.Capture[1], f.Retention[1])
	}
	expect(t, "curves", got, []general.Curve{
		{Form: general.None}, {Form: general.AsMales},
		{Form: general.Copied, Like: "Pots"}, {Form: general.AsMales, Released: true},
		{Form: general.All}, {Form: general.Copied, Like: "Pots", Released: true},
	})
	expect(t, "males released", g.Fleets[0].Retention[0].Released, true)
}

func TestOptionsOfTheDataFile(t *testing.T) {
	g := edit(t, firstCatch, "2010 2 1 1 1107 0.05 1 2 0.5 30 0.2", "season types", "1 0 1").read(t)
	c := g.Catches[0].Rows[0]
	expect(t, "a catch", []any{c.Value, c.Unit, c.Effort, g.Calendar.Seasons[1]}, []any{553.5, general.Numbers, 30.0, general.Instant})

	g = edit(t, "type of shares", "2", "shares of M", "¶¶"+strings.Repeat(" 0.5 0 0.5", 12)+" ¶").read(t)
	expect(t, "shares", g.Calendar.Shares, []general.Shares{
		{BySeason: []float64{0.4, 0, 0.6}}, {Years: years(2012, 2023), BySeason: []float64{0.5, 0, 0.5}}})

	g = edit(t, "index series", "3", "index type", "1 2 1", "index rows", "35", "1 2010 1 3 1",
		"2 2011 2 1 1 0 5 0.2 2 0.5 2  3 2012 2 1 1 0 5 0.2 2 0.5 2  3 2020 2 1 1 0 5 0.2 2 0.5 3 ¶",
		"q options", "¶¶¶", "q", "¶¶¶", "additional CV options", "¶ 0 0 0 0 0 0 0.3  1 0 0 0 0 0 0.3", "additional CV", "¶¶").read(t)
	var got []string
	for _, p := range g.Points[:4] {
		got = append(got, p.Index+"/"+p.ExtraCVOf)
	}
	expect(t, "points", got, []string{"Pots males 2011-2012/", "Pots males 2011-2012/Survey", "Pots males 2020/Survey", "Survey/"})
}

func TestReadAtPutsEachValueInItsPlace(t *testing.T) {
	files := stocks.GMACSFiles()
	g := testkit.Must(gmacs.ReadAt(files, stocks.CrabTruth())).General
	for name, want := range map[string]float64{
		"lnRecruits": 7.7, "M[male]": 0.21, "captureL50[Pots,male]": 118, "retentionL50[Pots,male,2018-2025]": 132,
		"lnF[Trawl]": math.Log(0.025), "fDeviation[Pots,2014,season 2]": 0.5, "q[Survey]": 0.88, "extraCV[Survey]": 0.001,
	} {
		testkit.Close(t, name, parameter(g, name).Value, want, 1e-6)
	}

	layout := testkit.Must(gmacs.Layout(files))
	values := tokens(stocks.CrabTruth())
	outside := slices.IndexFunc(layout, func(p gmacs.Place) bool { return p.Key.Name() == "retentionL50[Pots,male]" })
	values[outside] = fmt.Sprint(math.Log(170))
	values[len(values)-4] = fmt.Sprint(math.Log(3))
	g = testkit.Must(gmacs.ReadAt(files, textfile.File{Data: []byte(strings.Join(values, " "))})).General
	p := parameter(g, "retentionL50[Pots,male]")
	testkit.Near(t, "a value beyond its bound", p.Value, 170, 1e-9)
	testkit.Near(t, "the width of its bounds", p.Upper-p.Lower, 50, 1e-9)
	testkit.Near(t, "the last multiplier", g.Sizes[2].Precision, 3, 1e-9)
}

func TestStartingValuesAreUsedOnlyIfAskedFor(t *testing.T) {
	pin := textfile.File{Name: "GMACS.pin", Data: stocks.CrabTruth().Data}
	expect(t, "a file that is not asked for", testkit.Must(gmacs.Read(append(stocks.GMACSFiles(), pin))), stocks.Crab())

	asking := edit(t, "starting values", "1").files
	s := testkit.Must(gmacs.Read(asking))
	expect(t, "with no file", []any{parameter(s.General, "M[male]").Value, strings.Contains(s.Notes[0], "not among the files")}, []any{0.2, true})
	s = testkit.Must(gmacs.Read(append(asking, pin)))
	expect(t, "with one", []any{parameter(s.General, "M[male]").Value, strings.Contains(s.Notes[0], "gmacs.pin")}, []any{0.21, true})

	for change, want := range map[string]string{"0.21 0.2": "values, but the model has", "x": "M[male]: this is"} {
		bad := textfile.File{Name: pin.Name, Data: bytes.Replace(pin.Data, []byte("\n0.21\n"), []byte("\n"+change+"\n"), 1)}
		if e := refusal(t, append(asking, bad)); e.File != pin.Name || !strings.Contains(e.Error(), want) {
			t.Errorf("want %q: %v", want, e)
		}
	}
}

func TestUnitsAreCheckedAgainstTheWeights(t *testing.T) {
	for _, c := range []struct{ weight, numbers, unit, note string }{
		{"Tonnes", "thousands", "t", ""},
		{"1000_lbs", "1,000s", "thousand lb", ""},
		{"kg", "ones", "kg", ""},
		{"t", "millions", "t", "numbers in thousands, so that an animal of 120 mm weighs 1.4 kg"},
		{"1000_mt", "1000s", "t", "Weights were taken to be in t"},
		{"UNKNOWN", "UNKNOWN", "t", `"UNKNOWN" and "UNKNOWN"`},
	} {
		s := testkit.Must(gmacs.Read(edit(t, "weight unit", c.weight, "numbers unit", c.numbers).files))
		note := strings.Join(s.Notes, "")
		if s.WeightUnit != c.unit || !strings.Contains(note, c.note) || (note == "") != (c.note == "") {
			t.Errorf("%+v: the unit is %q, and the note %q", c, s.WeightUnit, note)
		}
	}
	s := testkit.Must(gmacs.Read(edit(t, "male weights", "1e9 1e9 1e9 1e9 1e9 1e9").files))
	expect(t, "impossible weights", strings.Contains(s.Notes[0], "no units make the animals' weights plausible"), true)
}

func TestOtherFilesAreNotTakenForGMACSs(t *testing.T) {
	for _, f := range stocks.GMACSFiles() {
		expect(t, f.Name, gmacs.Is(f), true)
	}
	others := []textfile.File{{Name: "coast.prj", Data: []byte(`GEOGCS["WGS 84"]`)}, {Name: "sizes.dat", Data: []byte("year 40 41\n2001 3 4")}}
	for _, name := range maine.Names {
		others = append(others, textfile.File{Name: name + ".dat", Data: testkit.Read(t, "../../maine/data/"+name+".dat")})
	}
	for _, f := range others {
		expect(t, f.Name, gmacs.Is(f), false)
	}
}
