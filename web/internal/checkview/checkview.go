// Package checkview draws the results of package diagnose, for the page and the report.
package checkview

import (
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/diagnose"
	"echino/internal/core/trust"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// Badge shows a verdict.
func Badge(v diagnose.Verdict) g.Node {
	levels := map[diagnose.Verdict]ui.Level{diagnose.Pass: ui.Good, diagnose.Caution: ui.Warning, diagnose.Fail: ui.Bad}
	if level, ok := levels[v]; ok {
		return ui.Badge(level, v.Label())
	}
	return ui.Badge(ui.Info, v.Label())
}

// Finding says what a check found, and what to do about it.
func Finding(f diagnose.Finding) g.Node {
	return g.Group{h.P(g.Text(f.Summary)), h.P(h.Strong(g.Text("What to do: ")), g.Text(f.Advice))}
}

// Tally counts the verdicts in a sentence, such as "Of 10 checks, 2 fail and 8 pass."
func Tally(results diagnose.Results) string {
	counts := map[diagnose.Verdict]int{}
	for _, r := range results {
		counts[r.Judgement().Verdict]++
	}
	verbs := map[diagnose.Verdict][2]string{
		diagnose.Fail: {"fails", "fail"}, diagnose.Caution: {"calls for caution", "call for caution"},
		diagnose.Pass: {"passes", "pass"}, diagnose.Skipped: {"cannot be judged", "cannot be judged"},
	}
	var parts []string
	for _, v := range trust.Verdicts {
		if n := counts[v]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, verbs[v][min(n, 2)-1]))
		}
	}
	if n := len(diagnose.Checks) - len(results); n > 0 {
		parts = append(parts, fmt.Sprintf("%d %s not been run", n, [2]string{"has", "have"}[min(n, 2)-1]))
	}
	if n := len(parts); n > 1 {
		parts = append(parts[:n-2], parts[n-2]+" and "+parts[n-1])
	}
	return fmt.Sprintf("Of %d checks, %s.", len(diagnose.Checks), strings.Join(parts, ", "))
}

// Figure is one of a result's charts.
type Figure struct {
	// ID is unique among the figures of all checks, and names its files.
	ID string
	chart.Figure
}

// Figures draws a result. One that was read from a damaged project gives fewer
// points, and never a panic.
func Figures(result diagnose.Result) []Figure {
	if len(result.Table().Rows) == 0 {
		return nil
	}
	switch r := result.(type) {
	case *diagnose.Convergence:
		return traces(r)
	case *diagnose.Jitter:
		return jitter(r)
	case *diagnose.Residuals:
		return residuals(r)
	case *diagnose.Predictive:
		return predictive(r)
	case *diagnose.Priors:
		return priors(r)
	case *diagnose.Retrospective:
		return retrospective(r)
	case *diagnose.Hindcast:
		return hindcast(r)
	case *diagnose.Backtest:
		return pastForecasts(r)
	case *diagnose.Profiles:
		return profiles(r)
	case *diagnose.Sensitivity:
		return sensitivity(r)
	case *diagnose.RiskSensitivity:
		return risks(r)
	}
	return nil
}

// column picks one number from each row.
func column[T any](rows []T, pick func(T) float64) []float64 {
	out := make([]float64, len(rows))
	for i, row := range rows {
		out[i] = pick(row)
	}
	return out
}
