package sheets

import (
	"fmt"
	"strings"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/testkit"
)

func TestYearsThatTripOtherPrograms(t *testing.T) {
	same(t, read(t, toy.edit("fishery", "2001,120,4", "2001,0,")).Seasons[1].Landings, 0.0)
	refused(t, toy.edit("fishery", "2001,120,4,50\n", ""), "fishery.csv: row 3", "2001 is missing", "0 for a closed year")

	zero := read(t, toy.edit("fishery", "120,4", "120,0"))
	same(t, len(zero.Indices[0].Points), 3)
	noted(t, zero, "value of 0 in 2001 was left out")

	same(t, read(t, toy.with("fishery", "year,landings\n2000,5\n")).Seasons, []stock.Season{{Landings: 5}})
	same(t, read(t, toy.with("fishery", "year,landings,cpue,survey\n2000,5,,NA\n2001,6,-1,\n")).Indices, []stock.Index(nil))

	long := "year,landings\n"
	for year := 1800; year < 2000; year++ {
		long += fmt.Sprintln(year, ",1")
	}
	same(t, len(read(t, toy.with("fishery", long)).Seasons), 200)
	refused(t, toy.with("fishery", long+"2000,1\n"), "row 202", "at most 200")
}

func TestLayoutsOfSizes(t *testing.T) {
	want := stock.Sizes{Bins: []int{1, 2, 3, 4}, Samples: []stock.SizeSample{{Year: 2001, EffectiveN: 3, Counts: []float64{2, 0, 4, 3}}}}
	for _, text := range []string{
		"year,47.5,52.5,57.5,62.5\n2001,2,0,4,3\n",
		"year,effective_n,47.5,57.5,62.5,total\n2001,,2,4,3,9\n2002,,0,0,0,0\n",
		"Year,n,X47.5,X52.5,X57.5,X62.5\n2001,9,2,NA,4,3\n",
		"year,45-50,50-55,55-60,60+\n2001,2,,4,3\n",
		"year,45-49,50-54,55-59,60-64\n2001,2,,4,3\n",
		"year,<45,47.5,52.5,57.5,62.5+\n2001,7,2,0,4,3\n",
		"year,45,50,55,60\n2001,2,0,4,3\n",
		"year;4,75 cm;5,25 cm;5,75 cm;6,25 cm\n2001;2;0;4;3\n",
		"size,2001,2002\n47.5,2,0\n52.5,0,0\n57.5,4,0\n62.5,3,0\n",
		"size,2001-02\n47.5,2\n52.5,0\n57.5,4\n62.5,3\n",
		"year,size,count,site\n2001,62.5,3,a\n2001,47.5,2,a\n2001,57.5,1,a\n2001,57.5,3,b\n",
		"year,size,count\n2001,\"[45,50)\",2\n2001,\"[55,60)\",4\n2001,\"[60,65)\",3\n",
		"year,size\n2001,45\n2001,49.9\n2001,55\n2001,56\n2001,57.2\n2001,59\n2001,60\n2001,61\n2001,64\n2001,12\n2001,NA\n",
		"year,Diameter (cm),n\n2001,4.5,2\n2001,5.5,1\n2001,5.6,3\n2001,6.0,3\n",
		// Narrower bins.
		"year,46.25,48.75,51.25,53.75,56.25,58.75,61.25,63.75\n2001,1,1,0,0,1,3,2,1\n",
	} {
		if got := read(t, toy.with("sizes", text)).CatchSizes; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%q gave %v", text, got)
		}
	}
	const cm = "year,4.75,5.25,5.75,6.25\n2001,2,0,4,3\n"
	refused(t, toy.with("sizes", cm), "sizes.csv", "outside the classes", "size (cm)")
	refused(t, toy.with("sizes", cm).edit("settings", "42.5", "2.5", "classes,6", "classes,14"), "very start")
	same(t, read(t, toy.with("sizes", cm), "cm").CatchSizes, want)
	same(t, read(t, toy.with("sizes_cm", cm)).CatchSizes, want)
	same(t, read(t, toy.with("Survey sizes (cm)", cm)).SurveySizes, want)
}

func TestAnAnimalFarAboveTheTopClass(t *testing.T) {
	s := read(t, toy.with("sizes", "year,size,count\n2001,57.5,5\n2001,62.5,3\n2001,412,1\n"))
	same(t, s.CatchSizes, stock.Sizes{Bins: []int{3, 4, 5}, Samples: []stock.SizeSample{{Year: 2001, EffectiveN: 3, Counts: []float64{5, 3, 1}}}})
	noted(t, s, "1 animal was above the top class, up to 412 mm")
}

