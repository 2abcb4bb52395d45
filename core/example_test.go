package core_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"echino/core"
)

// A whole assessment: fit a stock, and ask what each catch risks.
func Example() {
	ctx := context.Background()
	stock, err := core.BuiltIn("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	assessment, err := stock.Fit(ctx, core.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, landings := range []float64{0, 6000} {
		risks, err := assessment.Risks(ctx, core.Scenario{Landings: []float64{landings}})
		if err != nil {
			log.Fatal(err)
		}
		last := risks[len(risks)-1]
		fmt.Printf("At %.0f t a year, a smaller stock by %d is likely: %t\n", landings, last.Year, last.TotalBiomassLower > 0.5)
	}
	// Output:
	// At 0 t a year, a smaller stock by 2006 is likely: false
	// At 6000 t a year, a smaller stock by 2006 is likely: true
}

func ExampleLoad() {
	// "echino export template --out FOLDER" writes tables like these to start from.
	stock, err := core.Load(os.DirFS("../internal/core/format/sheets/testdata"), "zone1a")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stock.Years())
	fmt.Println(stock.Units())
	// Output:
	// 1987 2001
	// mm t
}

func ExampleStock_Fit() {
	stock, err := core.BuiltIn("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	assessment, err := stock.Fit(context.Background(), core.Settings{Seed: 7})
	if err != nil {
		log.Fatal(err)
	}
	m, err := assessment.Quantity("M")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at the mode: %.3f ± %.3f %s\n", m.Label, m.Mode, m.StandardError, m.Unit)
	fmt.Println("Converged:", assessment.Converged())
	// Output:
	// Natural mortality at the mode: 0.115 ± 0.010 a year
	// Converged: true
}

func ExampleAssessment_Check() {
	ctx := context.Background()
	stock, err := core.BuiltIn("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	assessment, err := stock.Fit(ctx, core.Settings{Chains: 2, Draws: 15}) // far too few
	if err != nil {
		log.Fatal(err)
	}
	verdict, findings, err := assessment.Check(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("The fit:", verdict)
	for _, f := range findings[:2] {
		fmt.Printf("%s: %s\n", f.Check, f.Verdict)
	}
	// Output:
	// The fit: fail
	// convergence: fail
	// jitter: pass
}

func ExampleAssessment_Risks() {
	ctx := context.Background()
	stock, err := core.BuiltIn("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	assessment, err := stock.Fit(ctx, core.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	// A closed season and then heavy fishing, under a larger minimum size.
	scenario := core.Scenario{Landings: []float64{0, 9000}, Horizon: 2004, MinSize: new(60.0), Recruitment: core.Poor}
	risks, err := assessment.Risks(ctx, scenario)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range risks {
		fmt.Printf("By %d the landings are likely to fall short: %t\n", r.Year, r.Shortfall > 0.5)
	}
	// Output:
	// By 2003 the landings are likely to fall short: false
	// By 2004 the landings are likely to fall short: true
}

func ExampleStock_Backtest() {
	stock, err := core.BuiltIn("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	record, err := stock.Backtest(context.Background(), core.Settings{}, 1999)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range record.Forecasts {
		inside := f.Q05 <= f.Observed && f.Observed <= f.Q95
		fmt.Printf("%s in %d was %.0f, inside the range forecast from %d: %t\n", f.Series, f.Year, f.Observed, f.Cut, inside)
	}
	// Output:
	// cpue in 2000 was 161, inside the range forecast from 1999: true
	// cpue in 2001 was 137, inside the range forecast from 1999: true
}

func ExampleStock_WithModel() {
	stock, err := core.BuiltIn("zone2a")
	if err != nil {
		log.Fatal(err)
	}
	stock, err = stock.WithModel(core.Adaptive)
	if err != nil {
		log.Fatal(err)
	}
	assessment, err := stock.Fit(context.Background(), core.Settings{Chains: 1, Draws: 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("M drifts:", slices.Contains(assessment.Names(), "sigmaM"))
	// Output: M drifts: true
}
