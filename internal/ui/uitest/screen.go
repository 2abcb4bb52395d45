package uitest

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	g "maragu.dev/gomponents"

	"echino/internal/ui"
)

// Until runs what background work reports until done returns true.
func (h *Host) Until(t testing.TB, done func() bool) {
	t.Helper()
	deadline := time.After(3 * time.Minute)
	for h.flush(); !done(); h.flush() {
		select {
		case <-h.wake:
		case <-time.After(20 * time.Millisecond):
		case <-deadline:
			t.Fatal("the page never reached the state that the test waits for")
		}
	}
}

// Screen works a view as a user would. Elements are named by their data-testid
// or, for buttons, by their text.
type Screen struct {
	t     testing.TB
	host  *Host
	view  func() g.Node
	frame *ui.Frame
}

// Show returns a Screen on a view, such as a page's View method.
func (h *Host) Show(t testing.TB, view func() g.Node) *Screen {
	return &Screen{t: t, host: h, view: view}
}

// HTML draws the view afresh.
func (s *Screen) HTML() string {
	s.t.Helper()
	frame, err := ui.Draw(s.view(), s.frame)
	if err != nil {
		s.t.Fatal(err)
	}
	s.frame = frame
	return frame.HTML()
}

var (
	tagPattern    = regexp.MustCompile(`<[^>]*>`)
	optionPattern = regexp.MustCompile(`<option value="([^"]*)"[^>]*>([^<]*)<`)
)

// Text is the view without its markup.
func (s *Screen) Text() string {
	s.t.Helper()
	return strings.Join(strings.Fields(html.UnescapeString(tagPattern.ReplaceAllString(s.HTML(), " "))), " ")
}

// Expect fails the test unless the view shows each text.
func (s *Screen) Expect(texts ...string) {
	s.t.Helper()
	shown := s.Text()
	for _, text := range texts {
		if !strings.Contains(shown, text) {
			s.t.Fatalf("the page lacks %q; it says: %.2000s", text, shown)
		}
	}
}

// WaitFor waits until the view's HTML holds a text, such as `data-state="done"`.
func (s *Screen) WaitFor(text string) {
	s.t.Helper()
	s.host.Until(s.t, func() bool { return strings.Contains(html.UnescapeString(s.HTML()), text) })
}

// find returns an element's opening tag and all the markup after it.
func (s *Screen) find(name string) (tag, rest string) {
	s.t.Helper()
	page, escaped := s.HTML(), html.EscapeString(name)
	at := strings.Index(page, ` data-testid="`+escaped+`"`)
	if at < 0 {
		at = strings.Index(page, ">"+escaped+"</button>")
	}
	if at < 0 {
		s.t.Fatalf("no element %q; the page says: %.2000s", name, s.Text())
	}
	tag, rest, _ = strings.Cut(page[strings.LastIndex(page[:at], "<"):], ">")
	return tag + " ", rest
}

func attribute(tag, name string) string {
	_, value, _ := strings.Cut(tag, " "+name+`="`)
	value, _, _ = strings.Cut(value, `"`)
	return html.UnescapeString(value)
}

// Attr is an attribute of an element, or "".
func (s *Screen) Attr(name, attr string) string {
	s.t.Helper()
	tag, _ := s.find(name)
	return attribute(tag, attr)
}

// Send gives an event to each of the element's handlers of the named kinds:
// click, input, change, toggle, key, files or paste.
func (s *Screen) Send(name string, e ui.Event, kinds ...string) {
	s.t.Helper()
	handled := false
	for _, kind := range kinds {
		tag, _ := s.find(name)
		if strings.Contains(tag, " disabled ") {
			s.t.Fatalf("%q is disabled", name)
		}
		if n, err := strconv.Atoi(attribute(tag, "data-on-"+kind)); err == nil {
			s.frame.Handler(n)(e)
			handled = true
		}
	}
	if !handled {
		s.t.Fatalf("%q has no handler for %v", name, kinds)
	}
}

// Click presses a button.
func (s *Screen) Click(name string) { s.t.Helper(); s.Send(name, ui.Event{}, "click") }

// Type replaces a field's text and leaves the field.
func (s *Screen) Type(name, text string) {
	s.t.Helper()
	s.Send(name, ui.Event{Value: text}, "input", "change")
}

// Check ticks or clears a checkbox.
func (s *Screen) Check(name string, on bool) {
	s.t.Helper()
	s.Send(name, ui.Event{Checked: on}, "change")
}

// Choose picks the option of a menu that has a label.
func (s *Screen) Choose(name, label string) {
	s.t.Helper()
	_, rest := s.find(name)
	options, _, _ := strings.Cut(rest, "</select>")
	for _, m := range optionPattern.FindAllStringSubmatch(options, -1) {
		if html.UnescapeString(m[2]) == label {
			s.Send(name, ui.Event{Value: html.UnescapeString(m[1])}, "change")
			return
		}
	}
	s.t.Fatalf("%q has no option %q", name, label)
}

// Upload picks or drops files.
func (s *Screen) Upload(name string, files ...ui.File) {
	s.t.Helper()
	s.Send(name, ui.Event{Files: files}, "files")
}
