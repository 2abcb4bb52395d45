package sheets

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/testkit"
)

// anyStock draws a valid stock that may use every option.
func anyStock(t *rapid.T) *stock.Stock {
	number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
	count := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "count") }
	maybe := func() bool { return rapid.Bool().Draw(t, "maybe") }
	optional := func(low, high float64) float64 { return []float64{0, number(low, high)}[count(0, 1)] }
	names := []string{"cpue", "survey", "cpue_north", "survey_2", "survey_cv", "Dive (spring)", "=SUM(A1)", "<script>", `a "b", c;d`, "Île", "# 2", "2001", "total", "NA",
		"cpue_max", "cpue_std", "cpue_lwr", "cpue_hours", "cpue_pred", "survey_zone1"}
	s := &stock.Stock{
		Name:     rapid.SampledFrom(names).Draw(t, "name"),
		SizeUnit: sizeUnits[count(0, 2)], WeightUnit: weightUnits[count(0, 2)],
		Classes: stock.Classes{First: float64(count(1, 900)) / 10, Width: []float64{0.1, 0.25, 1, 2, 5}[count(0, 4)], Count: count(2, 12)},
		WeightA: number(1e-12, 1), WeightB: number(0, 4), RecruitLag: count(0, 9), FirstYear: count(1, 2030),
		Outlook:   stock.Outlook{Landings: optional(1, 1e4), Sigma: optional(0.1, 1), Horizon: count(0, 1) * 2040},
		Notes:     names[6:count(6, 9)],
		Reference: stock.Reference{Target: optional(0.3, 0.9), Limit: optional(0.05, 0.25)},
		Options: stock.Options{
			Exploitation: stock.Exploitations[count(0, 2)], IndexLikelihood: stock.IndexLikelihoods[count(0, 2)], SizeLikelihood: stock.SizeLikelihoods[count(0, 2)],
			MaxExploitation: optional(0.1, 1), PenaltyWeight: optional(1, 1e4), SurveySelectivity: maybe(), CPUEPower: maybe(), Francis: maybe(),
			FishedStart: maybe(),
		},
	}
	s.Options.Model = []adaptive.Model{"", adaptive.Classic, adaptive.Adaptive}[count(0, 2)]
	for _, part := range adaptive.Parts {
		s.SetModel(s.Model().Switch(part, maybe()))
	}
	c := s.Classes
	if maybe() {
		s.Maturity50, s.Maturity95 = c.First, c.First+number(0.1, 9)
	}
	s.Growth = stock.Growth{
		Linf: c.First + number(1, 99), K: number(0.01, 1), LinfSE: optional(1, 9), KSE: optional(0.01, 0.1),
		Correlation: number(-1, 1), CV: optional(0.01, 1),
	}
	if maybe() {
		s.Growth = stock.Growth{Matrix: s.GrowthMatrix()}
	}
	s.Seasons = make([]stock.Season, count(1, 6))
	someYears := func(ahead int) (years []int) {
		for i := range s.Seasons {
			if maybe() || i == len(s.Seasons)-1 && years == nil {
				years = append(years, s.FirstYear+i)
			}
		}
		return append(years, s.LastYear()+1)[:len(years)+count(0, ahead)]
	}
	for i := range s.Seasons {
		s.Seasons[i] = stock.Season{Landings: optional(0.001, 1e6), Limits: stock.Limits{MinSize: optional(0.01, c.First), MaxSize: optional(c.Mid(1), 200), Tolerance: optional(0, 1)}}
		if i > 0 && maybe() {
			s.Options.SelectivityBlocks = append(s.Options.SelectivityBlocks, s.FirstYear+i)
		}
	}
	for _, name := range rapid.SliceOfNDistinct(rapid.SampledFrom(names), 0, 3, rapid.ID).Draw(t, "series") {
		index := stock.Index{Name: name, Kind: stock.CPUE, SD: number(0.01, 5)}
		if strings.HasPrefix(name, "survey") || name != "cpue" && maybe() {
			index.Kind = stock.Survey
		}
		index.Numbers = rapid.SampledFrom(append([]stock.Count{""}, stock.Counts...)).Draw(t, "unit")
		for _, year := range someYears(map[stock.IndexKind]int{stock.Survey: 1}[index.Kind]) {
			index.Points = append(index.Points, stock.IndexPoint{Year: year, Value: number(1e-6, 1e6), CV: optional(0.01, 5)})
		}
		s.Indices = append(s.Indices, index)
	}
	for ahead, z := range []*stock.Sizes{&s.CatchSizes, &s.SurveySizes} {
		if maybe() {
			continue
		}
		z.Weight = optional(0.1, 9)
		z.Bins = slices.Sorted(slices.Values(rapid.SliceOfNDistinct(rapid.IntRange(0, c.Count-1), 2, c.Count, rapid.ID).Draw(t, "bins")))
		for _, year := range someYears(ahead) {
			sample := stock.SizeSample{Year: year, EffectiveN: number(0.1, 999)}
			for range z.Bins {
				sample.Counts = append(sample.Counts, optional(0.001, 1e4))
			}
			sample.Counts[count(0, len(z.Bins)-1)]++
			z.Samples = append(z.Samples, sample)
		}
	}
	addPriors(t, s)
	return s
}

