package sheets

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/testkit"
)

func fitted(t *testing.T, s *stock.Stock) *model.Report {
	t.Helper()
	m, mode, err := posterior.Fit(s)
	if err != nil || !mode.Converged {
		t.Fatalf("no mode for %s: %v", s.Name, err)
	}
	return m.Report(mode.Parameters)
}

// times returns a table with some of its cells multiplied.
func times(text string, factor func(row []string, i, j int) float64) string {
	rows := testkit.Must(table.Cells([]byte(text)))
	for i, row := range rows {
		labels := slices.Clone(row)
		for j, cell := range row {
			if x, ok := table.Number(cell); ok {
				row[j] = fmt.Sprintf("%.12g", x*factor(labels, i, j))
			}
		}
	}
	return string(table.CSV(rows))
}

// inUnits returns Zone 1A with every size and every weight multiplied, and no unit named.
func inUnits(ts tables, size, weight float64) tables {
	pick := func(factors map[string]float64, key string) float64 {
		if f, ok := factors[key]; ok {
			return f
		}
		return 1
	}
	return ts.with(
		"settings", times(ts["settings"], func(row []string, _, _ int) float64 {
			return pick(map[string]float64{"first_size": size, "class_width": size, "linf": size, "linf_se": size, "weight_a": weight / math.Pow(size, 2.544)}, row[0])
		}),
		"fishery", times(ts["fishery"], func(_ []string, _, j int) float64 { return []float64{1, weight, 1, size, 1, size, 1}[j] }),
		"sizes", times(ts["sizes"], func(_ []string, i, _ int) float64 { return []float64{size, 1}[min(i, 1)] }),
		"priors", times(ts["priors"], func(row []string, _, j int) float64 {
			if j == 5 {
				return 1
			}
			return pick(map[string]float64{"L50": size, "slope": 1 / size}, row[0])
		}))
}

func TestChangingUnitsConsistentlyChangesNothing(t *testing.T) {
	maine := inFolder(t, "testdata/zone1a")
	want := fitted(t, read(t, maine))
	for _, c := range []struct {
		size, weight float64
		units        string
	}{{0.1, 1, "cm t"}, {1, 1000, "mm kg"}, {0.1, 1000, "cm kg"}, {1 / 25.4, 1, "in t"}} {
		s := read(t, inUnits(maine, c.size, c.weight))
		same(t, s.SizeUnit+" "+s.WeightUnit, c.units)
		noted(t, s, "_unit was given")
		got := fitted(t, s)
		testkit.Close(t, c.units+": M", got.Parameters[model.M], want.Parameters[model.M], 1e-4)
		for year, biomass := range want.TotalBiomass {
			testkit.Close(t, c.units+": biomass", got.TotalBiomass[year], c.weight*biomass, 1e-3)
		}
	}
}

func TestThinStocksStillFit(t *testing.T) {
	maine := inFolder(t, "testdata/zone1a")
	lines := strings.Split(maine["sizes"], "\n")
	for name, ts := range map[string]tables{
		"a closed year": maine.edit("fishery", "1997,3766,116.67", "1997,0,"),
		"a single year": maine.with("fishery", "year,landings,cpue,min_size\n1995,9066,126,50.8\n", "sizes", lines[0]+"\n"+lines[1]),
		"no index":      maine.edit("fishery", "cpue", "price"),
	} {
		m, mode, err := posterior.Fit(read(t, ts))
		if err != nil || math.IsInf(mode.Objective, 0) || !(m.Report(mode.Parameters).TotalBiomass[0] > 0) {
			t.Errorf("%s: %v, %v", name, mode.Objective, err)
		}
	}
}

func TestWiderBinsGiveMuchTheSameFit(t *testing.T) {
	maine := inFolder(t, "testdata/zone1a")
	s := read(t, maine)
	long := "year,size,count,effective_n\n"
	for _, sample := range s.CatchSizes.Samples {
		for k, n := range sample.Counts {
			long += fmt.Sprintf("%d,%d,%g,%g\n", sample.Year, 41+k/2*2, n, sample.EffectiveN)
		}
	}
	want, got := fitted(t, s), fitted(t, read(t, maine.with("sizes", long)))
	testkit.Close(t, "L50", got.Parameters[model.L50], want.Parameters[model.L50], 0.02)
	testkit.Close(t, "first biomass", got.TotalBiomass[0], want.TotalBiomass[0], 0.05)
}

