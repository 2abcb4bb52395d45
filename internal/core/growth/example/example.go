// Package example holds the worked examples of the growth methods: published
// figures, and tag returns simulated from published curves.
package example

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/rng"
)

// MaineSites is Table 1 of Chen et al. (2003): green sea urchins off Maine, in mm.
const MaineSites = `site,linf,k,cv_linf,cv_k
Northeast barren,63.1,0.1404,0.242,1.209
Northeast kelp,88.5,0.1263,0.224,0.543
Center barren,67.0,0.2315,0.084,0.354
Center kelp,63.4,0.3268,0.065,0.248
Southeast barren,80.1,0.1776,0.099,0.397
Southeast kelp,95.2,0.1181,0.128,0.338
`

// RedAbalone is the Gaussian curve of Rogers-Bennett and Rogers (2006), in mm,
// with the 95% limits that they give for the smallest class.
var RedAbalone = growth.Estimate{Curve: growth.Curve{Kind: growth.Gaussian, P: [3]float64{22, 62, 70.2}}, Margin: 0.12}

// Study is one fit to red sea urchins in British Columbia: the posterior means
// in Table 2 of Zhang et al. (2008), and the number of animals behind them.
type Study struct {
	Area    string
	Animals int
	Curve   growth.Curve
	Sigma   float64 // the SD of each measurement
}

// RedUrchins returns the Tanaka fits for the four areas, then the dose-response fits.
func RedUrchins() []Study {
	areas := []Study{{Area: "Queen Charlotte Islands", Animals: 478}, {Area: "Price Island", Animals: 672}, {Area: "Alert Bay", Animals: 540}, {Area: "Tofino", Animals: 553}}
	var studies []Study
	for i, p := range [][4]float64{
		{0.00681, 190.3, 0.00126, 1.80}, {0.00539, 118.2, 0.00342, 1.21}, {0.00420, 125.4, 0.00348, 0.87}, {0.00767, 131.1, 0.00232, 1.88},
		{10.83, 85.76, 7.07, 2.716}, {13.28, 57.29, 5.371, 1.612}, {14.38, 64.42, 6.707, 1.181}, {11.26, 55.93, 4.465, 2.572},
	} {
		s := areas[i%len(areas)]
		s.Curve, s.Sigma = growth.Curve{Kind: growth.Tanaka, P: [3]float64(p[:3])}, p[3]
		if i >= len(areas) {
			s.Curve.Kind = growth.DoseResponse
		}
		studies = append(studies, s)
	}
	return studies
}

// Simulate tags the study's number of animals for a year, and measures each
// twice with error. The paper gives no sizes, so the true ones are spread evenly
// from 12 mm to the size at 100 years.
func (s Study) Simulate(r *rand.Rand) []growth.Return {
	const smallest = 12
	returns, largest := make([]growth.Return, s.Animals), s.Curve.SizeAt(growth.SettlementSize, 100)
	for i := range returns {
		size := smallest + (largest-smallest)*r.Float64()
		released, recaptured := size+s.Sigma*r.NormFloat64(), s.Curve.SizeAt(size, 1)+s.Sigma*r.NormFloat64()
		returns[i] = growth.Return{Size: released, Increment: recaptured - released, Years: 1}
	}
	return returns
}

// Tags is a CSV table simulated from the Tanaka curves of the four areas.
func Tags() string {
	var text strings.Builder
	text.WriteString("area,release_size,recapture_size,years\n")
	for i, s := range RedUrchins()[:4] {
		for _, r := range s.Simulate(rng.New(1, "example tags", i)) {
			fmt.Fprintf(&text, "%s,%.1f,%.1f,1\n", s.Area, r.Size, r.Size+r.Increment)
		}
	}
	return text.String()
}

// Jaws is a CSV table of marked jaws, simulated from the Alert Bay curve. The
// diameter is about 2.4·jaw^1.23, a relation chosen only for illustration.
func Jaws() string {
	var text strings.Builder
	text.WriteString("diameter,jaw,jaw_growth\n")
	s, r := RedUrchins()[2], rng.New(1, "example jaws")
	s.Animals = 200
	for _, animal := range s.Simulate(r) {
		build := 2.4 * math.Exp(0.06*r.NormFloat64())
		jaw := func(diameter float64) float64 { return math.Pow(diameter/build, 1/1.23) }
		diameter := animal.Size + max(animal.Increment, 0)
		fmt.Fprintf(&text, "%.1f,%.2f,%.2f\n", diameter, jaw(diameter), jaw(diameter)-jaw(animal.Size))
	}
	return text.String()
}

// Matrix is a CSV projection matrix (column = from): matrix 6 of Rogers-Bennett
// and Rogers (2006), with an illustrative survival of 0.8 and fecundities.
const Matrix = `,0-50,50-100,100-150,150-200,200+
0-50,0.464,0,0.4,1.1,2.3
50-100,0.336,0.544,0,0,0
100-150,0,0.256,0.632,0,0
150-200,0,0,0.168,0.712,0
200+,0,0,0,0.088,0.8
`
