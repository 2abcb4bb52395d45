package link

import (
	"reflect"
	"strings"
	"testing"

	"echino/internal/core/project"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestLaterSettingsOfASimpleStockNeedTheLaterVersions(t *testing.T) {
	for name, later := range map[string]bool{"surveys": false, "fished start": true, "absolute": true, "survey ahead": true, "growth CV": true} {
		s := stocks.Maine("zone1a")
		stocks.Variants[name](s)
		text := testkit.Must(Encode(Contents{Stock: s}))
		if strings.HasPrefix(text, "2-") == later || ((&project.Project{Stock: s}).Version() > 1) != later {
			t.Errorf("%s: the link begins %q", name, text[:2])
		}
		if got := testkit.Must(Decode(text)).Stock; !reflect.DeepEqual(got, s) {
			t.Errorf("%s came back as %+v", name, got)
		}
	}
}
