package bayes

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
	"echino/internal/core/stats"
)

// Fit is the posterior of one curve.
type Fit struct {
	// Estimate is the curve at the posterior's centre. Its spread is that of the
	// measured increments, which is about √2 times Error.
	Estimate   growth.Estimate    `json:"estimate"`
	Parameters map[string]Summary `json:"parameters"`
	Error      Summary            `json:"error"` // σ, the SD of each measurement
	// DIC is the mean deviance plus PD, the effective number of parameters
	// (Spiegelhalter et al. 2002), with the true sizes integrated out.
	DIC         float64           `json:"dic"`
	PD          float64           `json:"pD"`
	Diagnostics infer.Diagnostics `json:"diagnostics"` // the worst over the parameters
	// Draws are some of the curve's parameters, evenly spaced along the chains.
	Draws    [][3]float64 `json:"draws"`
	Warnings []string     `json:"warnings,omitempty"`
}

// Summary is the posterior of one parameter, with its 95% interval.
type Summary struct {
	Mean  float64 `json:"mean"`
	SD    float64 `json:"sd"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	Rhat  float64 `json:"rhat"`
}

// Curves returns the kept draws as curves.
func (f Fit) Curves() []growth.Curve {
	curves := make([]growth.Curve, len(f.Draws))
	for i, p := range f.Draws {
		curves[i] = growth.Curve{Kind: f.Estimate.Curve.Kind, P: p}
	}
	return curves
}

func diagnose(runs []chain) infer.Diagnostics {
	all := make([]infer.Diagnostics, len(runs[0].Draws[0]))
	for j := range all {
		all[j] = infer.Diagnose(trace(runs, func(x []float64) float64 { return x[j] }))
	}
	return infer.Worst(all...)
}

// trace follows a function of the coordinates along each chain.
func trace(runs []chain, of func(x []float64) float64) [][]float64 {
	traces := make([][]float64, len(runs))
	for c, run := range runs {
		for _, x := range run.Draws {
			traces[c] = append(traces[c], of(x))
		}
	}
	return traces
}

func summary(traces [][]float64) Summary {
	all := slices.Concat(traces...)
	q := stats.Quantiles(all, 0.025, 0.975)
	return Summary{stats.Mean(all), stats.SD(all), q[0], q[1], infer.Diagnose(traces).Rhat}
}

const keptDraws = 1000

func summarise(m model, runs []chain) Fit {
	var all [][]float64
	var deviances []float64
	for _, run := range runs {
		all = append(all, run.Draws...)
		deviances = append(deviances, run.Deviances...)
	}
	posterior := infer.FitProposal(all)
	n := len(posterior.Centre)
	curve, sigma := m.unpack(posterior.Centre)
	f := Fit{Estimate: m.estimate(posterior), Parameters: map[string]Summary{}, Diagnostics: diagnose(runs)}
	for i, name := range m.kind.Names() {
		f.Parameters[name] = summary(trace(runs, func(x []float64) float64 {
			c, _ := m.unpack(x)
			return c.P[i]
		}))
	}
	f.Error = summary(trace(runs, func(x []float64) float64 { return math.Exp(x[n-1]) }))
	deviance := stats.Mean(deviances)
	f.PD = deviance - m.deviance(curve, sigma)
	f.DIC = deviance + f.PD
	for i := 0; i < len(all); i += max(len(all)/keptDraws, 1) {
		c, _ := m.unpack(all[i])
		f.Draws = append(f.Draws, c.P)
	}
	if d := f.Diagnostics; !d.Converged() {
		f.Warnings = append(f.Warnings, fmt.Sprintf("The chains for the %s curve have not converged (R-hat %.3f, %.0f effective draws). Ask for more draws, or use another curve.",
			m.kind.Title(), d.Rhat, min(d.BulkESS, d.TailESS)))
	}
	if f.PD < 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("The posterior of the %s curve is far from normal, so its DIC and its band are unreliable.", m.kind.Title()))
	}
	return f
}

// estimate is the normal approximation to the posterior of the curve alone.
func (m model) estimate(posterior infer.Proposal) growth.Estimate {
	curve, _ := m.unpack(posterior.Centre)
	e := growth.Estimate{Curve: curve, Covariance: infer.Square(len(posterior.Centre) - 1)}
	scale := []float64{1, m.span, 1}
	for i, row := range e.Covariance {
		for j := range row {
			row[j] = posterior.Covariance[i][j] * scale[i] * scale[j]
		}
	}
	var squares float64
	for _, r := range m.returns {
		residual := r.Increment - curve.Increment(r.Size, r.Years)
		squares += residual * residual
	}
	e.Spread = growth.ConstantSpread(math.Sqrt(squares / float64(len(m.returns))))
	e.Spread.Sizes[0], e.Spread.Sizes[1] = growth.SizeRange(m.returns)
	return e
}
