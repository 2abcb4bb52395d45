// Package curvefit fits growth curves to tag returns by maximum likelihood,
// with normal errors in the increment. It finds its own starting values.
//
// It uses Levenberg–Marquardt, which for so few parameters is quicker than BFGS.
package curvefit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"echino/internal/core/growth"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Request asks for one curve.
type Request struct {
	Kind    growth.Kind
	Returns []growth.Return
	// SizeSpread lets the SD of the increments change with the size at release.
	SizeSpread bool
}

// Fit is one curve at its maximum likelihood.
type Fit struct {
	Estimate growth.Estimate `json:"estimate"`
	NLL      float64         `json:"nll"` // with all constants
	AIC      float64         `json:"aic"`
	// NoAsymptote marks a von Bertalanffy curve with no finite L∞. Its K is then
	// next to zero, so that every size grows at the rate K·L∞.
	NoAsymptote bool `json:"noAsymptote,omitempty"`
	// Loose marks a curve whose parameters the data do not determine, though
	// they may still determine the curve over the sizes tagged.
	Loose bool `json:"loose,omitempty"`
}

var task = job.Define("growth.curve", func(req Request, _ job.Progress) (Fit, error) { return One(req) })

// All fits each kind of curve, and ranks the fits by AIC with the best first.
func All(ctx context.Context, runner job.Runner, returns []growth.Return, kinds []growth.Kind, sizeSpread bool, progress job.Progress) ([]Fit, error) {
	if err := growth.CheckReturns(returns); err != nil {
		return nil, err
	}
	requests := make([]Request, len(kinds))
	for i, kind := range kinds {
		requests[i] = Request{kind, returns, sizeSpread}
	}
	fits, err := task.Map(ctx, runner, requests, progress)
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) })
	return fits, err
}

// One fits one curve.
func One(req Request) (Fit, error) {
	if err := growth.CheckReturns(req.Returns); err != nil {
		return Fit{}, err
	}
	p := newProblem(req.Kind, req.Returns)
	var best optimum
	for i, start := range p.starts() {
		if o := p.maximise(start, req.SizeSpread); i == 0 || o.nll < best.nll {
			best = o
		}
	}
	count := len(best.x) + 1
	if req.SizeSpread {
		count++
	}
	fit := Fit{NLL: best.nll, AIC: 2*best.nll + 2*float64(count)}
	freedom := float64(len(req.Returns) - len(best.x))
	fit.Estimate = growth.Estimate{
		Curve:  growth.FromFree(req.Kind, best.x),
		Spread: best.spread,
		Reach:  distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975),
	}
	fit.Estimate.Covariance, fit.Loose = p.weighted(best.spread).Covariance(best.x, float64(len(req.Returns))/freedom)
	fit.NoAsymptote = req.Kind == growth.Bertalanffy && best.x[1] <= p.Lower[1]
	return fit, nil
}

// Warning says what is wrong with the fit, if anything.
func (f Fit) Warning() string {
	c := f.Estimate.Curve
	switch {
	case f.NoAsymptote:
		return fmt.Sprintf("The von Bertalanffy curve has no finite L∞: growth does not slow with size in these data. "+
			"The best fit is a steady %s a year at every size.", numfmt.Number(c.P[0]*c.P[1]))
	case f.Loose:
		return fmt.Sprintf("These data do not determine the parameters of the %s curve. "+
			"Use it only within the sizes that were tagged.", c.Kind.Title())
	}
	return ""
}

// Weights returns the Akaike weight of each fit: its share of the support.
func Weights(fits []Fit) []float64 {
	weights := make([]float64, len(fits))
	for i, f := range fits {
		var odds float64
		for _, other := range fits {
			odds += math.Exp((f.AIC - other.AIC) / 2)
		}
		weights[i] = 1 / odds
	}
	return weights
}
