package sizefreq

import (
	"math"

	"echino/internal/core/stats"
)

// cellsWanted is about how many cells span the sizes. The error in a class's
// share falls a little faster than the cell's width.
const cellsWanted = 90

// steady computes the share of a steady population in each size class.
//
// Classes are cut into equal cells, and L takes the cells' midpoints as its
// values. With mortality D constant over a cell, an animal whose L is m + ½
// cells above the cell's lower edge survives the crossing with chance
// ((m − ½)/(m + ½))^(D/K), and one whose L is in the cell never leaves. The
// number alive in the cell is the rate of deaths there divided by D. No density
// is ever sampled, so its pole at l = L when Z < K does no harm, and one table
// of chances serves every L and every cell with the same D.
type steady struct {
	classes   Classes
	legalSize float64
	width     float64 // of a cell
	perClass  int     // cells in a class
	below     int     // cells below the first class
	crossing  []float64

	numbers []float64 // alive in each cell; the last holds all larger animals too
	made    Values    // what numbers was computed from
	blur    []blurred // how each cell is measured
	blurFor float64   // what blur was computed from
	// recorded is the number in all classes at the last prediction, on a scale that does not depend on F.
	recorded float64

	recruits, alive, dying, seen, shares []float64
	nodes                                []node
}

// blurred is the chance that an animal of one cell is recorded in each class from first up.
type blurred struct {
	first   int
	chances []float64
}

func newSteady(c Classes, legalSize float64) *steady {
	top := c.Edge(len(c.Counts))
	s := &steady{classes: c, legalSize: legalSize, blurFor: -1}
	s.perClass = int(math.Ceil(c.Width * cellsWanted / top))
	s.width = c.Width / float64(s.perClass)
	s.below = max(int(math.Round(c.First/s.width)), 0)
	cells := s.below + s.perClass*len(c.Counts)
	s.numbers = make([]float64, cells+cells/2)
	s.seen = make([]float64, len(s.numbers))
	s.blur = make([]blurred, len(s.numbers))
	s.shares = make([]float64, len(c.Counts))
	return s
}

// edge is the lower edge of a cell. Animals recruit at edge(0), within half a cell of 0.
func (s *steady) edge(cell int) float64 {
	return s.classes.First + float64(cell-s.below)*s.width
}

// predict returns each class's share of the animals recorded in any class. The
// last class is open above. The slice is valid until the next call.
func (s *steady) predict(v Values) []float64 {
	life := v
	life.MuPsi, life.SigmaPsi, life.MeasurementError = 0, 0, 0
	if life != s.made {
		s.populate(life)
		s.made = life
	}
	for i, n := range s.numbers {
		s.seen[i] = n * s.selected(i, v)
	}
	if v.MeasurementError != s.blurFor {
		s.makeBlur(v.MeasurementError)
	}
	clear(s.shares)
	total := 0.0
	for i, b := range s.blur {
		for k, chance := range b.chances {
			s.shares[b.first+k] += s.seen[i] * chance
			total += s.seen[i] * chance
		}
	}
	s.recorded = total
	// The floor keeps the likelihood finite however poor the parameters are.
	const floor = 1e-12
	for k := range s.shares {
		s.shares[k] = s.shares[k]/max(total, 1e-300) + floor
	}
	s.classes.level(s.shares)
	return s.shares
}

// populate fills numbers for one recruit a year.
func (s *steady) populate(v Values) {
	low, high := s.spreadRecruits(v)
	for m := len(s.crossing); m < high; m++ {
		s.crossing = append(s.crossing, math.Log((float64(m)+0.5)/math.Abs(float64(m)-0.5)))
	}
	clear(s.numbers)
	s.nodes = gammaNodes(s.nodes[:0], v.MuK, v.SigmaK)
	for _, k := range s.nodes {
		s.alive = append(s.alive[:0], s.recruits...)
		tabled := -1.0
		for i := range min(high, len(s.numbers)) {
			from := max(i, low)
			d := s.mortality(i, v)
			if d != tabled {
				s.tabulate(d/k.at, high-i)
				tabled = d
			}
			alive, deaths := s.alive[from:high], 0.0
			if i == len(s.numbers)-1 {
				deaths = stats.Sum(alive)
			} else {
				for j, chance := range s.dying[from-i:][:len(alive)] {
					dead := alive[j] * chance
					alive[j] -= dead
					deaths += dead
				}
			}
			s.numbers[i] += k.weight * deaths / d
		}
	}
}

