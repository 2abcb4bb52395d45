package trust

import (
	"cmp"
	"slices"
)

// Record is what is known of one fit's checks. The zero value is an unchecked
// fit. Its JSON is part of the link format: never rename or remove a key.
type Record struct {
	Checks []Outcome `json:"checks,omitempty"`
	// Miss is the largest residual of an index, in standard errors, if the fit misses one grossly.
	Miss float64 `json:"miss,omitempty"`
	// Track goes with the verdict of the Backtest. It is nil if that scored too few forecasts.
	// What it points to is never changed, so copies of a Record may share it.
	Track *Track `json:"track,omitempty"`
	// BacktestDue says that the Backtest could have been run, and was not. A record without
	// either is older than that check, and has the verdict of the other ten.
	BacktestDue bool `json:"backtestDue,omitempty"`
}

// Outcome is the verdict of one check.
type Outcome struct {
	Check   string  `json:"check"`
	Verdict Verdict `json:"verdict"`
}

// Of returns a check's verdict, which is Unchecked if it has not been run.
func (r Record) Of(check string) Verdict {
	for _, o := range r.Checks {
		if o.Check == check && slices.Contains(Verdicts, o.Verdict) {
			return o.Verdict
		}
	}
	return Unchecked
}

// With returns the record with a check's verdict added. Of two verdicts on one
// check the graver stands, so nothing can be added that hides a failure.
func (r Record) With(check string, v Verdict) Record {
	gravity := slices.Index(Verdicts, v)
	earlier := slices.Index(Verdicts, r.Of(check))
	if gravity < 0 || earlier >= 0 && earlier <= gravity {
		return r
	}
	r.Checks = slices.DeleteFunc(slices.Clone(r.Checks), func(o Outcome) bool { return o.Check == check })
	at, _ := slices.BinarySearchFunc(r.Checks, check, func(o Outcome, name string) int { return cmp.Compare(o.Check, name) })
	r.Checks = slices.Insert(r.Checks, at, Outcome{check, v})
	r.BacktestDue = r.BacktestDue && check != Backtest
	return r
}

// Join returns what two records of one fit say together.
func (r Record) Join(other Record) Record {
	r = r.WithTrack(other.Of(Backtest), other.Track)
	for _, o := range other.Checks {
		r = r.With(o.Check, o.Verdict)
	}
	r.Miss = max(r.Miss, other.Miss)
	r.BacktestDue = (r.BacktestDue || other.BacktestDue) && r.Of(Backtest) == Unchecked
	return r
}

// count is the number of checks with a verdict. One that this release does not
// know counts too, so that its failure is not lost.
func (r Record) count(v Verdict) (n int) {
	for _, o := range r.Checks {
		if o.Verdict == v {
			n++
		}
	}
	return n
}

// notRun is the number of checks that the fit has yet to have.
func (r Record) notRun() (n int) {
	for _, check := range Checks {
		if r.Of(check.Name) == Unchecked {
			n++
		}
	}
	if n == 1 && r.Of(Backtest) == Unchecked && !r.BacktestDue {
		return 0
	}
	return n
}

// Verdict is that on the fit as a whole: Fail, Unchecked, Caution or Pass.
func (r Record) Verdict() Verdict {
	switch {
	case r.count(Fail) > 0:
		return Fail
	case r.notRun() > 0:
		return Unchecked
	case r.count(Caution)+r.count(Skipped) > 0:
		return Caution
	}
	return Pass
}
