package fitview

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// block is a curve, and the places in a list that have it.
type block struct {
	curve  []float64
	places []int
}

// blocks lists the different curves among some, in the order in which they first come.
func blocks(curves [][]float64) (all []block) {
	for place, curve := range curves {
		i := slices.IndexFunc(all, func(b block) bool { return slices.Equal(b.curve, curve) })
		if i < 0 {
			i = len(all)
			all = append(all, block{curve: curve})
		}
		all[i].places = append(all[i].places, place)
	}
	return all
}

// spans names a block's places, counted from first, as in "1975–1979, 1985".
func (b block) spans(first int) string {
	var spans []string
	for i, from := 0, 0; i < len(b.places); i++ {
		switch {
		case i+1 < len(b.places) && b.places[i+1] == b.places[i]+1:
			continue
		case i == from:
			spans = append(spans, fmt.Sprint(first+b.places[i]))
		default:
			spans = append(spans, fmt.Sprintf("%d–%d", first+b.places[from], first+b.places[i]))
		}
		from = i + 1
	}
	return strings.Join(spans, ", ")
}

// mostBlocks is as many lines as can be told apart.
const mostBlocks = 6

// byBlock draws one sex's yearly curves of size, with a line for each block of years. Where
// there are too many, only the last year's stands out.
func (f *Fit) byBlock(title string, y chart.Axis, sex general.Sex, curves [][]float64) chart.Chart {
	s := f.Stock.General
	c := chart.Chart{Title: title, Warning: f.Caution(), X: f.sizeAxis(), Y: y}
	mids, all := s.Mids()[:s.Sexes[sex.Index()].Classes], blocks(curves)
	var latest []chart.Layer
	for _, b := range all {
		line := chart.Line{Name: b.spans(s.FirstYear), X: mids, Y: b.curve[:len(mids)]}
		switch {
		case len(all) <= mostBlocks:
			c.Layers = append(c.Layers, line)
		case slices.Contains(b.places, len(curves)-1):
			line.Colour, line.Dash = 1, chart.Solid
			latest = append(latest, line)
		default:
			line.Name, line.Colour, line.Dash, line.Thin = "Other years", chart.Muted, chart.Solid, true
			c.Layers = append(c.Layers, line)
		}
	}
	c.Layers = append(c.Layers, latest...)
	return c
}

var shareAxis = chart.Axis{Label: "Share", Zero: true}

// crossing says at which size a curve first passes half of its highest value.
func (f *Fit) crossing(sex general.Sex, curve []float64) string {
	s := f.Stock.General
	mids, curve := s.Mids(), curve[:s.Sexes[sex.Index()].Classes]
	half := slices.Max(curve) / 2
	for k := 1; k < len(curve); k++ {
		before, after := curve[k-1], curve[k]
		if (before < half) != (after < half) {
			size := mids[k-1] + (mids[k]-mids[k-1])*(half-before)/(after-before)
			return fmt.Sprintf("In %d it peaks at %s, and passes half of that at %s.",
				s.LastYear, amount(2*half, ""), amount(size, f.Stock.SizeUnit))
		}
	}
	return fmt.Sprintf("In %d it lies between %s and %s at every size.",
		s.LastYear, amount(slices.Min(curve), ""), amount(2*half, ""))
}

// shareFigure draws yearly shares of one sex, by size.
func (f *Fit) shareFigure(id, title, meaning string, sex general.Sex, curves [][]float64) Figure {
	return Figure{ID: sexID(id, sex), Build: func() chart.Figure {
		c := f.byBlock(title+", "+animals(general.Group{Sex: sex}), shareAxis, sex, curves)
		c.Caption = meaning + " " + f.crossing(sex, curves[f.Stock.LastYear()-f.Stock.FirstYear])
		return c
	}}
}

func sexID(id string, sex general.Sex) string { return strings.TrimSuffix(id+"-"+string(sex), "-") }

// Gear shows each of a general stock's fleets' curves at the mode.
func (f *Fit) Gear() Menu {
	s := f.Stock.General
	m := Menu{ID: "gear", Title: "Capture and retention", Label: "Fleet or survey"}
	for i, fleet := range s.Fleets {
		fit := f.Mode.General.Fleets[i]
		for j, sex := range s.SexNames() {
			m.add(fleet.Name, f.shareFigure(fmt.Sprint("capture-", i+1), "Capture by "+fleet.Name,
				"How readily each size is caught.", sex, fit.Capture[j]))
			if slices.Max(slices.Concat(fit.Retention[j]...)) > 1e-6 { // GMACS's floors leave a trace
				m.add(fleet.Name, f.shareFigure(fmt.Sprint("retention-", i+1), "Retention by "+fleet.Name,
					"The share of those caught that is kept.", sex, fit.Retention[j]))
			}
		}
	}
	return m
}

