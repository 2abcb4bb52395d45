package link

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"echino/internal/core/format/envelope"
	"echino/internal/core/rng"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestVersion4HoldsTheAdaptiveModelAndATrackRecord(t *testing.T) {
	track := &trust.Track{Forecasts: 12, Inside: 7, Below: 5, Ratio: 131, Index: "cpue",
		Points: []trust.Point{{Cut: 1999, Year: 2000, Observed: 140.5, Low: 150.25, Median: 180, High: 220}}}
	stored := testkit.Must(Decode(string(testkit.Read(t, "testdata/v4.txt"))))
	if stored.Stock.Model().Describe() != "adaptive without hyperstability" ||
		stored.Checks.Of(trust.Backtest) != trust.Fail || !reflect.DeepEqual(stored.Checks.Track, track) {
		t.Errorf("the link holds %+v and %+v", stored.Stock.Model(), stored.Checks)
	}
	fresh := testkit.Must(Encode(stored))
	if !reflect.DeepEqual(testkit.Must(Decode(fresh)), stored) {
		t.Error("the link came back changed")
	}
	if _, err := envelope.Open(fresh, 3); err == nil {
		t.Error("a release that reads up to version 3 would open it")
	}

	classic := Contents{Stock: stocks.Maine("zone1a"), Checks: stored.Checks}
	text := testkit.Must(Encode(classic))
	if !strings.HasPrefix(text, "2-") || !reflect.DeepEqual(testkit.Must(Decode(text)), classic) {
		t.Errorf("a classic stock with a track record is not held whole by version 2: %.10s", text)
	}
}

func TestATrackRecordLosesItsChartBeforeTheLinkIsRefused(t *testing.T) {
	r, track := rng.New(1, "test"), &trust.Track{Forecasts: 25, Inside: 20, Ratio: 90}
	for year := range trust.MaxPoints {
		track.Points = append(track.Points, trust.Point{Year: year, Observed: r.Float64(), Median: r.Float64()})
	}
	c := Contents{Stock: stocks.Maine("zone1a"), Checks: trust.Record{}.WithTrack(trust.Pass, track)}
	for {
		c.Stock.Notes = append(c.Stock.Notes, fmt.Sprint(r.Uint64(), r.Uint64(), r.Uint64(), r.Uint64(), r.Uint64()))
		text, err := Encode(c)
		if errors.Is(err, ErrTooLong) {
			t.Fatal("the link was refused with its chart still in it")
		}
		got := testkit.Must(Decode(text)).Checks
		if got.Track.Points == nil {
			if got.TrackRecord() != c.Checks.TrackRecord() || track.Points == nil {
				t.Errorf("the record now reads: %s", got.TrackRecord())
			}
			return
		}
	}
}
