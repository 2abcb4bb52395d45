package link

import (
	"errors"
	"reflect"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/format/envelope"
	"echino/internal/core/project"
	"echino/internal/core/simulate"
	"echino/internal/testkit"
)

func TestVersion3HoldsAGeneralStock(t *testing.T) {
	want := testkit.Must(project.Decode(testkit.Read(t, "../../project/testdata/v2.echino.json"))).Stock
	stored := string(testkit.Read(t, "testdata/v3.txt"))
	fresh := testkit.Must(Encode(Contents{Stock: want}))
	for _, text := range []string{stored, Renew(stored), fresh} {
		if got := testkit.Must(Decode(text)); !reflect.DeepEqual(got.Stock, want) {
			t.Errorf("got %+v", got.Stock)
		}
	}
	if _, err := envelope.Open(fresh, 2); err == nil {
		t.Error("a release that reads up to version 2 would open it")
	}
}

func TestALargeGeneralStockIsTooLong(t *testing.T) {
	if _, err := Encode(Contents{Stock: simulate.Example()}); !errors.Is(err, ErrTooLong) {
		t.Errorf("got %v", err)
	}
}

func TestAGeneralStockKeepsSettingsThatAreAClassicOnesDefaults(t *testing.T) {
	s := testkit.Must(project.Decode(testkit.Read(t, "../../project/testdata/v2.echino.json"))).Stock
	want := fit.Settings{Draws: 1000}
	if got := testkit.Must(Decode(testkit.Must(Encode(Contents{Stock: s, Settings: want})))); got.Settings != want {
		t.Errorf("got %+v", got.Settings)
	}
}
