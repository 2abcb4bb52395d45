package harvest

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/fit"
	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/ui/uitest"
)

var crabFit = sync.OnceValue(func() *fit.Result {
	settings := fit.Settings{Chains: 1, Draws: 100, MaxDraws: 100}
	return testkit.Must(fit.Run(context.Background(), job.Local(2), stocks.Crab(), settings, nil))
})

var crabBrief = sync.OnceValue(func() *brief.Brief {
	return testkit.Must(publish.Brief(context.Background(), job.Local(2), crabFit(), trust.Record{}, nil))
})

// crab returns a copy to change, said to have passed its checks.
func crab() *brief.Brief {
	b := testkit.Must(job.Unpack[*brief.Brief](job.Pack(crabBrief())))
	b.Trust = passed
	return b
}

// openSite opens a site that was built with one stock.
func openSite(t *testing.T, b *brief.Brief, fragment string) visit {
	host := uitest.NewHost()
	b.Name = "crab"
	host.Files = map[string][]byte{brief.Index: brief.PackSite([]*brief.Brief{b})}
	return openOn(t, host, nil, fragment)
}

func TestTheMarksStandWhereTheLimitsAreReached(t *testing.T) {
	mode := crabFit().Mode.General
	for kind, v := range map[string]visit{"site": openSite(t, crab(), "#/risk"), "short link": open(t, shortLink(crab()))} {
		testkit.Close(t, kind+": OFL", v.number("risk-headline", "data-ofl"), mode.Rule.OFL.Total, 1e-6)
		testkit.Close(t, kind+": ABC", v.number("risk-headline", "data-abc"), mode.Rule.ABC, 1e-6)
		testkit.Close(t, kind+": last season", v.number("last-season", "data-catch"), mode.Landings[len(mode.Landings)-1], 1e-3)
		v.Expect("The mature male stock is at", "after the 2024 season", "For the 2025 season", "discards and bycatch too",
			"chance that mature males are below half of B_MSY after 2028")
		v.lacks("its limit", "unfished", "legal size", "Tolerance", "breeding stock", "in 2029", "tolerance", "NaN", "size limits")

		for _, c := range []struct {
			mark         string
			landed       float64
			words, tones string
		}{
			{"abc-mark", mode.Limits.LandedAtABC, "above the ABC", "caution danger"},
			{"ofl-mark", mode.Limits.LandedAtOFL, "above the OFL", "danger"},
		} {
			v.Click(c.mark)
			at := v.number("risk-headline", "data-catch")
			if at > c.landed || at < 0.99*c.landed || strings.Contains(v.Text(), "catch is "+c.words) {
				t.Errorf("%s: %s sets %v, for %v:\n%s", kind, c.mark, at, c.landed, v.Text())
			}
			v.Type("catch-input", fmt.Sprintf("%.2f", 1.001*c.landed))
			v.Expect("catch is " + c.words)
			if !strings.Contains(c.tones, v.tone()) {
				t.Errorf("%s: %s the tone is %s", kind, c.words, v.tone())
			}
		}
	}
}

func TestAGeneralStocksChancesAreItsProjections(t *testing.T) {
	sample := testkit.Must(crabFit().Sample())
	p := testkit.Must(advice.NewPosterior(sample))
	landings := 1.37 * sample.Limits.LandedAtOFL
	sc := advice.DefaultScenario(sample.Stock).WithCatch(landings)
	check := func(v visit, sc advice.Scenario) {
		t.Helper()
		want := testkit.Must(p.Project(sc))
		// Of 100 draws, the chances rise in steps of 0.01.
		testkit.Near(t, "below half of B_MSY", v.number("risk-headline", "data-below-limit"), want.BelowLimit, 0.03)
		testkit.Near(t, "smaller", v.risk(), want.TotalBiomassLower, 0.03)
	}
	site := openSite(t, crab(), "#/risk?catch="+exact(landings))
	check(site, sc)
	check(open(t, shortLink(crab())+"&catch="+exact(landings)), sc)

	site.Choose("horizon", "2026, after 2 seasons")
	site.Choose("mortality", "18% more die each year")
	sc.Horizon, sc.ExtraM = 2027, 0.2
	check(site, sc)

	history := crabBrief().History
	now := history[len(history)-1]
	testkit.Close(t, "the end of the history", now.Median, testkit.Must(p.Project(sc)).TotalBiomass[0].Median, 1e-6)
	if now.Year != 2025 {
		t.Errorf("the history ends in %d", now.Year)
	}
}

