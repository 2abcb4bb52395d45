package sizefreq

import (
	"encoding/json"
	"math"
	"testing"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/rng"
	"echino/internal/fault"
)

// oddRequest is data that follow no model, with parameters fixed and freed at random.
func oddRequest(seed uint64) Request {
	random := rng.New(seed, "odd")
	oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	scale := oneOf(0.1, 1, 10)
	sample := func() mortality.Sample {
		tally, first, step := mortality.Tally{}, oneOf(1, 20, 80), oneOf(1, 5, 10)
		for i := range int(oneOf(0, 7, 20, 60)) {
			tally[scale*(first+step*float64(i))] = oneOf(0, 1, 5, 30, 1e4)
		}
		return tally.Sample()
	}
	req := Request{Sizes: sample(), Settings: Settings{LegalSize: scale * oneOf(0, 0, 50), Parameters: map[Name]Choice{}}}
	if req.LegalSize > 0 && random.IntN(2) == 0 {
		req.Fished = sample()
	}
	for range int(oneOf(0, 12, 30)) {
		req.Tags = append(req.Tags, growth.Return{Size: scale * (10 + 100*random.Float64()), Increment: scale * oneOf(0, 1, 8, 40, -1), Years: oneOf(0, 0.01, 1, 1, 9)})
	}
	for range random.IntN(4) {
		n, value := Names[random.IntN(len(Names))], oneOf(0, 0.001, 0.3, 20)
		if n.IsSize() {
			value = scale * oneOf(0, 0.01, 30, 150)
		}
		req.Parameters[n] = Choice{Free: random.IntN(2) == 0, Value: value}
	}
	return req
}

func FuzzFit(f *testing.F) {
	for seed := range uint64(8) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		r, err := fit(oddRequest(seed), func(float64) {})
		if err == nil {
			_, err = json.Marshal(r) // refuses NaN
		}
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
		if m, sd, ok := r.Mortality(); ok && !(m > 0 && sd > 0 && !math.IsInf(sd, 0)) {
			t.Fatalf("M = %v ± %v", m, sd)
		}
	})
}
