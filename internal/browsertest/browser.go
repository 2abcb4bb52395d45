// Package browsertest works the real site in Chromium, as a user would. The
// tests of a package share one build of the site and one browser, and each
// Open has a fresh profile. Each page has its own test file here.
//
// The browser is $ECHINO_BROWSER, or else Chromium or Chrome wherever it is
// usually installed. Without one the tests are skipped, unless $CI is true.
// One journey also runs in Firefox and WebKit: see Remote.
// Screenshots are saved only if $ECHINO_SHOTS names a folder.
package browsertest

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"echino/build"
	"echino/internal/testkit"
)

// shared is what the tests of a package have in common.
var shared struct {
	siteOnce, browserOnce sync.Once
	site                  build.Site
	server                *httptest.Server
	browser               context.Context //nolint:containedctx // chromedp's handle on a browser
	closeBrowser          func()
	siteErr, browserErr   error
}

// Main is the TestMain of a package that opens pages.
func Main(m *testing.M) {
	m.Run()
	if shared.closeBrowser != nil {
		shared.closeBrowser()
	}
	if shared.server != nil {
		shared.server.Close()
	}
}

// Site returns the built site, which must not be changed.
func Site(t testing.TB) build.Site {
	t.Helper()
	root := testkit.Root(t)
	shared.siteOnce.Do(func() {
		shared.site, shared.siteErr = build.Make(context.Background(), build.Options{Source: os.DirFS(root)})
		if shared.siteErr == nil {
			shared.server = httptest.NewServer(Uncompressed(shared.site.Handler()))
		}
	})
	if shared.siteErr != nil {
		t.Fatal(shared.siteErr)
	}
	return shared.site
}

// Uncompressed spares a test the time that compression takes.
func Uncompressed(site http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("Accept-Encoding")
		site.ServeHTTP(w, r)
	})
}

// Serve puts a handler on a loopback port until the test ends, and returns its
// address without a final slash.
func Serve(t testing.TB, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// lacking skips a test for want of a tool, except in CI.
func lacking(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(why)
	}
	t.Skip(why)
}

// browserNames are the programs that may be the browser, in order of choice.
func browserNames() []string {
	if chosen := os.Getenv("ECHINO_BROWSER"); chosen != "" {
		return []string{chosen}
	}
	return []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"/Applications/Chromium.app/Contents/MacOS/Chromium",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
		`C:\Program Files\Google\Chrome\Application\chrome.exe`,
	}
}

// NeedBrowser skips the test if there is no browser. Open does this too; call
// it first in a test that has something slow to prepare.
func NeedBrowser(t testing.TB) {
	t.Helper()
	path := need(t, "no browser: install Chromium or Chrome, or set ECHINO_BROWSER to one", browserNames()...)
	shared.browserOnce.Do(func() { shared.browserErr = startBrowser(path) })
	if shared.browserErr != nil {
		t.Fatal(shared.browserErr)
	}
}

func startBrowser(path string) error {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		// Each new window would spend seconds of processor time on its own toolbar.
		chromedp.Flag("disable-features", "Translate,InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	browser, stop := chromedp.NewContext(allocator, chromedp.WithErrorf(func(string, ...any) {}))
	shared.browser, shared.closeBrowser = browser, func() { stop(); release() }
	if err := chromedp.Do(browser); err != nil {
		return fmt.Errorf("starting %s: %w", path, err)
	}
	return nil
}
