package sheets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/unrelated"
)

// beside returns the toy with more columns in its fishery table, each worked out from the CPUE.
func beside(headers string, values ...func(cpue float64, t int) float64) tables {
	text := "year,landings,cpue," + headers + "\n"
	for t, cpue := range []float64{5.1, 4.8, 4.2, 4.4, 3.9, 3.1} {
		text += fmt.Sprintf("%d,100,%g", 2000+t, cpue)
		for _, value := range values {
			text += fmt.Sprintf(",%.4g", value(cpue, t))
		}
		text += "\n"
	}
	return toy.with("fishery", text)
}

func multiple(factor float64) func(float64, int) float64 {
	return func(cpue float64, _ int) float64 { return factor * cpue }
}

func wandering(_ float64, t int) float64 { return []float64{2, 9, 4, 7, 8, 3}[t] }

func seriesOf(s *stock.Stock) (names []string) {
	for _, index := range s.Indices {
		names = append(names, index.Name)
	}
	return names
}

func TestWhatIsWorkedOutFromAnIndexIsNotAnother(t *testing.T) {
	for _, pair := range []string{
		"cpue_lwr,cpue_upr", "cpue_low,cpue_high", "CPUE_L95,CPUE_U95", "cpue_lci,cpue_uci", "cpue_min,cpue_max", "cpueLower,cpueUpper",
		"cpue_rse,cpue_std_err", "cpue_pred,log_cpue", "cpue_q05,cpue_q95", "cpue 2.5%,cpue 97.5%", "cpue_stdev,cpue_hours", "cpue_lb,cpue_ub",
	} {
		s := read(t, beside(pair, multiple(0.8), multiple(1.3)))
		same(t, []any{pair, seriesOf(s)}, []any{pair, []string{"cpue"}})
		noted(t, s, strings.Split(pair, ",")[1])
	}
	refused(t, beside("cpue_floor,cpue_roof", multiple(0.8), multiple(1.3)), `"cpue_floor"`, "one of its limits")
	refused(t, beside("cpue_nominal", wandering), "versions of one index")
	same(t, seriesOf(read(t, beside("cpue_std", wandering), "cpue_std")), []string{"cpue_std"})
	for _, own := range []string{"cpue_north", "cpue_dive", "cpue2", "survey", "survey_Q1", "Dive survey"} {
		same(t, seriesOf(read(t, beside(own, multiple(1.3)))), []string{"cpue", own})
	}
	same(t, seriesOf(read(t, beside("cpue_isle", wandering))), []string{"cpue", "cpue_isle"})
	same(t, seriesOf(read(t, beside("cpue_max", multiple(2)).with("settings", settings+"cpue_max_sd,0.3\n"))), []string{"cpue", "cpue_max"})

	logs := toy.with("fishery", "year,landings,log_cpue\n2000,1,0\n2001,1,-1\n")
	refused(t, logs, "only worked out")
	testkit.Near(t, "CPUE", read(t, logs, asLog).Indices[0].Points[1].Value, 0.367879, 1e-6)
	refused(t, toy.edit("fishery", "120,4", "120,999"), `row 3, column "cpue"`, "code for a missing value")
}

func TestLayoutsOfIndices(t *testing.T) {
	want := bare(read(t, toy))
	landings := toy.with("fishery", "year,landings,min_size\n2000,100,50\n2001,120,50\n2002,90,52\n2003,80,52\n")
	for _, text := range []string{
		"year,catch,effort,cpue\n2000,10,2,5\n2001,8,2,4\n2002,9,3,3\n2003,7,2,3.5\n",
		"year,catch,effort\n2000,10,2\n2001,8,2\n2002,9,3\n2003,7,2\n",
		"year,month,catch,hours\n2000,1,4,1\n2000,2,6,1\n2001,1,8,2\n2002,1,9,3\n2003,1,7,2\n",
		"year,cpue,hours\n2000,5,200\n2001,4,210\n2002,3,190\n2003,3.5,180\n",
		"year,index,lwr,upr\n2000,5,4,6\n2001,4,3,5\n2002,3,2,4\n2003,3.5,3,4\n",
		"date,cpue\n2000-06-01,5\n2001-06-03,4\n2002-05-30,3\n2003-06-02,3.5\n",
	} {
		same(t, []any{text, bare(read(t, landings.with("cpue", text)))}, []any{text, want})
	}
	refused(t, landings.with("logbooks", "year,catch,effort,cpue\n2000,10,2,5\n2001,8,2,4\n"), "which of a stock's tables")

	long := "year,%s,value\n2000,Dive survey,5\n2001,Dive survey,4\n2000,Pot CPUE,3\n2001,Pot CPUE,2\n"
	for _, names := range []string{"series", "index", "survey", "fleet", "source"} {
		s := read(t, landings.with("indices", fmt.Sprintf(long, names)))
		same(t, []any{names, seriesOf(s), s.Indices[0].Kind, s.Indices[1].Kind}, []any{names, []string{"Dive survey", "Pot CPUE"}, stock.Survey, stock.CPUE})
	}
	mixed := landings.with("cpue", "year,series,value,unit\n2000,a,5,kg/h\n2001,a,9,lb/h\n")
	refused(t, mixed, `both "kg/h" and "lb/h"`)
	monthly := landings.with("cpue", "year,month,cpue\n2000,1,4\n2000,2,6\n2001,1,4\n")
	same(t, read(t, monthly, "Take the mean").Indices[0].Points[0].Value, 5.0)
}

