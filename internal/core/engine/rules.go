package engine

// The chain rule for each op. Given the derivatives d by a step's result z, it
// gives those by one of its operands. An empty Vector stands for zeros. The rules
// are written with the same operations as a model, so they need no loops of their own.

const onlyOnce = "engine: SoftCap, LnGamma and GammaShare can be differentiated only once"

func (n *node) back(d Vector, operand int) Vector {
	switch {
	case n.op == pairs:
		return n.backThroughPairs(d, operand)
	case n.matrix != nil:
		return n.backThroughMatrix(d, operand)
	case len(n.operands) == 1:
		return n.backToOnly(d, n.operand(0), Vector{n})
	case operand == 0:
		return n.backToFirst(d, n.operand(0), n.operand(1))
	}
	return n.backToSecond(d, n.operand(0), n.operand(1), Vector{n})
}

func (n *node) backToOnly(d, x, z Vector) Vector {
	switch n.op {
	case exp:
		return d.Times(z)
	case log, sumLogs:
		return d.Over(x)
	case sqrt:
		return d.Over(z).Scale(0.5)
	case logistic:
		return d.Times(z.Minus(z.Square()))
	case lnGamma:
		return d.Times(x.each(digamma))
	case slice:
		return d
	case gather:
		return d.Pool(n.table.places(), x.Len())
	case scatter:
		return d.Pick(n.table.places())
	}
	panic(onlyOnce)
}

func (n *node) backToFirst(d, x, y Vector) Vector {
	switch n.op {
	case add, place:
		return d
	case scale, multiply:
		return d.Times(y)
	case divide:
		return d.Over(y)
	case larger:
		return d.Times(y.Below(x))
	case smaller:
		return d.Times(x.Below(y))
	case below:
		return Of()
	case softCap:
		return d.Times(record(node{op: softCapSlope, length: n.length}, Vector{n}, y))
	case gammaShare:
		return d.Times(Vector{n}.each(gammaShareSlope))
	case carry:
		return d.Reversed().Carry(y).Reversed()
	case dots:
		return d.Outer(y)
	case outer:
		return d.Dots(y)
	case mix:
		return y.Outer(d)
	}
	panic(onlyOnce)
}

func (n *node) backToSecond(d, x, y, z Vector) Vector {
	switch n.op {
	case add:
		return d
	case place:
		return d.Slice(n.offset, n.offset+y.Len())
	case scale:
		return d.Dot(x)
	case multiply:
		return d.Times(x)
	case divide:
		return d.Over(y).Times(z).Scale(-1)
	case larger, smaller:
		return d.Minus(n.backToFirst(d, x, y))
	case below:
		return Of()
	case gammaShare:
		lnDensity := x.Shift(-1).Times(y.Log()).Minus(y).Minus(x.LnGamma())
		return d.Times(lnDensity.Exp())
	case carry:
		return n.backToFirst(d, x, y).Slice(1, z.Len()).Dot(z.Slice(0, z.Len()-1))
	case dots:
		return x.Mix(d)
	case outer:
		return d.Mix(x)
	case mix:
		return x.Dots(d)
	}
	panic(onlyOnce)
}

// backThroughMatrix gives its slope to the entries or to the entries as laid out, but not to both.
func (n *node) backThroughMatrix(d Vector, operand int) Vector {
	m, back := n.matrix, n.matrix.Transposed()
	if n.op == product {
		switch operand {
		case 0:
			return back.Apply(d)
		case 2:
			size := n.operands[2].length
			return record(node{op: pairs, length: size, table: n.table}, d, n.operand(0), Repeat(0, size))
		}
		return Of()
	}
	// For z = M·(keep∘z) + inflow, the derivatives by keep∘z solve a steady state too.
	keep, z := n.operand(0), Vector{n}
	byKept := back.Steady(keep, back.Apply(d))
	byInflow := d.Plus(keep.Times(byKept))
	switch operand {
	case 0:
		return byKept.Times(z)
	case 1:
		return byInflow
	case 2:
		return byInflow.Pick(m.to).Times(keep.Times(z).Pick(m.from))
	}
	return Of()
}

// backThroughPairs reads d as a matrix in blocks.
func (n *node) backThroughPairs(d Vector, operand int) Vector {
	x, y := n.operand(0), n.operand(1)
	m := fromBlocks(x.Len(), y.Len(), n.table.places(), d)
	if operand == 0 {
		return m.Apply(y)
	}
	return m.Transposed().Apply(x)
}
