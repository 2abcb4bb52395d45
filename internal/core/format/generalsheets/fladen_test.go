package generalsheets_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"echino/internal/core/fit"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

var fladenFolder = flag.String("fladen", "", "an existing folder to write Fladen's tables to")

// Norway lobster on the Fladen Ground. The males' growth, M and weight, and the 25% survival
// of discards, are those of the data's SOURCE.md. It gives nothing for females, so these are assumed:
//
//   - Growth: L∞ 56 mm and K 0.10 at every size, though immature females grow as males do.
//   - M: a prior with median 0.2. Maturity: half at 25 mm, in both sexes. Weight: the data's own.
//   - The fishery takes the same sizes as of males, at an F of the females' own in each year.
//   - The survey counts every animal of 17 mm or more, of either sex, with a catchability of 1.
//
// F before 1990 is held at a light 0.05, since there are no sizes until 2000 to estimate it from.
var fladenSetup = map[string]string{
	"settings": `setting,value
model,general
name,"Norway lobster, Fladen Ground (FU 7)"
size_unit,mm
weight_unit,t
first_size,18
class_width,2
classes,23
start,fished
spawners,male
`,
	"sexes": `sex,weight_a (g),weight_b,maturity_50,maturity_95,classes,recruit_classes
male,0.0003,3.25,25,29,,5
female,0.00074,2.91,25,29,19,5
`,
	"fleets": `fleet,handling,capture,retention
Trawl,0.75,logistic,logistic
TV,,all,none
`,
	"parameters": `parameter,of,sex,years,value,lower,upper,phase,prior,centre,spread
lnRecruits,,,,20,15,25,,,,
startF,Trawl,,,0.05,,,,,,
recruitSize,,,,20,,,,,,
recruitScale,,,,0.3,,,,,,
M,,male,,0.3,0.05,1,3,lognormal,0.3,0.1
M,,female,,0.2,0.05,1,3,lognormal,0.2,0.1
linf,,male,,66,,,,,,
k,,male,,0.16,,,,,,
linf,,female,,56,,,,,,
k,,female,,0.1,,,,,,
growthScale,,male,,1,,,,,,
growthScale,,female,,1,,,,,,
captureL50,Trawl,male,,30,17,50,2,,,
captureWidth,Trawl,male,,2,0.5,10,2,lognormal,2,0.5
retentionL50,Trawl,male,,26,10,40,2,,,
retentionL50,Trawl,male,2011-2024,22,10,40,2,,,
retentionWidth,Trawl,male,,2,0.5,10,2,lognormal,2,0.5
femaleDeviation,Trawl,,,0,-5,5,,,,
q,,,,1,,,,,,
`,
}

// catchAtSize is a year's catch of one sex.
type catchAtSize struct {
	// By the 2 mm class from 9 mm, in thousands.
	landed, discarded [32]float64
	// In t.
	landings, discards float64
}

// fladenYear is what was observed in a year. Zero is nothing.
type fladenYear struct {
	year              int
	bySex             [2]catchAtSize
	burrows, surveyCV float64
}

func fladenColumns(t *testing.T, name string) (*table.Table, func(heading string) []float64) {
	path := testkit.Shared(t, "data/public/stocks/reference/nephrops-fladen-"+name+".csv")
	data := testkit.Must(table.Read(path, testkit.Read(t, path)))
	return data, func(heading string) []float64 {
		return testkit.Must(data.At(slices.Index(data.Header, heading)).Numbers())
	}
}

// fladenYears scales the sampled catches to the international landings.
func fladenYears(t *testing.T) []fladenYear {
	_, official := fladenColumns(t, "official")
	sampled, column := fladenColumns(t, "catch-by-sex")
	years := make([]fladenYear, len(official("year")))
	first, size, weight := official("year")[0], column("length_from_mm"), column("weight_kg")
	landed, discarded := column("landed_thousands"), column("discarded_thousands")
	for row, year := range column("year") {
		c := &years[int(year-first)].bySex[slices.Index([]string{"male", "female"}, sampled.Rows[row][1])]
		k := int(size[row]-9) / 2
		c.landed[k], c.discarded[k] = landed[row], discarded[row]
		c.landings += landed[row] * weight[row]
		c.discards += discarded[row] * weight[row]
	}
	total, burrows, reach := official("landings_both_sexes_t"), official("tv_abundance_millions"), official("tv_ci95_millions")
	for i := range years {
		y := &years[i]
		if y.year = int(first) + i; burrows[i] > 0 {
			y.burrows, y.surveyCV = 1e6*burrows[i], math.Hypot(reach[i]/1.96/burrows[i], 0.15)
		}
		scale := total[i] / (y.bySex[0].landings + y.bySex[1].landings)
		for sex := 0; sex < 2 && total[i] > 0; sex++ {
			c := &y.bySex[sex]
			c.landings, c.discards = scale*c.landings, scale*c.discards
			for k := range c.landed {
				c.landed[k], c.discarded[k] = scale*c.landed[k], scale*c.discarded[k]
			}
		}
	}
	return years
}

