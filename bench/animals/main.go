// Animals times the simulator's population through the years of a steady
// fishery, and prints the result as JSON. BenchmarkAnimals runs it in a web worker.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"os"
	"runtime"
	"slices"
	"time"

	"echino/internal/core/maine"
	"echino/internal/core/rng"
	"echino/internal/core/simulate/individual"
)

func main() {
	animals, own := flag.Int("animals", 1_000_000, "the number of animals"), flag.Bool("own", false, "give each its own growth curve")
	flag.Parse()
	s, err := maine.Stock("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	s.Maturity50, s.Maturity95 = 52, 66
	catch := slices.Repeat([]float64{0.2}, s.Classes.Count)

	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	p := individual.New(s, *own, rng.New(1, "bench"))
	p.Recruit(float64(*animals))
	// Recruits replace those that are caught or die, and are timed too.
	const years = 10
	start := time.Now()
	for range years {
		p.Year(catch, 0.136)
		p.Recruit(float64(*animals - p.Len()))
	}
	seconds := time.Since(start).Seconds()
	runtime.ReadMemStats(&after)

	err = json.NewEncoder(os.Stdout).Encode(map[string]float64{
		"animal-years/s": years * float64(p.Len()) / seconds,
		"B/animal":       float64(after.TotalAlloc-before.TotalAlloc) / float64(p.Len()),
	})
	if err != nil {
		log.Fatal(err)
	}
}
