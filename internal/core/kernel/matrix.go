package kernel

// Block is the number of rows that a matrix in blocks keeps together. Each block
// holds only a span of the columns, so a product costs about what its non-zero
// entries do. The entries run block by block, and column by column within a block.
// The shape lists each block's first column, and one past its last.
const Block = 8

// product writes whole blocks, so it needs room for them after the end of z.
func product(z, x, entries []float64, spans []int32) {
	at := 0
	for first := 0; first < len(z); first += Block {
		s0, s1, s2, s3 := splat(0), splat(0), splat(0), splat(0)
		span := x[spans[first>>2]:spans[first>>2+1]]
		for _, value := range span {
			factor, column := splat(value), entries[at:at+Block]
			s0 = s0.add(load(column, 0).mul(factor))
			s1 = s1.add(load(column, 2).mul(factor))
			s2 = s2.add(load(column, 4).mul(factor))
			s3 = s3.add(load(column, 6).mul(factor))
			at += Block
		}
		rows := z[first : first+Block]
		store(rows, 0, s0)
		store(rows, 2, s1)
		store(rows, 4, s2)
		store(rows, 6, s3)
	}
}

// pairs reads whole blocks of x, so what it leaves in the rows after the last means nothing.
func pairs(z, x, y, total []float64, spans []int32) {
	at := 0
	for first := 0; at < len(z); first += Block {
		rows := x[first : first+Block]
		x0, x1, x2, x3 := load(rows, 0), load(rows, 2), load(rows, 4), load(rows, 6)
		span := y[spans[first>>2]:spans[first>>2+1]]
		for _, value := range span {
			factor, from, to := splat(value), total[at:at+Block], z[at:at+Block]
			store(to, 0, load(from, 0).add(x0.mul(factor)))
			store(to, 2, load(from, 2).add(x1.mul(factor)))
			store(to, 4, load(from, 4).add(x2.mul(factor)))
			store(to, 6, load(from, 6).add(x3.mul(factor)))
			at += Block
		}
	}
}

// substitute needs each block's span to take in the whole of its diagonal.
func substitute(z, keep, inflow, entries []float64, spans []int32) {
	at := 0
	for first := 0; first < len(z); first += Block {
		s0, s1, s2, s3 := splat(0), splat(0), splat(0), splat(0)
		end := int(spans[first>>2+1])
		for j := int(spans[first>>2]); j < end; j++ {
			column := entries[at : at+Block]
			if j >= first { // row j now has all its terms but the diagonal
				arrived := lane(s0, s1, s2, s3, j-first)
				z[j] = (inflow[j] + arrived) * (1 / times(-keep[j], column[j-first], 1))
			}
			factor := splat(z[j] * keep[j])
			s0 = s0.add(load(column, 0).mul(factor))
			s1 = s1.add(load(column, 2).mul(factor))
			s2 = s2.add(load(column, 4).mul(factor))
			s3 = s3.add(load(column, 6).mul(factor))
			at += Block
		}
	}
}

// lane returns the i-th of eight numbers.
func lane(s0, s1, s2, s3 vec, i int) float64 {
	if i&4 != 0 {
		s0, s1 = s2, s3
	}
	if i&2 != 0 {
		s0 = s1
	}
	value := s0.first()
	if i&1 != 0 {
		value = s0.second()
	}
	return value
}

// eliminate is Gaussian elimination within a band, with no pivoting: I − M·diag(keep)
// is diagonally dominant wherever a steady state exists. The shape is the number of
// diagonals below the main one, and the number above. Each row of entries holds all
// of those, and work needs room for as many.
func eliminate(z, keep, inflow, entries, work []float64, shape []int32) {
	n, under, over := len(z), int(shape[0]), int(shape[1])
	width := under + 1 + over
	for i := range n {
		// The entry in row i and column j is at row + j.
		row := i*width + under - i
		first, end := max(0, i-under), min(n, i+over+1)
		multiply(work[row+first:row+end], entries[row+first:], keep[first:], -1)
		work[row+i]++
		sum := inflow[i]
		for j := first; j < i; j++ {
			pivot := work[j*width+under:]
			rest := work[row+j : row+min(n, j+over+1)]
			factor := rest[0] / pivot[0]
			combine(rest, rest, pivot, 1, -factor)
			sum = times(-factor, z[j], sum)
		}
		z[i] = sum
	}
	for i := n - 1; i >= 0; i-- {
		row := work[i*width+under:]
		z[i] = (z[i] - dot(z[i+1:min(n, i+over+1)], row[1:])) / row[0]
	}
}
