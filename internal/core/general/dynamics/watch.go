package dynamics

import (
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// IndexState is what one parameter vector says of how an index is observed.
type IndexState struct {
	// Catchability is empty for an index with no weight or no points.
	adaptive.Catchability
	// PointSD is each point's error before the index's weight, in the order of Stock.PointsOf.
	PointSD []float64
}

// Watch observes the years of a Future, as each of the stock's Strands was last observed.
type Watch struct {
	Strands []general.Strand
	// Indices are in the stock's order, and are those of the last parameters loaded.
	Indices []IndexState

	program    *engine.Program
	parameters []float64
	// levels holds each index's Level and DriftSD, and habits each strand's response and sight.
	levels [][]float64
	habits []float64
	// year is made when it is first needed.
	year       replay
	yearHabits []float64
}

// Watch returns a new one, which must be loaded before it is used.
func (m *Model) Watch() *Watch {
	h, terms := m.recordedHistory(), m.recordedObjective().indices
	w := &Watch{Strands: m.Stock.Strands(), Indices: make([]IndexState, len(terms)), levels: make([][]float64, len(terms))}
	outlets := engine.Outlets{&w.parameters: m.input}
	for i, term := range terms {
		if term.ratios.Years == nil {
			continue
		}
		state := &w.Indices[i]
		state.Years = term.ratios.Years
		outlets[&state.Logs] = term.ratios.Logs
		outlets[&state.ErrorSD] = term.ratios.ErrorSD
		outlets[&state.PointSD] = term.errorSD
		outlets[&w.levels[i]] = engine.Join(*term.ratios.Level, term.ratios.DriftSD)
	}
	var habits []Vector
	for _, strand := range w.Strands {
		term := terms[slices.Index(m.Stock.Indices, strand.Index)]
		habits = append(habits, term.power, term.lnMean)
		habits = append(habits, m.sight(strand.Index, strand.Latest(), h)...)
	}
	outlets[&w.habits] = engine.Join(habits...)
	w.program = outlets.Compile()
	return w
}

// Load runs the model under the parameters p.
func (w *Watch) Load(p []float64) {
	copy(w.parameters, p)
	w.program.Run()
	for i, levels := range w.levels {
		if levels != nil {
			w.Indices[i].Level, w.Indices[i].DriftSD = levels[0], levels[1]
		}
	}
}

// See returns the log of each strand in a Future's next year, but for q and error, if that year
// is fished at k. The next call overwrites them.
func (w *Watch) See(f *Future, k, recruits float64) []float64 {
	if w.year.Program == nil {
		w.recordYear(f.m)
	}
	copy(w.yearHabits, w.habits)
	w.year.loaded = false
	return f.run(&w.year, k, recruits)
}

func (w *Watch) recordYear(m *Model) {
	in := m.newFutureInputs()
	habits, used := in.graph.Input(len(w.habits)), 0
	next := func(n int) Vector {
		used += n
		return habits.Slice(used-n, used)
	}
	_, c := m.comingYear(in)
	starts := m.advance(in.numbers, c)
	var seen []Vector
	for _, strand := range w.Strands {
		r := response{power: next(1), lnMean: next(1)}
		var sight []Vector
		for range m.groups {
			sight = append(sight, next(m.sizes.Len()))
		}
		seen = append(seen, r.to(m.surveyed(strand.Latest(), sight, starts, c.deaths)))
	}
	outlets := in.outlets(&w.year, engine.Join(seen...).Shift(seed).Log())
	outlets[&w.yearHabits] = habits
	w.year.Program = outlets.Compile()
}
