package harvest

import (
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/maine"
	"echino/internal/core/publish"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

var collapsed = sync.OnceValue(func() *brief.Brief { return fitted(stocks.Collapsed()) })

func shortLink(b *brief.Brief) string {
	return testkit.Must(publish.AdviceAddress(b, time.Date(2010, 4, 1, 0, 0, 0, 0, time.UTC)))
}

func (v visit) tone() string { v.settle(); return v.Attr("risk-headline", "data-tone") }

func (v visit) lacks(texts ...string) {
	v.t.Helper()
	for _, text := range texts {
		if strings.Contains(v.Text(), text) {
			v.t.Errorf("the page has %q:\n%s", text, v.Text())
		}
	}
}

func TestACollapsedStockIsInDangerAtAnyCatch(t *testing.T) {
	for _, landings := range []string{"0", "60", "300"} {
		v := open(t, shortLink(collapsed())+"&catch="+landings)
		if v.tone() != "danger" || v.risk() > 0.1 || strings.Contains(v.HTML(), "var(--safe)") {
			t.Errorf("at %s t the tone is %s, and the chance of a fall %v", landings, v.tone(), v.risk())
		}
		v.Expect("below its limit.", "Nothing.", "but catch rates fell by 7", "that the stock is below its limit")
		v.lacks("Up to")
	}
}

func TestACatchThatCannotBeLandedSaysSo(t *testing.T) {
	v := open(t, "#/risk?stock=zone1a&catch=3000&min=80&max=0")
	if v.tone() != "danger" || v.risk() > 0.05 {
		t.Errorf("the tone is %s, and the chance of a fall %v", v.tone(), v.risk())
	}
	v.Expect("cannot be landed. Trying would bring in only about", "chance that the catch falls short", "probably cannot be landed. The chances")
	v.lacks("Any catch", "chance that it is smaller in")
	if v.Click("use-largest"); v.number("risk-headline", "data-shortfall") > 0.1 {
		t.Errorf("the largest catch falls short:\n%s", v.Text())
	}
	for rate, short := range map[string]float64{"0.7": 0, "0.71": 1} {
		testkit.Near(t, "shortfall at a rate of "+rate, open(t, "#/risk?rate="+rate).number("risk-headline", "data-shortfall"), short, 0)
	}
}

func TestOnlyACheckedFitOfASoundStockIsSafe(t *testing.T) {
	b := fitted(testkit.Must(maine.Stock("zone2a")))
	for _, c := range []struct {
		record              trust.Record
		verdict, tone, says string
	}{
		{passed, "pass", "safe", "the risk to the stock is low"},
		{passed.With("hindcast", trust.Caution), "caution", "safe", "more than their usual change"},
		{passed.With("retrospective", trust.Fail), "fail", "caution", "wrong in the same direction"},
		{trust.Record{}, "unchecked", "caution", "has not been checked"},
	} {
		b.Trust = c.record
		v := open(t, shortLink(b)+"&catch=200")
		if v.Expect(c.says); v.tone() != c.tone || v.Attr("trust", "data-verdict") != c.verdict || strings.Contains(v.HTML(), "var(--safe)") != (c.tone == "safe") {
			t.Errorf("%s gives %s, and a tone of %s", c.verdict, v.Attr("trust", "data-verdict"), v.tone())
		}
	}
}

// The tone is checked against the engine's own projection, not the page's curves.
func TestThePageNeverShowsABadStateAsSafe(t *testing.T) {
	v := open(t, "#/risk?stock=zone2a")
	sample := sampleOf("zone2a")
	posterior, seen := testkit.Must(advice.NewPosterior(sample)), map[string]bool{}
	rapid.Check(t, func(r *rapid.T) {
		sc := advice.DefaultScenario(sample.Stock).WithCatch(rapid.Float64Range(0, 5000).Draw(r, "catch"))
		sc.Limits = rapid.SampledFrom([]stock.Limits{sc.Limits, {MinSize: 85}}).Draw(r, "limits")
		sc.ExtraM = rapid.SampledFrom([]float64{0, 0.3}).Draw(r, "deaths")
		v.page.edit("", func() { v.page.Scenario = sc })
		want := testkit.Must(posterior.Project(sc))
		if seen[v.tone()] = true; v.tone() == "safe" && max(want.BelowLimit, want.Shortfall) > 0.15 {
			r.Fatalf("%+v is safe", want.Risk)
		}
	})
	if len(seen) != 3 {
		t.Errorf("the only tones are %v", seen)
	}
}

func TestMainesCaveatsSurviveAnEditButItsVerdictDoesNot(t *testing.T) {
	s := testkit.Must(maine.Stock("zone1a"))
	s.Seasons[5].Landings++
	b := fitted(s)
	b.Trust = trust.Record{}
	for _, address := range []string{shortLink(b), testkit.Must(publish.Address(s, quick, trust.Record{}))} {
		v := open(t, address)
		v.settle()
		v.Expect("not today’s advice", "more hopeful than the published report", "overstate the latest stock", "dive survey fell by about half")
		v.lacks("Passed its checks")
	}
}

func TestTheTrendIsToldPlainly(t *testing.T) {
	for want, s := range map[string]advice.Standing{
		"It is down about 30% since 2005.":                                         {Trend: 0.7, Fallen: 0.9, IndexKind: stock.CPUE, IndexTrend: 0.65},
		"It is up about 30% since 2005.":                                           {Trend: 1.3, Fallen: 0.1},
		"It is about level since 2005.":                                            {Trend: 1.02, Fallen: 0.1, IndexKind: stock.CPUE, IndexTrend: 0.9},
		"It is perhaps down since 2005.":                                           {Trend: 0.8, Fallen: 0.6},
		"The model has it up about 30% since 2005, but the survey fell by 50%.":    {Trend: 1.3, IndexKind: stock.Survey, IndexTrend: 0.5},
		"The model has it down about 10% since 2005, but catch rates fell by 99%.": {Trend: 0.9, Fallen: 1, IndexKind: stock.CPUE, IndexTrend: 1e-4},
	} {
		if s.Since = 2005; trend(s, s.Since) != want {
			t.Errorf("got %q, want %q", trend(s, s.Since), want)
		}
	}
}
