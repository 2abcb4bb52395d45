package engine

import "slices"

// At returns element i.
func (x Vector) At(i int) Vector { return x.Slice(i, i+1) }

// Slice returns the elements from one place up to, but not including, another. It
// costs nothing.
func (x Vector) Slice(from, to int) Vector {
	need(0 <= from && from <= to && to <= x.Len(), "the slice lies outside its vector")
	switch n := x.node; {
	case to-from == n.length:
		return x
	case from == to:
		return Of()
	case n.op == constant:
		return own(n.values[from:to])
	case n.op == slice:
		return n.operand(0).Slice(n.offset+from, n.offset+to)
	}
	return record(node{op: slice, length: to - from, offset: from}, x)
}

// Join returns the parts end to end. One long step costs less than many short ones,
// so join the years of whatever does not recur.
func Join(parts ...Vector) Vector {
	length := 0
	for _, part := range parts {
		length += part.Len()
	}
	whole, offset := Repeat(0, length), 0
	for _, part := range parts {
		whole = whole.plusPiece(part, offset)
		offset += part.Len()
	}
	return whole
}

// plusPiece returns x with a piece added to its elements from an offset on.
func (x Vector) plusPiece(piece Vector, offset int) Vector {
	switch {
	case piece.Len() == 0 || piece.is(0):
		return x
	case piece.Len() == x.Len():
		return x.Plus(piece)
	}
	return record(node{op: place, length: x.Len(), offset: offset}, x, piece)
}

// Pick returns the element at each of the places, which may repeat.
func (x Vector) Pick(places []int) Vector {
	checkPlaces(places, x.Len())
	switch {
	case len(places) == 0:
		return Of()
	case consecutive(places):
		return x.Slice(places[0], places[0]+len(places))
	}
	return record(node{op: gather, length: len(places), table: tableOf(places)}, x)
}

// Pool sends each element to its place among n, and returns the sum at each.
func (x Vector) Pool(places []int, n int) Vector {
	checkPlaces(places, n)
	need(len(places) == x.Len(), "each element needs a place")
	switch {
	case len(places) == 0:
		return Repeat(0, n)
	case consecutive(places):
		return Repeat(0, n).plusPiece(x, places[0])
	}
	return record(node{op: scatter, length: n, table: tableOf(places)}, x)
}

// Reversed returns the elements from last to first.
func (x Vector) Reversed() Vector {
	places := make([]int, x.Len())
	for i := range places {
		places[i] = len(places) - 1 - i
	}
	return x.Pick(places)
}

func checkPlaces(places []int, n int) {
	need(len(places) == 0 || slices.Min(places) >= 0 && slices.Max(places) < n, "a place lies outside its vector")
}

func consecutive(places []int) bool {
	for i, place := range places {
		if place != places[0]+i {
			return false
		}
	}
	return true
}