func addPriors(t *rapid.T, s *stock.Stock) {
	number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
	names := rapid.SliceOfN(rapid.SampledFrom(stock.Parameters), 0, 5).Draw(t, "priors")
	for i := range s.Indices {
		if rapid.Bool().Draw(t, "absolute") {
			names = append(names, stock.Catchability(i))
		}
	}
	for _, name := range names {
		p := stock.Prior{Lower: number(0, 0.1), Upper: number(0.8, 0.9), Centre: number(0.1, 0.9), Spread: number(0.1, 2),
			Distribution: rapid.SampledFrom(stock.Distributions).Draw(t, "distribution")}
		if rapid.Bool().Draw(t, "start") {
			p.Start = new(number(0.1, 0.9))
		}
		s.SetPrior(name, p)
	}
}

func asJSON(s *stock.Stock) string { return string(testkit.Must(json.Marshal(s))) }

func TestWrittenStocksReadBackExactly(t *testing.T) {
	for _, name := range maine.Names {
		s := testkit.Must(maine.Stock(name))
		same(t, testkit.Must(Read(Write(s), Options{})).Stock, s)
	}
	rapid.Check(t, func(t *rapid.T) {
		s := anyStock(t)
		if err := s.Validate(); err != nil {
			t.Skip(err)
		}
		files := rapid.Permutation(Write(s)).Draw(t, "order")
		got, err := Read(files, Options{})
		if err != nil {
			t.Fatalf("%v\n%s", err, files)
		}
		kept := got.Stock.Notes
		if asJSON(bare(got.Stock)) != asJSON(bare(s)) || len(kept) < len(s.Notes) || !slices.Equal(kept[:len(s.Notes)], s.Notes) {
			t.Fatalf("got  %s\nwant %s", asJSON(got.Stock), asJSON(s))
		}
	})
}

