package fitview

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fittable"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/internal/words"
)

// summarised names the rows of the summary table.
var summarised = []string{
	"M", "firstBiomass", "totalBiomass", "exploitableBiomass", "lastRecruitBiomass", "depletion", "exploitableDepletion", "lastExploitation",
	"f01", "yieldF01", "biomassF01", "f01AllSizes", "yieldF01AllSizes", "biomassF01AllSizes",
}

// digits is the precision of an estimate on a page.
const digits = 3

// estimateCells is a quantity's median and its 5% and 95% points, or words.
func (f *Fit) estimateCells(q *fit.Quantity) []tabular.Cell { return f.estimateRow(q)[1:4] }

// estimateRow is a quantity's label, its estimateCells and its value and standard error at the mode.
func (f *Fit) estimateRow(q *fit.Quantity) []tabular.Cell { return fittable.Row(f.Result, q, digits) }

// Summary tabulates the key results.
func (f *Fit) Summary() Section {
	if f.General() {
		t := fittable.Estimates(f.Result, f.derivedNames(), officialDigits)
		t.Warning = f.Caution()
		if f.Unbounded {
			return Section{Tables: []tabular.Table{t.Named("summary-table")}}
		}
		return Section{Tables: []tabular.Table{f.limitTable().Named("ofl-table"), t.Named("summary-table")}}
	}
	names := summarised
	if f.Stock.Options.FishedStart {
		names = slices.Concat(names, []string{string(stock.U0), "unfishedBiomass", "firstOfUnfished", "lastOfUnfished"})
	}
	t := fittable.Estimates(f.Result, names, digits)
	t.Warning = f.Caution()
	return Section{Tables: []tabular.Table{t.Named("summary-table")}}
}

// Headline gives the few figures that matter most, or words in their place.
func (f *Fit) Headline() g.Node {
	if f.General() {
		return f.ruleHeadline()
	}
	tile := func(label, name string, write func(float64) string, unit string) g.Node {
		q := f.Quantity(name)
		if !f.Known(q) {
			return ui.Stat(label, "Not known", fit.NoUpperBound)
		}
		return ui.Stat(label, withSpace(write(q.Median), unit), "5–95%: "+write(q.Q05)+" to "+write(q.Q95))
	}
	plain := func(x float64) string { return amount(x, "") }
	percent := func(x float64) string { return numfmt.Short(numfmt.Round(100*x, 2), 2) + "%" }
	share := tile(fmt.Sprintf("As a share of %d", f.Stock.FirstYear), "depletion", percent, "")
	if f.Stock.Options.FishedStart {
		share = tile("As a share of unfished", "lastOfUnfished", percent, "")
	}
	return ui.Stats(ui.TestID("headline"),
		tile(fmt.Sprintf("Total biomass, %d", f.now()), "totalBiomass", plain, f.Stock.WeightUnit),
		share,
		tile(fmt.Sprintf("Exploitation rate, %d", f.now()-1), "lastExploitation", percent, ""),
		tile(f.Quantity("M").Label, "M", plain, "a year"))
}

// Verdict says whether an index was missed and the chains converged, and gives the
// run's warnings and then what the checks found. The notes that came with the stock
// follow, more quietly.
func (f *Fit) Verdict(checks ...g.Node) g.Node {
	d := f.Diagnostics
	facts := fmt.Sprintf("%s in %s. Largest R-hat %.3f; smallest effective sample %s (bulk) and %s (tail); %s divergent.",
		words.Count(d.Draws, "draw"), words.Count(d.Chains, "chain"), d.MaxRhat,
		numfmt.Fixed(d.MinBulkESS, 0), numfmt.Fixed(d.MinTailESS, 0), numfmt.Int(d.Divergences))
	verdict := ui.Notice(ui.Good, "The chains converged", ui.TestID("converged"), h.P(g.Text(facts)))
	switch f.Trust().Of(trust.Convergence) {
	case trust.Fail:
		verdict = ui.Notice(ui.Bad, "Not converged", ui.TestID("caveat"), h.P(g.Text(f.Caveat())), h.P(g.Text(facts)))
	case trust.Caution: // the warnings say why
		verdict = ui.Notice(ui.Warning, "The chains converged, with a caution", ui.TestID("converged"), h.P(g.Text(facts)))
	}
	var missed g.Node
	shown := append([]string{f.Caveat()}, f.Stock.Notes...)
	if miss := f.GrossMiss(); miss != nil {
		text := miss.Finding().Text()
		missed = ui.Notice(ui.Bad, "This fit fails", ui.TestID("gross-miss"), h.P(g.Text(text)))
		shown = append(shown, text)
	}
	warnings := slices.DeleteFunc(slices.Clone(f.Warnings), func(w string) bool { return slices.Contains(shown, w) })
	return g.Group{
		missed, g.If(!f.ModeOnly(), verdict), ui.Warnings("Take care", warnings),
		g.Group(checks), g.If(len(f.Stock.Notes) > 0, stockNotes(f.Stock.Notes)),
	}
}

func stockNotes(notes []string) g.Node {
	return h.Div(h.Class("hint"), ui.TestID("fit-notes"), h.Strong(g.Text("Notes on the data")),
		h.Ul(g.Map(notes, func(note string) g.Node { return h.Li(g.Text(note)) })))
}
