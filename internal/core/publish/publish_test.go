package publish

import (
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestOnlyAnUntouchedStockGetsTheShortAddress(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	if got := testkit.Must(Address(s, fit.Settings{Seed: 1}, trust.Record{})); got != "#/risk?stock=zone2" {
		t.Error(got)
	}
	for _, got := range []string{testkit.Must(Address(s, fit.Settings{Seed: 2}, trust.Record{})), testkit.Must(Address(s.WithReportPreset(), fit.Settings{}, trust.Record{}))} {
		if !strings.HasPrefix(got, "#/risk?data=") {
			t.Error(got)
		}
	}
}

func TestALinkIsRefitted(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	claimed := trust.Record{}.With(trust.Convergence, trust.Pass).With("hindcast", trust.Fail)
	text := strings.TrimPrefix(testkit.Must(Address(s, fit.Settings{Draws: 20, MaxDraws: 20}, claimed)), "#/risk?data=")
	b := testkit.Must(Link(t.Context(), job.Local(2), text, adaptive.Classic, nil))
	// What the refit finds for itself outweighs what the link claims.
	if b.Trust.Line() != "Failed 2 of the 2 checks run" || b.Origin != "zone2" || b.Draws != 80 || len(b.History) != 16 || len(b.Curves) != 4 {
		t.Errorf("%v, %d draws, %d years, %d curves", b.Trust, b.Draws, len(b.History), len(b.Curves))
	}
	if _, err := Link(t.Context(), job.Local(2), text[:100], "", nil); !fault.Is(err) {
		t.Error(err)
	}
}

func TestAnotherModelDropsTheSendersChecks(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	claimed := trust.Record{}.With("hindcast", trust.Pass)
	address := testkit.Must(Address(s, fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20}, claimed))
	b := testkit.Must(Link(t.Context(), job.Local(2), strings.TrimPrefix(address, "#/risk?data="), adaptive.Adaptive, nil))
	if b.Model() != adaptive.Adaptive || b.Trust.Of("hindcast") != trust.Unchecked {
		t.Errorf("the %s model has %v", b.Model(), b.Trust)
	}
}

func TestABuiltInStocksAddressKeepsItsModel(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	for want, choice := range map[string]adaptive.Choice{
		"#/risk?stock=zone2&model=adaptive": {Model: adaptive.Adaptive},
		"#/risk?stock=zone2&model=classic":  {Model: adaptive.Classic},
		"#/risk?data=":                      {Model: adaptive.Adaptive, Without: []adaptive.Part{adaptive.MortalityDrift}},
	} {
		s.SetModel(choice)
		if got := testkit.Must(Address(s, fit.Settings{}, trust.Record{})); !strings.HasPrefix(got, want) {
			t.Errorf("%v is at %.60s", choice, got)
		}
	}
}

func TestAnUnboundedStockGivesNoRisks(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	s.Indices, s.CatchSizes = nil, stock.Sizes{}
	result := testkit.Must(fit.Run(t.Context(), job.Local(2), s, fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20}, nil))
	if _, err := Brief(t.Context(), job.Local(2), result, trust.Record{}, nil); !fault.Is(err) {
		t.Error(err)
	}
}
