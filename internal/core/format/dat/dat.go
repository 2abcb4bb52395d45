// Package dat reads the AD Model Builder input of the Maine urchin assessment:
// a stream of numbers in a fixed order, with # comments. docs/formats.md lists
// the fields.
package dat

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/textfile"
)

// Read parses a .dat file. The stock is named after the file.
func Read(name string, data []byte) (*stock.Stock, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	base := path.Base(strings.ReplaceAll(name, `\`, "/"))
	r := reader{
		scanner: scanner{text: text, line: 1},
		stock: &stock.Stock{
			Name:       strings.TrimSuffix(base, path.Ext(base)),
			SizeUnit:   "mm",
			WeightUnit: "t",
			Growth:     stock.Growth{Linf: 100, LinfSE: 15, K: 0.1006, KSE: 0.0426, Correlation: -0.9412},
			Notes: []string{"A .dat file holds no growth or maturity. The growth of Maine's green sea urchin " +
				"(L∞ 100 mm, K 0.1006 a year) was assumed, and every animal was taken to be mature."},
		},
	}
	r.read()
	if r.err == nil {
		r.err = r.stock.Validate()
	}
	if r.err != nil {
		return nil, fault.In(name, r.err)
	}
	return r.stock, nil
}

type reader struct {
	scanner
	stock *stock.Stock

	years                                        int
	cauchy                                       bool
	useCPUE, useSurvey, useSizes, useSurveySizes bool
}

// nearZero stands for a zero in the file where a Stock reads zero as "use the default".
const nearZero = 1e-12

func (r *reader) read() {
	s := r.stock
	serial := r.number("serial number")
	r.skip("debug and restart switches", 2)
	if r.whole("likeswitch", 1, 2) == 1 {
		s.Options.IndexLikelihood = stock.NormalIndex
	}
	r.cauchy = r.whole("priorswitch", 1, 2) == 2
	s.FirstYear = r.whole("first year", 1, 9000)
	r.years = 1 + r.whole("last year", s.FirstYear, s.FirstYear+stock.MaxYears-1) - s.FirstYear
	s.Outlook.Horizon = r.whole("projection year", s.FirstYear, 9999)
	r.switches()
	catchWeight, surveyWeight := r.number("weight of the catch sizes"), r.number("weight of the survey sizes")
	r.skip("LFminobs and LF2minobs", 2)
	r.whole("number of fishery columns", fisheryColumns, fisheryColumns)
	s.Classes.Count = r.whole("number of size classes", 2, stock.MaxClasses)
	s.Classes.First, s.Classes.Width = r.number("first class's midpoint"), r.number("class width")

	cpue, survey := r.fishery()
	r.biology()
	for _, name := range []stock.Parameter{stock.LnR0, stock.M, stock.L50, stock.Slope, stock.Eps, stock.Rho} {
		r.prior(name)
	}
	r.skip("xxstdmin", 1)
	r.addIndex(r.useSurvey, stock.Index{Name: "survey", Kind: stock.Survey, SD: r.number("survey SD"), Points: survey})
	r.addIndex(r.useCPUE, stock.Index{Name: "cpue", Kind: stock.CPUE, SD: r.number("CPUE SD"), Points: cpue})

	// A size row of the wrong length may show only at the closing number.
	rows := &block{in: &r.scanner, width: 2 + s.Classes.Count}
	s.CatchSizes = r.sizes(rows, "size", r.useSizes, catchWeight)
	s.SurveySizes = r.sizes(rows, "survey size", r.useSurveySizes, surveyWeight)
	if check := r.number("closing serial number"); check != serial {
		r.fail("closing serial number", checkAbove, "found %g, but the file opens with %g", check, serial)
	}
	rows.blame(fmt.Sprintf("the year, the sample size and %d counts", s.Classes.Count))
	if extra := r.word(); extra != "" {
		r.fail("after the closing serial number", "Remove it, or start the line with #", "found %.40q where the file should end", extra)
	}
}

func (r *reader) note(text string, args ...any) {
	r.stock.Notes = append(r.stock.Notes, fmt.Sprintf(text, args...))
}

func (r *reader) switches() {
	on := func() bool { return r.whole("data switches", 0, 1) == 1 }
	r.useCPUE, r.useSurvey, r.useSizes, r.useSurveySizes = on(), on(), on(), on()
	if tags, spare := on(), on(); tags || spare {
		r.note("The fifth and sixth data switches were ignored: a .dat file holds no tag data.")
	}
}

const fisheryColumns = 7

func (r *reader) fishery() (cpue, survey []stock.IndexPoint) {
	s := r.stock
	rows := &block{in: &r.scanner, width: fisheryColumns}
	for year := s.FirstYear; year < s.FirstYear+r.years && r.err == nil; year++ {
		row := fmt.Sprintf("fishery row for %d", year)
		if found := r.number(row); found != float64(year) {
			r.fail(row, "Give one row for every year, in order, with landings of 0 for a closed year", "the row starts with %g", found)
			break
		}
		rows.begin(row)
		season := stock.Season{Landings: r.number(row)}
		cpue = r.observe(cpue, "CPUE", year, r.optional(row))
		season.MinSize = max(r.optional(row), 0)
		survey = r.observe(survey, "survey", year, r.optional(row))
		season.MaxSize, season.Tolerance = max(r.optional(row), 0), max(r.optional(row), 0)
		s.Seasons = append(s.Seasons, season)
	}
	rows.blame("year, landings, CPUE, minimum size, survey, maximum size and tolerance")
	const line = "projection line"
	s.Outlook.Landings = r.number(line)
	s.Outlook.MinSize, s.Outlook.MaxSize = max(r.optional(line), 0), max(r.optional(line), 0)
	s.Outlook.Sigma = r.nonZero(line)
	return cpue, survey
}

// optional reads a number that may be −1 for none.
func (r *reader) optional(what string) float64 {
	x := r.number(what)
	if x < 0 && x != -1 {
		r.fail(what, "Write -1 where there is no value", "%g is negative", x)
	}
	return x
}

func (r *reader) nonZero(what string) float64 {
	if x := r.number(what); x != 0 {
		return x
	}
	return nearZero
}

func (r *reader) observe(points []stock.IndexPoint, series string, year int, value float64) []stock.IndexPoint {
	if value > 0 {
		return append(points, stock.IndexPoint{Year: year, Value: value})
	}
	if value == 0 {
		r.note("The %s value of 0 in %d was left out, because an index is fitted on the log scale.", series, year)
	}
	return points
}

// addIndex puts each series before those already added, since the file gives
// the survey's SD first.
func (r *reader) addIndex(used bool, index stock.Index) {
	if used && len(index.Points) > 0 {
		r.stock.Indices = append([]stock.Index{index}, r.stock.Indices...)
	}
}

func (r *reader) biology() {
	s := r.stock
	s.WeightA, s.WeightB = r.number("weight coefficient a"), r.number("weight exponent b")
	r.skip("burn-in", 1)
	s.RecruitLag = r.whole("lag from spawning to recruitment", 0, stock.MaxYears)
	defaults := stock.Options{}.WithDefaults()
	if x := r.nonZero("highest exploitation rate"); x != defaults.MaxExploitation {
		s.Options.MaxExploitation = x
	}
	if x := r.nonZero("penalty weight"); x != defaults.PenaltyWeight {
		s.Options.PenaltyWeight = x
	}
	r.skip("maturity", 2)
}

func (r *reader) prior(name stock.Parameter) {
	what := "prior on " + string(name)
	phase := r.whole(what+" (phase)", -100, 100)
	p := stock.Prior{Lower: r.number(what), Upper: r.number(what)}
	p.Distribution = []stock.Distribution{stock.Uniform, stock.Normal, stock.Lognormal}[r.whole(what+" (type)", 0, 2)]
	p.Centre, p.Spread = r.number(what), r.number(what)
	p.Start = new(r.number(what))
	switch {
	case phase <= 0:
		p.Distribution, p.Centre, p.Spread = stock.Fixed, 0, 0
	case p.Distribution == stock.Uniform:
		p.Centre, p.Spread = 0, 0
	case p.Distribution == stock.Lognormal && r.cauchy:
		p.Distribution = stock.Cauchy
	}
	r.stock.SetPrior(name, p)
}

// sizes reads a block of size rows. A block that is switched off is a dummy,
// so only its length matters.
func (r *reader) sizes(rows *block, kind string, used bool, weight float64) stock.Sizes {
	s := r.stock
	used = used && weight != 0
	var z stock.Sizes
	previous := "first " + kind + " row"
	for range r.whole("number of "+kind+" rows", 0, stock.MaxYears) {
		year := r.number(previous)
		if used && (year != math.Trunc(year) || year < float64(s.FirstYear) || year > float64(s.LastYear())) {
			r.fail(previous, checkAbove, "found %g, where a year from %d to %d belongs", year, s.FirstYear, s.LastYear())
		}
		if r.err != nil {
			break
		}
		row := fmt.Sprintf("%s row for %g", kind, year)
		rows.begin(row)
		sample := stock.SizeSample{Year: int(year), EffectiveN: r.number(row), Counts: make([]float64, s.Classes.Count)}
		for k := range sample.Counts {
			sample.Counts[k] = r.number(row)
		}
		z.Samples = append(z.Samples, sample)
		previous = "after the " + row
	}
	if !used || len(z.Samples) == 0 {
		return stock.Sizes{}
	}
	slices.SortStableFunc(z.Samples, func(a, b stock.SizeSample) int { return a.Year - b.Year })
	for k := range s.Classes.Count {
		z.Bins = append(z.Bins, k)
	}
	if weight != 1 {
		z.Weight = weight
	}
	return z
}
