package simulate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// variant returns the example after a change, and its truth. New parameters are true at their Values.
func variant(change func(g *general.Stock)) (*general.Stock, []general.Parameter) {
	g, old := exampleDesign()
	change(g)
	truth := g.AllParameters()
	for i, p := range truth {
		same := slices.IndexFunc(old, func(o general.Parameter) bool { return o.Key == p.Key })
		if same >= 0 && p.Estimated() {
			truth[i].Value = old[same].Value
		}
	}
	return g, truth
}

// fix gives a stock a fixed parameter.
func fix(g *general.Stock, key general.Key, value float64) {
	g.Parameters = append(g.Parameters, general.Parameter{Key: key, Value: value, Lower: value, Upper: value})
}

// drop takes away the parameters of some kinds that a fleet and a sort of animal have.
func drop(g *general.Stock, of string, group general.Group, kinds ...general.Kind) {
	g.Parameters = slices.DeleteFunc(g.Parameters, func(p general.Parameter) bool {
		return p.Of == of && p.Group == group && slices.Contains(kinds, p.Kind)
	})
}

// addCPUE adds an index of the numbers that the pots keep in the middle of their season.
func addCPUE(g *general.Stock) {
	g.Indices = append(g.Indices, general.Index{Name: "CPUE", Retained: true, Weight: 1, Precision: 1})
	fix(g, general.Key{Kind: general.Catchability, Of: "CPUE"}, 1e-5)
	for _, year := range g.Years().Each() {
		g.Points = append(g.Points, general.Point{
			Index: "CPUE", Time: general.Time{Year: year, Season: 2}, Fleet: pots, Sex: general.Male,
			Unit: general.Numbers, Value: 1, CV: 0.1, Timing: 0.5,
		})
	}
}

// kingCrab has shells, an instant fishery, a fished start, blocks and other curves.
func kingCrab(g *general.Stock) {
	late := general.Years{First: 2010, Last: 2024}
	g.Shells, g.Start = true, general.Fished
	g.Calendar.Seasons[1] = general.Instant
	g.Calendar.Shares[0].BySeason = []float64{0.6, 0, 0.4}
	g.Calendar.Growth = 1
	g.Sexes[1].Growth = general.NormalIncrement
	fix(g, general.Key{Kind: general.StartF, Of: pots}, 0.3)
	fix(g, general.Key{Kind: general.SexRatio}, 0.3)
	fix(g, general.Key{Kind: general.LnFemaleSize}, 0.05)
	fix(g, general.Key{Kind: general.FemaleDeviation, Of: pots}, 0.4)
	fix(g, general.Key{Kind: "retentionL50", Of: pots, Group: males, Years: late}, 125)
	fix(g, general.Key{Kind: general.MoultL50, Group: males, Years: late}, 135)
	fix(g, general.Key{Kind: general.M, Group: males, Class: 10}, 0.3)
	fix(g, general.Key{Kind: general.LnMChange, Group: males, Years: general.Years{First: 2000, Last: 2003}}, 0.7)
	g.Mortality = []general.Mortality{{Group: females, RelativeTo: males, Follows: males}}
	drop(g, "", females, general.M)
	fix(g, general.Key{Kind: general.LnMRatio, Group: females}, 0.3)
	g.Fleets[1].Capture = []general.Curve{{Form: general.Logistic95, ScaledToLast: true}, {Form: general.Copied, Like: pots}}
	g.Fleets[1].Within = survey
	drop(g, trawl, males, "captureWidth")
	fix(g, general.Key{Kind: "captureL95", Of: trawl, Group: males}, 210)
	for i := range g.Sizes[3].Tables[0].Samples {
		g.Sizes[3].Tables[0].Samples[i].Shell = general.NewShell
	}
	for i := range g.Points {
		g.Points[i].Maturity = general.Mature
	}
}

// snowCrab has a terminal moult, free first numbers, CPUE, and discards that are often caught again.
func snowCrab(g *general.Stock) {
	g.TerminalMoult, g.Start = true, general.Scaled
	g.Sexes[0].Growth = general.GammaSize
	g.Sexes[1].Step = general.BertalanffyStep
	drop(g, "", females, general.StepIntercept, general.StepDecline, general.M)
	drop(g, "", males, general.M)
	fix(g, general.Key{Kind: general.Linf, Group: females}, 170)
	fix(g, general.Key{Kind: general.K, Group: females}, 0.12)
	fix(g, general.Key{Kind: general.LnStartTotal}, 16)
	fix(g, general.Key{Kind: general.LnF, Of: pots}, math.Log(0.4))
	for i, group := range g.Groups() {
		fix(g, general.Key{Kind: general.M, Group: group}, 0.2+0.05*float64(i))
		for k := range g.Classes() {
			key := general.Key{Kind: general.LnStart, Group: group, Class: k + 1}
			if k < g.Sexes[group.Sex.Index()].Classes {
				fix(g, key, -0.1*float64(k+i))
			} else {
				fix(g, key, -30)
			}
		}
	}
	g.Schedules[2].Kind, g.Schedules[3].Kind = general.Maturing, general.Maturing
	g.Fleets[1].Capture = []general.Curve{{Form: general.Falling, FreeClasses: 1}, {Form: general.Rising}}
	g.Fleets[1].Retention = []general.Curve{{Form: general.Copied, Like: pots, Released: true}, {Form: general.None}}
	drop(g, trawl, males, "captureWidth")
	fix(g, general.Key{Kind: "captureSlope", Of: trawl, Group: males}, 0.01)
	fix(g, general.Key{Kind: "captureAt", Of: trawl, Group: males, Class: 1}, 0.2)
	fix(g, general.Key{Kind: "captureSlope", Of: trawl, Group: females}, 0.06)
	for i := range g.Catches[3].Rows {
		g.Catches[3].Rows[i].Part, g.Catches[3].Rows[i].Unit = general.Total, general.Numbers
	}
	for i := range g.Sizes[3].Tables[1].Samples {
		g.Sizes[3].Tables[1].Samples[i].Maturity = general.Immature
	}
	addCPUE(g)
}