// However bins are laid over the classes, no animal is lost or moves by more than a bin.
func TestBinningKeepsTheAnimals(t *testing.T) {
	fine := toy.edit("settings", "42.5", "41", "class_width,5", "class_width,2", "classes,6", "classes,60")
	rapid.Check(t, func(t *rapid.T) {
		width := float64(rapid.IntRange(8, 40).Draw(t, "quarters")) / 4
		low := 40 + float64(rapid.IntRange(0, 40).Draw(t, "offset"))/4
		text, total, sum := "year,size,count\n", 0.0, 0.0
		for _, n := range rapid.SliceOfN(rapid.IntRange(1, 500), 3, 10).Draw(t, "counts") {
			text += fmt.Sprintf("2001,%g to %g,%d\n", low, low+width, n)
			total, sum, low = total+float64(n), sum+float64(n)*low, low+width
		}
		r, err := Read(fine.with("sizes", text).files(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		z, binned := r.Stock.CatchSizes, 0.0
		for i, n := range z.Samples[0].Counts {
			binned += n * r.Stock.Classes.Edge(z.Bins[i])
		}
		if got := stats.Sum(z.Samples[0].Counts); math.Abs(got-total) > 1e-9*total || math.Abs(binned-sum)/total > 2 {
			t.Fatalf("%g animals of %g, with a mean lower edge of %g against %g", got, total, binned/total, sum/total)
		}
	})
}

var everyTable = toy.with(
	"sizes", "year,effective_n,42.5,47.5,52.5,57.5+\n2000,9,1,3,8,4\n2001,,0,1,2,1\n",
	"survey_sizes", "year,size (cm),count,site\n2002,4-5,3,a\n2002,5-6,1,b\n",
	"indices", "year,series,kind,value,cv\n2000,Dive,survey,3,0.2\n2001,Dive,survey,4,\n",
	"priors", "parameter,lower,upper,distribution,centre,spread,start\nM,0.01,0.5,lognormal,0.1,0.1,0.2\nL50,40,70,uniform,,,\n",
	"growth", "from,42.5,47.5,52.5,57.5,62.5,67.5\n42.5,0,1,0,0,0,0\n47.5,0,0,1,0,0,0\n52.5,0,0,.5,.5,0,0\n57.5,0,0,0,0,1,0\n62.5,0,0,0,0,0,1\n67.5,0,0,0,0,0,1\n")

var fullStock = sync.OnceValue(func() *stock.Stock { return testkit.Must(Read(everyTable.files(), Options{})).Stock })

// sound reads tables alone, onto a base and through the form, taking a choice at each question.
// The end must be a valid stock or a fault.
func sound(ts tables, changed string, choice int) error {
	unset := maps.Clone(ts)
	delete(unset, "settings")
	delete(unset, "growth")
	for i, ts := range []tables{ts, {changed: ts[changed]}, unset} {
		o := []Options{
			{Answers: map[string]string{}}, {Base: fullStock(), Answers: map[string]string{}},
			{Answers: with(typed, "size_unit", "mm", "weight_unit", "t")},
		}[i]
		r, err := Read(ts.files(), o)
		for q, ok := err.(*Question); ok; q, ok = err.(*Question) { //nolint:errorlint // Read must not wrap it
			if _, again := o.Answers[q.ID]; again || len(q.Choices) == 0 {
				return fmt.Errorf("%q cannot be answered", q.ID)
			}
			o.Answers[q.ID] = q.Choices[choice%len(q.Choices)]
			r, err = Read(ts.files(), o)
		}
		if err == nil {
			err = r.Stock.Validate()
		} else if fault.Is(err) {
			err = nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func TestDamagedTablesGiveAStockOrAFault(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, f := range everyTable.files() {
			cells := strings.SplitAfter(string(f.Data), ",")
			for range rapid.IntRange(1, 3).Draw(t, "edits") {
				cells[rapid.IntRange(0, len(cells)-1).Draw(t, "at")] = rapid.SampledFrom([]string{"", ",", "0,", "-1,", "1e308,", "1e-300,", "x,", "\n", "9999,", "5+,", "year,", "<3,"}).Draw(t, "cell")
			}
			if err := sound(everyTable.with(f.Stem(), strings.Join(cells, "")), f.Stem(), rapid.IntRange(0, 5).Draw(t, "choice")); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	var names []string
	for i, file := range everyTable.files() {
		names = append(names, file.Stem())
		f.Add(uint8(i), uint8(0), string(file.Data))
	}
	names = append(names, "pasted cells")
	f.Add(uint8(slices.Index(names, "sizes")), uint8(1), "size,2001,2002\n45,2,0\n55,0,1\n65,4,0\n")
	f.Add(uint8(len(names)-1), uint8(0), "year\tlandings\tcpue\tcpue_se\n2004\t70\t2\t1\n")
	f.Add(uint8(slices.Index(names, "fishery")), uint8(2), "date,zone,fleet,catch,unit,cpue\n2000-03-01,1,a,5,kg,2\n2000-04-01,2,b,7,numbers,3\n2001-03-01,1,b,7,t,3\n")
	f.Fuzz(func(t *testing.T, which, choice uint8, text string) {
		name := names[int(which)%len(names)]
		if err := sound(everyTable.with(name, text), name, int(choice)); err != nil {
			t.Fatal(err)
		}
	})
}
