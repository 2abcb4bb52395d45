package sheets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
)

func (r *reader) readGrowth() error {
	s := r.source(Growth)
	if s == nil {
		if g := &r.Stock.Growth; g.Matrix != nil {
			*g = stock.Growth{Matrix: g.Matrix}
		} else {
			r.settleGrowthCV()
		}
		return nil
	}
	if n := len(s.table.Rows); n > stock.MaxClasses+1 {
		return s.table.Fault(-1, fmt.Sprintf("Use at most %d size classes", stock.MaxClasses), "the matrix has %d rows", n)
	}
	m, err := s.table.Matrix()
	if err != nil {
		return err
	}
	r.forget(Growth)
	all := s.table.Columns()
	s.reading.Add("the starting sizes", all[:len(all)-len(m.Values)]...)
	s.reading.Add("the shares that reach each size", all[len(all)-len(m.Values):]...)
	if _, ok := r.given("linf"); ok {
		r.note(Growth, "the table was used, and not the settings linf and k.")
	}
	if r.growthLabels, err = growthLabels(s, &m); err != nil {
		return err
	}
	if err := r.orient(s, &m); err != nil {
		return err
	}
	r.Stock.Growth = stock.Growth{Matrix: m.Values}
	s.summary = fmt.Sprintf("%d classes", len(m.Values))
	return nil
}

// settleGrowthCV gives growth a spread where the settings leave a standard error blank.
func (r *reader) settleGrowthCV() {
	g := &r.Stock.Growth
	_, curve := r.given("linf")
	var blank []string
	for i, key := range []string{"linf_se", "k_se"} {
		_, listed := r.settings[key]
		_, given := r.given(key)
		if (curve || listed) && !given && []float64{g.LinfSE, g.KSE}[i] == 0 {
			blank = append(blank, key)
		}
	}
	_, given := r.given("growth_cv")
	switch {
	case blank != nil && g.CV == 0:
		g.CV = stock.UsualGrowthCV
		r.note(Settings,
			"no %s was given, so growth was assumed to vary between animals with a CV of %g. Set growth_cv to change that.",
			strings.Join(blank, " or "), g.CV)
	case given && !g.UsesCV():
		r.note(Settings, "growth_cv was not used, because L∞ and K have standard errors.")
	}
}

// growthLabels returns the sizes that label a matrix, which it sorts by them.
// They are nil if the labels are words, or only count the classes.
func growthLabels(s *source, m *table.Matrix) ([]float64, error) {
	rows, across := labelSizes(m.RowLabels), labelSizes(m.ColumnLabels)
	if rows != nil && across != nil && !slices.Equal(rows, across) {
		i := 0
		for rows[i] == across[i] {
			i++
		}
		return nil, s.table.Fault(m.Rows[i], "Label the rows and the columns with the same sizes", "the row is labelled %.20q, but its column %.20q", m.RowLabels[i], m.ColumnLabels[i])
	}
	if across == nil {
		across = rows
	}
	if n := len(across); n > 1 && across[0] > across[n-1] {
		slices.Reverse(across)
		slices.Reverse(m.Rows)
		slices.Reverse(m.Values)
		for _, row := range m.Values {
			slices.Reverse(row)
		}
	}
	return across, nil
}

func labelSizes(texts []string) []float64 {
	var sizes []float64
	counting := true
	for i, text := range texts {
		l, ok := columns.ParseLabel(text)
		if !ok {
			return nil
		}
		x := (l.Low + l.High) / 2
		if l.Form == columns.AndOver && i >= 2 {
			x = 2*sizes[i-1] - sizes[i-2]
		}
		sizes, counting = append(sizes, tidy(x)), counting && x == float64(i+1)
	}
	if counting {
		return nil
	}
	return sizes
}

