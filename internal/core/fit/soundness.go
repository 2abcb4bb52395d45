package fit

import (
	"fmt"
	"math"
	"strings"

	"echino/internal/core/infer"
	"echino/internal/core/trust"
	"echino/internal/numfmt"
)

// The shares of draws that may diverge before there is cause for caution, and for failure.
const (
	fewDivergences  = 0.005
	manyDivergences = 0.05
)

// mixed reports whether the chains agree and are long enough. More draws can
// mend that, but not divergences.
func (d Diagnostics) mixed() bool {
	return infer.Diagnostics{Rhat: d.MaxRhat, BulkESS: d.MinBulkESS, TailESS: d.MinTailESS}.Converged()
}

// divergence is the verdict on the share of draws that diverged.
func (d Diagnostics) divergence() trust.Verdict {
	switch diverged, draws := float64(d.Divergences), float64(d.Draws); {
	case diverged > manyDivergences*draws:
		return trust.Fail
	case diverged > fewDivergences*draws:
		return trust.Caution
	}
	return trust.Pass
}

// roughRhat is the R-hat above which even short chains plainly disagree.
const roughRhat = 1.1

// Rough reports whether the chains plainly disagree, or often diverged.
func (d Diagnostics) Rough() bool { return d.MaxRhat > roughRhat || d.divergence() == trust.Fail }

// Convergence lists what is wrong with the run, the gravest first. It is the one
// rule for every page and command: a run has Converged unless one of these is a Fail.
func (r *Result) Convergence() (problems []trust.Finding) {
	d := r.Diagnostics
	if d.Draws > 0 && !d.mixed() {
		unmixed := trust.Finding{
			Verdict: trust.Fail,
			Summary: fmt.Sprintf("After %s draws R-hat is %.3f (it should be below %g) and the smallest effective sample is %.0f (it should reach %d).",
				numfmt.Int(d.Draws), d.MaxRhat, infer.MaxRhat, min(d.MinBulkESS, d.MinTailESS), infer.MinESS),
			Advice: "Run more draws, or fix a parameter that the data cannot estimate.",
		}
		if r.Split() != nil {
			unmixed.Summary += " " + r.splitText()
			unmixed.Advice = splitAdvice
		}
		problems = append(problems, unmixed)
	}
	if verdict := d.divergence(); verdict != trust.Pass {
		problems = append(problems, trust.Finding{
			Verdict: verdict,
			Summary: fmt.Sprintf("%s of %s draws diverged, so part of the posterior may have been missed.",
				numfmt.Int(d.Divergences), numfmt.Int(d.Draws)),
			Advice: "Fit again with the Metropolis sampler, and rely on the intervals only if the two agree.",
		})
	}
	if !r.peak.ModeConverged {
		problems = append(problems, trust.Finding{
			Verdict: trust.Caution,
			Summary: "The search for the mode stopped before the objective was flat.",
			Advice:  "Run the jittered starts, and look for a parameter that the data cannot estimate.",
		})
	}
	return problems
}

// Caveat is what to show beside every result from a run that did not converge.
// Otherwise it is empty.
func (r *Result) Caveat() string {
	if r.Diagnostics.Converged || r.ModeOnly() {
		return ""
	}
	sentences := []string{"This run did not converge, so do not rely on its numbers."}
	for _, problem := range r.Convergence() {
		if problem.Verdict == trust.Fail {
			sentences = append(sentences, problem.Summary, problem.Advice)
		}
	}
	return strings.Join(sentences, " ")
}

// An index is missed grossly when one residual is beyond grossResidual standard
// errors, or their root mean square is beyond grossScatter. A robust likelihood
// drops such points as outliers, even when they are a collapse.
const (
	grossResidual = 6
	grossScatter  = 3
)

// Miss is how far the mode is from one point of an index.
type Miss struct {
	Index string
	Year  int
	// Residual is in standard errors. It is negative if the model is above the index.
	Residual float64
}

// GrossMiss returns the worst point of one index, given them all, or nil if the
// index is not missed grossly.
func GrossMiss(points []Miss) *Miss {
	var worst Miss
	squares := 0.0
	for _, p := range points {
		squares += p.Residual * p.Residual
		if math.Abs(p.Residual) > math.Abs(worst.Residual) {
			worst = p
		}
	}
	if math.Abs(worst.Residual) > grossResidual || squares > grossScatter*grossScatter*float64(len(points)) {
		return &worst
	}
	return nil
}

// GrossMiss returns the worst point of any index that the mode misses grossly, or nil.
func (r *Result) GrossMiss() (worst *Miss) {
	for _, points := range r.misses() {
		miss := GrossMiss(points)
		if miss != nil && (worst == nil || math.Abs(miss.Residual) > math.Abs(worst.Residual)) {
			worst = miss
		}
	}
	return worst
}

// misses lists every point of each index that is fitted.
func (r *Result) misses() (all [][]Miss) {
	for i, index := range r.Stock.Indices {
		var points []Miss
		for j, z := range r.Mode.Indices[i].Residuals {
			points = append(points, Miss{index.Label(), index.Points[j].Year, z})
		}
		all = append(all, points)
	}
	if r.Mode.General == nil {
		return all
	}
	for i, index := range r.Stock.General.Indices {
		var points []Miss
		for j, p := range r.Stock.General.PointsOf(index.Name) {
			points = append(points, Miss{index.Name, p.Year, r.Mode.General.Indices[i].Residuals[j] * math.Sqrt(index.Weight)})
		}
		all = append(all, points)
	}
	return all
}

// Finding says what was missed, and what to do about it.
func (m Miss) Finding() trust.Finding {
	side := "below"
	if m.Residual < 0 {
		side = "above"
	}
	return trust.Finding{
		Verdict: trust.Fail,
		Summary: fmt.Sprintf("The fit misses the index %s grossly: in %d the model is %.0f standard errors %s it.",
			m.Index, m.Year, math.Abs(m.Residual), side),
		Advice: "Do not rely on its numbers. Check the index and its stated error. " +
			"If they are right the model cannot follow the stock, and a fat-tailed likelihood only hides that.",
	}
}

// Trust is what the fit shows of itself, before any check is run.
func (r *Result) Trust() (record trust.Record) {
	if !r.ModeOnly() {
		record = record.With(trust.Convergence, trust.Pass)
		for _, problem := range r.Convergence() {
			record = record.With(trust.Convergence, problem.Verdict)
		}
	}
	if r.SizeAssumed() {
		record = record.With(trust.Profiles, trust.Fail)
	}
	if miss := r.GrossMiss(); miss != nil {
		record = record.With(trust.Residuals, trust.Fail)
		record.Miss = math.Round(math.Abs(miss.Residual))
	}
	return record
}
