package growth

import (
	"fmt"
	"math"
	"sort"

	"echino/internal/fault"
	"echino/internal/numfmt"
)

// MaxClasses is the most size classes that a matrix may have.
const MaxClasses = 500

// Classes are size classes of any widths.
type Classes struct {
	Edges []float64 `json:"edges"` // rising, and one more than there are classes
	// Open lets animals grow past the last edge and out of the matrix. Otherwise
	// the last class is a plus group, which keeps them.
	Open bool `json:"open,omitempty"`
}

// EqualClasses divides the sizes from one edge to another into count classes.
func EqualClasses(from, to float64, count int) (Classes, error) {
	if err := checkCount(count); err != nil {
		return Classes{}, err
	}
	if !(to > from) {
		return Classes{}, fault.New("size classes", "Enter a larger upper size", "they run from %g to %g", from, to)
	}
	edges := make([]float64, count+1)
	for i := range edges {
		edges[i] = from + (to-from)*float64(i)/float64(count)
	}
	c := Classes{Edges: edges}
	return c, c.Validate()
}

func checkCount(count int) error {
	if count < 2 || count > MaxClasses {
		return fault.New("size classes", fmt.Sprintf("Use from 2 to %d", MaxClasses), "there are %d", max(count, 0))
	}
	return nil
}

// Validate reports edges that do not make classes.
func (c Classes) Validate() error {
	if err := checkCount(c.Count()); err != nil {
		return err
	}
	for i, edge := range c.Edges {
		place := fmt.Sprintf("size classes, edge %d", i+1)
		if !(math.Abs(edge) < 1e9) {
			return fault.New(place, "Enter a size", "%g is not a usable size", edge)
		}
		if i > 0 && edge <= c.Edges[i-1] {
			return fault.New(place, "List the edges from smallest to largest", "%g follows %g", edge, c.Edges[i-1])
		}
	}
	return nil
}

// Count is the number of classes.
func (c Classes) Count() int { return len(c.Edges) - 1 }

// Mid is the midpoint of class k, counted from 0.
func (c Classes) Mid(k int) float64 { return (c.Edges[k] + c.Edges[k+1]) / 2 }

// Width is the width of class k.
func (c Classes) Width(k int) float64 { return c.Edges[k+1] - c.Edges[k] }

// Labels names each class by its edges, as "50–100".
func (c Classes) Labels() []string {
	labels := make([]string, c.Count())
	for k := range labels {
		labels[k] = numfmt.Short(c.Edges[k], 5) + "–" + numfmt.Short(c.Edges[k+1], 5)
	}
	if last := len(labels) - 1; !c.Open {
		labels[last] = numfmt.Short(c.Edges[last], 5) + " and over"
	}
	return labels
}

// Midpoints names each class by its midpoint, as a stock's growth table does.
func (c Classes) Midpoints() []string {
	labels := make([]string, c.Count())
	for k := range labels {
		labels[k] = numfmt.Exact(numfmt.Round(c.Mid(k), 12))
	}
	return labels
}

// top is the upper edge of class k, which a plus group lacks.
func (c Classes) top(k int) float64 {
	if k == c.Count()-1 && !c.Open {
		return math.Inf(1)
	}
	return c.Edges[k+1]
}

// find returns the class of a size: the first for any size below it, and Count
// for one that has left an open last class.
func (c Classes) find(size float64) int {
	return sort.Search(c.Count(), func(k int) bool { return size < c.top(k) })
}

// Labelled lays a square matrix out as a table, with its rows and columns labelled.
func Labelled(corner string, labels []string, values [][]float64, format func(float64) string) [][]string {
	rows := [][]string{append([]string{corner}, labels...)}
	for i, numbers := range values {
		row := []string{labels[i]}
		for _, v := range numbers {
			row = append(row, format(v))
		}
		rows = append(rows, row)
	}
	return rows
}
