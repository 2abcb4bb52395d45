// Package individual keeps a population as single animals, each of which is
// caught, dies, grows and matures by its own random draws. It imports nothing
// of the assessment's dynamics, so that it can test them.
package individual

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"

	"echino/internal/core/stock"
)

// An animal is its size class, with the top bit set once it is mature.
type animal uint16

const mature animal = 1 << 15

// A block holds up to blockSize animals. Recruits fill the places of the dead,
// so a population is never copied to make room.
type block struct {
	animals []animal
	curves  []curve // beside animals, when each has its own
}

const blockSize = 1 << 12

// Population is every animal of one stock.
type Population struct {
	classes  stock.Classes
	maturity []float64
	growth   *growthTable // nil when animals have their own curves
	spread   Spread

	blocks []block
	census []int
	dice   dice
}

// New returns an empty population. Its animals grow by a draw from their row of
// the stock's growth matrix or, with ownCurves, each towards its own L∞ at its own K.
func New(s *stock.Stock, ownCurves bool, r *rand.Rand) *Population {
	p := &Population{classes: s.Classes, maturity: s.Maturity(), census: make([]int, s.Classes.Count), dice: dice(r.Uint64())}
	if ownCurves {
		p.spread = SpreadOf(s)
	} else {
		p.growth = newGrowthTable(s.GrowthMatrix())
	}
	return p
}

// Clone returns the same animals with other fates ahead of them.
func (p *Population) Clone(r *rand.Rand) *Population {
	c := *p
	c.census, c.dice, c.blocks = p.Census(), dice(r.Uint64()), nil
	for _, b := range p.blocks {
		fresh := p.newBlock()
		c.blocks = append(c.blocks, block{append(fresh.animals, b.animals...), append(fresh.curves, b.curves...)})
	}
	return &c
}

func (p *Population) newBlock() block {
	b := block{animals: make([]animal, 0, blockSize)}
	if p.growth == nil {
		b.curves = make([]curve, 0, blockSize)
	}
	return b
}

// Census returns the number of animals in each class.
func (p *Population) Census() []int { return slices.Clone(p.census) }

// Len is the number of animals.
func (p *Population) Len() (n int) {
	for _, b := range p.blocks {
		n += len(b.animals)
	}
	return n
}

// Bytes is the memory set aside for animals, empty places included.
func (p *Population) Bytes() int {
	n := cap(p.blocks) * int(unsafe.Sizeof(block{}))
	for _, b := range p.blocks {
		n += cap(b.animals)*int(unsafe.Sizeof(animal(0))) + cap(b.curves)*int(unsafe.Sizeof(curve{}))
	}
	return n
}

// Recruit adds the expected number of animals, rounded up or down at random,
// and returns how many. Each has grown for a year from the first class.
func (p *Population) Recruit(expected float64) int {
	r := rand.New(&p.dice)
	n := int(expected + r.Float64())
	for i, left := 0, n; left > 0; i++ {
		if i == len(p.blocks) {
			p.blocks = append(p.blocks, p.newBlock())
		}
		for b := &p.blocks[i]; left > 0 && len(b.animals) < blockSize; left-- {
			var class int
			draws := p.dice.Uint64()
			if p.growth != nil {
				class = p.growth.draw(0, uint32(draws))
			} else {
				c := p.spread.draw(r, p.classes)
				class = c.grow(p.classes.Count)
				b.curves = append(b.curves, c)
			}
			a := animal(class)
			if draws>>32 < threshold(p.maturity[class]) {
				a |= mature
			}
			b.animals = append(b.animals, a)
			p.census[class]++
		}
	}
	return n
}

// Settle adds the survivors of every earlier year of an unfished stock, each
// grown for as many years as it has lived. This year's recruits are still to come.
func (p *Population) Settle(recruits, m float64, progress func(done float64)) {
	none := make([]float64, p.classes.Count)
	oldest := int(math.Log(1000*max(1, recruits/m)) / m)
	for age := oldest; age > 0; age-- {
		share := math.Exp(-m * float64(age))
		p.Recruit(recruits * share)
		if len(p.blocks) > 0 {
			p.Year(none, 0)
			progress(share)
		}
	}
}

// Fates are what became of the animals in one year.
type Fates struct {
	// Caught counts by class, and Spawners the mature animals left after fishing.
	Caught, Spawners []int
	Died             int
}

// Year takes each animal through a year. It is caught with the chance given for
// its class; if not, it dies with the chance death; if not, it grows and may mature.
func (p *Population) Year(catch []float64, death float64) Fates {
	n := p.classes.Count
	f := Fates{Caught: make([]int, n), Spawners: make([]int, n)}
	hooked := make([]uint64, n)
	for k, chance := range catch {
		hooked[k] = threshold(chance)
	}
	clear(p.census)
	for i := range p.blocks {
		p.live(&p.blocks[i], hooked, threshold(death), &f)
	}
	return f
}

// live is the inner loop. Each half of a 64-bit number is one draw.
func (p *Population) live(b *block, hooked []uint64, death uint64, f *Fates) {
	animals, curves, growth, census, d, kept := b.animals, b.curves, p.growth, p.census, p.dice, 0
	for i, a := range animals {
		from := int(a &^ mature)
		draws := d.Uint64()
		if draws>>32 < hooked[from] {
			f.Caught[from]++
			continue
		}
		f.Spawners[from] += int(a / mature)
		if draws&math.MaxUint32 < death {
			f.Died++
			continue
		}
		var to int
		if draws = d.Uint64(); growth != nil {
			to = growth.draw(from, uint32(draws))
		} else {
			c := curves[i]
			to = c.grow(len(census))
			curves[kept] = c
		}
		// This chance keeps the mature share of each class on the stock's curve.
		if a < mature && float64(uint32(draws>>32))*(1-p.maturity[from]) < (p.maturity[to]-p.maturity[from])*(1<<32) {
			a = mature
		}
		animals[kept] = a&mature | animal(to)
		census[to]++
		kept++
	}
	b.animals, b.curves, p.dice = animals[:kept], curves[:min(kept, len(curves))], d
}

// threshold is the 32-bit draw below which something with that chance happens.
func threshold(chance float64) uint64 { return uint64(min(max(chance, 0), 1) * (1 << 32)) }

// dice is the SplitMix64 generator of Steele, Lea and Flood (2014). Unlike PCG
// it needs no 128-bit product, which WebAssembly lacks.
type dice uint64

func (d *dice) Uint64() uint64 {
	*d += 0x9e3779b97f4a7c15
	z := uint64(*d)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
