package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// Go follows a fragment or a whole address, as a link would.
func (tab *Tab) Go(address string) {
	tab.t.Helper()
	if !strings.HasPrefix(address, "http") {
		address = tab.options.Base + address
	}
	if result := Call(tab, page.Navigate, page.NavigateParams{URL: address}); result.ErrorText != "" {
		tab.t.Fatalf("opening %s: %s", address, result.ErrorText)
	}
	tab.arrive()
}

// Reload loads the page again.
func (tab *Tab) Reload() {
	tab.t.Helper()
	tab.Exec("window.leaving = true; location.reload()")
	tab.arrive()
}

func (tab *Tab) arrive() {
	tab.t.Helper()
	if tab.options.Early {
		tab.Wait(`!window.leaving && document.querySelector("main")`)
		return
	}
	tab.Wait(`!window.leaving && document.querySelector("#app[data-ready=true]")`)
	tab.Settle()
}

// Settle waits until the page has drawn what it was about to.
func (tab *Tab) Settle() {
	tab.t.Helper()
	tab.Wait("await probe.settle()")
}

// Address is the page's whole address.
func (tab *Tab) Address() string { tab.t.Helper(); return Eval[string](tab, "location.href") }

// Has reports whether an element is in the page now.
func (tab *Tab) Has(name string) bool {
	tab.t.Helper()
	return Eval[bool](tab, "Boolean(probe.find(%s))", name)
}

// WaitFor waits until an element is in the page.
func (tab *Tab) WaitFor(name string) { tab.t.Helper(); tab.Wait("probe.find(%s)", name) }

// WaitText waits until the page shows each text.
func (tab *Tab) WaitText(texts ...string) {
	tab.t.Helper()
	for _, text := range texts {
		tab.Wait(`probe.text("body").includes(%s)`, strings.Join(strings.Fields(text), " "))
	}
}

// WaitAttr waits until an element's attribute has a value.
func (tab *Tab) WaitAttr(name, attribute, value string) {
	tab.t.Helper()
	tab.Wait("probe.find(%s)?.getAttribute(%s) === %s", name, attribute, value)
}

// WaitDone waits for a ui.Task to succeed, and ends the test at once if it fails.
func (tab *Tab) WaitDone(name string) {
	tab.t.Helper()
	tab.Wait(`["done", "failed"].includes(probe.find(%s)?.dataset.state)`, name)
	if tab.Attr(name, "data-state") == "failed" {
		tab.t.Fatalf("%s failed: %s", name, tab.Text(name))
	}
}

// Text is what an element shows, or a field's value, with plain single spaces.
func (tab *Tab) Text(name string) string {
	tab.t.Helper()
	return *await[*string](tab, "probe.find(%[1]s) && probe.text(%[1]s)", name)
}

// Attr is an element's attribute, or "".
func (tab *Tab) Attr(name, attribute string) string {
	tab.t.Helper()
	return *await[*string](tab, `((e) => e && (e.getAttribute(%s) ?? ""))(probe.find(%s))`, attribute, name)
}

// box is where an element is in the window.
type box struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// reach scrolls to an element once it is visible, enabled and not covered.
func (tab *Tab) reach(name string) box {
	tab.t.Helper()
	return await[box](tab, "probe.reach(%s)", name)
}

// Click clicks an element, or taps it on a touch device.
func (tab *Tab) Click(name string) {
	tab.t.Helper()
	for range 10 {
		tab.Exec("probe.aim = {name: %s, hit: false}", name)
		if b := tab.reach(name); tab.options.Touch {
			Run(tab, chromedp.TapXY(b.X+b.Width/2, b.Y+b.Height/2))
		} else {
			Run(tab, chromedp.MouseClickXY(b.X+b.Width/2, b.Y+b.Height/2))
		}
		// A click that loads another page leaves no aim.
		if await[string](tab, `await probe.settle() && probe.aim.name && !probe.aim.hit ? "missed" : "hit"`) == "hit" {
			return
		}
	}
	tab.t.Fatalf("%q does not keep still to be clicked", name)
}

