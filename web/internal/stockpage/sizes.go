package stockpage

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// sizeSource is one of a stock's two size tables.
type sizeSource struct {
	table, title string
	of           func(*stock.Stock) *stock.Sizes
	// ahead is how many years past the last landings it may run.
	ahead int
}

var sizeSources = []sizeSource{
	{"sizes", "Sizes in the catch", func(s *stock.Stock) *stock.Sizes { return &s.CatchSizes }, 0},
	{"survey_sizes", "Sizes in the survey", func(s *stock.Stock) *stock.Sizes { return &s.SurveySizes }, 1},
}

// binSpan returns the first and last class of bin b. The last bin is open above.
func binSpan(z *stock.Sizes, b int) (first, last int) {
	if b+1 < len(z.Bins) {
		return z.Bins[b], z.Bins[b+1] - 1
	}
	return z.Bins[b], z.Bins[b]
}

func binLabel(k stock.Classes, z *stock.Sizes, b int) string {
	first, last := binSpan(z, b)
	label := plain(k.Mid(first))
	switch {
	case b == len(z.Bins)-1:
		label += "+"
	case last > first:
		label += "–" + plain(k.Mid(last))
	}
	return label
}

// defaultN is the effective sample size of a year for which none was given.
func defaultN(y *stock.SizeSample) float64 { return math.Sqrt(stats.Sum(y.Counts)) }

func hasDefaultN(y *stock.SizeSample) bool {
	return math.Abs(y.EffectiveN-defaultN(y)) <= 1e-9*y.EffectiveN
}

func (source sizeSource) grid(s *stock.Stock) grid {
	z := source.of(s)
	t := grid{
		name: source.table, caption: source.title + ": animals by the midpoint of their class (" + s.SizeUnit + ")",
		corner: "Year", startAtEnd: true, columns: []line{{"n", "effective_n", "Effective sample size"}},
	}
	for _, y := range z.Samples {
		t.rows = append(t.rows, plainLine(strconv.Itoa(y.Year)))
	}
	for b := range z.Bins {
		label := binLabel(s.Classes, z, b)
		t.columns = append(t.columns, line{strconv.Itoa(b + 1), label, label})
	}
	countRule := zeroOrMore.orBlank()
	t.at = func(row, column int) cell {
		if column == 0 {
			return source.effectiveN(s, row)
		}
		c := number(z.Samples[row].Counts[column-1], countRule, func(s *stock.Stock, x float64) {
			y := &source.of(s).Samples[row]
			follows := hasDefaultN(y)
			if y.Counts[column-1] = x; follows {
				y.EffectiveN = defaultN(y)
			}
		})
		c.ghost = "0"
		return c
	}
	t.addYears = func(s *stock.Stock, _ workspace.Drafts, years []int) (grid, error) {
		err := source.addSamples(s, years)
		return source.grid(s), err
	}
	t.startOf = func(values int) (int, error) { return countsStart(values, len(z.Bins)) }
	return t
}

// effectiveN is blank, and follows the counts, until a number is typed in it.
func (source sizeSource) effectiveN(s *stock.Stock, row int) cell {
	y := &source.of(s).Samples[row]
	c := number(y.EffectiveN, aboveZero.orBlank(), func(s *stock.Stock, x float64) {
		y := &source.of(s).Samples[row]
		if y.EffectiveN = x; x == 0 {
			y.EffectiveN = defaultN(y)
		}
	})
	if c.ghost = numfmt.Short(defaultN(y), 3); hasDefaultN(y) {
		c.text = ""
	}
	return c
}

// addYear adds an empty sample, and returns its row.
func (source sizeSource) addYear(s *stock.Stock, year int) int {
	z := source.of(s)
	if len(z.Bins) == 0 {
		for k := range s.Classes.Count {
			z.Bins = append(z.Bins, k)
		}
	}
	row, _ := slices.BinarySearchFunc(z.Samples, year, func(y stock.SizeSample, year int) int { return y.Year - year })
	z.Samples = slices.Insert(z.Samples, row, stock.SizeSample{Year: year, Counts: make([]float64, len(z.Bins))})
	return row
}

func (source sizeSource) removeYear(s *stock.Stock, drafts workspace.Drafts, year int) {
	z := source.of(s)
	z.Samples = slices.DeleteFunc(z.Samples, func(y stock.SizeSample) bool { return y.Year == year })
	dropDrafts(drafts, fmt.Sprintf("%s-%d-", source.table, year))
	if len(z.Samples) == 0 {
		*z = stock.Sizes{}
		dropDrafts(drafts, source.table+"-")
	}
}

func (p *Page) sizesView() g.Node {
	s, source := p.ws.Stock(), sizeSources[p.sizeSource]
	z := source.of(s)
	nodes := g.Group{ui.Segments("Where the animals were measured", []string{"Catch", "Survey"}, p.sizeSource, ui.Set(&p.sizeSource))}
	if len(z.Samples) == 0 {
		return append(nodes, ui.Hint("There are none yet. Import a table of them at the top of the page, or add a year and type its counts."), p.addSizeYear(source))
	}
	t := source.grid(s)
	t.extra = func(row int) g.Node {
		year := z.Samples[row].Year
		return ui.Button("Remove", func() {
			p.edit(fmt.Sprintf("removing the sizes of %d", year), func(s *stock.Stock, d workspace.Drafts) { source.removeYear(s, d, year) })
		}, ui.Quiet, ui.TestID(fmt.Sprintf("%s-%d-remove", source.table, year)), h.Aria("label", fmt.Sprintf("Remove the sizes of %d", year)))
	}
	weight := numberAt(s, aboveZero.orBlank(), func(s *stock.Stock) *float64 { return &source.of(s).Weight })
	return append(nodes,
		ui.Hint("Type over any cell, or paste a block. A blank effective sample size is the square root of the number measured."),
		p.gridView(t),
		p.addSizeYear(source, p.field(ui.Field{Label: "Weight of these data", Placeholder: "1", Hint: "Multiplies each effective sample size."}, weight.named(source.table, "weight"))),
		p.figure(source.table+"-chart", source.chart))
}

func (p *Page) addSizeYear(source sizeSource, more ...g.Node) g.Node {
	s := p.ws.Stock()
	var free []ui.Option[int]
	for year := s.LastYear() + source.ahead; year >= s.FirstYear; year-- {
		if !slices.ContainsFunc(source.of(s).Samples, func(y stock.SizeSample) bool { return y.Year == year }) {
			free = append(free, ui.Option[int]{Value: year, Label: strconv.Itoa(year)})
		}
	}
	field := ui.Field{ID: "add-size-year", Label: "Add a year", Hint: "For a later year, first add its season under Fishery."}
	return ui.Fields(ui.Select(field, free, -1, func(year int) {
		var row int
		p.ws.Edit(fmt.Sprintf("adding the sizes of %d", year), func(s *stock.Stock) { row = source.addYear(s, year) })
		p.focusCell(source.grid(p.ws.Stock()), row, 1)
	}), g.Group(more))
}
