package advicelink

import (
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/testkit"
)

// anyTrack has as many points as a track can, with outcomes that may lie just outside their range.
func anyTrack(t *rapid.T) *trust.Track {
	track := &trust.Track{Forecasts: 40, Inside: 30, Below: 7, Index: "survey"}
	track.Ratio = rapid.IntRange(1, trust.MaxRatio).Draw(t, "ratio")
	for i := range trust.MaxPoints {
		median := math.Exp(rapid.Float64Range(-5, 12).Draw(t, "median"))
		times := rapid.SampledFrom([]float64{0.1, 0.4999, 0.5, 1, 2, 2.0001}).Draw(t, "outcome")
		cut := 1988 + 2*(i/5)
		track.Points = append(track.Points, trust.Point{
			Cut: cut, Year: cut + 1 + i%5, Observed: times * median, Low: median / 2, Median: median, High: 2 * median,
		})
	}
	return track
}

func TestATrackKeepsItsCountsAndEveryMiss(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		want, verdict := anyTrack(r), rapid.SampledFrom(trust.Verdicts).Draw(r, "verdict")
		from := brief.Brief{Stock: &stock.Stock{FirstYear: 1987}, Trust: trust.Record{}.WithTrack(verdict, want)}
		to := brief.Brief{Stock: from.Stock}
		var w writer
		w.track(&from, trust.MaxPoints)
		(&reader{data: w.data}).track(&to)
		got := *to.Trust.Track
		for i, p := range want.Points {
			q := got.Points[i]
			if q.Cut != p.Cut || q.Year != p.Year || q.Inside() != p.Inside() ||
				math.Abs(q.Observed/p.Observed-1) > 0.016 || math.Abs(q.High/p.High-1) > 0.006 {
				r.Fatalf("%+v comes back as %+v", p, q)
			}
		}
		got.Points = want.Points
		if !reflect.DeepEqual(&got, want) || to.Trust.Of(trust.Backtest) != verdict {
			r.Fatalf("%+v comes back as %+v", want, got)
		}
	})
}

func TestTheLongestTrackFitsInALink(t *testing.T) {
	b := *usual()
	b.Trust = b.Trust.WithTrack(trust.Fail, rapid.Custom(anyTrack).Example(1))
	text := testkit.Must(Encode(&b, day))
	got := testkit.Must(Decode(text)).Trust
	if len(text) > MaxLength || len(got.Track.Points) != trust.MaxPoints || got.Line() != b.Trust.Line() {
		t.Errorf("%d characters hold %+v", len(text), got)
	}
}

func TestAnyChoiceOfModelComesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		choice := adaptive.Choice{Model: rapid.SampledFrom(models).Draw(t, "model")}
		for _, part := range adaptive.Parts {
			choice = choice.Switch(part, rapid.Bool().Draw(t, string(part)))
		}
		from, to := brief.Brief{Stock: &stock.Stock{}}, brief.Brief{Stock: &stock.Stock{}}
		from.Stock.SetModel(choice)
		var w writer
		w.model(&from)
		(&reader{data: w.data}).model(&to)
		if got := to.Stock.Model(); !reflect.DeepEqual(got, choice) {
			t.Fatalf("%+v comes back as %+v", choice, got)
		}
	})
}
