package browsertest

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// patience bounds every wait. It is long because only a failing test uses it up.
// $ECHINO_PATIENCE, such as 20s, changes it.
var patience = func() time.Duration {
	if d, err := time.ParseDuration(os.Getenv("ECHINO_PATIENCE")); err == nil {
		return d
	}
	return 3 * time.Minute
}()

//go:embed probe.js
var probe string

// Tab is an open page. Its methods end the test if they fail, and so does
// anything that the page logs as an error.
//
// An element is named by its data-testid; failing that by the whole text of a
// button, link, summary or label; and failing that by a CSS selector.
type Tab struct {
	t       testing.TB
	ctx     context.Context //nolint:containedctx // chromedp's handle on a tab
	options Options

	mu      sync.Mutex
	errors  []string
	allowed []string
}

// Options are the device and the site that a tab opens. The zero value is a
// light desktop window on the shared site.
type Options struct {
	Size  Size
	Dark  bool
	Touch bool
	// Base is the site's address, with its final slash.
	Base string
	// Install lets the site install its service worker.
	Install bool
	// Script runs in each page before the page's own.
	Script string
	// Early returns from Open, Go and Reload without waiting for the WebAssembly.
	Early bool
}

// Size is a window's width and height in CSS pixels.
type Size struct{ Width, Height int64 }

// The sizes that every page must suit.
var (
	Narrow  = Size{360, 740}
	Phone   = Size{390, 844}
	Tablet  = Size{820, 1180}
	Desktop = Size{1280, 900}
)

// Open opens a fragment such as "#/assess", or a whole address, in a fresh
// profile, and waits until the page works.
func Open(t testing.TB, address string) *Tab {
	t.Helper()
	return Options{}.Open(t, address)
}

// Open is like the function Open, with options.
func (o Options) Open(t testing.TB, address string) *Tab {
	t.Helper()
	NeedBrowser(t)
	if o.Base == "" {
		Site(t)
		o.Base = shared.server.URL + "/"
	}
	if o.Size == (Size{}) {
		o.Size = Desktop
	}
	return o.open(shared.browser, t, address, chromedp.WithNewBrowserContext())
}

// NewTab opens another tab in the same profile.
func (tab *Tab) NewTab(address string) *Tab {
	tab.t.Helper()
	return tab.options.open(tab.ctx, tab.t, address)
}

func (o Options) open(parent context.Context, t testing.TB, address string, how ...chromedp.ContextOption) *Tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(parent, append(how, chromedp.WithNewWindow(true))...)
	tab := &Tab{t: t, ctx: ctx, options: o}
	t.Cleanup(func() { tab.reportErrors(); closeTab() })
	tab.check(chromedp.Do(ctx))
	go tab.collectErrors(chromedp.Console(ctx))

	script := probe + "\n" + o.Script
	if !o.Install {
		script += "\ndelete Navigator.prototype.serviceWorker;"
	}
	Call(tab, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	Call(tab, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	tab.Resize(o.Size)
	tab.SetDark(o.Dark)
	tab.Go(address)
	return tab
}

func (tab *Tab) collectErrors(messages func(func(chromedp.ConsoleMessage, error) bool)) {
	for m, err := range messages {
		if err != nil {
			return
		}
		// Go's runtime prints a crash with console.log.
		if m.Type == "error" || m.IsException() || strings.HasPrefix(m.Text, "panic: ") || strings.HasPrefix(m.Text, "fatal error: ") {
			tab.mu.Lock()
			tab.errors = append(tab.errors, m.Text+" "+m.URL)
			tab.mu.Unlock()
		}
	}
}

// AllowError lets the page log errors that hold a text.
func (tab *Tab) AllowError(text string) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	tab.allowed = append(tab.allowed, text)
}

func (tab *Tab) reportErrors() {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	for _, message := range tab.errors {
		if !slices.ContainsFunc(tab.allowed, func(text string) bool { return strings.Contains(message, text) }) {
			tab.t.Errorf("the page logged an error: %s", message)
		}
	}
}

func (tab *Tab) check(err error) {
	tab.t.Helper()
	if err != nil {
		tab.t.Fatal(err)
	}
}

// Run runs any chromedp action.
func Run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	tab.check(err)
	return result
}

// Call sends any command of the DevTools protocol.
func Call[P, R any](tab *Tab, command cdp.Command[P, R], params P) R {
	tab.t.Helper()
	return Run(tab, func(ctx context.Context, _ *chromedp.Target) (R, error) { return chromedp.Call(ctx, command, params) })
}

// Eval returns the value of a JavaScript expression, awaited if it is a promise.
// Each %s in it stands for one of args, as JSON. In it, probe.find(name) is an element.
func Eval[T any](tab *Tab, expression string, args ...any) T {
	tab.t.Helper()
	return Run(tab, chromedp.Evaluate[T](fill(expression, args), chromedp.EvalAwaitPromise))
}

// Exec is Eval for its effect alone.
func (tab *Tab) Exec(statements string, args ...any) {
	tab.t.Helper()
	Eval[chromedp.Void](tab, statements, args...)
}

func fill(expression string, args []any) string {
	if len(args) == 0 {
		return expression
	}
	texts := make([]any, len(args))
	for i, arg := range args {
		texts[i], _ = json.Marshal(arg)
	}
	return fmt.Sprintf(expression, texts...)
}

// Wait waits until a JavaScript expression, written as for Eval, is true. The
// page may reload meanwhile.
func (tab *Tab) Wait(expression string, args ...any) {
	tab.t.Helper()
	await[bool](tab, "Boolean("+expression+")", args...)
}

// await returns the first value of an expression that is not T's zero.
func await[T comparable](tab *Tab, expression string, args ...any) T {
	tab.t.Helper()
	var zero T
	expression = fill(expression, args)
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	for pause := 10 * time.Millisecond; ; pause = min(2*pause, 200*time.Millisecond) {
		value, err := chromedp.Run(ctx, chromedp.Evaluate[T]("(async () => "+expression+")()", chromedp.EvalAwaitPromise))
		if value != zero {
			return value
		}
		if ctx.Err() != nil {
			tab.Screenshot("failure")
			tab.t.Fatalf("waited in vain for %s (%v); the page says:\n%.3000s", expression, err, Eval[string](tab, `probe.text("body")`))
		}
		time.Sleep(pause)
	}
}