// vague makes the data so imprecise that all are made on the animals actually caught.
func vague(g *general.Stock) {
	for _, series := range g.Catches {
		for i := range series.Rows {
			series.Rows[i].CV = 5
		}
	}
	for _, series := range g.Sizes {
		for _, table := range series.Tables {
			for i := range table.Samples {
				table.Samples[i].N = 0.1
			}
		}
	}
}

func TestTheMeanGeneralFisheryFollowsTheModel(t *testing.T) {
	const replicates, animals = 20, 10_000
	for name, change := range map[string]func(*general.Stock){
		"king crab": kingCrab, "snow crab": snowCrab,
		"small catches": func(g *general.Stock) { fix(g, general.Key{Kind: general.LnF, Of: trawl}, -12) },
	} {
		t.Run(name, func(t *testing.T) {
			g, truth := variant(change)
			if name != "small catches" {
				vague(g)
			}
			var p []float64
			for _, parameter := range truth {
				if parameter.Estimated() {
					p = append(p, parameter.Value)
				}
			}
			var want *dynamics.Report
			ratios := map[string][]float64{}
			for n := range replicates {
				f := fishGeneral(g, truth, nature{}, animals, rng.New(1, "test", n), nil)
				data := (&generalObserver{generalFishery: f}).data()
				if want == nil {
					want = testkit.Must(dynamics.New(data)).Report(p)
				}
				compareWithModel(f.truth(), data, want, func(what string, got, want float64) {
					ratios[what] = append(ratios[what], got/want)
				})
			}
			squares := 0.0
			for what, x := range ratios {
				se := stats.SD(x)/math.Sqrt(replicates) + 1e-4
				testkit.Near(t, what+" over the model's", stats.Mean(x), 1, 5*se)
				squares += math.Pow((stats.Mean(x)-1)/se, 2) / float64(len(ratios))
			}
			if squares > 2 {
				t.Errorf("the mean squared z of %d comparisons is %.2f", len(ratios), squares)
			}
		})
	}
}

// compareWithModel notes the course and the exact data of a fishery beside the model's,
// summed over each ten years or samples.
func compareWithModel(truth Course, data *general.Stock, model *dynamics.Report, note func(string, float64, float64)) {
	series := func(what string, got, want []float64) {
		for from := 0; from+10 <= len(got); from += 10 {
			note(fmt.Sprint(what, " from row ", from), stats.Sum(got[from:from+10]), stats.Sum(want[from:from+10]))
		}
	}
	series("mature biomass", truth.SpawningBiomass, model.Mature)
	series("total biomass", truth.TotalBiomass, model.Total)
	series("recruits", truth.Recruits, model.Recruits)
	for i, f := range truth.Fishing {
		series(fmt.Sprint("F of fleet ", i), f, model.Fleets[i].F[0])
	}
	for i, catches := range data.Catches {
		var values []float64
		for _, c := range catches.Rows {
			values = append(values, c.Value)
		}
		series(catches.Name, values, model.Catches[i].Predicted)
	}
	for i, index := range data.Indices {
		var values []float64
		for _, p := range data.PointsOf(index.Name) {
			values = append(values, p.Value)
		}
		series(index.Name, values, model.Indices[i].Predicted)
	}
	for i, sizes := range data.Sizes {
		got, want := make([]float64, len(model.Sizes[i].Predicted[0])), make([]float64, len(model.Sizes[i].Predicted[0]))
		for row, predicted := range model.Sizes[i].Predicted {
			var counts []float64
			for _, table := range sizes.Tables {
				counts = append(counts, table.Samples[row].Counts...)
			}
			for k := range counts {
				got[k] += counts[k] / stats.Sum(counts)
				want[k] += predicted[k]
			}
		}
		for k := range got {
			if want[k] > 0.01*stats.Sum(want) {
				note(fmt.Sprint(sizes.Name, " in bin ", k+1), got[k], want[k])
			}
		}
	}
}
