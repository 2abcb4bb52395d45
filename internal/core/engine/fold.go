package engine

import "echino/internal/core/kernel"

// fold works out a step whose operands are constants, with the instruction that a Program would use.
func fold(step node, operands []Vector) Vector {
	size := 2 + kernel.Block // for the factors, and to read to the end of a block
	step.operands = make([]*node, len(operands))
	for i, x := range operands {
		step.operands[i] = x.node
		size += x.Len()
	}
	t := (&planner{one: unit.node}).task(&step)
	memory := make([]float64, step.room(), step.room()+size)
	in := t.instruction(func(n *node) int32 {
		memory = append(memory, n.values...)
		return int32(len(memory) - n.length)
	})
	if step.op == place {
		copy(memory, t.x.values)
		in = t.addInPlace(in, 0)
	}
	var tables []int32
	if t.table != nil {
		tables = t.table.appendTo(nil)
	}
	kernel.Run([]kernel.Instruction{in}, tables, memory[:cap(memory)])
	return Of(memory[:step.length]...)
}
