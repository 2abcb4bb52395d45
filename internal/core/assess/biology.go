package assess

import (
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stock"
)

// negligible is the share below which a growth transition is left out, so that
// the matrix is a narrow band.
const negligible = 1e-12

// Biology is a stock's growth, weight and fishing rule, laid out for the
// kernel. The assessment, the reference points and the projections all move a
// population with it. Its vectors are padded, and it holds working memory.
type Biology struct {
	Weight []float64
	// Entry is how recruits spread over the classes: the growth matrix's first row.
	Entry []float64

	rule              stock.Exploitation
	classes           int
	mids, ones, spawn []float64
	grow, growBack    *kernel.Matrix // Gᵀ and G
	band              *band          // only if some animals shrink
	left, sums        []float64
}

func newBiology(s *stock.Stock) *Biology {
	n, g := s.Classes.Count, s.GrowthMatrix()
	for _, row := range g {
		for j, p := range row {
			if p < negligible {
				row[j] = 0
			}
		}
	}
	b := &Biology{
		Weight: kernel.Copy(s.Weights()), Entry: kernel.Copy(g[0]),
		rule: s.Options.WithDefaults().Exploitation, classes: n,
		mids: kernel.Copy(s.Classes.Mids()), ones: slices.Repeat([]float64{1}, kernel.Pad(n)), spawn: kernel.Copy(s.Maturity()),
		grow:     kernel.NewMatrix(n, n, func(to, from int) float64 { return g[from][to] }),
		growBack: kernel.NewMatrix(n, n, func(from, to int) float64 { return g[from][to] }),
		left:     kernel.Vector(n), sums: make([]float64, 3),
	}
	for k, w := range b.Weight {
		b.spawn[k] *= w
	}
	if !b.grow.Lower() {
		b.band = newBand(g)
	}
	return b
}

// Vector returns a zero for each class.
func (b *Biology) Vector() []float64 { return kernel.Vector(b.classes) }

// Biomass describes a population at the start of a year.
type Biomass struct {
	Total, Exploitable float64
	// Base is the biomass of which the landings are the share U.
	Base float64
}

// Measure weighs the numbers n under a retention and a selectivity, and sets
// caught to the numbers open to the fishery.
func (b *Biology) Measure(caught, n, kept, selected []float64) Biomass {
	kernel.Expose(caught, n, kept, selected, b.Weight, b.sums)
	exploitable, base := b.biomassPlaces()
	return Biomass{b.sums[0], b.sums[exploitable], b.sums[base]}
}

// biomassPlaces says which of kernel.Expose's sums the exploitation rule uses.
func (b *Biology) biomassPlaces() (exploitable, base int) {
	switch b.rule {
	case stock.Legal:
		return 1, 1
	case stock.Total:
		return 1, 0
	default:
		return 2, 2
	}
}

// Removal returns the selectivity by which the exploitation rule removes
// animals. Vulnerability V is retention times this.
func (b *Biology) Removal(selected []float64) []float64 {
	if b.rule == stock.Total {
		return b.ones
	}
	return selected
}

// Year sets next to the numbers a year after n: fished at the rate u, thinned
// to the share survival, grown, and joined by recruits. It returns the spawning
// biomass. Next may be n.
func (b *Biology) Year(next, n, kept, selected []float64, u, survival, recruits float64) (spawning float64) {
	spawning = kernel.Fish(b.left, n, kept, b.Removal(selected), b.spawn, u)
	b.grow.Mul(next, survival, b.left, recruits, b.Entry)
	return spawning
}

// Settle solves n = Gᵀ·(keep∘n) + inflow: the steady state when the share keep
// of each class survives a year. N may be inflow.
func (b *Biology) Settle(n, keep, inflow []float64) {
	if b.band != nil {
		b.band.settle(n, keep, inflow)
		return
	}
	b.grow.Settle(n, keep, inflow)
}

// Grow sets next = Gᵀ·n.
func (b *Biology) Grow(next, n []float64) { b.grow.Mul(next, 1, n, 0, b.Entry) }
