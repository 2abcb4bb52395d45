// Package engine makes a model's derivatives for it.
//
// A model is written as equations on Vectors. Running that code once records a
// Graph. Gradient adds the reverse sweep to the same graph, and Compile turns
// the part that is wanted into a Program, which replays it with no allocation.
//
// Recording is where the savings are made. Whatever rests on constants alone is
// worked out at once, a step that has been recorded before is shared, and
// multiplying by 0 or 1 or adding 0 records nothing. So a model may be written for
// its most general case, and a stock pays only for what it uses.
//
// Lengths that do not match are a mistake in the model's code, and panic.
package engine

import (
	"math"
	"runtime"
	"slices"
)

// Vector is a row of numbers that never changes: a constant, or a step in a
// Graph. A single number is a Vector of length 1.
type Vector struct{ node *node }

// Graph holds every step that follows from its inputs. The zero Graph is empty.
// One goroutine at a time may record on it, but constants belong to no graph.
type Graph struct {
	nodes     []*node
	recorded  map[signature]*node
	constants map[uint64][]*node // by hash

	spareNodes    []node
	spareOperands []*node
}

// node is one step. Its operands come before it in its graph.
type node struct {
	op       op
	length   int
	operands []*node
	// offset is where a slice or a piece begins.
	offset int
	// table is a constant list of places, or the shape of a matrix.
	table  *node
	matrix *Matrix

	graph *Graph
	order int

	// These describe a constant.
	values  []float64
	hash    uint64
	uniform bool
}

const mostOperands = 4

// signature is all that tells one step from another.
type signature struct {
	op                    op
	length, offset, table int32
	operands              [mostOperands]int32
}

// Input returns n numbers that are set anew for each run of a Program.
func (g *Graph) Input(n int) Vector { return Vector{g.append(node{op: input, length: n})} }

// Of returns a constant.
func Of(values ...float64) Vector { return own(slices.Clone(values)) }

// Repeat returns a constant with one value n times.
func Repeat(value float64, n int) Vector { return own(slices.Repeat([]float64{value}, n)) }

func own(values []float64) Vector {
	n := &node{op: constant, length: len(values), values: values, uniform: len(values) > 0}
	for _, x := range values {
		n.hash = (n.hash<<7 ^ n.hash>>31 ^ math.Float64bits(x)) * 0x9e3779b97f4a7c15
		n.uniform = n.uniform && x == values[0]
	}
	return Vector{n}
}

func tableOf(places []int) *node {
	values := make([]float64, len(places))
	for i, place := range places {
		values[i] = float64(place)
	}
	return own(values).node
}

func (n *node) places() []int {
	places := make([]int, n.length)
	for i, value := range n.values {
		places[i] = int(value)
	}
	return places
}

// Len is the number of elements.
func (x Vector) Len() int { return x.node.length }

// Constant reports whether x rests on no input.
func (x Vector) Constant() bool { return x.node.op == constant }

// Values returns the elements of a constant. They must not be changed.
func (x Vector) Values() []float64 {
	need(x.node.op == constant, "only a constant has values before it is run")
	return x.node.values
}

// Value returns the first element of a constant.
func (x Vector) Value() float64 { return x.Values()[0] }

// is reports whether x is a constant with one value throughout.
func (x Vector) is(value float64) bool { return x.node.uniform && x.node.values[0] == value }

func (n *node) operand(i int) Vector { return Vector{n.operands[i]} }

func need(holds bool, rule string) {
	if !holds {
		panic("engine: " + rule)
	}
}

// record returns the result of a step: a constant if its operands are, and
// otherwise its place in their graph.
func record(step node, operands ...Vector) Vector {
	var g *Graph
	for _, x := range operands {
		if x.node.op != constant {
			need(g == nil || g == x.node.graph, "the operands belong to different graphs")
			g = x.node.graph
		}
	}
	if g == nil {
		return fold(step, operands)
	}
	return Vector{g.share(step, operands)}
}

// share adds a step to the graph, unless it is there already.
func (g *Graph) share(step node, operands []Vector) *node {
	key := signature{op: step.op, length: int32(step.length), offset: int32(step.offset)}
	var adopted [mostOperands]*node
	for i, x := range operands {
		adopted[i] = g.adopt(x.node)
		key.operands[i] = int32(adopted[i].order)
	}
	if step.table != nil {
		step.table = g.adopt(step.table)
		key.table = int32(step.table.order)
	}
	if g.recorded == nil {
		g.recorded = map[signature]*node{}
	}
	found := g.recorded[key]
	if found == nil {
		step.operands = take(&g.spareOperands, len(operands))
		copy(step.operands, adopted[:])
		found = g.append(step)
		g.recorded[key] = found
	}
	return found
}

// adopt returns the graph's own copy of a constant, of which it keeps only one.
func (g *Graph) adopt(n *node) *node {
	if n.graph == g {
		return n
	}
	for _, known := range g.constants[n.hash] {
		if slices.Equal(known.values, n.values) {
			return known
		}
	}
	if g.constants == nil {
		g.constants = map[uint64][]*node{}
	}
	adopted := g.append(*n)
	g.constants[n.hash] = append(g.constants[n.hash], adopted)
	return adopted
}

// take cuts n elements from a block. In a browser, memory costs far less in blocks than in pieces.
func take[T any](spare *[]T, n int) []T {
	if len(*spare) < n {
		*spare = make([]T, 128)
	}
	taken := (*spare)[:n:n]
	*spare = (*spare)[n:]
	return taken
}

func (g *Graph) append(step node) *node {
	n := &take(&g.spareNodes, 1)[0]
	*n = step
	n.graph = g
	n.order = len(g.nodes)
	if n.order%1024 == 0 { // in a browser, garbage is collected only if long work gives way now and then
		runtime.Gosched()
	}
	g.nodes = append(g.nodes, n)
	return n
}

// op is the kind of a step.
type op int32

// Each op is recorded by the method of about the same name.
const (
	input op = iota
	constant
	add
	scale // a vector times one number
	multiply
	divide
	larger
	smaller
	below
	exp
	log
	sqrt
	logistic
	softCap
	softCapSlope
	lnGamma
	digamma
	gammaShare
	gammaShareSlope
	slice
	place // a vector with a piece added to part of it
	gather
	scatter
	sumLogs
	carry
	dots
	outer
	mix
	product
	substitute
	eliminate
	pairs // the slope of a product by its matrix
)
