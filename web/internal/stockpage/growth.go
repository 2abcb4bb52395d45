package stockpage

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// curveSettings are the keys of the settings from which a matrix is built.
var curveSettings = []string{"linf", "linf_se", "k", "k_se", "growth_correlation", "growth_cv"}

func growthGrid(s *stock.Stock) grid {
	m := s.Growth.Matrix
	t := grid{
		name: "growth", caption: "Share that grows from each size (row) to each size (column) in a year (" + s.SizeUnit + ")",
		corner: "From", extraHead: "Sum", diagonal: true,
	}
	for k := range m {
		key, size := strconv.Itoa(k+1), plain(s.Classes.Mid(k))
		t.rows, t.columns = append(t.rows, line{key, "row " + size, size}), append(t.columns, line{key, "column " + size, size})
	}
	r := share.orBlank()
	t.at = func(row, column int) cell {
		c := numberAt(s, r, func(s *stock.Stock) *float64 { return &s.Growth.Matrix[row][column] })
		if c.ghost = "0"; c.text != "" {
			c.text = strconv.FormatFloat(math.Round(m[row][column]*1e6)/1e6, 'f', -1, 64)
		}
		return c
	}
	t.extra = func(row int) g.Node {
		sum := stats.Sum(m[row])
		if math.Abs(sum-1) > 0.005 {
			return ui.Badge(ui.Warning, numfmt.Fixed(sum, 3))
		}
		return g.Text(numfmt.Fixed(sum, 3))
	}
	return t
}

// usableGrowth returns the stock's matrix, or nil while its growth is unfinished.
func usableGrowth(s *stock.Stock) [][]float64 {
	if c := s.Growth; c.Matrix == nil && !(c.Linf > s.Classes.First && c.K > 0 && c.LinfSE >= 0 && c.KSE >= 0 && math.Abs(c.Correlation) <= 1) {
		return nil
	}
	m := s.GrowthMatrix()
	for _, row := range m {
		if !stats.Finite(row...) {
			return nil
		}
	}
	return m
}

func transpose(s *stock.Stock, drafts workspace.Drafts) {
	m := s.Growth.Matrix
	for i := range m {
		for j := range i {
			m[i][j], m[j][i] = m[j][i], m[i][j]
		}
	}
	dropDrafts(drafts, "growth-")
}

// useMatrix turns the curve into its matrix. With no usable curve, nothing grows.
func useMatrix(s *stock.Stock, drafts workspace.Drafts) {
	m := usableGrowth(s)
	for k := len(m); k < s.Classes.Count; k++ {
		m = append(m, make([]float64, s.Classes.Count))
		m[k][k] = 1
	}
	s.Growth.Matrix = m
	for _, key := range curveSettings {
		delete(drafts, "settings-"+key)
	}
}

func useCurve(s *stock.Stock, drafts workspace.Drafts) {
	s.Growth.Matrix = nil
	dropDrafts(drafts, "growth-")
}

func (p *Page) growthView() g.Node {
	s := p.ws.Stock()
	var editor g.Node
	if s.Growth.Matrix == nil {
		editor = g.Group{
			ui.Hint("The growth matrix is built from a von Bertalanffy curve. The errors of its parameters set how much animals differ."),
			p.curveFields(),
			ui.Row(ui.Button("Edit the matrix cell by cell", func() { p.edit("the change to a matrix", useMatrix) }, ui.TestID("use-matrix"))),
		}
	} else {
		editor = g.Group{
			ui.Hint("Each row should sum to 1; small differences are scaled away. Recruits enter as the first row does."),
			p.gridView(growthGrid(s)),
			ui.Row(
				ui.Button("Swap rows and columns", func() { p.edit("swapping rows and columns", transpose) }, ui.TestID("transpose")),
				ui.Button("Use a growth curve instead", func() { p.edit("the change to a curve", useCurve) }, ui.TestID("use-curve"))),
		}
	}
	return g.Group{
		editor,
		h.P(g.Text("With tag returns, the "), h.A(h.Href("#/growth"), g.Text("Growth page")), g.Text(" fits a curve and makes the matrix for you.")),
		p.figure("growth-chart", growthChart),
	}
}

func (p *Page) curveFields() g.Node {
	s := p.ws.Stock()
	unit := s.SizeUnit
	cv := ui.Field{Label: "CV of growth", Hint: "Between animals. It is assumed in place of a blank standard error."}
	return ui.Fields(
		p.setting("linf", ui.Field{Label: "Largest mean size, L∞", Unit: unit}, aboveZero, func(s *stock.Stock) *float64 { return &s.Growth.Linf }),
		p.field(ui.Field{Label: "Standard error of L∞", Unit: unit},
			errorCell(s, "linf_se", func(c *stock.Growth) *float64 { return &c.LinfSE })),
		p.setting("k", ui.Field{Label: "Growth rate, K", Unit: "a year"}, aboveZero, func(s *stock.Stock) *float64 { return &s.Growth.K }),
		p.field(ui.Field{Label: "Standard error of K", Unit: "a year"},
			errorCell(s, "k_se", func(c *stock.Growth) *float64 { return &c.KSE })),
		p.setting("growth_correlation", ui.Field{Label: "Correlation of L∞ and K"}, between(-1, 1, "a value from −1 to 1"),
			func(s *stock.Stock) *float64 { return &s.Growth.Correlation }),
		g.If(s.Growth.UsesCV() || p.ws.Drafts()["settings-growth_cv"].Fix != "",
			p.setting("growth_cv", cv, between(1e-4, 1, "a CV such as 0.1"), func(s *stock.Stock) *float64 { return &s.Growth.CV })))
}

// errorCell is a standard error of the curve. Left blank, it follows from the CV of growth.
func errorCell(s *stock.Stock, key string, at func(*stock.Growth) *float64) cell {
	c := cell{text: plain(*at(&s.Growth)), ghost: "not known", set: func(s *stock.Stock, text string) *fault.Error {
		se, err := zeroOrMore.orBlank().parse(text)
		if err != nil {
			return err
		}
		*at(&s.Growth) = se
		if table.Missing(strings.TrimSpace(text)) {
			s.Growth.CV = cmp.Or(s.Growth.CV, stock.UsualGrowthCV)
		}
		if !s.Growth.UsesCV() {
			s.Growth.CV = 0
		}
		return nil
	}}
	if *at(&s.Growth) == 0 && s.Growth.UsesCV() {
		c.text = ""
	}
	return c.named("settings", key)
}
