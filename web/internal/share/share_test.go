package share

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	g "maragu.dev/gomponents"

	"echino/internal/ui/uitest"
)

func TestThePanelSendsTheWholeAddress(t *testing.T) {
	var p Panel
	host, fragment := uitest.NewHost(), "#/risk?stock=zone1a&catch=750"
	s := host.Show(t, func() g.Node { return p.View(host, Link{ID: "share", Title: "Zone 1", Fragment: fragment}) })
	s.Click("share-copy")
	s.Click("share-sheet")
	s.Expect("Copied")
	if want := host.Base() + fragment; host.Clipboard != want || host.Shared != want || s.Attr("share-link", "value") != want {
		t.Errorf("copied %q and shared %q", host.Clipboard, host.Shared)
	}
	s.Click("share-code")
	if fragment += strings.Repeat("x", 3000); strings.Contains(s.Text(), "Copied") {
		t.Error("another link is said to be copied")
	}
	s.Expect("too long for a QR code")
}

func TestTheDrawingHoldsEveryModule(t *testing.T) {
	for _, length := range []int{20, 500, 2900} {
		text := strings.Repeat("a", length)
		want, dark := encode(text), map[[2]int]bool{}
		for _, run := range regexp.MustCompile(`M\d+ \d+h\d+`).FindAllString(fmt.Sprint(code(text, "share-qr")), -1) {
			var x, y, n int
			_, _ = fmt.Sscanf(run, "M%d %dh%d", &x, &y, &n)
			for i := range n {
				dark[[2]int{x + i, y}] = true
			}
		}
		for i := range want.Size * want.Size {
			if x, y := i%want.Size, i/want.Size; dark[[2]int{x, y}] != want.Black(x, y) {
				t.Fatalf("%d characters: module %d, %d is wrong", length, x, y)
			}
		}
	}
}
