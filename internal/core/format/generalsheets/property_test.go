package generalsheets_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/adaptive"
	"echino/internal/core/format"
	"echino/internal/core/format/generalsheets"
	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/textfile"
)

// maker draws the parts of a valid stock.
type maker struct {
	t *rapid.T
	*general.Stock
}

func pick[T any](m maker, choices ...T) T { return rapid.SampledFrom(choices).Draw(m.t, "choice") }

func (m maker) flag() bool              { return rapid.Bool().Draw(m.t, "flag") }
func (m maker) count(low, high int) int { return rapid.IntRange(low, high).Draw(m.t, "count") }
func (m maker) number() float64         { return rapid.Float64Range(1e-6, 1e6).Draw(m.t, "number") }
func (m maker) share() float64          { return rapid.Float64Range(0.01, 0.99).Draw(m.t, "share") }
func (m maker) orZero() float64         { return pick(m, 0, 1, m.number()) }
func (m maker) fleet() string           { return pick(m, m.Fleets...).Name }
func (m maker) sex() general.Sex        { return pick(m, append(m.SexNames(), "")...) }

func (m maker) name(i int) string {
	return fmt.Sprintf(pick(m, "Pots %d", "=SUM(A%d)", `a "b", c; %d`, "#%d", "Øst %d", "%d", "total%d", "-%d-"), i)
}

func (m maker) years() general.Years {
	first := m.count(m.FirstYear, m.LastYear)
	return pick(m, general.Years{}, general.Years{First: first, Last: m.count(first, m.LastYear)})
}

func (m maker) time() general.Time {
	return general.Time{Year: m.count(m.FirstYear, m.LastYear), Season: m.count(1, len(m.Calendar.Seasons))}
}

func (m maker) each(n int, draw func() float64) (values []float64) {
	for range n {
		values = append(values, draw())
	}
	return values
}

func (m maker) structure() {
	m.FirstYear = m.count(1950, 2020)
	m.LastYear = m.FirstYear + m.count(1, 4)
	m.Edges = pick(m, []float64{25, 30, 35, 40}, []float64{0.1, 0.2, 0.3}, []float64{90, 105, 120, 135.5, 1000.125, 2000})
	m.Shells, m.TerminalMoult = m.flag(), m.flag()
	m.Start, m.SpinUp = pick(m, general.Unfished, general.Fished, general.Free, general.Scaled), pick(m, 0, 50)
	m.Recruitment = general.Recruitment{Years: m.years(), Ramp: pick(m, [4]int{}, [4]int{1900, 1980, 2000, 2050})}
	m.Recruitment.Lag = m.count(0, 8)
	m.Choice = adaptive.Choice{Model: pick(m, "", adaptive.Classic, adaptive.Adaptive)}
	for range m.count(0, 3) {
		m.Choice = m.Switch(pick(m, adaptive.Parts...), m.flag())
	}
	seasons := m.count(1, 3)
	m.Calendar = general.Calendar{
		Seasons: slices.Repeat([]general.Season{general.Continuous}, seasons),
		Growth:  m.count(1, seasons), Recruitment: m.count(1, seasons), Mating: m.count(1, seasons),
	}
	if seasons > 1 {
		m.Calendar.Seasons[1] = pick(m, general.Continuous, general.Instant)
	}
	for _, years := range []general.Years{{}, m.years()}[:m.count(1, 2)] {
		m.Calendar.Shares = append(m.Calendar.Shares,
			general.Shares{Years: years, BySeason: [][]float64{{1}, {1, 0}, {0.3, 0, 0.7}}[seasons-1]})
	}
	m.Rule = general.Rule{
		Tier: m.count(3, 4), Target: m.share(), Gamma: m.share(), Alpha: pick(m, 0, 0.1), Beta: pick(m, 0, 0.25),
		ABC:      m.share(),
		Spawners: pick(m, "", general.Male), GrowthYear: m.years().Last,
		Recruits: m.years(), Fishing: m.years(), Mortality: m.years(), Seasons: m.years(), Selectivity: m.years(),
	}
	m.Conventions = pick(m, nil, general.GMACS(), general.GMACS()[2:5])
}

func (m maker) biology() {
	n := m.Classes()
	m.Sexes = make([]general.Biology, m.count(1, 2))
	add := func(kind general.ScheduleKind, sex general.Sex, from int, years general.Years, values []float64) {
		m.Schedules = append(m.Schedules,
			general.Schedule{Kind: kind, Group: general.Group{Sex: sex}, From: from, Years: years, Values: values})
	}
	for i, sex := range m.SexNames() {
		b := general.Biology{
			Classes: m.count(1, n), Growth: pick(m, general.GivenGrowth, general.GammaIncrement, general.NormalIncrement),
			Step:  pick(m, general.LinearStep, general.StepByClass, general.BertalanffyStep),
			Moult: pick(m, general.AlwaysMoults, general.LogisticMoult),
		}
		b.RecruitClasses = m.count(1, b.Classes)
		for from := 1; b.Growth == general.GivenGrowth && from <= b.Classes; from++ {
			b.Step = ""
			stays := make([]float64, n)
			stays[from-1] = 1
			add(general.Transition, sex, from, general.Years{}, stays)
		}
		m.Sexes[i] = b
		add(general.Weight, sex, 0, general.Years{}, m.each(n, m.number))
		add(general.Weight, m.sex(), 0, m.years(), m.each(n, m.number))
		add(map[bool]general.ScheduleKind{false: general.ShareMature, true: general.Maturing}[m.TerminalMoult], sex, 0,
			general.Years{}, m.each(n, m.share))
	}
	if sorts := m.Sorts(); len(sorts) > 1 && m.flag() {
		m.Mortality = []general.Mortality{{Group: sorts[len(sorts)-1], RelativeTo: sorts[0],
			Follows: pick(m, general.Group{}, sorts[0])}}
	}
}

