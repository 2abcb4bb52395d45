package harvest

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/maine"
	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/ui/uitest"
)

func (v visit) model() string { v.settle(); return v.Attr("model", "data-model") }

func (v visit) told() bool { return strings.Contains(v.HTML(), "better-model") }

func (v visit) shared(id string) visit {
	return open(v.t, strings.TrimPrefix(v.Attr(id, "value"), v.host.Base()))
}

func TestOnlyTheBareAddressChangesItsModel(t *testing.T) {
	for query, want := range map[string]struct {
		model string
		told  bool
	}{
		"":                            {"adaptive", false},
		"?":                           {"adaptive", false},
		"?model=adaptive":             {"adaptive", false},
		"?stock=zone2&model=adaptive": {"adaptive", false},
		"?catch=750":                  {"classic", true},
		"?stock=zone1a&catch=750":     {"classic", true},
		"?stock=zone1a&model=classic": {"classic", false},
	} {
		v := open(t, "#/risk"+query)
		v.Click("catch-more")
		for _, v := range []visit{v, open(t, v.host.Address()), v.shared("share-link")} {
			if v.model() != want.model || v.told() != want.told {
				t.Errorf("%q leads to %s, with the %s model; told: %v", query, v.host.Address(), v.model(), v.told())
			}
		}
	}
}

func TestTheOtherModelIsOneTapAwayAndBack(t *testing.T) {
	v := open(t, "#/risk")
	v.Type("catch-input", "1000")
	v.Type("min-size", "60")
	sample := sampleOf("zone1a.adaptive")
	sc := advice.DefaultScenario(sample.Stock).WithCatch(1000)
	sc.MinSize = 60
	first := v.risk()
	want := testkit.Must(testkit.Must(advice.NewPosterior(sample)).Project(sc))
	testkit.Near(t, "adaptive", first, want.TotalBiomassLower, 0.035)
	v.Expect("Carries on, as the model expects", "both models have Maine’s stock growing", "Adaptive, shown here")
	v.lacks("Follows the breeding stock", "overstate the latest stock")
	if len(v.host.Offline) != 4 || !slices.Contains(v.host.Offline, "zone2.adaptive.draws.bin") {
		t.Errorf("%q are kept offline", v.host.Offline)
	}

	v.Click("pin")
	v.Click("See the classic answer")
	classic := open(t, "#/risk?stock=zone1a&catch=1000&min=60").risk()
	if v.risk() != classic || v.told() || v.shared("share-link").number("pin-1", "data-probability") == classic {
		t.Errorf("the classic answer is %v, not %v, at %s", v.risk(), classic, v.host.Address())
	}
	v.Click("See the adaptive answer")
	testkit.Near(t, "back", v.risk(), first, 0)
	if v.Click("Zone 2, east"); v.model() != "adaptive" {
		t.Errorf("Zone 2 is at %s", v.host.Address())
	}
}

func TestAVersion3LinkKeepsItsMeaning(t *testing.T) {
	s, err := read(site(), strings.TrimSpace(string(testkit.Read(t, "testdata/v3.txt"))))
	if err != nil || s.String() != "stock:zone2a:model:adaptive:catch:900" || s.Recruitment != advice.Fitted ||
		len(s.pins) != 2 || s.pins[0].brief.Model() != adaptive.Classic || s.pins[1].brief.Model() != adaptive.Adaptive {
		t.Errorf("it holds %v and %v: %v", s.question, s.pins, err)
	}
}