// Stall keeps each task of a name from ever finishing, so that a test can act
// during it on a machine of any speed. Stall("") lets new ones through again.
func (tab *Tab) Stall(task string) { tab.t.Helper(); tab.Exec("probe.stalled = %s", task) }

// Swipe draws a finger across an element, through shares of its width.
func (tab *Tab) Swipe(name string, shares ...float64) {
	tab.t.Helper()
	b, kind := tab.reach(name), input.DispatchTouchEventTypeTouchStart
	for _, share := range shares {
		finger := []*input.TouchPoint{{X: b.X + share*b.Width, Y: b.Y + b.Height/2}}
		Call(tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: finger})
		kind = input.DispatchTouchEventTypeTouchMove
		tab.Settle()
	}
	Call(tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: input.DispatchTouchEventTypeTouchEnd, TouchPoints: []*input.TouchPoint{}})
	tab.Settle()
}

// Type replaces a field's text and leaves the field.
func (tab *Tab) Type(name, text string) {
	tab.t.Helper()
	tab.reach(name)
	tab.Exec("probe.find(%s).focus(); document.activeElement.select()", name)
	if text == "" {
		tab.Press("\b")
	} else {
		Call(tab, input.InsertText, input.InsertTextParams{Text: text})
	}
	tab.Exec("document.activeElement.blur()")
	tab.Settle()
}

// Press presses keys, such as "12" or kb.ArrowRight, wherever the focus is.
func (tab *Tab) Press(keys string, modifiers ...chromedp.Modifier) {
	tab.t.Helper()
	Run(tab, chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
	tab.Settle()
}

// Focus gives an element the keyboard's focus.
func (tab *Tab) Focus(name string) {
	tab.t.Helper()
	tab.WaitFor(name)
	tab.Exec("probe.find(%s).focus()", name)
}

// Choose picks the option of a menu whose label begins with a text.
func (tab *Tab) Choose(name, label string) {
	tab.t.Helper()
	tab.reach(name)
	tab.Exec("probe.choose(%s, %s)", name, label)
	tab.Settle()
}

// Paste sends an element a paste event with a text.
func (tab *Tab) Paste(name, text string) {
	tab.t.Helper()
	tab.WaitFor(name)
	tab.Exec("probe.paste(%s, %s)", name, text)
	tab.Settle()
}

// Upload picks files in a file input.
func (tab *Tab) Upload(name string, paths ...string) {
	tab.t.Helper()
	tab.WaitFor(name)
	files := make([]string, len(paths))
	for i, path := range paths {
		var err error
		files[i], err = filepath.Abs(path)
		tab.check(err)
	}
	Run(tab, chromedp.SetUploadFiles(chromedp.JSPath(fill("probe.fileInput(%s)", []any{name})), files))
	tab.Settle()
}

// Download clicks an element and returns the path of the file that it saves.
func (tab *Tab) Download(name string) string {
	tab.t.Helper()
	dir := tab.t.TempDir()
	_, err := chromedp.CallBrowser(tab.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: "allow", DownloadPath: dir, BrowserContextID: chromedp.FromContext(tab.ctx).BrowserContextID,
	})
	tab.check(err)
	tab.Click(name)
	for start := time.Now(); time.Since(start) < patience; time.Sleep(30 * time.Millisecond) {
		files, _ := os.ReadDir(dir)
		if len(files) == 1 && !strings.HasPrefix(files[0].Name(), ".") && filepath.Ext(files[0].Name()) != ".crdownload" {
			return filepath.Join(dir, files[0].Name())
		}
	}
	tab.t.Fatalf("%q saved no file", name)
	return ""
}

// Throttle slows the page's processor by a factor.
func (tab *Tab) Throttle(factor float64) {
	tab.t.Helper()
	Call(tab, emulation.SetCPUThrottlingRate, emulation.SetCPUThrottlingRateParams{Rate: factor})
}