func (m maker) curve(use general.Use, sex general.Sex) general.Curve {
	c := general.Curve{Form: pick(m, general.Logistic, general.Falling, general.Rising, general.ByClass, general.None,
		general.All)}
	switch {
	case c.Form == general.Falling:
		c.FreeClasses = m.count(0, 2)
	case sex == general.Female && m.flag():
		c.Form = general.AsMales
	case len(m.Fleets) > 0 && m.flag():
		c.Form, c.Like = general.Copied, m.fleet()
	}
	c.ScaledToLast, c.Released = use == general.Capture && c.Form != general.Falling &&
		m.flag(), use == general.Retention && m.flag()
	return c
}

func (m maker) fleets() {
	for i := range m.count(1, 3) {
		f := general.Fleet{Name: m.name(i), Directed: i == 0 || m.flag()}
		for _, sex := range m.SexNames() {
			f.Capture, f.Retention = append(f.Capture, m.curve(general.Capture, sex)), append(f.Retention,
				m.curve(general.Retention, sex))
		}
		if i > 0 && m.flag() {
			f.Within = m.Fleets[0].Name
		}
		if m.Fleets = append(m.Fleets, f); m.flag() {
			m.Penalties.Fleets = append(m.Penalties.Fleets, general.FleetPenalties{
				Fleet: f.Name, MeanDeviation: m.orZero(), MeanFemaleDeviation: m.orZero(), Deviations: m.orZero(),
				FemaleDeviations: m.orZero(),
				F:                m.orZero(), FemaleF: m.orZero(), SD: m.orZero(),
			})
		}
	}
	p := &m.Penalties
	for _, weight := range []*float64{&p.MeanDeviation, &p.MeanF, &p.RecruitSteps, &p.SexBalance, &p.CurveSteps,
		&p.StartSteps, &p.Deviations, &p.FemaleDeviations} {
		*weight = m.orZero()
	}
}

func (m maker) part() general.Part {
	return pick(m, general.Total, general.Retained, general.Discarded)
}
func (m maker) unit() general.Unit { return pick(m, general.Biomass, general.Numbers) }

func (m maker) catchesAndIndices() {
	handling := []float64{pick(m, 0, 0.2), pick(m, 0, 0.2)} // in even years and in odd
	for i := range m.count(1, 3) {
		series := general.CatchSeries{Name: m.name(i), Weight: m.orZero()}
		for range m.count(1, 4) {
			c := general.Catch{Time: m.time(), Fleet: m.fleet(), Sex: m.sex(), Part: m.part(), Unit: m.unit(),
				Value: m.number(), CV: m.share(), Effort: m.orZero()}
			if c.Handling = handling[c.Year%2]; i == 0 {
				c.Fleet = m.Fleets[0].Name
			}
			if !m.Yields(c) {
				m.Conventions = pick(m, general.GMACS(), []general.Convention{general.Floors}) // which allows it
			}
			series.Rows = append(series.Rows, c)
		}
		m.Catches = append(m.Catches, series)
	}
	for i := range m.count(0, 3) {
		m.Indices = append(m.Indices,
			general.Index{Name: m.name(i), Retained: m.flag(), Weight: m.orZero(), Precision: m.number()})
	}
	for range len(m.Indices) * 2 {
		m.Points = append(m.Points, general.Point{
			Index: pick(m, m.Indices...).Name, Time: m.time(), Fleet: m.fleet(), Sex: m.sex(),
			Maturity: pick(m, "", general.Mature),
			Unit:     m.unit(), Value: m.number(), CV: m.share(), Timing: pick(m, 0, 0.5),
			ExtraCVOf: pick(m, "", m.Indices[0].Name),
		})
	}
}

