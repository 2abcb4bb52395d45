package harvest

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

// follow opens whatever the page has navigated to.
func (v visit) follow() {
	v.page.Open(ui.ParseRoute(v.host.Address()).Query)
	v.settle()
}

func TestAShortLinkAnswersWithNoWorkAndSaysWhatItCannot(t *testing.T) {
	host := uitest.NewHost()
	host.Pool = nil
	v := openOn(t, host, nil, shortLink(collapsed()))
	v.Expect("Collapsed Bay", "Sent 1 April 2010", "come from the sender, not from this site", "Other what-ifs need the full link")
	for _, name := range advice.Outlooks(collapsed().Stock) {
		outlook := outlooks[name]
		v.Choose("recruitment", outlook.option)
		v.Click("pin")
		for _, m := range []string{"A smaller stock", "A catch that falls short"} {
			v.Choose("measure", m)
			v.lacks("NaN", "–")
		}
		want := collapsed().Curve(v.page.key().key).Final(60, brief.BelowLimit)
		testkit.Near(t, outlook.option, v.number("risk-headline", "data-below-limit"), want, 0.01)
	}
	if again := open(t, v.host.Address()); again.risk() != v.risk() || len(again.page.pins) != 4 {
		t.Errorf("%s shows another answer", v.host.Address())
	}

	for _, whatIf := range []string{"min=60", "rate=0.2", "catch=1,2,3,4", "horizon=2020", "mortality=0.1"} {
		v := openOn(t, host, nil, shortLink(collapsed())+"&"+whatIf)
		if v.Expect("This what-if needs the full link"); v.Attr("risk-headline", "data-probability") != "" {
			t.Errorf("%s is answered", whatIf)
		}
		if v.Click("clear-what-ifs"); v.tone() != "danger" {
			t.Errorf("%s cannot be cleared", whatIf)
		}
	}
}

func TestAFullLinkOffersTheShortOneFirst(t *testing.T) {
	failed := trust.Record{}.With("hindcast", trust.Fail)
	v := open(t, testkit.Must(publish.Address(stocks.Collapsed(), quick, failed))+"&catch=250")
	v.settle()
	if page := v.HTML(); strings.Index(page, "advice-link") > strings.Index(page, "share-link") {
		t.Error("the full link comes first")
	}
	address := v.Attr("advice-link", "value")
	short := open(t, strings.TrimPrefix(address, v.host.Base()))
	short.Expect("over twice their usual change")
	if testkit.Near(t, "risk", short.risk(), v.risk(), 0.01); len(address) > 1200 || short.number("risk-headline", "data-catch") != 250 {
		t.Errorf("%d characters: %s", len(address), address)
	}
	v.Type("min-size", "60")
	v.Expect("leave out your what-ifs")
}

func TestNoLinkHasALongRunWithoutAHyphen(t *testing.T) {
	seasons := strings.TrimSuffix(strings.Repeat("1234.567,", 50), ",")
	scenario := "&horizon=2052&catch=" + seasons + strings.Repeat("&pin=horizon:2052:catch:"+seasons, 4)
	s, err := read(site(), "#/risk?stock=zone1a"+scenario)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := read(site(), s.fragment()); err != nil || again.fragment() != s.fragment() || !slices.Equal(again.pins[3].Landings, s.Landings) {
		t.Errorf("%s comes back as %v", s.fragment(), err)
	}
	old := open(t, "#/risk?data="+string(testkit.Read(t, "../../../internal/core/format/link/testdata/v1.txt")))
	old.host.Until(t, func() bool { return !old.page.task.Running() })
	for _, fragment := range []string{s.fragment(), old.page.fragment(), open(t, shortLink(collapsed())).page.fragment()} {
		if run := regexp.MustCompile(`[^-]{200}`).FindString(fragment); run != "" {
			t.Errorf("a run of %s", run)
		}
	}
}

func TestAVersion2LinkKeepsItsMeaning(t *testing.T) {
	v := open(t, strings.TrimSpace(string(testkit.Read(t, "testdata/v2.txt"))))
	v.Expect("Sent 24 December 2026", "Failed 5 of the 9 checks run")
	if v.page.String() != "catch:750:recruitment:poor" || len(v.page.pins) != 4 || v.page.pins[3].String() != "catch:1000,1250.5,0,500:min:57.15" {
		t.Errorf("it holds %s and %v", v.page, v.page.pins)
	}
}

func TestAStockIsRememberedListedAndRemoved(t *testing.T) {
	first := open(t, shortLink(collapsed()))
	first.Type("catch-input", "125")
	first.settle()
	home := first.host.Home()

	v := openOn(t, first.host.NewTab(), nil, "#/risk?stock=zone2a")
	v.Type("catch-input", "900")
	if v.settle(); home != first.host.Address() || v.host.Home() != home || len(v.host.Offline) != 4 {
		t.Errorf("the icon opens %.60s, and %q are kept offline", v.host.Home(), v.host.Offline)
	}
	v.Expect("Collapsed Bay Sent 1 April 2010. Data to 2009. Passed its checks.")
	v.Click("Open")
	if v.follow(); v.number("risk-headline", "data-catch") != 125 || v.host.Offline != nil {
		t.Errorf("it opens at %s", v.host.Address())
	}

	v.Click("Remove")
	v.follow()
	v.lacks("Collapsed Bay")
	if keys, _ := v.host.Store.List(""); len(keys) != 0 || v.host.Home() != "" {
		t.Errorf("%q are left, and the icon opens %.60s", keys, v.host.Home())
	}

	v.Type("paste-link", "see you at the wharf")
	v.Click("Open the link")
	v.Expect("not a link to a stock")
	v.Type("paste-link", "Here it is: https://example.org/echino/"+shortLink(collapsed())+" See you at the wharf.")
	v.Click("Open the link")
	v.follow()
	v.Expect("Collapsed Bay Sent")
}

func TestAStockStoredInVersion1IsListed(t *testing.T) {
	host := uitest.NewHost()
	_ = host.Store.Set(receivedPrefix+"0", testkit.Read(t, "testdata/received-v1.txt"))
	_ = host.Store.Set(receivedPrefix+"1", []byte("version=2&name=Later"))
	v := openOn(t, host, nil, "#/risk")
	v.settle()
	v.lacks("Later")
	v.Click("Open")
	if v.follow(); v.number("risk-headline", "data-catch") != 750 {
		t.Errorf("it opens at %s", host.Address())
	}
}

func TestBlockedStorageCostsOnlyTheMemory(t *testing.T) {
	host := uitest.NewHost()
	host.Store.Fail(errors.New("storage is blocked"))
	v := openOn(t, host, nil, shortLink(collapsed()))
	if v.tone() != "danger" {
		t.Error("there is no answer")
	}
	v.Expect("cannot be remembered, because storage is blocked")
}
