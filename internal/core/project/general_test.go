package project

import (
	"bytes"
	"strings"
	"testing"

	"echino/internal/core/general"
	"echino/internal/testkit"
)

const generalFixture = "testdata/v2.echino.json"

func TestVersion2IsReadAndWrittenWithoutLoss(t *testing.T) {
	data := testkit.Read(t, generalFixture)
	p := testkit.Must(Decode(data))
	if g := p.Stock.General; g.Years() != (general.Years{First: 2010, Last: 2024}) || g.Catches[0].Rows[0].Value != 1107 ||
		!strings.Contains(p.Problem().Error(), `"8o" is not a number`) {
		t.Errorf("misread: %+v", p)
	}
	if again := testkit.Must(Encode(p)); !bytes.Equal(again, data) {
		t.Errorf("the file came back as %s", again)
	}
}

func TestAKeptRunOfAGeneralStockNeedsVersion2(t *testing.T) {
	p := decoded(t)
	p.Kept[0].Stock = testkit.Must(Decode(testkit.Read(t, generalFixture))).Stock
	if data := testkit.Must(Encode(p)); !bytes.HasPrefix(data, []byte(`{"format":"echino-project","version":2,`)) {
		t.Errorf("the file starts %.60s", data)
	}
}

func TestADamagedGeneralStockIsRefused(t *testing.T) {
	for old, damage := range map[string]string{`"edges":[`: `"edges":[],"was":[`, `"fleet":"Pots"`: `"fleet":"Nets"`} {
		_, err := Decode(bytes.Replace(testkit.Read(t, generalFixture), []byte(old), []byte(damage), 1))
		if err == nil || !strings.Contains(err.Error(), "the project is damaged") {
			t.Errorf("with %s: got %v", damage, err)
		}
	}
}
