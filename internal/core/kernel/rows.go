package kernel

// The loops that run along a vector, or over the rows of a table.

func dot(x, y []float64) float64 {
	s0, s1, s2, s3 := splat(0), splat(0), splat(0), splat(0)
	i := 0
	for ; i+8 <= len(x); i += 8 {
		a, b := x[i:i+8], y[i:i+8]
		s0 = s0.add(load(a, 0).mul(load(b, 0)))
		s1 = s1.add(load(a, 2).mul(load(b, 2)))
		s2 = s2.add(load(a, 4).mul(load(b, 4)))
		s3 = s3.add(load(a, 6).mul(load(b, 6)))
	}
	for ; i+2 <= len(x); i += 2 {
		s3 = s3.add(load(x, i).mul(load(y, i)))
	}
	both := s0.add(s1).add(s2.add(s3))
	sum := both.first() + both.second()
	if i < len(x) {
		sum = times(x[i], y[i], sum)
	}
	return sum
}

func dots(z, x, y []float64, width int) {
	rows := len(z)
	for row := range rows {
		z[row] = dot(x[row*width:row*width+width], y)
	}
}

func outer(z, x, y []float64, width int) {
	for row := 0; row*width < len(z); row++ {
		scale(z[row*width:row*width+width], y, x[row])
	}
}

func mix(z, x, y []float64, rows int) {
	scale(z, x, y[0])
	for row := 1; row < rows; row++ {
		combine(z, z, x[row*len(z):], 1, y[row])
	}
}

// sumLogs takes the log of a product, and starts another only when that leaves the safe range.
func sumLogs(x []float64) float64 {
	sum, product := 0.0, 1.0
	for _, value := range x {
		next := product * value
		if !(next > 1e-290 && next < 1e290) {
			sum += log(product) + log(value)
			next = 1
		}
		product = next
	}
	return sum + log(product)
}

func carry(z, x []float64, a float64) {
	x = x[:len(z)]
	last := 0.0
	for i, fresh := range x {
		last = times(a, last, fresh)
		z[i] = last
	}
}

func gather(z, x []float64, places []int32) {
	places = places[:len(z)]
	for i, place := range places {
		z[i] = x[place]
	}
}

func scatter(z, x []float64, places []int32, count int) {
	for i := range z {
		z[i] = 0
	}
	places = places[:count]
	for i, place := range places {
		z[place] += x[i]
	}
}
