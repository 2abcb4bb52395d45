// Package survey estimates natural mortality from repeated density surveys of
// unfished sites, after Zhang, Campbell and Bureau (2008). It needs no
// assumption about recruitment. docs/mortality.md gives the model.
//
// Its slice sampler alternates between centred and standardised coordinates, and so
// gives an effective draw faster than NUTS does in either.
package survey

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

// Survey is one visit to one site.
type Survey struct {
	Area, Site string
	Year       float64 // may have a fraction
	Density    float64 // of animals of all sizes
	SE         float64 // of Density
	Sizes      mortality.Sample
}

func (s Survey) place() string {
	return fmt.Sprintf("%s, site %s, %s", s.Area, s.Site, numfmt.Exact(numfmt.Round(s.Year, 6)))
}

// Settings are the choices behind a fit.
type Settings struct {
	// Threshold is the size from which animals are in the large group, which every survey sees in full.
	Threshold float64 `json:"threshold"`
	// Paper fits the model as published: shares of the size samples are taken
	// as exact, as is growth into the large group, and the precision of M among
	// areas has a Gamma(0.001, 0.0001) prior.
	Paper  bool   `json:"paper,omitempty"`
	Chains int    `json:"chains"`
	Draws  int    `json:"draws"` // in each chain
	Seed   uint64 `json:"seed"`
}

// Defaults are the paper's threshold for red sea urchins, in mm, and enough draws to converge.
func Defaults() Settings { return Settings{Threshold: 60, Chains: 4, Draws: 2000, Seed: 1} }

// Limits on a request.
const (
	MostChains = 16
	MostDraws  = 50_000
	mostAreas  = 100
	longestGap = 50 // years
)

// Request is the data and settings of a fit.
type Request struct {
	Surveys []Survey
	// Growth holds each area's curve. The one under "" serves areas with none of their own.
	Growth map[string]growth.Estimate
	Settings
}

// Areas lists the areas in the order in which they first appear.
func Areas(surveys []Survey) []string {
	var names []string
	for _, s := range surveys {
		if !slices.Contains(names, s.Area) && len(names) <= mostAreas {
			names = append(names, s.Area)
		}
	}
	return names
}

// curve returns an area's growth.
func (r Request) curve(area string) (growth.Estimate, error) {
	e, ok := CurveOf(r.Growth, area)
	if !ok {
		return e, fault.New("growth", "Give it a curve of its own, or one curve for all areas", "%s has no growth curve", area)
	}
	return e, e.Validate()
}

// CurveOf finds an area's curve by its name in any case, or else the one under "".
func CurveOf(curves map[string]growth.Estimate, area string) (growth.Estimate, bool) {
	for _, name := range slices.Sorted(maps.Keys(curves)) {
		if strings.EqualFold(name, area) {
			return curves[name], true
		}
	}
	e, ok := curves[""]
	return e, ok
}

// sites returns an area's surveys by site, each in order of time.
func (r Request) sites(area string) (sites [][]Survey) {
	where := map[string]int{}
	for _, s := range r.Surveys {
		if s.Area != area {
			continue
		}
		if _, seen := where[s.Site]; !seen {
			where[s.Site], sites = len(sites), append(sites, nil)
		}
		sites[where[s.Site]] = append(sites[where[s.Site]], s)
	}
	for _, site := range sites {
		slices.SortStableFunc(site, func(a, b Survey) int { return cmp.Compare(a.Year, b.Year) })
	}
	return sites
}

func (r Request) check() error {
	switch {
	case !(r.Threshold > 0) || !stats.Finite(r.Threshold):
		return fault.New("threshold", "Give the size from which surveys miss no animals", "%g is not a size", r.Threshold)
	case r.Chains < 2 || r.Chains > MostChains:
		return fault.New("chains", fmt.Sprintf("Ask for 2 to %d", MostChains), "%d chains cannot be run and compared", r.Chains)
	case r.Draws < 100 || r.Draws > MostDraws:
		return fault.New("draws", "Ask for 100 to "+numfmt.Int(MostDraws), "%d draws a chain is out of range", r.Draws)
	case len(r.Surveys) == 0:
		return fault.New("surveys", "Give a row for each site and year", "there are no surveys")
	case len(Areas(r.Surveys)) > mostAreas:
		return fault.New("surveys", "Group the sites into fewer areas", "there are more than %d areas", mostAreas)
	}
	for _, s := range r.Surveys {
		switch {
		case !stats.Finite(s.Year, s.Density, s.SE) || s.Density < 0 || s.Density > 1e12:
			return fault.New(s.place(), "Give a density of zero or more", "the density is %g", s.Density)
		case s.SE < 1e-12 || s.SE > 1e12:
			return fault.New(s.place(), "Give the standard error of the density, above zero", "the standard error is %g", s.SE)
		case s.Density > 0 && len(s.Sizes.Sizes) == 0:
			return fault.New(s.place(), "Add its sizes, spelling the area, site and year the same way, or remove the survey", "this survey has a density but no sizes")
		}
	}
	return nil
}

// checkSite refuses a series of surveys that cannot be followed from one to the next.
func checkSite(site []Survey) error {
	for i, s := range site[1:] {
		switch gap := s.Year - site[i].Year; {
		case gap < 1e-6:
			return fault.New(s.place(), "Combine them into one density, or give each its date", "the site has two surveys at the same time")
		case gap > longestGap:
			return fault.New(s.place(), "Check the years", "this survey comes %s years after the one before", numfmt.Short(gap, 3))
		}
	}
	return nil
}
