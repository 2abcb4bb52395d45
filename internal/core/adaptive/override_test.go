package adaptive

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAnOverrideDecidesWhatItNamesAndNoMore(t *testing.T) {
	choice := rapid.Custom(func(t *rapid.T) Choice {
		parts := rapid.Permutation(Parts).Draw(t, "parts")[:rapid.IntRange(0, len(Parts)).Draw(t, "switches")]
		on := rapid.IntRange(0, len(parts)).Draw(t, "on")
		return Choice{rapid.SampledFrom([]Model{"", Classic, Adaptive}).Draw(t, "model"), parts[:on], parts[on:]}
	})
	rapid.Check(t, func(t *rapid.T) {
		own, other := choice.Draw(t, "own"), choice.Draw(t, "other")
		got := own.Under(other)
		for _, part := range Parts {
			want := own.Has(part)
			if other.Model != "" || slices.Contains(other.With, part) || slices.Contains(other.Without, part) {
				want = other.Has(part)
			}
			if got.Has(part) != want || got.Plain().Has(part) != want || got.Validate() != nil {
				t.Fatalf("%s is wrong in %+v", part, got)
			}
		}
		if !slices.Equal(Split(Join(own.With)), own.With) {
			t.Fatalf("%v is not read back", own.With)
		}
	})
}