func landingsOf(s *stock.Stock) (landings []float64) {
	for _, season := range s.Seasons {
		landings = append(landings, season.Landings)
	}
	return landings
}

func TestLayoutsOfLandings(t *testing.T) {
	for text, answers := range map[string][]string{
		"year,fleet,catch\n2000,dive,70\n2000,drag,30\n2001,dive,120\n":                                      nil,
		"year,catch_dive,catch_drag\n2000,70,30\n2001,120,\n":                                                nil,
		"year,dive,trap,total\n2000,70,30,100\n2001,120,0,120\n":                                             nil,
		"year,commercial landings (kg),price\n2000,100000,3\n2001,120000,4\n":                                nil,
		"year,month,landings\n2000,1,70\n2000,2,30\n2001,1,120\n":                                            nil,
		"date,landings\n2000-02-01,70\n2000-02-01,30\n2001-12-31,120\n":                                      nil,
		"year,catch,unit\n2000,100,t\n2001,120000,kg\n":                                                      nil,
		"year,fleet,catch\n2000,dive,70\n2000,drag,30\n2000,total,100\n2001,dive,120\n2001,total,120\n":      {"total"},
		"year,fate,catch\n2000,landed,100\n2000,discarded,9\n2001,landed,120\n":                              {"landed"},
		"year,north,south,east\n2000,50,30,20\n2001,100,10,10\n":                                             {addedUp},
		"year,landings,recreational catch\n2000,90,10\n2001,100,20\n":                                        {"Add"},
		"year,catch,units\n1999,40000,numbers\n2000,100,weight\n2001,120,weight\n":                           {"Leave out"},
		"year,area,gear,catch\n2000,A,dive,70\n2000,A,drag,30\n2000,B,dive,1\n2001,A,dive,120\n2001,B,x,2\n": {"A"},
	} {
		ts := toy.with("fishery", text, "settings", settings+"weight_unit,t\n")
		same(t, []any{text, landingsOf(read(t, ts, answers...))}, []any{text, []float64{100, 120}})
	}
	inKilograms := tables{"settings": settings + "weight_unit,t\n", "catch_kg": "year,catch\n2000,100000\n"}
	same(t, landingsOf(read(t, inKilograms)), []float64{100})

	byFleet := read(t, toy.with("fishery", "year,fleet,catch,cpue\n2000,dive,7,5\n2000,drag,3,9\n2001,dive,8,4\n2001,drag,4,7\n"))
	same(t, seriesOf(byFleet), []string{"cpue dive", "cpue drag"})
	same(t, byFleet.Indices[1].Points, []stock.IndexPoint{{Year: 2000, Value: 9}, {Year: 2001, Value: 7}})
	refused(t, toy.with("fishery", "year,fleet,catch\n2000,dive,7\n2000,dive,7\n"), "2000 is also in row 2")

	// Half of the animals are of 52.5 mm and half of 57.5, and each weighs 4e-10 t × its size cubed.
	counted := toy.with("fishery", "year,catch,units\n2000,2000,Numbers\n2001,120,Mass\n", "sizes", "year,52.5,57.5\n2001,50,50\n")
	refused(t, counted, `row 2, column "units"`, "in numbers, not weight")
	testkit.Close(t, "landings", read(t, counted, "Weigh them: they are thousands").Seasons[0].Landings,
		2e6*4e-10*(52.5*52.5*52.5+57.5*57.5*57.5)/2, 1e-5)
}

