package generalsheets_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/format"
	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

// byHand is a two-sex stock in as few words as the tables allow.
var byHand = [][2]string{
	{"settings", "setting,value\nmodel,general\nname,Bay\nsize_unit,mm\nweight_unit,tonnes\nfirst_size,25\nclass_width,10\nclasses,4\n"},
	{"sexes", "sex,weight_a (g),weight_b,maturity_50,maturity_95\nfemale,0.0006,3,25,35\nmale,0.0005,3,35,45\n"},
	{"catches", "year,sex,part,catch,handling\n2001,M,landed,120,0.25\n2001,F,discards,9,\n2002,M,,90,\n"},
	{"indices", "year,index,cv,unit\n2001,5.5,0.2,numbers\n2003,4,0.2,numbers\n"},
	{"sizes", "year,sex,effective_n,10-20,20-25,25-30,30-40,40-50,50-60,60+\n2001,male,50,7,1,2,,30,10,4\n"},
	{"tags", "sex,released (cm),recaptured (cm),liberty,year\nmale,2.2,4,1,2002\n"},
	{"parameters", `parameter,sex,value,lower,upper,prior,centre,spread
lnRecruits,,14,5,25,,,
M,male,0.3,0.1,1,lognormal,0.3,0.2
M,female,0.2,,,,,
Linf,male,66,,,,,
Linf,female,56,,,,,
K,male,0.16,,,,,
K,female,0.1,,,,,
growth scale,male,1,,,,,
growth scale,female,1,,,,,
capture_L50,male,30,20,50,,,
capture_width,male,3,,,,,
retention_L50,male,35,,,,,
retention_width,male,2,,,,,
q,,1,,,,,
`},
}

// typed returns those tables, after any replacements.
func typed(replacements ...string) (files []textfile.File) {
	for _, t := range byHand {
		files = append(files, textfile.File{Name: t[0] + ".csv",
			Data: []byte(strings.NewReplacer(replacements...).Replace(t[1]))})
	}
	return files
}

func read(t *testing.T, base *stock.Stock, files ...textfile.File) *sheets.Result {
	t.Helper()
	loaded, err := format.Read(files, sheets.Options{Base: base})
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Result
}

func TestAShortStockTakesTheDefaults(t *testing.T) {
	s := read(t, nil, typed()...).Stock
	g := s.General
	males, females := general.Group{Sex: general.Male}, general.Group{Sex: general.Female}
	in2001 := general.Time{Year: 2001, Season: 1}
	for what, pair := range map[string][2]any{
		"unit":  {s.WeightUnit, "t"},
		"years": {g.Years(), general.Years{First: 2001, Last: 2002}},
		"edges": {g.Edges, []float64{20, 30, 40, 50, 60}},
		"rule":  {g.Rule, general.DefaultRule()},
		"fleets": {g.Fleets, []general.Fleet{{
			Name: "Fishery", Directed: true,
			Capture:   []general.Curve{{Form: general.Logistic}, {Form: general.AsMales}},
			Retention: []general.Curve{{Form: general.Logistic}, {Form: general.AsMales}},
		}}},
		"discards": {g.Catches[1], general.CatchSeries{Name: "Fishery female discarded", Weight: 1, Rows: []general.Catch{
			{Time: in2001, Fleet: "Fishery", Sex: general.Female, Part: general.Discarded, Unit: general.Biomass,
				Value: 9, CV: 0.05, Handling: 0.25},
		}}},
		"sizes": {g.Sizes[0].Tables, []general.SizeTable{{OfCatch: true, Samples: []general.Sample{
			{Time: in2001, Fleet: "Fishery", Group: males, Part: general.Retained, N: 50, Counts: []float64{3, 0, 30, 14}},
		}}}},
		"tags": {g.Tags, []general.Tag{{Sex: general.Male, Released: 1, Recaptured: 3, Liberty: 1, Fleet: "Fishery",
			Year: 2002, Count: 1}}},
		"M": {g.Parameters[1:3], []general.Parameter{
			{Key: general.Key{Kind: general.M, Group: males}, Value: 0.3, Lower: 0.1, Upper: 1, Phase: 1,
				Prior: general.Lognormal, Centre: 0.3, Spread: 0.2},
			{Key: general.Key{Kind: general.M, Group: females}, Value: 0.2, Lower: 0.2, Upper: 0.2},
		}},
		"notes": {s.Notes, []string{
			"catches: a catch with no cv was given one of 0.05.",
			"sizes: animals below the first class, which starts at 20, were left out.",
		}},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("%s: got %+v, want %+v", what, pair[0], pair[1])
		}
	}
	testkit.Close(t, "a female of 45 mm", g.Schedule(general.Weight, females, 0, 2001)[2], 0.0006e-6*45*45*45, 1e-9)
	if mature := g.Schedule(general.ShareMature, males, 0, 2001); !slices.Equal(mature[:3], []float64{0.05, 0.5, 0.95}) {
		t.Errorf("the males' maturity is %v", mature)
	}
	if sexes := string(format.Tables(s)[1].Data); !strings.Contains(sexes, "\nmale,5e-10,3,35,45,") {
		t.Errorf("the formulas were not written back: %s", sexes)
	}
}

