package general_test

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/testkit/stocks"
)

// samePast checks that a peel is valid, and that its model runs as the whole stock's does.
func samePast(t interface{ Fatalf(string, ...any) }, whole *general.Stock, years int) {
	before, p := whole.Clone(), whole.Peel(years)
	m, err := dynamics.New(p)
	if err != nil || p.LastYear != whole.LastYear-years || !reflect.DeepEqual(whole, before) {
		t.Fatalf("the peel of %d years ends in %d: %v", years, p.LastYear, err)
	}
	full := dynamics.Unchecked(whole)
	want := full.Run(full.Start()).Mature
	for i, got := range m.Run(m.Start()).Mature {
		if !(got/want[i] > 1-1e-9 && got/want[i] < 1+1e-9) {
			t.Fatalf("the peel of %d years has %g in %d, want %g", years, got, p.FirstYear+i, want[i])
		}
	}
}

func TestAPeelIsValidAndHasTheSamePast(t *testing.T) {
	crab := stocks.Crab().General
	rapid.Check(t, func(t *rapid.T) {
		s := crab.Clone()
		span := func() general.Years {
			first := rapid.IntRange(s.FirstYear, s.LastYear).Draw(t, "first")
			return general.Years{First: first, Last: rapid.IntRange(first, s.LastYear).Draw(t, "last")}
		}
		males := general.Group{Sex: general.Male}
		for i := range 3 {
			key := general.Key{Kind: general.Capture.Kind(general.L50), Of: "Pots", Group: males, Years: span()}
			s.SetParameter(general.Parameter{Key: key, Value: float64(100 + i), Lower: 50, Upper: 150, Phase: i})
		}
		s.SetParameter(general.Parameter{Key: general.Key{Kind: general.LnMChange, Group: males, Years: span()}, Value: 0.5})
		s.Schedules = append(s.Schedules, s.Schedules[0])
		s.Schedules[len(s.Schedules)-1].Years = span()
		s.Rule.Recruits, s.Rule.Fishing, s.Rule.Selectivity = span(), span(), span()
		samePast(t, s, rapid.IntRange(0, 13).Draw(t, "years"))
	})
}

func TestTheOfficialAssessmentsCanBePeeled(t *testing.T) {
	for _, name := range stocks.Officials {
		s := stocks.Official(t, name)
		samePast(t, s.General, 7)
		for years := range 21 {
			p := s.General.Peel(years)
			for _, err := range []error{p.Validate(), p.BlindFrom(p.LastYear).Validate()} {
				if err != nil {
					t.Errorf("%s less %d years: %v", name, years, err)
				}
			}
		}
	}
}

func TestAPeelKeepsTheSurveyAheadAndNothingLater(t *testing.T) {
	s := stocks.Crab().General
	p := s.Peel(7)
	if last := p.Points[len(p.Points)-1]; last.Time != (general.Time{Year: 2018, Season: 1}) {
		t.Errorf("the survey ends at %v", last.Time)
	}
	if p.Rule.Fishing != (general.Years{First: 2013, Last: 2017}) || p.Rule.Recruits != (general.Years{First: 2010, Last: 2017}) {
		t.Errorf("the rule is %+v", p.Rule)
	}
	if slices.ContainsFunc(p.Parameters, func(x general.Parameter) bool { return x.Years.First > 2017 }) {
		t.Error("the pots' retention from 2018 has no data, but is kept")
	}
	for i, point := range s.Points {
		if point.Year > 2018 {
			s.Points[i].Value *= 2
		}
	}
	for _, series := range s.Catches {
		series.Rows[len(series.Rows)-7].Value *= 2
	}
	if !reflect.DeepEqual(s.Peel(7), p) {
		t.Error("later data reach the peel")
	}
	blind := s.BlindFrom(2025).Peel(7)
	if last := blind.Points[len(blind.Points)-1]; last.Year != 2017 {
		t.Errorf("with no survey ahead, the peel's ends in %d", last.Year)
	}
}

func TestAPeelDropsAFleetThatHadNotBegun(t *testing.T) {
	s := stocks.Crab().General
	early := func(fleet string, year int) bool { return fleet != "Pots" && year < 2022 }
	s.Points = slices.DeleteFunc(s.Points, func(p general.Point) bool { return early(p.Fleet, p.Year) })
	for i, series := range s.Catches {
		s.Catches[i].Rows = slices.DeleteFunc(series.Rows, func(c general.Catch) bool { return early(c.Fleet, c.Year) })
	}
	s.Sizes = slices.DeleteFunc(s.Sizes, func(z general.SizeSeries) bool { return z.Tables[0].Samples[0].Fleet != "Pots" })
	s.Tags = nil
	p := s.Peel(5)
	if err := p.Validate(); err != nil || len(p.Fleets) != 1 || len(p.Indices) != 0 {
		t.Errorf("%v, with the fleets %+v and the indices %+v", err, p.Fleets, p.Indices)
	}
}
