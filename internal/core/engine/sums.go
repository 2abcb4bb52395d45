package engine

// Sum returns Σ x.
func (x Vector) Sum() Vector {
	if x.node.op == log && x.Len() > 1 { // a likelihood's logs are most of its cost
		return record(node{op: sumLogs, length: 1}, x.node.operand(0))
	}
	return x.Dot(Repeat(1, x.Len()))
}

// Mean returns the mean of the elements.
func (x Vector) Mean() Vector { return x.Sum().Scale(1 / float64(x.Len())) }

// Dot returns Σ x·y.
func (x Vector) Dot(y Vector) Vector {
	need(x.Len() == y.Len(), "the lengths differ")
	if x.Len() == 0 {
		return Of(0)
	}
	return x.Dots(y)
}

// Carry returns the series z in which zᵢ = xᵢ + share·zᵢ₋₁, from z₀ = x₀.
func (x Vector) Carry(share Vector) Vector {
	need(share.Len() == 1, "the share carried is one number")
	if share.is(0) || x.Len() < 2 {
		return x
	}
	return record(node{op: carry, length: x.Len()}, x, share)
}

// The rest take a vector for a table that is stored row after row, such as one with
// a row for each year and a column for each size class.

// Dots returns each row of the table x dotted with y.
func (x Vector) Dots(y Vector) Vector {
	need(y.Len() > 0 && x.Len()%y.Len() == 0, "the table has a part of a row")
	if y.Len() == 1 {
		return x.Times(y)
	}
	return bilinear(dots, x.Len()/y.Len(), x, y)
}

// Outer returns the table with a row for each element of x: that element times y.
func (x Vector) Outer(y Vector) Vector {
	if x.Len() == 1 || y.Len() == 1 {
		return x.Times(y)
	}
	return bilinear(outer, x.Len()*y.Len(), x, y)
}

// Mix returns the sum of the rows of the table x, each times its weight.
func (x Vector) Mix(weights Vector) Vector {
	need(weights.Len() > 0 && x.Len()%weights.Len() == 0, "the table has a part of a row")
	switch weights.Len() {
	case 1:
		return x.Times(weights)
	case x.Len():
		return x.Dot(weights)
	}
	return bilinear(mix, x.Len()/weights.Len(), x, weights)
}

func bilinear(op op, length int, x, y Vector) Vector {
	x, a := x.factored()
	y, b := y.factored()
	if length == 0 || a.is(0) || b.is(0) {
		return Repeat(0, length)
	}
	return record(node{op: op, length: length}, x, y).scaled(a.Times(b))
}