func TestOnlyTheComingSeasonIsHeldToTheLimits(t *testing.T) {
	over := exact(1.1 * crab().Standing.Limits.LandedAtOFL)
	for plan, above := range map[string]bool{
		"catch=" + over + ",0,0,0": true, "catch=0," + over + ",0,0": false, "rate=0.7": true, "rate=0.01": false,
	} {
		v := openSite(t, crab(), "#/risk?"+plan+"&pin="+strings.Replace(plan, "=", ":", 1))
		danger := v.tone() == "danger" && strings.Contains(v.Text(), "catch is above the OFL")
		if danger != above || strings.Contains(v.Text(), "above OFL in 2025") != above {
			t.Errorf("at %s:\n%s", plan, v.Text())
		}
	}
}

func TestTheLargestCatchKeepsToTheABC(t *testing.T) {
	b := crab()
	b.Standing.Limits.LandedAtABC = b.Catches[1] / 2
	v := openSite(t, b, "#/risk?accept=99")
	v.Expect("More is above the ABC for the 2025 season.")
	v.Click("use-largest")
	if got := v.number("risk-headline", "data-catch"); got > b.Catches[1]/2 || got < b.Catches[1]/3 {
		t.Errorf("the largest catch is %v", got)
	}
	v.Click("by-outlook-csv")
	for _, csv := range v.host.Downloads {
		if !strings.Contains(string(csv), "above ABC") || !strings.Contains(string(csv), "above OFL") {
			t.Errorf("%s", csv)
		}
	}
}

func TestAClosedFisheryIsInDangerAtAnyCatch(t *testing.T) {
	sample := testkit.Must(crabFit().Sample())
	sample.Draws = sample.Draws[:20]
	sample.Limits = &advice.CatchLimits{Closed: true, OFL: 4, ABC: 3, ConsistentOFL: 5, Bmsy: 100}
	b := testkit.Must(brief.New(t.Context(), job.Local(2), sample, nil))
	b.History, b.Trust = crabBrief().History, passed
	for _, landings := range []string{"0", "1"} {
		v := open(t, shortLink(b)+"&catch="+landings)
		if v.tone() != "danger" || strings.Contains(v.HTML(), "var(--safe)") {
			t.Errorf("at %s t the tone is %s", landings, v.tone())
		}
		v.Expect("closes the fishery", "Closed in 2025", "for bycatch alone", "Nothing.", "The mature stock is at", "125% of that")
		v.lacks("Up to", "At the ABC")
	}
}

func TestThousandsAndMillionsAreShownAsPlainWeights(t *testing.T) {
	const pound = 0.45359237e-3
	for unit, c := range map[string]struct {
		shown      string
		each, tons float64
	}{"thousand t": {"t", 1e3, 1e3}, "thousand lb": {"lb", 1e3, 1e3 * pound}, "million lb": {"lb", 1e6, 1e6 * pound}} {
		b := crab()
		b.Stock.WeightUnit = unit
		v := open(t, shortLink(b)+"&catch=2")
		v.Expect("000 " + c.shown + " a year")
		v.lacks("thousand")
		if unit == "thousand t" { // in full, it would not fit its button on a phone
			v.Expect("Last season 2.54M t")
		}
		v.Type("catch-input", "3,000,000")
		testkit.Close(t, unit, v.number("risk-headline", "data-catch"), 3e6/c.each, 1e-9)
		if strings.Contains(v.host.Address(), "weight=") {
			t.Errorf("the address is %s", v.host.Address())
		}
		v.Click("tonnes")
		v.Type("catch-input", "500")
		again := open(t, v.host.Address())
		testkit.Close(t, unit+", in tonnes", again.number("risk-headline", "data-catch"), 500/c.tons, 1e-9)
		again.Expect("At 500 t a year")
	}
}

func TestWhatIfsThatAGeneralStockLacksAreRefused(t *testing.T) {
	for query, cause := range map[string]string{"min=100": "no size limits to set", "recruitment=ricker": "no Ricker curve"} {
		openSite(t, crab(), "#/risk?"+query).Expect("cannot be opened", cause)
	}
}

func TestAGeneralStockOpensByAFullLink(t *testing.T) {
	v := open(t, testkit.Must(publish.Address(stocks.Crab(), fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20}, trust.Record{})))
	testkit.Close(t, "OFL", v.number("risk-headline", "data-ofl"), crabFit().Mode.General.Rule.OFL.Total, 1e-6)
	if !strings.Contains(v.Attr("advice-link", "value"), "advice=2-") {
		t.Errorf("its short link is %s", v.Attr("advice-link", "value"))
	}
}

func TestAnOfficialModelIsNotCalledTheWorse(t *testing.T) {
	page := openSite(t, crab(), "#/risk")
	page.Expect("It assumes that the sea stays the same. The adaptive model does not")
	if strings.Contains(page.HTML(), "a better one") {
		t.Error("the adaptive model is called better")
	}
}