// Biology shows a general stock's natural mortality, growth and moulting at the mode.
func (f *Fit) Biology() Section {
	s := f.Stock.General
	all := []Figure{{ID: "natural-mortality", Build: f.naturalMortality}, {ID: "recruit-sizes", Build: f.recruitSizes}}
	for i, sex := range s.SexNames() {
		all = append(all, Figure{ID: sexID("growth", sex), Build: func() chart.Figure { return f.growth(sex) }})
		if s.Sexes[i].Moult != general.AlwaysMoults {
			all = append(all, f.shareFigure("moulting", "Moulting",
				"The chance of a moult in a year.", sex, f.Mode.General.Growth[i].Moulting))
		}
		if s.TerminalMoult {
			var curves [][]float64
			for _, year := range s.Years().Each() {
				curves = append(curves, s.Schedule(general.Maturing, general.Group{Sex: sex}, 0, year))
			}
			all = append(all, f.shareFigure("maturing", "Terminal moult",
				"The chance, as given, that a moult to this size is the last.", sex, curves))
		}
	}
	return Section{Figures: all}
}

func (f *Fit) naturalMortality() chart.Figure {
	s, mortality := f.Stock.General, f.Mode.General.Mortality
	c := chart.Chart{
		Title: "Natural mortality", Warning: f.Caution(),
		X: chart.YearAxis, Y: chart.Axis{Label: "M", Unit: "a year", Zero: true},
	}
	var rates []float64
	for i, group := range s.Groups() {
		if group.Shell == general.OldShell {
			continue
		}
		group.Shell = ""
		byClass := make([][]float64, s.Sexes[group.Sex.Index()].Classes)
		for k := range byClass {
			byClass[k] = each(mortality, func(year [][]float64) float64 { return year[i][k] })
		}
		all := blocks(byClass)
		for _, b := range all {
			name := words.Capital(animals(group))
			if len(all) > 1 {
				name += ", classes " + b.spans(1)
			}
			c.Layers = append(c.Layers, chart.Line{Name: name, X: f.years(len(b.curve)), Y: b.curve})
			rates = append(rates, b.curve...)
		}
	}
	c.Caption = fmt.Sprintf("At the mode it is %s a year for all animals, in every year.", amount(rates[0], ""))
	low, high := slices.Min(rates), slices.Max(rates)
	if low < high {
		c.Caption = fmt.Sprintf("At the mode it runs from %s to %s a year.", amount(low, ""), amount(high, ""))
		c.Y.Log = low > 0 && high > 20*low
		c.Y.Zero = !c.Y.Log
	}
	return c
}

func (f *Fit) recruitSizes() chart.Figure {
	s := f.Stock.General
	c := chart.Chart{Title: "Sizes of recruits", Warning: f.Caution(), X: f.sizeAxis(), Y: shareAxis}
	for i, sex := range s.SexNames() {
		shares := f.Mode.General.RecruitSizes[i]
		c.Layers = append(c.Layers, sexLine(sex, s.Mids(), shares))
		c.Caption = withSpace(c.Caption, fmt.Sprintf("%s most often enter at %s.",
			sexName(sex), amount(s.Mids()[slices.Index(shares, slices.Max(shares))], f.Stock.SizeUnit)))
	}
	return c
}

func (f *Fit) growth(sex general.Sex) chart.Figure {
	s, mids := f.Stock.General, f.Stock.General.Mids()
	var gains [][]float64
	for _, after := range f.Mode.General.Growth[sex.Index()].MeanSize {
		gain := slices.Clone(after)
		for k := range gain {
			gain[k] -= mids[k]
		}
		gains = append(gains, gain)
	}
	y := chart.Axis{Label: "Mean gain at a moult", Unit: f.Stock.SizeUnit, Zero: true}
	c := f.byBlock("Growth, "+animals(general.Group{Sex: sex}), y, sex, gains)
	c.Caption = fmt.Sprintf("In %d animals of the first class gain %s. "+
		"The gain falls to zero in the last class, which no animal can leave.",
		s.LastYear, amount(gains[s.LastYear-s.FirstYear][0], f.Stock.SizeUnit))
	seen := chart.Points{Name: "Observed", Colour: chart.Muted}
	for _, one := range s.Increments {
		if one.Sex.Index() == sex.Index() {
			seen.X, seen.Y = append(seen.X, one.Size), append(seen.Y, one.Growth)
		}
	}
	if seen.X != nil {
		c.Layers = slices.Insert(c.Layers, 0, chart.Layer(seen))
	}
	return c
}
