package sheets

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"echino/internal/core/stock"
	"echino/internal/table"
)

var (
	parameterField    = table.Field{Key: "parameter", Label: "the parameters", Names: []string{"parameters", "param", "par", "name"}}
	distributionField = table.Field{Key: "distribution", Label: "the distributions", Names: []string{"dist", "prior", "family", "type"}}
	lowerField        = table.Field{Key: "lower", Label: "the lower bounds", Names: []string{"lower bound", "min", "minimum", "low", "lo", "lb"}}
	upperField        = table.Field{Key: "upper", Label: "the upper bounds", Names: []string{"upper bound", "max", "maximum", "high", "hi", "ub"}}
	centreField       = table.Field{Key: "centre", Label: "the centres", Names: []string{"center", "median", "mean", "mu"}}
	spreadField       = table.Field{Key: "spread", Label: "the spreads", Names: []string{"sd", "sigma", "cv"}}
	startField        = table.Field{Key: "start", Label: "the starting values", Names: []string{"initial", "init", "initial value", "start value", "value"}}
)

func lookUpParameter(name string) (stock.Parameter, bool) {
	bare, _ := table.SplitUnit(name)
	key := table.Key(bare)
	if i := slices.IndexFunc(stock.Parameters, func(p stock.Parameter) bool { return table.Key(string(p)) == key }); i >= 0 {
		return stock.Parameters[i], true
	}
	p, ok := map[string]stock.Parameter{
		"logr0": stock.LnR0, "naturalmortality": stock.M, "epsilon": stock.Eps, "ε": stock.Eps, "ρ": stock.Rho, "θ": stock.Theta,
	}[key]
	if !ok && table.Key(name) == "lnr0" {
		return stock.LnR0, true
	}
	return p, ok
}

func (r *reader) readPriors() error {
	s := r.source(Priors)
	if s == nil {
		return nil
	}
	r.forget(Priors)
	var columns []table.Column
	for i, f := range []table.Field{parameterField, distributionField, lowerField, upperField, centreField, spreadField, startField} {
		c, err := r.column(s, f, i == 0)
		if err != nil {
			return err
		}
		columns = append(columns, c)
	}
	var names []string
	for row := range s.table.Rows {
		parameter, ok := r.lookUpCatchability(columns[0].Text(row))
		if !ok {
			parameter, ok = lookUpParameter(columns[0].Text(row))
		}
		if !ok {
			fix := "Use "
			for _, p := range stock.Parameters {
				fix += string(p) + ", "
			}
			fix += "or q and the name of one index, as in q[survey]"
			return columns[0].Fault(row, fix, "%.40q is not a parameter", columns[0].Text(row))
		}
		name := r.Stock.NameOf(parameter)
		if slices.Contains(names, name) {
			return columns[0].Fault(row, "Keep one of its rows", "%s has two priors", name)
		}
		names = append(names, name)
		r.trace(s, row, name)
		if err := r.readPrior(s, row, parameter, columns); err != nil {
			return err
		}
	}
	s.summary = list(names)
	r.settleFishedStart(names)
	return nil
}

// settleFishedStart takes a prior on U0 to ask for a fished start, unless the settings say no.
func (r *reader) settleFishedStart(priors []string) {
	_, hasPrior := r.Stock.Prior(stock.U0)
	if !hasPrior || !slices.Contains(priors, string(stock.U0)) || r.Stock.Options.FishedStart {
		return
	}
	_, refused := r.given("fished_start")
	if refused {
		r.note(Priors, "the prior on U0 was not used, because the setting fished_start is no.")
		return
	}
	r.Stock.Options.FishedStart = true
}

// readPrior reads one row. Bounds that it leaves blank are the default prior's.
func (r *reader) readPrior(s *source, row int, parameter stock.Parameter, columns []table.Column) (err error) {
	name := r.Stock.NameOf(parameter)
	values := [5]float64{math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	for i, c := range columns[2:] {
		if c.Found() {
			if values[i], err = c.Number(row); err != nil {
				return err
			}
		}
	}
	has := func(i int) bool { return !math.IsNaN(values[i]) }
	const lower, upper, centre, spread, start = 0, 1, 2, 3, 4
	var p stock.Prior
	if c := columns[1]; c.Found() && !table.Missing(c.Text(row)) {
		key := table.Key(c.Text(row))
		p.Distribution = stock.Distribution(cmp.Or(map[string]string{"flat": "uniform", "gaussian": "normal", "constant": "fixed"}[key], key, c.Text(row)))
	}
	switch d := p.Distribution; {
	case d == "" && (has(centre) || has(spread)):
		return s.table.Fault(row, "Write normal, lognormal, cauchy or fixed under distribution", "the prior on %s has a centre or a spread, but no distribution", name)
	case d == "" && !has(lower) && !has(upper) && !has(start):
		return nil
	case d == "":
		p.Distribution = stock.Uniform
	case d == stock.Fixed && !has(centre) && !has(start):
		return s.table.Fault(row, "Give the value under start", "%s is fixed, but has no value", name)
	case d == stock.Normal && !has(centre) && parameter != stock.Eps:
		return s.table.Fault(row, "Give its mean under centre", "the normal prior on %s has no centre", name)
	}
	factor, err := r.priorFactor(columns[0], row, parameter)
	if err != nil {
		return err
	}
	switch _, ofIndex := parameter.Index(); {
	case !ofIndex:
		usual, _ := (&stock.Stock{Classes: r.Stock.Classes, Options: r.Stock.Options}).Prior(parameter)
		p.Lower, p.Upper = usual.Lower, usual.Upper
	case has(centre):
		p.Lower, p.Upper = stock.CatchabilityBounds(values[centre])
	case p.Distribution == stock.Fixed:
		p.Lower, p.Upper = stock.CatchabilityBounds(values[start])
	case !has(lower) || !has(upper):
		return s.table.Fault(row, `Give both bounds, or a centre and a spread, or write "fixed" under distribution`,
			"the prior on %s has no range", name)
	}
	if has(start) {
		p.Start = new(float64)
	}
	for i, to := range []*float64{&p.Lower, &p.Upper, &p.Centre, &p.Spread, p.Start} {
		switch {
		case !has(i):
		case i == spread && p.Distribution != stock.Normal: // a ratio
			*to = values[i]
		default:
			*to = scaled(values[i], factor)
		}
	}
	if p.Distribution != stock.Fixed && (!has(lower) || !has(upper)) {
		r.note(Priors, "a bound on %s was blank, so it runs from %s to %s.", name, size(p.Lower), size(p.Upper))
	}
	if p.Distribution != stock.Fixed && p.Distribution != stock.Uniform && p.Lower < p.Upper && (p.Centre < p.Lower || p.Centre > p.Upper) {
		r.note(Priors, "the centre of %s, %s, is outside its bounds.", name, size(p.Centre))
	}
	r.Stock.SetPrior(parameter, p)
	return nil
}

// priorFactor converts a row labelled as "L50 (cm)" or "slope (per cm)".
func (r *reader) priorFactor(label table.Column, row int, name stock.Parameter) (float64, error) {
	_, unit := table.SplitUnit(label.Text(row))
	switch name {
	case stock.L50, stock.SurveyL50:
		return r.factor(Priors, unit, r.Stock.SizeUnit, label.Fault(row, "", ""))
	case stock.Slope, stock.SurveySlope:
		unit = strings.TrimPrefix(strings.TrimLeft(unit, "1/ "), "per ")
		factor, err := r.factor(Priors, unit, r.Stock.SizeUnit, label.Fault(row, "", ""))
		return 1 / factor, err
	}
	return 1, nil
}
