// Package sites turns von Bertalanffy curves published for several sites into
// one curve with errors, by the robust regressions of Chen et al. (2003).
package sites

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
	"echino/internal/fault"
)

// Site is one published curve, with its coefficients of variation.
type Site struct {
	Name   string  `json:"name"`
	Linf   float64 `json:"linf"`
	K      float64 `json:"k"`
	LinfCV float64 `json:"linfCv"`
	KCV    float64 `json:"kCv"`
}

// Choices are what the analyst decides. Zero values are found from the sites.
type Choices struct {
	// Linf is the L∞ for which K is wanted; by default the mean of the retained sites.
	Linf float64 `json:"linf,omitempty"`
	// LinfCV is its CV; by default the mean of the retained sites.
	LinfCV float64 `json:"linfCv,omitempty"`
	// Correlation is that of L∞ and K; by default the one over the retained sites.
	Correlation *float64 `json:"correlation,omitempty"`
	// Use overrules the outlier test for the named sites: true keeps a site in
	// both regressions, and false drops it from both.
	Use map[string]bool `json:"use,omitempty"`
}

// Result holds the two regressions and the curve that follows from them.
type Result struct {
	Sites    []Site
	K        Regression // of ln K on ln L∞
	CV       Regression // of CV(K) on CV(L∞)
	Curve    growth.VonBertalanffy
	Warnings []string
}

// Bounds on the number of sites: a regression needs three to have an error, and
// the exact outlier search takes time in proportion to the cube of the number.
const (
	minSites = 3
	maxSites = 200
)

// Analyse drops the sites whose K is an outlier, fits both regressions to the
// rest, and predicts K and its error for the chosen L∞. A site whose CV alone is
// an outlier is flagged but kept: among a few noisy CVs, any that happen to lie
// in line make outliers of the rest.
func Analyse(sites []Site, choices Choices) (Result, error) {
	if err := check(sites, choices); err != nil {
		return Result{}, err
	}
	column := func(f func(Site) float64) []float64 {
		values := make([]float64, len(sites))
		for i, s := range sites {
			values[i] = f(s)
		}
		return values
	}
	linf, k := column(func(s Site) float64 { return s.Linf }), column(func(s Site) float64 { return s.K })
	linfCV, kCV := column(func(s Site) float64 { return s.LinfCV }), column(func(s Site) float64 { return s.KCV })
	lnLinf, lnK := column(func(s Site) float64 { return math.Log(s.Linf) }), column(func(s Site) float64 { return math.Log(s.K) })
	decide := func(i int, flagged bool) bool {
		use, given := choices.Use[sites[i].Name]
		return use || !given && !flagged
	}
	res := Result{Sites: sites}
	var err error
	if res.K, err = reweighted(lnLinf, lnK, decide); err != nil {
		return Result{}, err
	}
	if res.CV, err = reweighted(linfCV, kCV, func(i int, _ bool) bool { return res.K.Used[i] }); err != nil {
		return Result{}, err
	}
	linf, k = res.K.retained(linf), res.K.retained(k)
	if slices.Min(linf) == slices.Max(linf) {
		return Result{}, fault.New("sites", "Add or keep a site with another L∞", "every retained site has the same L∞, so nothing shows how K changes with it")
	}
	return res, res.predict(choices, linf, k, res.CV.retained(linfCV))
}

// predict fills in the curve, given the retained sites' values.
func (r *Result) predict(choices Choices, linf, k, linfCV []float64) error {
	c := growth.VonBertalanffy{Linf: choices.Linf, Correlation: stats.Correlation(linf, k)}
	if c.Linf == 0 {
		c.Linf = stats.Mean(linf)
	}
	if choices.LinfCV == 0 {
		choices.LinfCV = stats.Mean(linfCV)
	}
	if choices.Correlation != nil {
		c.Correlation = *choices.Correlation
	}
	kCV := r.CV.At(choices.LinfCV)
	if kCV < 0 {
		return fault.New("CV of L∞", "Choose a CV nearer those of the sites", "at %g the regression gives K a CV below zero", choices.LinfCV)
	}
	c.K = math.Exp(r.K.At(math.Log(c.Linf)))
	c.LinfSE, c.KSE = choices.LinfCV*c.Linf, kCV*c.K
	if low, high := slices.Min(linf), slices.Max(linf); c.Linf < 0.9*low || c.Linf > 1.1*high {
		r.Warnings = append(r.Warnings, fmt.Sprintf("An L∞ of %g is well outside the retained sites' range of %g to %g, so K is extrapolated.", c.Linf, low, high))
	}
	if len(r.Sites) < minRobust {
		r.Warnings = append(r.Warnings, fmt.Sprintf("With fewer than %d sites, no outlier can be flagged.", minRobust))
	}
	r.Curve = c
	return c.Validate()
}

// CheckCount refuses too few sites, or too many.
func CheckCount(n int) error {
	if n < minSites || n > maxSites {
		return fault.New("sites", fmt.Sprintf("Give from %d to %d, or enter one curve's parameters directly", minSites, maxSites), "there are %d", n)
	}
	return nil
}

func check(sites []Site, choices Choices) error {
	if err := CheckCount(len(sites)); err != nil {
		return err
	}
	if !stats.Finite(choices.Linf) || choices.Linf < 0 {
		return fault.New("chosen L∞", "Enter a size above zero", "it is %g", choices.Linf)
	}
	if !stats.Finite(choices.LinfCV) || choices.LinfCV < 0 {
		return fault.New("CV of L∞", "Enter a share above zero, such as 0.15", "it is %g", choices.LinfCV)
	}
	return nil
}
