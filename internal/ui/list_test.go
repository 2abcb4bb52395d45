package ui

import (
	"slices"
	"testing"
)

func TestListsAreReadOnlyWhenUnambiguous(t *testing.T) {
	for text, want := range map[string][]float64{
		"": nil, "0.5,0.7": {0.5, 0.7}, "0,50,100": {0, 50, 100}, "750,1000,1500": {750, 1000, 1500},
		"0,5; 1,500": {0.5, 1500}, "1, 2;3\t4,": {1, 2, 3, 4}, "900 0 1e7 0.5": {900, 0, 1e7, 0.5},
	} {
		if got, err := parseList(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is read as %v (%v)", text, got, err)
		}
	}
	for _, text := range []string{"0,8", "1,500", "1,000,000", "1,500.5", "1.500,5", "1 000", "1 050.5", "1 x"} {
		if got, err := parseList(text); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}
