package harvest

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/ui"
)

func site() []*brief.Brief { return testkit.Must(brief.ReadSite(files()[brief.Index])) }

func read(site []*brief.Brief, fragment string) (state, error) {
	query := mended(ui.ParseRoute(fragment).Query)
	if err := verify(query); err != nil {
		return state{}, err
	}
	return parse(query, site[0], site)
}

func fixture(t *testing.T) string {
	return strings.TrimSpace(string(testkit.Read(t, "testdata/v1.txt")))
}

func TestAVersion1LinkKeepsItsMeaning(t *testing.T) {
	site := site()
	usual := advice.Scenario{Limits: stock.Limits{MinSize: 52.4, MaxSize: 76.2, Tolerance: 0.05}, Horizon: 2006, Recruitment: advice.Ricker, Sigma: 0.6}
	rate := usual
	rate.Rate = 0.25
	want := state{
		question: question{named(site, "zone2a", ""), advice.Scenario{
			Landings: []float64{1000, 1250.5, 0}, Limits: stock.Limits{MinSize: 57.15, Tolerance: 0.1},
			Horizon: 2005, Recruitment: advice.Recent, Sigma: 0.6, ExtraM: 0.05,
		}},
		units: units{"lb", "in"}, accept: 20,
		pins: []question{{named(site, "zone1a", ""), usual.WithCatch(750)}, {named(site, "zone2", ""), rate}},
	}
	link := fixture(t)
	for _, text := range []string{link, link[:50] + "\r\n " + link[50:] + ").", strings.ReplaceAll(link, ",", "%2C")} {
		if got, err := read(site, text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %v, %v; want %s", text, got, err, want.fragment())
		}
	}
}

func TestNoCutOrEditGoesUnnoticed(t *testing.T) {
	site, link := site(), fixture(t)
	for n := len("#/risk?v"); n < len(link); n++ {
		if _, err := read(site, link[:n]); err != errCut { //nolint:errorlint // the page compares it so
			t.Errorf("%s: %v", link[:n], err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		at, c := rapid.IntRange(len("#/risk?"), len(link)-1).Draw(t, "at"), rapid.SampledFrom([]byte("0159ax&=.,:")).Draw(t, "character")
		if _, err := read(site, link[:at]+string(c)+link[at+1:]); err == nil && c != link[at] {
			t.Fatal("the edit is accepted")
		}
	})
}

func TestBadLinksSayWhyAndLeadOn(t *testing.T) {
	for query, want := range map[string]string{
		"v=4&catch=750&sum=00000000": "newer Echino", "v=1&catch=75": "cut short", "v=1&catch=750&sum=00000000": "has been changed",
		"stock=zone3": `no stock called "zone3"`, "catch=": "not a number", "catch=NaN": "not a number", "catch=-1": "not a number",
		"catch=1e300": "cannot be landed", "catch=1,500": "2 landings between commas, but 4 seasons", "catch=1&catch=2": "more than once",
		"catch=1&rate=0.1": "not both", "cach=750": "no such setting", "horizon=1990": "cannot be projected", "min=80": "not above the minimum",
		"recruitment=good": "not an outlook", "weight=stone": "not one of", "accept=0": "from 1 to 99", "pin=catch": "not a number",
		"pin=&pin=&pin=&pin=&pin=": "at most 4",
		"model=best":               "not one of classic, adaptive", "recruitment=fitted": "recruitment",
		"model=adaptive&model=classic": "more than once", "model=adaptive&recruitment=ricker": "recruitment",
	} {
		v := open(t, "#/risk?"+query)
		if v.Expect(want, "Start from the front page"); strings.Contains(v.HTML(), "risk-headline") {
			t.Errorf("%s shows an answer", query)
		}
	}
	v := open(t, "#/risk?v=1&catch=75")
	v.Click("Open it anyway")
	if _, err := read(site(), v.host.Address()); err != nil || v.number("risk-headline", "data-catch") != 75 {
		t.Errorf("%s: %v", v.host.Address(), err)
	}
}

func FuzzLink(f *testing.F) {
	f.Add("stock=zone1&catch=1,2,3,4&min=60&pin=rate:0.2:horizon:2010&weight=kg")
	site := site()
	f.Fuzz(func(t *testing.T, query string) {
		if s, err := read(site, "#/risk?"+query); err == nil {
			if again, err := read(site, s.fragment()); err != nil || !reflect.DeepEqual(again, s) {
				t.Errorf("%s comes back as %v, %v", s.fragment(), again, err)
			}
		}
	})
}