func TestOneAnswerChoosesTheStockInEveryTable(t *testing.T) {
	ts := tables{
		"settings": settings,
		"catch":    "year,block6,block7,block12\n2000,1,2,100\n2001,1,2,120\n",
		"cpue":     "year,cpue_block6,cpue_block7,cpue_block12,cpue_block12_cv\n2000,1,2,5,0.1\n2001,1,2,4,0.2\n",
		"sizes":    "block,year,size,count\n6,2000,47.5,9\n12,2000,52.5,3\n12,2000,57.5,1\n",
	}
	s := read(t, ts, "block12")
	same(t, []any{landingsOf(s), seriesOf(s), s.CatchSizes.Samples[0].Counts}, []any{[]float64{100, 120}, []string{"cpue"}, []float64{3, 1}})
	same(t, s.Indices[0].Points[1], stock.IndexPoint{Year: 2001, Value: 4, CV: 0.2})
	all := read(t, ts, addedUp)
	same(t, []any{landingsOf(all), len(all.Indices), all.CatchSizes.Samples[0].Counts}, []any{[]float64{103, 123}, 3, []float64{9, 3, 1}})
}

func TestSizesByDateAndUnderOtherNames(t *testing.T) {
	want := fmt.Sprint(stock.Sizes{Bins: []int{1, 2, 3}, Samples: []stock.SizeSample{{Year: 2001, EffectiveN: 3, Counts: []float64{2, 3, 4}}}})
	animals := func(header, row string) string {
		for i, size := range []int{52, 46, 56, 57, 52, 57, 47, 53, 57} {
			header += strings.NewReplacer("#", fmt.Sprint(i+1), "L", fmt.Sprint(size)).Replace("\n" + row)
		}
		return header
	}
	for _, text := range []string{
		"midlength,2001-03-15,2001-09-15\n47.5,1,1\n52.5,0,3\n57.5,2,2\n",
		"LMids,X2001.03.15,X2001.09.15\n47.5,1,1\n52.5,0,3\n57.5,2,2\n",
		"date,47.5,52.5,57.5\n15/03/2001,1,0,2\n15/09/2001,1,3,2\n",
		"year,site,47.5,52.5,57.5\n2001,a,1,0,2\n2001,b,1,3,2\n",
		"date,FL,count\n2001-03-15,47.5,2\n2001-03-15,52.5,3\n2001-09-15,57.5,4\n",
		"year,size,count\n2001,47.5,2\n2001,52.5,3\n2001,57.5,4\n2001,Total,9\n",
		"year,site,measured,47.5,52.5,57.5\n2001,a,3,1,0,2\n2001,b,6,1,3,2\n2001,All sites,9,2,3,4\n",
		"date,47.5,52.5,57.5\n2001-03,1,0,2\n2001-09,1,3,2\n",
		"year,TL,count,unit\n2001,4.75,2,cm\n2001,52.5,3,mm\n2001,57.5,4,mm\n",
		animals("2001", "L"), animals("No.,year,CL", "#,2001,L"), animals("year,N,CW", "2001,#,L"),
	} {
		if got := fmt.Sprint(read(t, toy.with("sizes", text)).CatchSizes); got != want {
			t.Errorf("%q gave %v", text, got)
		}
	}
	refused(t, toy.with("sizes", animals("year,size", "2001,L")+"\n2001,999"), "row 11", "code for a missing value")
	refused(t, toy.with("sizes", animals("2001", "L")+"\n2002\n51"), "row 11", "looks like a year")
	refused(t, toy.with("sizes", "date,47.5,52.5\n2001-03-15,0.25,0.75\n2001-09-15,0.5,0.5\n"), "shares")
	weighted := read(t, toy.with("sizes", "date,measured,47.5,52.5\n2001-03-15,300,0.25,0.75\n2001-09-15,100,0.5,0.5\n"))
	same(t, weighted.CatchSizes.Samples[0], stock.SizeSample{Year: 2001, EffectiveN: 20, Counts: []float64{125, 275}})
}

