package diagnose

import (
	"math"
	"strings"
	"testing"

	"echino/internal/core/backtest"
	"echino/internal/core/trust"
)

func TestACollapseThatNoForecastSawFailsTheBacktest(t *testing.T) {
	s, _ := known(1, 0)
	subject := withDraws(s, 100)
	sound := check[*Backtest]("backtest", subject)
	if sound.Verdict == Fail || sound.Verdict == Skipped {
		t.Errorf("data made by the model: %+v", sound.Finding)
	}

	subject.Stock = s.Clone()
	for i := 8; i < len(s.Indices[0].Points); i++ {
		subject.Stock.Indices[0].Points[i].Value *= math.Pow(0.3, float64(i-7))
	}
	collapsed := check[*Backtest]("backtest", subject)
	expect(t, collapsed, Fail, "0 above")
	record := Results{"backtest": collapsed}.Record(s, Options{})
	track := record.Track
	if record.Verdict() != Fail || track.Forecasts != len(track.Points) || track.Inside+track.Below != track.Forecasts ||
		!strings.Contains(record.TrackRecord(), "lower than forecast") {
		t.Errorf("%+v reads %q", track, record.TrackRecord())
	}

	// Cuts of one's own choosing can fail a fit, but cannot pass it.
	own := Options{Cuts: []int{1999}}
	passing, failing := Results{"backtest": sound}.Record(s, own), Results{"backtest": collapsed}.Record(s, own)
	if passing.Of("backtest") != trust.Unchecked || !passing.BacktestDue || passing.Track != nil || failing.Track == nil {
		t.Errorf("the records are %+v and %+v", passing, failing)
	}
	subject.Options.Cuts = []int{1950}
	expect(t, check[*Backtest]("backtest", subject), Skipped, "1950", "from 1989 to 2000")
}

func TestBacktestVerdicts(t *testing.T) {
	for _, c := range []struct {
		forecasts int
		p, ratio  float64
		want      Verdict
		words     string
	}{
		{9, 0.06, 0.999, Pass, "forecasts beat"},
		{9, 0.06, 3, Caution, "did not beat"},
		{9, 0.04, 0.5, Fail, "chance of 0.040"},
		{4, 0.06, 0.5, Skipped, "it takes 5"},
		{4, 0.04, 0.5, Fail, "chance of 0.040"},
		{0, 1, 1, Caution, "No cut gave a forecast"},
	} {
		b := &Backtest{P: c.p}
		b.Scored.Forecasts = make([]backtest.Forecast, c.forecasts)
		b.Scored.Summary.CRPSRatio = &c.ratio
		b.judge(0)
		expect(t, b, c.want, c.words)
	}
}
