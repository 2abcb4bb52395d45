package browsertest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"echino/internal/testkit"
)

// Resize changes the size of the window.
func (tab *Tab) Resize(size Size) {
	tab.t.Helper()
	var device []chromedp.EmulateViewportOption
	if tab.options.Touch {
		device = append(device, chromedp.EmulateTouch)
	}
	Run(tab, chromedp.EmulateViewport(size.Width, size.Height, device...))
}

// SetDark chooses between the dark and light themes.
func (tab *Tab) SetDark(dark bool) {
	tab.t.Helper()
	Call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: map[bool]string{false: "light", true: "dark"}[dark]},
		{Name: "prefers-reduced-motion", Value: "reduce"},
	}})
}

// Screenshot saves the whole page as name.png in $ECHINO_SHOTS, if that is set.
func (tab *Tab) Screenshot(name string) {
	tab.t.Helper()
	if dir := os.Getenv("ECHINO_SHOTS"); dir != "" {
		tab.check(os.MkdirAll(dir, 0o755))
		tab.check(os.WriteFile(filepath.Join(dir, name+".png"), Run(tab, chromedp.FullScreenshot(100)), 0o644))
	}
}

// Audit checks the page as it stands: no sideways scroll at any of the sizes,
// touch targets of 44 px, and no serious or critical finding by axe-core in either
// theme. It takes a Screenshot as name-390, name-820, name-1280 and name-390-dark.
func (tab *Tab) Audit(name string) {
	tab.t.Helper()
	tab.SetDark(false)
	for _, size := range []Size{Narrow, Desktop, Tablet, Phone} {
		tab.Resize(size)
		for _, problem := range Eval[[]string](tab, "probe.misfits()") {
			tab.t.Errorf("%s at %d px: %s", name, size.Width, problem)
		}
		if size != Narrow {
			tab.Screenshot(fmt.Sprintf("%s-%d", name, size.Width))
		}
	}
	tab.axe(name, "{}")
	tab.SetDark(true)
	tab.Screenshot(name + "-390-dark")
	tab.axe(name+" in the dark", `{runOnly: ["color-contrast"]}`)
	tab.SetDark(tab.options.Dark)
	tab.Resize(tab.options.Size)
}

func (tab *Tab) axe(name, options string) {
	tab.t.Helper()
	source, err := os.ReadFile(filepath.Join(testkit.Root(tab.t), ".ci", "node_modules", "axe-core", "axe.min.js"))
	if t, ok := tab.t.(*testing.T); ok && err != nil {
		t.Run("axe", func(t *testing.T) { lacking(t, "no axe-core: run npm ci --prefix .ci") })
		return
	}
	tab.check(err)
	if !Eval[bool](tab, `"axe" in window`) {
		tab.Exec(string(source))
	}
	findings := Eval[[]string](tab, `axe.run({...`+options+`, resultTypes: ["violations"]}).then((r) => r.violations
		.filter((v) => ["serious", "critical"].includes(v.impact))
		.map((v) => v.help + ": " + v.nodes.slice(0, 3).map((n) => n.html.slice(0, 160) + " " + n.failureSummary).join("\n")))`)
	if len(findings) > 0 {
		tab.t.Errorf("axe-core on %s:\n%s", name, strings.Join(findings, "\n"))
	}
}
