package rng

import "testing"

func TestEachNameHasItsOwnRepeatableStream(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(4) {
		for _, purpose := range []string{"chain", "chair", ""} {
			for _, path := range [][]int{nil, {0}, {1}, {0, 1}, {1, 0}} {
				first := New(seed, purpose, path...).Uint64()
				if seen[first] || first != New(seed, purpose, path...).Uint64() {
					t.Errorf("seed %d, %q, %v", seed, purpose, path)
				}
				seen[first] = true
			}
		}
	}
}