// fladenTables leaves out discards of under 5 t, which are a few sampled animals, and sizes before discards were sampled.
func fladenTables(years []fladenYear) (files []textfile.File) {
	catches, indices, sizes := "year,fleet,sex,part,catch,cv\n", "year,fleet,index,cv,unit\n", "year,fleet,sex,part,effective_n"
	for k := range 32 {
		sizes += fmt.Sprintf(",%d-%d", 9+2*k, 11+2*k)
	}
	for _, y := range years {
		if y.burrows > 0 {
			indices += fmt.Sprintf("%d,TV,%g,%.3f,numbers\n", y.year, y.burrows, y.surveyCV)
		}
		for i, sex := range []string{"male", "female"} {
			add := func(part string, weight, cv, n float64, counts [32]float64) {
				if weight < 5 {
					return
				}
				catches += fmt.Sprintf("%d,Trawl,%s,%s,%.1f,%g\n", y.year, sex, part, weight, cv)
				if y.year >= 2000 {
					sizes += fmt.Sprintf("\n%d,Trawl,%s,%s,%g,%s", y.year, sex, part, n,
						strings.Trim(strings.ReplaceAll(fmt.Sprintf("%.1f", counts), " ", ","), "[]"))
				}
			}
			c := y.bySex[i]
			add("retained", c.landings, 0.05, 50, c.landed)
			add("discarded", c.discards, 0.5, 20, c.discarded)
		}
	}
	data := map[string]string{"catches": catches, "indices": indices, "sizes": sizes}
	for _, name := range []string{"settings", "sexes", "fleets", "parameters", "catches", "indices", "sizes"} {
		files = append(files, textfile.File{Name: name + ".csv", Data: []byte(cmp.Or(fladenSetup[name], data[name]))})
	}
	return files
}

// removals is the number of animals that were landed, or discarded and died.
func (y fladenYear) removals() (animals float64) {
	for _, c := range y.bySex {
		animals += 1000 * (stats.Sum(c.landed[:]) + 0.75*stats.Sum(c.discarded[:]))
	}
	return animals
}

func TestFladenAsTwoSexesWithDiscardsAndASurveyInNumbers(t *testing.T) {
	years := fladenYears(t)
	files := fladenTables(years)
	for _, f := range files {
		if *fladenFolder != "" {
			if err := os.WriteFile(filepath.Join(*fladenFolder, f.Name), f.Data, 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	s := read(t, nil, files...).Stock
	result := testkit.Must(fit.Mode(t.Context(), job.Local(1), s))
	report := result.Mode.General
	if len(result.Warnings) > len(s.Notes) {
		t.Errorf("the fit warns: %q", result.Warnings)
	}

	for i, series := range s.General.Catches {
		var observed []float64
		for _, c := range series.Rows {
			observed = append(observed, c.Value)
		}
		ratio := stats.Sum(report.Catches[i].Predicted) / stats.Sum(observed)
		t.Logf("%s: %.3f of the observed total", series.Name, ratio)
		// Two SDs of one observation.
		testkit.Near(t, series.Name, math.Log(ratio), 0, 2*series.Rows[0].CV)
	}

	// ICES's harvest rate is the dead removals, in numbers, over the survey's count. The model
	// is given neither the numbers removed nor the rate: its own come from weights and sizes.
	var surveyed, modelled, official, own []float64
	for i, y := range years {
		if y.burrows == 0 {
			continue
		}
		animals := stats.Sum(slices.Concat(report.Numbers[i]...))
		surveyed, modelled = append(surveyed, math.Log(y.burrows)), append(modelled, math.Log(animals))
		if y.year <= s.LastYear() {
			official, own = append(official, y.removals()/y.burrows), append(own, killed(report.Report, i)/animals)
		}
	}
	level, trend := math.Exp(stat.Mean(modelled, nil)-stat.Mean(surveyed, nil)), stat.Correlation(modelled, surveyed, nil)
	t.Logf("numbers are %.3f of the survey's, and correlate at %.2f", level, trend)
	t.Logf("the mean harvest rate is %.4f against %.4f; they correlate at %.2f; in 2024, %.4f against %.4f",
		stat.Mean(own, nil), stat.Mean(official, nil), stat.Correlation(own, official,
			nil), own[len(own)-1], official[len(own)-1])
	// The survey's own CV is over 0.15.
	testkit.Close(t, "numbers over the survey's", level, 1, 0.15)
	testkit.Close(t, "mean harvest rate", stat.Mean(own, nil), stat.Mean(official, nil), 0.15)
	if trend < 0.5 || stat.Correlation(own, official, nil) < 0.8 {
		t.Error("the model does not follow the survey, or the harvest rate, from year to year")
	}
}

// killed is the number of animals that the trawl kills in a year, by Baranov's equation.
func killed(r *dynamics.Report, year int) (animals float64) {
	trawl := r.Fleets[0]
	for sex, numbers := range r.Numbers[year] {
		for k, n := range numbers {
			kept := trawl.Retention[sex][year][k]
			f := trawl.F[sex][year] * trawl.Capture[sex][year][k] * (kept + 0.75*(1-kept))
			z := f + r.Mortality[year][sex][k]
			animals += n * f / z * (1 - math.Exp(-z))
		}
	}
	return animals
}
