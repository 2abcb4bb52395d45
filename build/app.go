package build

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"

	"echino/internal/ui"
)

// The files whose names never change.
const (
	index         = "index.html"
	manifest      = "manifest.webmanifest"
	appleManifest = "apple.webmanifest"
	notFound      = "404.html"
	serviceWorker = "service-worker.js"
)

// addApp adds what lets the site be installed: its icons and manifests.
func (b *builder) addApp() error {
	var icons []map[string]string
	for _, size := range []int{192, 512} {
		var out bytes.Buffer
		if err := png.Encode(&out, icon(size)); err != nil {
			return err
		}
		name := fmt.Sprintf("icon-%d.png", size)
		b.addAsset(name, out.Bytes())
		for _, purpose := range []string{"any", "maskable"} {
			icons = append(icons, map[string]string{
				"src": b.assets[name], "sizes": fmt.Sprintf("%dx%d", size, size), "type": "image/png", "purpose": purpose,
			})
		}
	}
	app := map[string]any{
		"name": "Echino", "short_name": "Echino", "description": description, "lang": "en-GB",
		"scope": ".", "display": "standalone", "background_color": "#f2f6f7", "theme_color": "#09687a", "icons": icons,
	}
	// With no start_url an icon opens the address that it was made at. On an iPhone
	// or iPad that is its only way to learn the stock, for it shares no storage with Safari.
	var err error
	if b.site[appleManifest], err = json.MarshalIndent(app, "", "  "); err != nil {
		return err
	}
	app["start_url"] = "./#/home"
	b.site[manifest], err = json.MarshalIndent(app, "", "  ")
	return err
}

// icon draws the logo in white on sea green, within the circle that every launcher keeps.
func icon(size int) image.Image {
	const shades, reach = 16, 1.35
	var palette color.Palette
	for i := range shades {
		mix := func(sea int) uint8 { return uint8(sea + (255-sea)*i/(shades-1)) }
		palette = append(palette, color.RGBA{mix(0x09), mix(0x68), mix(0x7a), 255})
	}
	img := image.NewPaletted(image.Rect(0, 0, size, size), palette)
	pixel, spines := 2*reach/float64(size), ui.LogoSpines()
	for i := range img.Pix {
		x, y := (float64(i%size)+0.5)*pixel-reach, (float64(i/size)+0.5)*pixel-reach
		outside := math.Hypot(x, y) - ui.LogoBody
		for _, s := range spines {
			dx, dy := s[2]-s[0], s[3]-s[1]
			along := min(1, max(0, ((x-s[0])*dx+(y-s[1])*dy)/(dx*dx+dy*dy)))
			outside = min(outside, math.Hypot(x-s[0]-along*dx, y-s[1]-along*dy)-ui.LogoSpine/2)
		}
		img.Pix[i] = uint8(math.Round((shades - 1) * min(1, max(0, 0.5-outside/pixel))))
	}
	return img
}
