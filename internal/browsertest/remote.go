package browsertest

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Remote is a page in Firefox or WebKit, which are driven by WebDriver and can
// do less than a Tab. The site must be served through Probed. Elements are named as for a Tab.
type Remote struct {
	t    testing.TB
	send func(c command, params any) (json.RawMessage, error)
}

// command is one of WebDriver's, by its path over HTTP and its name in Marionette.
type command struct{ path, name string }

var (
	navigate = command{"url", "WebDriver:Navigate"}
	execute  = command{"execute/sync", "WebDriver:ExecuteScript"}
	perform  = command{"actions", "WebDriver:PerformActions"}
	resize   = command{"window/rect", "WebDriver:SetWindowRect"}
	picture  = command{name: "WebDriver:TakeScreenshot"} // WebKit's often hangs
)

type object = map[string]any

// Probed adds the probe to a site's page, and a list of the errors that it meets.
func Probed(site http.Handler) http.Handler {
	const watch = `probe.errors = [];
		addEventListener("error", (event) => probe.errors.push(event.message));
		addEventListener("unhandledrejection", (event) => probe.errors.push(String(event.reason)));`
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/" {
			site.ServeHTTP(w, r)
			return
		}
		page := httptest.NewRecorder()
		site.ServeHTTP(page, httptest.NewRequestWithContext(r.Context(), http.MethodGet, "/", nil))
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = w.Write(bytes.Replace(page.Body.Bytes(), []byte("<title>"), []byte("<script>"+probe+watch+"</script><title>"), 1))
	})
}

func (r *Remote) do(c command, params any) json.RawMessage {
	r.t.Helper()
	reply, err := r.send(c, params)
	if err != nil {
		r.t.Fatalf("%s: %v", c.name, err)
	}
	return reply
}

// Go loads an address afresh, and waits until the page works.
func (r *Remote) Go(address string) {
	r.t.Helper()
	r.checkErrors()
	r.do(navigate, object{"url": "about:blank"})
	r.do(navigate, object{"url": address})
	r.Wait(`document.querySelector("#app[data-ready=true]")`)
}

// Reload loads the page again.
func (r *Remote) Reload() {
	r.t.Helper()
	r.checkErrors()
	r.Wait(`(window.leaving = true, setTimeout(() => location.reload()), true)`)
	r.Wait(`!window.leaving && document.querySelector("#app[data-ready=true]")`)
}

func (r *Remote) checkErrors() {
	r.t.Helper()
	if errors := r.Value(`JSON.stringify(window.probe?.errors ?? [])`); errors != "[]" {
		r.t.Errorf("the page met errors: %s", errors)
	}
}

// Value waits until an expression, written as for Eval, is neither false nor
// empty, and returns it as text.
func (r *Remote) Value(expression string, args ...any) string {
	r.t.Helper()
	expression = fill(expression, args)
	script := object{"script": "return (async () => String((" + expression + ") || ''))()", "args": []any{}}
	for start := time.Now(); ; time.Sleep(100 * time.Millisecond) {
		var value string
		reply, err := r.send(execute, script)
		if err == nil && json.Unmarshal(reply, &value) == nil && value != "" {
			return value
		}
		if time.Since(start) > patience {
			text, _ := r.send(execute, object{"script": "return document.body.innerText", "args": []any{}})
			r.t.Fatalf("waited in vain for %s (%v); the page says:\n%.3000s", expression, err, text)
		}
	}
}

// Wait waits until an expression is true.
func (r *Remote) Wait(expression string, args ...any) { r.t.Helper(); r.Value(expression, args...) }

// Attr waits until an element has an attribute, and returns it.
func (r *Remote) Attr(name, attribute string) string {
	r.t.Helper()
	return r.Value("probe.find(%s)?.getAttribute(%s)", name, attribute)
}

// WaitText waits until the page shows a text.
func (r *Remote) WaitText(text string) {
	r.t.Helper()
	r.Wait(`probe.text("body").includes(%s)`, strings.Join(strings.Fields(text), " "))
}

// Drag presses the mouse on an element, and moves it through shares of its width.
func (r *Remote) Drag(name string, shares ...float64) {
	r.t.Helper()
	var b box
	if err := json.Unmarshal([]byte(r.Value("((b) => b && JSON.stringify(b))(probe.reach(%s))", name)), &b); err != nil {
		r.t.Fatal(err)
	}
	var actions []object
	for i, share := range shares {
		actions = append(actions, object{"type": "pointerMove", "x": int(b.X + share*b.Width), "y": int(b.Y + b.Height/2)})
		if i == 0 {
			actions = append(actions, object{"type": "pointerDown", "button": 0})
		}
	}
	actions = append(actions, object{"type": "pointerUp", "button": 0})
	r.do(perform, object{"actions": []object{{"type": "pointer", "id": "mouse", "actions": actions}}})
}

// Click clicks an element, again if the page moved it out of the way.
func (r *Remote) Click(name string) {
	r.t.Helper()
	for range 10 {
		r.Wait("probe.aim = {name: %s, hit: false}", name)
		if r.Drag(name, 0.5); r.Value(`await probe.settle() && probe.aim.hit ? "hit" : "missed"`) == "hit" {
			return
		}
	}
	r.t.Fatalf("%q does not keep still to be clicked", name)
}

// Type replaces a field's text by the keyboard, and leaves the field.
func (r *Remote) Type(name, text string) {
	r.t.Helper()
	r.Wait("probe.reach(%[1]s) && (probe.find(%[1]s).focus(), document.activeElement.select(), true)", name)
	var actions []object
	for _, key := range text + "\uE004" { // Tab
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	r.do(perform, object{"actions": []object{{"type": "key", "id": "keyboard", "actions": actions}}})
}

// Screenshot saves the window as name.png in $ECHINO_SHOTS, if that is set and the browser can.
func (r *Remote) Screenshot(name string) {
	dir := os.Getenv("ECHINO_SHOTS")
	if dir == "" {
		return
	}
	var encoded string
	if reply, err := r.send(picture, object{"full": false}); err == nil && json.Unmarshal(reply, &encoded) == nil {
		png, _ := base64.StdEncoding.DecodeString(encoded)
		_ = os.WriteFile(filepath.Join(dir, name+".png"), png, 0o644)
	}
}

// start sizes the window like a tablet.
func (r *Remote) start() *Remote {
	r.t.Helper()
	r.do(resize, object{"width": Tablet.Width, "height": Tablet.Height})
	r.t.Cleanup(r.checkErrors)
	return r
}

// eventually calls try until it succeeds, while a browser starts.
func eventually(t testing.TB, try func() error) {
	t.Helper()
	for start := time.Now(); ; time.Sleep(100 * time.Millisecond) {
		err := try()
		if err == nil {
			return
		}
		if time.Since(start) > patience {
			t.Fatal(err)
		}
	}
}
