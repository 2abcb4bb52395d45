package kernel

// The build translates this file to WebAssembly SIMD, so it keeps to a small
// part of Go: see package simd. Only a function's first slice has a known
// length, and the others must be at least as long. Each loop is described
// where it is exported, in kernel.go.

func total(v vec) float64 { return v.first() + v.second() }

// exp is e^x to 2e-16, for x clamped to ±700. It splits x into k·ln 2 + r, and
// multiplies 2^k by the Taylor series of e^r.
func exp(x vec) vec {
	x = x.atLeast(splat(-700)).atMost(splat(700))
	magic := splat(6755399441056767) // 1.5·2^52 + 1023: adding it leaves k + 1023 in the low bits
	biased := x.mul(splat(1.4426950408889634)).add(magic)
	k := biased.sub(magic)
	r := x.sub(k.mul(splat(0.6931471803691238))).sub(k.mul(splat(1.9082149292705877e-10)))
	r2 := r.mul(r)
	r4 := r2.mul(r2)
	low := r.mul(splat(1.0 / 6)).add(splat(1.0 / 2)).add(r2.mul(r.mul(splat(1.0 / 120)).add(splat(1.0 / 24))))
	mid := r.mul(splat(1.0 / 5040)).add(splat(1.0 / 720)).add(r2.mul(r.mul(splat(1.0 / 362880)).add(splat(1.0 / 40320))))
	high := r.mul(splat(1.0 / 39916800)).add(splat(1.0 / 3628800)).add(r2.mul(r.mul(splat(1.0 / 6227020800)).add(splat(1.0 / 479001600))))
	series := low.add(r4.mul(mid.add(r4.mul(high)))).mul(r2).add(r).add(splat(1))
	return series.mul(biased.toExponent())
}

func exponential(y, x []float64, shift float64) {
	for i := 0; i < len(y); i += 2 {
		store(y, i, exp(load(x, i).add(splat(shift))))
	}
}

func logistic(y, x []float64, middle, slope float64) {
	for i := 0; i < len(y); i += 2 {
		store(y, i, splat(1).div(splat(1).add(exp(splat(middle).sub(load(x, i)).mul(splat(slope))))))
	}
}

func logisticBack(dy, y, x, sums []float64, middle float64) {
	level, moment := splat(0), splat(0)
	for i := 0; i < len(dy); i += 2 {
		s := load(y, i)
		d := load(dy, i).mul(s).mul(splat(1).sub(s))
		level = level.add(d)
		moment = moment.add(d.mul(load(x, i).sub(splat(middle))))
	}
	sums[0] = total(level)
	sums[1] = total(moment)
}

func dot(x, y []float64) float64 {
	s0, s1 := splat(0), splat(0)
	for i := 0; i < len(x); i += 4 {
		s0 = s0.add(load(x, i).mul(load(y, i)))
		s1 = s1.add(load(x, i+2).mul(load(y, i+2)))
	}
	return total(s0.add(s1))
}

func combine(out, x, y []float64, a, b float64) {
	for i := 0; i < len(out); i += 2 {
		store(out, i, load(x, i).mul(splat(a)).add(load(y, i).mul(splat(b))))
	}
}

func times(out, x, y []float64) {
	for i := 0; i < len(out); i += 2 {
		store(out, i, load(x, i).mul(load(y, i)))
	}
}

func product(y, x, z, values []float64, spans []int32, a, b float64) {
	at := 0
	for j := 0; j < len(y); j += 8 {
		s0, s1, s2, s3 := splat(0), splat(0), splat(0), splat(0)
		end := int(spans[j>>2+1])
		for i := int(spans[j>>2]); i < end; i++ {
			xi := splat(x[i])
			column := values[at : at+8]
			s0 = s0.add(load(column, 0).mul(xi))
			s1 = s1.add(load(column, 2).mul(xi))
			s2 = s2.add(load(column, 4).mul(xi))
			s3 = s3.add(load(column, 6).mul(xi))
			at += 8
		}
		out, in := y[j:j+8], z[j:j+8]
		store(out, 0, s0.mul(splat(a)).add(load(in, 0).mul(splat(b))))
		store(out, 2, s1.mul(splat(a)).add(load(in, 2).mul(splat(b))))
		store(out, 4, s2.mul(splat(a)).add(load(in, 4).mul(splat(b))))
		store(out, 6, s3.mul(splat(a)).add(load(in, 6).mul(splat(b))))
	}
}

