package engine

import (
	"math"

	"echino/internal/core/kernel"
)

// arena gives each step its place in a program's memory. A place is used again as
// soon as its step is no longer needed, so that the work stays in the processor's cache.
type arena struct {
	program *Program
	size    int
	// places is −1 for a step that has none yet.
	places []int
	// lastUse is the last task that reads each step.
	lastUse []int
	free    map[int][]int // by room
	fixed   []*node       // the inputs and constants
	listed  map[*node]int // the place of each table
}

const forGood = math.MaxInt

func layOut(g *Graph, tasks []task, wanted []*node) *Program {
	a := &arena{
		program: &Program{code: make([]kernel.Instruction, 0, len(tasks)*9/8), places: map[*node]int{}},
		places:  make([]int, len(g.nodes)),
		lastUse: make([]int, len(g.nodes)),
		free:    map[int][]int{},
		listed:  map[*node]int{},
	}
	for i := range a.places {
		a.places[i] = -1
	}
	for i := range tasks {
		for _, operand := range tasks[i].operands() {
			if operand != nil {
				a.lastUse[operand.root().order] = i
			}
		}
	}
	for _, n := range wanted {
		a.lastUse[n.root().order] = forGood
	}
	for i := range tasks {
		a.emit(&tasks[i], i)
		a.release(&tasks[i], i)
	}

	p := a.program
	for _, n := range wanted {
		p.places[n] = int(a.place(n))
	}
	p.memory = make([]float64, a.size+kernel.Block) // Pairs reads to the end of a block
	for _, n := range a.fixed {
		copy(p.memory[a.places[n.order]:], n.values)
	}
	return p
}

// room is the memory that a step takes. It is even, so that lanes stay aligned.
func (n *node) room() int {
	size := n.length
	switch n.op {
	case product:
		size = (size + kernel.Block - 1) / kernel.Block * kernel.Block
	case gammaShare: // its slopes follow it
		size *= 2
	case eliminate:
		size += n.operands[3].length
	}
	return size + size&1
}

// place returns where a step lies. An input or a constant gets memory of its own.
func (a *arena) place(n *node) int32 {
	switch {
	case n.op == slice:
		return a.place(n.root()) + int32(n.offset)
	case a.places[n.order] < 0:
		a.places[n.order] = a.grow(n.room())
		a.lastUse[n.order] = forGood
		a.fixed = append(a.fixed, n)
	}
	return int32(a.places[n.order])
}

func (a *arena) grow(room int) (at int) {
	a.size += room
	return a.size - room
}

func (a *arena) take(room int) (at int) {
	free := a.free[room]
	if len(free) == 0 {
		return a.grow(room)
	}
	a.free[room] = free[:len(free)-1]
	return free[len(free)-1]
}

// release frees the operands that a task was the last to read.
func (a *arena) release(t *task, index int) {
	for _, operand := range t.operands() {
		if operand == nil {
			continue
		}
		n := operand.root()
		if a.lastUse[n.order] == index {
			a.lastUse[n.order] = -1
			a.free[n.room()] = append(a.free[n.room()], a.places[n.order])
		}
	}
}

func (a *arena) emit(t *task, index int) {
	n := t.result
	in := t.instruction(a.place)
	if n.op == place {
		a.emitPlace(t, in, index)
		return
	}
	a.places[n.order] = a.take(n.room())
	in.Z = a.place(n)
	if t.table != nil {
		in.W = a.table(t.table)
	}
	a.add(in)
}

// emitPlace adds the piece where its vector lies, unless that is needed again as it was.
func (a *arena) emitPlace(t *task, in kernel.Instruction, index int) {
	n, base := t.result, t.x
	spent := base.op != slice && a.lastUse[base.order] == index && base.room() == n.room()
	if spent && t.y.root() != base && t.b.root() != base {
		a.places[n.order] = a.places[base.order]
		a.lastUse[base.order] = -1
	} else {
		a.places[n.order] = a.take(n.room())
		a.add(kernel.Instruction{Op: kernel.Scale, N: in.N, Z: a.place(n), X: in.X, A: in.A})
	}
	a.add(t.addInPlace(in, a.place(n)))
}

// add appends an instruction, in its quicker form if it sets only one number.
func (a *arena) add(in kernel.Instruction) {
	if in.N == 1 {
		switch in.Op {
		case kernel.CombineAll:
			in.Op = kernel.CombineOne
		case kernel.Scale:
			in.Op = kernel.ScaleOne
		case kernel.Dots:
			in.Op = kernel.DotOne
		case kernel.Divide:
			in.Op = kernel.DivideOne
		}
	}
	a.program.code = append(a.program.code, in)
}

func (a *arena) table(list *node) int32 {
	p := a.program
	if _, ok := a.listed[list]; !ok {
		a.listed[list] = len(p.tables)
		p.tables = list.appendTo(p.tables)
	}
	return int32(a.listed[list])
}

func (n *node) appendTo(tables []int32) []int32 {
	for _, value := range n.values {
		tables = append(tables, int32(value))
	}
	return tables
}