func TestAbaloneReachesItsMode(t *testing.T) {
	s := read(t, inFolder(t, testkit.Shared(t, "data/public/abalone-block12")))
	same(t, s.Notes, []string(nil))
	want, got := testkit.Expected(t).Mode["abalone-block12"], fitted(t, s)
	t.Logf("objective %.4f", got.Objective())
	testkit.Near(t, "objective", got.Objective(), want["objective"], 0.01)
	testkit.Close(t, "M", got.Parameters[model.M], want["M"], 0.002)
	testkit.Close(t, "first biomass", got.TotalBiomass[0], want["firstBiomass"], 0.002)
	testkit.Close(t, "last biomass", got.TotalBiomass[len(s.Seasons)], want["totalBiomass"], 0.002)
}

func TestAbaloneFromItsSourceFiles(t *testing.T) {
	ready, raw := inFolder(t, testkit.Shared(t, "data/public/abalone-block12")), inFolder(t, testkit.Shared(t, "data/public/tasmanian-abalone"))
	want := read(t, ready)
	delete(raw, "parameters")
	got := read(t, raw.with("settings", ready["settings"], "growth", ready["growth"]), "block12")
	same(t, got.Seasons, want.Seasons)
	same(t, got.CatchSizes, want.CatchSizes)
	for i, p := range want.Indices[0].Points {
		testkit.Close(t, "CPUE", got.Indices[0].Points[i].Value, p.Value, 1e-4)
	}
}

func TestGoldenKingCrab(t *testing.T) {
	raw := inFolder(t, testkit.Shared(t, "data/public/golden-king-crab"))
	ts := raw.with("settings", "weight_a,1.095e-10\nweight_b,3.359\nrecruit_lag,8\n")
	s := read(t, ts, "Retained", "Leave out", "actual_CV", asCPUE, "1")
	same(t, []any{s.Classes, s.FirstYear, len(s.Indices)}, []any{stock.Classes{First: 103, Width: 5, Count: 17}, 1985, 3})
	same(t, []float64{s.CatchSizes.Samples[0].EffectiveN, s.CatchSizes.Samples[0].Counts[6], s.Indices[0].Points[0].CV}, []float64{366, 0.03998, 0.2969})
	if r := fitted(t, s); slices.Max(r.Exploitation) > 0.75 || slices.Min(r.TotalBiomass) < 2000 {
		t.Errorf("biomass %.0f, exploitation %.2f", r.TotalBiomass, r.Exploitation)
	}
}

func TestPublicFilesAsSaved(t *testing.T) {
	file := func(name string) string { return string(testkit.Read(t, testkit.Shared(t, "data/public/"+name))) }
	_, err := answering(toy.with("fishery", file("surveys/maine-landings-statewide.csv")), nil, "weight")
	if err == nil || !strings.Contains(err.Error(), "is missing") {
		t.Errorf("landings with gaps gave %v", err)
	}

	// Counts by transect, of two species, in cm.
	fishery := "year,landings\n"
	for year := 1999; year <= 2020; year++ {
		fishery += fmt.Sprintln(year, ",1")
	}
	pisco := file("sizes/pisco-urchins.csv")
	ts := toy.edit("settings", "42.5", "10", "class_width,5", "class_width,10", "classes,6", "classes,16").with("fishery", fishery, "survey_sizes", pisco)
	z := read(t, ts, "MESFRAAD", "All", "cm").SurveySizes
	var got, want float64
	for _, sample := range z.Samples {
		got += stats.Sum(sample.Counts)
	}
	for _, row := range testkit.Must(table.Cells([]byte(pisco))) {
		if size, _ := table.Number(row[8]); row[7] == "MESFRAAD" && size >= 0.5 {
			n, _ := table.Number(row[10])
			want += n
		}
	}
	testkit.Close(t, "animals", got, want, 1e-12)
}