func TestBinsWiderThanTheClasses(t *testing.T) {
	fine := toy.edit("settings", "42.5", "40.5", "class_width,5", "class_width,1", "classes,6", "classes,40")
	sizes := func(header string) tables { return fine.with("sizes", "year,"+header+"\n2001,2,0,4,3\n") }
	for header, bins := range map[string][]int{
		"47.5,52.5,57.5,62.5":    {5, 10, 15, 20},
		"45,55,65,75":            {0, 10, 20, 30},
		"40,45,50,55":            {0, 5, 10, 15},
		"41,43,45,47":            {0, 2, 4, 6},
		"42-43,43-50,50-60,60+":  {2, 3, 10, 20},
		"45-49,50-54,55-59,>=60": {5, 10, 15, 20},
	} {
		z := read(t, sizes(header)).CatchSizes
		same(t, []any{header, z.Bins, z.Samples[0].Counts}, []any{header, bins, []float64{2, 0, 4, 3}})
	}
	refused(t, sizes("50,55,60,65"), "midpoints or lower edges", "size_labels")
	same(t, read(t, sizes("50,55,60,65"), "Lower").CatchSizes.Bins, []int{10, 15, 20, 25})
	same(t, read(t, sizes("50,55,60,65").with("settings", fine["settings"]+"size_labels,lower_edges\n")).CatchSizes.Bins, []int{10, 15, 20, 25})
	same(t, read(t, fine.with("sizes", "year,size,count\n2001,47.5,1\n2001,52.5,1\n2001,67.5,1\n")).CatchSizes.Bins, []int{5, 10, 15, 20, 25})
	refused(t, sizes("45,50,57,70"), "unevenly spaced")
	refused(t, sizes("45-50,48-55,55-60,60+"), "overlaps")

	// Bins of 2 mm in classes of 5 mm would otherwise give a saw-tooth.
	even := read(t, toy.with("sizes", "year,41,43,45,47,49\n2001,10,10,10,10,10\n"))
	testkit.Near(t, "first class", even.CatchSizes.Samples[0].Counts[0], 25, 1e-9)
	noted(t, even, "in proportion to the overlap")

	mixed := "year,size,count\n2001,50.5,9\n2001,51.5,9\n"
	for size := 42.5; size < 70; size += 5 {
		mixed += fmt.Sprintf("2002,%g,20\n", size)
	}
	refused(t, fine.with("sizes", mixed), "the sizes of 2002 are 5 mm apart")
}

func TestDoubtfulSizeTables(t *testing.T) {
	grid := "year,size\n"
	for i := range 40 {
		grid += fmt.Sprintf("%d,%d\n", 2001+i%2, 45+i/2)
	}
	for text, want := range map[string]string{
		grid:                               "there are no counts",
		"year,,52.5,57.5\n2001,1,2,3\n":    "column B: the heading is not a size",
		"year,47.5,52.5\n2001,0.25,0.75\n": "shares that sum to 1",
		"year,47.5,52.5,57.5\n2001,1,2,3\n2002,1,2\n":                 "row 3: the row has fewer cells",
		"year,47.5,52.5\n2001,1,2\n2001,3,4\n":                        "2001 is also in row 2",
		"year,47.5,52.5\n1999,1,2\n":                                  "row 2 (1999): the year is outside the landings",
		"year,47.5,52.5\n2001,1,-2\n":                                 `row 2, column "52.5": -2 is negative`,
		"year,47.5,47.5,52.5\n2001,1,2,3\n":                           "repeats one",
		"year,47.5,5z.5,57.5\n2001,1,2,3\n":                           "not a size",
		"year,size,anzahl\n2001,47,12\n2001,52,3\n":                   `whether "anzahl" holds counts`,
		"year,size,species\n2001,47,red\n2001,52,purple\n":            "mixes 2 groups",
		"year,size,count\n2001,47.5,30\n2001,52.5,30\n2002,5.2,20\n":  "row 4 (2002): 100% of the animals lie outside",
		"year,size,count,effective_n\n2001,47.5,3,9\n2001,52.5,3,8\n": "one effective sample size",
		"year,size,count\n2001,47.5,3\n2001,fifty,3\n2001,52.5,1\n":   `row 3, column "size"`,
	} {
		refused(t, toy.with("sizes", text), "sizes.csv", want)
	}
	same(t, read(t, toy.with("sizes", "year,measured,47.5,52.5\n2001,400,0.25,0.75\n")).CatchSizes.Samples[0].EffectiveN, 20.0)
	same(t, read(t, toy.with("sizes", "year,size,anzahl\n2001,47.5,12\n2001,52.5,4\n"), "anzahl").CatchSizes.Samples[0].Counts, []float64{12, 4})
	same(t, read(t, toy.with("sizes", "year,size,species\n2001,47,red\n2001,52,red\n2001,52,purple\n"), "red").CatchSizes.Samples[0].Counts, []float64{1, 1})
}