// orient makes each row a starting size. Two signs must agree: the shares from
// one size sum to 1, and animals grow more often than they shrink.
func (r *reader) orient(s *source, m *table.Matrix) error {
	n := len(m.Values)
	rows, across := make([]float64, n), make([]float64, n)
	var up, down float64
	for i, row := range m.Values {
		for j, p := range row {
			if p < 0 {
				return s.table.Fault(m.Rows[i], "Give shares from 0 to 1", "the row holds %g", p)
			}
			rows[i], across[j] = rows[i]+p, across[j]+p
			if j > i {
				up += p
			} else if j < i {
				down += p
			}
		}
	}
	whole := 1.0
	if math.Abs(stats.Mean(rows)-100) < 5 {
		whole = 100
	}
	off := func(sums []float64, by float64) int {
		return slices.IndexFunc(sums, func(sum float64) bool { return !(math.Abs(sum/whole-1) <= by) })
	}
	switch bad := off(rows, 0.05); {
	case down > up && off(across, 0.05) < 0:
		r.note(Growth, "each column, not each row, was taken to be a starting size, because the columns sum to 1.")
		for i := range n {
			for j := range i {
				m.Values[i][j], m.Values[j][i] = m.Values[j][i], m.Values[i][j]
			}
		}
		rows = across
	case down > up:
		return s.table.Fault(-1, "Make each row a starting size that sums to 1, from the smallest down; the matrix may be transposed", "in this matrix more animals shrink than grow")
	case bad >= 0:
		return s.table.Fault(m.Rows[bad], "The shares from one starting size must sum to 1, with no deaths, and the last class keeps its animals", "the row sums to %.4g", rows[bad])
	}
	if i := off(rows, 0.01); i >= 0 {
		r.note(Growth, "the shares from class %d sum to %.4g. Each class's were scaled to sum to 1.", i+1, rows[i])
	}
	for _, row := range m.Values {
		for j := range row {
			row[j] = scaled(row[j], 1/whole)
		}
	}
	return nil
}

// checkClasses takes what the settings leave out from the growth table, and
// makes sure that there are classes to sort sizes into.
func (r *reader) checkClasses() error {
	c := &r.Stock.Classes
	if r.source(Growth) != nil {
		if _, ok := r.given("classes"); !ok && (r.Whole || r.growthLabels != nil) {
			c.Count = len(r.Stock.Growth.Matrix)
		}
		_, first := r.given("first_size")
		_, width := r.given("class_width")
		if sizes := r.growthLabels; len(sizes) > 1 && !first && !width && (r.Whole || !r.sameClasses(sizes)) {
			c.First, c.Width = sizes[0], tidy((sizes[len(sizes)-1]-sizes[0])/float64(len(sizes)-1))
			r.note(Growth, "its labels were taken to be the midpoints of the size classes.")
		}
	}
	if c.Count < 2 || c.Count > stock.MaxClasses || !(c.First > 0 && c.First < 1e9) || !(c.Width > 1e-6*c.First && c.Width < 1e9) {
		trial := stock.Stock{SizeUnit: "mm", WeightUnit: "t", Classes: *c}
		if e, ok := errors.AsType[*fault.Error](trial.Validate()); ok && e.Place != "settings, weight_a" {
			return r.locate(e)
		}
		return r.locate(fault.New("settings, class_width", "Check first_size and class_width", "classes of width %g cannot start at %g", c.Width, c.First))
	}
	return nil
}

// sameClasses reports whether labels name the stock's classes by their middles
// or either edge, in any unit.
func (r *reader) sameClasses(labels []float64) bool {
	c := r.Stock.Classes
	for _, unit := range sizeUnits {
		factor, _ := table.Convert(unit, r.Stock.SizeUnit)
		for _, shift := range []float64{0, 0.5, -0.5} {
			matches := len(labels) == c.Count
			for k, x := range labels {
				matches = matches && math.Abs(factor*x+shift*c.Width-c.Mid(k)) <= 0.15*c.Width
			}
			if matches {
				return true
			}
		}
	}
	return false
}

func (r *reader) matchGrowthLabels() error {
	s, c, sizes := r.source(Growth), r.Stock.Classes, r.growthLabels
	if sizes == nil || r.sameClasses(sizes) {
		return nil
	}
	return s.table.Fault(-1, "Use equal classes, and make first_size, class_width and classes agree with the labels",
		"the matrix has %d classes from %s to %s, which are not the stock's %d from %s to %s in steps of %s",
		len(sizes), size(sizes[0]), size(sizes[len(sizes)-1]), c.Count, size(c.First), size(c.Mid(c.Count-1)), size(c.Width))
}

// CheckClasses refuses a size unit and classes from the form, on which no matrix can be built yet.
func CheckClasses(s *stock.Stock) error {
	if s.SizeUnit == "" || s.Classes.First*s.Classes.Width == 0 {
		return fault.New("", "Fill those in first", "the matrix needs the unit of size and the size classes")
	}
	r := newReader(Options{})
	r.Stock = s
	return r.checkClasses()
}

// GrowthTable writes a stock's growth matrix, labelled with its classes.
func GrowthTable(s *stock.Stock) []byte { return table.CSV(growthRows(s)) }