func TestBinsThatWidenGetNoFalseZeros(t *testing.T) {
	fine := toy.edit("settings", "42.5", "41", "class_width,5", "class_width,2", "classes,6", "classes,15")
	want := read(t, fine.with("sizes", "year,40-42,42-44,44-46,46-52,52-58,58+\n2001,20,30,40,90,50,2\n")).CatchSizes
	edges := fine.with("sizes", "year,40,42,44,46,52,58\n2001,20,30,40,90,50,2\n")
	refused(t, edges, "jump from 46 to 52", "size_labels")
	same(t, read(t, edges, "Lower edges").CatchSizes, want)
	same(t, read(t, edges.with("settings", fine["settings"]+"size_labels,lower_edges\n")).CatchSizes, want)
	same(t, read(t, fine.with("sizes", "year,41,43,45,49,55,61\n2001,20,30,40,90,50,2\n"), "Midpoints").CatchSizes, want)
	long := "year,size,count\n2001,40,20\n2001,42,30\n2001,44,40\n2001,46,90\n2001,52,50\n2001,58,2\n"
	same(t, read(t, fine.with("sizes", long), "Lower edges").CatchSizes, want)
	// A sparse tail may skip sizes.
	same(t, len(read(t, fine.with("sizes", "year,41,43,45,47,53,59\n2001,20,30,9,2,1,1\n")).CatchSizes.Bins), 10)
}

// likelyNames are those of columns that users keep beside their data.
var likelyNames = slices.Concat(errorWords, asideWords, statisticWords, modelWords, versionWords, effortWords, gearWords,
	landingsWords, allGroups, sizeField.Names, yearField.Names, valueField.Names, minSizeField.Names, effectiveField.Names,
	[]string{"cpue", "survey", "count", "No.", "N", "total", "index", "value", "series", "kind", "tolerance", "2001", "62.5", "100+", "notes", "x"})

func TestAnUnrelatedColumnNeverChangesAStockInSilence(t *testing.T) {
	var aboutIndices []string
	for _, name := range likelyNames {
		aboutIndices = append(aboutIndices, "cpue_"+name, "catch "+name, "survey "+name+" (kg)")
	}
	fields := []table.Field{{Key: "cpue", Names: likelyNames}, {Key: "survey", Names: aboutIndices}}
	all := everyTable.with(
		"fishery", beside("min_size", func(float64, int) float64 { return 50 })["fishery"],
		"survey", "year,survey_spring\n2000,3\n2001,4\n2002,2\n2003,5\n2004,4\n")
	animals := "year,size\n" + strings.Repeat("2002,44\n2002,57\n2002,51\n2002,51\n2003,63\n2003,48\n2003,52\n", 4)
	for name, layouts := range map[string][]string{
		"fishery":      {all["fishery"], "year,fleet,catch\n2000,dive,7\n2000,drag,3\n2001,dive,8\n2002,dive,8\n2003,dive,1\n2004,dive,1\n"},
		"survey":       {all["survey"]},
		"indices":      {all["indices"]},
		"sizes":        {all["sizes"], "size,2000,2001\n42.5,1,0\n47.5,3,1\n52.5,8,2\n57.5,4,1\n"},
		"survey_sizes": {all["survey_sizes"], animals},
		"priors":       {all["priors"]},
	} {
		unrelated.Check(t, layouts, fields, func(wider *table.Table) (unrelated.Result, error) {
			text := table.CSV(append([][]string{wider.Header}, wider.Rows...))
			r, err := Read(all.with(name, string(text)).files(), Options{})
			if err != nil {
				return unrelated.Result{}, err
			}
			own := slices.DeleteFunc(r.Tables, func(t Table) bool { return t.File != name+".csv" })
			return unrelated.Of(asJSON(bare(r.Stock)), r.Notes, own[0].Columns), nil
		})
	}
}

