package diagnose

import (
	"cmp"
	"context"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// Convergence says whether the chains can be relied on.
type Convergence struct {
	Finding
	Draws       int `json:"draws"`
	Divergences int `json:"divergences"`
	// Slowest are the quantities with the smallest effective samples, and that with the largest R-hat.
	Slowest []Mixing `json:"slowest"`
}

// Mixing is how well one quantity was sampled.
type Mixing struct {
	Label string `json:"label"`
	Unit  string `json:"unit,omitempty"`
	infer.Diagnostics
	// Trace holds thinned draws by chain, for the first few quantities.
	Trace [][]float64 `json:"trace,omitempty"`
}

func convergence(_ context.Context, _ job.Runner, s *Subject, _ job.Progress) (*Convergence, error) {
	d := s.Fit.Diagnostics
	c := &Convergence{Draws: d.Draws, Divergences: d.Divergences, Slowest: slowest(s)}
	problems := s.Fit.Convergence()
	if !d.Converged {
		problems[0].Summary = "The chains have not converged. " + problems[0].Summary
	}
	c.Finding = gravest(problems, passed("The chains agree: R-hat is at most %.3f, every effective sample is at least %s, and %d of %s draws diverged.",
		d.MaxRhat, numfmt.Int(int(min(d.MinBulkESS, d.MinTailESS))), d.Divergences, numfmt.Int(d.Draws)))
	return c, nil
}

func slowest(s *Subject) (out []Mixing) {
	const listed, traced, tracedChains, traceLength = 8, 2, 4, 150
	all := slices.Clone(s.Fit.Quantities)
	all = slices.DeleteFunc(all, func(q fit.Quantity) bool { return q.Diagnostics == nil })
	ess := func(q fit.Quantity) float64 { return min(q.Diagnostics.BulkESS, q.Diagnostics.TailESS) }
	slices.SortStableFunc(all, func(a, b fit.Quantity) int { return cmp.Compare(ess(a), ess(b)) })
	worst := slices.IndexFunc(all, func(q fit.Quantity) bool { return q.Diagnostics.Rhat == s.Fit.Diagnostics.MaxRhat })
	traces := 0
	for i, q := range all {
		if i >= listed && i != worst {
			continue
		}
		m := Mixing{Label: q.Label, Unit: q.Unit, Diagnostics: *q.Diagnostics}
		if chains := s.Fit.Chains(&q); traces < traced && s.Fit.Known(&q) && stats.Finite(q.Draws...) {
			for _, chain := range chains[:min(len(chains), tracedChains)] {
				m.Trace = append(m.Trace, rounded(stats.Thin(chain, traceLength)))
			}
			traces++
		}
		out = append(out, m)
	}
	return out
}

// rounded returns a copy to five digits, for numbers that are only drawn.
func rounded(x []float64) []float64 {
	out := make([]float64, len(x))
	for i, v := range x {
		out[i] = numfmt.Round(v, 5)
	}
	return out
}

// Table implements Result.
func (c *Convergence) Table() tabular.Table {
	t := tabular.Table{
		Title: "The quantities that mixed most slowly", Caption: "R-hat compares the chains. The effective samples are for the middle of the posterior, and for its 5% and 95% points.",
		Header: []string{"Quantity", "R-hat", "Effective sample, bulk", "Effective sample, tails"},
	}
	for _, m := range c.Slowest {
		t.Add(tabular.Text(m.Label), tabular.Fixed(m.Rhat, 3), tabular.Fixed(m.BulkESS, 0), tabular.Fixed(m.TailESS, 0))
	}
	return t
}