// spreadRecruits shares recruits among the values of L, and returns the range of cells that get any.
func (s *steady) spreadRecruits(v Values) (low, high int) {
	// A narrower spread than this would make the fit depend on where the cells fall.
	sd := max(v.SigmaL, 0.6*s.width) / s.width
	centre := (v.MuL - s.edge(0)) / s.width
	low, high = max(int(centre-7*sd), 0), int(centre+7*sd)+2
	s.recruits = append(s.recruits[:0], make([]float64, high)...)
	for j := low; j < high; j++ {
		z := (float64(j) + 0.5 - centre) / sd
		s.recruits[j] = math.Exp(-z * z / 2)
	}
	return low, high
}

// tabulate fills the chances of dying in a cell, by the number of cells up to L.
func (s *steady) tabulate(mortalityOverK float64, count int) {
	s.dying = append(s.dying[:0], 1)
	for _, crossing := range s.crossing[1:count] {
		s.dying = append(s.dying, oneLessExp(mortalityOverK*crossing))
	}
}

// oneLessExp is 1 − e^(−x) for x ≥ 0. Most arguments are small, and there the
// Padé approximant is exact to rounding and several times quicker in WebAssembly.
func oneLessExp(x float64) float64 {
	if x > 0.2 {
		return 1 - math.Exp(-x)
	}
	x2 := x * x
	odd, even := x*(840+20*x2), 1680+x2*(180+x2)
	return 2 * odd / (even + odd)
}

func (s *steady) mortality(cell int, v Values) float64 {
	d := v.Z
	if v.B != 0 {
		d *= math.Exp(-min(v.B*(s.edge(cell)+s.width/2), 100))
	}
	return d + v.F*s.shareAbove(cell, s.legalSize)
}

func (s *steady) selected(cell int, v Values) float64 {
	switch {
	case v.SigmaPsi > 0:
		return stats.NormalCDF((s.edge(cell) + s.width/2 - v.MuPsi) / v.SigmaPsi)
	case v.MuPsi > 0:
		return s.shareAbove(cell, v.MuPsi)
	}
	return 1
}

func (s *steady) shareAbove(cell int, size float64) float64 {
	return min(max((s.edge(cell+1)-size)/s.width, 0), 1)
}

// makeBlur works out where the animals of each cell are recorded. They lie
// evenly over the cell, and are measured with a normal error.
func (s *steady) makeBlur(percent float64) {
	s.blurFor = percent
	last := len(s.shares) - 1
	class := func(size float64) int {
		return min(int(math.Floor((size-s.classes.First)/s.classes.Width)), last)
	}
	for i := range s.blur {
		middle := s.edge(i) + s.width/2
		sd := percent / 100 * middle
		reach := 0.0
		if sd > 1e-9*s.width {
			reach = s.width/2 + 6*sd
		}
		above := func(k int) float64 { // the chance of being recorded in class k or higher
			gap := middle - s.classes.Edge(k)
			switch {
			case k > last || gap <= -reach:
				return 0
			case gap >= reach:
				return 1
			}
			return sd / s.width * (rampMean((gap+s.width/2)/sd) - rampMean((gap-s.width/2)/sd))
		}
		b := &s.blur[i]
		b.first, b.chances = max(class(middle-reach), 0), b.chances[:0]
		from := above(b.first)
		for k := b.first; k <= class(middle+reach); k++ {
			next := above(k + 1)
			b.chances = append(b.chances, max(from-next, 0))
			from = next
		}
	}
}

// rampMean is the integral of Φ up to z.
func rampMean(z float64) float64 {
	return z*stats.NormalCDF(z) + math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
}

// misfit is the multinomial negative log likelihood, less its value at a
// perfect fit: Σ O·ln(O/P), the paper's equation 14.
func (s *steady) misfit(v Values) float64 {
	n, total := stats.Sum(s.classes.Counts), 0.0
	for k, share := range s.predict(v) {
		if o := s.classes.Counts[k]; o > 0 {
			total += o * math.Log(o/(n*share))
		}
	}
	return total
}
