package dynamics

import (
	"fmt"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// value is a parameter, as a constant if it is fixed and otherwise as part of the input.
type value struct {
	general.Parameter
	Vector
}

// values holds every parameter.
type values struct {
	all []value
	// places lists, in order, those in all that share a base key.
	places map[general.Key][]int
}

func newValues(parameters []general.Parameter, input Vector) values {
	v := values{places: map[general.Key][]int{}}
	estimated := 0
	for i, p := range parameters {
		x := engine.Of(p.Value)
		if p.Estimated() {
			x = input.At(estimated)
			estimated++
		}
		v.all = append(v.all, value{p, x})
		v.places[p.Base()] = append(v.places[p.Base()], i)
	}
	return v
}

// inForce returns the place of the last block that holds a year, or else that of the
// base, or else −1.
func (v values) inForce(key general.Key, year int) int {
	base := -1
	for _, i := range slices.Backward(v.places[key]) {
		switch years := v.all[i].Years; {
		case years == general.Years{}:
			base = i
		case years.Hold(year):
			return i
		}
	}
	return base
}

// noYear is one that no block holds.
const noYear = -1

// in returns a parameter as it is in a year.
func (v values) in(key general.Key, year int) Vector { return v.all[v.inForce(key, year)].Vector }

// base returns a parameter as it is outside every block.
func (v values) base(key general.Key) Vector { return v.in(key, noYear) }

// of returns the parameter whose key is no more than its kind.
func (v values) of(kind general.Kind) Vector { return v.base(general.Key{Kind: kind}) }

// or returns a base parameter, or a constant if the stock does not use it.
func (v values) or(key general.Key, otherwise float64) Vector {
	if v.places[key] == nil {
		return engine.Of(otherwise)
	}
	return v.base(key)
}

// joined returns some parameters, end to end, as they are in a year.
func (v values) joined(keys []general.Key, year int) Vector {
	var parts []Vector
	for _, key := range keys {
		parts = append(parts, v.in(key, year))
	}
	return engine.Join(parts...)
}

// deviations returns those with a base key, in the order of Stock.Times.
func (v values) deviations(key general.Key) Vector {
	var parts []Vector
	for _, i := range v.places[key] {
		parts = append(parts, v.all[i].Vector)
	}
	return engine.Join(parts...)
}

// estimated reports whether any parameter with a base key is.
func (v values) estimated(key general.Key) bool {
	return slices.ContainsFunc(v.places[key], func(i int) bool { return v.all[i].Estimated() })
}

// keysWhere lists the base keys that pass a test.
func (v values) keysWhere(test func(general.Key) bool) (keys []general.Key) {
	for i, p := range v.all {
		if test(p.Base()) && v.places[p.Base()][0] == i {
			keys = append(keys, p.Base())
		}
	}
	return keys
}

// eachClass returns a key once for each class.
func (m *Model) eachClass(key general.Key) (keys []general.Key) {
	for key.Class = 1; key.Class <= m.sizes.Len(); key.Class++ {
		keys = append(keys, key)
	}
	return keys
}

// yearly returns something for each year to T+1. Years in which the same blocks of
// some parameters are in force share one.
func yearly[T any](m *Model, keys []general.Key, build func(year int) T) (all []T) {
	built := map[string]T{}
	blocks := make([]int, len(keys))
	for year := m.Stock.FirstYear; year <= m.Stock.LastYear+1; year++ {
		for i, key := range keys {
			blocks[i] = m.values.inForce(key, year)
		}
		name := fmt.Sprint(blocks)
		if _, has := built[name]; !has {
			built[name] = build(year)
		}
		all = append(all, built[name])
	}
	return all
}
