package advicelink

import (
	"slices"

	"echino/internal/core/brief"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
)

// maxIndexName is in bytes.
const maxIndexName = 30

// hasTrack reports whether a record says anything of the backtest.
func hasTrack(record trust.Record) bool {
	return record.BacktestDue || record.Of(trust.Backtest) != trust.Unchecked
}

// track writes the backtest's verdict and counts, and at most so many of its last points.
func (w *writer) track(b *brief.Brief, most int) {
	t := b.Trust.Track
	w.whole(slices.Index(verdicts, b.Trust.Of(trust.Backtest)))
	w.flag(b.Trust.BacktestDue)
	w.flag(t != nil)
	if t == nil {
		return
	}
	points := t.Points[max(0, len(t.Points)-most):]
	w.whole(t.Forecasts, t.Inside, t.Below, t.Ratio, len(points))
	w.text(cut(t.Index, maxIndexName))
	var year, ahead int
	var before [4]int
	for _, p := range points {
		w.change(&year, p.Year-b.Stock.FirstYear)
		w.change(&ahead, p.Year-p.Cut)
		low, high := weights.code(p.Low), weights.code(p.High)
		observed := weights.code(p.Observed)
		switch { // rounding must not turn a miss into a hit
		case p.Observed < p.Low:
			observed = max(0, min(observed, low-1))
		case p.Observed > p.High:
			observed = min(weights.most, max(observed, high+1))
		}
		for i, code := range []int{observed, low, weights.code(p.Median), high} {
			w.change(&before[i], code)
		}
	}
}

func (r *reader) track(b *brief.Brief) {
	verdict := pick(r, verdicts)
	b.Trust.BacktestDue = r.flag()
	if !r.flag() {
		b.Trust = b.Trust.WithTrack(verdict, nil)
		return
	}
	t := &trust.Track{Forecasts: r.whole(1, maxWhole)}
	t.Inside = r.whole(0, t.Forecasts)
	t.Below = r.whole(0, t.Forecasts-t.Inside)
	t.Ratio = r.whole(1, trust.MaxRatio)
	count := r.whole(0, trust.MaxPoints)
	t.Index = r.text()
	var year, ahead int
	var before [4]int
	for range count {
		p := trust.Point{Year: b.Stock.FirstYear + r.change(&year, stock.MaxYears)}
		p.Cut = p.Year - r.change(&ahead, stock.MaxYears)
		for i, x := range []*float64{&p.Observed, &p.Low, &p.Median, &p.High} {
			*x = weights.value(r.change(&before[i], weights.most))
		}
		t.Points = append(t.Points, p)
	}
	b.Trust = b.Trust.WithTrack(verdict, t)
}
