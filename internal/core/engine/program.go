package engine

import (
	"maps"
	"slices"

	"echino/internal/core/kernel"
)

// Program replays the steps behind some vectors. It holds working memory, so each
// goroutine needs its own.
type Program struct {
	code   []kernel.Instruction
	tables []int32
	memory []float64
	places map[*node]int
}

// Compile returns a program in which each of the vectors can be reached: the
// inputs to be set, and the results to be read. It leaves out every other step.
func Compile(vectors ...Vector) *Program {
	var wanted []*node
	for _, x := range vectors {
		if x.node.op != constant {
			need(wanted == nil || wanted[0].graph == x.node.graph, "the vectors belong to different graphs")
			wanted = append(wanted, x.node)
		}
	}
	if wanted == nil {
		return &Program{}
	}
	g := wanted[0].graph
	return layOut(g, plan(g, wanted), wanted)
}

// Values returns the memory of one of the vectors that the program was compiled
// for. Write to an input's before Run, and read a result's after it.
func (p *Program) Values(x Vector) []float64 {
	if x.node.op == constant {
		return x.Values()
	}
	at, ok := p.places[x.node]
	need(ok, "the program was not compiled for this vector")
	return p.memory[at : at+x.Len() : at+x.Len()]
}

// Outlets names the slice through which each input is set, or each result is read.
type Outlets map[*[]float64]Vector

// Compile returns the program for the vectors, and points each slice at its memory.
func (o Outlets) Compile() *Program {
	p := Compile(slices.Collect(maps.Values(o))...)
	for slice, x := range o {
		*slice = p.Values(x)
	}
	return p
}

// Run works out every result from the inputs, which it leaves as they are.
func (p *Program) Run() { kernel.Run(p.code, p.tables, p.memory) }
