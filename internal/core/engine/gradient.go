package engine

// Gradient records the derivatives of the single number y by one of its graph's
// inputs. They are a Vector like any other, and may be differentiated in turn.
func Gradient(y, by Vector) Vector {
	need(y.Len() == 1 && by.node.op == input, "a gradient is of one number, by an input")
	if y.node.op == constant {
		return Repeat(0, by.Len())
	}
	g := by.node.graph
	need(y.node.graph == g, "the operands belong to different graphs")
	moves := g.dependents(by.node)

	// slopes holds the derivatives of y by each step, gathered from its users.
	slopes := make([]Vector, len(g.nodes))
	slopes[y.node.order] = Of(1)
	for order := y.node.order; order > by.node.order; order-- {
		n, slope := g.nodes[order], slopes[order]
		if slope.node == nil {
			continue
		}
		for i, operand := range n.operands {
			if !moves[operand.order] {
				continue
			}
			part, offset := n.back(slope, i), 0
			if n.op == slice {
				offset = n.offset
			}
			slopes[operand.order] = accumulate(slopes[operand.order], operand.length, part, offset)
		}
	}
	return accumulate(slopes[by.node.order], by.Len(), Of(), 0)
}

// dependents says of each step whether it changes with an input.
func (g *Graph) dependents(of *node) []bool {
	moves := make([]bool, len(g.nodes))
	moves[of.order] = true
	for _, n := range g.nodes[of.order:] {
		for _, operand := range n.operands {
			moves[n.order] = moves[n.order] || moves[operand.order]
		}
	}
	return moves
}

// accumulate adds a part to a total, which may not have begun.
func accumulate(total Vector, length int, part Vector, offset int) Vector {
	if total.node != nil {
		return total.plusPiece(part, offset)
	}
	if part.Len() == length {
		return part
	}
	return Repeat(0, length).plusPiece(part, offset)
}
