package engine

// Arithmetic is element by element. Where one side is a single number, it stands
// beside every element of the other.

// Plus returns x + y.
func (x Vector) Plus(y Vector) Vector {
	x, y = paired(x, y)
	switch {
	case x.is(0):
		return y
	case y.is(0):
		return x
	case x == y:
		return x.Scale(2)
	}
	return elementwise(add, x, y)
}

// Minus returns x − y.
func (x Vector) Minus(y Vector) Vector { return x.Plus(y.Scale(-1)) }

// Shift returns x + c.
func (x Vector) Shift(c float64) Vector { return x.Plus(Of(c)) }

// Complement returns 1 − x.
func (x Vector) Complement() Vector { return Of(1).Minus(x) }

// Times returns x·y.
//
// A factor that is one number is moved outwards, here and in the other products.
// It then costs nothing, since the instruction that uses the result applies it.
func (x Vector) Times(y Vector) Vector {
	switch {
	case x.Len() == 1 && (y.Len() != 1 || x.node.op == constant):
		return y.scaled(x)
	case y.Len() == 1:
		return x.scaled(y)
	}
	x, y = paired(x, y)
	x, a := x.factored()
	y, b := y.factored()
	switch {
	case x.is(1):
		return y.scaled(a.Times(b))
	case y.is(1):
		return x.scaled(a.Times(b))
	case a.is(0) || b.is(0):
		return Repeat(0, x.Len())
	}
	return elementwise(multiply, x, y).scaled(a.Times(b))
}

// Scale returns c·x.
func (x Vector) Scale(c float64) Vector { return x.scaled(Of(c)) }

// Square returns x².
func (x Vector) Square() Vector { return x.Times(x) }

// Over returns x/y.
func (x Vector) Over(y Vector) Vector {
	switch {
	case y.Len() == 1 && x.Len() != 1:
		return x.scaled(Of(1).Over(y))
	case x.is(0):
		return Repeat(0, y.Len())
	case y.is(1):
		return x.spread(y.Len())
	}
	x, y = paired(x, y)
	x, a := x.factored()
	return elementwise(divide, x, y).scaled(a)
}

// AtLeast returns the larger of x and y.
func (x Vector) AtLeast(y Vector) Vector { return elementwise(larger, x, y) }

// AtMost returns the smaller of x and y.
func (x Vector) AtMost(y Vector) Vector { return elementwise(smaller, x, y) }

// Below returns 1 where x < y, and otherwise 0.
func (x Vector) Below(y Vector) Vector { return elementwise(below, x, y) }

// scaled returns x times the single number a.
func (x Vector) scaled(a Vector) Vector {
	n := x.node
	switch {
	case a.is(1):
		return x
	case a.is(0) || x.is(0):
		return Repeat(0, n.length)
	case n.length == 1 && n.op == constant && a.node.op == constant:
		return Of(x.Value() * a.Value())
	case n.length == 1 && n.op == constant:
		return a.scaled(x)
	case n.op == scale && (n.length > 1 || n.operands[1].op == constant && a.node.op == constant):
		return n.operand(0).scaled(n.operand(1).Times(a))
	}
	return record(node{op: scale, length: n.length}, x, a)
}

// factored splits x into a vector and one number that multiplies it. A single
// number is left whole.
func (x Vector) factored() (_, factor Vector) {
	switch n := x.node; {
	case n.length == 1:
	case n.op == scale:
		return n.operand(0), n.operand(1)
	case n.uniform && !x.is(1):
		return Repeat(1, n.length), Of(n.values[0])
	}
	return x, unit
}

var unit = Of(1)

// spread repeats a single number to a length.
func (x Vector) spread(length int) Vector {
	switch {
	case x.Len() != 1 || length == 1:
		return x
	case x.node.op == constant:
		return Repeat(x.Value(), length)
	}
	return Repeat(1, length).scaled(x)
}

// paired gives x and y the same length.
func paired(x, y Vector) (_, _ Vector) {
	x = x.spread(y.Len())
	y = y.spread(x.Len())
	need(x.Len() == y.Len(), "the lengths differ")
	return x, y
}

func elementwise(op op, x, y Vector) Vector {
	x, y = paired(x, y)
	return record(node{op: op, length: x.Len()}, x, y)
}
