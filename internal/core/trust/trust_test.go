package trust

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// record gives the first checks these verdicts.
func record(verdicts ...Verdict) (r Record) {
	for i, v := range verdicts {
		r = r.With(Checks[i].Name, v)
	}
	return r
}

func TestTheLineSaysTheVerdict(t *testing.T) {
	ten := slices.Repeat([]Verdict{Pass}, 10)
	for _, c := range []struct {
		record  Record
		verdict Verdict
		line    string
	}{
		{Record{}, Unchecked, "Not checked"},
		{record(Pass), Unchecked, "Not checked"},
		{record(ten...), Unchecked, "Not checked in full"},
		{record(append(ten, "splendid")...), Unchecked, "Not checked in full"},
		{record(append(ten, Pass)...), Pass, "Passed its checks"},
		{record(append(ten, Skipped)...), Caution, "Passed its checks, with 1 caution"},
		{record(append(ten, Fail)...), Fail, "Failed 1 of its 11 checks"},
		{record(append(ten, Pass)...).With("a later check", Fail), Fail, "Failed 1 of its 12 checks"},
		{record(Fail), Fail, "Failed the one check that was run"},
		{record(Pass, Fail, Caution, Fail), Fail, "Failed 2 of the 4 checks run"},
	} {
		if c.record.Verdict() != c.verdict || c.record.Line() != c.line {
			t.Errorf("%v is %s: %s", c.record, c.record.Verdict(), c.record.Line())
		}
		if warned := c.record.Warning() != ""; warned != (c.verdict == Fail || c.verdict == Unchecked) {
			t.Errorf("%v warns %q", c.record, c.record.Warning())
		}
	}
}

func TestNothingHidesAFailure(t *testing.T) {
	verdicts := rapid.SliceOfN(rapid.SampledFrom(append([]Verdict{Unchecked}, Verdicts...)), 0, len(Checks))
	rapid.Check(t, func(t *rapid.T) {
		a, b := verdicts.Draw(t, "a"), verdicts.Draw(t, "b")
		joined := record(a...).Join(record(b...))
		failed := slices.Contains(a, Fail) || slices.Contains(b, Fail)
		if (joined.Verdict() == Fail) != failed || len(joined.Failures()) != joined.count(Fail) {
			t.Fatalf("%v is %s, for %q", joined, joined.Verdict(), joined.Failures())
		}
	})
}
