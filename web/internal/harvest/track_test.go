package harvest

import (
	"strings"
	"testing"

	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// tested is a record with two cuts, of whose three outcomes the chart shows one to have missed.
func tested(verdict trust.Verdict, inside, ratio int) trust.Record {
	return passed.WithTrack(verdict, &trust.Track{
		Forecasts: 12, Inside: inside, Below: 12 - inside, Ratio: ratio, Index: "<b>dive</b>",
		Points: []trust.Point{
			{Cut: 1997, Year: 1998, Observed: 100, Low: 80, Median: 110, High: 150},
			{Cut: 1997, Year: 1999, Observed: 69.99, Low: 70, Median: 110, High: 170},
			{Cut: 1998, Year: 1999, Observed: 69.99, Low: 60, Median: 90, High: 130},
		},
	})
}

func TestTheTrackRecordIsShownAndOnlyAFailedOneIsNeverSafe(t *testing.T) {
	b := named(site(), "zone2a", "")
	for _, c := range []struct {
		record              trust.Record
		verdict, tone, says string
	}{
		{tested(trust.Pass, 11, 80), "pass", "safe", "11 of 12 outcomes fell inside"},
		{tested(trust.Caution, 11, 130), "caution", "safe", "did not beat guessing"},
		{tested(trust.Fail, 5, 80), "fail", "caution", "Past forecasts missed too often (7 of 12)"},
		{passed.With(trust.Backtest, trust.Caution), "caution", "safe", "could not be tested"},
		{trust.Record{}.With(trust.Backtest, trust.Skipped), "skipped", "caution", "too short to test"},
		{trust.Record{}, "unchecked", "caution", "have not been tested"},
	} {
		b.Trust = c.record
		v := open(t, shortLink(b)+"&catch=200")
		v.Expect(c.says)
		if got := v.Attr("track-record", "data-verdict"); got != c.verdict || v.tone() != c.tone {
			t.Errorf("%q has the verdict %s, and the tone %s", c.says, got, v.tone())
		}
		if strings.Contains(v.Text(), "No amount here is a safe catch") != (c.verdict == "fail") {
			t.Errorf("with the verdict %s:\n%s", c.verdict, v.Text())
		}
	}
}

func TestAMissedCollapseIsNotHiddenByAPass(t *testing.T) {
	b := named(site(), "zone2a", "")
	b.Trust = tested(trust.Pass, 11, 80)
	open(t, shortLink(b)).Expect("Range held")
	b.Trust.Track.Points = b.Trust.Track.Points[:2]
	open(t, shortLink(b)).Expect("Some misses", "The latest outcome was below the range")
}

func TestAGeneralStocksShortLinkHoldsBothItsRuleAndItsRecord(t *testing.T) {
	b := crab()
	b.Trust = b.Trust.With(trust.Backtest, trust.Fail)
	v := open(t, shortLink(b))
	v.Expect("Past forecasts missed too often, so")
	testkit.Close(t, "OFL", v.number("risk-headline", "data-ofl"), b.Standing.Limits.OFL, 1e-6)
}

func TestTheTrackRecordTravelsInEitherLink(t *testing.T) {
	full := open(t, testkit.Must(publish.Address(stocks.Collapsed(), quick, tested(trust.Fail, 5, 130))))
	full.settle()
	for _, v := range []visit{full, full.shared("advice-link")} {
		for name, want := range map[string]string{"forecasts": "12", "inside": "5", "beat-naive": "false", "crps-ratio": "1.3"} {
			if got := v.Attr("track-record", "data-"+name); got != want {
				t.Errorf("%s is %q, not %q", name, got, want)
			}
		}
		v.Expect("These are 3 of the 12 forecasts", "<b>dive</b>")
		v.Click("track-chart-csv")
		rows := strings.Fields(string(v.host.Downloads["track-chart.csv"]))
		rows = rows[len(rows)-3:]
		if !strings.HasPrefix(rows[1], "1999,1997,") || !strings.HasSuffix(rows[1], ",No") || !strings.HasSuffix(rows[2], ",Yes") {
			t.Errorf("the numbers are %q", rows)
		}
	}
}