func substitute(x, keep, b, values []float64, spans []int32) {
	at := 0
	for j := 0; j < len(x); j += 8 {
		s0, s1, s2, s3 := splat(0), splat(0), splat(0), splat(0)
		for i := int(spans[j>>2]); i < j+8; i++ {
			column := values[at : at+8]
			if i >= j {
				// Rows j to i have all their terms but the diagonal.
				sum := s0
				if i >= j+2 {
					sum = s1
				}
				if i >= j+4 {
					sum = s2
				}
				if i >= j+6 {
					sum = s3
				}
				inflow := sum.first()
				if i&1 == 1 {
					inflow = sum.second()
				}
				x[i] = (b[i] + inflow) * (1 / (1 - float64(keep[i]*column[i-j])))
			}
			xi := splat(x[i] * keep[i])
			s0 = s0.add(load(column, 0).mul(xi))
			s1 = s1.add(load(column, 2).mul(xi))
			s2 = s2.add(load(column, 4).mul(xi))
			s3 = s3.add(load(column, 6).mul(xi))
			at += 8
		}
	}
}

func expose(caught, n, kept, selected, weight, sums []float64) {
	all, legal, vulnerable := splat(0), splat(0), splat(0)
	for i := 0; i < len(caught); i += 2 {
		w, number := load(weight, i), load(n, i)
		all = all.add(number.mul(w))
		number = number.mul(load(kept, i))
		legal = legal.add(number.mul(w))
		number = number.mul(load(selected, i))
		vulnerable = vulnerable.add(number.mul(w))
		store(caught, i, number)
	}
	sums[0] = total(all)
	sums[1] = total(legal)
	sums[2] = total(vulnerable)
}

func fish(left, n, kept, selected, spawn []float64, u float64) float64 {
	spawners := splat(0)
	for i := 0; i < len(left); i += 2 {
		number := load(n, i).mul(splat(1).sub(load(kept, i).mul(load(selected, i)).mul(splat(u))))
		spawners = spawners.add(number.mul(load(spawn, i)))
		store(left, i, number)
	}
	return total(spawners)
}

func fishBack(dn, dSelected, n, kept, selected []float64, u float64) float64 {
	du := splat(0)
	for i := 0; i < len(dn); i += 2 {
		d, s := load(dn, i), load(selected, i)
		dKept := d.mul(load(kept, i))
		exposed := dKept.mul(load(n, i))
		du = du.sub(exposed.mul(s))
		store(dSelected, i, load(dSelected, i).sub(exposed.mul(splat(u))))
		store(dn, i, d.sub(dKept.mul(s).mul(splat(u))))
	}
	return total(du)
}

func exposeBack(dn, dSelected, dCaught, n, kept, selected, weight, dSums []float64) {
	dAll, dLegal, dVulnerable := splat(dSums[0]), splat(dSums[1]), splat(dSums[2])
	for i := 0; i < len(dn); i += 2 {
		w, p := load(weight, i), load(kept, i)
		d := load(dCaught, i).add(w.mul(dVulnerable))
		store(dSelected, i, load(dSelected, i).add(d.mul(p).mul(load(n, i))))
		d = d.mul(load(selected, i)).add(w.mul(dLegal))
		store(dn, i, load(dn, i).add(d.mul(p)).add(w.mul(dAll)))
	}
}

func robust(d, n, observed, precision, products []float64) {
	sum := splat(0)
	for i := 0; i < len(d); i += 2 {
		sum = sum.add(load(n, i))
	}
	scale := splat(1 / total(sum))
	terms, mean := splat(1), splat(0)
	for i := 0; i < len(d); i += 2 {
		share := load(n, i).mul(scale)
		gap := share.sub(load(observed, i))
		pull := gap.mul(load(precision, i))
		// Below e^−50 a term is 0.01 to the last bit, and tinier numbers are slow.
		bell := exp(pull.mul(gap).mul(splat(-0.5)).atLeast(splat(-50)))
		term := bell.add(splat(0.01))
		terms = terms.mul(term)
		pull = pull.mul(bell).div(term)
		mean = mean.add(pull.mul(share))
		store(d, i, pull)
	}
	mean = splat(total(mean))
	for i := 0; i < len(d); i += 2 {
		store(d, i, load(d, i).sub(mean).mul(scale))
	}
	store(products, 0, terms)
}
