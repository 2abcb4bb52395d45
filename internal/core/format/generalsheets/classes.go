package generalsheets

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/general"
	"echino/internal/table"
)

func evenEdges(first, width float64, classes int) []float64 {
	edges := make([]float64, classes+1)
	for k := range edges {
		edges[k] = tidy(first + (float64(k)-0.5)*width)
	}
	return edges
}

func (r *reader) readClasses() {
	evenKeys := []string{"first_size", "class_width", "classes"}
	if x, ok := r.settings["edges"]; ok {
		for _, key := range evenKeys {
			if other, ok := r.settings[key]; ok {
				other.fail("value", "Leave either edges or "+strings.Join(evenKeys, ", ")+" blank",
					"the classes are given twice")
			}
		}
		r.g.Edges = x.list()
		r.checkEdges(x)
		return
	}
	first, okFirst := r.needSetting("first_size")
	width, okWidth := r.needSetting("class_width")
	count, okCount := r.needSetting("classes")
	if !okFirst || !okWidth || !okCount {
		return
	}
	classes := count.whole("value")
	if classes < 2 || classes > general.MaxClasses {
		count.fail("value", fmt.Sprintf("Use from 2 to %d classes", general.MaxClasses), "there are %d size classes",
			classes)
		return
	}
	r.g.Edges = evenEdges(first.number("value"), width.number("value"), classes)
	r.checkEdges(width)
}

// checkEdges refuses classes into which sizes cannot be sorted.
func (r *reader) checkEdges(x row) {
	edges := r.g.Edges
	if len(edges) < 3 || len(edges) > general.MaxClasses+1 {
		x.fail("value", fmt.Sprintf("Give the bounds of 2 to %d classes", general.MaxClasses), "there are %d edges",
			len(edges))
	}
	for k := 1; k < len(edges); k++ {
		if !(edges[k] > edges[k-1]) {
			x.fail("value", "Give every class a width above zero", "class %d runs from %g to %g", k, edges[k-1], edges[k])
		}
	}
}

func (w *writer) classSettings() cells {
	g := w.g
	first, width := tidy(g.Mids()[0]), tidy(g.Edges[1]-g.Edges[0])
	if slices.Equal(g.Edges, evenEdges(first, width, g.Classes())) {
		return cells{"first_size": num(first), "class_width": num(width), "classes": num(g.Classes())}
	}
	var edges []string
	for _, edge := range g.Edges {
		edges = append(edges, num(edge))
	}
	return cells{"edges": strings.Join(edges, " ")}
}

// classOf returns the class of a size, from 1. One on an edge goes up, the last class
// takes all larger ones, and 0 is below the first.
func classOf(g *general.Stock, size float64) int {
	class, onEdge := slices.BinarySearch(g.Edges, size)
	if onEdge {
		class++
	}
	return min(class, g.Classes())
}

// class reads a size as its class.
func (x row) class(key string) int {
	g, size := x.reader.g, x.number(key)
	class := classOf(g, size)
	top := g.Edges[g.Classes()]
	if class == 0 || size > 2*top {
		x.fail(key, "Give a size in "+x.reader.stock.SizeUnit+", or delete the row",
			"%g is outside the classes, which run from %g to %g", size, g.Edges[0], top)
	}
	return class
}

// sizeOf writes a class as its midpoint.
func (w *writer) sizeOf(class int) string {
	return num(tidy((w.g.Edges[class-1] + w.g.Edges[class]) / 2))
}

// sizeColumn is a column that is headed by a size or a range of them.
type sizeColumn struct {
	table.Column
	low, high float64
}

// byClass sorts a table's columns of sizes into the classes, up to the last that has any.
// Columns narrower than the classes must share them out evenly.
func (r *reader) byClass(s *source) (classes [][]sizeColumn) {
	whole := func(c table.Column, fix, cause string, args ...any) {
		r.mistakes = append(r.mistakes, Mistake{s.Name, -1, c.Header, c.Fault(-1, fix, cause, args...)})
	}
	for _, c := range s.sizes {
		label, _ := columns.ParseLabel(c.Header)
		low, high := label.Ends()
		if factor, ok := table.Convert(label.Unit, r.stock.SizeUnit); ok {
			low, high = tidy(low*factor), tidy(high*factor)
		}
		class := classOf(r.g, low)
		if class == 0 && high <= r.g.Edges[0] && s.Name == Sizes {
			r.note(Sizes, "animals below the first class, which starts at %g, were left out.", r.g.Edges[0])
			continue
		}
		if class == 0 {
			whole(c, "Remove it, or start the classes lower", "it starts below the first class, at %g", r.g.Edges[0])
			continue
		}
		for len(classes) < class {
			classes = append(classes, nil)
		}
		classes[class-1] = append(classes[class-1], sizeColumn{c, low, high})
	}
	const fix = "Give a column for each class from the first, headed by its midpoint, or change the classes in the settings"
	if len(classes) == 0 {
		r.fail(s.Name, s.table.Fault(-1, fix, "no column is of a size within the classes"))
	}
	for k, columns := range classes {
		lower, upper, last := r.g.Edges[k], r.g.Edges[k+1], k == len(classes)-1
		switch {
		case len(columns) == 0:
			r.fail(s.Name, s.table.Fault(-1, fix, "no column is for the class from %g to %g", lower, upper))
			return nil
		case len(columns) > 1 && (s.Name != Sizes || !last && !r.evenly(classes, k)):
			whole(columns[1].Column, fix, "this and %.20q are both in the class from %g to %g", columns[0].Header,
				lower, upper)
		case !last && slices.ContainsFunc(columns, func(c sizeColumn) bool { return c.high > upper }):
			whole(columns[len(columns)-1].Column, fix, "it runs past the edge of a class, at %g", upper)
		}
	}
	return classes
}

// evenly reports whether the columns of a class, at their own spacing, add up to its width.
func (r *reader) evenly(classes [][]sizeColumn, k int) bool {
	columns, width := classes[k], r.g.Edges[k+1]-r.g.Edges[k]
	spacing := math.Abs(columns[1].low - columns[0].low)
	return math.Abs(spacing*float64(len(columns))/width-1) < 1e-6
}

// rowsByClass yields each row of a table, with the columns of each class.
func (r *reader) rowsByClass(name string) iter.Seq2[row, [][]sizeColumn] {
	return func(yield func(row, [][]sizeColumn) bool) {
		var sorted *source
		var classes [][]sizeColumn
		for _, x := range r.rows(name) {
			if x.source != sorted {
				sorted, classes = x.source, r.byClass(x.source)
			}
			if classes == nil || !yield(x, classes) {
				return
			}
		}
	}
}
