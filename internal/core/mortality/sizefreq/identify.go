package sizefreq

import (
	"math"

	"echino/internal/numfmt"
)

var ratios = map[Name]Name{MuK: MuKOverZ, SigmaK: SigmaKOverZ, F: FOverZ}

// shown is the name under which a parameter is reported.
func (s setup) shown(n Name) Name {
	if ratio, ok := ratios[n]; ok && s.relative {
		return ratio
	}
	return n
}

// estimates reports the wanted parameters, and warns of any that the data do not identify.
func (s setup) estimates(sol solution, wanted func(Name) bool, r *report) map[Name]Estimate {
	if sol.covariance == nil && len(sol.inside) > 0 {
		r.warn("The likelihood has no clear peak, so there are no standard errors and the estimates are not identified. Fix a parameter, or add tag returns.")
	}
	all := map[Name]Estimate{}
	for _, n := range Names {
		if !wanted(n) || n == Z && s.relative {
			continue
		}
		e, symbol := Estimate{Value: *sol.At(n), Status: Fixed}, s.shown(n).Symbol()
		switch limited := index(sol.atLimit, n) >= 0; {
		case limited && e.Value == 0:
			e.Status = AtZero
		case limited:
			e.Status = Unidentified
			r.warn("%s is not identified: the fit is as good at %s, the limit of the search. Fix it, or add data that bear on it.", symbol, numfmt.Short(e.Value, 3))
		case index(sol.inside, n) < 0:
			e.SE = new(0.0)
		case sol.covariance == nil, s.faint && (n == MuK || n == Z || n == F):
			e.Status = Unidentified
		default:
			e.SE, e.Status = new(math.Sqrt(sol.between(n, n))), Estimated
			if s.vague(n, e) {
				e.Status = Unidentified
				r.warn("%s is not identified: its standard error is %s of its value%s. Fix it, or add data that bear on it.", symbol, numfmt.Percent(*e.SE/e.Value, 0), s.partner(sol, n))
			}
		}
		all[s.shown(n)] = e
	}
	return all
}

// vague reports whether an estimate's standard error leaves it next to meaningless.
func (s setup) vague(n Name, e Estimate) bool {
	switch n {
	case MuL:
		return *e.SE > e.Value/4
	case MuPsi:
		return *e.SE > s.scale/8
	case SigmaL, MuK, Z:
		return *e.SE > 0.6*e.Value // the 95% interval spans a factor of ten
	}
	return *e.SE > e.Value
}

// partner names the parameter with which another is confounded, if there is one.
func (s setup) partner(sol solution, n Name) string {
	text, closest := "", 0.9
	for _, a := range sol.inside {
		r := sol.between(n, a.name) / math.Sqrt(sol.between(n, n)*sol.between(a.name, a.name))
		if a.name != n && math.Abs(r) > closest {
			text, closest = ", and it trades off against "+s.shown(a.name).Symbol()+" (correlation "+numfmt.Fixed(r, 2)+")", math.Abs(r)
		}
	}
	return text
}

// mortalityAt is Z·e^(−bl) at one size, with its standard error by the delta method.
func (s setup) mortalityAt(sol solution, size float64) Estimate {
	decay := math.Exp(-sol.B * size)
	e := Estimate{Value: sol.Z * decay, Status: Unidentified}
	if s.faint || sol.covariance == nil || index(sol.atLimit, Z) >= 0 || index(sol.atLimit, B) >= 0 {
		return e
	}
	byB := -size * e.Value
	e.SE = new(math.Sqrt(max(decay*decay*sol.between(Z, Z)+2*decay*byB*sol.between(Z, B)+byB*byB*sol.between(B, B), 0)))
	switch {
	case *e.SE == 0:
		e.Status = Fixed
	case !s.vague(Z, e):
		e.Status = Estimated
	}
	return e
}
