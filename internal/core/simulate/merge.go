package simulate

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"echino/internal/core/stock"
	"echino/internal/fault"
)

// With adds the JSON of other replicates of the same design to r, which may be
// nil. The outcome is what one run of them all would have given.
func (r *Results) With(data []byte) (*Results, error) {
	other, err := read(data)
	if err != nil || r == nil {
		return other, err
	}
	return r, r.merge(other)
}

func read(data []byte) (*Results, error) {
	const fix = `Give a file written by "echino simulate --json", whole and unchanged`
	r := new(Results)
	switch err := json.Unmarshal(data, r); {
	case r.Version > adaptiveVersion:
		return nil, fault.New("", "Merge it with the program that wrote it", "these results are from a newer Echino")
	case err != nil || r.Version < 1:
		return nil, fault.New("", fix, "this is not the JSON of a simulation")
	case !r.whole():
		return nil, fault.New("", fix, "some of these results are missing or damaged")
	}
	r.summarise()
	return r, nil
}

// whole reports whether every replicate has each case or rule once, with a value for each year.
func (r *Results) whole() bool {
	years, width := r.LastYear-r.FirstYear+1, len(r.Design.Cases)
	ok := width > 0 && years >= 1 && years <= stock.MaxYears && r.Version == r.version()
	var places []place
	if trial := r.Design.Trial; trial != nil {
		ok, width = ok && r.General == nil && trial.Years >= 2 && r.Replicates == nil, len(trial.Rules)
		for _, f := range r.Futures {
			places = append(places, r.futurePlace(f))
			ok = ok && len(f.Catch) == trial.Years && len(f.Depletion) == trial.Years+1
		}
	} else {
		ok = ok && r.Futures == nil
		for _, rep := range r.Replicates {
			places = append(places, r.replicatePlace(rep))
			ok = ok && (rep.Low == nil) == (rep.High == nil) && !slices.ContainsFunc(rep.Falls, Fall.damaged)
			for _, c := range []*Course{&rep.Truth, rep.Estimate, rep.Low, rep.High} {
				ok = ok && (c == nil || r.fills(c, years))
			}
		}
	}
	if !ok || width == 0 || len(places) == 0 || len(places)%width != 0 {
		return false
	}
	slices.SortFunc(places, place.compare)
	for i, p := range places {
		if p.within != i%width || p.number != places[i-i%width].number {
			return false
		}
	}
	return true
}

func (r *Results) fills(c *Course, years int) bool {
	if r.General != nil {
		return r.General.fills(c, years)
	}
	return len(c.TotalBiomass) == years+1 && len(c.ExploitableBiomass) == years+1 &&
		len(c.Recruits) == years+1 && len(c.Exploitation) == years
}

// Numbers lists the replicates, in order.
func (r *Results) Numbers() (numbers []int) {
	for _, rep := range r.Replicates {
		numbers = append(numbers, rep.Number)
	}
	for _, f := range r.Futures {
		numbers = append(numbers, f.Number)
	}
	return slices.Compact(numbers)
}

func (r *Results) merge(other *Results) error {
	if what := r.differs(other.Setting); what != "" {
		return fault.New("", "Run every part with the same stock and options, apart from --first-replicate and --replicates",
			"these results differ from the others in their %s", what)
	}
	have := r.Numbers()
	for _, n := range other.Numbers() {
		if _, twice := slices.BinarySearch(have, n); twice {
			return fault.New(fmt.Sprintf("replicate %d", n), "Name each file once, and give each part its own --first-replicate", "it would be counted twice")
		}
	}
	r.Replicates, r.Futures = append(r.Replicates, other.Replicates...), append(r.Futures, other.Futures...)
	r.summarise()
	return nil
}

func (a Setting) differs(b Setting) string {
	switch {
	case !reflect.DeepEqual(a.Model, b.Model):
		return "model"
	case a.Fingerprint != b.Fingerprint:
		return "stock"
	case a.Design.Seed != b.Design.Seed:
		return "seed"
	case !reflect.DeepEqual(a, b):
		return "design"
	}
	return ""
}
