package gmacs_test

import (
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/testkit/stocks"
)

// Package dynamics checks what the model makes of these.
func TestTheSixAssessmentsHaveTheirAuthorsParametersAndUnits(t *testing.T) {
	for _, c := range []struct {
		name      string
		estimated int
		unit      string
	}{
		{"smbkc", 159, "t"}, {"nsrkc", 226, "thousand lb"}, {"eag", 164, "t"},
		{"wag", 162, "t"}, {"bbrkc", 391, "t"}, {"snow", 407, "thousand t"},
	} {
		s, err := gmacs.Read(stocks.OfficialFiles(t, c.name))
		if err != nil {
			t.Fatal(err)
		}
		estimated := 0
		for _, p := range s.General.AllParameters() {
			if p.Estimated() {
				estimated++
			}
		}
		expect(t, c.name, []any{estimated, s.WeightUnit, s.Validate()}, []any{c.estimated, c.unit, nil})
	}
}