func TestLandingsAreNeverCountedTwice(t *testing.T) {
	const largest = "Take each year's largest"
	for text, answer := range map[string]string{
		"year,fleet,catch\n2000,dive,70\n2000,drag,30\n2000,Subtotal,100\n2001,dive,80\n2001,drag,40\n2001,Subtotal,120\n": largest,
		"year,month,catch\n2000,1,70\n2000,2,30\n2000,13,100\n2001,1,80\n2001,2,40\n2001,13,120\n":                         largest,
		"year,fleet,total catch\n2000,dive,100\n2000,drag,100\n2001,dive,120\n2001,drag,120\n":                             largest,
		"year,month,cum_catch\n2000,1,70\n2000,2,100\n2001,1,120\n":                                                        largest,
		"year,catch_dive,catch_trap,catch_comm\n2000,70,30,100\n2001,80,40,120\n":                                          "catch_comm",
		"year,sp,gear,catch\n2000,red,dive,100\n2000,green,drag,9\n2001,red,dive,120\n":                                    "red",
		"year,state,catch\n2000,ME,70\n2000,NH,30\n2001,ME,120\n":                                                          addedUp,
		"season,year,month,catch\n2000-01,2000,11,70\n2000-01,2001,2,30\n2001-02,2001,11,120\n":                            "season",
	} {
		same(t, []any{text, landingsOf(read(t, toy.with("fishery", text), answer))}, []any{text, []float64{100, 120}})
	}
	halves := read(t, toy.with("fishery", "year,fleet,catch\n2000,dive,50\n2000,drag,50\n2001,dive,60\n2001,drag,60\n"))
	same(t, landingsOf(halves), []float64{100, 120})
	noted(t, halves, "has not counted any twice")
}

func TestAUnitCountsWhereverItIsNamed(t *testing.T) {
	for _, heading := range []string{"kg landed", "catchKg", "catch_kg_live", "Landings (kg live weight)"} {
		ts := toy.with("fishery", "year,"+heading+"\n2000,6000\n", "settings", settings+"weight_unit,t\n")
		same(t, []any{heading, landingsOf(read(t, ts))}, []any{heading, []float64{6}})
	}
	refused(t, toy.with("fishery", "year,catch (numbers)\n2000,6000\n"), "in numbers, not weight")
}

func TestIndicesWithAwkwardNamesAreKeptOrAskedAbout(t *testing.T) {
	only := func(headers string) tables {
		return toy.with("fishery", "year,landings,"+headers+"\n2000,1,5,2\n2001,1,4,9\n2002,1,3,4\n2003,1,4,7\n")
	}
	for _, headers := range []string{"survey_depth1,survey_depth2", "cpue_NE,cpue_SE", "cpue_log_book,survey_high_rock"} {
		same(t, seriesOf(read(t, only(headers))), strings.Split(headers, ","))
	}
	same(t, seriesOf(read(t, only("cpue_N,cpue_S"), asCPUE)), []string{"cpue_N", "cpue_S"})
	refused(t, only("cpue_lower_bay,price"), "whether this is an index")

	landings := toy.with("fishery", "year,landings\n2000,1\n2001,1\n2002,1\n2003,1\n")
	same(t, seriesOf(read(t, landings.with("cpue", "year,series,value\n2000,cpue,5\n2000,cpue_lwr,4\n2000,cpue_upr,6\n"))), []string{"cpue"})
	same(t, seriesOf(read(t, landings.with("survey", "year,fleet,obs\n2000,2,5\n2001,2,4\n2002,2,3\n2003,2,4\n"))), []string{"obs"})
	spliced := landings.with("cpue", "year,fleet,cpue\n2000,dive,5\n2001,dive,4\n2002,drag,30\n2003,drag,20\n")
	same(t, seriesOf(read(t, spliced, "A series for each")), []string{"cpue dive", "cpue drag"})
}

func TestAnotherStocksTableIsNotTakenInSilence(t *testing.T) {
	zones := toy.with("fishery", "year,zone,catch\n2000,1,5\n2000,2,9\n")
	for name, text := range map[string]string{
		"sizes": "year,zone,47.5,52.5\n2000,2,1,3\n", "sizes_zone2": "year,47.5,52.5\n2000,1,3\n",
	} {
		_, err := answering(zones.with(name, text), nil, "1")
		if err == nil || !strings.Contains(err.Error(), `but the stock is "zone 1"`) {
			t.Errorf("%s gave %v", name, err)
		}
	}
	s := read(t, zones.with("sizes", "year,mgmt,size,count\n2000,Zone 1,47.5,1\n2000,Zone 1,52.5,3\n2000,Zone 2,52.5,9\n"), "1")
	same(t, s.CatchSizes.Samples[0].Counts, []float64{1, 3})
}

func TestRaisedSizesKeepTheirSampleSize(t *testing.T) {
	s := read(t, toy.with("sizes", "year,size,n,raising factor\n2000,47.5,7,1\n2000,52.5,9,10\n"), "Multiply")
	same(t, s.CatchSizes.Samples[0], stock.SizeSample{Year: 2000, EffectiveN: 4, Counts: []float64{7, 90}})
}