func TestAFullLinkTakesAnotherModelButNotItsChecks(t *testing.T) {
	// The adaptive refit is stood in for: package publish tests it.
	links, refits := *fullLinks, 0
	links.Refit = func(
		ctx context.Context, r job.Runner, text string, model adaptive.Model, progress job.Progress,
	) (*brief.Brief, error) {
		if refits++; model == "" {
			return publish.Link(ctx, r, text, model, progress)
		}
		b := named(site(), "zone2a", model)
		b.Name, b.Trust = "", trust.Record{}
		return b, nil
	}
	address := testkit.Must(publish.Address(testkit.Must(maine.Stock("zone2a")), quick, passed)) + "&catch=900"
	v := openOn(t, uitest.NewHost(), &links, address)
	classic := v.risk()
	if !v.told() {
		t.Error("an old full link is not told of the better model")
	}
	v.Click("switch-model")
	v.follow()
	v.Expect("none of their checks count")
	short := v.shared("advice-link")
	if v.model() != "adaptive" || short.model() != "adaptive" ||
		!strings.Contains(v.Attr("share-link", "value"), "model=adaptive") {
		t.Errorf("the model is lost from %.80s", v.host.Address())
	}
	testkit.Near(t, "as passed on", short.risk(), v.risk(), 0.01)

	v.Click("switch-model")
	if v.follow(); v.risk() != classic || v.told() || refits != 2 || v.page.level() != 900 {
		t.Errorf("after %d fits the risk is %v, not %v", refits, v.risk(), classic)
	}

	links.Refit = func(context.Context, job.Runner, string, adaptive.Model, job.Progress) (*brief.Brief, error) {
		return nil, errors.New("it cannot be fitted")
	}
	v = openOn(t, uitest.NewHost(), &links, address+"&model=adaptive")
	v.settle()
	v.Expect("It cannot be fitted", "Use the sender’s model")
}

func TestAShortLinkHoldsOneModel(t *testing.T) {
	old := shortLink(collapsed())
	v := open(t, old)
	v.Expect("Classic model. There is now a better one: ask the scientist")
	v.lacks("See the adaptive answer")
	open(t, old+"&model=adaptive").Expect("Only the classic model’s answers", "Ask the scientist")

	b := named(site(), "zone1a", adaptive.Adaptive)
	b.Stock.SetModel(b.Stock.Model().Switch(adaptive.MortalityDrift, false))
	v = open(t, shortLink(b))
	v.Expect("Adaptive model. The scientist has altered it.")
	v.lacks("Natural deaths can rise or fall", "drifting on")
	for _, outlook := range advice.Outlooks(b.Stock) {
		v.Choose("recruitment", outlooks[outlook].option)
		testkit.Near(t, string(outlook), v.risk(), b.Curve(v.page.key().key).Final(1500, brief.Smaller), 0.01)
	}
}

func TestAPoorOutlookThatIsKinderThanTheModelsOwnIsNoWorstCase(t *testing.T) {
	b := named(site(), "zone1a", adaptive.Adaptive)
	for _, rows := range b.Curve(standard(b).under(advice.Poor).key().key).Rows {
		rows[len(rows)-1][brief.Smaller], rows[len(rows)-1][brief.BelowLimit] = 0, 0
	}
	b.Origin = ""
	v := openSite(t, b, "#/risk?catch=3000")
	v.Click("pin")
	v.Expect("“Poor” is not the worst case here", "would be no worse")
	v.lacks("Smaller, if", "Poor recruitment Middle", "itself expects fewer young")
	v.Choose("recruitment", outlooks[advice.Poor].option)
	v.Expect("poor recruitment; the model itself expects fewer young")
}

func TestASitesOwnStockKeepsItsModel(t *testing.T) {
	for _, model := range adaptive.Models {
		own := named(site(), "zone2a", model)
		own.Name = "bay-123456"
		for _, query := range []string{"", "?catch=750", "?stock=bay-123456"} {
			host := uitest.NewHost()
			host.Files = map[string][]byte{brief.Index: brief.PackSite(append([]*brief.Brief{own}, site()...))}
			v := openOn(t, host, nil, "#/risk"+query)
			v.lacks("See the " + string(other(model)))
			if v.model() != string(model) || v.told() != (model == adaptive.Classic) {
				t.Errorf("%q shows the %s model of a stock that is %s", query, v.model(), model)
			}
		}
	}
}
