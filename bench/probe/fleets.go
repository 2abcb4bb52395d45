package main

import (
	"fmt"
	"log"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
)

// measureGeneral takes a stock in which each fleet has a catch and a size sample every
// year, and a moult leads to one of the next three classes.
func measureGeneral(name string, years, classes, fleets int) Cost {
	s := madeUp(years, classes)
	for i := range fleets {
		addFleet(s, fmt.Sprint("Fleet ", i+1))
	}
	before := live()
	m, err := dynamics.New(s)
	if err != nil {
		log.Fatal(err)
	}
	cost := timeGradient(m.Evaluate, m.Start(), before)
	cost.Name = name
	cost.Work = years * classes * (3 + fleets)
	return cost
}

func madeUp(years, classes int) *general.Stock {
	s := &general.Stock{
		FirstYear: 1801,
		LastYear:  1800 + years,
		Start:     general.Free,
		Rule:      general.DefaultRule(),
		Sexes: []general.Biology{
			{Classes: classes, RecruitClasses: 1, Growth: general.GivenGrowth, Moult: general.AlwaysMoults},
		},
		Calendar: general.Calendar{
			Seasons: []general.Season{general.Continuous},
			Shares:  []general.Shares{{BySeason: []float64{1}}},
			Mating:  1, Recruitment: 1, Growth: 1,
		},
		Schedules: []general.Schedule{
			{Kind: general.Weight, Values: slices.Repeat([]float64{0.001}, classes)},
			{Kind: general.ShareMature, Values: slices.Repeat([]float64{1}, classes)},
		},
	}
	for k := range classes + 1 {
		s.Edges = append(s.Edges, 50+100*float64(k)/float64(classes))
	}
	for from := range classes {
		row := make([]float64, classes)
		for step := range 3 {
			row[min(from+step, classes-1)] += 1.0 / 3
		}
		s.Schedules = append(s.Schedules, general.Schedule{Kind: general.Transition, From: from + 1, Values: row})
	}
	estimate(s, general.Key{Kind: general.M}, 0.2)
	estimate(s, general.Key{Kind: general.LnRecruits}, 12)
	for k := range classes {
		estimate(s, general.Key{Kind: general.LnStart, Class: k + 1}, 10)
	}
	return s
}

func estimate(s *general.Stock, key general.Key, value float64) {
	s.SetParameter(general.Parameter{Key: key, Value: value, Lower: value / 2, Upper: value * 2, Phase: 1})
}

func addFleet(s *general.Stock, name string) {
	s.Fleets = append(s.Fleets, general.Fleet{
		Name:      name,
		Directed:  true,
		Capture:   []general.Curve{{Form: general.Logistic}},
		Retention: []general.Curve{{Form: general.Logistic}},
	})
	for _, use := range []general.Use{general.Capture, general.Retention} {
		estimate(s, general.Key{Kind: use.Kind(general.L50), Of: name}, 90)
		estimate(s, general.Key{Kind: use.Kind(general.Width), Of: name}, 10)
	}
	catches := general.CatchSeries{Name: name + " landings", Weight: 1}
	var table general.SizeTable
	for _, year := range s.Years().Each() {
		at := general.Time{Year: year, Season: 1}
		catch := general.Catch{Time: at, Fleet: name, Part: general.Retained, Unit: general.Biomass, Value: 10, CV: 0.05}
		catches.Rows = append(catches.Rows, catch)
		counts := slices.Repeat([]float64{1}, s.Classes())
		table.Samples = append(table.Samples, general.Sample{Time: at, Fleet: name, Part: general.Retained, N: 50, Counts: counts})
	}
	s.Catches = append(s.Catches, catches)
	s.Sizes = append(s.Sizes, general.SizeSeries{
		Name: name + " sizes", Likelihood: general.Multinomial, Weight: 1, Precision: 1, Tables: []general.SizeTable{table},
	})
}
