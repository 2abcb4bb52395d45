package trust

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

// beforeTheBacktest is a record of the other ten checks, as links held it.
const beforeTheBacktest = `{"checks":[{"check":"convergence","verdict":"pass"},{"check":"hindcast","verdict":"pass"},
	{"check":"jitter","verdict":"pass"},{"check":"predictive","verdict":"pass"},{"check":"priors","verdict":"pass"},
	{"check":"profiles","verdict":"pass"},{"check":"residuals","verdict":"pass"},{"check":"retrospective","verdict":"pass"},
	{"check":"risk","verdict":"pass"},{"check":"sensitivity","verdict":"pass"}]}`

func TestAnOldRecordKeepsItsVerdictAndANewOneNeedsTheBacktest(t *testing.T) {
	var old Record
	if err := json.Unmarshal([]byte(beforeTheBacktest), &old); err != nil {
		t.Fatal(err)
	}
	old = Record{}.With(Convergence, Pass).Join(old)
	untested := func(s string) bool { return strings.Contains(s, "not tested") }
	if old.Verdict() != Pass || !slices.ContainsFunc(old.Doubts(), untested) {
		t.Errorf("the old record is %s, with %q", old.Verdict(), old.Doubts())
	}
	if line := old.With("risk", Fail).Line(); line != "Failed 1 of its 10 checks" {
		t.Errorf("an old failure reads %q", line)
	}
	due := Record{BacktestDue: true}.Join(old)
	if due.Verdict() != Unchecked {
		t.Errorf("with the backtest left out, the record is %s", due.Verdict())
	}
	if run := due.WithTrack(Pass, &Track{}); run.Verdict() != Pass || run.BacktestDue || run.Doubts() != nil {
		t.Errorf("with the backtest run, the record is %+v", run)
	}
}

func TestTheTrackRecordIsSaidPlainly(t *testing.T) {
	for _, c := range []struct {
		verdict Verdict
		track   *Track
		want    []string
	}{
		{Unchecked, nil, []string{"have not been tested"}},
		{Skipped, nil, []string{"too short to test"}},
		{Caution, nil, []string{"could not be tested"}},
		{Pass, &Track{Forecasts: 20, Inside: 18, Ratio: 99}, []string{"18 of 20 outcomes", "model beat"}},
		{Caution, &Track{Forecasts: 20, Inside: 18, Ratio: 100}, []string{"18 of 20 outcomes", "did not beat"}},
		{Fail, &Track{Forecasts: 20, Inside: 9, Below: 11, Ratio: 150}, []string{"9 of 20", "too few", "lower than forecast"}},
	} {
		said := Record{}.WithTrack(c.verdict, c.track).TrackRecord()
		for _, want := range c.want {
			if !strings.Contains(said, want) {
				t.Errorf("%s reads %q, without %q", c.verdict, said, want)
			}
		}
	}
}

func TestTheGraverTrackStands(t *testing.T) {
	good := Record{}.WithTrack(Pass, &Track{Forecasts: 9, Inside: 9})
	bad := Record{}.WithTrack(Fail, &Track{Forecasts: 9, Inside: 2})
	for _, joined := range []Record{good.Join(bad), bad.Join(good), bad.Join(Record{}), Record{}.Join(bad)} {
		if joined.Verdict() != Fail || joined.Track != bad.Track {
			t.Errorf("joined, they are %s with %+v", joined.Verdict(), joined.Track)
		}
	}
}
