package chart

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/tabular"
	"echino/internal/words"
)

// series is the data of one layer. Any of y, low, high and labels may be nil.
type series struct {
	name            string
	x, y, low, high []float64
	labels          []string
	grid            *Heat
}

// item is values[i], or NaN beyond the end.
func item(values []float64, i int) float64 {
	if i < 0 || i >= len(values) {
		return math.NaN()
	}
	return values[i]
}

func (s series) label(i int) string {
	if i < len(s.labels) {
		return s.labels[i]
	}
	return ""
}

// rising reports whether the series has one value for each X, in order, and so
// can be read by X alone.
func (s series) rising() bool {
	for i, x := range s.x {
		if !stats.Finite(x) || i > 0 && x <= s.x[i-1] {
			return false
		}
	}
	return s.labels == nil && s.grid == nil
}

// index finds x in a rising series, or returns −1.
func (s series) index(x float64) int {
	if i, ok := slices.BinarySearch(s.x, x); ok {
		return i
	}
	return -1
}

func (c Chart) series() []series {
	var all []series
	for _, layer := range c.Layers {
		all = append(all, layer.data()...)
	}
	return all
}

// union is every X of some rising series, in order.
func union(all []series) []float64 {
	var xs []float64
	for _, s := range all {
		xs = append(xs, s.x...)
	}
	slices.Sort(xs)
	return slices.Compact(xs)
}

// Numbers has a row for each X where the layers mostly share them, and otherwise
// a row for each point.
func (c Chart) Numbers() tabular.Table {
	all := c.series()
	t := tabular.Table{Title: c.Title, Warning: c.Warning}
	longest, rising := 0, len(all) <= 24
	for _, s := range all {
		if s.grid != nil {
			t.Header, t.Rows = c.gridNumbers(s.grid)
			return t
		}
		longest, rising = max(longest, len(s.x)), rising && s.rising()
	}
	if xs := union(all); rising && 2*len(xs) <= 3*longest {
		t.Header, t.Rows = c.wideNumbers(all, xs)
	} else {
		t.Header, t.Rows = c.longNumbers(all)
	}
	return t
}

func (c Chart) wideNumbers(all []series, xs []float64) (header []string, rows [][]tabular.Cell) {
	header = []string{words.WithUnit(c.X.Label, c.X.Unit)}
	rows = make([][]tabular.Cell, len(xs))
	for i, x := range xs {
		rows[i] = []tabular.Cell{c.X.cell(x)}
	}
	for _, s := range all {
		for k, values := range [][]float64{s.y, s.low, s.high} {
			if values == nil {
				continue
			}
			header = append(header,
				words.WithUnit(cmp.Or(s.name, c.Y.Label)+[...]string{"", ", low", ", high"}[k], c.Y.Unit))
			for i, x := range xs {
				rows[i] = append(rows[i], c.Y.cell(item(values, s.index(x))))
			}
		}
	}
	return header, rows
}

func (c Chart) longNumbers(all []series) (header []string, rows [][]tabular.Cell) {
	header = []string{"Series", words.WithUnit(c.X.Label, c.X.Unit), words.WithUnit(c.Y.Label, c.Y.Unit)}
	ranges := slices.ContainsFunc(all, func(s series) bool { return s.low != nil })
	labels := slices.ContainsFunc(all, func(s series) bool { return s.labels != nil })
	if ranges {
		header = append(header, "Low", "High")
	}
	if labels {
		header = append(header, "Label")
	}
	for _, s := range all {
		for i, x := range s.x {
			row := []tabular.Cell{tabular.Text(cmp.Or(s.name, c.Y.Label)), c.X.cell(x), c.Y.cell(item(s.y, i))}
			if ranges {
				row = append(row, c.Y.cell(item(s.low, i)), c.Y.cell(item(s.high, i)))
			}
			if labels {
				row = append(row, tabular.Text(s.label(i)))
			}
			rows = append(rows, row)
		}
	}
	return header, rows
}

func (c Chart) gridNumbers(m *Heat) (header []string, rows [][]tabular.Cell) {
	header = []string{words.WithUnit(c.Y.Label, c.Y.Unit) + " ↓, " + words.WithUnit(c.X.Label, c.X.Unit) + " →"}
	for _, x := range m.X {
		header = append(header, c.X.value(x))
	}
	for i, values := range m.Values[:min(len(m.Values), len(m.Y))] {
		row := []tabular.Cell{c.Y.cell(m.Y[i])}
		for j := range m.X {
			row = append(row, tabular.Num(item(values, j)))
		}
		rows = append(rows, row)
	}
	return header, rows
}
