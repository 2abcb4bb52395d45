package browsertest_test

import (
	"testing"

	"echino/internal/browsertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

func TestUnknownAddressLeadsHome(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/nowhere")
	tab.WaitText("There is no such page")
	tab.Audit("nowhere")
	tab.Click("Go to the front page")
	tab.WaitFor("Science tools")
}
