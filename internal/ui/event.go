package ui

import (
	"io"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
)

// Event is what the browser reports to a handler.
type Event struct {
	Value   string // a control's value, a key's name or pasted text
	Checked bool
	Files   []File
}

// Frame is one drawing of a page: its HTML and the handlers that it refers to.
// An element with a handler has an attribute such as data-on-click="3".
type Frame struct {
	html     strings.Builder
	handlers []func(Event)
	retired  bool
}

// Draw renders a view, and retires the frame that it replaces, which may be nil.
func Draw(view g.Node, previous *Frame) (*Frame, error) {
	f := &Frame{}
	if previous != nil {
		f.html.Grow(previous.html.Len())
		previous.retired = true
	}
	return f, g.Group{view}.Render(f)
}

// HTML is the frame's markup.
func (f *Frame) HTML() string { return f.html.String() }

// Handler returns the handler with a number, or nil.
func (f *Frame) Handler(n int) func(Event) {
	if n < 0 || n >= len(f.handlers) {
		return nil
	}
	return f.handlers[n]
}

// Write adds to the markup.
func (f *Frame) Write(p []byte) (int, error) { return f.html.Write(p) }

// WriteString adds to the markup.
func (f *Frame) WriteString(s string) (int, error) { return f.html.WriteString(s) }

// live is an attribute that exists only in a Frame, so that the same view can
// also be written to a file.
type live func(*Frame) error

func (live) Type() g.NodeType { return g.AttributeType }

func (l live) Render(w io.Writer) error {
	if f, ok := w.(*Frame); ok {
		return l(f)
	}
	return nil
}

func on(event string, handler func(Event)) g.Node {
	return live(func(f *Frame) error {
		f.handlers = append(f.handlers, handler)
		return g.Attr("data-on-"+event, strconv.Itoa(len(f.handlers)-1)).Render(f)
	})
}

// OnClick handles a click or tap. On a link it takes the place of following it.
func OnClick(handler func()) g.Node { return on("click", func(Event) { handler() }) }

// OnInput handles every keystroke in a field and every move of a slider.
func OnInput(handler func(value string)) g.Node {
	return on("input", func(e Event) { handler(e.Value) })
}

// OnChange handles a finished edit: Enter, leaving a field, letting go of a
// slider or choosing an option.
func OnChange(handler func(value string)) g.Node {
	return on("change", func(e Event) { handler(e.Value) })
}

// OnCheck handles a checkbox.
func OnCheck(handler func(checked bool)) g.Node {
	return on("change", func(e Event) { handler(e.Checked) })
}

// OnToggle handles the opening and closing of a details element.
func OnToggle(handler func(open bool)) g.Node {
	return on("toggle", func(e Event) { handler(e.Checked) })
}

// OnKey handles the named keys, in place of the browser, while the focus is in
// the element. Names are those of KeyboardEvent.key, with letters in lower case,
// after any of "Ctrl+" (also the Command key), "Alt+" and "Shift+": "Enter",
// "Ctrl+Shift+z". With the focus on nothing, the page's first such element is used.
func OnKey(handler func(key string), keys ...string) g.Node {
	return g.Group{on("key", func(e Event) { handler(e.Value) }), g.Attr("data-keys", strings.Join(keys, " "))}
}

// OnFiles handles files picked in a file input, or dropped on any element. The
// files in a dropped folder arrive one by one. While files hover, the element
// has the attribute data-dragging.
func OnFiles(handler func([]File)) g.Node {
	return on("files", func(e Event) { handler(e.Files) })
}

// OnPaste handles text pasted into the element, in place of the browser. An
// input element keeps a paste of a single cell for itself.
func OnPaste(handler func(text string)) g.Node {
	return on("paste", func(e Event) { handler(e.Value) })
}

// TestID names an element for tests.
func TestID(id string) g.Node { return g.Attr("data-testid", id) }

// Static marks an element whose contents stay the same as long as version does,
// so that redraws skip them. They must hold no handlers.
func Static(version string) g.Node { return g.Attr("data-static", version) }