func TestMistakesNameTheirPlaceCauseAndFix(t *testing.T) {
	for _, c := range [][3]string{
		{",120,", ",12o,", `catches.csv: row 2, column "catch": "12o" is not a number`},
		{",120,", ",1,200,", `catches.csv: column F: there are cells under no heading`},
		{",120,", ",-120,", `catches.csv: row 2, column "catch" (Fishery male retained, 2001): the catch is -120`},
		{"discards,9,", "discarbed,9,", `row 3, column "part": "discarbed" is not a word for this. Write "discarded"`},
		{"discards,9,", "discards,9,0.5", `row 3, column "handling": an earlier row for Fishery in 2001 gives 0.25`},
		{"120,0.25", "120,", "nothing says how many of the discards of Fishery die"},
		{"2002,M", "2020,M", "some years from 2001 to 2020 have no catch"},
		{"catch,handling", "catch,handlng", `column "handlng": the catches table has no such column. Write "handling"`},
		{"year,index,cv", "year,index (t),cv", `cannot be converted from "t"`},
		{"2003,4", "2004,4", `indices.csv: row 3, column "year"`},
		{"name,Bay", "nam,Bay",
			`settings.csv: row 3, column "setting": a general stock has no setting "nam". Write "name"`},
		{"name,Bay", "tier,5", "settings.csv: row 3 (tier): the tier is 5"},
		{"name,Bay", "edges,20 30 40", "the classes are given twice"},
		{"size_unit,mm\n", "", "the setting size_unit is missing"},
		{"model,general\n", "", `a row "model, general"`},
		{"\nmale,0.0005,3,35,45", "\nmale,,,35,45", "nothing says what one male weighs"},
		{"\nmale,0.0005", "\nfemale,0.0005", "a row for male and a row for female"},
		{"25-30,30-40", "25-32,32-40", `sizes.csv: column "25-32": it runs past the edge of a class, at 30`},
		{"30-40,40-50", "note,40-50", "no column is for the class from 30 to 40"},
		{"30,10,4\n", "30,10\n", "the row has fewer cells"},
		{"male,2.2,4", "male,22,40", "220 is outside the classes"},
		{"M,female,0.2,,,,,\n", "", "parameters.csv: M[female]: the model needs this parameter"},
		{"M,female,0.2,,,,,", "M,female,0.2,,,normal,0.2,0.1", "needs bounds to be estimated"},
		{"lognormal,0.3", ",0.3", "there is a centre or a spread, but no prior"},
		{",14,5,25", ",40,5,25", `parameters.csv: row 2, column "value" (lnRecruits): its starting value 40 is outside`},
	} {
		_, err := format.Read(typed(c[0], c[1]), sheets.Options{})
		if e, ok := errors.AsType[*fault.Error](err); !ok || e.Fix == "" || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestAFleetThatKeepsEverythingHasNoDiscards(t *testing.T) {
	_, err := format.Read(append(typed(),
		textfile.File{Name: "fleets.csv", Data: []byte("fleet,retention\nPots,all\n")}), sheets.Options{})
	if want := "catches.csv: row 3 (Pots female discarded, 2001): by its curves, Pots can have no discarded catch"; !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v", err)
	}
}

func TestAScheduleMayNotHideAFormula(t *testing.T) {
	schedules := textfile.File{Name: "schedules.csv", Data: []byte("schedule,25,35,45,55\nweight,1,2,3,4\n")}
	if _, err := format.Read(append(typed(), schedules), sheets.Options{}); !strings.Contains(fmt.Sprint(err),
		"gives this too") {
		t.Errorf("got %v", err)
	}
}

func TestTablesAreKnownByTheirHeadingsInAnyDialect(t *testing.T) {
	files := typed(",", ";", ".", ",")
	for i := range files {
		files[i].Name = "pasted cells " + string(rune('a'+i))
	}
	same(t, read(t, nil, files...).Stock, read(t, nil, typed()...).Stock)
}

func TestAnUnknownTableIsAQuestion(t *testing.T) {
	files := append(typed(), textfile.File{Name: "temperature.csv", Data: []byte("year,degrees\n2001,8\n")})
	_, err := format.Read(files, sheets.Options{})
	q, ok := errors.AsType[*sheets.Question](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	loaded := testkit.Must(format.Read(files, sheets.Options{Answers: map[string]string{q.ID: string(sheets.Unused)}}))
	if !slices.Contains(loaded.Stock.Notes, `The table "temperature" was not used.`) {
		t.Errorf("the notes are %q", loaded.Stock.Notes)
	}
}

func TestOneTableChangesAnOpenStock(t *testing.T) {
	base := read(t, nil, typed()...).Stock
	paste := func(text string) *general.Stock {
		r := read(t, base, textfile.File{Name: "pasted cells", Data: []byte(text)})
		if r.Whole || !reflect.DeepEqual(r.Stock.General.Parameters, base.General.Parameters) {
			t.Errorf("%q lost the other tables", text)
		}
		return r.Stock.General
	}
	if g := paste("year\tsex\tcatch\n2003\tmale\t70\n"); g.LastYear != 2003 || len(g.Catches[0].Rows) != 3 {
		t.Errorf("a later year was not added: %+v", g.Catches)
	}
	if g := paste("year\tcatch\n2001\t1\n2002\t2\n"); len(g.Catches) != 1 || g.Catches[0].Rows[1].Value != 2 {
		t.Errorf("the table was not replaced: %+v", g.Catches)
	}
}

func TestEachKindOfStockOpensOverTheOther(t *testing.T) {
	classicFiles := append(sheets.Template(), textfile.File{Name: "fleets.csv", Data: []byte("fleet,boats\nDivers,12\n")})
	classic := read(t, nil, classicFiles...).Stock
	r := read(t, classic, typed()...)
	if !r.Whole || r.Stock.General == nil || classic.General != nil {
		t.Fatalf("got %+v", r)
	}
	same(t, read(t, r.Stock, classicFiles...).Stock, classic)
}