func TestGrowthTables(t *testing.T) {
	three := toy.with("settings", "first_size,45\nclass_width,10\nclasses,3\nweight_a,4e-10\nweight_b,3\n")
	want := [][]float64{{0.2, 0.7, 0.1}, {0, 0.4, 0.6}, {0, 0, 1}}
	const rows = "45,.2,.7,.1\n55,0,.4,.6\n65,0,0,1\n"
	for _, text := range []string{
		"from,45,55,65\n" + rows,
		",45,55,65\n" + rows,
		"from,X45,X55,X65\n" + rows,
		".2,.7,.1\n0,.4,.6\n0,0,1\n",
		"from,45,55,65\n45,20,70,10\n55,,40,60\n65,,,100\n",
		"from,65,55,45\n65,1,0,0\n55,.6,.4,0\n45,.1,.7,.2\n",
		"cm,4-5,5-6,6+\n4-5,.2,.7,.1\n5-6,0,.4,.6\n6+,0,0,1\n",
		"to,45,55,65\n45,.2,0,0\n55,.7,.4,0\n65,.1,.6,1\n",
	} {
		same(t, read(t, three.with("growth", text)).Growth, stock.Growth{Matrix: want})
	}
	noted(t, read(t, three.with("growth", "from,45,55,65\n45,.2,0,0\n55,.7,.4,0\n65,.1,.6,1\n")), "each column, not each row")
	same(t, read(t, three.with("settings", "weight_a,4e-10\nweight_b,3\n", "growth", "from,45,55,65\n"+rows)).Classes, stock.Classes{First: 45, Width: 10, Count: 3})
	for text, want := range map[string]string{
		"from,45,55,65\n45,1,0,0\n55,.6,.4,0\n65,.1,.3,.6\n":  "transposed",
		"from,45,55,65\n45,.2,.6,.1\n55,0,.4,.6\n65,0,0,1\n":  "row 2: the row sums to 0.9",
		"from,45,55,65\n45,.4,.7,-.1\n55,0,.4,.6\n65,0,0,1\n": "holds -0.1",
		"from,45,55\n45,.2,.8\n55,0,1\n":                      "2 classes from 45 to 55",
		"from,55,65,75\n55,.2,.7,.1\n65,0,.4,.6\n75,0,0,1\n":  "not the stock's 3 from 45 to 65",
		"from,45,55,75\n" + rows:                              "same sizes",
	} {
		refused(t, three.with("growth", text), "growth.csv", want)
	}
}

func TestSlipsOfUnit(t *testing.T) {
	want := read(t, toy)
	heavy := toy.edit("settings", "4e-10", "4e-7")
	refused(t, heavy, "settings.csv: row 6 (weight_a)", "would weigh 76.0 kg")
	same(t, read(t, heavy, "weight_a is in kg"), want)
	same(t, read(t, heavy, "Both weight_a and the landings are in kg").WeightUnit, "kg")
	same(t, read(t, toy.edit("settings", "4e-10", "4e-4"), "weight_a is in g"), want)
	refused(t, toy.edit("settings", "4e-10", "4e-13"), "would weigh 0.0760 g")
	same(t, read(t, heavy.with("settings", heavy["settings"]+"unit_checks,no\n")).WeightA, 4e-7)

	spike := toy.edit("fishery", "2001,120", "2001,120000")
	refused(t, spike, "fishery.csv: row 3 (2001)", "1,200 times those of 2000")
	noted(t, read(t, spike, asGiven), "1,200 times")
	noted(t, read(t, toy.edit("fishery", "2001,120", "2001,0.12")), "833 times those of 2001")
	noted(t, read(t, toy.with("fishery", "year,landings\n2000,100000\n2001,120000\n")), `"landings (kg)"`)

	refused(t, toy.edit("fishery", "90,3,52", "90,3,5.2"), "row 4 (2002)", "the minimum size is 5.2")
	refused(t, toy.edit("fishery", "90,3,52", "90,3,520"), "row 4 (2002)", "no legal animals")
	refused(t, toy.edit("settings", "linf,80", "linf,800"), "row 8 (linf)")
	refused(t, toy.edit("settings", "linf,80", "linf,8"), "row 8 (linf)")
	refused(t, toy.with("priors", "parameter,lower,upper\nL50,4,7\n"), "row 2 (L50)", "the upper bound is 7")
	if d := Doubts(read(t, spike, asGiven)); len(d) != 2 || !strings.HasPrefix(d[0], "fishery, 2001") || Doubts(want) != nil {
		t.Errorf("got %q", d)
	}
}

func TestALimitGivenOnlyOnceIsNoted(t *testing.T) {
	const head = "year,landings,min_size\n2000,5,50\n"
	noted(t, read(t, toy.with("fishery", head+"2001,0,\n2002,6,\n")), "minimum size is blank in 2002")
	noted(t, read(t, toy.with("fishery", head+"2001,0,\n")), "minimum size is blank in 2001")
	for _, rest := range []string{"2001,0,\n2002,6,50\n", "2001,6,0\n2002,6,\n", "2001,6,NA\n"} {
		if notes := strings.Join(read(t, toy.with("fishery", head+rest)).Notes, " "); strings.Contains(notes, "is blank") {
			t.Errorf("%q: %s", rest, notes)
		}
	}
	lifted := read(t, toy.with("fishery", head+"2001,6,0\n"))
	again, err := Read(Write(lifted), Options{})
	if err != nil {
		t.Fatal(err)
	}
	same(t, again.Stock.Notes, lifted.Notes)
}
