package fittable

import (
	"fmt"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/numfmt"
)

// LimitsText says what a general stock's control rule allows, at the mode.
func LimitsText(r *fit.Result) string {
	l := r.Mode.General.Limits
	weight := func(x float64) string { return numfmt.Short(x, 4) + " " + r.Stock.WeightUnit }
	text := fmt.Sprintf("For %d the OFL is %s and the ABC %s, counting all that fishing kills. ",
		r.Stock.LastYear()+1, weight(l.OFL), weight(l.ABC))
	if l.Closed {
		text += "The rule closes the directed fishery."
	} else {
		text += fmt.Sprintf("Fishing kills those weights when the directed fleets land %s and %s.",
			weight(l.LandedAtOFL), weight(l.LandedAtABC))
	}
	if r.Stock.General.Follows(general.SwappedOFL) && l.OFL > 0 {
		text += fmt.Sprintf(" That OFL is by GMACS's formula. By GMACS's own dynamics, fishing at F_OFL kills %s (%+.1f%%).",
			weight(l.ConsistentOFL), 100*(l.ConsistentOFL/l.OFL-1))
	}
	return text
}
