package engine

import (
	"cmp"
	"slices"

	"echino/internal/core/kernel"
)

// task is an instruction whose operands have yet to be given places. Any may be nil.
type task struct {
	op            kernel.Op
	result        *node
	x, y, w, a, b *node
	table         *node
}

func (t *task) operands() [5]*node { return [5]*node{t.x, t.y, t.w, t.a, t.b} }

// instruction returns the task's, given where each operand lies. Its result and any table lie at 0.
func (t *task) instruction(place func(*node) int32) kernel.Instruction {
	var at [5]int32
	for i, operand := range t.operands() {
		if operand != nil {
			at[i] = place(operand)
		}
	}
	in := kernel.Instruction{Op: t.op, N: int32(t.result.length), X: at[0], Y: at[1], W: at[2], A: at[3], B: at[4]}
	switch t.result.op {
	case gammaShareSlope:
		in.X += in.N
	case scatter:
		in.A = int32(t.table.length)
	case sumLogs, dots, outer, mix:
		in.W = int32(t.y.length)
	}
	return in
}

// addInPlace has the instruction of a place add its piece to a copy of the vector, which lies at z.
func (t *task) addInPlace(in kernel.Instruction, z int32) kernel.Instruction {
	in.N = int32(t.y.length)
	in.Z = z + int32(t.result.offset)
	in.X = in.Z
	return in
}

// planner chooses an instruction for each step that is needed. One instruction
// may do the work of several steps, which are then left out.
type planner struct {
	one   *node
	users []int
}

// plan returns the tasks behind the wanted steps, in order.
func plan(g *Graph, wanted []*node) (tasks []task) {
	p := planner{one: g.adopt(unit.node)}
	p.users = make([]int, len(g.nodes))
	needed := make([]bool, len(g.nodes))
	for _, n := range wanted {
		p.users[n.order]++
		needed[n.root().order] = true
	}
	steps := 0
	for _, n := range slices.Backward(g.nodes) {
		if p.users[n.order] > 0 {
			steps++
			for _, operand := range n.operands {
				p.users[operand.order]++
			}
		}
	}
	tasks = make([]task, 0, steps)
	for _, n := range slices.Backward(g.nodes) {
		if !needed[n.order] || n.op == input || n.op == constant {
			continue
		}
		t := p.task(n)
		tasks = append(tasks, t)
		for _, operand := range t.operands() {
			if operand != nil {
				needed[operand.root().order] = true
			}
		}
	}
	slices.Reverse(tasks)
	return tasks
}

// root is the step in whose memory n lies.
func (n *node) root() *node {
	if n.op == slice {
		return n.operands[0]
	}
	return n
}

// direct gives the instruction of each op that has one of its own.
var direct = [...]kernel.Op{
	divide: kernel.Divide, larger: kernel.Larger, smaller: kernel.Smaller, below: kernel.Below,
	exp: kernel.Exp, log: kernel.Log, sqrt: kernel.Sqrt, logistic: kernel.Logistic,
	carry: kernel.Carry, softCap: kernel.SoftCap, softCapSlope: kernel.SoftCapSlope,
	lnGamma: kernel.LnGamma, digamma: kernel.Digamma,
	gammaShare: kernel.GammaShare,
	sumLogs:    kernel.SumLogs, gather: kernel.Gather, scatter: kernel.Scatter,
	dots: kernel.Dots, outer: kernel.Outer, mix: kernel.Mix,
	substitute: kernel.Substitute, eliminate: kernel.Eliminate,
}

func (p *planner) task(n *node) task {
	t := p.choose(n)
	t.result = n
	t.table = cmp.Or(t.table, n.table)
	return t
}

func (p *planner) choose(n *node) task {
	x, last := n.operands[0], n.operands[len(n.operands)-1]
	switch n.op {
	case add:
		if last.op == pairs && p.users[last.order] == 1 {
			return task{op: kernel.Pairs, x: last.operands[0], y: last.operands[1], a: x, table: last.table}
		}
		return p.sum(p.term(x), p.term(last))
	case place:
		piece := p.term(last)
		return task{op: kernel.CombineAll, x: x, a: p.one, y: piece.vector, b: piece.factor}
	case multiply:
		return task{op: kernel.Multiply, x: x, y: last, a: p.one}
	case scale:
		if x.op == multiply && p.users[x.order] == 1 {
			return task{op: kernel.Multiply, x: x.operands[0], y: x.operands[1], a: last}
		}
		return task{op: kernel.Scale, x: x, a: last}
	case carry, softCap, softCapSlope:
		return task{op: direct[n.op], x: x, a: last}
	case gammaShareSlope:
		return task{op: kernel.Scale, x: x, a: p.one}
	case pairs:
		return task{op: kernel.Pairs, x: x, y: n.operands[1], a: last}
	case product:
		return task{op: kernel.Product, x: x, y: last}
	case substitute, eliminate:
		return task{op: direct[n.op], x: x, a: n.operands[1], y: last}
	}
	return task{op: direct[n.op], x: x, y: last}
}

// term is one side of a sum.
type term struct {
	vector, factor *node
	// fusable says that the vector is a product which nothing else needs.
	fusable bool
}

func (p *planner) term(n *node) term {
	t := term{vector: n, factor: p.one}
	if n.op == scale {
		t = term{vector: n.operands[0], factor: n.operands[1]}
	}
	t.fusable = t.vector.op == multiply && p.users[n.order] == 1 && p.users[t.vector.order] == 1
	return t
}

func (p *planner) sum(first, second term) task {
	if second.fusable {
		first, second = second, first
	}
	if first.fusable {
		x, y := first.vector.operands[0], first.vector.operands[1]
		return task{op: kernel.MultiplyAdd, a: first.factor, x: x, y: y, b: second.factor, w: second.vector}
	}
	return task{op: kernel.CombineAll, a: first.factor, x: first.vector, b: second.factor, y: second.vector}
}