func (m maker) sizesAndGrowth() {
	for i := range m.count(0, 2) {
		series := general.SizeSeries{
			Name: m.name(i), Number: m.count(0, 3), Likelihood: pick(m, general.Multinomial, general.Robust),
			Weight: m.orZero(), Precision: m.number(),
		}
		times := []general.Time{m.time(), m.time()}
		for range m.count(1, 3) {
			table, bins := general.SizeTable{OfCatch: m.flag()}, m.count(1, m.Classes())
			if m.Indices != nil && m.flag() {
				table.CatchabilityOf = m.Indices[0].Name
			}
			for _, time := range times {
				table.Samples = append(table.Samples, general.Sample{
					Time: time, Fleet: m.fleet(), Group: pick(m, append(m.Groups(), general.Group{})...),
					Part: m.part(), N: m.number(), Counts: m.each(bins, m.number),
				})
			}
			series.Tables = append(series.Tables, table)
		}
		m.Sizes = append(m.Sizes, series)
	}
	m.TagWeight = m.orZero()
	for i, sex := range m.SexNames() {
		if b := m.Sexes[i]; m.flag() {
			m.Tags = append(m.Tags, general.Tag{
				Sex: sex, Released: m.count(1, b.Classes), Recaptured: m.count(1, b.Classes), Liberty: m.count(1, 5),
				Fleet: m.fleet(), Year: m.LastYear, Count: m.orZero(),
			})
		} else if b.Step == general.LinearStep {
			m.Increments = append(m.Increments,
				general.Increment{Sex: sex, Size: m.number(), Growth: m.number(), CV: m.share()})
		}
	}
}

func (m maker) parameters() {
	add := func(key general.Key) {
		p := general.Parameter{Key: key, Value: m.share(), Upper: 1, Phase: m.count(-1, 2),
			Prior: pick(m, "", general.Uniform, general.Normal, general.Lognormal)}
		if key.Kind == general.Steepness || key.Kind == general.Persistence {
			p.Value, p.Lower, p.Upper = 0.5, 0.3, 0.9
		}
		if p.Prior != "" || m.flag() {
			p.Centre, p.Spread = m.share(), m.share()
		}
		if !p.Estimated() && m.flag() {
			p.Lower, p.Upper = p.Value, p.Value
		}
		m.Parameters = append(m.Parameters, p)
	}
	for _, need := range m.Needs() {
		if need.Required || m.flag() {
			add(need.Key)
		}
		if need.Kind.Deviation() && len(m.Times(need.Key)) > 0 && m.flag() {
			add(need.At(pick(m, m.Times(need.Key)...)))
		}
		if need.Years = m.years(); need.Blocks && need.Years != (general.Years{}) {
			add(need.Key)
		}
	}
}

func anyStock(t *rapid.T) *stock.Stock {
	m := maker{t, &general.Stock{}}
	for _, step := range []func(){m.structure, m.biology, m.fleets, m.catchesAndIndices, m.sizesAndGrowth, m.parameters} {
		step()
	}
	s := stock.NewGeneral(m.name(0), pick(m, "mm", "cm", "in"), pick(m, stock.GeneralWeightUnits...), m.Stock)
	s.Outlook = pick(m, stock.Outlook{}, stock.Outlook{Landings: 12.5, MinSize: 30, MaxSize: 40, Horizon: 2030, Sigma: 0.4})
	s.Notes = pick(m, nil, []string{"catches: one, two; three", "Two\nlines", "=1+1"})
	if err := s.Validate(); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAnyStockReadsBackAsItWasWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := anyStock(t)
		loaded, err := format.Read(format.Tables(s), sheets.Options{})
		if err != nil {
			t.Fatal(err)
		}
		same(t, loaded.Stock, s)
	})
}

func TestAnyTextInACellGivesAValidStockOrAFullFault(t *testing.T) {
	texts := []string{"", "x", "0", "-1", "1", "2", "2.5", "1e300", "1,234", "9999", "female", "none", "2001-2003",
		"yes", "1 2 3"}
	rapid.Check(t, func(t *rapid.T) {
		m := maker{t: t}
		all := generalsheets.Sheets(anyStock(t))
		for range 4 {
			sheet := pick(m, all...)
			if len(sheet.Rows) == 0 {
				continue
			}
			cell := &pick(m, sheet.Rows...)[m.count(0, len(sheet.Header)-1)]
			was := *cell
			*cell = pick(m, texts...)
			s, mistakes := generalsheets.FromSheets(all)
			for _, mistake := range mistakes {
				if e := mistake.Fault; !slices.Contains(generalsheets.Names(), e.File) || e.Cause == "" || e.Fix == "" {
					t.Fatalf("%q in %s: %#v", *cell, sheet.Name, e)
				}
			}
			if mistakes != nil {
				*cell = was
			} else if again, mistakes := generalsheets.FromSheets(generalsheets.Sheets(s)); mistakes != nil {
				t.Fatal(mistakes[0].Fault)
			} else {
				same(t, again, s)
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	for i, file := range typed() {
		f.Add(uint8(i), file.Data)
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		files := typed()
		i := int(which) % len(files)
		files[i] = textfile.File{Name: files[i].Name, Data: data}
		read, err := generalsheets.Read(files, sheets.Options{})
		if err == nil {
			_, err = generalsheets.Read(generalsheets.Write(read.Stock), sheets.Options{})
			if err != nil {
				t.Fatalf("what was read cannot be read back: %v", err)
			}
		}
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
	})
}
