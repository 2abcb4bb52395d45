package infer

import (
	"cmp"
	"math"
	"slices"
)

// Rivals looks for other modes than a peak, along the profile of each of some coordinates.
// It returns a point near each that seems to hold a twentieth of the mass or more, the
// heaviest first. It sees none beyond a valley that is deeper than a profile goes.
func Rivals(
	f Density, peak []float64, covariance [][]float64, coordinates []int, progress func(done float64),
) (points [][]float64) {
	var found []rival
	walk := profiler{f: f, peak: peak, covariance: covariance, leads: true}
	for i, j := range coordinates {
		report(progress, i, len(coordinates), 1)
		if r := walk.along(j).rival(); r.share >= 0.05 {
			found = append(found, r)
		}
	}
	slices.SortStableFunc(found, func(a, b rival) int { return cmp.Compare(b.share, a.share) })
	for _, r := range found {
		points = append(points, r.point)
	}
	return points
}

// rival is the top of a hill beyond a valley, and the share of a profile's mass on that side.
type rival struct {
	point []float64
	share float64
}

// rival returns the heaviest, or one with no share.
func (p profile) rival() (best rival) {
	const deep = 1 // the least fall from the valley to the other mode
	masses, total := make([]float64, len(p.places)), 0.0
	for i := range masses {
		width := p.places[min(i+1, len(masses)-1)] - p.places[max(i-1, 0)]
		masses[i] = width * math.Exp(slices.Min(p.rises)-p.rises[i])
		total += masses[i]
	}
	for _, side := range []int{-1, 1} {
		valley, top, mass := p.peak, -1, 0.0
		for i := p.peak + side; i >= 0 && i < len(masses); i += side {
			mass += masses[i]
			switch {
			case top < 0 && p.rises[i] > p.rises[valley]:
				valley, mass = i, 0
			case p.rises[i] < p.rises[valley]-deep && (top < 0 || p.rises[i] < p.rises[top]):
				top = i
			}
		}
		if top >= 0 && mass/total > best.share {
			best = rival{p.points[top], mass / total}
		}
	}
	return best
}
