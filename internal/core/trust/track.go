package trust

import "fmt"

// Track is how a stock's past forecasts turned out, from the check Backtest. Its JSON is
// part of the link format: never rename or remove a key.
type Track struct {
	// Forecasts counts those of every index. Of their outcomes, Inside fell within the
	// 90% range, Below fell under it, and the rest over it.
	Forecasts int `json:"forecasts"`
	Inside    int `json:"inside"`
	Below     int `json:"below"`
	// Ratio is their score over that of "the same as last year", in hundredths from 1 to
	// MaxRatio. Below 100 they beat it.
	Ratio int `json:"ratio"`
	// Index names the one with the most forecasts, and Points are its last MaxPoints or
	// fewer, in order of cut and then of year. Close cuts forecast some years twice.
	Index  string  `json:"index,omitempty"`
	Points []Point `json:"points,omitempty"`
}

// The bounds on a Track.
const (
	MaxRatio  = 9999
	MaxPoints = 25
)

// Point is one forecast with its outcome, in the index's own unit.
type Point struct {
	// Cut is the last year of the data that the forecast was made from.
	Cut      int     `json:"cut"`
	Year     int     `json:"year"`
	Observed float64 `json:"observed"`
	// Low to High is the 90% range.
	Low    float64 `json:"low"`
	Median float64 `json:"median"`
	High   float64 `json:"high"`
}

// Inside reports whether the outcome fell within the range.
func (p Point) Inside() bool { return p.Low <= p.Observed && p.Observed <= p.High }

// Beat reports whether the forecasts beat "the same as last year".
func (t *Track) Beat() bool { return t.Ratio < 100 }

// WithTrack returns the record with the backtest's verdict and its track, which may be nil.
// The track that stands is that of the verdict that does.
func (r Record) WithTrack(v Verdict, track *Track) Record {
	next := r.With(Backtest, v)
	if next.Of(Backtest) != r.Of(Backtest) || v == r.Of(Backtest) && v != Unchecked && r.Track == nil {
		next.Track = track
	}
	return next
}

// TrackRecord says to a harvester how the stock's past forecasts turned out, or why that is not known.
func (r Record) TrackRecord() string {
	t, verdict := r.Track, r.Of(Backtest)
	switch {
	case verdict == Unchecked:
		return "This stock’s forecasts have not been tested against what happened."
	case verdict == Skipped:
		return "This stock’s series of surveys or catch rates is too short to test its forecasts."
	case t == nil && verdict == Fail:
		return missedTooOften
	case t == nil:
		return "This stock’s forecasts could not be tested against what happened."
	}
	count := fmt.Sprintf("In tests on past years, %d of %d outcomes fell inside the forecast range", t.Inside, t.Forecasts)
	skill := "did not beat"
	if t.Beat() {
		skill = "beat"
	}
	if verdict == Fail {
		count += ", too few to put down to chance" + t.side()
	}
	return fmt.Sprintf("%s. The model %s guessing “the same as last year”.", count, skill)
}

// side says which way the misses went, if all went one way.
func (t *Track) side() string {
	switch t.Below {
	case t.Forecasts - t.Inside:
		return "; every miss was lower than forecast"
	case 0:
		return "; every miss was higher than forecast"
	}
	return ""
}
