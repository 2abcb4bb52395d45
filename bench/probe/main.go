// Probe times the gradient, natively or in a browser, and prints JSON.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"runtime"
	"slices"
	"time"

	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Cost is that of one gradient of one stock.
type Cost struct {
	Name         string
	Microseconds float64
	// Work is the years times the non-zero entries of the growth matrix and of any fleets' curves.
	Work int
	// Bytes is the memory that the model holds.
	Bytes uint64
}

func main() {
	s, err := maine.Stock("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	measure("warm-up", s) // a browser optimises code only after it has run for a while
	out, _ := json.Marshal([]Cost{
		measure("zone1a", s),
		measure("short", stretch(s, 1, 0.5)),
		measure("years", stretch(s, 10, 0.5)),
		measure("classes", stretch(s, 1, 5)),
		measureGeneral("short", 15, 10, 3),
		measureGeneral("years, with fleets", 150, 10, 3),
		measureGeneral("classes, with fleets", 15, 100, 3),
		measureGeneral("fleets", 15, 10, 30),
	})
	fmt.Println(string(out))
	if runtime.GOOS == "js" {
		select {} // a timer of Go's that fired after the exit would be an error in the page
	}
}

// stretch repeats a stock's years, and sets its classes to 60 times a factor.
// Every third year has sizes.
func stretch(from *stock.Stock, years int, classes float64) *stock.Stock {
	s := from.Clone()
	s.Seasons = slices.Repeat(s.Seasons, years)
	s.Classes = stock.Classes{First: 40 + 0.5/classes, Width: 1 / classes, Count: int(60 * classes)}
	s.Indices[0].Points, s.CatchSizes = nil, stock.Sizes{}
	for k := range s.Classes.Count {
		s.CatchSizes.Bins = append(s.CatchSizes.Bins, k)
	}
	for t := range s.Seasons {
		s.Seasons[t].Landings = 1000
		s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: s.FirstYear + t, Value: 1})
		if t%3 == 0 {
			s.CatchSizes.Samples = append(s.CatchSizes.Samples, stock.SizeSample{Year: s.FirstYear + t, EffectiveN: 50, Counts: slices.Repeat([]float64{1}, s.Classes.Count)})
		}
	}
	return s
}

func measure(name string, s *stock.Stock) Cost {
	before := live()
	m, err := model.New(s)
	if err != nil {
		log.Fatal(err)
	}
	p := append([]float64{18, 0.13, 54, 0.14, 0.6}, slices.Repeat([]float64{0.1}, len(s.Seasons))...)
	cost := timeGradient(m.Evaluate, p, before)
	cost.Name = name
	for _, row := range s.GrowthMatrix() {
		cost.Work += len(s.Seasons) * len(slices.DeleteFunc(row, func(p float64) bool { return p < 1e-12 }))
	}
	return cost
}

// timeGradient takes the median of 15 batches of about 50 ms. Before is the memory without the model.
func timeGradient(evaluate func(p, gradient []float64) float64, p []float64, before uint64) Cost {
	grad := make([]float64, len(p))
	if value := evaluate(p, grad); !stats.Finite(value) { // records and compiles
		log.Fatal("the objective is ", value)
	}
	cost := Cost{Bytes: live() - before}
	var batches []float64
	for range 15 {
		start, n := time.Now(), 0
		for ; time.Since(start) < 50*time.Millisecond; n += 20 {
			for range 20 {
				evaluate(p, grad)
			}
		}
		batches = append(batches, time.Since(start).Seconds()*1e6/float64(n))
	}
	cost.Microseconds = stats.Median(batches)
	return cost
}

func live() uint64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return memory.HeapAlloc
}
