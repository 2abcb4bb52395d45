package share

import (
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	"rsc.io/qr/coding"

	"echino/internal/ui"
)

// encode returns the smallest QR code of a text, or nil if it is too long.
// Short texts get more error correction, for wet or scratched screens.
func encode(text string) *coding.Code {
	const roomy = 15
	for v := coding.Version(coding.MinVersion); v <= coding.MaxVersion; v++ {
		level := coding.M
		if v > roomy {
			level = coding.L
		}
		if coding.String(text).Bits(v) > 8*v.DataBytes(level) {
			continue
		}
		if plan, err := coding.NewPlan(v, level, 0); err == nil {
			c, _ := plan.Encode(coding.String(text))
			return c
		}
	}
	return nil
}

// code draws a QR code, always black on white, within its quiet zone. The style
// sheet sizes it for print by its number of modules.
func code(address, id string) g.Node {
	c := encode(address)
	if c == nil {
		return ui.Hint("This link is too long for a QR code. Copy it or share it instead.")
	}
	var path strings.Builder
	for y := range c.Size {
		for x := 0; x < c.Size; x++ {
			from := x
			for c.Black(x, y) {
				x++
			}
			if x > from {
				fmt.Fprintf(&path, "M%d %dh%dv1H%dz", from, y, x-from, from)
			}
		}
	}
	side := c.Size + 8
	return g.Rawf(`<svg class="share-qr" data-testid="%[4]s" role="img" aria-label="QR code of the link" viewBox="-4 -4 %[1]d %[1]d" `+
		`width="%[2]d" style="--modules:%[1]d" shape-rendering="crispEdges">`+
		`<rect x="-4" y="-4" width="%[1]d" height="%[1]d" fill="#fff"/><path d="%[3]s"/></svg>`, side, max(260, 4*side), path.String(), id)
}
